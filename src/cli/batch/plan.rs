//! Whether a sheet is to be converted, and why. Nothing here writes.

use super::digest;
use super::job::Job;
use super::outputs::name_of_part;
use super::own_settings::OwnSettings;
use super::record::{Key, Record};
use super::row::Row;
use super::walk::Sheet;
use crate::cli::files::portable;
use crate::cli::terminal::{Terminal, counted, printable};
use orthosolid::Status;
use std::num::NonZeroUsize;
use std::path::Path;

/// Which sheets a run converts.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Those whose results are missing or out of date.
    Unfinished,
    All,
    /// Those that failed in an earlier run, and no others, whatever has changed.
    Failed,
}

/// A job with the sheet's own settings laid over it, and all that its results will depend on.
pub struct Order {
    pub key: Key,
    pub job: Job,
}

impl Order {
    /// An error is a sentence for the sheet's row.
    pub fn new(sheet: &Sheet, job: &Job, output: &Path) -> Result<Self, String> {
        if let Some(obstacle) = &sheet.obstacle {
            return Err(obstacle.clone());
        }
        let content = digest::of_file(&sheet.path).map_err(|error| format!("the file cannot be read: {error}"))?;
        let own = OwnSettings::load(output, &sheet.name, job.options.part)?;
        Ok(Self { key: Key { content, recipe: job.recipe(), settings: own.digest() }, job: own.laid_over(job) })
    }
}

pub enum Need {
    /// The sheet keeps its row, if it has one.
    Nothing(Option<Row>),
    Conversion {
        order: Box<Result<Order, String>>,
        reason: &'static str,
        earlier: Option<Row>,
    },
}

impl Need {
    pub fn of(sheet: &Sheet, job: &Job, output: &Path, scope: Scope) -> Self {
        // The first part is stored under the sheet's own name if it proved to be the only one.
        let is_further_part = job.options.part.is_some_and(|part| part.get() > 1);
        let names = job.options.part.map(|part| name_of_part(&sheet.name, part)).into_iter();
        let names = names.chain((!is_further_part).then(|| sheet.name.clone()));
        let mut records = Vec::from_iter(names.filter_map(|name| Some((Record::load(output, &name)?, name))));
        let has_failed = records.first().map_or(is_further_part, |(record, _)| record.row.status == Status::Failed);
        if scope == Scope::Failed && !has_failed {
            return Self::Nothing(records.into_iter().next().map(|(record, _)| record.row));
        }
        let order = Order::new(sheet, job, output);
        let key = order.as_ref().ok().map(|order| &order.key);
        if let Some(key) = key.filter(|_| scope == Scope::Unfinished)
            && let Some(held) = records.iter().position(|(record, name)| record.holds(output, name, key, job.limits))
        {
            return Self::Nothing(Some(records.swap_remove(held).0.row));
        }
        let earlier = records.into_iter().next().map(|(record, _)| record);
        let reason = reason(earlier.as_ref(), key, scope);
        Self::Conversion { order: Box::new(order), reason, earlier: earlier.map(|record| record.row) }
    }
}

fn reason(earlier: Option<&Record>, key: Option<&Key>, scope: Scope) -> &'static str {
    let Some(key) = key else { return "it cannot be read, or its settings cannot" };
    let Some(earlier) = earlier else { return "it is new" };
    match &earlier.key {
        _ if scope == Scope::Failed => "it failed",
        None => "it was not finished",
        Some(then) if then.content != key.content => "the drawing has changed",
        Some(then) if then.settings != key.settings => "its own settings have changed",
        Some(then) if then.recipe != key.recipe => "the options or the version have changed",
        _ if scope == Scope::All => "--redo asks for it",
        _ if earlier.broke_down_within.is_some() => "the limits have changed",
        _ => "an output is missing or has changed",
    }
}

/// Lists what a run would convert. The parts of a sheet are as many as an earlier run found.
pub fn dry_run(sheets: &[Sheet], job: &Job, output: &Path, scope: Scope, terminal: Terminal) {
    let mut due = 0;
    for sheet in sheets {
        let (mut number, mut count, mut is_due) = (1, 1, false);
        while let Some(part) = NonZeroUsize::new(number).filter(|part| part.get() <= count) {
            let job = if job.options.part.is_some() { job.for_part(part) } else { job.clone() };
            let (row, reason) = match Need::of(sheet, &job, output, scope) {
                Need::Nothing(row) => (row, None),
                Need::Conversion { reason, earlier, .. } => (earlier, Some(reason)),
            };
            count = row.and_then(|row| row.part).map_or(count, |[_, count]| count);
            if let Some(reason) = reason {
                let part = if count > 1 { format!(", part {part}") } else { String::new() };
                terminal.say(&format!("{}{part}: {reason}", printable(portable(&sheet.name))));
            }
            (number, is_due) = (number + 1, is_due || reason.is_some());
        }
        due += usize::from(is_due);
    }
    terminal.say(&format!("{due} of {} would be converted; nothing was written", counted(sheets.len(), "sheet")));
}
