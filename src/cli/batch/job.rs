//! What to do with each sheet.

use super::digest;
use super::isolate::Limits;
use super::store::{FOLDER, FORMAT, Store, read_json};
use crate::cli::exit::Failure;
use crate::cli::page::ALTERNATIVES;
use orthosolid::Options;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// The options and settings that the first release had. Any other counts only where it is set, so that a
/// new option does not by itself have an archive redone.
const ALWAYS_COUNTED: &str = "settings max_solutions pick count wireframe non_manifold repair inside outside \
    time_limit secs nanos version units scale projection tolerance thickness layers linetypes views";

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub options: Options,
    /// The flags behind the options, for the commands that a review page offers.
    pub flags: Vec<String>,
    pub step: bool,
    pub stl: bool,
    pub partial: bool,
    #[serde(default)]
    pub fixed: bool,
    pub limits: Limits,
}

/// A job as it is stored, so that a review can convert a sheet just as its run did.
#[derive(Serialize, Deserialize)]
struct Remembered {
    format: u32,
    job: Job,
}

impl Job {
    /// The same for another part of the sheet.
    pub fn for_part(&self, part: NonZeroUsize) -> Self {
        let mut job = self.clone();
        job.options.part = Some(part);
        job.flags.retain(|flag| !flag.starts_with("--part="));
        job.flags.push(format!("--part={part}"));
        job
    }

    /// Stands for the tool's version and the settings: if it changes, every sheet is redone.
    pub fn recipe(&self) -> String {
        let mut options = json!(self.options);
        drop_later_defaults(&mut options, &json!(Options::default()));
        // So many solids go on the page.
        options["max_solutions"] = ALTERNATIVES.into();
        for (name, _) in [("partial", self.partial), ("fixed", self.fixed)].into_iter().filter(|(_, is_set)| *is_set) {
            options[name] = true.into();
        }
        let settings = json!([options, self.step, self.stl]).to_string();
        format!("{} {}", env!("CARGO_PKG_VERSION"), digest::of(settings.as_bytes()))
    }

    pub fn remember(&self, store: &Store) -> Result<(), Failure> {
        let (path, remembered) =
            (job_path(&store.output, &self.recipe()), json!(Remembered { format: FORMAT, job: self.clone() }));
        if std::fs::read(&path).is_ok_and(|stored| stored == remembered.to_string().as_bytes()) {
            return Ok(());
        }
        store.write_json(&path, &remembered)
    }

    /// The job behind a recipe. Earlier releases stored none, but one with no options for reading can be guessed.
    pub fn recall(output: &Path, recipe: &str) -> Option<Self> {
        let stored = read_json::<Remembered>(&job_path(output, recipe)).filter(|stored| stored.format <= FORMAT);
        let plain = |[step, stl, partial]: [bool; 3]| Self {
            options: Options::default(),
            flags: Vec::new(),
            step,
            stl,
            partial,
            fixed: false,
            limits: Limits::DEFAULT,
        };
        let mut guesses = (0..8).map(|bits: u8| plain([1, 2, 4].map(|bit| bits & bit != 0)));
        let is_meant = |job: &Self| job_path(output, &job.recipe()) == job_path(output, recipe);
        stored.map(|stored| stored.job).or_else(|| guesses.find(is_meant))
    }
}

/// Named by the recipe's digest, without the version.
fn job_path(output: &Path, recipe: &str) -> PathBuf {
    let digits: String =
        recipe.rsplit(' ').next().unwrap_or_default().chars().filter(char::is_ascii_hexdigit).collect();
    output.join(FOLDER).join("jobs").join(format!("{digits}.json"))
}

fn drop_later_defaults(value: &mut Value, default: &Value) {
    let Value::Object(fields) = value else { return };
    fields.retain(|name, field| {
        let counts = ALWAYS_COUNTED.split(' ').any(|counted| counted == name) || default.get(name) != Some(field);
        drop_later_defaults(field, &default[name]);
        counts
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_option_counts_only_where_it_is_set() {
        let mut options = json!({ "count": false, "later": true, "settings": { "units": null, "later": [] } });
        drop_later_defaults(&mut options, &json!({ "count": false, "later": false, "settings": { "later": [] } }));
        assert_eq!(options, json!({ "count": false, "later": true, "settings": { "units": null } }));
    }
}
