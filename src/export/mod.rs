//! STEP, DXF, SVG, JSON, HTML.

mod holes;
mod picture;
mod redraw;
mod report;
mod review;
mod sheet;
mod step;
mod stl;
mod thumbnail;

pub use holes::{Hole, Recess, holes};
pub use picture::Picture;
pub use redraw::{Redrawing, mark_up, mend};
pub use report::{Measures, PartLabel, PartialMeasures, Report};
pub use review::Review;
pub use sheet::{sheet_dxf, sheet_svg};
pub use step::described_step;
#[cfg(test)]
pub use step::step;
pub use stl::stl;
pub use thumbnail::thumbnail;
