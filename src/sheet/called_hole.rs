//! What a callout says of a hole.

use crate::geom::Point2;

/// One hole that a view faces, as its callout gives it. Lengths are true millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct CalledHole {
    /// In view coordinates.
    pub center: Point2,
    /// The plain bore. For a tapped hole that is the drawn inner circle.
    pub diameter: f64,
    pub depth: HoleDepth,
    /// The full angle of the drill's point in radians, only if it is stated.
    pub point_angle: Option<f64>,
    /// A spotface is one too.
    pub counterbore: Option<Counterbore>,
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
