//! Hands the sheets to workers, and records how each ended.

use super::digest;
use super::isolate::{self, Ending, Limits};
use super::job::Job;
use super::outputs::name_of_part;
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
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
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

/// A row for each sheet, or for each of its parts, in the same order. Only a full disk ends the run early.
pub fn all(sheets: &[Sheet], job: &Job, store: &Store, pace: Pace, terminal: Terminal) -> Result<Vec<Row>, Failure> {
    let program = std::env::current_exe()
        .map_err(|error| Failure::Usage(format!("the program cannot find itself to start its workers: {error}")))?;
    let progress = Progress::new(sheets.len(), terminal);
    let run = Run { job, store, program: &program, part: None, redo: pace.redo, progress: &progress };
    let rows: Vec<OnceLock<Vec<Row>>> = sheets.iter().map(|_| OnceLock::new()).collect();
    let (next, full_disk) = (AtomicUsize::new(0), OnceLock::new());
    std::thread::scope(|scope| {
        for _ in 0..pace.jobs.min(sheets.len()) {
            scope.spawn(|| {
                while full_disk.get().is_none() {
                    let position = next.fetch_add(1, Ordering::Relaxed);
                    let Some(sheet) = sheets.get(position) else { break };
                    match run.settle_parts(sheet) {
                        Ok(own) => drop(rows[position].set(own)),
                        Err(failure) => drop(full_disk.set(failure)),
                    }
                }
            });
        }
    });
    run.progress.finish();
    match full_disk.into_inner() {
        Some(failure) => Err(Failure::Usage(format!("{failure}\nmake room, and run the same command to resume"))),
        None => Ok(rows.into_iter().filter_map(OnceLock::into_inner).flatten().collect()),
    }
}

#[derive(Clone, Copy)]
struct Run<'a> {
    job: &'a Job,
    store: &'a Store,
    program: &'a Path,
    /// Which of how many parts, once the first has told that there are several.
    part: Option<(NonZeroUsize, usize)>,
    redo: bool,
    progress: &'a Progress,
}

impl Run<'_> {
    /// Each part has a process and a time limit of its own.
    fn settle_parts(&self, sheet: &Sheet) -> Result<Vec<Row>, Failure> {
        let Some(first) = self.job.options.part else { return Ok(vec![self.settle(sheet)?]) };
        let mut rows = vec![Run { job: &self.job.for_part(first), ..*self }.settle(sheet)?];
        let count = rows[0].part.map_or(1, |[_, count]| count);
        for part in (2..=count).filter_map(NonZeroUsize::new) {
            self.progress.add_one();
            rows.push(Run { job: &self.job.for_part(part), part: Some((part, count)), ..*self }.settle(sheet)?);
        }
        Ok(rows)
    }

    /// The name under which the results are stored, as far as it is known before the conversion.
    fn name(&self, sheet: &Sheet) -> PathBuf {
        self.part.map_or(sheet.name.clone(), |(part, _)| name_of_part(&sheet.name, part))
    }

    fn settle(&self, sheet: &Sheet) -> Result<Row, Failure> {
        let key = match &sheet.obstacle {
            Some(obstacle) => Err(obstacle.clone()),
            None => digest::of_file(&sheet.path)
                .map(|content| Key { content, recipe: self.job.recipe() })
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
        let names =
            self.job.options.part.map(|part| name_of_part(&sheet.name, part)).into_iter().chain([self.name(sheet)]);
        names.filter(|_| !self.redo).find_map(|name| {
            let record = Record::load(&self.store.output, &name)?;
            record.holds(&self.store.output, &name, key, self.job.limits).then_some(record.row)
        })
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
        let mut command = Command::new(self.program);
        command.args(["worker", "--"]).args([&sheet.path, &sheet.name, &self.store.output, &self.store.staging]);
        command.env("RUST_BACKTRACE", "0");
        isolate::run(command, &worker::request(self.job, key), self.job.limits)
            .unwrap_or_else(|error| Ending::Interrupted(format!("no process could be started for the sheet: {error}")))
    }

    /// Writes the report and the page that the worker could not, in place of whatever it did write.
    fn write_failure(&self, sheet: &Sheet, cause: String, breakdown: Option<(Key, Limits)>) -> Result<Row, Failure> {
        let (key, broke_down_within) = breakdown.unzip();
        let part = self.part.map(|(part, count)| (sheet.name.as_path(), [part.get(), count]));
        Results {
            store: self.store,
            job: self.job,
            sheet: &sheet.path,
            name: &self.name(sheet),
            part,
            key,
            broke_down_within,
        }
        .write(Conversion::failed(cause))
    }

    fn unwritten(&self, sheet: &Sheet, cause: String) -> Row {
        let name = self.name(sheet);
        let files = Record::load(&self.store.output, &name).map(|record| record.files).unwrap_or_default();
        let record = Record::unfinished(Row { unwritten: true, ..Row::failed(&name, cause) }, files);
        // The row already says that writing fails.
        let _ = record.save(self.store, &name);
        record.row
    }
}
