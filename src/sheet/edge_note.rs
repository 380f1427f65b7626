//! What a note says of chamfers and fillets.

use crate::geom::Point2;

/// Lengths are true millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeNote {
    pub shape: EdgeShape,
    /// `None` for a general note, which holds for the edges that have none of their own.
    pub place: Option<EdgePlace>,
    /// How many edges it is for, if it says.
    pub count: Option<usize>,
    /// The note as it is written.
    pub text: String,
    pub handles: Vec<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EdgeShape {
    /// The angle is in radians, from the side that `leg` lies along.
    Chamfer { leg: f64, angle: f64 },
    /// Any radius that is given with `R`: only the lines tell a fillet from a larger arc.
    Fillet { radius: f64 },
}

/// The point that a note's leader touches, or the middle of what its dimension measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EdgePlace {
    /// An index into [`super::Drawing::views`].
    pub view: usize,
    /// In view coordinates.
    pub point: Point2,
}
