//! Why a call has no result.

use crate::read::ReadError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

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

/// Runs one stage of the pipeline, logs its time, and turns a panic into an error.
pub fn stage<T>(stage: &'static str, work: impl FnOnce() -> T) -> Result<T, Error> {
    let start = Instant::now();
    // Stages change nothing that outlives them.
    let result = catch_unwind(AssertUnwindSafe(work));
    log::info!(target: "orthosolid::timing", "{stage}: {:.3} ms", start.elapsed().as_secs_f64() * 1e3);
    result.map_err(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        Error::Internal { stage, cause: text.unwrap_or("no cause given").to_owned() }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_that_names_its_stage_and_cause() {
        let error = stage("solve", || panic!("edge {} is lost", 7)).unwrap_err().to_string();
        assert!(error.contains("`solve`") && error.contains("edge 7 is lost"), "{error}");
    }
}
