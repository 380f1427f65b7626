//! Lines and arcs for a foreshortened outline that has been stretched back, and whose points are rough.

use super::survey::FITTING;
use crate::geom::{Curve2, Point2, Side, prelude::*};

/// A line, one arc, or else the arcs that follow the points.
pub fn curves(points: Vec<Point2>, loose: f64) -> Vec<Curve2> {
    match points[..] {
        [a, b] => vec![Curve2::Line(a, b)],
        _ => arc_along(&points, loose).map_or_else(|| Curve2::Free(points).as_arcs(FITTING * loose), |arc| vec![arc]),
    }
}

/// The loop with the pieces of each line and arc joined, and its fillets tangent. Surfaces that all but touch would
/// not close into a solid.
pub fn ring(sides: &[Side], loose: f64) -> Vec<Side> {
    let mut ring: Vec<Side> = Vec::new();
    for side in sides {
        match ring.last_mut().and_then(|last| Some((joined(last, side, loose)?, last))) {
            Some((whole, last)) => *last = whole,
            None => ring.push(side.clone()),
        }
    }
    if let [first, .., last] = &ring[..]
        && let Some(whole) = joined(last, first, loose)
    {
        ring[0] = whole;
        ring.pop();
    }
    for i in 0..ring.len() {
        let [before, after] = [ring.len() - 1, 1].map(|step| (i + step) % ring.len());
        if let Some(arc) = fillet([before, i, after].map(|k| &ring[k]), loose) {
            ring[before] = Side::line(ring[before].start(), arc.start());
            ring[after] = Side::line(arc.end(), ring[after].end());
            ring[i] = arc;
        }
    }
    ring
}

fn arc_along(points: &[Point2], loose: f64) -> Option<Curve2> {
    let last = points.len() - 1;
    let arc = match points[0].distance(points[last]) <= loose {
        true => match Curve2::arc_through(points[0], points[last / 3], points[2 * last / 3])? {
            Curve2::Arc { center, radius, .. } => Curve2::circle(center, radius),
            other => other,
        },
        false => Curve2::arc_through(points[0], points[last / 2], points[last])?,
    };
    points.iter().all(|&p| arc.distance(p) <= loose).then_some(arc)
}

fn joined(a: &Side, b: &Side, loose: f64) -> Option<Side> {
    const STEPS: u32 = 12;
    let (first, whole) = (a.curve.length(), a.curve.length() + b.curve.length());
    let at = |length: f64| {
        if length < first { a.point(length / first) } else { b.point((length - first) / (whole - first)) }
    };
    let points = || Vec::from_iter((0..=STEPS).map(|i| at(whole * f64::from(i) / f64::from(STEPS))));
    match (is_line(a), is_line(b)) {
        (true, true) => Some(Side::line(a.start(), b.end())).filter(|line| line.curve.distance(a.end()) <= loose),
        (false, false) => arc_along(&points(), loose).map(|curve| in_step_with(a, curve)),
        _ => None,
    }
}

/// The arc that touches both lines, if the drawn one is all but that.
fn fillet([before, arc, after]: [&Side; 3], loose: f64) -> Option<Side> {
    if !is_line(before) || is_line(arc) || !is_line(after) {
        return None;
    }
    let (u, v) = (before.direction(1.0), after.direction(0.0));
    // Both ends slide along their lines, until the chord makes the same angle with each.
    let slide = (after.start() - before.end()).dot(&(u - v)) / u.distance(v).powi(2);
    let is_slight = slide.abs() < before.curve.length().min(after.curve.length());
    let curve = is_slight.then(|| Curve2::tangent_arc(before.end() + u * slide, u, after.start() + v * slide))?;
    let is_alike = [0.25, 0.5, 0.75].into_iter().all(|t| curve.distance(arc.point(t)) <= loose);
    is_alike.then(|| in_step_with(arc, curve))
}

/// The curve, run through in the sense of a side that lies along it.
fn in_step_with(side: &Side, curve: Curve2) -> Side {
    let way = curve.direction(curve.nearest(side.point(0.5)).0);
    Side { forward: way.dot(&side.direction(0.5)) > 0.0, curve }
}

fn is_line(side: &Side) -> bool {
    matches!(side.curve, Curve2::Line(..))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rough_pieces_of_a_slots_end_become_one_half_circle() {
        let arc = |points: [[f64; 2]; 3]| {
            let [a, b, c] = points.map(Point2::from);
            Side { curve: Curve2::arc_through(a, b, c).unwrap(), forward: true }
        };
        let line = |a: [f64; 2], b: [f64; 2]| Side::line(a.into(), b.into());
        let sides = [
            arc([[15.02, 0.0], [13.55, 3.52], [9.97, 5.0]]),
            line([9.97, 5.0], [0.0, 5.0]),
            line([0.0, 5.0], [0.0, -5.0]),
            line([0.0, -5.0], [10.03, -5.0]),
            arc([[10.03, -5.0], [13.52, -3.54], [15.02, 0.0]]),
        ];
        let found = ring(&sides, 0.05);
        let Curve2::Arc { center, radius, .. } = found[0].curve else { panic!("{found:?}") };
        assert!(found.len() == 4 && center.distance(Point2::new(10.0, 0.0)) < 1e-9 && (radius - 5.0).abs() < 1e-9);
    }
}
