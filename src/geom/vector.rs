//! Points, vectors and placements, which are nalgebra's, and the few operations that it lacks.
//!
//! `use crate::geom::prelude::*` brings the operations into scope.

use nalgebra::{Matrix3, Matrix4, Point, SVector};

pub type Point2 = nalgebra::Point2<f64>;
pub type Point3 = nalgebra::Point3<f64>;
pub type Vec2 = nalgebra::Vector2<f64>;
pub type Vec3 = nalgebra::Vector3<f64>;
pub type Mat3 = Matrix3<f64>;
pub type Rotation3 = nalgebra::Rotation3<f64>;
/// `inverse` panics on a placement that flattens the plane; `try_inverse` does not.
pub type Affine2 = nalgebra::Affine2<f64>;
/// `inverse` panics on a placement that flattens space; `try_inverse` does not.
pub type Affine3 = nalgebra::Affine3<f64>;

/// What points and vectors have in common.
pub trait Coordinates<const D: usize>: Copy + Into<[f64; D]> {
    fn to_array(self) -> [f64; D] {
        self.into()
    }

    fn is_finite(self) -> bool {
        self.to_array().iter().all(|value| value.is_finite())
    }

    fn distance_squared(self, other: Self) -> f64 {
        (SVector::from(self.to_array()) - SVector::from(other.to_array())).norm_squared()
    }

    fn distance(self, other: Self) -> f64 {
        self.distance_squared(other).sqrt()
    }
}

impl<const D: usize> Coordinates<D> for Point<f64, D> {}
impl<const D: usize> Coordinates<D> for SVector<f64, D> {}

pub trait Position: Sized {
    fn midpoint(self, other: Self) -> Self;

    /// The centre of gravity. That of no points is not finite.
    fn mean(points: impl IntoIterator<Item = Self>) -> Self;
}

impl<const D: usize> Position for Point<f64, D> {
    fn midpoint(self, other: Self) -> Self {
        nalgebra::center(&self, &other)
    }

    fn mean(points: impl IntoIterator<Item = Self>) -> Self {
        let add = |(sum, count): (Self, f64), p: Self| (sum + p.coords, count + 1.0);
        let (sum, count) = points.into_iter().fold((Self::origin(), 0.0), add);
        sum / count
    }
}

pub trait Direction: Sized {
    /// The unit vector, unless the length is zero or not finite.
    fn try_unit(self) -> Option<Self>;

    fn normalize_or(self, fallback: Self) -> Self {
        self.try_unit().unwrap_or(fallback)
    }

    fn normalize_or_zero(self) -> Self;

    /// The part at right angles to the unit vector `axis`.
    fn reject_from_normalized(self, axis: Self) -> Self;
}

impl<const D: usize> Direction for SVector<f64, D> {
    fn try_unit(self) -> Option<Self> {
        let scale = self.norm().recip();
        (scale.is_finite() && scale > 0.0).then(|| self * scale)
    }

    fn normalize_or_zero(self) -> Self {
        self.normalize_or(Self::zeros())
    }

    fn reject_from_normalized(self, axis: Self) -> Self {
        self - axis * self.dot(&axis)
    }
}

pub trait PlaneVector {
    const X: Vec2 = Vec2::new(1.0, 0.0);
    const Y: Vec2 = Vec2::new(0.0, 1.0);
    const NEG_X: Vec2 = Vec2::new(-1.0, 0.0);
    const NEG_Y: Vec2 = Vec2::new(0.0, -1.0);
    const AXES: [Vec2; 2] = [Self::X, Self::Y];

    /// The unit vector at `angle` from X, counter-clockwise.
    fn from_angle(angle: f64) -> Vec2 {
        let (sin, cos) = angle.sin_cos();
        Vec2::new(cos, sin)
    }

    /// The angle from X, between -π and π.
    fn to_angle(self) -> f64;

    /// The counter-clockwise angle to `other`, between -π and π.
    fn angle_to(self, other: Vec2) -> f64;

