//! The files that a run writes for one sheet, and their names.

use super::digest;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// File systems allow 255 bytes in a name, and the longest usual extension takes five.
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
    Partial,
    Fixed,
}

impl Output {
    pub const ALL: [Self; 7] =
        [Self::Step, Self::Stl, Self::Report, Self::Page, Self::Thumbnail, Self::Partial, Self::Fixed];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Stl => "stl",
            Self::Report => "json",
            Self::Page => "html",
            Self::Thumbnail => "svg",
            Self::Partial => "partial.step",
            Self::Fixed => "fixed.dxf",
        }
    }
}

/// What the outputs add their extension to. It has the sheet's own, so that `a.dxf` and `a.dwg` do not collide.
pub fn stem_of(sheet_name: &Path) -> PathBuf {
    let file_name = sheet_name.file_name().unwrap_or_default();
    let mut stem = sheet_name.to_owned();
    if file_name.len() > LONGEST_NAME {
        let start: String = file_name.to_string_lossy().chars().take(CHARACTERS_KEPT).collect();
        stem.set_file_name(format!("{start}~{}", digest::of(file_name.as_encoded_bytes())));
    }
    stem
}

/// What stands for the sheet's name in the outputs and the record of one of its several parts.
pub fn name_of_part(sheet_name: &Path, part: NonZeroUsize) -> PathBuf {
    sheet_name.with_added_extension(format!("part{part}"))
}

/// The extension of a result that goes beside the user's file, since that has taken its place.
pub fn beside(extension: &str) -> String {
    format!("new.{extension}")
}
