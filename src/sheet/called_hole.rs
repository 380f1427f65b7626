//! What a callout says of a hole.

use crate::geom::{Frame, Point2, Vec2, prelude::*};

/// One hole that a view faces, as its callout gives it. Lengths are true millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct CalledHole {
    /// In view coordinates.
    pub center: Point2,
    /// If it is a slot, the centre of its other end.
    pub slot_end: Option<Point2>,
    /// The plain bore. For a tapped hole that is the drawn inner circle.
    pub diameter: f64,
    pub depth: HoleDepth,
    /// The full angle of the drill's point in radians, only if it is stated.
    pub point_angle: Option<f64>,
    /// Whether it has a fit, and so was finished to its full depth.
    pub is_reamed: bool,
    /// The widest first. A spotface is one too.
    pub counterbores: Vec<Counterbore>,
    pub countersink: Option<Countersink>,
    /// Whether the hole starts from the side that the view does not see.
    pub far_side: bool,
    /// The designation, such as `M4x0.7-6H`.
    pub thread: Option<String>,
    pub thread_depth: Option<f64>,
    /// The callout as it is written.
    pub text: String,
    /// The entities of the callout and of the hole's circle.
    pub handles: Vec<u64>,
}

impl CalledHole {
    /// Its diameter at the face that it starts from.
    pub fn mouth(&self) -> f64 {
        let widenings = [self.counterbores.first().map(|one| one.diameter), self.countersink.map(|one| one.diameter)];
        widenings.into_iter().flatten().fold(self.diameter, f64::max)
    }

    /// The frame that looks into it, given that of its view.
    pub fn entry(&self, eye: Frame) -> Frame {
        Frame { toward: if self.far_side { -eye.toward } else { eye.toward }, ..eye }
    }

    /// Points just outside its mouth. Depths are reckoned from the highest of the faces there.
    pub fn rim(&self) -> [Point2; 4] {
        [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|way| self.center + way * 0.51 * self.mouth())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum HoleDepth {
    Through,
    /// To the shoulder, without the drill's point.
    Blind(f64),
    #[default]
    Unstated,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Counterbore {
    pub diameter: f64,
    pub depth: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Countersink {
    pub diameter: f64,
    /// The full angle, in radians.
    pub angle: f64,
}

impl Countersink {
    /// How deep it is where it has narrowed to this diameter.
    pub fn depth_at(&self, diameter: f64) -> f64 {
        (self.diameter - diameter) / 2.0 / (self.angle / 2.0).tan()
    }
}
