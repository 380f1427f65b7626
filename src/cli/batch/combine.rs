//! Joins the results of shards.

use super::archive::{Archive, other_rows};
use super::job::Job;
use super::record::{FIRST_FORMAT, Record};
use super::row::Row;
use super::shard::Shard;
use super::store::{self, FORMAT, Store, remove_if_present};
use super::{lock, summary};
use crate::cli::exit::{Exit, Failure};
use crate::cli::quoting::path_word;
use crate::cli::terminal::{Terminal, printable};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// More missing shards than this are counted and not listed.
const MISSING_SHOWN: usize = 20;

fn results_path(shard: Shard, output: &Path) -> PathBuf {
    results_folder(output).join(format!("{}.json", shard.label()))
}

fn results_folder(output: &Path) -> PathBuf {
    output.join(store::FOLDER).join("shards")
}

/// What a shard leaves when it has finished.
#[derive(Serialize, Deserialize)]
struct Results<'a> {
    format: u32,
    shard: Shard,
    recipe: String,
    rows: Cow<'a, [Row]>,
}

/// Marks the shard as unfinished.
pub fn start(shard: Shard, store: &Store) -> Result<(), Failure> {
    remove_if_present(&results_path(shard, &store.output))
}

pub fn finish(shard: Shard, rows: &[Row], job: &Job, store: &Store, terminal: Terminal) -> Result<(), Failure> {
    let results = Results { format: FORMAT, shard, recipe: job.recipe(), rows: rows.into() };
    store.write_json(&results_path(shard, &store.output), &results)?;
    terminal.say(&format!("shard {} of {}: {}", shard.number, shard.of, summary::tally(rows)));
    terminal.say(&format!("once all are done, run: orthosolid combine {}", printable(path_word(&store.output))));
    Ok(())
}

#[derive(clap::Args)]
#[command(after_help = "Example:
  parallel orthosolid batch archive/ -o solids/ --jobs 1 --shard {}/4 ::: 1 2 3 4
  orthosolid combine solids/")]
pub struct CombineArgs {
    /// The output folder that the shards shared, or into which their folders were copied
    #[arg(value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    output: PathBuf,
}

pub fn combine(args: &CombineArgs, terminal: Terminal) -> Result<Exit, Failure> {
    let refuse = |cause: String| Failure::input(&args.output, cause);
    let of = latest_split(&args.output).ok_or_else(|| refuse("no shard has finished here".to_owned()))?;
    let paths = (1..=of).map(|number| results_path(Shard { number, of }, &args.output));
    let missing: Vec<String> =
        (1..=of).zip(paths.clone()).filter(|(_, path)| !path.exists()).map(|(number, _)| number.to_string()).collect();
    if !missing.is_empty() {
        let listed = if missing.len() > MISSING_SHOWN { String::new() } else { format!(": {}", missing.join(", ")) };
        return Err(refuse(format!("{} of the {of} shards have not finished{listed}", missing.len())));
    }
    let shards: Vec<Results> = paths.map(|path| read_results(&path)).collect::<Result<_, _>>()?;
    if let Some(odd) = shards.iter().find(|results| results.recipe != shards[0].recipe) {
        return Err(refuse(format!("shards 1 and {} ran with different settings or versions", odd.shard.number)));
    }
    let (store, _lock) = lock::claim(&args.output, None)?;
    summary::prepare(&store)?;
    // A sheet may have been redone since its shard finished.
    let mut latest: BTreeMap<String, Row> =
        Record::all(&store.output).map(|record| (record.row.link.clone(), record.row)).collect();
    let rows = shards.into_iter().flat_map(|results| results.rows.into_owned());
    let mut rows: Vec<Row> = rows.map(|row| latest.remove(&row.link).unwrap_or(row)).collect();
    rows.extend(other_rows(Record::rows(&store.output), Archive::find(&store.output).as_deref(), &rows));
    summary::publish(rows, &store, terminal)?;
    Ok(Exit::Done)
}

/// Into how many shards the latest run was split. An earlier run may have been split otherwise.
fn latest_split(output: &Path) -> Option<u16> {
    let splits = std::fs::read_dir(results_folder(output)).ok()?.flatten().filter_map(|entry| {
        let shard: Shard = entry.file_name().to_str()?.strip_suffix(".json")?.replace("-of-", "/").parse().ok()?;
        Some((entry.metadata().ok()?.modified().ok()?, shard.of))
    });
    splits.max().map(|(_, of)| of)
}

fn read_results(path: &Path) -> Result<Results<'static>, Failure> {
    let bytes = std::fs::read(path).map_err(|error| Failure::input(path, error))?;
    let results = serde_json::from_slice::<Results>(&bytes)
        .ok()
        .filter(|results| (FIRST_FORMAT..=FORMAT).contains(&results.format));
    results.ok_or_else(|| Failure::input(path, "it is damaged or from another version; run that shard again"))
}
