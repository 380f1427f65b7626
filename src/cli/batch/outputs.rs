//! The files that a run writes for one sheet.

use super::state::digest;
use crate::cli::exit::Failure;
use crate::cli::files::write_via;
use std::io;
use std::path::{Path, PathBuf};

/// File systems allow 255 bytes in a name, and the longest extension added takes five.
const LONGEST_NAME: usize = 250;
/// At four bytes each, this many characters leave room for a digest.
const CHARACTERS_KEPT: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Output {
    Step,
    Stl,
    Report,
    Page,
    Thumbnail,
}

impl Output {
    const ALL: [Self; 5] = [Self::Step, Self::Stl, Self::Report, Self::Page, Self::Thumbnail];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Stl => "stl",
            Self::Report => "json",
            Self::Page => "html",
            Self::Thumbnail => "svg",
        }
    }
}

pub struct Outputs<'a> {
    folder: &'a Path,
    staging: &'a Path,
    /// The outputs add their extension to the sheet's own, so that `a.dxf` and `a.dwg` do not collide.
    pub stem: PathBuf,
}

impl<'a> Outputs<'a> {
    pub fn new(folder: &'a Path, staging: &'a Path, sheet_name: &Path) -> Self {
        let file_name = sheet_name.file_name().unwrap_or_default();
        let mut stem = sheet_name.to_owned();
        if file_name.len() > LONGEST_NAME {
            let start: String = file_name.to_string_lossy().chars().take(CHARACTERS_KEPT).collect();
            stem.set_file_name(format!("{start}~{:032x}", digest(file_name.as_encoded_bytes())));
        }
        Self { folder, staging, stem }
    }

    pub fn path(&self, output: Output) -> PathBuf {
        self.folder.join(self.stem.with_added_extension(output.extension()))
    }

    pub fn write(&self, output: Output, content: &[u8]) -> Result<(), Failure> {
        let path = self.path(output);
        write_via(self.staging, &path, |file| file.write_all(content)).map_err(|cause| Failure::output(&path, cause))
    }

    /// Removes what an earlier try left, so that no stale solid lies beside a new report.
    pub fn clear(&self) -> Result<(), Failure> {
        Output::ALL.into_iter().try_for_each(|output| remove_if_present(&self.path(output)))
    }
}

pub fn remove_if_present(path: &Path) -> Result<(), Failure> {
    match std::fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(Failure::output(path, cause)),
        _ => Ok(()),
    }
}
