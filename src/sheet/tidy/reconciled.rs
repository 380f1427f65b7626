//! A second reading, for a sheet whose views disagree slightly or whose lines lean slightly.

use super::{COARSE, COARSE_LEAN, Slack, slips, tidy};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Tolerance};
use crate::read::Dimension;
use crate::sheet::plane::axis_of;
use crate::sheet::words::figure;
use crate::sheet::{Drawing, Stroke, View};

/// Taking positions as one is worth a warning beyond this share of the part's size.
const NOTICEABLE: f64 = 3e-4;
/// On a sheet with slips, positions within this share of the part are one: half the finest gap in the generated tiers.
const HAIRLINE: f64 = 1e-4;
/// Slanted lines keep some of the noise that was taken out: up to this many times the sheet's tolerance.
const MOST_NOISE_LEFT: f64 = 6.0;

/// `None` if there is nothing to reconcile. `size` is the diagonal of the part's box.
pub fn reconciled(drawing: &Drawing, dimensions: &[Dimension], size: f64) -> Option<Drawing> {
    let tolerance = drawing.tolerance;
    let strokes = drawing.views.iter().flat_map(|view| view.strokes.iter().map(move |stroke| (view, stroke)));
    let leaning: Vec<(&View, &Stroke)> = strokes.filter(|(_, stroke)| leans_slightly(&stroke.curve, size)).collect();
    let has_slips = slips::mend(drawing, dimensions, size).is_some();
    if !has_slips && leaning.is_empty() {
        return None;
    }
    let worst = leaning.iter().map(|(_, stroke)| lean(&stroke.curve)).fold(0.0, f64::max);
    let finest = (2.0 * tolerance.same).max(if has_slips { HAIRLINE * size } else { 0.0 });
    let width = (2.0 * worst).min(COARSE * size).max(finest);
    let mut coarse = drawing.clone();
    let severity = if width > NOTICEABLE * size { Severity::Warning } else { Severity::Note };
    let because = |cause: String| {
        let message = format!("{cause}, so positions within {} mm were taken as one", figure(width));
        Finding::new(Kind::Assumption, severity, message)
    };
    coarse.findings.push(leaning.first().map_or_else(
        || because("the views differ slightly".to_owned()),
        |(view, stroke)| {
            let name = view.name(drawing.projection);
            let place = stroke.curve.ends().map(|end| view.to_sheet.transform_point(&end));
            let finding = because(format!("a line in the {name} view leans by {} mm", figure(lean(&stroke.curve))));
            finding.in_view(name).at(place).of_entities(stroke.handles.clone())
        },
    ));
    let level_out = |coarse: &mut Drawing| {
        let slack = Slack::stated(width, size).reaching(COARSE * size);
        let (within, _) = tidy(&mut coarse.views, slack, drawing.projection);
        coarse.tolerance = Tolerance {
            same: within.same.clamp(tolerance.same, MOST_NOISE_LEFT * tolerance.same),
            loose: within.loose.max(tolerance.loose),
        };
    };
    // A line that is set straight first stays so when what it meets is moved.
    level_out(&mut coarse);
    if let Some((views, findings)) = slips::mend(&coarse, dimensions, size) {
        coarse.views = views;
        coarse.findings.extend(findings);
        level_out(&mut coarse);
    }
    Some(coarse)
}

fn lean(line: &Curve2) -> f64 {
    line.bounds().size().min()
}

fn leans_slightly(curve: &Curve2, size: f64) -> bool {
    axis_of(curve, (COARSE * size).min(COARSE_LEAN * curve.length())).is_some() && axis_of(curve, 0.0).is_none()
}
