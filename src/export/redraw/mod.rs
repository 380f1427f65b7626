//! The user's own drawing, marked up or mended. A DXF file is edited in place, and a DWG or PDF file
//! becomes one first.

mod canvas;
mod check;
mod dwg;
mod dxf;
mod erase;
mod groups;
mod markup;
mod mend;
mod plot;
mod redrawing;
mod refit;
mod remains;
mod survey;
mod tables;

pub use redrawing::Redrawing;
pub use refit::curve_of;

use crate::finding::Finding;
use crate::read::{self, Document, Format};
use crate::sheet::Analysis;
use dxf::Dxf;
use encoding_rs::UTF_16LE;

/// `document` is what was read from the file `original`. An error is a sentence for the user.
pub fn mark_up(original: &[u8], document: &Document, findings: &[Finding]) -> Result<Redrawing, String> {
    redraw(original, document, |dxf| Ok(markup::mark_up(dxf, document, findings)))
}

/// Like [`mark_up`], but makes the changes that the findings ask for.
pub fn mend(
    original: &[u8],
    document: &Document,
    analysis: &Analysis,
    findings: &[Finding],
) -> Result<Redrawing, String> {
    redraw(original, document, |dxf| mend::mend(dxf, document, analysis, findings))
}

fn redraw(
    original: &[u8],
    document: &Document,
    change: impl FnOnce(Dxf) -> Result<Redrawing, String>,
) -> Result<Redrawing, String> {
    let (text, losses) = match Format::of(original).map_err(|error| error.to_string())? {
        Format::Dwg => dwg::as_dxf(original).map_err(|error| error.to_string())?,
        Format::Pdf => plot::as_dxf(document).map_err(|error| error.to_string())?,
        Format::BinaryDxf => (read::spell_out(original).map_err(|error| error.to_string())?, Vec::new()),
        _ => (without_utf16(original), Vec::new()),
    };
    let mut redrawing = change(Dxf::open(&text).ok_or("only a DXF or DWG sheet can be written again")?)?;
    redrawing.warnings.splice(..0, losses);
    Ok(redrawing)
}

/// No CAD system reads DXF in UTF-16, which only a text editor saves.
fn without_utf16(text: &[u8]) -> Vec<u8> {
    match text {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=127, 0, ..] => UTF_16LE.decode(text).0.into_owned().into(),
        [0, 1..=127, ..] => encoding_rs::UTF_16BE.decode(text).0.into_owned().into(),
        _ => text.to_vec(),
    }
}
