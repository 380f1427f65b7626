//! The review page: one file that holds its data as JSON, and the script that shows it.

mod model;

use super::picture::Place;
use super::{Measures, Picture, Report};
use crate::finding::Finding;
use crate::geom::Box3;
use crate::sheet::Drawing;
use crate::solid::Solid;
use serde::Serialize;
use serde_json::json;

const PAGE: &str = include_str!("page.html");
const PANES: &str = include_str!("panes.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("dom.js"),
    include_str!("lines.js"),
    include_str!("sheet.js"),
    include_str!("model.js"),
    include_str!("raster.js"),
    include_str!("solid.js"),
    include_str!("measure.js"),
    include_str!("links.js"),
    include_str!("page.js"),
);
/// The version of the page's data, which `orthosolid review` reads again from the pages of a batch.
const FORMAT: u32 = 1;

/// All that a page shows.
pub struct Review<'a> {
    pub title: &'a str,
    /// The command that converts the sheet, to which the page adds `--pick`.
    pub command: &'a str,
    pub report: &'a Report,
    pub picture: Option<&'a Picture>,
    pub readings: &'a [Drawing],
    /// Each stage that was reached, and whether it was passed.
    pub stages: Vec<(String, bool)>,
    /// The best solid of a sheet that failed.
    pub partial: Option<&'a Solid>,
    pub solutions: Vec<(&'a Solid, &'a Measures, &'a [Finding])>,
}

#[derive(Serialize)]
struct Placed<'a> {
    #[serde(flatten)]
    finding: &'a Finding,
    place: Option<Place>,
}

impl<'a> Review<'a> {
    pub fn page(&self) -> String {
        let Report { status, message, solution_count, count_is_complete, true_size, findings, .. } = self.report;
        let solids = self.solutions.iter().map(|(solid, ..)| *solid).chain(self.partial);
        let bounds = solids.fold(Box3::EMPTY, |all, solid| all.union(solid.bounds()));
        let views = |solid, measures: &Measures| {
            self.picture.map(|picture| model::views(solid, measures.projection, self.readings, picture))
        };
        let solutions = self.solutions.iter().map(|(solid, measures, findings)| {
            let (mesh, views) = (model::mesh(solid, bounds), views(solid, measures));
            json!({ "measures": measures, "mesh": mesh, "views": views, "findings": self.placed(findings) })
        });
        let partial = self.partial.zip(self.report.partial.as_ref()).map(|(solid, partial)| {
            json!({ "measures": partial, "mesh": model::mesh(solid, bounds), "views": views(solid, &partial.measures) })
        });
        let data = json!({
            "format": FORMAT,
            "title": self.title,
            "command": self.command,
            "status": status,
            "message": message,
            "solution_count": solution_count,
            "count_is_complete": count_is_complete,
            "facts": Vec::from_iter(true_size.iter().map(|size| ("True size", &size.reason))),
            "true_size": true_size,
            "part": self.report.part.as_ref().map(|label| label.number),
            "part_count": self.report.part_count,
            "picture": self.picture,
            "stages": self.stages,
            "solutions": Vec::from_iter(solutions),
            "partial": partial,
            "findings": self.solutions.is_empty().then(|| self.placed(findings)),
        });
        // With no `<` in the data, no text can end the script element that holds it. The data goes in
        // last, so that no text is taken for a placeholder.
        let data = data.to_string().replace('<', "\\u003c");
        let parts = [("{{style}}", STYLE), ("{{panes}}", PANES), ("{{script}}", SCRIPT), ("{{data}}", &data)];
        parts.into_iter().fold(PAGE.to_owned(), |page, (placeholder, part)| page.replacen(placeholder, part, 1))
    }

    fn placed(&self, findings: &'a [Finding]) -> Vec<Placed<'a>> {
        let place = |finding| self.picture.and_then(|picture| picture.place(finding));
        findings.iter().map(|finding| Placed { finding, place: place(finding) }).collect()
    }
}
