//! Hands the sheets to workers, and records how each ended.

use super::isolate::{self, Ending};
use super::progress::Progress;
use super::row::Row;
use super::state::{Key, State};
use super::walk::Sheet;
use super::worker::{Answer, Job, write_results};
use crate::cli::exit::Failure;
use crate::cli::terminal::Terminal;
use orthosolid::Conversion;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A row for each sheet, in the same order. Only a full disk ends the run early.
pub fn all(sheets: &[Sheet], job: &Job, state: &State, jobs: usize, terminal: Terminal) -> Result<Vec<Row>, Failure> {
    let program = std::env::current_exe()
        .map_err(|error| Failure::Usage(format!("the program cannot find itself to start its workers: {error}")))?;
    let (recipe, request) = (job.recipe(), serde_json::json!(job).to_string());
    let run = Run { job, state, program, recipe, request, progress: Progress::new(sheets.len(), terminal) };
    let rows: Vec<OnceLock<Row>> = sheets.iter().map(|_| OnceLock::new()).collect();
    let (next, full_disk) = (AtomicUsize::new(0), OnceLock::new());
    std::thread::scope(|scope| {
        for _ in 0..jobs.min(sheets.len()) {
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
    state: &'a State,
    program: PathBuf,
    recipe: String,
    request: String,
    progress: Progress,
}

impl Run<'_> {
    fn settle(&self, sheet: &Sheet) -> Result<Row, Failure> {
        let key = match &sheet.obstacle {
            Some(obstacle) => Err(obstacle.clone()),
            None => Key::of(&sheet.path, &self.recipe).map_err(|error| format!("the file cannot be read: {error}")),
        };
        if let Some(row) = key.as_ref().ok().and_then(|key| self.state.finished(&sheet.name, key, self.job.limits)) {
            self.progress.skip();
            return Ok(row);
        }
        let row = match self.redo(sheet, key) {
            Ok(row) => row,
            Err(failure) if failure.is_full_disk() => return Err(failure),
            Err(failure) => self.unwritten(sheet, failure.to_string()),
        };
        self.progress.advance(&row);
        Ok(row)
    }

    /// A failure that is not the sheet's own is not remembered, so the next run tries again.
    fn redo(&self, sheet: &Sheet, key: Result<Key, String>) -> Result<Row, Failure> {
        self.state.forget(&sheet.name)?;
        self.state.outputs(&sheet.name).clear()?;
        let key = match key {
            Ok(key) => key,
            Err(obstacle) => return self.write_failure(sheet, obstacle),
        };
        let (row, broke_down_within) = match self.isolated(sheet) {
            Ending::Interrupted(cause) => return self.write_failure(sheet, cause),
            Ending::BrokeDown(cause) => (self.write_failure(sheet, cause)?, Some(self.job.limits)),
            Ending::Answered(line) => match serde_json::from_str(&line) {
                Ok(Answer::Done(row)) => (*row, None),
                Ok(Answer::Unwritten { full_disk: true, .. }) => {
                    return Err(Failure::output(&self.state.output, io::ErrorKind::StorageFull.into()));
                }
                Ok(Answer::Unwritten { message, .. }) => return Ok(self.unwritten(sheet, message)),
                Err(_) => return self.write_failure(sheet, "the conversion ended without a result".to_owned()),
            },
        };
        self.state.remember(&sheet.name, key, broke_down_within, &row)?;
        Ok(row)
    }

    fn isolated(&self, sheet: &Sheet) -> Ending {
        let mut command = Command::new(&self.program);
        command.args(["worker", "--"]).args([&sheet.path, &sheet.name, &self.state.output, &self.state.staging]);
        command.env("RUST_BACKTRACE", "0");
        isolate::run(command, &self.request, self.job.limits)
            .unwrap_or_else(|error| Ending::Interrupted(format!("no process could be started for the sheet: {error}")))
    }

    /// Writes the report and the page that the worker could not, in place of whatever it did write.
    fn write_failure(&self, sheet: &Sheet, cause: String) -> Result<Row, Failure> {
        let outputs = self.state.outputs(&sheet.name);
        outputs.clear()?;
        write_results(&Conversion::failed(cause), &sheet.path, &sheet.name, self.job, &outputs)
    }

    fn unwritten(&self, sheet: &Sheet, cause: String) -> Row {
        let failed = Conversion::failed(cause);
        Row {
            unwritten: true,
            ..Row::new(&sheet.name, &self.state.outputs(&sheet.name).stem, failed.report(), Vec::new())
        }
    }
}
