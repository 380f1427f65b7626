//! Bytes to a CAD database, from files as people really save them.

mod binary;
mod dwg;
mod dxf;
mod format;
mod groups;
mod handles;
mod lines;
mod parsed;
mod records;
#[cfg(test)]
mod tests;

pub use parsed::Parsed;

use super::error::ReadError;
use acadrust::{CadDocument, EntityType};
pub use binary::spell_out;
pub use format::Format;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// How the names start of the layers that an audit marks its findings on.
pub const MARKUP_LAYERS: &str = "ORTHOSOLID-";
/// The largest file that is read. A part drawing seldom has 10 MB.
const LARGEST_FILE: u64 = 256 << 20;

/// The format is told from the content, since names are often wrong.
pub fn parse(bytes: &[u8]) -> Result<Parsed, ReadError> {
    check_length(bytes.len() as u64)?;
    let mut parsed = match Format::of(bytes)? {
        Format::Dwg => dwg::read(bytes),
        Format::BinaryDxf => dxf::read(&binary::spell_out(bytes)?),
        Format::Pdf => Err(ReadError::Foreign("it is a PDF document")),
        Format::Text => dxf::read(bytes),
    }?;
    drop_markup(&mut parsed.cad);
    Ok(parsed)
}

/// A drafter may work on in a marked-up drawing, whose marks are no part of the sheet.
fn drop_markup(cad: &mut CadDocument) {
    let marks = cad.entities().map(EntityType::common).filter(|common| common.layer.starts_with(MARKUP_LAYERS));
    for handle in Vec::from_iter(marks.map(|common| common.handle)) {
        cad.remove_entity(handle);
    }
}

pub fn check_length(length: u64) -> Result<(), ReadError> {
    if length > LARGEST_FILE {
        return Err(ReadError::TooLarge(format!("its file has more than {} MB", LARGEST_FILE >> 20)));
    }
    Ok(())
}

/// The content of a file, or of a pipe up to just past the limit.
pub fn load(path: &Path) -> io::Result<Result<Vec<u8>, ReadError>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if let Err(refusal) = check_length(length) {
        return Ok(Err(refusal));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
    Ok(Ok(bytes))
}