    /// Turned counter-clockwise by a right angle.
    fn quarter_turn(self) -> Vec2;
}

impl PlaneVector for Vec2 {
    fn to_angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    fn angle_to(self, other: Vec2) -> f64 {
        self.perp(&other).atan2(self.dot(&other))
    }

    fn quarter_turn(self) -> Vec2 {
        Vec2::new(-self.y, self.x)
    }
}

pub trait SpaceVector {
    const X: Vec3 = Vec3::new(1.0, 0.0, 0.0);
    const Y: Vec3 = Vec3::new(0.0, 1.0, 0.0);
    const Z: Vec3 = Vec3::new(0.0, 0.0, 1.0);
    const NEG_X: Vec3 = Vec3::new(-1.0, 0.0, 0.0);
    const NEG_Y: Vec3 = Vec3::new(0.0, -1.0, 0.0);
    const NEG_Z: Vec3 = Vec3::new(0.0, 0.0, -1.0);
    const AXES: [Vec3; 3] = [Self::X, Self::Y, Self::Z];
}

impl SpaceVector for Vec3 {}

pub trait PlanePoint {
    /// The point in space at height `z` above this one.
    fn extend(self, z: f64) -> Point3;
}

impl PlanePoint for Point2 {
    fn extend(self, z: f64) -> Point3 {
        Point3::new(self.x, self.y, z)
    }
}

pub trait PlanePlacement {
    fn from_translation(shift: Vec2) -> Affine2 {
        Affine2::from_matrix_unchecked(Matrix3::new_translation(&shift))
    }

    fn from_scale(factors: Vec2) -> Affine2 {
        Affine2::from_matrix_unchecked(Matrix3::new_nonuniform_scaling(&factors))
    }

    fn from_angle(angle: f64) -> Affine2 {
        Affine2::from_matrix_unchecked(Matrix3::new_rotation(angle))
    }
}

impl PlanePlacement for Affine2 {}

pub trait SpacePlacement {
    /// Takes the axes to `x`, `y` and `z`, and the origin to `origin`.
    fn from_cols(x: Vec3, y: Vec3, z: Vec3, origin: Point3) -> Affine3 {
        let columns = [x.to_homogeneous(), y.to_homogeneous(), z.to_homogeneous(), origin.to_homogeneous()];
        Affine3::from_matrix_unchecked(Matrix4::from_columns(&columns))
    }

    fn from_translation(shift: Vec3) -> Affine3 {
        Affine3::from_matrix_unchecked(Matrix4::new_translation(&shift))
    }

    fn from_scale(factors: Vec3) -> Affine3 {
        Affine3::from_matrix_unchecked(Matrix4::new_nonuniform_scaling(&factors))
    }

    fn from_rotation_z(angle: f64) -> Affine3 {
        Affine3::from_matrix_unchecked(Matrix3::new_rotation(angle).to_homogeneous())
    }
}

impl SpacePlacement for Affine3 {}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::FRAC_PI_2;

    #[test]
    fn a_vector_without_a_finite_length_has_no_direction() {
        assert_eq!(Vec2::new(0.0, -3.0).try_unit(), Some(Vec2::NEG_Y));
        for length in [0.0, f64::NAN, f64::INFINITY] {
            assert_eq!(Vec2::new(length, 0.0).try_unit(), None);
        }
    }

    #[test]
    fn turns_are_counter_clockwise() {
        assert_eq!(Vec2::X.quarter_turn(), Vec2::Y);
        assert_eq!((Vec2::X.angle_to(Vec2::Y), Vec2::Y.angle_to(Vec2::X)), (FRAC_PI_2, -FRAC_PI_2));
        assert!((Affine2::from_angle(FRAC_PI_2) * Vec2::X).distance(Vec2::Y) < 1e-15);
        assert!((Affine3::from_rotation_z(FRAC_PI_2) * Vec3::X).distance(Vec3::Y) < 1e-15);
    }
}
