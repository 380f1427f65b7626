//! What a run stores in order to resume: a record for each finished sheet, written after its outputs.

use super::isolate::Limits;
use super::outputs::{Outputs, remove_if_present};
use super::row::Row;
use super::shard::Shard;
use crate::cli::exit::Failure;
use crate::cli::files::write_via;
use serde::{Deserialize, Serialize};
use siphasher::sip128::{Hasher128, SipHasher13};
use std::fs::{self, File, TryLockError};
use std::hash::Hasher;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

pub const FOLDER: &str = ".orthosolid";
/// Raised whenever a stored file changes its meaning. A record in any other format is redone.
pub const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Record {
    format: u32,
    key: Key,
    /// The limits under which the sheet broke down, if it did. Other limits earn it another try.
    broke_down_within: Option<Limits>,
    row: Row,
}

/// All that a sheet's results depend on.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Key {
    content: String,
    /// See [`super::worker::Job::recipe`].
    recipe: String,
}

impl Key {
    pub fn of(sheet: &Path, recipe: &str) -> io::Result<Self> {
        // Opening a named pipe would block the whole run.
        if !fs::metadata(sheet)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut file = io::BufReader::with_capacity(1 << 16, File::open(sheet)?);
        let mut hasher = SipHasher13::new();
        while let block @ [_, ..] = file.fill_buf()? {
            hasher.write(block);
            let length = block.len();
            file.consume(length);
        }
        Ok(Self { content: format!("{:032x}", hasher.finish128().as_u128()), recipe: recipe.to_owned() })
    }
}

/// The same on every machine and in every release, unlike the standard library's hashers.
pub fn digest(bytes: &[u8]) -> u128 {
    SipHasher13::new().hash(bytes).as_u128()
}

pub struct State {
    pub output: PathBuf,
    /// Where files lie while they are written. It is emptied at the start, so a killed run leaves no litter.
    pub staging: PathBuf,
    _lock: File,
}

impl State {
    /// Claims the output folder, or this shard's share of it, for as long as the value lives.
    pub fn open(output: &Path, shard: Option<Shard>) -> Result<Self, Failure> {
        let share = shard.map_or("all".to_owned(), Shard::label);
        let runs = output.join(FOLDER).join("runs");
        let staging = runs.join(&share);
        let failed = |cause| Failure::output(output, cause);
        fs::create_dir_all(&staging).map_err(failed)?;
        let lock = File::create(runs.join(format!("{share}.lock"))).map_err(failed)?;
        // Some network file systems have no locks. The run then goes on without one.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Failure::input(output, "another run is writing to this folder"));
        }
        for litter in fs::read_dir(&staging).map_err(failed)?.flatten() {
            remove_if_present(&litter.path())?;
        }
        if let Some(shard) = shard {
            remove_if_present(&shard.results_path(output))?;
        }
        Ok(Self { output: output.to_owned(), staging, _lock: lock })
    }

    pub fn outputs(&self, name: &Path) -> Outputs<'_> {
        Outputs::new(&self.output, &self.staging, name)
    }

    /// The sheet's row, if it was finished with this key and its outputs are still there.
    pub fn finished(&self, name: &Path, key: &Key, limits: Limits) -> Option<Row> {
        let record: Record = serde_json::from_slice(&fs::read(self.record_path(name)).ok()?).ok()?;
        let outputs = self.outputs(name);
        let holds = record.format == FORMAT
            && record.key == *key
            && record.broke_down_within.is_none_or(|earlier| earlier == limits)
            && record.row.outputs.iter().all(|output| outputs.path(*output).is_file());
        holds.then_some(record.row)
    }

    pub fn forget(&self, name: &Path) -> Result<(), Failure> {
        remove_if_present(&self.record_path(name))
    }

    pub fn remember(&self, name: &Path, key: Key, broke_down_within: Option<Limits>, row: &Row) -> Result<(), Failure> {
        let record = Record { format: FORMAT, key, broke_down_within, row: row.clone() };
        self.write(&self.record_path(name), |file| Ok(serde_json::to_writer(file, &record)?))
    }

    pub fn write(&self, path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        write_via(&self.staging, path, fill).map_err(|cause| Failure::output(path, cause))
    }

    /// Records are spread over 256 folders, since network file systems are slow with very large ones.
    fn record_path(&self, name: &Path) -> PathBuf {
        let digits = format!("{:032x}", digest(name.as_os_str().as_encoded_bytes()));
        self.output.join(FOLDER).join("sheets").join(&digits[..2]).join(format!("{}.json", &digits[2..]))
    }
}
