//! Whether the solid has the chamfers and fillets that notes call for.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Surface, principal};
use crate::sheet::{Drawing, EdgeNote, EdgePlace, EdgeShape, Projection};
use crate::solid::{Face, Patch, Solid};

/// A size is the note's to within this share, which covers a figure that is rounded to two digits.
const ALIKE: f64 = 0.05;

/// A finding for each note that the solid does not bear out.
pub fn unmet(solid: &Solid, drawing: &Drawing, projection: Projection) -> Vec<Finding> {
    let is_met = |note: &&EdgeNote| {
        solid.faces.iter().any(|face| has_shape(solid, face, note.shape, drawing))
            || note.place.is_some_and(|place| is_drawn(note.shape, place, drawing))
    };
    let mut findings = Vec::from_iter(
        drawing.edge_notes.iter().filter(|note| !is_met(note)).map(|note| finding(note, drawing, projection)),
    );
    findings.dedup();
    findings
}

fn has_shape(solid: &Solid, face: &Face, shape: EdgeShape, drawing: &Drawing) -> bool {
    let is = |size: f64, called: f64| (size - called).abs() <= ALIKE * called;
    match (shape, face.surface) {
        (
            EdgeShape::Fillet { radius: called },
            Surface::Cylinder { radius, .. } | Surface::Sphere { radius, .. } | Surface::Torus { minor: radius, .. },
        ) => is(radius, called),
        (EdgeShape::Chamfer { .. }, Surface::Plane { normal, .. }) if principal(normal).is_some() => false,
        (EdgeShape::Chamfer { leg, angle }, Surface::Plane { .. } | Surface::Cone { .. }) => {
            let sides = Patch::new(solid, face, drawing.tolerance.same).bounds().size();
            sides.iter().any(|&side| is(side, leg) || is(side, leg * angle.tan()))
        }
        _ => false,
    }
}

/// A figure on a curve or a slant is checked against that line, as any dimension is.
fn is_drawn(shape: EdgeShape, EdgePlace { view, point }: EdgePlace, drawing: &Drawing) -> bool {
    let loose = drawing.tolerance.loose;
    let view = &drawing.views[view];
    let mut curves = view.strokes.iter().map(|stroke| &stroke.curve).chain(&view.centre_lines);
    curves.any(|curve| match (shape, curve) {
        (EdgeShape::Fillet { radius: called }, Curve2::Arc { radius, .. }) if (radius - called).abs() <= loose => true,
        (EdgeShape::Fillet { .. }, Curve2::Line(..)) => false,
        _ => curve.bounds().size().min() > loose && curve.distance(point) <= 2.0 * loose,
    })
}

fn finding(note: &EdgeNote, drawing: &Drawing, projection: Projection) -> Finding {
    let what = if matches!(note.shape, EdgeShape::Chamfer { .. }) { "chamfer" } else { "fillet" };
    let message = format!("the solid lacks the {what} of the note {:?}, since no view draws it", note.text);
    let Some(EdgePlace { view, point }) = note.place else {
        return Finding::new(Kind::Assumption, Severity::Warning, message).of_entities(note.handles.clone());
    };
    let (view, finding) = (&drawing.views[view], Finding::new(Kind::UnreadCallout, Severity::Warning, message));
    finding.in_view(view.name(projection)).at([view.to_sheet.transform_point(&point)]).of_entities(note.handles.clone())
}
