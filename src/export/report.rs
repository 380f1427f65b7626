//! The JSON report. Scripts rely on it, so a change of meaning needs a new schema number.

use super::Hole;
use crate::finding::Finding;
use crate::geom::{Box2, prelude::*};
use crate::sheet::{Projection, Size, TitleBlock};
use crate::solid::Solid;
use crate::verify::Status;
use serde::Serialize;

const SCHEMA: u32 = 1;

/// What a conversion found, as `--report` writes it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub schema: u32,
    /// The name of the sheet's file, for the caller to fill in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// Which part of the file this is, if one was asked for or there are several.
    #[serde(flatten)]
    pub part: Option<PartLabel>,
    /// How many parts the file holds.
    #[serde(skip_serializing_if = "is_one")]
    pub part_count: usize,
    /// How far the result can be trusted.
    pub status: Status,
    /// The reason for the status.
    pub message: String,
    /// How many solutions were found.
    pub solution_count: u64,
    /// Whether there are no more than that.
    pub count_is_complete: bool,
    /// The units and the scale that were decided on, and why. Absent if the file could not be read.
    pub true_size: Option<Size>,
    /// What the title block calls the part.
    pub title_block: TitleBlock,
    /// The solids, likeliest first.
    pub solutions: Vec<Measures>,
    /// Where the status is `failed`, the best valid solid that was found. It is no result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partial: Option<PartialMeasures>,
    /// What there is to tell the drafter, if the first solid is the one that was meant.
    pub findings: Vec<Finding>,
    /// The report on each part, in a report made by [`Report::of_parts`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Report>,
}

/// What tells one part of a file from the others.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PartLabel {
    /// Its place in reading order, counting from 1.
    #[serde(rename = "part")]
    pub number: usize,
    /// Its title, or else its number.
    pub name: String,
    /// The least x and y of its border or its views, and the greatest, in the sheet's own coordinates.
    pub place: [f64; 4],
}

impl PartLabel {
    pub(crate) fn new(number: usize, name: Option<String>, place: Box2) -> Self {
        let place = if place.is_empty() { [0.0; 4] } else { [place.min.x, place.min.y, place.max.x, place.max.y] };
        Self { number, name: name.unwrap_or_else(|| format!("part {number}")), place }
    }
}

fn is_one(count: &usize) -> bool {
    *count == 1
}

/// What a report says of one solid.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The STEP file that holds it, for the caller to fill in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<String>,
    /// The STL file that holds it, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stl: Option<String>,
    /// Its place among the solutions, counting from 1.
    pub rank: usize,
    /// Names its shape and place to the micrometre, and is the same in every run that finds that solid.
    pub fingerprint: String,
    /// In cubic millimetres.
    pub volume: f64,
    /// In square millimetres.
    pub area: f64,
    /// The sides of its bounding box along X, Y and Z, in millimetres.
    pub size: [f64; 3],
    /// How many faces it has.
    pub faces: usize,
    /// The convention under which the sheet shows it.
    pub projection: Projection,
    /// Its round holes, smallest first.
    pub holes: Vec<Hole>,
}

/// What a report says of a partial solid.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PartialMeasures {
    /// As for any solid.
    #[serde(flatten)]
    pub measures: Measures,
    /// The share of the views' lines, by length, that it gives. The findings mark the rest.
    pub explained: f64,
}

impl Report {
    pub(crate) fn failed(message: String) -> Self {
        Self {
            schema: SCHEMA,
            sheet: None,
            part: None,
            part_count: 1,
            parts: Vec::new(),
            status: Status::Failed,
            message,
            solution_count: 0,
            count_is_complete: false,
            true_size: None,
            title_block: TitleBlock::default(),
            solutions: Vec::new(),
            partial: None,
            findings: Vec::new(),
        }
    }

    /// The report on a whole file. Its status is the worst of its parts', and they hold the solids and findings.
    pub fn of_parts(parts: Vec<Self>) -> Self {
        let statuses = [Status::Exact, Status::Ambiguous, Status::Repaired, Status::Failed];
        let counts = statuses.map(|status| (status, parts.iter().filter(|part| part.status == status).count()));
        let counts: Vec<_> = counts.into_iter().filter(|(_, count)| *count > 0).collect();
        let tally: Vec<String> = counts.iter().map(|(status, count)| format!("{count} {}", status.name())).collect();
        let noun = if parts.len() == 1 { "part" } else { "parts" };
        let message = format!("the file holds {} {noun}: {}", parts.len(), tally.join(", "));
        let status = counts.last().map_or(Status::Failed, |(worst, _)| *worst);
        Self { status, part_count: parts.len(), parts, ..Self::failed(message) }
    }

    /// Indented JSON that ends in a line break.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report has no map with keys other than strings") + "\n"
    }
}

impl Measures {
    pub(crate) fn of(solid: &Solid, rank: usize, projection: Projection, holes: Vec<Hole>) -> Self {
        Self {
            step: None,
            stl: None,
            rank,
            fingerprint: solid.fingerprint(),
            volume: without_noise(solid.volume()),
            area: without_noise(solid.area()),
            size: solid.bounds().size().to_array().map(without_noise),
            faces: super::step::face_count(solid),
            projection,
            holes,
        }
    }
}

/// Nine significant digits, so that 40 is not reported as 39.99999999999999.
pub(super) fn without_noise(value: f64) -> f64 {
    format!("{value:.8e}").parse().unwrap_or(value)
}

impl Status {
    /// The word that reports use for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Ambiguous => "ambiguous",
            Self::Repaired => "repaired",
            Self::Failed => "failed",
        }
    }
}
