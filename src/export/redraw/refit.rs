//! A finding holds its line as points. A drafter wants lines and arcs again.

use crate::finding::Finding;
use crate::geom::{Box2, Curve2, Point2, prelude::*};

/// Points that were sampled from a line or an arc lie on it to within rounding, as a share of its size.
const ROUNDING: f64 = 1e-7;
/// Any three points lie on an arc, so fewer than this prove nothing.
const ARC_POINTS: usize = 4;

/// `None` if the finding lies at a point or has no place.
pub fn curve_of(finding: &Finding) -> Option<Curve2> {
    let mut points: Vec<Point2> = finding.points.iter().copied().map(Point2::from).collect();
    points.dedup();
    let &[first, .., last] = &points[..] else { return None };
    let slack = ROUNDING * Box2::around(points.iter().copied()).size().norm();
    let arc = match points[..] {
        _ if first.distance(last) <= slack => full_circle(&points),
        [a, b, c] if (a.distance(b) - b.distance(c)).abs() <= slack => Curve2::arc_through(a, b, c),
        _ => Curve2::arc_through(first, points[points.len() / 2], last).filter(|_| points.len() >= ARC_POINTS),
    };
    let mut simple = [Some(Curve2::Line(first, last)), arc].into_iter().flatten();
    let fitting = simple.find(|curve| points.iter().all(|point| curve.distance(*point) <= slack));
    Some(fitting.unwrap_or(Curve2::Free(points)))
}

fn full_circle(points: &[Point2]) -> Option<Curve2> {
    let [a, b, c] = [0, 1, 2].map(|third| points[third * (points.len() - 1) / 3]);
    match Curve2::arc_through(a, b, c)? {
        // The corners of a square lie on a circle too.
        Curve2::Arc { center, radius, .. } if points.len() > 2 * ARC_POINTS => Some(Curve2::circle(center, radius)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finding::{Kind, Severity};

    fn refitted(curve: &Curve2) -> Curve2 {
        curve_of(&Finding::new(Kind::Missing, Severity::Error, "").at(curve.polyline(0.01))).unwrap()
    }

    #[test]
    fn lines_arcs_and_circles_come_back_and_other_curves_stay_points() {
        let arc = Curve2::Arc { center: Point2::new(3.0, 4.0), radius: 5.0, start: 5.0, sweep: 2.0 };
        for curve in
            [Curve2::Line(Point2::origin(), Point2::new(1.0, 1.0)), arc, Curve2::circle(Point2::new(1.0, 0.0), 2.0)]
        {
            let again = refitted(&curve);
            assert!(!matches!(again, Curve2::Free(_)) && (again.length() - curve.length()).abs() < 1e-9, "{again:?}");
        }
        let parabola = Curve2::Free((0..9).map(f64::from).map(|x| Point2::new(x, x * x)).collect());
        assert_eq!(refitted(&parabola), parabola);
    }
}
