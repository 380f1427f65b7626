//! Gives each curve of the sheet its role, and sets aside what is not the part.

mod arrows;
mod break_lines;
mod breaks;
mod cutting_lines;
mod dashes;
mod datums;
mod details;
mod dimensions;
mod faces;
mod fold_lines;
mod frame;
mod groups;
mod half_views;
mod hatching;
mod lettering;
mod lines;
mod marks;
mod pens;
mod pitch_circles;
mod polylines;
mod projectors;
mod revision_clouds;
mod shared_axes;
mod signs;
mod sorting;
mod splines;
mod steadiness;
mod surface_texture;
mod symbols;
mod weights;

pub use faces::Faces;
pub use lines::Linework;
pub use marks::{Mark, Role, Selection};
pub use pens::draws_the_part;
pub use signs::{Break, CuttingLine};
