//! Draws the findings over the drawing, each kind on a layer of its own.

use super::canvas::{Canvas, Look};
use super::dxf::Dxf;
use super::erase::erase;
use super::groups::LAYER;
use super::redrawing::Redrawing;
use super::refit::curve_of;
use super::survey::Survey;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve2, Point2, Vec2, prelude::*};
use crate::read::{Document, MARKUP_LAYERS};

/// The height of text as a share of the sheet's diagonal: 2.5 mm on an A3 sheet.
const TEXT_HEIGHT: f64 = 0.005;
/// Older CAD systems take no more than 255 characters in a line of text.
const LINE_LENGTH: usize = 120;

/// Each finding gets its number at its place, and its message in a list below the sheet. The marks of an
/// earlier audit go.
pub fn mark_up(mut dxf: Dxf, document: &Document, findings: &[Finding]) -> Redrawing {
    let canvas = Canvas::new(&dxf, document, || Survey::of(&dxf).is_on_paper(&dxf));
    for id in dxf.members(&["BLOCKS", "ENTITIES"]) {
        if dxf[id].text(LAYER).starts_with(MARKUP_LAYERS.as_bytes()) && !dxf[id].is("BLOCK") && !dxf[id].is("ENDBLK") {
            erase(&mut dxf, id);
        }
    }
    let bounds = document.entities.iter().map(|entity| entity.curve.bounds()).reduce(Box2::union);
    let sheet = bounds.unwrap_or(Box2 { min: Point2::origin(), max: Point2::new(300.0, 300.0) });
    let height = TEXT_HEIGHT * sheet.size().norm();
    let mut list = sheet.min - Vec2::Y * 2.0 * height;
    for (number, finding) in (1..).zip(findings) {
        let layer = layer_name(finding.kind);
        dxf.provide_layer(&layer, colour(finding));
        let look = Look::new(&dxf, &layer, "CONTINUOUS");
        let label = format!("{number}: {}", finding.code);
        let ring = finding.points.first().map(|point| Curve2::circle(Point2::from(*point), height));
        if let Some(curve) = curve_of(finding).or(ring) {
            let dashed = finding.hidden == Some(true);
            let linetype = if dashed { dxf.provide_dashes(height) } else { "CONTINUOUS" };
            let line_look = Look::new(&dxf, &layer, linetype);
            canvas.draw(&mut dxf, &curve, &line_look);
            canvas.write(&mut dxf, &label, curve.point(0.5) + Vec2::repeat(height / 2.0), height, &look);
        }
        for line in wrapped(&format!("{label} {}", finding.message)) {
            list.y -= 1.8 * height;
            canvas.write(&mut dxf, &line, list, height, &look);
        }
    }
    Redrawing { dxf: dxf.to_bytes(), done: findings.to_vec(), ..Redrawing::default() }
}

fn layer_name(kind: Kind) -> String {
    format!("{MARKUP_LAYERS}{}", serde_json::json!(kind).as_str().unwrap_or_default().to_uppercase())
}

/// Numbers of the AutoCAD Color Index that are near to the review page's colours.
fn colour(finding: &Finding) -> i64 {
    match (finding.kind, finding.severity) {
        (Kind::Stray, _) => 6,
        (Kind::WrongLinetype, _) => 30,
        (_, Severity::Error) => 1,
        (_, Severity::Warning) => 40,
        (_, Severity::Note) => 4,
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE_LENGTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
