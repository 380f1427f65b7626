//! Proposes the lines that a sheet may lack, and says what its inconsistent lines point to.

mod hidden_lines;
mod proposals;
mod slips;
mod strays;

pub use hidden_lines::{as_if_drawn, as_wireframe, with_implied_circles, with_some_omitted};
pub use proposals::Suspicion;
pub use slips::{SLIP, may_be_slips, may_hide_a_slip};
pub use strays::are_unrelated;
