//! The output folder under review. Nothing outside it is served or written.

use super::reply::Refusal;
use crate::cli::batch::archive::Archive;
use crate::cli::batch::lock::{self, Lock};
use crate::cli::batch::own_settings::read_regular;
use crate::cli::batch::store::{Store, records_folder};
use crate::cli::exit::Failure;
use crate::cli::files::resolve;
use oxhttp::model::StatusCode;
use std::path::Path;

pub struct Folder {
    /// Its path is absolute, and has no links in it.
    pub store: Store,
    _claim: Lock,
}

impl Folder {
    pub fn open(named: &Path) -> Result<Self, Failure> {
        let output = resolve(named);
        if !records_folder(&output).is_dir() {
            return Err(Failure::input(named, "this is not the output folder of a run; `orthosolid batch` makes one"));
        }
        Archive::check_format(&output)?;
        if !resolve(&lock::runs_folder(&output)).starts_with(&output) {
            return Err(Failure::input(named, "a link leads from its state out of the folder"));
        }
        let (store, _claim) = lock::claim_for_review(&output)?;
        Ok(Self { store, _claim })
    }

    pub fn path(&self) -> &Path {
        &self.store.output
    }

    pub fn check_holds(&self, path: &Path) -> Result<(), Refusal> {
        match resolve(path).starts_with(self.path()) {
            true => Ok(()),
            false => Err(Refusal::new(StatusCode::FORBIDDEN, "a link leads from here out of the folder")),
        }
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Refusal> {
        self.check_holds(path)?;
        read_regular(path)
            .map_err(|error| Refusal::new(StatusCode::NOT_FOUND, format!("the file cannot be read: {error}")))
    }
}
