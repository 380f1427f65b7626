//! The independent check: projects a solid again, and finds where the sheet differs.

mod conventions;
mod layer;
#[cfg(test)]
mod tests;
mod wording;

use crate::finding::{Finding, Kind};
use crate::geom::{Curve2, Frame, intervals};
use crate::project::{Camera, Cutaway, Line, Projector};
use crate::sheet::{Drawing, Projection, Stroke, Style, View};
use crate::solid::Solid;
use conventions::Conventions;
use layer::{Layer, Mark};

/// A run of line on which the sheet and the solid disagree.
struct Fault<'a> {
    kind: Kind,
    curve: Curve2,
    /// How the line should be drawn; for a stray line, how it is.
    style: Style,
    handles: &'a [u64],
}

/// The lines that would have to be added, removed or redrawn for the sheet to show this solid, which
/// is in the drawing's own coordinates. With `wireframe`, visibility does not count.
pub fn compare(solid: &Solid, drawing: &Drawing, projection: Projection, wireframe: bool) -> Vec<Finding> {
    let projector = Projector::new(solid, drawing.tolerance);
    let mut findings = Vec::new();
    for view in &drawing.views {
        let camera = camera(view, projection, &projector);
        let lines = projector.view(&camera);
        let conventions = Conventions::new(view, &camera, &projector.skin, drawing.tolerance, wireframe);
        let faults = missing(&lines, view, &conventions).into_iter().chain(unexplained(view, &lines, &conventions));
        let faults = faults.filter(|fault| !conventions.permit(fault));
        findings.extend(faults.map(|fault| wording::finding(&fault, view, projection, drawing.tolerance)));
    }
    findings
}

/// A cut that the sheet does not place goes through the middle.
fn camera(view: &View, projection: Projection, projector: &Projector) -> Camera {
    let side = if projection == Projection::First { -1.0 } else { 1.0 };
    let middle = view.frame.height(projector.skin.bounds.center());
    let cuts = view.section.iter().flat_map(|section| &section.cuts);
    Camera {
        frame: Frame { toward: view.frame.toward * side, ..view.frame },
        cuts: cuts
            .map(|cut| Cutaway { region: cut.region.clone(), height: cut.height.unwrap_or(middle) * side })
            .collect(),
    }
}

fn missing<'a>(lines: &[Line], view: &View, conventions: &Conventions) -> Vec<Fault<'a>> {
    let drawn = Layer::new(view.strokes.iter().map(Mark::from).collect(), conventions.tolerance);
    let mut faults = Vec::new();
    for line in lines.iter().filter(|line| conventions.demand(line)) {
        for [from, to] in drawn.lacks(line.into(), |_| true) {
            faults.push(Fault {
                kind: Kind::Missing,
                curve: line.curve.part(from, to),
                style: line.style,
                handles: &[],
            });
        }
    }
    faults
}

/// The drawn lines that have no edge, or one of the other visibility.
fn unexplained<'a>(view: &'a View, lines: &[Line], conventions: &Conventions) -> Vec<Fault<'a>> {
    let edges = Layer::new(lines.iter().map(Mark::from).collect(), conventions.tolerance);
    let mut faults = Vec::new();
    for stroke @ Stroke { curve, style, handles, .. } in view.strokes.iter().filter(|stroke| !stroke.optional) {
        let explains = |i: usize| conventions.explain(&lines[i], *style);
        let wrong = edges.lacks(stroke.into(), explains);
        if wrong.is_empty() {
            continue;
        }
        let stray = edges.lacks(stroke.into(), |i| explains(i) || !lines[i].optional);
        let over_edges = intervals::intersection(&wrong, &intervals::complement(&stray, [0.0, 1.0]));
        let over_edges = over_edges
            .into_iter()
            .map(|[from, to]| curve.part(from, to))
            .filter(|run| run.length() > conventions.tolerance.loose);
        let other = if *style == Style::Visible { Style::Hidden } else { Style::Visible };
        faults.extend(over_edges.map(|curve| Fault { kind: Kind::WrongLinetype, curve, style: other, handles }));
        faults.extend(stray.into_iter().map(|[from, to]| Fault {
            kind: Kind::Stray,
            curve: curve.part(from, to),
            style: *style,
            handles,
        }));
    }
    faults
}
