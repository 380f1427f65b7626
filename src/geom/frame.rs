use super::{Vec2, Vec3};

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
        Self { right, up, toward: right.cross(up) }
    }

    pub fn project(&self, p: Vec3) -> Vec2 {
        Vec2::new(p.dot(self.right), p.dot(self.up))
    }

    /// Greater is nearer to the viewer.
    pub fn height(&self, p: Vec3) -> f64 {
        p.dot(self.toward)
    }

    pub fn lift(&self, p: Vec2, height: f64) -> Vec3 {
        self.right * p.x + self.up * p.y + self.toward * height
    }
}
