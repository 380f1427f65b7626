//! The result of a conversion, and the files that can be made of it.

use crate::error::Error;
use crate::export::{self, Measures, PartialMeasures, Picture, Redrawing, Report, Review};
use crate::finding::{Finding, Kind, Severity};
use crate::options::Options;
use crate::parts::Census;
use crate::read::Document;
use crate::settings::{LineRole, Settings, SheetLine};
use crate::sheet::{self, Analysis, Projection};
use crate::stage::stage;
use crate::verify::{self, Outcome, Status};
use std::sync::Arc;

/// What was found on one sheet.
pub struct Conversion {
    /// Absent if the file could not be read.
    source: Option<Arc<Source>>,
    report: Report,
    solutions: Vec<Solution>,
    partial: Option<Solution>,
}

/// The sheet as it was understood.
pub struct Source {
    pub bytes: Arc<[u8]>,
    pub document: Document,
    pub analysis: Analysis,
    pub census: Census,
    pub settings: Settings,
}

/// One solid that fits the sheet, in millimetres with Z up.
pub struct Solution {
    solid: crate::solid::Solid,
    measures: Measures,
    /// What the title block calls it.
    description: String,
    findings: Vec<Finding>,
}

impl Conversion {
    /// A failure with this cause, so that a sheet that was never read can have a report and a page.
    pub fn failed(cause: impl Into<String>) -> Self {
        Self::stopped(None, cause.into())
    }

    pub(crate) fn stopped(source: Option<Arc<Source>>, cause: String) -> Self {
        let mut report = Report::failed(cause);
        if let Some(Source { analysis, census, .. }) = source.as_deref() {
            (report.findings, report.true_size) = (analysis.findings.clone(), Some(analysis.size.clone()));
            report.title_block = analysis.title_block.clone();
            census.enter_in(&mut report);
        }
        Self { source, report, solutions: Vec::new(), partial: None }
    }

    /// The solids start with the one that the options ask for.
    pub(crate) fn of_outcome(source: Arc<Source>, outcome: Outcome, options: &Options) -> Self {
        let skipped = options.skipped();
        let Outcome { mut status, mut message, solutions, solution_count, count_is_complete, findings, partial } =
            outcome;
        if (1..=skipped).contains(&solutions.len()) {
            let cause = format!("there is no solution {}: the search found only {}", skipped + 1, solutions.len());
            return Self::stopped(Some(source), cause);
        }
        let first_repairs = solutions.first().map(|first| first.repairs.clone()).unwrap_or_default();
        let ranked = solutions.into_iter().zip(1..).skip(skipped);
        let mut solutions = Vec::from_iter(
            ranked.map(|(found, rank)| Solution::new(found, rank, &findings, &first_repairs, &source.analysis)),
        );
        if skipped > 0 && !solutions.is_empty() {
            message = format!("several solids fit, and number {} was picked", skipped + 1);
        }
        if let Some(fingerprint) = options.chosen().filter(|_| !solutions.is_empty()) {
            put_first(fingerprint, &mut solutions, &mut status, &mut message);
            solutions.truncate(options.max_solutions.max(1));
        }
        let explained = partial.as_ref().map(|partial| (partial.explained * 1e4).floor() / 1e4);
        let partial = partial.map(|partial| Solution::new(partial.solution, 1, &findings, &[], &source.analysis));
        let mut report = Report {
            partial: partial
                .as_ref()
                .zip(explained)
                .map(|(one, explained)| PartialMeasures { measures: one.measures.clone(), explained }),
            status,
            solution_count,
            count_is_complete,
            true_size: Some(source.analysis.size.clone()),
            title_block: source.analysis.title_block.clone(),
            solutions: solutions.iter().map(|solution| solution.measures.clone()).collect(),
            findings: solutions.first().map_or(findings, |first| first.findings.clone()),
            ..Report::failed(message)
        };
        source.census.enter_in(&mut report);
        Self { source: Some(source), report, solutions, partial }
    }

    /// How far the result can be trusted.
    pub fn status(&self) -> Status {
        self.report.status
    }

    /// The solids, likeliest first. Empty if and only if the status is [`Status::Failed`].
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// Where the status is [`Status::Failed`], the best valid solid that was found: the body, with as many
    /// details as fit. It is not the part, but may be finished by hand.
    pub fn partial(&self) -> Option<&Solution> {
        self.partial.as_ref()
    }

