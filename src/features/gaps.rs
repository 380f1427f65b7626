//! Gaps between lines that were meant to meet, which would let a region leak into the next.

use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};

/// The curves, with each line that stops just short of another drawn on to it.
pub fn drawn_on(mut curves: Vec<Curve2>, reach: f64, widest: f64) -> Vec<Curve2> {
    let index = Index2::new(curves.iter().map(Curve2::bounds));
    for i in 0..curves.len() {
        let Curve2::Line(a, b) = curves[i] else { continue };
        let extended = |end: Point2, from: Point2| {
            let near = || index.overlapping(Box2::around([end]).grown(widest)).filter(|&j| j != i).map(|j| &curves[j]);
            if near().any(|other| other.distance(end) <= reach) {
                return end;
            }
            let (way, mut gap) = ((end - from).normalize(), f64::INFINITY);
            near().for_each(|other| {
                other.line_crossings(end, way, &mut |t| gap = if t.abs() < gap.abs() { t } else { gap })
            });
            let in_line = near().flat_map(Curve2::ends).filter(|p| way.perp(&(p - end)).abs() <= reach);
            let gap = in_line.map(|p| way.dot(&(p - end))).filter(|&t| t > 0.0).fold(gap, f64::min);
            if (0.0..widest).contains(&gap) { end + way * gap } else { end }
        };
        curves[i] = Curve2::Line(extended(a, b), extended(b, a));
    }
    curves
}

/// The curves, and a short line from each end that is still open to the nearest other within `widest`.
pub fn bridged(mut curves: Vec<Curve2>, reach: f64, widest: f64) -> Vec<Curve2> {
    let index = Index2::new(curves.iter().map(Curve2::bounds));
    let near =
        |end: Point2, own: usize| index.overlapping(Box2::around([end]).grown(widest)).filter(move |&j| j != own);
    let ends = curves.iter().enumerate().filter(|(_, curve)| curve.as_circle().is_none());
    let open = Vec::from_iter(
        ends.flat_map(|(i, curve)| curve.ends().map(|end| (i, end)))
            .filter(|&(i, end)| near(end, i).all(|j| curves[j].distance(end) > reach)),
    );
    let open_index = Index2::new(open.iter().map(|(_, end)| Box2::around([*end])));
    for (k, &(own, end)) in open.iter().enumerate() {
        let others = open_index.overlapping(Box2::around([end]).grown(widest)).filter(|&j| open[j].0 != own);
        let nearest = others.min_by(|&a, &b| open[a].1.distance(end).total_cmp(&open[b].1.distance(end)));
        curves.extend(nearest.filter(|&j| j > k).map(|j| Curve2::Line(end, open[j].1)));
    }
    curves
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Regions;

    #[test]
    fn two_arcs_that_just_miss_each_other_close_a_region() {
        let half = |x: f64, start: f64| Curve2::Arc { center: Point2::new(x, 0.0), radius: 5.0, start, sweep: 3.128 };
        let halves = vec![half(0.0, 0.0), half(0.01, std::f64::consts::PI)];
        assert!(Regions::of(&halves, 1e-3).areas.is_empty());
        assert_eq!(Regions::of(&bridged(halves, 1e-3, 0.1), 1e-3).areas.len(), 1);
    }
}
