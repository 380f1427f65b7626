//! Bytes to a CAD database, from files as people really save them.

mod dwg;
mod dxf;
mod format;
mod groups;
mod lines;
#[cfg(test)]
mod tests;

use acadrust::CadDocument;
use format::Format;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The largest file that is read. A part drawing seldom has 10 MB.
const LARGEST_FILE: u64 = 256 << 20;

/// Why a file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It has no bytes, or only blanks.
    #[error("the file is empty")]
    Empty,
    /// It is some other kind of file.
    #[error("the file is no DXF or DWG drawing: {0}")]
    Foreign(&'static str),
    /// Its end is missing.
    #[error("the file is cut short: {0}; copy or save it again")]
    Truncated(String),
    /// It is damaged.
    #[error("the file cannot be read as DXF or DWG: {0}")]
    Unreadable(String),
    /// It is past one of the stated limits.
    #[error("the drawing is too large: {0}")]
    TooLarge(String),
}

/// A file's database, and a sentence for each thing that may have been lost in reading it.
pub struct Parsed {
    pub cad: CadDocument,
    pub damage: Vec<String>,
}

/// The format is told from the content, since names are often wrong.
pub fn parse(bytes: &[u8]) -> Result<Parsed, ReadError> {
    check_length(bytes.len() as u64)?;
    match Format::of(bytes)? {
        Format::Dwg => dwg::read(bytes),
        Format::BinaryDxf => dxf::read_binary(bytes),
        Format::Text => dxf::read_text(bytes),
    }
}

fn check_length(length: u64) -> Result<(), ReadError> {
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
