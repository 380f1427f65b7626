//! Why a file cannot be read.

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
    /// It is a PDF file that gives no lines.
    #[error("the PDF file cannot be converted: {0}")]
    Pdf(&'static str),
    /// It is past one of the stated limits.
    #[error("the drawing is too large: {0}")]
    TooLarge(String),
}
