//! Lines and arcs that stand in for the curve in which two curved faces meet.

use super::candidates::{Candidates, Wire};
use super::evidence::Evidence;
use crate::geom::{Curve, Curve2, Surface, intervals};
use crate::sheet::StrokeId;

/// An arc that turns through more than this, in radians, is meant as an arc.
const MAX_SWEEP: f64 = 1.6;

/// The slanted lines and shallow arcs that run along such candidate edges.
/// Each suggests a surface that all but touches the true ones, and so clutters the wire frame.
pub fn stand_ins(candidates: &Candidates, evidence: &Evidence) -> Vec<StrokeId> {
    let (mut found, loose) = (Vec::new(), evidence.tolerance.loose);
    let edges = &candidates.wire_frame.edges;
    // A cone or a torus with a drawn rim is no accident, and so neither is its silhouette.
    let mut has_rim = vec![false; candidates.surfaces.len()];
    for wire in edges.iter().filter(|wire| wire.span.curve.radius().is_some() && wire.surfaces.len() > 1) {
        wire.surfaces
            .iter()
            .for_each(|&i| has_rim[i] = matches!(candidates.surfaces[i], Surface::Cone { .. } | Surface::Torus { .. }));
    }
    // A flat curve may have been merged with the line drawn for it.
    let is_free = |wire: &Wire| {
        let bends = |&surface: &usize| !holds_line(&candidates.surfaces[surface], &wire.span.curve, loose);
        wire.span.is_traced() || wire.surfaces.iter().any(bends)
    };
    for (view, indexed) in evidence.views.iter().enumerate() {
        let mut covered = vec![Vec::new(); indexed.view.strokes.len()];
        let mut on_silhouette = covered.clone();
        for (edge, wire) in edges.iter().enumerate() {
            if !is_free(wire)
                && wire.surfaces.iter().any(|&i| has_rim[i])
                && let Some(shadow) = candidates.shadow(view, edge)
            {
                for (i, stroke) in indexed.strokes_near(shadow.bounds()) {
                    on_silhouette[i].extend(stroke.curve.shared_with(shadow, indexed.reach()));
                }
            }
            let Some(shadow) = is_free(wire).then(|| candidates.shadow(view, edge)).flatten() else { continue };
            let edge_on = |&surface: &usize| candidates.surfaces[surface].is_extruded_along(indexed.frame.toward);
            // An ellipse may well be seen as a true arc, as at a mitred fillet.
            let is_true_arc = matches!((&wire.span.curve, shadow), (Curve::Ellipse { .. }, Curve2::Arc { .. }));
            if !is_true_arc && wire.surfaces.iter().filter(|surface| !edge_on(surface)).count() > 1 {
                for (i, stroke) in indexed.strokes_near(shadow.bounds().grown(loose)) {
                    covered[i].extend(stroke.curve.shared_with(shadow, loose));
                }
            }
        }
        for (i, (stroke, (covered, on_silhouette))) in
            indexed.view.strokes.iter().zip(covered.into_iter().zip(on_silhouette)).enumerate()
        {
            let may_stand_in = match stroke.curve {
                Curve2::Line(a, b) => (b - a).abs().min() > indexed.reach(),
                Curve2::Arc { sweep, .. } => sweep < MAX_SWEEP,
                Curve2::Free(_) => false,
            };
            // A very short piece of a free curve cannot be told from a line.
            let continues_free_curve = || {
                let mut near = indexed.strokes_near(stroke.curve.bounds().grown(indexed.reach()));
                stroke.curve.length() < 3.0 * loose && near.any(|(_, other)| matches!(other.curve, Curve2::Free(_)))
            };
            if may_stand_in && ((share(on_silhouette) < 0.3 && share(covered) > 0.9) || continues_free_curve()) {
                found.push(StrokeId { view, stroke: i });
            }
        }
    }
    found
}

fn share(parts: Vec<intervals::Interval>) -> f64 {
    intervals::union(parts, 0.0).iter().map(|[from, to]| to - from).sum()
}

/// False if the curve is a line that the surface has no room for.
fn holds_line(surface: &Surface, curve: &Curve, reach: f64) -> bool {
    match (surface, curve) {
        (Surface::Cone { apex, .. }, Curve::Line { .. }) => curve.distance(*apex) <= reach,
        (Surface::Cylinder { axis, .. }, Curve::Line { direction, .. }) => axis.cross(direction).norm() < 1e-3,
        (Surface::Sphere { .. } | Surface::Torus { .. }, Curve::Line { .. }) => false,
        _ => true,
    }
}
