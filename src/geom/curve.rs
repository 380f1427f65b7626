use super::{Box3, Point3, Spline, Vec3, prelude::*};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// An untrimmed space curve. An edge is one of these with a range of its parameter.
#[derive(Clone, Debug, PartialEq)]
pub enum Curve {
    /// `origin + direction * t`, with a unit direction.
    Line {
        origin: Point3,
        direction: Vec3,
    },
    /// `center + major * cos t + minor * sin t`, with the two at right angles and `major` not the
    /// shorter. A circle if they are equally long.
    Ellipse {
        center: Point3,
        major: Vec3,
        minor: Vec3,
    },
    Spline(Arc<Spline>),
}

impl Curve {
    /// Counter-clockwise about the unit vector `axis`.
    pub fn circle(center: Point3, axis: Vec3, radius: f64) -> Self {
        let (x, y) = super::surface::basis(axis);
        Self::Ellipse { center, major: x * radius, minor: y * radius }
    }

    /// The radius, if this is a circle.
    pub fn radius(&self) -> Option<f64> {
        let Self::Ellipse { major, minor, .. } = self else { return None };
        let radius = major.norm();
        (radius - minor.norm() <= 1e-9 * radius).then_some(radius)
    }

    pub fn point(&self, t: f64) -> Point3 {
        match self {
            Self::Line { origin, direction } => origin + direction * t,
            Self::Ellipse { center, major, minor } => {
                let (sin, cos) = t.sin_cos();
                center + major * cos + minor * sin
            }
            Self::Spline(spline) => spline.evaluate(t).0,
        }
    }

    /// The derivative by the parameter.
    pub fn velocity(&self, t: f64) -> Vec3 {
        match self {
            Self::Line { direction, .. } => *direction,
            Self::Ellipse { major, minor, .. } => {
                let (sin, cos) = t.sin_cos();
                minor * cos - major * sin
            }
            Self::Spline(spline) => spline.evaluate(t).1,
        }
    }

    pub fn period(&self) -> Option<f64> {
        match self {
            Self::Line { .. } => None,
            Self::Ellipse { .. } => Some(TAU),
            Self::Spline(spline) => spline.period(),
        }
    }

    /// The parameter of the point nearest to `p`, within the first period. Far from an ellipse or
    /// a spline it is approximate.
    pub fn nearest(&self, p: Point3) -> f64 {
        match self {
            Self::Line { origin, direction } => (p - origin).dot(direction),
            Self::Ellipse { center, major, minor } => {
                let offset = p - center;
                let mut t = (offset.dot(minor) / minor.norm_squared()).atan2(offset.dot(major) / major.norm_squared());
                if self.radius().is_none() {
                    for _ in 0..3 {
                        let velocity = self.velocity(t);
                        t += ((p - self.point(t)).dot(&velocity) / velocity.norm_squared()).clamp(-0.3, 0.3);
                    }
                }
                t.rem_euclid(TAU)
            }
            Self::Spline(spline) => spline.nearest(p, spline.range()),
        }
    }

    /// Like [`Curve::nearest`], for the part of the curve within `range`.
    pub fn nearest_within(&self, p: Point3, [from, to]: [f64; 2]) -> f64 {
        let t = if let Self::Spline(spline) = self { spline.nearest(p, [from, to]) } else { self.nearest(p) };
        let Some(period) = self.period() else { return t.clamp(from, to) };
        let middle = (from + to) / 2.0;
        (t + ((middle - t) / period).round() * period).clamp(from, to)
    }

    pub fn distance(&self, p: Point3) -> f64 {
        self.point(self.nearest(p)).distance(p)
    }

    /// Parameters across `range`, both ends included, whose chords stay within `accuracy` of the curve.
    pub fn samples(&self, [from, to]: [f64; 2], accuracy: f64) -> Vec<f64> {
        let steps = |from: f64, to: f64, count: f64| {
            let count = count.ceil().clamp(1.0, 4096.0) as usize;
            (0..count).map(move |i| from + (to - from) * i as f64 / count as f64)
        };
        let mut samples: Vec<f64> = match self {
            Self::Line { .. } => vec![from],
            Self::Ellipse { major, .. } => {
                steps(from, to, (to - from) / (8.0 * accuracy / major.norm()).sqrt().min(0.5)).collect()
            }
            Self::Spline(spline) => spline
                .knots_between(from, to)
                .windows(2)
                .flat_map(|w| {
                    let sag = (w[1].velocity - w[0].velocity).norm() * (w[1].t - w[0].t) / 8.0;
                    steps(w[0].t, w[1].t, (sag / accuracy).sqrt())
                })
                .collect(),
        };
        samples.push(to);
        samples
    }

    pub fn bounds(&self, [from, to]: [f64; 2]) -> Box3 {
        let ends = Box3::around([self.point(from), self.point(to)]);
        match self {
            Self::Line { .. } => ends,
            Self::Ellipse { major, minor, .. } => {
                let extremes = (0..3).filter(|&k| major[k] != 0.0 || minor[k] != 0.0).flat_map(|k| {
                    let first = from + (minor[k].atan2(major[k]) - from).rem_euclid(PI);
                    [first, first + PI]
                });
                ends.union(Box3::around(extremes.filter(|&t| t < to).map(|t| self.point(t))))
            }
            Self::Spline(spline) => {
                let knots = spline.knots_between(from, to);
                let controls = knots.windows(2).flat_map(|w| {
                    let third = (w[1].t - w[0].t) / 3.0;
                    [w[0].point, w[0].point + w[0].velocity * third, w[1].point - w[1].velocity * third]
                });
                ends.union(Box3::around(controls))
            }
        }
    }

    /// The same points, with the parameter negated.
    pub fn reversed(&self) -> Self {
        match self {
            &Self::Line { origin, direction } => Self::Line { origin, direction: -direction },
            &Self::Ellipse { center, major, minor } => Self::Ellipse { center, major, minor: -minor },
            Self::Spline(spline) => {
                let knots = spline.knots.iter().rev().map(super::Knot::reversed);
                Self::Spline(Arc::new(Spline { knots: knots.collect() }))
            }
        }
    }

    /// The curve after a rotation or reflection about the origin. Parameters keep their meaning.
    pub fn turned(&self, turn: impl Fn(Vec3) -> Vec3) -> Self {
        match self {
            Self::Line { origin, direction } => {
                Self::Line { origin: turn(origin.coords).into(), direction: turn(*direction) }
            }
            Self::Ellipse { center, major, minor } => {
                Self::Ellipse { center: turn(center.coords).into(), major: turn(*major), minor: turn(*minor) }
            }
            Self::Spline(spline) => Self::Spline(Arc::new(spline.moved(|p| turn(p.coords).into(), &turn))),
        }
    }
}
