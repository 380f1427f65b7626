//! What the summary keeps of one sheet.

use super::outputs::Output;
use orthosolid::{Report, Severity, Status};
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub sheet: String,
    /// The stem of its outputs, as a relative URL. Unlike `sheet`, this is exact for a name that is not Unicode.
    pub link: String,
    /// The stem of its outputs, if that is not the sheet's name.
    pub shortened: Option<String>,
    pub status: Status,
    pub message: String,
    pub solution_count: u64,
    pub volume: Option<f64>,
    pub size: Option<[f64; 3]>,
    /// How many errors, warnings and notes there are.
    pub findings: [usize; 3],
    /// The findings' codes, each once.
    pub codes: String,
    pub outputs: Vec<Output>,
    /// Whether its outputs could not be written.
    pub unwritten: bool,
}

impl Row {
    pub fn new(name: &Path, stem: &Path, report: &Report, outputs: Vec<Output>) -> Self {
        let codes: std::collections::BTreeSet<&str> = report.findings.iter().map(|finding| &*finding.code).collect();
        let count = |severity| report.findings.iter().filter(|finding| finding.severity == severity).count();
        Self {
            sheet: name.display().to_string(),
            link: relative_url(stem),
            shortened: (stem != name).then(|| stem.display().to_string()),
            status: report.status,
            message: report.message.clone(),
            solution_count: report.solution_count,
            volume: report.solutions.first().map(|solid| solid.volume),
            size: report.solutions.first().map(|solid| solid.size),
            findings: [Severity::Error, Severity::Warning, Severity::Note].map(count),
            codes: Vec::from_iter(codes).join(" "),
            outputs,
            unwritten: false,
        }
    }

    /// The path of an output below the output folder, if it was written.
    pub fn path_of(&self, output: Output) -> Option<String> {
        let stem = self.shortened.as_ref().unwrap_or(&self.sheet);
        self.outputs.contains(&output).then(|| format!("{stem}.{}", output.extension()))
    }
}

fn relative_url(path: &Path) -> String {
    let escape = |&byte: &u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let names: Vec<String> = path.iter().map(|name| name.as_encoded_bytes().iter().map(escape).collect()).collect();
    names.join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_become_a_scheme_a_query_or_a_fragment() {
        assert_eq!(relative_url(Path::new("javascript:x/a b#1?.dxf")), "javascript%3Ax/a%20b%231%3F.dxf");
    }
}
