//! `orthosolid batch`: each sheet in a process of its own, so that none can stop the run.

pub mod archive;
mod combine;
mod delivery;
pub mod digest;
mod guard;
pub mod index;
mod isolate;
pub mod job;
mod ledger;
pub mod link;
pub mod lock;
pub mod outputs;
pub mod own_settings;
pub mod plan;
mod progress;
pub mod record;
mod results;
pub mod row;
pub mod run;
mod selection;
mod shard;
pub mod sign_off;
pub mod store;
pub mod summary;
mod truncation;
pub mod walk;
mod worker;

pub use combine::{CombineArgs, combine};
pub use guard::check_not_edited;
pub use worker::{WorkerArgs, work};

use super::exit::{Exit, Failure};
use super::files::is_stream;
use super::options::{ReadingArgs, seconds};
use super::quoting::path_word;
use super::terminal::{Terminal, printable};
use super::wildcards;
use clap::ValueHint;
use isolate::Limits;
use job::Job;
use orthosolid::Status;
use plan::Scope;
use record::Record;
use run::Pace;
use selection::Selection;
use shard::Shard;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  orthosolid batch archive/ -o solids/                         convert; run it again to resume
  orthosolid batch archive/ -o checked/ --audit                write reports but no solids
  orthosolid batch archive/ -o solids/ --settings office.toml  use the office's conventions
  orthosolid batch archive/ -o solids/ --exclude old --dry-run list what would be converted
  orthosolid batch archive/ -o solids/ --shard 3/8             do the third of eight shares
  orthosolid combine solids/                                   join the eight, once all are done";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Sheets, and folders to search for DXF and DWG files
    #[arg(value_name = "DIR_OR_FILES", required = true, value_hint = ValueHint::AnyPath)]
    inputs: Vec<PathBuf>,
    /// The folder for the results
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
    /// How many sheets to work on at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Give up on a sheet after this many seconds
    #[arg(long, value_name = "S", default_value = "120", value_parser = seconds)]
    timeout: Duration,
    /// Give up on a sheet that needs more megabytes than this
    #[arg(long, value_name = "MB", default_value = "4096")]
    memory: NonZeroU32,
    /// Do only the Ith of N shares of the sheets, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Write reports and review pages, but no solids
    #[arg(long)]
    audit: bool,
    /// Write an STL mesh beside each STEP file
    #[arg(long, conflicts_with = "audit")]
    stl: bool,
    /// Convert every part of a file that holds several, and give each a row
    #[arg(long)]
    parts: bool,
    /// For each sheet that fails, write the best solid that was found, as SHEET.partial.step
    #[arg(long, conflicts_with = "audit")]
    partial: bool,
    /// For each sheet with mistakes that can be mended, write the mended drawing, as SHEET.fixed.dxf
    #[arg(long)]
    fixed: bool,
    /// Convert even the sheets that an earlier run finished
    #[arg(long)]
    redo: bool,
    /// Convert again the sheets that failed, and leave all others as they are
    #[arg(long, conflicts_with = "redo")]
    retry_failed: bool,
    /// List the sheets that would be converted and why, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Exit with 1 unless every sheet is exact
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    reading: ReadingArgs,
}

impl Args {
    fn scope(&self) -> Scope {
        match self {
            Self { redo: true, .. } => Scope::All,
            Self { retry_failed: true, .. } => Scope::Failed,
            _ => Scope::Unfinished,
        }
    }
}

pub fn run(args: &Args, flags: Vec<String>, terminal: Terminal) -> Result<Exit, Failure> {
    if is_stream(&args.output) || args.output.is_file() {
        return Err(Failure::input(&args.output, "the results of a batch need a folder, which this is not"));
    }
    let mut options = args.reading.options()?;
    options.part = args.parts.then_some(NonZeroUsize::MIN);
    let limits = Limits { timeout: args.timeout, megabytes: args.memory.get() };
    let job =
        Job { options, flags, step: !args.audit, stl: args.stl, partial: args.partial, fixed: args.fixed, limits };
    let jobs = args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);

    let inputs = wildcards::expand(&args.inputs, terminal);
    let root = archive::root_for(&args.output, &walk::common_folder(&inputs)?, &inputs)?;
    let mut sheets = walk::sheets(&inputs, &root, &args.selection)?;
    args.selection.filter(&mut sheets, &args.output)?;
    sheets.retain(|sheet| args.shard.is_none_or(|shard| shard.holds(&sheet.name)));
    if args.dry_run {
        plan::dry_run(&sheets, &job, &args.output, args.scope(), terminal);
        return Ok(Exit::Done);
    }
    let (store, _lock) = lock::claim(&args.output, args.shard)?;
    archive::keep_root(&store, &root)?;
    summary::prepare(&store)?;
    if let Some(shard) = args.shard {
        combine::start(shard, &store)?;
    }
    let mut rows = run::all(&sheets, &job, &store, Pace { jobs, scope: args.scope() }, terminal)?;
    rows.iter().flat_map(row::Row::cautions).for_each(|caution| terminal.warn(&caution));
    let is_written = rows.iter().all(|row| !row.unwritten);
    let is_exact = rows.iter().all(|row| row.status == Status::Exact);
    if let Some(shard) = args.shard {
        combine::finish(shard, &rows, &job, &store, terminal)?;
    } else {
        rows.extend(archive::other_rows(Record::rows(&store.output), Some(&root), &rows));
        summary::publish(rows, &store, terminal)?;
        let command = format!("orthosolid review {}", path_word(&args.output));
        terminal.say(&format!("to correct and sign off the results, run: {}", printable(command)));
    }
    if !is_written {
        let advice = "the results of some sheets could not be written; their rows say why";
        return Err(Failure::input(&args.output, advice));
    }
    Ok(Exit::done_if(is_exact || !args.strict))
}
