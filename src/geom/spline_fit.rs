//! A spline that follows any smooth curve.

use super::{Knot, Point3, Spline, prelude::*};

/// How often the stretch between two given parameters may be halved.
const MAX_HALVINGS: u32 = 12;

impl Spline {
    /// Follows `curve` to within `accuracy`, with a knot at each of two or more rising `stops`, which
    /// are near enough together that no bend hides between them.
    pub fn following(curve: impl Fn(f64) -> Point3, stops: &[f64], accuracy: f64) -> Self {
        let (first, last) = (stops[0], stops[stops.len() - 1]);
        let step = 1e-6 * (last - first);
        let knot = |t: f64| {
            let (before, after) = ((t - step).max(first), (t + step).min(last));
            Knot { t, point: curve(t), velocity: (curve(after) - curve(before)) / (after - before) }
        };
        let mut knots = vec![knot(first)];
        let mut ahead: Vec<(Knot, u32)> = stops[1..].iter().rev().map(|&t| (knot(t), MAX_HALVINGS)).collect();
        while let Some((to, halvings)) = ahead.pop() {
            let from = knots[knots.len() - 1];
            let trial = Self { knots: vec![from, to] };
            let near = |t: f64| trial.evaluate(t).0.distance(curve(t)) <= accuracy;
            if halvings == 0 || [0.3, 0.5, 0.8].iter().all(|share| near(from.t + (to.t - from.t) * share)) {
                knots.push(to);
            } else {
                ahead.extend([(to, halvings - 1), (knot(from.t.midpoint(to.t)), halvings - 1)]);
            }
        }
        let count = knots.len();
        if knots[0].point.distance(knots[count - 1].point) <= accuracy {
            knots[count - 1].point = knots[0].point;
        }
        Self { knots }
    }
}
