//! What a run wrote under one stem, by which later runs tell their own files from the user's.

use super::digest;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::{fs, io};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Ledger {
    /// What may be replaced. While files are being replaced, both the old and the new content are here.
    pub written: Vec<Entry>,
    /// The same for files of state format 1, which has no digests: they only seem unchanged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub presumed: Vec<Entry>,
    /// The user's files, as they were last seen.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kept: Vec<Entry>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub extension: String,
    pub digest: String,
}

impl Entry {
    pub fn new(extension: &str, content: &[u8]) -> Self {
        Self { extension: extension.to_owned(), digest: digest::of(content) }
    }
}

impl Ledger {
    pub fn owns(&self, entry: &Entry) -> bool {
        self.written.contains(entry) || self.presumed.contains(entry)
    }

    /// Whether a run has written here before, and has not found this place taken by the user.
    pub fn may_own(&self, extension: &str) -> bool {
        self.written.len() + self.presumed.len() > 0 && self.kept.iter().all(|entry| entry.extension != extension)
    }

    /// Whether the file is there, and has not changed since a run last looked at it.
    pub fn knows(&self, stem: &Path, extension: &str) -> bool {
        content_at(&stem.with_added_extension(extension)).ok().flatten().is_some_and(|content| {
            let entry = Entry::new(extension, &content);
            self.owns(&entry) || self.kept.contains(&entry)
        })
    }
}

/// `None` if nothing is there. Runs make no links, pipes or devices, so one has a content that no run writes.
pub fn content_at(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_file() => fs::read(path).map(Some),
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(_) => Ok(Some(b"no regular file".to_vec())),
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename) => Ok(None),
        Err(error) => Err(error),
    }
}
