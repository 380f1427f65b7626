//! What to do with each sheet.

use super::digest;
use super::isolate::Limits;
use crate::cli::page::ALTERNATIVES;
use orthosolid::Options;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::num::NonZeroUsize;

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
    pub limits: Limits,
}

impl Job {
    /// The same for another part of the sheet.
    pub fn for_part(&self, part: NonZeroUsize) -> Self {
        let mut job = self.clone();
        job.options.part = Some(part);
        job.flags.push(format!("--part={part}"));
        job
    }

    /// Stands for the tool's version and the settings: if it changes, every sheet is redone.
    pub fn recipe(&self) -> String {
        let mut options = json!(self.options);
        drop_later_defaults(&mut options, &json!(Options::default()));
        // So many solids go on the page.
        options["max_solutions"] = ALTERNATIVES.into();
        if self.partial {
            options["partial"] = true.into();
        }
        let settings = json!([options, self.step, self.stl]).to_string();
        format!("{} {}", env!("CARGO_PKG_VERSION"), digest::of(settings.as_bytes()))
    }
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