    /// The status, its reason, the findings and the solids' measures.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Takes the further solids, and their count, from a search of the same sheet that asked for more.
    /// The status, the findings and the solids that were known stay as they are.
    pub fn add_rivals(&mut self, wider: Self) {
        if (1..wider.solutions.len()).contains(&self.solutions.len()) {
            self.solutions.extend(wider.solutions.into_iter().skip(self.solutions.len()));
            self.report.solutions = self.solutions.iter().map(|solution| solution.measures.clone()).collect();
            if wider.report.solution_count > self.report.solution_count {
                self.report.solution_count = wider.report.solution_count;
                self.report.count_is_complete = wider.report.count_is_complete;
            }
        }
    }

    /// A self-contained HTML page that shows the sheet, the findings and the solids. `command` is
    /// the one that converts the sheet; the page adds `--pick` to it for each solid. If it ends in
    /// `-o picked.step`, the page names a file beside itself instead.
    ///
    /// # Errors
    ///
    /// Only [`Error::Internal`].
    pub fn review_page(&self, title: &str, command: &str) -> Result<String, Error> {
        stage("page", || {
            let solutions = self.solutions.iter().map(|one| (&one.solid, &one.measures, &*one.findings)).collect();
            let (picture, stages) = (self.picture(), self.stages());
            Review {
                partial: self.partial.as_ref().map(|one| &one.solid),
                title,
                command,
                report: &self.report,
                picture: picture.as_ref(),
                readings: self
                    .source
                    .as_ref()
                    .and_then(|source| source.analysis.readings.as_deref().ok())
                    .unwrap_or_default(),
                stages,
                solutions,
            }
            .page()
        })
    }

    /// A small SVG picture of the views, or `None` if the sheet has no line.
    pub fn thumbnail(&self) -> Option<String> {
        Some(export::thumbnail(&self.picture()?, &self.report.findings))
    }

    /// The drawing as DXF, with the findings added on layers of their own.
    ///
    /// # Errors
    ///
    /// If the sheet was never read, or cannot be written as DXF.
    pub fn mark_up(&self) -> Result<Redrawing, Error> {
        self.redrawn("markup", |source| export::mark_up(&source.bytes, &source.document, &self.report.findings))
    }

    /// The drawing as DXF, with the lines changed that the first solid needs changed, and all else kept. The
    /// visible and hidden lines that the settings add or name are drawn as they say.
    ///
    /// # Errors
    ///
    /// If the sheet was never read, or cannot be written as DXF.
    pub fn mend(&self) -> Result<Redrawing, Error> {
        self.redrawn("fixed", |Source { bytes, document, analysis, settings, .. }| {
            export::mend(
                bytes,
                document,
                analysis,
                &[corrections(settings, document), self.report.findings.clone()].concat(),
            )
        })
    }

    /// Only the file of [`Self::mark_up`]. Its warnings are logged.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn markup(&self) -> Result<Vec<u8>, Error> {
        self.mark_up().map(Redrawing::into_dxf)
    }

    /// Only the file of [`Self::mend`]. Its warnings are logged.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn fixed(&self) -> Result<Vec<u8>, Error> {
        self.mend().map(Redrawing::into_dxf)
    }

    fn redrawn(
        &self,
        name: &'static str,
        change: impl FnOnce(&Source) -> Result<Redrawing, String>,
    ) -> Result<Redrawing, Error> {
        let source = self.source.as_deref().ok_or_else(|| Error::Unreadable(self.report.message.clone()))?;
        stage(name, || change(source))?
            .map_err(|cause| Error::Unwritable(format!("the drawing cannot be saved as DXF: {cause}")))
    }

    fn picture(&self) -> Option<Picture> {
        let Source { document, analysis, .. } = self.source.as_deref()?;
        let guessed = analysis.readings.iter().flatten().map(|reading| reading.projection);
        let projection = self
            .solutions
            .iter()
            .chain(&self.partial)
            .map(|solution| solution.measures.projection)
            .chain(guessed)
            .next();
        Picture::new(document, analysis, projection.unwrap_or(Projection::First))
    }

    /// How far a failed conversion got.
    fn stages(&self) -> Vec<(String, bool)> {
        let Some(Source { document, analysis, .. }) = self.source.as_deref() else {
            return vec![("Stopped before any line could be shown".to_owned(), false)];
        };
        let read = (format!("Lines read from the file: {}", document.entities.len()), true);
        match analysis.readings.iter().flatten().next() {
            None => vec![read, ("The views were not found".to_owned(), false)],
            Some(reading) => {
                let views = (format!("Views found: {}", reading.views.len()), true);
                vec![read, views, ("No solid was found".to_owned(), false)]
            }
        }
    }
}

