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
/// Slanted lines keep some of the noise that was taken out: up to this many times the sheet's tolerance.
const MOST_NOISE_LEFT: f64 = 6.0;

/// `None` if there is nothing to reconcile. `size` is the diagonal of the part's box.
pub fn reconciled(drawing: &Drawing, dimensions: &[Dimension], size: f64) -> Option<Drawing> {
    let tolerance = drawing.tolerance;
    let mended = slips::mend(drawing, dimensions, size);
    let strokes = drawing.views.iter().flat_map(|view| view.strokes.iter().map(move |stroke| (view, stroke)));
    let leaning: Vec<(&View, &Stroke)> = strokes.filter(|(_, stroke)| leans_slightly(&stroke.curve, size)).collect();
    if mended.is_none() && leaning.is_empty() {
        return None;
    }
    let worst = leaning.iter().map(|(_, stroke)| lean(&stroke.curve)).fold(0.0, f64::max);
    let width = (2.0 * worst).min(COARSE * size).max(2.0 * tolerance.same);
    let mut coarse = drawing.clone();
    coarse.findings.extend(leaning.first().map(|(view, stroke)| {
        let name = view.name(drawing.projection);
        let message = format!(
            "a line in the {name} view leans by {} mm, so positions within {} mm were taken as one",
            figure(lean(&stroke.curve)),
            figure(width)
        );
        let severity = if width > NOTICEABLE * size { Severity::Warning } else { Severity::Note };
        let place = stroke.curve.ends().map(|end| view.to_sheet.transform_point(&end));
        Finding::new(Kind::Assumption, severity, message).in_view(name).at(place).of_entities(stroke.handles.clone())
    }));
    if let Some((views, findings)) = mended {
        coarse.views = views;
        coarse.findings.extend(findings);
    }
    let (within, _) = tidy(&mut coarse.views, Slack::stated(width, size).reaching(COARSE * size), drawing.projection);
    coarse.tolerance = Tolerance {
        same: within.same.clamp(tolerance.same, MOST_NOISE_LEFT * tolerance.same),
        loose: within.loose.max(tolerance.loose),
    };
    Some(coarse)
}

fn lean(line: &Curve2) -> f64 {
    line.bounds().size().min()
}

fn leans_slightly(curve: &Curve2, size: f64) -> bool {
    axis_of(curve, (COARSE * size).min(COARSE_LEAN * curve.length())).is_some() && axis_of(curve, 0.0).is_none()
}
