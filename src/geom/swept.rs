//! Surfaces that a plane spline sweeps out.

use super::{Curve, Point3, Spline, Surface, Vec3, parallel, perpendicular, prelude::*};
use std::sync::Arc;

/// How a profile is moved. Directions are unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    Along(Vec3),
    About { origin: Point3, axis: Vec3 },
}

/// An open profile lies across an extrusion, or in a half plane through the axis of a revolution.
#[derive(Clone, Debug, PartialEq)]
pub struct Swept {
    pub profile: Spline,
    pub sweep: Sweep,
}

impl Sweep {
    /// The way in which a point moves, which is zero on the axis.
    pub fn velocity(&self, p: Point3) -> Vec3 {
        match *self {
            Self::Along(way) => way,
            Self::About { origin, axis } => axis.cross(&(p - origin)),
        }
    }

    /// Whether the motion takes the surface into itself.
    pub fn keeps(&self, surface: &Surface, same: f64) -> bool {
        let (on_own, own) = surface.axis();
        match (*self, surface) {
            (Self::Along(way), _) => surface.is_extruded_along(way),
            (Self::About { axis, .. }, Surface::Plane { .. }) => parallel(own, axis),
            (Self::About { axis, .. }, Surface::Sphere { .. }) => self.velocity(on_own).cross(&axis).norm() <= same,
            (Self::About { axis, .. }, _) => parallel(own, axis) && self.velocity(on_own).norm() <= same,
        }
    }

    /// Whether the curve is the path of a point.
    pub fn follows(&self, curve: &Curve, same: f64) -> bool {
        match (*self, curve) {
            (Self::Along(way), Curve::Line { direction, .. }) => parallel(way, *direction),
            (Self::About { axis, .. }, Curve::Ellipse { center, major, minor }) => {
                [major, minor].iter().all(|radius| perpendicular(radius.normalize(), axis))
                    && self.velocity(*center).norm() <= same
            }
            _ => false,
        }
    }

    /// The part of the motion that takes the profile through `from` to the one through `to`.
    pub fn between(self, from: Point3, to: Point3) -> (impl Fn(Point3) -> Point3, impl Fn(Vec3) -> Vec3) {
        let (pivot, axis, shift) = match self {
            Self::Along(way) => (Point3::origin(), way, way * (to - from).dot(&way)),
            Self::About { origin, axis } => (origin, axis, Vec3::zeros()),
        };
        let [a, b] = [from, to].map(|p| self.velocity(p));
        let (sin, cos) = a.cross(&b).dot(&axis).atan2(a.dot(&b)).sin_cos();
        let turn = move |v: Vec3| v * cos + axis.cross(&v) * sin + axis * axis.dot(&v) * (1.0 - cos);
        (move |p: Point3| pivot + turn(p - pivot) + shift, turn)
    }

    fn turned(self, turn: impl Fn(Vec3) -> Vec3) -> Self {
        match self {
            Self::Along(way) => Self::Along(turn(way)),
            Self::About { origin, axis } => Self::About { origin: turn(origin.coords).into(), axis: turn(axis) },
        }
    }
}

impl Swept {
    /// A point of the profile that is clear of the axis.
    pub fn middle(&self) -> Point3 {
        let [from, to] = self.profile.range();
        self.profile.evaluate((from + to) / 2.0).0
    }

    /// The profile, moved until its plane passes through `p`.
    pub fn profile_through(&self, p: Point3) -> Spline {
        let (place, turn) = self.sweep.between(self.middle(), p);
        self.profile.moved(place, turn)
    }

    pub fn curve_through(&self, p: Point3) -> Curve {
        Curve::Spline(Arc::new(self.profile_through(p)))
    }

    /// The nearest point at which the surface closes on its axis, if the profile ends within `reach` of that.
    pub fn pole_near(&self, p: Point3, reach: f64) -> Option<Point3> {
        let Sweep::About { .. } = self.sweep else { return None };
        let profile = self.profile_through(p);
        let ends = profile.range().map(|t| profile.evaluate(t).0).into_iter();
        let poles = ends.filter(|&end| self.sweep.velocity(end).norm() <= reach);
        poles.min_by(|a, b| a.distance(p).total_cmp(&b.distance(p)))
    }

    /// The nearest point of the surface, and the normal there, in the sense that ISO 10303-42 gives it.
    pub fn foot(&self, p: Point3) -> (Point3, Vec3) {
        let middle = self.middle();
        let at_home = self.sweep.between(p, middle).0(p);
        let (point, tangent) = self.profile.evaluate(self.profile.nearest(at_home, self.profile.range()));
        let across = tangent.cross(&self.sweep.velocity(middle)).normalize_or_zero();
        let (place, turn) = self.sweep.between(middle, p);
        (place(point), turn(if matches!(self.sweep, Sweep::Along(_)) { across } else { -across }))
    }

    /// The surface after a rotation or reflection about the origin. Its normal may change sides.
    pub fn turned(&self, turn: impl Fn(Vec3) -> Vec3) -> Self {
        Self { profile: self.profile.moved(|p| turn(p.coords).into(), &turn), sweep: self.sweep.turned(&turn) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parabola(sweep: Sweep) -> Swept {
        let points =
            Vec::from_iter((0..=40).map(|i| f64::from(i) / 4.0).map(|z| Point3::new(5.0 + z * z / 20.0, 0.0, z)));
        Swept { profile: Spline::through(&points, 1e-4).unwrap(), sweep }
    }

    #[test]
    fn the_foot_of_a_point_lies_on_the_moved_profile() {
        let vase = parabola(Sweep::About { origin: Point3::origin(), axis: Vec3::Z });
        let (foot, normal) = vase.foot(Point3::new(0.0, -7.0, 0.0));
        assert!(foot.distance(Point3::new(0.0, -5.0, 0.0)) < 1e-2 && normal.distance(Vec3::NEG_Y) < 1e-2);
        let on_wall = Point3::new(6.8, 30.0, 6.0);
        assert!(parabola(Sweep::Along(Vec3::Y)).foot(on_wall).0.distance(on_wall) < 2e-4);
    }
}
