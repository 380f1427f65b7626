//! Opens a PDF file, or says why it cannot be.

use super::unpacking;
use crate::read::error::ReadError;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

/// A set of drawings for one machine seldom has more.
const MOST_PAGES: usize = 200;
/// Viewers look for the end marker in the last kilobyte. Some programs append a little more.
const TAIL: usize = 4096;

/// The file, and a sentence for each kind of damage that it has.
pub fn open(bytes: &[u8]) -> Result<(Pdf, Vec<String>), ReadError> {
    let end = bytes.iter().rposition(|byte| *byte != 0).unwrap_or(0);
    if !bytes[end.saturating_sub(TAIL)..].windows(5).any(|word| word == b"%%EOF") {
        return Err(ReadError::Truncated("the PDF file has no end marker".to_owned()));
    }
    unpacking::check_bytes(bytes)?;
    let pdf = Pdf::new(bytes.to_vec()).map_err(|error| {
        ReadError::Pdf(match error {
            LoadPdfError::Decryption(DecryptionError::PasswordProtected) => {
                "it needs a password; save a copy without one"
            }
            LoadPdfError::Decryption(_) => "it is encrypted; save a copy without protection",
            LoadPdfError::Invalid => "it is damaged, so that its pages cannot be found; copy or export it again",
        })
    })?;
    if pdf.pages().len() > MOST_PAGES {
        return Err(ReadError::TooLarge(format!("it has more than {MOST_PAGES} pages")));
    }
    let broken = unpacking::check_streams(&pdf)?;
    let damage = (broken > 0).then(|| format!("{broken} streams of the PDF file are damaged, so lines may be lost"));
    Ok((pdf, damage.into_iter().collect()))
}
