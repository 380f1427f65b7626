//! Keeps two runs from writing to one folder at once, unless they are different shards.

use super::shard::Shard;
use super::store::{FOLDER, Store, remove_if_present};
use crate::cli::exit::Failure;
use std::fs::{self, File, TryLockError};
use std::path::Path;

/// The share of a run that is no shard.
const WHOLE: &str = "all";

/// The claim lasts as long as this value lives.
pub struct Lock {
    _files: Vec<File>,
}

/// Claims the output folder, or this shard's share of it, and clears away what a killed run left half written.
pub fn claim(output: &Path, shard: Option<Shard>) -> Result<(Store, Lock), Failure> {
    let share = shard.map_or(WHOLE.to_owned(), Shard::label);
    let runs = output.join(FOLDER).join("runs");
    let staging = runs.join(&share);
    let failed = |cause| Failure::output(output, cause);
    fs::create_dir_all(&staging).map_err(failed)?;
    let lock = |share: &str, take: fn(&File) -> Result<(), TryLockError>| {
        let path = runs.join(format!("{share}.lock"));
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(failed)?;
        match take(&file) {
            Err(TryLockError::WouldBlock) => Err(Failure::input(output, "another run is writing to this folder")),
            // Some network file systems have no locks. The run then goes on without one.
            _ => Ok(file),
        }
    };
    let mut files = vec![lock(&share, File::try_lock)?];
    if shard.is_some() {
        files.push(lock(WHOLE, File::try_lock_shared)?);
    }
    for litter in fs::read_dir(&staging).map_err(failed)?.flatten() {
        remove_if_present(&litter.path())?;
    }
    Ok((Store { output: output.to_owned(), staging }, Lock { _files: files }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_different_shards_share_a_folder() {
        let folder = tempfile::tempdir().unwrap();
        let _held = ["1/2", "2/2"].map(|shard| claim(folder.path(), shard.parse().ok()).unwrap());
        assert!(claim(folder.path(), "1/2".parse().ok()).is_err() && claim(folder.path(), None).is_err());
    }
}
