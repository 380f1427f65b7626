//! `orthosolid batch`: each sheet in a process of its own, so that none can stop the run.

mod index;
mod isolate;
mod outputs;
mod progress;
mod row;
mod run;
mod shard;
mod state;
mod summary;
mod walk;
mod worker;

pub use shard::{CombineArgs, combine};
pub use worker::{WorkerArgs, work};

use super::exit::{Exit, Failure};
use super::options::{ALTERNATIVES, ReadingArgs, seconds};
use super::terminal::Terminal;
use clap::ValueHint;
use isolate::Limits;
use orthosolid::Status;
use shard::Shard;
use state::State;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;
use worker::Job;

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
    /// Exit with 1 unless every sheet is exact
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub fn run(args: &Args, flags: Vec<String>, terminal: Terminal) -> Result<Exit, Failure> {
    let mut options = args.reading.options()?;
    options.max_solutions = ALTERNATIVES;
    let limits = Limits { timeout: args.timeout, megabytes: args.memory.get() };
    let job = Job { options, flags, step: !args.audit, stl: args.stl, limits };
    let jobs = args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);

    let mut sheets = walk::sheets(&args.inputs)?;
    sheets.retain(|sheet| args.shard.is_none_or(|shard| shard.holds(&sheet.name)));
    let state = State::open(&args.output, args.shard)?;
    let mut rows = run::all(&sheets, &job, &state, jobs, terminal)?;
    summary::sort(&mut rows);
    match args.shard {
        Some(shard) => shard::finish(shard, &rows, &job, &state, terminal)?,
        None => summary::publish(&rows, &state, terminal)?,
    }
    if rows.iter().any(|row| row.unwritten) {
        let advice = "the results of some sheets could not be written; their rows say why";
        return Err(Failure::input(&args.output, advice));
    }
    Ok(Exit::done_if(!args.strict || rows.iter().all(|row| row.status == Status::Exact)))
}
