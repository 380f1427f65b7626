//! The process that handles one sheet of a run.

use super::isolate::{self, Limits};
use super::outputs::{Output, Outputs};
use super::row::Row;
use super::state::digest;
use crate::cli::exit::{Exit, Failure};
use crate::cli::files::part_name;
use crate::cli::options::convert_command;
use orthosolid::{Conversion, Options};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// What to do with each sheet.
#[derive(Serialize, Deserialize)]
pub struct Job {
    pub options: Options,
    /// The flags behind the options, for the commands that a review page offers.
    pub flags: Vec<String>,
    pub step: bool,
    pub stl: bool,
    pub limits: Limits,
}

impl Job {
    /// Stands for the tool's version and the settings: if it changes, every sheet is redone.
    pub fn recipe(&self) -> String {
        let settings = serde_json::json!([self.options, self.step, self.stl]).to_string();
        format!("{} {:032x}", env!("CARGO_PKG_VERSION"), digest(settings.as_bytes()))
    }
}

/// The last line that a worker prints.
#[derive(Serialize, Deserialize)]
pub enum Answer {
    Done(Box<Row>),
    Unwritten { message: String, full_disk: bool },
}

/// Paths come as arguments because they need not be Unicode. The [`Job`] comes on standard input.
#[derive(clap::Args)]
pub struct WorkerArgs {
    sheet: PathBuf,
    name: PathBuf,
    output: PathBuf,
    staging: PathBuf,
}

pub fn work(args: &WorkerArgs) -> Result<Exit, Failure> {
    let request = std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    let job: Job = serde_json::from_str(&request)
        .map_err(|error| Failure::Usage(format!("this command is for `orthosolid batch` to call: {error}")))?;
    isolate::confine(job.limits);
    let conversion = orthosolid::convert_file(&args.sheet, &job.options)
        .unwrap_or_else(|error| Conversion::failed(error.to_string()));
    let outputs = Outputs::new(&args.output, &args.staging, &args.name);
    let answer = match write_results(&conversion, &args.sheet, &args.name, &job, &outputs) {
        Ok(row) => Answer::Done(Box::new(row)),
        Err(failure) => Answer::Unwritten { message: failure.to_string(), full_disk: failure.is_full_disk() },
    };
    println!("\n{}", serde_json::json!(answer));
    Ok(Exit::Done)
}

pub fn write_results(
    conversion: &Conversion,
    sheet: &Path,
    name: &Path,
    job: &Job,
    outputs: &Outputs,
) -> Result<Row, Failure> {
    let unexported = |error| Failure::input(sheet, error);
    let mut files: Vec<(Output, Vec<u8>)> = Vec::new();
    let mut report = conversion.report().clone();
    report.solutions.truncate(1);
    if let (Some(solution), Some(entry)) = (conversion.solutions().first(), report.solutions.first_mut()) {
        let file_name = |output| Some(outputs.path(output).file_name()?.to_string_lossy().into_owned());
        if job.step {
            files.push((Output::Step, solution.step(&part_name(name)).map_err(unexported)?.into()));
            entry.step = file_name(Output::Step);
        }
        if job.stl {
            files.push((Output::Stl, solution.stl(&part_name(name)).map_err(unexported)?));
            entry.stl = file_name(Output::Stl);
        }
    }
    let title = name.display().to_string();
    let page = conversion.review_page(&title, &convert_command(sheet, &job.flags)).map_err(unexported)?;
    files.push((Output::Page, page.into()));
    files.extend(conversion.thumbnail().map(|picture| (Output::Thumbnail, picture.into())));
    report.sheet = Some(title);
    files.push((Output::Report, report.to_json().into()));
    for (output, content) in &files {
        outputs.write(*output, content)?;
    }
    Ok(Row::new(name, &outputs.stem, &report, files.into_iter().map(|(output, _)| output).collect()))
}
