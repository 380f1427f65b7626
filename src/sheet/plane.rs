//! Plane geometry that several drawing conventions need.

use crate::geom::{Box2, Curve2, Point2, Vec2, prelude::*};
use std::f64::consts::TAU;

/// The curve shifted, and then scaled about the origin.
pub fn moved(curve: &Curve2, shift: Vec2, scale: f64) -> Curve2 {
    let place = |p: &Point2| (p + shift) * scale;
    match curve {
        Curve2::Line(a, b) => Curve2::Line(place(a), place(b)),
        Curve2::Arc { center, radius, start, sweep } => {
            Curve2::Arc { center: place(center), radius: radius * scale, start: *start, sweep: *sweep }
        }
        Curve2::Free(points) => Curve2::Free(points.iter().map(place).collect()),
    }
}

/// The part of a circle that points near it run along, perhaps there and back.
pub fn arc_around(center: Point2, radius: f64, points: &[Point2], slack: f64) -> Curve2 {
    let (mut turned, mut least, mut greatest) = (0.0, 0.0_f64, 0.0_f64);
    for chord in points.windows(2) {
        turned += (chord[0] - center).angle_to(chord[1] - center);
        (least, greatest) = (least.min(turned), greatest.max(turned));
    }
    let (start, sweep) = ((points[0] - center).to_angle() + least, greatest - least);
    if (TAU - sweep) * radius <= slack {
        Curve2::circle(center, radius)
    } else {
        Curve2::Arc { center, radius, start, sweep }
    }
}

/// The mirror image of a curve in a line.
pub fn mirrored(curve: &Curve2, line: &Curve2) -> Curve2 {
    let (origin, way) = (line.point(0.0), line.direction(0.0));
    let place = |p: &Point2| p - 2.0 * (p - origin).reject_from_normalized(way);
    match *curve {
        Curve2::Line(a, b) => Curve2::Line(place(&a), place(&b)),
        Curve2::Arc { center, radius, start, sweep } => {
            Curve2::Arc { center: place(&center), radius, start: 2.0 * way.to_angle() - start - sweep, sweep }
        }
        Curve2::Free(ref points) => Curve2::Free(points.iter().map(place).collect()),
    }
}

pub fn is_line(curve: &Curve2) -> bool {
    matches!(curve, Curve2::Line(..))
}

pub fn is_circle(curve: &Curve2) -> bool {
    matches!(curve, Curve2::Arc { sweep, .. } if *sweep > TAU - 1e-9)
}

/// The axis that a line runs along, if its ends are level within `slack`.
pub fn axis_of(curve: &Curve2, slack: f64) -> Option<usize> {
    let Curve2::Line(a, b) = curve else { return None };
    let run = (b - a).abs();
    (run.min() <= slack.min(0.2 * run.max())).then_some(usize::from(run.y > run.x))
}

/// Whether two unit vectors are parallel or opposite, to about half a degree.
pub fn in_line(a: Vec2, b: Vec2) -> bool {
    a.perp(&b).abs() < 0.01
}

/// How far a point is from the whole line or circle that a curve is part of.
pub fn off_carrier(curve: &Curve2, p: Point2) -> f64 {
    match curve {
        Curve2::Line(a, _) => curve.direction(0.0).perp(&(p - a)).abs(),
        Curve2::Arc { center, radius, .. } => (p.distance(*center) - radius).abs(),
        Curve2::Free(_) => curve.distance(p),
    }
}

/// Whether two lines lie on one straight line, or two arcs on one circle.
pub fn same_carrier(a: &Curve2, b: &Curve2, slack: f64) -> bool {
    let (long, short) = if a.length() >= b.length() { (a, b) } else { (b, a) };
    match (long, short) {
        (Curve2::Line(..), Curve2::Line(p, q)) => {
            let (from, to) = (off_carrier(long, *p), off_carrier(long, *q));
            from.max(to) <= slack && long.direction(0.0).perp(&short.direction(0.0)).abs() < 0.2
        }
        (Curve2::Arc { center, radius, .. }, Curve2::Arc { center: other, radius: other_radius, .. }) => {
            center.distance(*other) <= slack && (radius - other_radius).abs() <= slack
        }
        _ => false,
    }
}

/// The stretch that `curve` takes of the carrier of `base`, as distances from the start of `base`.
pub fn stretch(base: &Curve2, curve: &Curve2) -> [f64; 2] {
    match (base, curve) {
        (Curve2::Arc { radius, start: zero, .. }, Curve2::Arc { start, sweep, .. }) => {
            let from = (start - zero).rem_euclid(TAU);
            [from * radius, (from + sweep) * radius]
        }
        _ => {
            let [a, b] = curve.ends().map(|p| (p - base.point(0.0)).dot(&base.direction(0.0)));
            [a.min(b), a.max(b)]
        }
    }
}

/// The inverse of [`stretch`].
pub fn along(base: &Curve2, [from, to]: [f64; 2]) -> Curve2 {
    match *base {
        Curve2::Arc { center, radius, start, .. } => {
            Curve2::Arc { center, radius, start: start + from / radius, sweep: ((to - from) / radius).min(TAU) }
        }
        _ => {
            let (origin, way) = (base.point(0.0), base.direction(0.0));
            Curve2::Line(origin + way * from, origin + way * to)
        }
    }
}

