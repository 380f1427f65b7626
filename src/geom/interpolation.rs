//! The spline through points that were sampled from a smooth curve.

use super::{Knot, Point3, Spline, Vec3, prelude::*};

/// A point may be reached early or late by this many times the accuracy: few enough for the curve to be straight there.
const ALONG: f64 = 20.0;
/// A closed curve has no corner if its ends differ by less than this, in radians: what its chords leave uncertain.
const SMOOTH_JOIN: f64 = 0.05;

impl Spline {
    /// It ends at the first and last points, and has few knots for passing within `accuracy` of the others.
    /// `None` if the points are all one.
    pub fn through(points: &[Point3], accuracy: f64) -> Option<Self> {
        let mut points = points.to_vec();
        points.dedup();
        if points.len() < 2 {
            return None;
        }
        let mut t = 0.0;
        let all = Vec::from_iter(tangents(&points).into_iter().enumerate().map(|(i, velocity)| {
            t += points[i].distance(points[i.saturating_sub(1)]);
            Knot { t, point: points[i], velocity }
        }));
        let mut knots = vec![all[0]];
        keep_needed(&all, accuracy, &mut knots);
        Some(Self { knots })
    }
}

/// Exact for points on a circle.
fn tangents(points: &[Point3]) -> Vec<Vec3> {
    let chords: Vec<Vec3> = points.windows(2).map(|w| w[1] - w[0]).collect();
    let weighed = |w: &[Vec3]| (w[0] * w[1].norm_squared() + w[1] * w[0].norm_squared()).try_unit();
    let inner = Vec::from_iter(chords.windows(2).map(|w| weighed(w).unwrap_or(w[0].normalize())));
    let mirrored = |chord: Vec3, other: Option<&Vec3>| {
        let way = chord.normalize();
        other.map_or(way, |other| way * 2.0 * way.dot(other) - other)
    };
    let mut ends = [mirrored(chords[0], inner.first()), mirrored(chords[chords.len() - 1], inner.last())];
    if points[0] == points[points.len() - 1] && ends[0].distance(ends[1]) <= SMOOTH_JOIN {
        ends = [weighed(&[chords[chords.len() - 1], chords[0]]).unwrap_or(ends[0]); 2];
    }
    [&ends[..1], &inner, &ends[1..]].concat()
}

/// Adds the knots after the first that the stretch needs.
fn keep_needed(stretch: &[Knot], accuracy: f64, knots: &mut Vec<Knot>) {
    let last = stretch.len() - 1;
    let span = Spline { knots: vec![stretch[0], stretch[last]] };
    let is_near = |knot: &Knot| {
        let (point, velocity) = span.evaluate(knot.t);
        let aside = (knot.point - point).cross(&velocity.normalize_or_zero()).norm();
        aside <= accuracy && point.distance(knot.point) <= ALONG * accuracy
    };
    if last < 2 || (span.period().is_none() && stretch[1..last].iter().all(is_near)) {
        knots.push(stretch[last]);
    } else {
        keep_needed(&stretch[..=last / 2], accuracy, knots);
        keep_needed(&stretch[last / 2..], accuracy, knots);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Curve;

    #[test]
    fn a_few_knots_follow_many_points_of_an_ellipse() {
        let ellipse = Curve::Ellipse { center: Point3::origin(), major: Vec3::X * 20.0, minor: Vec3::Z * 8.0 };
        let points = Vec::from_iter((0..=200).map(|i| ellipse.point(f64::from(i) / 80.0)));
        let spline = Spline::through(&points, 1e-3).unwrap();
        assert!(spline.knots.len() < 30, "{}", spline.knots.len());
        let curve = Curve::Spline(spline.into());
        assert!(points.iter().all(|&p| curve.distance(p) < 1.1e-3));
    }
}
