use super::{Point2, Point3, Vec2, Vec3, prelude::*};

/// An orthographic camera through the origin: three unit vectors at right angles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub right: Vec3,
    pub up: Vec3,
    /// Points at the viewer.
    pub toward: Vec3,
}

impl Frame {
    pub const FRONT: Self = Self { right: Vec3::X, up: Vec3::Z, toward: Vec3::NEG_Y };
    pub const TOP: Self = Self { right: Vec3::X, up: Vec3::Y, toward: Vec3::Z };
    pub const RIGHT: Self = Self { right: Vec3::Y, up: Vec3::Z, toward: Vec3::X };

    pub fn new(right: Vec3, up: Vec3) -> Self {
        Self { right, up, toward: right.cross(&up) }
    }

    /// One whose line of sight is this unit vector.
    pub fn along(toward: Vec3) -> Self {
        let (right, up) = super::basis(toward);
        Self::new(right, up)
    }

    pub fn project(&self, p: Point3) -> Point2 {
        self.project_vector(p.coords).into()
    }

    pub fn project_vector(&self, v: Vec3) -> Vec2 {
        Vec2::new(v.dot(&self.right), v.dot(&self.up))
    }

    /// Greater is nearer to the viewer.
    pub fn height(&self, p: Point3) -> f64 {
        p.coords.dot(&self.toward)
    }

    pub fn lift(&self, p: Point2, height: f64) -> Point3 {
        (self.lift_vector(p.coords) + self.toward * height).into()
    }

    /// The vector in the plane of the picture that shows as `v`.
    pub fn lift_vector(&self, v: Vec2) -> Vec3 {
        self.right * v.x + self.up * v.y
    }
}
