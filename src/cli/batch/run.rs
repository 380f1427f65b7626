//! Hands the sheets to workers, and records how each ended.

use super::digest;
use super::isolate::{self, Ending, Limits};
use super::job::Job;
use super::progress::Progress;
use super::record::{Key, Record};
use super::results::Results;
use super::row::Row;
use super::store::Store;
use super::walk::Sheet;
use super::worker::{self, Answer};
use crate::cli::exit::Failure;
use crate::cli::terminal::Terminal;
use orthosolid::Conversion;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// How to go through the sheets.
#[derive(Clone, Copy)]
pub struct Pace {
    /// How many at once.
    pub jobs: usize,
    /// Whether to convert even those that are finished.
    pub redo: bool,
}

/// A row for each sheet, in the same order. Only a full disk ends the run early.
pub fn all(sheets: &[Sheet], job: &Job, store: &Store, pace: Pace, terminal: Terminal) -> Result<Vec<Row>, Failure> {
    let program = std::env::current_exe()
        .map_err(|error| Failure::Usage(format!("the program cannot find itself to start its workers: {error}")))?;
    let progress = Progress::new(sheets.len(), terminal);
    let run = Run { job, store, program, recipe: job.recipe(), redo: pace.redo, progress };
    let rows: Vec<OnceLock<Row>> = sheets.iter().map(|_| OnceLock::new()).collect();
    let (next, full_disk) = (AtomicUsize::new(0), OnceLock::new());
    std::thread::scope(|scope| {
        for _ in 0..pace.jobs.min(sheets.len()) {
            scope.spawn(|| {
                while full_disk.get().is_none() {
                    let position = next.fetch_add(1, Ordering::Relaxed);
                    let Some(sheet) = sheets.get(position) else { break };
                    match run.settle(sheet) {
                        Ok(row) => drop(rows[position].set(row)),
                        Err(failure) => drop(full_disk.set(failure)),
                    }
                }
            });
        }
    });
    run.progress.finish();
    match full_disk.into_inner() {
        Some(failure) => Err(Failure::Usage(format!("{failure}\nmake room, and run the same command to resume"))),
        None => Ok(rows.into_iter().filter_map(OnceLock::into_inner).collect()),
    }
}

struct Run<'a> {
    job: &'a Job,
    store: &'a Store,
    program: PathBuf,
    recipe: String,
    redo: bool,
    progress: Progress,
}

impl Run<'_> {
    fn settle(&self, sheet: &Sheet) -> Result<Row, Failure> {
        let key = match &sheet.obstacle {
            Some(obstacle) => Err(obstacle.clone()),
            None => digest::of_file(&sheet.path)
                .map(|content| Key { content, recipe: self.recipe.clone() })
                .map_err(|error| format!("the file cannot be read: {error}")),
        };
        if let Some(row) = key.as_ref().ok().and_then(|key| self.finished(sheet, key)) {
            self.progress.skip();
            return Ok(row);
        }
        let row = match self.convert(sheet, key) {
            Ok(row) => row,
            Err(failure) if failure.is_full_disk() => return Err(failure),
            Err(failure) => self.unwritten(sheet, failure.to_string()),
        };
        self.progress.advance(&row);
        Ok(row)
    }

    fn finished(&self, sheet: &Sheet, key: &Key) -> Option<Row> {
        let record = Record::load(&self.store.output, &sheet.name).filter(|_| !self.redo)?;
        record.holds(&self.store.output, &sheet.name, key, self.job.limits).then_some(record.row)
    }

    /// A failure that is not the sheet's own is stored without its key, so the next run tries again.
    fn convert(&self, sheet: &Sheet, key: Result<Key, String>) -> Result<Row, Failure> {
        let key = match key {
            Ok(key) => key,
            Err(obstacle) => return self.write_failure(sheet, obstacle, None),
        };
        match self.isolated(sheet, &key) {
            Ending::Interrupted(cause) => self.write_failure(sheet, cause, None),
            Ending::BrokeDown(cause) => self.write_failure(sheet, cause, Some((key, self.job.limits))),
            Ending::Answered(line) => match serde_json::from_str(&line) {
                Ok(Answer::Done(row)) => Ok(*row),
                Ok(Answer::Unwritten { full_disk: true, .. }) => {
                    Err(Failure::output(&self.store.output, io::ErrorKind::StorageFull.into()))
                }
                Ok(Answer::Unwritten { message, .. }) => Ok(self.unwritten(sheet, message)),
                Err(_) => self.write_failure(sheet, "the conversion ended without a result".to_owned(), None),
            },
        }
    }

    fn isolated(&self, sheet: &Sheet, key: &Key) -> Ending {
        let mut command = Command::new(&self.program);
        command.args(["worker", "--"]).args([&sheet.path, &sheet.name, &self.store.output, &self.store.staging]);
        command.env("RUST_BACKTRACE", "0");
        isolate::run(command, &worker::request(self.job, key), self.job.limits)
            .unwrap_or_else(|error| Ending::Interrupted(format!("no process could be started for the sheet: {error}")))
    }

    /// Writes the report and the page that the worker could not, in place of whatever it did write.
    fn write_failure(&self, sheet: &Sheet, cause: String, breakdown: Option<(Key, Limits)>) -> Result<Row, Failure> {
        let (key, broke_down_within) = breakdown.unzip();
        Results { store: self.store, job: self.job, sheet: &sheet.path, name: &sheet.name, key, broke_down_within }
            .write(Conversion::failed(cause))
    }

    fn unwritten(&self, sheet: &Sheet, cause: String) -> Row {
        let files = Record::load(&self.store.output, &sheet.name).map(|record| record.files).unwrap_or_default();
        let record = Record::unfinished(Row { unwritten: true, ..Row::failed(&sheet.name, cause) }, files);
        // The row already says that writing fails.
        let _ = record.save(self.store, &sheet.name);
        record.row
    }
}
