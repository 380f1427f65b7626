//! Chooses the part to convert from a file that may hold several.

use crate::export::{PartLabel, Report};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::Box2;
use crate::options::Options;
use crate::read::Document;
use crate::sheet::Part;

/// One part of a file.
pub struct Choice {
    /// `None` if the part is the whole file.
    pub portion: Option<Document>,
    pub census: Census,
}

/// What a report says of the file's parts.
#[derive(Default)]
pub struct Census {
    count: usize,
    label: Option<PartLabel>,
    /// One for each assembly drawing.
    skipped: Vec<Finding>,
    /// That there are other parts, if none was asked for.
    caution: Option<String>,
    /// Why the part that was asked for cannot be converted.
    pub refusal: Option<String>,
}

/// The part that the options ask for, or else the one with the most lines.
pub fn choose(document: &Document, found: &[Part], options: &Options) -> Choice {
    let (assemblies, parts): (Vec<&Part>, Vec<&Part>) = found.iter().partition(|part| part.is_assembly);
    let (count, skipped) = (parts.len().max(1), assemblies.iter().copied().map(skipped).collect());
    let mut census = Census { count, skipped, ..Census::default() };
    let fullest = (0..parts.len()).rev().max_by_key(|&i| parts[i].document.entities.len()).unwrap_or(0);
    let index = options.part.map_or(fullest, |number| number.get() - 1);
    if index >= count {
        census.refusal = Some(format!("there is no part {}: the file holds only {count}", index + 1));
    } else if parts.is_empty() && !assemblies.is_empty() {
        census.refusal =
            Some("the file holds only assembly drawings, which give none of their parts in full".to_owned());
    }
    if index >= parts.len() {
        let whole = document.entities.iter().fold(Box2::EMPTY, |all, entity| all.union(entity.curve.bounds()));
        census.label = options.part.map(|_| PartLabel::new(index + 1, None, whole));
        return Choice { portion: None, census };
    }
    let mut document = parts[index].document.clone();
    census.label = Some(PartLabel::new(index + 1, parts[index].name.clone(), parts[index].place));
    if options.part.is_none() && count > 1 {
        let caution =
            format!("the file holds {count} parts, and this is part {}; --parts converts them all", index + 1);
        document.assumptions.push(caution.clone());
        census.caution = Some(caution);
    }
    Choice { portion: Some(document), census }
}

fn skipped(assembly: &Part) -> Finding {
    let message = "an assembly drawing was skipped";
    Finding::new(Kind::UnplacedView, Severity::Note, message).at([assembly.place.min, assembly.place.max])
}

impl Census {
    pub fn enter_in(&self, report: &mut Report) {
        if let Some(caution) = self.caution.as_ref().filter(|caution| !report.message.contains(*caution)) {
            report.message = format!("{} ({caution})", report.message);
        }
        (report.part_count, report.part) = (self.count, self.label.clone());
        report.findings.extend_from_slice(&self.skipped);
    }
}
