//! Whether the solid has the chamfers and fillets that notes call for.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Surface, prelude::*, principal};
use crate::sheet::{Drawing, EdgeNote, EdgePlace, EdgeShape, Projection};
use crate::solid::{Face, Patch, Solid};
use std::f64::consts::FRAC_PI_2;

/// A size is the note's to within this share, which covers a figure that is rounded to two digits.
const ALIKE: f64 = 0.05;
/// In radians: a third of the step between the usual angles of 30°, 45° and 60°.
const SAME_ANGLE: f64 = 0.087;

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
            (is_blurred(leg, drawing) || has_angle(face.surface, angle))
                && sides.iter().any(|&side| is(side, leg) || is(side, leg * angle.tan()))
        }
        _ => false,
    }
}

/// Whether a surface leans by an angle from a face along some axis.
fn has_angle(surface: Surface, angle: f64) -> bool {
    let is = |own: f64| is_like(own, angle);
    match surface {
        Surface::Cone { slope, .. } => is(slope.atan()),
        // Between two slanted faces, nothing is at hand to reckon from.
        Surface::Plane { normal, .. } => normal.abs().min() > ALIKE || normal.iter().any(|part| is(part.abs().acos())),
        _ => false,
    }
}

/// An angle may be reckoned from either leg.
fn is_like(own: f64, called: f64) -> bool {
    [called, FRAC_PI_2 - called].iter().any(|called| (own - called).abs() <= SAME_ANGLE)
}

/// A figure on a curve or a slant is checked against that line, as any dimension is.
fn is_drawn(shape: EdgeShape, EdgePlace { view, point }: EdgePlace, drawing: &Drawing) -> bool {
    let loose = drawing.tolerance.loose;
    let view = &drawing.views[view];
    let curves = || view.strokes.iter().map(|stroke| &stroke.curve).chain(&view.centre_lines);
    let has_band = |own: Point2, size: f64, leg: f64| {
        curves().any(|other| {
            matches!(*other, Curve2::Arc { center, radius, .. }
                if center.distance(own) <= loose && radius != size && (radius - size).abs() <= 2.0 * leg)
        })
    };
    curves().any(|curve| match (shape, curve) {
        (EdgeShape::Fillet { radius: called }, Curve2::Arc { radius, .. }) if (radius - called).abs() <= loose => true,
        (EdgeShape::Fillet { .. }, Curve2::Line(..)) => false,
        _ if curve.bounds().size().min() <= loose || curve.distance(point) > 2.0 * loose => false,
        (EdgeShape::Chamfer { leg, .. }, _) if is_blurred(leg, drawing) => true,
        (EdgeShape::Chamfer { leg, .. }, &Curve2::Arc { center, radius, .. }) => has_band(center, radius, leg),
        (EdgeShape::Chamfer { angle, .. }, Curve2::Line(..)) => is_like(curve.direction(0.0).abs().to_angle(), angle),
        _ => true,
    })
}

/// On a plot, the slope of a chamfer of a few grains says nothing.
fn is_blurred(leg: f64, drawing: &Drawing) -> bool {
    drawing.grain > SAME_ANGLE * leg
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
