//! Wires as they fall on a view, in pieces that do not double back.

use super::Camera;
use super::contours::last_where;
use super::wires::Wire;
use crate::geom::{Curve, Curve2, Frame, Point2, Point3, Span, Surface, Tolerance, Vec2, prelude::*};
use std::f64::consts::{PI, TAU};

pub struct Shadow<'a> {
    pub wire: &'a Wire,
    pub curve: Curve2,
    /// No point of it is nearer to the viewer than this.
    pub top: f64,
    range: [f64; 2],
    /// For a polyline, the wire's parameter at each point.
    samples: Vec<f64>,
}

/// How closely a polyline follows a shadow that is no line or arc.
pub fn accuracy(tolerance: Tolerance) -> f64 {
    (tolerance.loose / 16.0).max(tolerance.same)
}

pub fn shadows<'a>(wires: &'a [Wire], camera: &Camera, tolerance: Tolerance) -> Vec<Shadow<'a>> {
    let (frame, mut shadows) = (&camera.frame, Vec::new());
    for wire in wires {
        let Span { curve, range: [from, to] } = &wire.span;
        let mut stops = turning_points(&wire.span, frame, tolerance);
        for cut in camera.cuts.iter().filter(|_| wire.cut.is_none()) {
            let crossings = curve.plane_crossings((frame.toward * cut.height).into(), frame.toward, tolerance.same);
            stops.extend(crossings.into_iter().map(|t| curve.period().map_or(t, |p| from + (t - from).rem_euclid(p))));
        }
        stops.retain(|t| (*from..*to).contains(t));
        stops.extend([from, to]);
        stops.sort_by(f64::total_cmp);
        for range in stops.windows(2).map(|w| [w[0], w[1]]).filter(|[from, to]| from < to) {
            let mut samples = Vec::new();
            let flat = line_or_arc(wire, range, frame, tolerance.same).unwrap_or_else(|| {
                samples = curve.samples(range, accuracy(tolerance));
                Curve2::Free(samples.iter().map(|&t| frame.project(curve.point(t))).collect())
            });
            if flat.length() > tolerance.same {
                let bounds = curve.bounds(range);
                let top = frame.height(bounds.center()) + bounds.size().dot(&frame.toward.abs()) / 2.0;
                shadows.push(Shadow { wire, curve: flat, top, range, samples });
            }
        }
    }
    shadows
}

impl Shadow<'_> {
    pub fn is_approximate(&self) -> bool {
        matches!(self.curve, Curve2::Free(_)) || matches!(self.wire.span.curve, Curve::Spline(_))
    }

    /// The point of the wire that falls on `p`, a point of the shadow.
    pub fn lift(&self, p: Point2, frame: &Frame) -> Point3 {
        let (curve, [from, to]) = (&self.wire.span.curve, self.range);
        let goal = self.curve.nearest(p).0;
        let t = match (curve, &self.curve) {
            (Curve::Line { .. }, _) => from + (to - from) * goal,
            (_, Curve2::Free(_)) => {
                let along = goal * (self.samples.len() - 1) as f64;
                let chord = (along as usize).min(self.samples.len() - 2);
                self.samples[chord] + (self.samples[chord + 1] - self.samples[chord]) * (along - chord as f64)
            }
            (&Curve::Ellipse { major, minor, .. }, Curve2::Arc { .. }) => {
                let rising = frame.project_vector(major).perp(&frame.project_vector(minor)) > 0.0;
                from + (to - from) * if rising { goal } else { 1.0 - goal }
            }
            _ => {
                // The order of points along the shadow is their order along the wire, or its reverse.
                let place = |t: f64| self.curve.nearest(frame.project(curve.point(t))).0;
                let rising = place(from + (to - from) * 0.25) < place(from + (to - from) * 0.75);
                last_where(|t| (place(t) < goal) == rising, from, to)
            }
        };
        curve.point(t)
    }
}

/// Half of the line that an ellipse appears as, if it is seen edge-on.
fn edge_on(major: Vec2, minor: Vec2, same: f64) -> Option<Vec2> {
    let longer = if major.norm_squared() > minor.norm_squared() { major } else { minor };
    let half = major.norm().hypot(minor.norm());
    (major.perp(&minor).abs() <= same * half).then(|| longer.normalize_or_zero() * half)
}

/// The parameters at which the wire runs toward the viewer, so that its shadow turns back.
fn turning_points(span: &Span, frame: &Frame, tolerance: Tolerance) -> Vec<f64> {
    match span.curve {
        Curve::Line { .. } => Vec::new(),
        Curve::Ellipse { major, minor, .. } => {
            let (major, minor) = (frame.project_vector(major), frame.project_vector(minor));
            let Some(half) = edge_on(major, minor, tolerance.same) else { return Vec::new() };
            let first = span.range[0] + (minor.dot(&half).atan2(major.dot(&half)) - span.range[0]).rem_euclid(PI);
            vec![first, first + PI]
        }
        Curve::Spline(_) => {
            let heading = |t: f64| frame.project_vector(span.curve.velocity(t));
            let samples = span.curve.samples(span.range, tolerance.loose).into_iter().map(|t| (t, heading(t)));
            // A sample right on a turning point has no direction.
            let moving = |&(t, way): &(f64, Vec2)| way.norm() > 1e-3 * span.curve.velocity(t).norm();
            let samples: Vec<(f64, Vec2)> = samples.filter(moving).collect();
            let turns = samples.windows(2).filter(|w| w[0].1.dot(&w[1].1) < 0.0);
            turns.map(|w| last_where(|t| heading(t).dot(&w[0].1) > 0.0, w[0].0, w[1].0)).collect()
        }
    }
}

fn line_or_arc(wire: &Wire, [from, to]: [f64; 2], frame: &Frame, same: f64) -> Option<Curve2> {
    let curve = &wire.span.curve;
    let at = |t: f64| frame.project(curve.point(t));
    let arc = |center: Point2, radius: f64, turn: f64| {
        let start = (at(if turn > 0.0 { from } else { to }) - center).to_angle();
        Some(Curve2::Arc { center, radius, start, sweep: turn.abs().min(TAU) })
    };
    let line = Some(Curve2::Line(at(from), at(to)));
    if let &Curve::Ellipse { center, major, minor } = curve {
        let (major, minor) = (frame.project_vector(major), frame.project_vector(minor));
        let turn = major.perp(&minor).signum();
        if edge_on(major, minor, same).is_some() {
            return line;
        } else if minor.distance(major.quarter_turn() * turn) <= same {
            return arc(frame.project(center), major.norm(), (to - from) * turn);
        }
    }
    match (curve, wire.wall) {
        (Curve::Line { .. }, _) | (Curve::Spline(_), Some(Surface::Plane { .. })) => line,
        (Curve::Spline(_), Some(Surface::Cylinder { origin, radius, .. })) => {
            let center = frame.project(origin);
            let turns =
                |w: &[Point2]| (w[0] - center).perp(&(w[1] - center)).atan2((w[0] - center).dot(&(w[1] - center)));
            let points: Vec<Point2> = curve.samples([from, to], 0.05 * radius).into_iter().map(at).collect();
            arc(center, radius, points.windows(2).map(turns).sum())
        }
        _ => None,
    }
}
