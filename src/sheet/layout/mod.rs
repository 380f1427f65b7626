//! Which figures are views of one part, and from which side each shows it.

mod arrangement;
pub mod auxiliary;
mod displaced;
mod figure;
mod glass_box;
mod look;
mod placed;
mod regions;
mod removed;
mod ruler;

pub use arrangement::layouts;
pub use figure::{Figure, find as figures};
pub use placed::{Layout, Placed, Standing, is_auxiliary};
pub use regions::given;
