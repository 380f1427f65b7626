//! What is left of a curve once the wrong lines are taken out of it.

use crate::geom::Curve2;

pub const WHOLE: [f64; 2] = [0.0, 1.0];

/// The spans of the curve, by its parameter, that do not run along a wrong line.
pub fn remains(curve: &Curve2, wrong: &[Curve2], reach: f64) -> Vec<[f64; 2]> {
    let around = curve.bounds().grown(reach);
    let near: Vec<&Curve2> = wrong.iter().filter(|line| line.bounds().overlaps(&around)).collect();
    let cuts = near.iter().flat_map(|line| line.ends()).map(|end| curve.nearest(end));
    let mut cuts: Vec<f64> = cuts.filter(|(_, distance)| *distance <= reach).map(|(t, _)| t).collect();
    // A cut next to an end would leave a crumb.
    let crumb = reach / curve.length();
    cuts.retain(|t| (crumb..1.0 - crumb).contains(t));
    cuts.extend([0.0, 1.0]);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later < 1.0 && *later - *earlier < crumb);

    let runs_along = |part: &Curve2| {
        [0.0, 0.25, 0.5, 0.75, 1.0].iter().all(|t| near.iter().any(|line| line.distance(part.point(*t)) <= reach))
    };
    let mut kept: Vec<[f64; 2]> = Vec::new();
    for pair in cuts.windows(2).filter(|pair| !runs_along(&curve.part(pair[0], pair[1]))) {
        match kept.last_mut() {
            Some([_, end]) if *end == pair[0] => *end = pair[1],
            _ => kept.push([pair[0], pair[1]]),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point2;

    fn along_x(from: f64, to: f64) -> Curve2 {
        Curve2::Line(Point2::new(from, 0.0), Point2::new(to, 0.0))
    }

    #[test]
    fn only_what_runs_along_a_wrong_line_is_cut_out() {
        let wrong = [along_x(2.0, 4.0)];
        assert_eq!(remains(&along_x(0.0, 8.0), &wrong, 0.01), [[0.0, 0.25], [0.5, 1.0]]);
        assert!(remains(&along_x(2.5, 3.0), &wrong, 0.01).is_empty());
        assert_eq!(remains(&along_x(4.0, 8.0), &wrong, 0.01), [WHOLE]);
        assert_eq!(remains(&Curve2::Line(Point2::new(2.0, -1.0), Point2::new(2.0, 1.0)), &wrong, 0.01), [WHOLE]);
    }
}
