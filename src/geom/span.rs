//! Trimmed space curves, and the points that two of them share.

use super::{Box3, Curve, Curve2, Frame, Point3, Vec2, Vec3, parallel, perpendicular, prelude::*};
use std::f64::consts::TAU;

/// The part of a curve within a rising range of its parameter.
#[derive(Clone, Debug)]
pub struct Span {
    pub curve: Curve,
    pub range: [f64; 2],
}

impl Span {
    /// The parameter at this share of the range.
    pub fn parameter(&self, share: f64) -> f64 {
        self.range[0] + (self.range[1] - self.range[0]) * share
    }

    pub fn point(&self, share: f64) -> Point3 {
        self.curve.point(self.parameter(share))
    }

    /// Whether it lies on a curve that is neither a line nor a circle.
    pub fn is_traced(&self) -> bool {
        !matches!(self.curve, Curve::Line { .. }) && self.curve.radius().is_none()
    }

    pub fn bounds(&self) -> Box3 {
        self.curve.bounds(self.range)
    }

    /// The parameter of the point nearest to `p`, and its distance.
    pub fn nearest(&self, p: Point3) -> (f64, f64) {
        let t = self.curve.nearest_within(p, self.range);
        (t, self.curve.point(t).distance(p))
    }

    /// How the span appears in a view, to within `same`, or `None` if it is seen end-on. It must not
    /// double back there.
    pub fn shadow(&self, frame: &Frame, same: f64) -> Option<Curve2> {
        let at = |share: f64| frame.project(self.point(share));
        let (start, end) = (at(0.0), at(1.0));
        let is_line = match &self.curve {
            Curve::Line { .. } => true,
            Curve::Ellipse { center, major, minor } => {
                let normal = major.cross(minor).normalize();
                if let Some(radius) = self.curve.radius().filter(|_| parallel(normal, frame.toward)) {
                    let (center, sweep) = (frame.project(*center), self.range[1] - self.range[0]);
                    let first = if normal.dot(&frame.toward) > 0.0 { start } else { end };
                    return Some(Curve2::Arc { center, radius, start: (first - center).to_angle(), sweep });
                }
                perpendicular(normal, frame.toward)
            }
            Curve::Spline(_) => false,
        };
        if is_line {
            return (start.distance(end) > same).then_some(Curve2::Line(start, end));
        }
        let checks = [0.15, 0.3, 0.5, 0.7, 0.85].map(at);
        let fits = |curve: &Curve2| checks.iter().all(|&p| curve.distance(p) < 0.02 * same);
        let exact = Some(Curve2::Line(start, end))
            .filter(fits)
            .or_else(|| Curve2::arc_through(start, checks[2], end).filter(fits));
        let shadow = exact.unwrap_or_else(|| {
            Curve2::Free(
                self.curve.samples(self.range, same).into_iter().map(|t| frame.project(self.curve.point(t))).collect(),
            )
        });
        (shadow.length() > same).then_some(shadow)
    }

    /// The points at which the two spans cross or touch, within `same`. Where they run together,
    /// there may be any number.
    pub fn common_points(&self, other: &Span, same: f64) -> Vec<Point3> {
        let (a, b) = if matches!(other.curve, Curve::Line { .. }) { (other, self) } else { (self, other) };
        let on = |span: &Span, roots: Vec<f64>| roots.into_iter().map(|t| span.curve.point(t)).collect();
        let mut points: Vec<Point3> = match (&a.curve, &b.curve) {
            (&Curve::Line { origin: p, direction: u }, &Curve::Line { origin: q, direction: v }) => {
                let normal = u.cross(&v);
                if parallel(u, v) || (q - p).dot(&normal).abs() > same * normal.norm() {
                    return Vec::new();
                }
                vec![p + u * (q - p).cross(&v).dot(&normal) / normal.norm_squared()]
            }
            (&Curve::Line { origin, direction }, &Curve::Ellipse { center, major, minor }) => {
                let normal = major.cross(&minor).normalize();
                if direction.dot(&normal).abs() > 0.1 {
                    vec![origin + direction * (center - origin).dot(&normal) / direction.dot(&normal)]
                } else {
                    on(b, b.curve.plane_crossings(origin, direction.cross(&normal).normalize(), same))
                }
            }
            (
                &Curve::Ellipse { center: p, major: a1, minor: a2 },
                &Curve::Ellipse { center: q, major: b1, minor: b2 },
            ) => {
                let (m, n) = (a1.cross(&a2).normalize(), b1.cross(&b2).normalize());
                match (parallel(m, n), a.curve.radius(), b.curve.radius()) {
                    (false, ..) => {
                        [on(a, a.curve.plane_crossings(q, n, 0.0)), on(b, b.curve.plane_crossings(p, m, same))].concat()
                    }
                    _ if (q - p).dot(&m).abs() > same => Vec::new(),
                    (true, Some(r), Some(s)) => {
                        let frame = Frame::new(a1 / r, a2 / r);
                        let circle =
                            |center: Point3, radius| super::Profile::Circle { center: frame.project(center), radius };
                        circle(p, r)
                            .meet(&circle(q, s), same)
                            .into_iter()
                            .map(|at| frame.lift(at, frame.height(p)))
                            .collect()
                    }
                    _ => a.closest_approaches(b, same),
                }
            }
            (Curve::Spline(_), _) => a.closest_approaches(b, same),
            _ => b.closest_approaches(a, same),
        };
        points.retain(|&p| a.nearest(p).1 <= same && b.nearest(p).1 <= same);
        points
    }

