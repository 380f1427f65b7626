//! DXF, DWG or PDF bytes to what a plot of the sheet would show, with a list of what could not be read.

mod annotation;
mod blocks;
mod dimension;
mod document;
mod error;
mod fills;
mod flatten;
mod foreign;
mod hatch;
mod layers;
mod layout;
mod lettering;
mod nurbs;
mod parse;
mod pdf;
mod plot;
mod proxy;
mod region;
mod shapes;
mod splines;
mod stamp;
#[cfg(test)]
mod tests;
mod text;
mod upright;
mod viewports;
mod wide;
mod wipeouts;

pub use annotation::{Angle, Dimension, DimensionKind, Measure, Text};
pub use document::{Document, Entity, Hatch, Lie, Paper, Pen, Source, Unread};
pub use error::ReadError;
pub use nurbs::through as spline_through;
pub use parse::{Format, MARKUP_LAYERS, Parsed, load, parse, spell_out};
#[cfg(any(test, fuzzing))]
pub use {annotation::Leader, lettering::plain, pdf::page_of};

/// Reads a DXF, DWG or PDF file, whichever its bytes are.
pub fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    parse::check_length(bytes.len() as u64)?;
    match Format::of(bytes)? {
        Format::Pdf => pdf::read(bytes),
        _ => Ok(Document { paper: Paper::stamped_on(bytes), ..flatten(&parse(bytes)?)? }),
    }
}

/// The sheet that a parsed file shows.
pub fn flatten(parsed: &Parsed) -> Result<Document, ReadError> {
    let mut document = layout::sheet_of(&parsed.cad)?;
    document.damage.extend(parsed.damage.iter().cloned());
    Ok(document)
}
