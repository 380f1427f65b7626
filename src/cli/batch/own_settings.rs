//! The settings of one sheet, which lie beside its outputs. A run only reads them.

use super::digest;
use super::job::Job;
use super::outputs::{name_of_part, stem_of};
use crate::cli::files::{is_absent, portable};
use crate::cli::options::sheet_settings;
use orthosolid::Settings;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

pub const EXTENSION: &str = "toml";

/// Those of the whole file, and then those of the part. Files that set nothing are left out.
#[derive(Default)]
pub struct OwnSettings(Vec<(PathBuf, Settings)>);

impl OwnSettings {
    /// An error is a sentence for the sheet's row.
    pub fn load(output: &Path, sheet_name: &Path, part: Option<NonZeroUsize>) -> Result<Self, String> {
        let mut own = Vec::new();
        for name in [sheet_name.to_owned()].into_iter().chain(part.map(|part| name_of_part(sheet_name, part))) {
            let file = stem_of(&name).with_added_extension(EXTENSION);
            let unusable = |cause: String| format!("the settings in {} cannot be used: {cause}", portable(&file));
            let path = output.join(&file);
            let bytes = match read_regular(&path) {
                Err(error) if is_absent(&error) => continue,
                bytes => bytes.map_err(|error| unusable(error.to_string()))?,
            };
            let settings = sheet_settings(&path, &bytes).map_err(|error| unusable(error.to_string()))?;
            let is_for_another = part.is_some() && settings.part.is_some() && settings.part != part;
            own.extend((!is_for_another && settings != Settings::default()).then_some((path, settings)));
        }
        Ok(Self(own))
    }

    /// Stands for their values, so that a changed comment redoes nothing.
    pub fn digest(&self) -> Option<String> {
        let texts: String = self.0.iter().map(|(_, settings)| settings.to_toml()).collect();
        (!self.0.is_empty()).then(|| digest::of(texts.as_bytes()))
    }

    pub fn laid_over(self, job: &Job) -> Job {
        let mut job = job.clone();
        for (path, settings) in self.0 {
            job.options.settings.overlay(settings);
            job.flags.push(format!("--sheet-settings={}", path.display()));
        }
        job
    }
}

/// Opening a named pipe would block the whole run.
pub fn read_regular(path: &Path) -> std::io::Result<Vec<u8>> {
    if !std::fs::metadata(path)?.is_file() {
        return Err(std::io::Error::other("it is not a regular file"));
    }
    std::fs::read(path)
}
