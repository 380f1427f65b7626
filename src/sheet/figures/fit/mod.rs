//! Moves the lines of the views to given sizes and places, and keeps what ties them together.
//!
//! The unknowns are the stations that the views share along each axis of space, and the radii. A level line
//! has both ends at one station, so it stays level, and what meets it still does. All else is an equation.

mod equation;
mod parting;
mod redraw;
mod skeleton;
mod solve;
mod symmetry;
mod ties;

pub use equation::{Equation, Node, Quantity, Unknown, Values};
pub use parting::Parting;
pub use redraw::Movement;
pub use skeleton::{Member, Shape, Skeleton, ViewSkeleton};
pub use solve::{Freedom, solve};
pub use symmetry::{Mirrored, mirrored};
pub use ties::Ties;
