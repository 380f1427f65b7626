//! The review page: one file that holds its data as JSON, and the script that shows it.

use super::picture::Place;
use super::{Measures, Picture, Report};
use crate::finding::Finding;
use crate::geom::{Point3, Vec3, prelude::*};
use crate::solid::Solid;
use serde::Serialize;
use serde_json::json;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str =
    concat!(include_str!("dom.js"), include_str!("sheet.js"), include_str!("solid.js"), include_str!("page.js"));

/// Meshes are scaled to this radius and stored as whole numbers, which keeps the page small.
const MESH_RADIUS: f64 = 10_000.0;
/// How far triangles may stray from the faces, as a share of the radius: under half a pixel.
const MESH_ACCURACY: f64 = 1e-3;
const NORMAL_LENGTH: f64 = 99.0;

/// All that a page shows.
pub struct Review<'a> {
    pub title: &'a str,
    /// The command that converts the sheet, to which the page adds `--pick`.
    pub command: &'a str,
    pub report: &'a Report,
    pub picture: Option<&'a Picture>,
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
        let solutions = self.solutions.iter().map(|(solid, measures, findings)| {
            json!({ "measures": measures, "mesh": mesh(solid), "findings": self.placed(findings) })
        });
        let data = json!({
            "title": self.title,
            "command": self.command,
            "status": status,
            "message": message,
            "solution_count": solution_count,
            "count_is_complete": count_is_complete,
            "facts": Vec::from_iter(true_size.iter().map(|size| ("True size", &size.reason))),
            "picture": self.picture,
            "stages": self.stages,
            "solutions": Vec::from_iter(solutions),
            "partial": self.partial.map(|solid| json!({ "measures": self.report.partial, "mesh": mesh(solid) })),
            "findings": self.solutions.is_empty().then(|| self.placed(findings)),
        });
        // With no `<` in the data, no text can end the script element that holds it. The data goes in
        // last, so that no text is taken for a placeholder.
        let data = data.to_string().replace('<', "\\u003c");
        PAGE.replacen("{{style}}", STYLE, 1).replacen("{{script}}", SCRIPT, 1).replacen("{{data}}", &data, 1)
    }

    fn placed(&self, findings: &'a [Finding]) -> Vec<Placed<'a>> {
        let place = |finding| self.picture.and_then(|picture| picture.place(finding));
        findings.iter().map(|finding| Placed { finding, place: place(finding) }).collect()
    }
}

fn mesh(solid: &Solid) -> serde_json::Value {
    let bounds = solid.bounds();
    let (centre, radius) = (bounds.center(), bounds.size().norm() / 2.0);
    let mesh = solid.mesh(MESH_ACCURACY * radius);
    let whole = |vector: Vec3| vector.map(f64::round).to_array().map(|value| value as i32);
    let scaled = |point: &Point3| whole((point - centre) * MESH_RADIUS / radius);
    let segments = mesh.edges.iter().flat_map(|edge| edge.windows(2).flatten());
    json!({
        "radius": MESH_RADIUS,
        "points": Vec::from_iter(mesh.points.iter().flat_map(scaled)),
        "normals": Vec::from_iter(mesh.normals.iter().flat_map(|normal| whole(normal * NORMAL_LENGTH))),
        "triangles": mesh.triangles.as_flattened(),
        "edges": Vec::from_iter(segments.flat_map(scaled)),
    })
}