    /// The points of this span that are nearer to `other` than their neighbours are, and nearly on it.
    fn closest_approaches(&self, other: &Span, same: f64) -> Vec<Point3> {
        let samples = self.curve.samples(self.range, 30.0 * same);
        let points: Vec<Point3> = samples.iter().map(|&t| self.curve.point(t)).collect();
        let near = other.bounds().grown(40.0 * same);
        let gap = |t: f64| other.nearest(self.curve.point(t)).1;
        let mut found = Vec::new();
        let mut known: Option<(usize, f64)> = None;
        for i in 0..samples.len() - 1 {
            if !Box3::around([points[i], points[i + 1]]).overlaps(&near) {
                continue;
            }
            let first = known.filter(|(at, _)| *at == i).map_or_else(|| gap(samples[i]), |(_, value)| value);
            let second = gap(samples[i + 1]);
            known = Some((i + 1, second));
            let running_together = first.max(second) < same && i > 0 && i + 2 < samples.len();
            let chord = points[i].distance(points[i + 1]);
            if first + second <= 1.05 * chord + 2.0 * same && !running_together {
                // The gap changes no faster than the point moves, which is at most twice as fast as along the chord.
                let speed = 2.0 * chord / (samples[i + 1] - samples[i]);
                let t = least(gap, [samples[i], samples[i + 1]], |gap, width| gap > same + speed * width);
                if gap(t) <= same {
                    found.push(self.curve.point(t));
                }
            }
        }
        found
    }
}

/// Golden-section search for a minimum. It ends early if that `is_hopeless`, by the least value so far and how far
/// from there the minimum may lie.
fn least(value: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2], is_hopeless: impl Fn(f64, f64) -> bool) -> f64 {
    const RATIO: f64 = 0.618_033_988_749_895;
    let (mut left, mut right) = (high - (high - low) * RATIO, low + (high - low) * RATIO);
    let (mut at_left, mut at_right) = (value(left), value(right));
    for _ in 0..28 {
        if is_hopeless(at_left.min(at_right), left - low) {
            break;
        }
        if at_left < at_right {
            (high, right, at_right) = (right, left, at_left);
            left = high - (high - low) * RATIO;
            at_left = value(left);
        } else {
            (low, left, at_left) = (left, right, at_right);
            right = low + (high - low) * RATIO;
            at_right = value(right);
        }
    }
    (low + high) / 2.0
}

impl Curve {
    /// The parameters at which the curve crosses a plane. An ellipse that comes within `same` of
    /// touching it has exactly one.
    pub fn plane_crossings(&self, point: Point3, normal: Vec3, same: f64) -> Vec<f64> {
        match self {
            Self::Line { direction, .. } if perpendicular(*direction, normal) => Vec::new(),
            Self::Line { origin, direction } => vec![(point - origin).dot(&normal) / direction.dot(&normal)],
            Self::Ellipse { center, major, minor } => {
                let swing = Vec2::new(major.dot(&normal), minor.dot(&normal));
                let (amplitude, level) = (swing.norm(), (point - center).dot(&normal));
                if amplitude <= same || level.abs() > amplitude + same {
                    return Vec::new();
                }
                let touching = level.abs() >= amplitude - same;
                let half = if touching { level.signum().acos() } else { (level / amplitude).acos() };
                let sides = if touching { &[1.0][..] } else { &[1.0, -1.0] };
                sides.iter().map(|side| (swing.to_angle() + side * half).rem_euclid(TAU)).collect()
            }
            Self::Spline(spline) => {
                let side = |p: Point3| (p - point).dot(&normal);
                let crossing = spline.knots.windows(2).filter(|w| (side(w[0].point) < 0.0) != (side(w[1].point) < 0.0));
                crossing.map(|w| least(|t| side(self.point(t)).abs(), [w[0].t, w[1].t], |_, _| false)).collect()
            }
        }
    }
}
