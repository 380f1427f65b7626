//! Keeps two runs from writing to one folder at once, unless they are different shards.

use super::shard::Shard;
use super::store::{FOLDER, Store, remove_if_present};
use crate::cli::exit::Failure;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

/// The share of a run that is no shard.
const WHOLE: &str = "all";

/// The claim lasts as long as this value lives.
pub struct Lock {
    _files: Vec<File>,
}

/// Claims the output folder, or this shard's share of it, and clears away what a killed run left half written.
pub fn claim(output: &Path, shard: Option<Shard>) -> Result<(Store, Lock), Failure> {
    let (store, mut lock) =
        claim_share(output, &shard.map_or(WHOLE.to_owned(), Shard::label))?.ok_or_else(|| busy(output))?;
    if shard.is_some() {
        lock._files.extend(beside_others(output)?._files);
    }
    Ok((store, lock))
}

/// Gives a review a place of its own for half-written files. That keeps no run from starting.
pub fn claim_for_review(output: &Path) -> Result<(Store, Lock), Failure> {
    let mut claims = (1..=u16::MAX).filter_map(|number| claim_share(output, &format!("review-{number}")).transpose());
    claims.next().unwrap_or_else(|| Err(busy(output)))
}

/// Keeps a run on the whole folder from starting, but not a shard or a review.
pub fn beside_others(output: &Path) -> Result<Lock, Failure> {
    let file = take(output, WHOLE, File::try_lock_shared)?.ok_or_else(|| busy(output))?;
    Ok(Lock { _files: vec![file] })
}

/// Waits until no other thread or process holds the lock of this name.
pub fn wait_for(output: &Path, name: &str) -> Result<Lock, Failure> {
    let file = take(output, name, |file| file.lock().map_err(TryLockError::Error))?;
    Ok(Lock { _files: Vec::from_iter(file) })
}

fn claim_share(output: &Path, share: &str) -> Result<Option<(Store, Lock)>, Failure> {
    let staging = runs_folder(output).join(share);
    let failed = |cause| Failure::output(output, cause);
    fs::create_dir_all(&staging).map_err(failed)?;
    let Some(file) = take(output, share, File::try_lock)? else { return Ok(None) };
    for litter in fs::read_dir(&staging).map_err(failed)?.flatten() {
        remove_if_present(&litter.path())?;
    }
    Ok(Some((Store { output: output.to_owned(), staging }, Lock { _files: vec![file] })))
}

/// `None` if somebody else holds the lock.
fn take(output: &Path, name: &str, lock: fn(&File) -> Result<(), TryLockError>) -> Result<Option<File>, Failure> {
    let path = runs_folder(output).join(format!("{name}.lock"));
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let file = file.map_err(|cause| Failure::output(output, cause))?;
    // Some network file systems have no locks. The work then goes on without one.
    Ok((!matches!(lock(&file), Err(TryLockError::WouldBlock))).then_some(file))
}

pub fn runs_folder(output: &Path) -> PathBuf {
    output.join(FOLDER).join("runs")
}

fn busy(output: &Path) -> Failure {
    Failure::input(output, "another run is writing to this folder")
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

    #[test]
    fn reviews_share_a_folder_with_each_other_and_wait_for_a_run() {
        let folder = tempfile::tempdir().unwrap();
        let [(first, _held), (second, _also)] = [0, 1].map(|_| claim_for_review(folder.path()).unwrap());
        assert_ne!(first.staging, second.staging);
        let _run = claim(folder.path(), None).unwrap();
        assert!(beside_others(folder.path()).is_err());
    }
}
