//! Why a call has no result.

use crate::read::ReadError;

/// Why a file could not be read or written. A sheet that shows no solid is no error, but has
/// [`Status::Failed`](crate::Status::Failed).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened.
    #[error("the file cannot be read: {0}")]
    Io(#[from] std::io::Error),
    /// The content is not what it should be. The text names the cause.
    #[error("{0}")]
    Unreadable(String),
    /// A setting has a value that makes no sense.
    #[error("{0}")]
    Settings(String),
    /// A drawing could not be written.
    #[error("{0}")]
    Unwritable(String),
    /// A stage was still busy well after the time limit.
    #[error("the sheet was given up after {seconds} s; try a longer --time-limit")]
    Overdue {
        /// The time that all stages together were allowed.
        seconds: u64,
    },
    /// A stage panicked.
    #[error("orthosolid broke down in its `{stage}` stage ({cause}); this is a bug, and the file would help to fix it")]
    Internal {
        /// The stage's name, as in the log.
        stage: &'static str,
        /// What the panic said.
        cause: String,
    },
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Unreadable(error.to_string())
    }
}
