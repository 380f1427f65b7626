//! A vector PDF file to the pens, curves and texts of its pages.

mod beziers;
mod chords;
mod clip;
mod dashes;
mod drawn_text;
mod fills;
mod fit;
mod fonts;
mod grain;
mod lettering;
mod likeness;
mod masks;
mod open;
mod page;
mod pieces;
mod recorder;
mod specimen;
mod spelling;
mod stroke_alphabet;
#[cfg(test)]
mod tests;
mod trace;
mod unpacking;

#[cfg(any(test, fuzzing))]
pub use specimen::page_of;

use super::document::Document;
use super::error::ReadError;

/// Curves and texts are numbered from here, clear of the handles of the tables in a DXF file.
const FIRST_HANDLE: u64 = 0x1000;

/// The first page that has lines, with the others as its [`Document::other_sheets`].
pub fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    let (pdf, damage) = open::open(bytes)?;
    let recordings = recorder::record(&pdf)?;
    let has_pictures = recordings.iter().any(|recording| !recording.pictures.is_empty());
    let mut handles = FIRST_HANDLE..;
    let pages =
        recordings.into_iter().map(|recording| page::document(recording, &mut handles)).filter(page::is_drawing);
    let mut pages = pages.map(|page| Document { damage: damage.clone(), ..page });
    match pages.next() {
        Some(first) => Ok(Document { other_sheets: pages.collect(), ..first }),
        None if !damage.is_empty() => Err(ReadError::Pdf("it is damaged, and no lines are left on its pages")),
        None if has_pictures => Err(ReadError::Pdf(
            "it is a scan or a picture, and pictures are not traced; export the sheet from the CAD system with its lines",
        )),
        None => Err(ReadError::Pdf("it is no drawing, as its pages have text at most")),
    }
}
