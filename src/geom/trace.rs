//! Marches along the intersection of two surfaces that has no closed form.

use super::{Box3, Curve, Knot, Point3, Spline, Surface, Vec3, prelude::*};
use std::f64::consts::TAU;
use std::sync::Arc;

/// How many lines or meridians of the smaller surface are searched for starting points.
const SEED_ANGLES: usize = 16;
/// The most that the curve may turn in one step, in radians. More could jump to another branch.
const MAX_TURN: f64 = 0.2;
/// Where the normals are closer than this the surfaces touch, and the march steps across.
const MIN_SINE: f64 = 2e-3;
const MAX_STEPS: usize = 1500;
/// A loop is cut at this share of its length. A seam often passes through its middle, and would leave a tiny edge.
const OFF_MIDDLE: f64 = 0.37;
/// The spline stays this share of the tolerance from both surfaces.
const ACCURACY: f64 = 2e-3;

pub fn trace_all(a: &Surface, b: &Surface, region: Box3, same: f64) -> Vec<Curve> {
    let (small, large) = if girth(a, region) <= girth(b, region) { (a, b) } else { (b, a) };
    let longest_step = 0.5 * girth(small, region).min(region.size().norm());
    let march = March { a, b, region, same, longest_step };
    let mut curves: Vec<Curve> = Vec::new();
    if !(passes_through(a, region) && passes_through(b, region)) {
        return curves;
    }
    for seed in seeds(small, large, region) {
        let on_surface = small.distance(seed).abs() < same;
        if on_surface && region.contains(seed) && curves.iter().all(|curve| curve.distance(seed) > 10.0 * same) {
            curves.extend(march.through(seed));
        }
    }
    curves
}

/// False if the surface certainly stays out of the region.
fn passes_through(surface: &Surface, region: Box3) -> bool {
    let quarter = region.size() / 4.0;
    let middles = Box3 { min: region.min + quarter, max: region.max - quarter }.corners();
    middles.iter().any(|&middle| surface.distance(middle).abs() <= quarter.norm())
}

fn girth(surface: &Surface, region: Box3) -> f64 {
    match *surface {
        Surface::Plane { .. } => f64::INFINITY,
        Surface::Cylinder { radius, .. } | Surface::Sphere { radius, .. } => radius,
        Surface::Cone { apex, axis, slope } => {
            slope * region.corners().iter().map(|corner| (corner - apex).dot(&axis)).fold(0.0, f64::max)
        }
        Surface::Torus { major, minor, .. } => major + minor,
    }
}

fn seeds(small: &Surface, large: &Surface, region: Box3) -> Vec<Point3> {
    let ((origin, axis), (x, y)) = (small.axis(), small.basis());
    let aims =
        [large.normal(origin), region.center() - origin].map(|aim| aim.reject_from_normalized(axis).normalize_or(x));
    let around = (0..SEED_ANGLES).map(|i| {
        let (sin, cos) = (TAU * (i as f64 + 0.37) / SEED_ANGLES as f64).sin_cos();
        x * cos + y * sin
    });
    let mut seeds = Vec::new();
    for outward in around.chain([aims[0], -aims[0], aims[1]]) {
        let mut along_line = |from: Point3, direction: Vec3| {
            seeds.extend(large.hits(from, direction).into_iter().map(|t| from + direction * t));
        };
        let (center, radius) = match *small {
            Surface::Plane { .. } => continue,
            Surface::Cylinder { radius, .. } => {
                along_line(origin + outward * radius, axis);
                continue;
            }
            Surface::Cone { slope, .. } => {
                along_line(origin, (axis + outward * slope).normalize());
                continue;
            }
            Surface::Sphere { radius, .. } => (origin, radius),
            Surface::Torus { major, minor, .. } => (origin + outward * major, minor),
        };
        seeds.extend(on_circle(
            &Curve::Ellipse { center, major: outward * radius, minor: axis * radius },
            small,
            large,
        ));
    }
    // A curve that runs along the lines or meridians may slip between them, but not past the parallels.
    let heights = region.corners().map(|corner| (corner - origin).dot(&axis));
    let [low, high] = [f64::min, f64::max].map(|pick| heights.into_iter().fold(heights[0], pick));
    for height in [0.003, 0.26, 0.51, 0.73, 0.997].map(|share| low + (high - low) * share) {
        let center = origin + axis * height;
        for radius in small.hits(center, x).into_iter().filter(|&radius| radius > 0.0) {
            seeds.extend(on_circle(&Curve::circle(center, axis, radius), small, large));
        }
    }
    seeds
}

/// Where a circle on the small surface passes through the large one.
fn on_circle(circle: &Curve, small: &Surface, large: &Surface) -> Vec<Point3> {
    if large.is_plane() {
        let (point, normal) = large.axis();
        return circle.plane_crossings(point, normal, 0.0).into_iter().map(|t| circle.point(t)).collect();
    }
    let points: Vec<Point3> = (0..=24).map(|i| circle.point(TAU * f64::from(i) / 24.0)).collect();
    let gaps: Vec<f64> = points.iter().map(|&p| large.distance(p)).collect();
    let crossing = |i: usize| {
        let guess = points[i].lerp(&points[i + 1], gaps[i] / (gaps[i] - gaps[i + 1]));
        settle(small, large, guess, 1e-9 * points[0].distance(points[1])).map(|(p, _)| p)
    };
    (0..24).filter(|&i| (gaps[i] < 0.0) != (gaps[i + 1] < 0.0)).filter_map(crossing).collect()
}

