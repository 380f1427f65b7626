//! STEP, DXF, SVG, JSON, HTML.

mod step;
mod stl;

pub use step::step;
pub use stl::stl;
