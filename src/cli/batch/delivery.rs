//! Puts results in place, and never over a file that somebody else wrote or changed.

use super::ledger::{Entry, Ledger, content_at};
use super::outputs::beside;
use super::store::{Store, remove_if_present};
use super::truncation::{is_cut_short, unpadded};
use crate::cli::exit::Failure;
use std::path::{Path, PathBuf};

/// The changes to the files of one stem. Nothing is touched before [`Self::carry_out`].
pub struct Delivery<'a> {
    store: &'a Store,
    /// Relative to the output folder.
    stem: PathBuf,
    before: Ledger,
    after: Ledger,
    changes: Vec<Change>,
    /// The extensions that have been seen to.
    settled: Vec<String>,
}

struct Change {
    extension: String,
    /// `None` removes the file.
    content: Option<Vec<u8>>,
    /// What is there now, if a copy of it is to be saved.
    doubtful: Option<Vec<u8>>,
}

enum Occupant {
    Nothing,
    /// The very content that is to be written.
    Same,
    /// What a run wrote, or what holds nothing that would be lost.
    Ours,
    /// What seems to be ours, without proof.
    Doubtful(Vec<u8>),
    Users(Entry),
}

impl<'a> Delivery<'a> {
    pub fn new(store: &'a Store, stem: &Path, before: Ledger) -> Self {
        Self { store, stem: stem.into(), before, after: Ledger::default(), changes: Vec::new(), settled: Vec::new() }
    }

    pub fn path(&self, extension: &str) -> PathBuf {
        self.store.output.join(self.stem.with_added_extension(extension))
    }

    pub fn is_taken(&self, extension: &str) -> bool {
        self.path(extension).exists()
    }

    pub fn holds(&self, extension: &str, content: &[u8]) -> bool {
        matches!(self.occupant(extension, Some(content)), Ok(Occupant::Same))
    }

    /// Gives the extension under which the result will be found, unless the user has taken both places for it.
    pub fn offer(&mut self, extension: &str, content: Vec<u8>) -> Result<Option<String>, Failure> {
        for extension in [extension.to_owned(), beside(extension)] {
            let entry = Entry::new(&extension, &content);
            self.settled.push(extension.clone());
            let doubtful = match self.occupant(&extension, Some(&content))? {
                Occupant::Nothing | Occupant::Ours => None,
                Occupant::Doubtful(old) => Some(old),
                Occupant::Same => return Ok(self.enter(entry)),
                Occupant::Users(theirs) => {
                    self.after.kept.push(theirs);
                    // The user has edited this very result, and needs no second copy of it.
                    if self.before.written.contains(&entry) {
                        return Ok(self.enter(entry));
                    }
                    continue;
                }
            };
            self.changes.push(Change { extension, content: Some(content), doubtful });
            return Ok(self.enter(entry));
        }
        Ok(None)
    }

    fn enter(&mut self, entry: Entry) -> Option<String> {
        self.after.written.push(entry.clone());
        Some(entry.extension)
    }

    /// Leaves an earlier result as it is, for a later run to replace.
    pub fn leave(&mut self, extension: &str) {
        let places = [extension.to_owned(), beside(extension)];
        let is_there = |entry: &&Entry| places.contains(&entry.extension);
        self.after.written.extend(self.before.written.iter().filter(is_there).cloned());
        self.after.presumed.extend(self.before.presumed.iter().filter(is_there).cloned());
        self.settled.extend(places);
    }

    /// Removes the earlier results that were neither offered again nor left, so that no stale solid lies
    /// beside a new report. A file of the user's under one of the `usual` extensions is noted as kept.
    pub fn withdraw_rest(&mut self, usual: &[&str]) -> Result<(), Failure> {
        let earlier = self.before.written.iter().chain(&self.before.presumed).map(|entry| &*entry.extension);
        for extension in Vec::from_iter(earlier.chain(usual.iter().copied()).map(str::to_owned)) {
            if self.settled.contains(&extension) {
                continue;
            }
            self.settled.push(extension.clone());
            match self.occupant(&extension, None)? {
                Occupant::Nothing | Occupant::Same => {}
                Occupant::Ours => self.changes.push(Change { extension, content: None, doubtful: None }),
                Occupant::Doubtful(old) => self.changes.push(Change { extension, content: None, doubtful: Some(old) }),
                Occupant::Users(theirs) => self.after.kept.push(theirs),
            }
        }
        Ok(())
    }

    /// The extensions of the user's files that were met.
    pub fn kept(&self) -> Vec<String> {
        self.after.kept.iter().map(|entry| entry.extension.clone()).collect()
    }

    /// Makes the changes, and gives the new ledger. `note` first stores one that is true wherever a kill
    /// may stop the work.
    pub fn carry_out(self, note: impl FnOnce(Ledger) -> Result<(), Failure>) -> Result<Ledger, Failure> {
        if !self.changes.is_empty() {
            let mut meanwhile = self.before.clone();
            meanwhile.written.extend(self.after.written.iter().filter(|new| !self.before.owns(new)).cloned());
            note(meanwhile)?;
        }
        for Change { extension, content, doubtful } in &self.changes {
            if let Some(old) = doubtful {
                self.store.write(&self.store.backup_path(&self.stem.with_added_extension(extension)), old)?;
            }
            match content {
                Some(content) => self.store.write(&self.path(extension), content)?,
                None => remove_if_present(&self.path(extension))?,
            }
        }
        Ok(self.after)
    }

    fn occupant(&self, extension: &str, new: Option<&[u8]>) -> Result<Occupant, Failure> {
        let path = self.path(extension);
        let Some(old) = content_at(&path).map_err(|cause| Failure::output(&path, cause))? else {
            return Ok(Occupant::Nothing);
        };
        let entry = Entry::new(extension, &old);
        Ok(if new == Some(&old) {
            Occupant::Same
        } else if self.before.written.contains(&entry) || new.unwrap_or_default().starts_with(unpadded(&old)) {
            Occupant::Ours
        } else if self.before.presumed.contains(&entry)
            || self.before.may_own(extension) && is_cut_short(extension, &old)
        {
            Occupant::Doubtful(old)
        } else {
            Occupant::Users(entry)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_that_is_killed_midway_still_owns_the_old_files_and_the_new() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { output: folder.path().into(), staging: folder.path().into() };
        let deliver = |before: Ledger, content: &str| {
            let (mut delivery, mut noted) = (Delivery::new(&store, Path::new("a"), before), Ledger::default());
            assert_eq!(delivery.offer("step", content.into()).unwrap().unwrap(), "step");
            let note = |ledger| {
                noted = ledger;
                Ok(())
            };
            delivery.carry_out(note).unwrap();
            noted
        };
        let meanwhile = deliver(deliver(Ledger::default(), "first"), "second");
        assert!(["first", "second"].iter().all(|content| meanwhile.owns(&Entry::new("step", content.as_bytes()))));
    }
}
