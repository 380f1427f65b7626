//! Who accepted or rejected a sheet's solid, and when. It lies beside the outputs, and a run only reads it.

use super::own_settings::read_regular;
use crate::cli::files::is_absent;
use serde::{Deserialize, Serialize};
use std::path::Path;

pub const EXTENSION: &str = "review.json";
/// Raised whenever the file changes its meaning.
const FORMAT: u32 = 1;

/// All that was ever said of one sheet, oldest first.
#[derive(Serialize, Deserialize)]
pub struct Log {
    format: u32,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    pub verdict: Verdict,
    pub name: String,
    /// In UTC, as RFC 3339 has it.
    pub time: String,
    /// The fingerprint of the solid that was seen, or `None` if the sheet had failed.
    pub solid: Option<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub comment: String,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Accepted,
    Rejected,
    /// Takes back the verdict before it.
    Withdrawn,
    /// Leaves the verdict as it is.
    Comment,
}

/// Where the review of a sheet stands.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Standing {
    /// `accepted`, `rejected`, `lapsed` or `unreadable`; empty if the sheet is still to be checked.
    pub state: &'static str,
    pub name: String,
    pub time: String,
    /// The latest.
    pub comment: String,
}

impl Log {
    /// An error is a sentence. The file must then be left as it is.
    pub fn load(stem: &Path) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            format: u32,
        }
        let bytes = match read_regular(&stem.with_added_extension(EXTENSION)) {
            Err(error) if is_absent(&error) => return Ok(Self { format: FORMAT, entries: Vec::new() }),
            bytes => bytes.map_err(|error| format!("the sign-offs cannot be read: {error}"))?,
        };
        let damaged = |error| format!("the sign-offs in the sheet's .{EXTENSION} file are damaged: {error}");
        match serde_json::from_slice::<Header>(&bytes).map_err(damaged)?.format {
            FORMAT => serde_json::from_slice(&bytes).map_err(damaged),
            other => Err(format!("the sign-offs have format {other}, and this release reads format {FORMAT}")),
        }
    }

    /// `solid` is the fingerprint of the sheet's result as it is now.
    pub fn standing(&self, solid: Option<&str>) -> Standing {
        let comment = self.entries.iter().map(|entry| &entry.comment).rfind(|comment| !comment.is_empty());
        let unchecked = Standing { comment: comment.cloned().unwrap_or_default(), ..Standing::default() };
        let Some(last) = self.entries.iter().rfind(|entry| entry.verdict != Verdict::Comment) else { return unchecked };
        let state = match last.verdict {
            Verdict::Withdrawn | Verdict::Comment => return unchecked,
            _ if last.solid.as_deref() != solid => "lapsed",
            Verdict::Accepted => "accepted",
            Verdict::Rejected => "rejected",
        };
        Standing { state, name: last.name.clone(), time: last.time.clone(), ..unchecked }
    }
}

impl Standing {
    pub fn load(stem: &Path, solid: Option<&str>) -> Self {
        match Log::load(stem) {
            Ok(log) => log.standing(solid),
            Err(comment) => Self { state: "unreadable", comment, ..Self::default() },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file of format 1.
    const SAMPLE: &str = r#"{ "format": 1, "entries": [
        { "verdict": "rejected", "name": "first", "time": "2026-01-05T09:00:00Z", "solid": null, "comment": "no solid" },
        { "verdict": "accepted", "name": "second", "time": "2026-01-06T10:30:00Z", "solid": "00000000000000aa" },
        { "verdict": "comment", "name": "first", "time": "2026-01-07T08:00:00Z", "solid": "00000000000000aa", "comment": "seen" }
    ] }"#;

    #[test]
    fn a_verdict_holds_for_its_own_solid_until_it_is_withdrawn() {
        let mut log: Log = serde_json::from_str(SAMPLE).unwrap();
        let Standing { state, name, comment, .. } = log.standing(Some("00000000000000aa"));
        assert_eq!((state, &*name, &*comment), ("accepted", "second", "seen"));
        assert_eq!([Some("00000000000000bb"), None].map(|solid| log.standing(solid).state), ["lapsed"; 2]);
        log.entries.push(Entry { verdict: Verdict::Withdrawn, ..log.entries[1].clone() });
        assert_eq!(log.standing(Some("00000000000000aa")).state, "");
    }
}
