//! What a run stores of each sheet: what its results depend on, its row, and the files that it wrote.

use super::isolate::Limits;
use super::ledger::{Entry, Ledger, content_at};
use super::outputs::{Output, stem_of};
use super::row::Row;
use super::store::{FORMAT, Store, former_record_path, read_json, record_path, records_folder, remove_if_present};
use super::truncation::{contains, ends_as_written, is_cut_short};
use crate::cli::exit::Failure;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::time::SystemTime;

/// The format that has no ledger.
pub const FIRST_FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    /// `None` if the next run is to try again.
    pub key: Option<Key>,
    /// That of the job, even where there is no key.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    recipe: Option<String>,
    /// The limits under which the sheet broke down, if it did. Other limits earn it another try.
    pub broke_down_within: Option<Limits>,
    pub row: Row,
    #[serde(default)]
    pub files: Ledger,
}

/// All that a sheet's results depend on.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Key {
    /// The digest of the sheet's file.
    pub content: String,
    /// Stands for the version of orthosolid and the settings.
    pub recipe: String,
    /// Stands for the sheet's own settings, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settings: Option<String>,
}

impl Record {
    pub fn unfinished(row: Row, files: Ledger, recipe: &str) -> Self {
        Self { format: FORMAT, key: None, recipe: Some(recipe.to_owned()), broke_down_within: None, row, files }
    }

    pub fn finished(self, key: Option<Key>, broke_down_within: Option<Limits>) -> Self {
        Self { key, broke_down_within, ..self }
    }

    /// The recipe of the job that the sheet was last given to.
    pub fn recipe(&self) -> Option<&str> {
        self.recipe.as_deref().or(self.key.as_ref().map(|key| &*key.recipe))
    }

    /// `None` if there is none, or it is damaged or of an unknown format.
    pub fn load(output: &Path, name: &Path) -> Option<Self> {
        let mut paths = [record_path(output, name)].into_iter().chain(former_record_path(output, name));
        let (mut record, path) = paths.find_map(|path| Some((Self::read(&path)?, path)))?;
        if record.format == FIRST_FORMAT {
            record.files = presume_ledger(&path, &output.join(stem_of(name)), &record.row.outputs);
        }
        Some(record)
    }

    /// Every record of the folder, in no order that means anything. Those of the first format lack their ledger.
    pub fn all(output: &Path) -> impl Iterator<Item = Self> + use<> {
        let files = walkdir::WalkDir::new(records_folder(output)).min_depth(2).sort_by_file_name();
        files.into_iter().flatten().filter_map(|file| Self::read(file.path()))
    }

    pub fn rows(output: &Path) -> impl Iterator<Item = Row> + use<> {
        Self::all(output).map(|record| record.row)
    }

    fn read(path: &Path) -> Option<Self> {
        read_json::<Self>(path).filter(|record| (FIRST_FORMAT..=FORMAT).contains(&record.format))
    }

    pub fn save(&self, store: &Store, name: &Path) -> Result<(), Failure> {
        store.write_json(&record_path(&store.output, name), self)?;
        former_record_path(&store.output, name).iter().try_for_each(|path| remove_if_present(path))
    }

    /// Whether the sheet was finished with this key, and its files are as they were then.
    pub fn holds(&self, output: &Path, name: &Path, key: &Key, limits: Limits) -> bool {
        let stem = output.join(stem_of(name));
        let mut extensions = self.row.extensions().chain(self.row.kept.iter().cloned());
        self.key.as_ref() == Some(key)
            && self.broke_down_within.is_none_or(|earlier| earlier == limits)
            && extensions.all(|extension| self.files.knows(&stem, &extension))
    }
}

/// Format 1 stored no digests, but wrote its record last. So an output seems unchanged if it is no newer than
/// that, and has the form that it was given. In a copied folder the record may be the older, and the thumbnail,
/// which nobody edits, dates the copy.
fn presume_ledger(record: &Path, stem: &Path, outputs: &[Output]) -> Ledger {
    let finished = modified(record).max(modified(&stem.with_added_extension(Output::Thumbnail.extension())));
    let mut ledger = Ledger::default();
    for output in outputs {
        let (extension, path) = (output.extension(), stem.with_added_extension(output.extension()));
        let Some(content) = content_at(&path).ok().flatten().filter(|content| !is_cut_short(extension, content)) else {
            continue;
        };
        let is_reworked = *output == Output::Step && (contains(&content, "/*") || !contains(&content, "'orthosolid "));
        let seems_unchanged = modified(&path) <= finished && ends_as_written(extension, &content) && !is_reworked;
        if seems_unchanged { &mut ledger.presumed } else { &mut ledger.kept }.push(Entry::new(extension, &content));
    }
    ledger
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
