//! DXF or DWG bytes to flat 2D entities with resolved linetypes and their source handles.

mod dimension;
mod document;
mod flatten;
mod hatch;
mod layout;
mod nurbs;
mod parse;
mod shapes;
mod viewports;

pub use document::{Dimension, Document, Entity, Hatch, Measure, Pen, Source, Text};
pub use nurbs::through as spline_through;
pub use parse::{Format, MARKUP_LAYERS, Parsed, ReadError, load, parse, spell_out};

/// Reads a DXF or a DWG file, whichever its bytes are.
pub fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    flatten(&parse(bytes)?)
}

/// The sheet that a parsed file shows.
pub fn flatten(parsed: &Parsed) -> Result<Document, ReadError> {
    let mut document = layout::sheet_of(&parsed.cad)?;
    document.damage.extend(parsed.damage.iter().cloned());
    Ok(document)
}
