//! Lines and arcs that follow a free curve and join without a kink.

use super::{Curve2, Point2, Vec2, prelude::*};
use std::f64::consts::TAU;

/// A tangent within this sine of level or upright was meant to be so: about two degrees, which is
/// what the chords of a flattened spline leave uncertain.
const NEARLY_UPRIGHT: f64 = 0.035;

impl Curve2 {
    /// The curve as lines and arcs that stay within `accuracy` of it.
    pub fn as_arcs(&self, accuracy: f64) -> Vec<Curve2> {
        let Self::Free(points) = self else { return vec![self.clone()] };
        let mut points = points.clone();
        points.dedup();
        let mut arcs = Vec::new();
        if points.len() > 1 {
            follow(&points, &tangents(&points), accuracy, &mut arcs);
        }
        arcs
    }
}

fn tangents(points: &[Point2]) -> Vec<Vec2> {
    let chords: Vec<Vec2> = points.windows(2).map(|w| w[1] - w[0]).collect();
    // Weighted so that points on a circle give its tangent.
    let between = |w: &[Vec2]| (w[0] * w[1].norm_squared() + w[1] * w[0].norm_squared()).normalize_or(w[0].normalize());
    let inner: Vec<Vec2> = chords.windows(2).map(between).collect();
    let at_end = |chord: Vec2, neighbour: Option<&Vec2>| {
        let way = chord.normalize();
        let tangent = neighbour.map_or(way, |other| way * 2.0 * way.dot(other) - other);
        if tangent.abs().min() < NEARLY_UPRIGHT { tangent.map(f64::round) } else { tangent }
    };
    let (first, last) = (at_end(chords[0], inner.first()), at_end(chords[chords.len() - 1], inner.last()));
    [first].into_iter().chain(inner).chain([last]).collect()
}

fn follow(points: &[Point2], tangents: &[Vec2], accuracy: f64, arcs: &mut Vec<Curve2>) {
    let last = points.len() - 1;
    let (from, to) = (points[0], points[last]);
    let fits = |curves: &[Curve2]| points.iter().all(|&p| curves.iter().any(|curve| curve.distance(p) <= accuracy));
    let line = [Curve2::Line(from, to)];
    let pair = biarc([from, to], [tangents[0], tangents[last]]).filter(|pair| fits(pair));
    match pair {
        _ if from != to && fits(&line) => arcs.extend(line),
        Some(pair) => arcs.extend(pair),
        None if last < 2 => {}
        None => {
            follow(&points[..=last / 2], &tangents[..=last / 2], accuracy, arcs);
            follow(&points[last / 2..], &tangents[last / 2..], accuracy, arcs);
        }
    }
}

/// Two arcs with equally long tangents, from one point and direction to another.
fn biarc([from, to]: [Point2; 2], [leaving, arriving]: [Vec2; 2]) -> Option<[Curve2; 2]> {
    let (chord, bend) = (to - from, 2.0 * (1.0 - leaving.dot(&arriving)));
    let ahead = chord.dot(&(leaving + arriving));
    let reach = chord.norm_squared() / (ahead + (ahead * ahead + bend * chord.norm_squared()).sqrt());
    let joint = from.midpoint(to) + (leaving - arriving) * reach / 2.0;
    (reach.is_finite() && reach > 0.0)
        .then(|| [Curve2::tangent_arc(from, leaving, joint), Curve2::tangent_arc(to, -arriving, joint)])
}

impl Curve2 {
    /// The arc that leaves `from` in the unit direction `way` and reaches `to`, or its reverse. A line if
    /// `to` lies straight ahead.
    pub fn tangent_arc(from: Point2, way: Vec2, to: Point2) -> Self {
        let (chord, aside) = (to - from, way.perp(&(to - from)));
        if aside.abs() <= 1e-4 * chord.norm() {
            return Self::Line(from, to);
        }
        let center = from + way.quarter_turn() * chord.norm_squared() / (2.0 * aside);
        let [start, end] = if aside > 0.0 { [from, to] } else { [to, from] }.map(|p| (p - center).to_angle());
        Self::Arc { center, radius: center.distance(from), start, sweep: (end - start).rem_euclid(TAU) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_an_ellipse_takes_a_few_arcs() {
        let on_ellipse =
            |i: i32| Point2::from(Vec2::from_angle(TAU * f64::from(i) / 160.0).component_mul(&Vec2::new(20.0, 8.0)));
        let points: Vec<Point2> = (0..=40).map(on_ellipse).collect();
        let arcs = Curve2::Free(points.clone()).as_arcs(0.02);
        assert!((2..=8).contains(&arcs.len()), "{}", arcs.len());
        assert!(points.iter().all(|&p| arcs.iter().any(|arc| arc.distance(p) <= 0.02)));
    }
}
