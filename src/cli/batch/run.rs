//! Hands the sheets to workers, and records how each ended.

use super::isolate::{self, Ending, Limits};
use super::job::Job;
use super::outputs::name_of_part;
use super::plan::{Need, Order, Scope};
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
    pub scope: Scope,
}

/// A row for each sheet, or for each of its parts, in the same order. Only a full disk ends the run early.
pub fn all(sheets: &[Sheet], job: &Job, store: &Store, pace: Pace, terminal: Terminal) -> Result<Vec<Row>, Failure> {
    let program = own_program()?;
    job.remember(store)?;
    let progress = Progress::new(sheets.len(), terminal);
    let run = Run { job, store, program: &program, part: None, is_wanted: &|| true };
    let rows: Vec<OnceLock<Vec<Row>>> = sheets.iter().map(|_| OnceLock::new()).collect();
    let (next, full_disk) = (AtomicUsize::new(0), OnceLock::new());
    std::thread::scope(|scope| {
        for _ in 0..pace.jobs.min(sheets.len()) {
            scope.spawn(|| {
                while full_disk.get().is_none() {
                    let position = next.fetch_add(1, Ordering::Relaxed);
                    let Some(sheet) = sheets.get(position) else { break };
                    match run.settle_parts(sheet, pace.scope, &progress) {
                        Ok(own) => drop(rows[position].set(own)),
                        Err(failure) => drop(full_disk.set(failure)),
                    }
                }
            });
        }
    });
    progress.finish();
    match full_disk.into_inner() {
        Some(failure) => Err(Failure::Usage(format!("{failure}\nmake room, and run the same command to resume"))),
        None => Ok(rows.into_iter().filter_map(OnceLock::into_inner).flatten().collect()),
    }
}

/// Converts one sheet, or the part of it that the job names, just as a run would. It is given up, and the
/// earlier results stay, as soon as `is_wanted` says no.
pub fn one(
    sheet: &Sheet,
    job: &Job,
    part: Option<(NonZeroUsize, usize)>,
    store: &Store,
    is_wanted: &(dyn Fn() -> bool + Sync),
) -> Result<Row, Failure> {
    job.remember(store)?;
    Run { job, store, program: &own_program()?, part, is_wanted }.convert(sheet, Order::new(sheet, job, &store.output))
}

fn own_program() -> Result<PathBuf, Failure> {
    std::env::current_exe()
        .map_err(|error| Failure::Usage(format!("the program cannot find itself to start its workers: {error}")))
}

#[derive(Clone, Copy)]
struct Run<'a> {
    job: &'a Job,
    store: &'a Store,
    program: &'a Path,
    /// Which of how many parts, once the first has told that there are several.
    part: Option<(NonZeroUsize, usize)>,
    is_wanted: &'a (dyn Fn() -> bool + Sync),
}

impl Run<'_> {
    /// Each part has a process and a time limit of its own.
    fn settle_parts(&self, sheet: &Sheet, scope: Scope, progress: &Progress) -> Result<Vec<Row>, Failure> {
        let Some(first) = self.job.options.part else {
            return self.settle(sheet, scope, progress).map(Vec::from_iter);
        };
        let mut rows = Vec::from_iter(Run { job: &self.job.for_part(first), ..*self }.settle(sheet, scope, progress)?);
        let count = rows.first().and_then(|row| row.part).map_or(1, |[_, count]| count);
        for part in (2..=count).filter_map(NonZeroUsize::new) {
            progress.add_one();
            let job = self.job.for_part(part);
            // Without it the part can be seen and signed off, but not corrected.
            let _ = job.remember(self.store);
            rows.extend(Run { job: &job, part: Some((part, count)), ..*self }.settle(sheet, scope, progress)?);
        }
        Ok(rows)
    }

    /// The name under which the results are stored, as far as it is known before the conversion.
    fn name(&self, sheet: &Sheet) -> PathBuf {
        self.part.map_or(sheet.name.clone(), |(part, _)| name_of_part(&sheet.name, part))
    }

    fn settle(&self, sheet: &Sheet, scope: Scope, progress: &Progress) -> Result<Option<Row>, Failure> {
        let order = match Need::of(sheet, self.job, &self.store.output, scope) {
            Need::Conversion { order, .. } => *order,
            Need::Nothing(row) => {
                progress.skip();
                return Ok(row);
            }
        };
        let row = match self.convert(sheet, order) {
            Ok(row) => row,
            Err(failure) if failure.is_full_disk() => return Err(failure),
            Err(failure) => self.unwritten(sheet, failure.to_string()),
        };
        progress.advance(&row);
        Ok(Some(row))
    }

    /// A failure that is not the sheet's own is stored without its key, so the next run tries again.
    fn convert(&self, sheet: &Sheet, order: Result<Order, String>) -> Result<Row, Failure> {
        let Order { key, job } = match order {
            Ok(order) => order,
            Err(obstacle) => return self.write_failure(sheet, obstacle, None),
        };
        match self.isolated(sheet, &job, &key) {
            Ending::Withdrawn => Err(Failure::input(&sheet.path, "the settings changed during the conversion")),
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

    fn isolated(&self, sheet: &Sheet, job: &Job, key: &Key) -> Ending {
        let mut command = Command::new(self.program);
        command.args(["worker", "--"]).args([&sheet.path, &sheet.name, &self.store.output, &self.store.staging]);
        command.env("RUST_BACKTRACE", "0");
        isolate::run(command, &worker::request(job, key), job.limits, self.is_wanted)
            .unwrap_or_else(|error| Ending::Interrupted(format!("no process could be started for the sheet: {error}")))
    }

    fn part_of<'s>(&self, sheet: &'s Sheet) -> Option<(&'s Path, [usize; 2])> {
        self.part.map(|(part, count)| (sheet.name.as_path(), [part.get(), count]))
    }

    /// Writes the report and the page that the worker could not, in place of whatever it did write.
    fn write_failure(&self, sheet: &Sheet, cause: String, breakdown: Option<(Key, Limits)>) -> Result<Row, Failure> {
        let (key, broke_down_within) = breakdown.unzip();
        Results {
            store: self.store,
            job: self.job,
            recipe: &self.job.recipe(),
            sheet: &sheet.path,
            name: &self.name(sheet),
            part: self.part_of(sheet),
            key,
            broke_down_within,
        }
        .write(Conversion::failed(cause))
    }

    fn unwritten(&self, sheet: &Sheet, cause: String) -> Row {
        let name = self.name(sheet);
        let files = Record::load(&self.store.output, &name).map(|record| record.files).unwrap_or_default();
        let row = Row { unwritten: true, ..Row::failed(&name, cause) }.of_part(self.part_of(sheet));
        let record = Record::unfinished(row, files, &self.job.recipe());
        // The row already says that writing fails.
        let _ = record.save(self.store, &name);
        record.row
    }
}
