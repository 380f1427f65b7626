//! What the summary keeps of one sheet.

use super::outputs::{Output, beside, stem_of};
use orthosolid::{Conversion, Report, Severity, Status, TitleBlock};
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub sheet: String,
    /// The stem of its outputs, as a relative URL. Unlike `sheet`, this is exact for a name that is not Unicode.
    pub link: String,
    /// The stem of its outputs, if that is not the sheet's name.
    pub shortened: Option<String>,
    /// Which of how many parts, if the sheet has several and each has a row.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<[usize; 2]>,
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
    /// Those of the outputs that lie beside a file of the user's, which has taken their place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub displaced: Vec<Output>,
    /// The extensions of the files that the user wrote or changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kept: Vec<String>,
    /// The solids that an audit left in place, though they differ from its own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Output>,
    /// Whether its outputs could not be written.
    pub unwritten: bool,
    #[serde(default)]
    pub title_block: TitleBlock,
}

impl Row {
    /// `placed` gives each output with the extension that it has.
    pub fn new(name: &Path, report: &Report, placed: &[(Output, String)]) -> Self {
        let stem = &stem_of(name);
        let displaced = placed.iter().filter(|(output, extension)| output.extension() != extension);
        let codes: std::collections::BTreeSet<&str> = report.findings.iter().map(|finding| &*finding.code).collect();
        let count = |severity| report.findings.iter().filter(|finding| finding.severity == severity).count();
        Self {
            sheet: name.display().to_string(),
            link: relative_url(stem),
            shortened: (stem != name).then(|| stem.display().to_string()),
            part: None,
            status: report.status,
            message: report.message.clone(),
            solution_count: report.solution_count,
            volume: report.solutions.first().map(|solid| solid.volume),
            size: report.solutions.first().map(|solid| solid.size),
            findings: [Severity::Error, Severity::Warning, Severity::Note].map(count),
            codes: Vec::from_iter(codes).join(" "),
            outputs: placed.iter().map(|(output, _)| *output).collect(),
            displaced: displaced.map(|(output, _)| *output).collect(),
            kept: Vec::new(),
            earlier: Vec::new(),
            unwritten: false,
            title_block: report.title_block.clone(),
        }
    }

    /// Makes it the row of one part of a sheet. Its outputs keep their stem.
    pub fn of_part(self, sheet_name: &Path, [number, count]: [usize; 2]) -> Self {
        Self {
            shortened: Some(self.stem().to_owned()),
            sheet: sheet_name.display().to_string(),
            part: Some([number, count]),
            message: format!("part {number} of {count}: {}", self.message),
            ..self
        }
    }

    /// A row with no outputs.
    pub fn failed(name: &Path, cause: String) -> Self {
        Self::new(name, Conversion::failed(cause).report(), &[])
    }

    pub fn stem(&self) -> &str {
        self.shortened.as_ref().unwrap_or(&self.sheet)
    }

    pub fn extensions(&self) -> impl Iterator<Item = String> {
        self.outputs.iter().map(|output| self.extension_of(*output))
    }

    fn extension_of(&self, output: Output) -> String {
        if self.displaced.contains(&output) { beside(output.extension()) } else { output.extension().to_owned() }
    }

    /// The path of an output below the output folder, if it was written.
    pub fn path_of(&self, output: Output) -> Option<String> {
        self.outputs.contains(&output).then(|| format!("{}.{}", self.stem(), self.extension_of(output)))
    }

    /// A sentence for each file beside the outputs that is not this row's result.
    pub fn cautions(&self) -> impl Iterator<Item = String> {
        let stem = self.stem();
        let kept = self.kept.iter().map(move |extension| {
            let displaced = self.displaced.iter().find(|output| output.extension() == extension);
            kept_notice(&format!("{stem}.{extension}"), displaced.and_then(|output| self.path_of(*output)).as_deref())
        });
        kept.chain(self.earlier.iter().map(move |output| {
            format!("{stem}.{} is kept, but differs from the solid that the audit found", output.extension())
        }))
    }

    /// The message, and the cautions after it.
    pub fn full_message(&self) -> String {
        self.cautions().fold(self.message.clone(), |message, caution| format!("{message} ({caution})"))
    }
}

pub fn kept_notice(file: &str, result: Option<&str>) -> String {
    let advice = result.map(|result| format!("; the new result is {result}")).unwrap_or_default();
    format!("{file} was changed or put there by someone else, and is kept{advice}")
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
