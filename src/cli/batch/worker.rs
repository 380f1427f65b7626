//! The process that handles one sheet of a run.

use super::isolate;
use super::job::Job;
use super::outputs::name_of_part;
use super::record::Key;
use super::results::Results;
use super::row::Row;
use super::store::Store;
use crate::cli::exit::{Exit, Failure};
use orthosolid::Conversion;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The last line that a worker prints.
#[derive(Serialize, Deserialize)]
pub enum Answer {
    Done(Box<Row>),
    Unwritten { message: String, full_disk: bool },
}

/// Paths come as arguments because they need not be Unicode. The [`request`] comes on standard input.
#[derive(clap::Args)]
pub struct WorkerArgs {
    sheet: PathBuf,
    name: PathBuf,
    output: PathBuf,
    staging: PathBuf,
}

pub fn request(job: &Job, key: &Key) -> String {
    serde_json::json!([job, key]).to_string()
}

pub fn work(args: &WorkerArgs) -> Result<Exit, Failure> {
    let request = std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    let (job, key): (Job, Key) = serde_json::from_str(&request)
        .map_err(|error| Failure::Usage(format!("this command is for `orthosolid batch` to call: {error}")))?;
    isolate::confine(job.limits);
    let WorkerArgs { sheet, name, output, staging } = args;
    let conversion =
        orthosolid::convert_file(sheet, &job.options).unwrap_or_else(|error| Conversion::failed(error.to_string()));
    let store = Store { output: output.clone(), staging: staging.clone() };
    let count = conversion.report().part_count;
    let part = job.options.part.filter(|part| count > 1 || part.get() > 1);
    let own_name = part.map_or(name.clone(), |part| name_of_part(name, part));
    let part = part.map(|part| (name.as_path(), [part.get(), count.max(part.get())]));
    let recipe = &key.recipe.clone();
    let results = Results {
        store: &store,
        job: &job,
        recipe,
        sheet,
        name: &own_name,
        part,
        key: Some(key),
        broke_down_within: None,
    };
    let answer = match results.write(conversion) {
        Ok(row) => Answer::Done(Box::new(row)),
        Err(failure) => Answer::Unwritten { message: failure.to_string(), full_disk: failure.is_full_disk() },
    };
    println!("\n{}", serde_json::json!(answer));
    Ok(Exit::Done)
}
