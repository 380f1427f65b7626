//! Splines and other smooth curves as dense polylines.

use crate::geom::{Box2, Nurbs, Point2, Point3, Vec2, Vec3, prelude::*};

/// Chords stay within this share of a curve's size, well inside the loose tolerance of any part it belongs to.
const FLATNESS: f64 = 2e-5;

/// Points on `curve` at each of the `breaks` and as many between as its bending needs.
pub fn sample(curve: impl Fn(f64) -> Point2, breaks: &[f64]) -> Vec<Point2> {
    let middles = breaks.windows(2).map(|w| (w[0] + w[1]) / 2.0);
    let accuracy = FLATNESS * Box2::around(breaks.iter().copied().chain(middles).map(&curve)).size().norm();
    let mut points: Vec<Point2> = breaks.first().map(|&t| curve(t)).into_iter().collect();
    for span in breaks.windows(2) {
        let (from, to) = (curve(span[0]), curve(span[1]));
        let at = |share: f64| curve(span[0] + (span[1] - span[0]) * share);
        let across = (to - from).normalize_or_zero().quarter_turn();
        let stray =
            |share: f64| if from == to { at(share).distance(from) } else { (at(share) - from).dot(&across).abs() };
        let bulge = stray(0.5).max(2.0 * stray(0.25).max(stray(0.75)));
        let count = ((bulge / accuracy).sqrt().ceil() as usize).clamp(1, 256);
        points.extend((1..=count).map(|i| at(i as f64 / count as f64)));
    }
    points
}

/// The curve of weighted control points, each given as (x, y, weight). `None` if the knots do not suit them.
pub fn from_control(degree: usize, control: &[Vec3], knots: &[f64]) -> Option<Vec<Point2>> {
    let controls: Vec<_> = control.iter().map(|p| (Point3::new(p.x, p.y, 0.0), p.z)).collect();
    let curve = Nurbs::new(degree, &controls, knots)?;
    Some(sample(|t| curve.point(t).xy(), curve.breaks()))
}

/// The cubic spline through `points`, by chord length. A zero end tangent leaves that end free.
pub fn through(points: &[Point2], tangents: [Vec2; 2]) -> Option<Vec<Point2>> {
    let mut points = points.to_vec();
    points.dedup();
    let last = points.len().checked_sub(1).filter(|&last| last > 0)?;
    let steps: Vec<f64> = points.windows(2).map(|w| w[0].distance(w[1])).collect();
    let slope = |i: usize| (points[i + 1] - points[i]) / steps[i];
    // The tridiagonal system for the derivatives, solved by elimination.
    let row = |i: usize| match (i, tangents[usize::from(i > 0)].try_unit()) {
        (_, Some(tangent)) if i == 0 || i == last => (0.0, 1.0, 0.0, tangent),
        (0, _) => (0.0, 2.0, 1.0, 3.0 * slope(0)),
        _ if i == last => (1.0, 2.0, 0.0, 3.0 * slope(last - 1)),
        _ => {
            let (before, after) = (steps[i - 1], steps[i]);
            (after, 2.0 * (before + after), before, 3.0 * (after * slope(i - 1) + before * slope(i)))
        }
    };
    let mut rows: Vec<(f64, Vec2)> = Vec::new();
    for i in 0..=last {
        let ((below, middle, above, value), (upper, known)) = (row(i), rows.last().copied().unwrap_or_default());
        let pivot = middle - below * upper;
        rows.push((above / pivot, (value - below * known) / pivot));
    }
    for i in (0..last).rev() {
        rows[i].1 = rows[i].1 - rows[i].0 * rows[i + 1].1;
    }
    let hermite = |t: f64| {
        let i = (t as usize).min(last - 1);
        let (s, chord) = (t - i as f64, points[i + 1] - points[i]);
        let (leaving, arriving) = (rows[i].1 * steps[i] - chord, rows[i + 1].1 * steps[i] - chord);
        points[i] + chord * s + (leaving * (1.0 - s) - arriving * s) * s * (1.0 - s)
    };
    Some(sample(hermite, &(0..=last).map(|i| i as f64).collect::<Vec<_>>()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rational_quadratic_is_a_quarter_circle() {
        let control = [Vec3::new(1.0, 0.0, 1.0), Vec3::new(1.0, 1.0, 0.5_f64.sqrt()), Vec3::new(0.0, 1.0, 1.0)];
        let points = from_control(2, &control, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0]).unwrap();
        assert!(points.len() > 20 && points.iter().all(|p| (p.coords.norm() - 1.0).abs() < 1e-12));
        assert_eq!(points.last(), Some(&Point2::new(0.0, 1.0)));
        assert_eq!(from_control(2, &control, &[0.0, 1.0]), None);
    }

    #[test]
    fn fit_points_on_a_circle_stay_near_it() {
        let fit: Vec<Point2> =
            (0..=6).map(|i| Vec2::from_angle(f64::from(i) * std::f64::consts::PI / 12.0).into()).collect();
        let points = through(&fit, [Vec2::Y, Vec2::NEG_X]).unwrap();
        assert!(points.len() > 20 && points.iter().all(|p| (p.coords.norm() - 1.0).abs() < 1e-4));
    }
}