/// Moves the solid with this fingerprint to the front, or warns that there is none.
fn put_first(fingerprint: &str, solutions: &mut [Solution], status: &mut Status, message: &mut String) {
    match solutions.iter().position(|one| one.measures.fingerprint.eq_ignore_ascii_case(fingerprint)) {
        Some(_) if solutions.len() == 1 => {}
        Some(position) => {
            solutions[..=position].rotate_right(1);
            *message = format!("several solids fit, and the settings choose number {}", position + 1);
        }
        None => {
            *message =
                "the solid that the settings choose is not among those that fit, so the likeliest was taken".to_owned();
            let warning = Finding::new(Kind::Ambiguity, Severity::Warning, &*message);
            for Solution { findings, .. } in solutions {
                let errors = findings.partition_point(|finding| finding.severity == Severity::Error);
                findings.insert(errors, warning.clone());
            }
            if *status == Status::Exact {
                *status = Status::Ambiguous;
            }
        }
    }
}

/// The edges that the settings add or redraw, as the faults that they mend. An ignored line may be
/// annotation, and stays.
fn corrections(settings: &Settings, document: &Document) -> Vec<Finding> {
    /// The points of an arc only have to be enough for it to be known again.
    const POINTS: u32 = 16;
    let fault = |kind: Kind, what: &str, line: &SheetLine| {
        let (curve, role) = (sheet::curve_of(line), line.role.as_str());
        let steps = if line.via.is_some() { POINTS } else { 1 };
        let finding = Finding::new(kind, Severity::Error, format!("the settings {what} {role} line"))
            .at((0..=steps).map(|step| curve.point(f64::from(step) / f64::from(steps))));
        let is_edge = matches!(line.role, LineRole::Visible | LineRole::Hidden);
        is_edge.then(|| Finding { hidden: Some(line.role == LineRole::Hidden), ..finding })
    };
    // A plot is written from the corrected document, which has the added lines but not their look.
    let lack = if document.paper.is_some() { Kind::WrongLinetype } else { Kind::Missing };
    let added = settings.added_lines.iter().filter_map(|line| fault(lack, "add a", line));
    added.chain(settings.lines.iter().filter_map(|line| fault(Kind::WrongLinetype, "make this a", line))).collect()
}

impl Solution {
    /// Its findings are those of the first solution, with its own repairs in place of that one's.
    fn new(
        found: verify::Solution,
        rank: usize,
        findings: &[Finding],
        first_repairs: &[Finding],
        sheet: &Analysis,
    ) -> Self {
        let holes = export::holes(&found.solid, found.projection, sheet.readings.as_deref().unwrap_or_default());
        let measures = Measures::of(&found.solid, rank, found.projection, holes);
        let shared = findings.iter().filter(|finding| !first_repairs.contains(finding)).cloned();
        let mut findings: Vec<Finding> = found.repairs.into_iter().chain(shared).collect();
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        Self { solid: found.solid, measures, description: sheet.title_block.description(), findings }
    }

    /// Its volume, area, size and number of faces.
    pub fn measures(&self) -> &Measures {
        &self.measures
    }

    /// The sheet's findings if this is the solid that was meant, gravest first.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The text of a STEP AP214 file with the solid as a product called `name`, which the title block describes.
    ///
    /// # Errors
    ///
    /// Only [`Error::Internal`].
    pub fn step(&self, name: &str) -> Result<String, Error> {
        stage("step", || export::described_step(&self.solid, name, &self.description))
    }

    /// The content of a binary STL file.
    ///
    /// # Errors
    ///
    /// Only [`Error::Internal`].
    pub fn stl(&self, name: &str) -> Result<Vec<u8>, Error> {
        stage("stl", || export::stl(&self.solid, name))
    }
}
