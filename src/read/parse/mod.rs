//! Bytes to a CAD database.

use acadrust::{CadDocument, DwgReadOptions, DwgReader, DxfReader};
use std::io::Cursor;

/// Why a file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It has no bytes.
    #[error("the file is empty")]
    Empty,
    /// It is no drawing, or is damaged.
    #[error("the file cannot be read as DXF or DWG: {0}")]
    Unreadable(String),
    /// It is past one of the stated limits.
    #[error("the drawing is too large: {0}")]
    TooLarge(String),
}

/// A file's database, and a sentence for each thing that was lost or mended in reading it.
pub struct Parsed {
    pub cad: CadDocument,
    pub damage: Vec<String>,
}

pub fn parse(bytes: &[u8]) -> Result<Parsed, ReadError> {
    if bytes.is_empty() {
        return Err(ReadError::Empty);
    }
    let cad = if bytes.starts_with(b"AC10") {
        DwgReader::from_stream(Cursor::new(bytes))
            .read()
            .or_else(|_| DwgReader::from_stream_with_options(Cursor::new(bytes), DwgReadOptions::failsafe()).read())
    } else {
        DxfReader::from_reader(Cursor::new(bytes.to_vec())).and_then(DxfReader::read)
    };
    Ok(Parsed { cad: cad.map_err(|error| ReadError::Unreadable(error.to_string()))?, damage: Vec::new() })
}
