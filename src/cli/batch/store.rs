//! Where things lie in an output folder, and how they get there.

use super::digest;
use crate::cli::exit::Failure;
use crate::cli::files::{patiently, write_via};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The folder of the state, within the output folder.
pub const FOLDER: &str = ".orthosolid";
/// Raised whenever a stored file changes its meaning.
pub const FORMAT: u32 = 2;

pub struct Store {
    pub output: PathBuf,
    /// Where files lie while they are written.
    pub staging: PathBuf,
}

impl Store {
    pub fn state_path(&self, name: &str) -> PathBuf {
        self.output.join(FOLDER).join(name)
    }

    /// Where a copy goes of a file that is replaced without proof that a run wrote it.
    pub fn backup_path(&self, name: &Path) -> PathBuf {
        self.state_path("replaced").join(name)
    }

    pub fn write(&self, path: &Path, content: &[u8]) -> Result<(), Failure> {
        write_via(&self.staging, path, |file| file.write_all(content)).map_err(|cause| Failure::output(path, cause))
    }

    pub fn write_json(&self, path: &Path, value: &impl Serialize) -> Result<(), Failure> {
        self.write(path, &serde_json::to_vec(value).map_err(|error| Failure::output(path, error.into()))?)
    }
}

/// Records are spread over 256 folders, since network file systems are slow with very large ones.
pub fn record_path(output: &Path, sheet_name: &Path) -> PathBuf {
    let bytes = sheet_name.as_os_str().as_encoded_bytes().iter();
    path_by_digest(output, &Vec::from_iter(bytes.map(|&byte| if cfg!(windows) && byte == b'\\' { b'/' } else { byte })))
}

/// Where release 0.1.0 put the record on Windows, if that is elsewhere.
pub fn former_record_path(output: &Path, sheet_name: &Path) -> Option<PathBuf> {
    let bytes = sheet_name.as_os_str().as_encoded_bytes();
    (cfg!(windows) && bytes.contains(&b'\\')).then(|| path_by_digest(output, bytes))
}

fn path_by_digest(output: &Path, name: &[u8]) -> PathBuf {
    let digits = digest::of(name);
    records_folder(output).join(&digits[..2]).join(format!("{}.json", &digits[2..]))
}

pub fn records_folder(output: &Path) -> PathBuf {
    output.join(FOLDER).join("sheets")
}

/// `None` if the file is absent or damaged.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

pub fn remove_if_present(path: &Path) -> Result<(), Failure> {
    match patiently(|| fs::remove_file(path)) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(Failure::output(path, cause)),
        _ => Ok(()),
    }
}
