//! `orthosolid batch`: each sheet in a process of its own, so that none can stop the run.

mod archive;
mod combine;
mod delivery;
mod digest;
mod guard;
mod index;
mod isolate;
mod job;
mod ledger;
mod lock;
mod outputs;
mod progress;
mod record;
mod results;
mod row;
mod run;
mod shard;
mod store;
mod summary;
mod truncation;
mod walk;
mod worker;

pub use combine::{CombineArgs, combine};
pub use guard::check_not_edited;
pub use worker::{WorkerArgs, work};

use super::exit::{Exit, Failure};
use super::files::is_stream;
use super::options::{ReadingArgs, seconds};
use super::terminal::Terminal;
use clap::ValueHint;
use isolate::Limits;
use job::Job;
use orthosolid::Status;
use run::Pace;
use shard::Shard;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  orthosolid batch archive/ -o solids/                         convert; run it again to resume
  orthosolid batch archive/ -o checked/ --audit                write reports but no solids
  orthosolid batch archive/ -o solids/ --settings office.toml  use the office's conventions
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
    /// Convert even the sheets that an earlier run finished
    #[arg(long)]
    redo: bool,
    /// Exit with 1 unless every sheet is exact
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub fn run(args: &Args, flags: Vec<String>, terminal: Terminal) -> Result<Exit, Failure> {
    if is_stream(&args.output) || args.output.is_file() {
        return Err(Failure::input(&args.output, "the results of a batch need a folder, which this is not"));
    }
    let mut options = args.reading.options()?;
    options.part = args.parts.then_some(NonZeroUsize::MIN);
    let limits = Limits { timeout: args.timeout, megabytes: args.memory.get() };
    let job = Job { options, flags, step: !args.audit, stl: args.stl, partial: args.partial, limits };
    let jobs = args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);

    let folder = walk::common_folder(&args.inputs)?;
    let mut sheets = walk::sheets(&args.inputs, &folder)?;
    let (store, _lock) = lock::claim(&args.output, args.shard)?;
    let root = archive::settle_root(&store, &folder, &args.inputs)?;
    if root != folder {
        sheets = walk::sheets(&args.inputs, &root)?;
    }
    summary::prepare(&store)?;
    if let Some(shard) = args.shard {
        sheets.retain(|sheet| shard.holds(&sheet.name));
        combine::start(shard, &store)?;
    }
    let mut rows = run::all(&sheets, &job, &store, Pace { jobs, redo: args.redo }, terminal)?;
    rows.iter().flat_map(row::Row::cautions).for_each(|caution| terminal.warn(&caution));
    let is_written = rows.iter().all(|row| !row.unwritten);
    let is_exact = rows.iter().all(|row| row.status == Status::Exact);
    if let Some(shard) = args.shard {
        combine::finish(shard, &rows, &job, &store, terminal)?;
    } else {
        rows.extend(archive::other_rows(&store, Some(&root), &rows));
        summary::publish(rows, &store, terminal)?;
    }
    if !is_written {
        let advice = "the results of some sheets could not be written; their rows say why";
        return Err(Failure::input(&args.output, advice));
    }
    Ok(Exit::done_if(is_exact || !args.strict))
}
