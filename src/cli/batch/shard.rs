//! Splits a run between machines, and joins the results.

use super::row::Row;
use super::state::{self, State, digest};
use super::summary;
use super::worker::Job;
use crate::cli::exit::{Exit, Failure};
use crate::cli::terminal::{Terminal, printable};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// More missing shards than this are counted and not listed.
const MISSING_SHOWN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    number: u16,
    of: u16,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(number, of): (&str, &str)| Some(Self { number: number.parse().ok()?, of: of.parse().ok()? });
        let shard = text.split_once('/').and_then(parse).filter(|shard| (1..=shard.of).contains(&shard.number));
        shard.ok_or("expected I/N with I from 1 to N, such as 3/8")
    }
}

impl Shard {
    /// Decided by the name alone, so that machines agree and a new sheet moves no other.
    pub fn holds(self, name: &Path) -> bool {
        let names: Vec<&[u8]> = name.iter().map(|part| part.as_encoded_bytes()).collect();
        digest(&names.join(&b'/')) % u128::from(self.of) == u128::from(self.number - 1)
    }

    pub fn label(self) -> String {
        format!("{}-of-{}", self.number, self.of)
    }

    pub fn results_path(self, output: &Path) -> PathBuf {
        results_folder(output).join(format!("{}.json", self.label()))
    }
}

fn results_folder(output: &Path) -> PathBuf {
    output.join(state::FOLDER).join("shards")
}

/// What a shard leaves when it has finished.
#[derive(Serialize, Deserialize)]
struct Results<'a> {
    format: u32,
    shard: Shard,
    recipe: String,
    rows: Cow<'a, [Row]>,
}

pub fn finish(shard: Shard, rows: &[Row], job: &Job, state: &State, terminal: Terminal) -> Result<(), Failure> {
    let results = Results { format: state::FORMAT, shard, recipe: job.recipe(), rows: rows.into() };
    state.write(&shard.results_path(&state.output), |file| Ok(serde_json::to_writer(file, &results)?))?;
    terminal.say(&format!("shard {} of {}: {}", shard.number, shard.of, summary::tally(rows)));
    terminal.say(&format!("once all are done, run: orthosolid combine {}", printable(state.output.display())));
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
    let paths = (1..=of).map(|number| Shard { number, of }.results_path(&args.output));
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
    let mut rows: Vec<Row> = shards.into_iter().flat_map(|results| results.rows.into_owned()).collect();
    summary::sort(&mut rows);
    summary::publish(&rows, &State::open(&args.output, None)?, terminal)?;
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
    let results = serde_json::from_slice::<Results>(&bytes).ok().filter(|results| results.format == state::FORMAT);
    results.ok_or_else(|| Failure::input(path, "it is damaged or from another version; run that shard again"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_count_from_one() {
        assert_eq!("3/8".parse(), Ok(Shard { number: 3, of: 8 }));
        for text in ["0/8", "9/8", "1/0", "3", "a/b"] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }

    #[test]
    fn each_sheet_is_in_one_shard_and_the_shares_are_even() {
        let mut shares = [0; 4];
        for name in (0..1000).map(|i| PathBuf::from(format!("folder/{i}.dxf"))) {
            let holders: Vec<u16> = (1..=4).filter(|&number| Shard { number, of: 4 }.holds(&name)).collect();
            assert_eq!(holders.len(), 1);
            shares[usize::from(holders[0]) - 1] += 1;
        }
        assert!(shares.iter().all(|share| (200..300).contains(share)), "{shares:?}");
    }
}