pub fn around(p: Point2, reach: f64) -> Box2 {
    Box2 { min: p, max: p }.grown(reach)
}

pub fn holds(outer: Box2, inner: Box2) -> bool {
    outer.contains(inner.min) && outer.contains(inner.max)
}

pub fn diagonal(bounds: Box2) -> f64 {
    if bounds.is_empty() { 0.0 } else { bounds.size().norm() }
}

pub fn area(bounds: Box2) -> f64 {
    bounds.size().sup(&Vec2::zeros()).product()
}

pub fn distance_to_box(bounds: Box2, p: Point2) -> f64 {
    (bounds.min - p).sup(&(p - bounds.max)).sup(&Vec2::zeros()).norm()
}

/// The box as a polygon.
pub fn corners(bounds: Box2) -> Vec<Point2> {
    bounds.outline()[..4].to_vec()
}

/// The unit vector along an axis that is nearest to a direction.
pub fn nearest_axis(way: Vec2) -> Vec2 {
    let axis = way.abs().imax();
    Vec2::AXES[axis] * way[axis].signum()
}

/// The value that this share of the values lie below.
pub fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    let rank = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// The member of a sorted list that is nearest to `value`, if it is within `reach`.
pub fn nearest_in(sorted: &[f64], value: f64, reach: f64) -> Option<f64> {
    let after = sorted.partition_point(|&member| member < value);
    let around = &sorted[after.saturating_sub(1)..sorted.len().min(after + 1)];
    let nearest = around.iter().copied().min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs()));
    nearest.filter(|member| (member - value).abs() <= reach)
}

/// The coordinates along `axis` at which an arc turns back.
pub fn extremes(curve: &Curve2, axis: usize) -> impl Iterator<Item = f64> + use<> {
    crests(curve, axis).map(move |crest| crest[axis])
}

/// The points at which an arc turns back along an axis.
pub fn crests(curve: &Curve2, axis: usize) -> impl Iterator<Item = Point2> + use<> {
    let reached = match *curve {
        Curve2::Arc { center, radius, start, sweep } => [1.0, -1.0].map(|side| {
            let angle = (Vec2::AXES[axis] * side).to_angle();
            ((angle - start + 1e-6).rem_euclid(TAU) <= sweep + 2e-6)
                .then_some(center + Vec2::AXES[axis] * (side * radius))
        }),
        _ => [None; 2],
    };
    reached.into_iter().flatten()
}

/// The ends of a curve; a circle has none.
pub fn loose_ends(curve: &Curve2) -> impl Iterator<Item = Point2> + Clone + use<> {
    curve.ends().into_iter().take(if is_circle(curve) { 0 } else { 2 })
}

/// How far off level the ends of lines that were meant to be level are, on a sheet where many are.
pub fn unsteadiness<'a>(curves: impl Iterator<Item = &'a Curve2>, size: f64) -> f64 {
    let level = curves.filter(|curve| curve.length() > 0.01 * size && axis_of(curve, 4e-4 * size).is_some());
    let skews: Vec<f64> = level.map(|line| line.bounds().size().min()).collect();
    let skewed: Vec<f64> = skews.iter().copied().filter(|&skew| skew > 1e-7 * size).collect();
    let common = skewed.len() >= 4 && 7 * skewed.len() >= skews.len();
    if common { greatest_difference(skewed) } else { 0.0 }
}

/// The most by which two ends that scatter evenly can differ, going by a sample of such differences.
pub fn greatest_difference(sample: Vec<f64>) -> f64 {
    // The median difference of two even scatters is 0.29 of the greatest.
    let greatest = quantile(sample.clone(), 0.9).unwrap_or(0.0);
    quantile(sample, 0.5).map_or(0.0, |median| (median / 0.29).clamp(greatest, 1.8 * greatest))
}

/// The ranges of the runs of items that go together.
pub fn runs<T>(items: &[T], together: impl FnMut(&T, &T) -> bool) -> impl Iterator<Item = std::ops::Range<usize>> {
    items.chunk_by(together).scan(0, |next, run| {
        *next += run.len();
        Some(*next - run.len()..*next)
    })
}

fn sides(ring: &[Point2]) -> impl Iterator<Item = (Point2, Point2)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Positive if the polygon runs counter-clockwise.
pub fn signed_area(ring: &[Point2]) -> f64 {
    sides(ring).map(|(a, b)| (a - ring[0]).perp(&(b - ring[0]))).sum::<f64>() / 2.0
}

pub fn encloses(ring: &[Point2], p: Point2) -> bool {
    let crosses =
        |(a, b): &(Point2, Point2)| (a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y);
    sides(ring).filter(crosses).count() % 2 == 1
}

/// Whether a polyline turns markedly both ways, as a line drawn freehand does.
pub fn is_wavy(points: &[Point2]) -> bool {
    let turns = || points.windows(3).map(|w| (w[1] - w[0]).angle_to(w[2] - w[1])).filter(|turn| turn.is_finite());
    [1.0, -1.0].iter().all(|way| turns().map(|turn| (turn * way).max(0.0)).sum::<f64>() > 0.15)
}
