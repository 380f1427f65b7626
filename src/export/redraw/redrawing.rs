//! What comes of marking up or mending a drawing.

use crate::finding::Finding;

/// A marked-up or fixed drawing, and an account of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Redrawing {
    /// The content of a text DXF file.
    pub dxf: Vec<u8>,
    /// The findings that were marked, or mended.
    pub done: Vec<Finding>,
    /// The faults that a fixed drawing still has.
    pub left: Vec<Finding>,
    /// A sentence for each thing that could not be kept, or was changed otherwise than the findings say.
    pub warnings: Vec<String>,
}

impl Redrawing {
    pub(crate) fn into_dxf(self) -> Vec<u8> {
        self.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        self.dxf
    }
}