/// Moves `p` onto both surfaces, and gives the curve's direction there, of either sign.
fn settle(a: &Surface, b: &Surface, mut p: Point3, accuracy: f64) -> Option<(Point3, Vec3)> {
    for _ in 0..12 {
        let ((f, m), (g, n)) = (a.locate(p), b.locate(p));
        let along = m.cross(&n);
        if along.norm() < MIN_SINE {
            return None;
        }
        if f.abs().max(g.abs()) <= accuracy {
            return Some((p, along.normalize()));
        }
        p -= (n.cross(&along) * f + along.cross(&m) * g) / along.norm_squared();
    }
    None
}

struct March<'a> {
    a: &'a Surface,
    b: &'a Surface,
    region: Box3,
    same: f64,
    longest_step: f64,
}

impl March<'_> {
    fn through(&self, seed: Point3) -> Vec<Curve> {
        let Some((point, velocity)) = settle(self.a, self.b, seed, self.same * 1e-6) else { return Vec::new() };
        let mut knots = self.run(Knot { t: 0.0, point, velocity });
        if knots.len() == 1 || knots[knots.len() - 1].point != point {
            let back = self.run(Knot { t: 0.0, point, velocity: -velocity });
            let back = back[1..].iter().rev().map(Knot::reversed);
            knots.splice(0..0, back);
        }
        let pieces = self.without_loops(Spline { knots }).into_iter().filter(|piece| piece.knots.len() > 1);
        pieces.map(|piece| Curve::Spline(Arc::new(piece))).collect()
    }

    /// The curve in pieces of which none crosses itself. It does that where the surfaces touch, as when two bores have
    /// a common tangent plane, and there its sense about their normals changes.
    fn without_loops(&self, whole: Spline) -> Vec<Spline> {
        let sense = |k: &Knot| self.a.normal(k.point).cross(&self.b.normal(k.point)).dot(&k.velocity) > 0.0;
        let mut nodes = Vec::from_iter(whole.knots.windows(2).filter(|w| sense(&w[0]) != sense(&w[1])).map(|w| w[0].t));
        if nodes.len() < 2 {
            return vec![whole];
        }
        nodes.extend(whole.period().map(|period| nodes[0] + period));
        let mut cuts = Vec::from_iter(nodes.windows(2).map(|w| w[0] + OFF_MIDDLE * (w[1] - w[0])));
        match whole.period() {
            Some(period) => cuts.push(cuts[0] + period),
            None => cuts = [&whole.range()[..1], &cuts, &whole.range()[1..]].concat(),
        }
        cuts.windows(2).map(|w| Spline { knots: whole.knots_between(w[0], w[1]) }).collect()
    }

    /// From `start` until the curve closes, leaves the region or ends.
    fn run(&self, start: Knot) -> Vec<Knot> {
        let mut knots = vec![start];
        let (mut last, mut step) = (start, self.longest_step / 4.0);
        while knots.len() < MAX_STEPS && step > self.same && self.region.contains(last.point) {
            let home = start.point - last.point;
            let closing = knots.len() > 3 && home.norm() < 1.3 * step && home.dot(&last.velocity) > 0.95 * home.norm();
            let next = if closing && start.velocity.dot(&last.velocity) > 0.9 {
                Some((start.point, start.velocity))
            } else {
                [1.0, 1.6].iter().find_map(|stretch| {
                    settle(self.a, self.b, last.point + last.velocity * step * *stretch, self.same * 1e-6)
                })
            };
            match next.and_then(|(point, direction)| self.join(&last, point, direction)) {
                Some((knot, error)) => {
                    knots.push(knot);
                    if knot.point == start.point {
                        break;
                    }
                    last = knot;
                    // The error of a cubic grows with the fourth power of the step.
                    step = (step * (0.5 / error).powf(0.25).min(2.0)).min(self.longest_step);
                }
                None => step /= 2.0,
            }
        }
        knots
    }

    /// The knot that follows `last`, and its error as a share of what is allowed.
    fn join(&self, last: &Knot, point: Point3, direction: Vec3) -> Option<(Knot, f64)> {
        let velocity = direction * direction.dot(&last.velocity).signum();
        let (turn, chord) = (velocity.distance(last.velocity), point - last.point);
        let span = chord.norm() * (1.0 + turn * turn / 16.0);
        let middle = last.point.midpoint(point) + (last.velocity - velocity) * span / 8.0;
        let quarter = last.point + chord * 0.15625 + (last.velocity * 0.140625 - velocity * 0.046875) * span;
        let off = |p: Point3| self.a.distance(p).abs().max(self.b.distance(p).abs());
        let error = (off(middle).max(off(quarter)) / (self.same * ACCURACY)).max((turn / MAX_TURN).powi(4));
        let ahead = chord.dot(&last.velocity) > 0.9 * chord.norm();
        (ahead && error <= 1.0).then_some((Knot { t: last.t + span, point, velocity }, error))
    }
}
