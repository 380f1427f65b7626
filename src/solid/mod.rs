//! The boundary representation, its validity checks, measures and tessellation.

mod brep;

pub use brep::{Coedge, Edge, Face, Lump, Solid};
