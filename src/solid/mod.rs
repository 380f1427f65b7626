//! The boundary representation, its validity checks, measures and tessellation.

mod brep;
mod chart;
mod check;
mod cusps;
mod fingerprint;
mod holes;
mod measure;
mod mesh;
mod mitres;
mod patch;
mod skin;
mod smoothing;
mod topology;
mod triangulate;

pub use brep::{Coedge, Edge, Face, FreeForm, Lump, Solid};
pub use chart::Chart;
#[cfg(test)]
pub use check::Defect;
pub use holes::{Hole, Step};
pub use patch::Patch;
pub use skin::Skin;
pub use smoothing::{Smooth, Support};
