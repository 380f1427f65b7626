//! What the summary keeps of one sheet.

use super::link;
use super::outputs::{Output, beside, stem_of};
use super::sign_off::Standing;
use crate::cli::files::portable;
use orthosolid::{Conversion, Report, Severity, Status, TitleBlock};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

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
    /// The fingerprint of its solid. Release 0.1.0 stored none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solid: Option<String>,
    /// Whether it has settings of its own.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub corrected: bool,
    /// What there is to say about its fixed drawing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
    /// Read afresh for each summary.
    #[serde(skip)]
    pub review: Standing,
}

impl Row {
    /// `placed` gives each output with the extension that it has.
    pub fn new(name: &Path, report: &Report, placed: &[(Output, String)]) -> Self {
        let stem = &stem_of(name);
        let displaced = placed.iter().filter(|(output, extension)| output.extension() != extension);
        let codes: std::collections::BTreeSet<&str> = report.findings.iter().map(|finding| &*finding.code).collect();
        let count = |severity| report.findings.iter().filter(|finding| finding.severity == severity).count();
        Self {
            sheet: portable(name),
            link: link::of(stem),
            shortened: (stem != name).then(|| portable(stem)),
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
            solid: report.solutions.first().map(|solid| solid.fingerprint.clone()),
            corrected: false,
            remarks: Vec::new(),
            review: Standing::default(),
        }
    }

    /// Makes it the row of one part of a sheet, if it is one. Its outputs keep their stem.
    pub fn of_part(self, part: Option<(&Path, [usize; 2])>) -> Self {
        let Some((sheet_name, [number, count])) = part else { return self };
        Self {
            shortened: Some(self.stem().to_owned()),
            sheet: portable(sheet_name),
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

    /// The stem of its outputs in the output folder.
    pub fn stem_in(&self, output: &Path) -> PathBuf {
        output.join(link::path(&self.link).unwrap_or_default())
    }

    pub fn with_review(self, output: &Path) -> Self {
        Self { review: Standing::load(&self.stem_in(output), self.solid.as_deref()), ..self }
    }

    pub fn extensions(&self) -> impl Iterator<Item = String> {
        self.outputs.iter().map(|output| self.extension_of(*output))
    }

    pub fn extension_of(&self, output: Output) -> String {
        if self.displaced.contains(&output) { beside(output.extension()) } else { output.extension().to_owned() }
    }

    /// The path of an output below the output folder, if it was written.
    pub fn path_of(&self, output: Output) -> Option<String> {
        self.outputs.contains(&output).then(|| format!("{}.{}", self.stem(), self.extension_of(output)))
    }

    /// A sentence for each file beside the outputs that is not this row's result, and for what a fixed drawing lacks.
    pub fn cautions(&self) -> impl Iterator<Item = String> {
        let stem = self.stem();
        let kept = self.kept.iter().map(move |extension| {
            let displaced = self.displaced.iter().find(|output| output.extension() == extension);
            kept_notice(&format!("{stem}.{extension}"), displaced.and_then(|output| self.path_of(*output)).as_deref())
        });
        kept.chain(self.remarks.clone()).chain(self.earlier.iter().map(move |output| {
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
