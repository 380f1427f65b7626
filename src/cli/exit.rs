//! How a command ends.

use std::io;
use std::path::{Path, PathBuf};

/// The exit status. Scripts rely on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done = 0,
    /// No solid, an audit with findings, or `--strict` with a status other than `exact`.
    NeedsAttention = 1,
    /// Bad usage, or a file that cannot be read or written.
    Refused = 2,
}

impl Exit {
    pub fn done_if(all_is_well: bool) -> Self {
        if all_is_well { Self::Done } else { Self::NeedsAttention }
    }
}

/// What ends a command with [`Exit::Refused`].
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error("{}: {cause}", path.display())]
    Input { path: PathBuf, cause: String },
    #[error("cannot write {}: {cause}", path.display())]
    Output { path: PathBuf, cause: io::Error },
}

impl Failure {
    pub fn input(path: &Path, cause: impl ToString) -> Self {
        Self::Input { path: path.to_owned(), cause: cause.to_string() }
    }

    pub fn output(path: &Path, cause: io::Error) -> Self {
        Self::Output { path: path.to_owned(), cause }
    }

    pub fn is_full_disk(&self) -> bool {
        use io::ErrorKind::{QuotaExceeded, StorageFull};
        matches!(self, Self::Output { cause, .. } if matches!(cause.kind(), StorageFull | QuotaExceeded))
    }
}
