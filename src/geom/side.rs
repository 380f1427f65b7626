use super::intervals::Interval;
use super::{Curve2, Point2, Vec2, prelude::*};
use std::f64::consts::TAU;

/// A line or an arc as a loop runs along it. What the loop bounds lies to its left.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub curve: Curve2,
    pub forward: bool,
}

impl Side {
    pub fn line(from: Point2, to: Point2) -> Self {
        Self { curve: Curve2::Line(from, to), forward: true }
    }

    pub fn point(&self, t: f64) -> Point2 {
        self.curve.point(if self.forward { t } else { 1.0 - t })
    }

    pub fn start(&self) -> Point2 {
        self.point(0.0)
    }

    pub fn end(&self) -> Point2 {
        self.point(1.0)
    }

    pub fn direction(&self, t: f64) -> Vec2 {
        if self.forward { self.curve.direction(t) } else { -self.curve.direction(1.0 - t) }
    }

    /// The point `offset` to the left of the one at `t`.
    pub fn beside(&self, t: f64, offset: f64) -> Point2 {
        self.point(t) + self.direction(t).quarter_turn() * offset
    }

    pub fn reversed(&self) -> Self {
        Self { curve: self.curve.clone(), forward: !self.forward }
    }

    /// How far `p` is to the left of the whole line or circle that the side is part of.
    pub fn offset_of(&self, p: Point2) -> f64 {
        let along_curve = match &self.curve {
            Curve2::Arc { center, radius, .. } => radius - p.distance(*center),
            straight => straight.direction(0.0).perp(&(p - straight.point(0.0))),
        };
        if self.forward { along_curve } else { -along_curve }
    }

    /// The signed area between the side and `origin`. Those of a loop add up to what it encloses.
    pub fn swept_area(&self, origin: Point2) -> f64 {
        let bulge = match self.curve {
            Curve2::Arc { radius, sweep, .. } => radius * radius * (sweep - sweep.sin()),
            _ => 0.0,
        };
        ((self.start() - origin).perp(&(self.end() - origin)) + if self.forward { bulge } else { -bulge }) / 2.0
    }
}

impl Curve2 {
    /// The least and the greatest `point · way`, for a unit vector.
    pub fn range_along(&self, way: Vec2) -> Interval {
        let widened = |[low, high]: Interval, p: Point2| [low.min(p.coords.dot(&way)), high.max(p.coords.dot(&way))];
        let ends = self.ends().into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widened);
        match *self {
            Self::Line(..) => ends,
            Self::Arc { center, radius, start, sweep } => {
                let reached = [way, -way].into_iter().filter(|way| (way.to_angle() - start).rem_euclid(TAU) <= sweep);
                reached.map(|way| center + way * radius).fold(ends, widened)
            }
            Self::Free(ref points) => points.iter().copied().fold(ends, widened),
        }
    }

    /// The centre and the radius, if this is a whole circle.
    pub fn as_circle(&self) -> Option<(Point2, f64)> {
        match *self {
            Self::Arc { center, radius, sweep, .. } if sweep > TAU - 1e-6 => Some((center, radius)),
            _ => None,
        }
    }
}
