//! Tells what kind of file some bytes are.

use crate::read::error::ReadError;

pub enum Format {
    Dwg,
    BinaryDxf,
    Pdf,
    /// DXF, if it is anything.
    Text,
}

/// How files start that turn up in drawing archives under a drawing's name.
const FOREIGN: [(&[u8], &str); 16] = [
    (b"%!PS", "it is a PostScript plot; export the sheet from the CAD system as DXF"),
    (b"(DWF", "it is a DWF plot; export the sheet from the CAD system as DXF"),
    (b"PK\x03\x04", "it is a ZIP archive; unpack it first"),
    (b"\x1F\x8B", "it is compressed with gzip; unpack it first"),
    (b"7z\xBC\xAF", "it is a 7-Zip archive; unpack it first"),
    (b"Rar!", "it is a RAR archive; unpack it first"),
    (b"\x89PNG", "it is a PNG picture, and pictures are not traced"),
    (b"\xFF\xD8\xFF", "it is a JPEG picture, and pictures are not traced"),
    (b"II*\0", "it is a TIFF picture, and pictures are not traced"),
    (b"MM\0*", "it is a TIFF picture, and pictures are not traced"),
    (b"\xD0\xCF\x11\xE0", "it is an Office, SolidWorks or Inventor document; export the sheet as DXF"),
    (b"\0\x05\x16\x07", "it holds the attributes that macOS keeps beside the file of the same name"),
    (b"ISO-10303-21", "it is a STEP model; `orthosolid project` draws those"),
    (b"{\\rtf", "it was saved as rich text; save it again as plain text"),
    (b"version https://git-lfs", "it is a Git LFS pointer; run `git lfs pull` to get the drawing"),
    (b"<", "it is a web page, SVG or other XML; if it was downloaded, fetch the raw file"),
];

impl Format {
    pub fn of(bytes: &[u8]) -> Result<Self, ReadError> {
        let start = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
        match bytes {
            _ if start.is_empty() => Err(ReadError::Empty),
            [b'A', b'C', b'1' | b'2', b'0' | b'.', b'0'..=b'9', ..] => Ok(Self::Dwg),
            _ if bytes.starts_with(b"AutoCAD Binary DXF") => Ok(Self::BinaryDxf),
            _ if start.starts_with(b"%PDF-") => Ok(Self::Pdf),
            _ => match FOREIGN.iter().find(|(signature, _)| start.starts_with(signature)) {
                Some((_, what)) => Err(ReadError::Foreign(what)),
                None => Ok(Self::Text),
            },
        }
    }
}

/// What to say of bytes that have no known signature and no DXF section.
pub fn unrecognised(bytes: &[u8]) -> ReadError {
    let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    ReadError::Foreign(match bytes {
        _ if bytes.iter().all(|byte| *byte == 0) => "it holds only zero bytes, as a failed copy leaves them",
        _ if bytes.iter().all(is_text) => "it is text with no DXF section in it",
        _ => "it lacks their headers, so it is encrypted or of another format; save it again from the CAD system",
    })
}
