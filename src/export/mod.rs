//! STEP, DXF, SVG, JSON, HTML.

mod sheet;
mod step;
mod stl;

pub use sheet::{sheet_dxf, sheet_svg};
pub use step::step;
pub use stl::stl;
