//! Which faces of a carved solid stand for one free curve, extruded or revolved.

use crate::features::{FreeCurve, Survey};
use crate::geom::{Set, Sweep, Swept, prelude::*};
use crate::solid::{Face, FreeForm, Solid};

/// Where along each edge a face is compared with the curve.
const SAMPLES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// In grains of a plot: how far rounding takes a point from the arcs that are fitted to others.
const ROUNDING: f64 = 1.5;

/// No face is in two of them.
pub fn of(solid: &Solid, survey: &Survey) -> Vec<FreeForm> {
    let (same, loose) = (survey.same, survey.drawing.tolerance.loose);
    let (mut found, finest) = (Vec::new(), same.max(ROUNDING * survey.drawing.grain));
    // What one pair of arcs follows may be arcs, and so may what several follow as closely as the sheet is drawn.
    for curve in survey.free_curves().filter(|curve| curve.arcs.len() > 2 && curve.misfit() > finest) {
        for sweep in sweeps(solid, curve, same) {
            let made = |&face: &usize| curve.makes(&solid.faces[face].surface, sweep, same);
            let faces = Vec::from_iter((0..solid.faces.len()).filter(made));
            for surface in curve.swept(sweep, same) {
                let near = faces.iter().copied().filter(|&face| lies_near(solid, &solid.faces[face], &surface, loose));
                found.push(FreeForm { faces: near.collect(), surface });
            }
        }
    }
    found.sort_by_key(|form| std::cmp::Reverse(form.faces.len()));
    let mut claimed = Set::default();
    found.retain_mut(|form| {
        form.faces.retain(|face| !claimed.contains(face));
        let mut surfaces = form.faces.iter().map(|&face| solid.faces[face].surface);
        let is_several = surfaces.next().is_some_and(|first| surfaces.any(|other| other != first));
        claimed.extend(form.faces.iter().copied().filter(|_| is_several));
        is_several
    });
    found
}

/// The motions by which the curve's arcs make faces of the solid.
fn sweeps(solid: &Solid, curve: &FreeCurve, same: f64) -> Vec<Sweep> {
    let mut sweeps: Vec<Sweep> = Vec::new();
    for surface in solid.faces.iter().map(|face| face.surface).filter(|surface| !surface.is_plane()) {
        if !sweeps.iter().any(|&known| curve.makes(&surface, known, same)) {
            sweeps.extend(curve.sweep_of(&surface, same));
        }
    }
    sweeps
}

fn lies_near(solid: &Solid, face: &Face, surface: &Swept, reach: f64) -> bool {
    let mut points = face.coedges().flat_map(|coedge| SAMPLES.map(|share| solid.edges[coedge.edge].point(share)));
    points.all(|p| surface.foot(p).0.distance(p) <= reach)
}
