//! The drawn lines that nothing explains, which is where a failed sheet's trouble lies.

use super::tracks::tracks;
use crate::geom::{Curve2, prelude::*};
use crate::reconstruct::candidates::Candidates;
use crate::reconstruct::evidence::Evidence;

/// A piece of a stroke that no candidate runs along.
#[derive(Clone, Debug)]
pub struct Unexplained {
    pub view: usize,
    pub stroke: usize,
    pub piece: Curve2,
}

/// The lines that have no candidate edge, or failing that, no edge of a candidate face. One lost edge
/// takes many faces with it, so the earlier stage is nearer to the cause. Also says whether they lack edges.
pub fn unexplained(candidates: &Candidates, evidence: &Evidence) -> (Vec<Unexplained>, bool) {
    let mut edges: Vec<usize> = (0..candidates.uses.len()).collect();
    let bare = bare_pieces(candidates, evidence, &edges);
    if !bare.is_empty() {
        return (bare, true);
    }
    edges.retain(|&edge| !candidates.uses[edge].is_empty());
    (bare_pieces(candidates, evidence, &edges), false)
}

fn bare_pieces(candidates: &Candidates, evidence: &Evidence, edges: &[usize]) -> Vec<Unexplained> {
    let mut found = Vec::new();
    for (view, indexed) in evidence.views.iter().enumerate() {
        for track in tracks(candidates, view, indexed, edges, false) {
            let Some(stroke) = track.stroke.filter(|&i| !indexed.view.strokes[i].optional) else { continue };
            for run in track.pieces.chunk_by(|a, b| a.sightings.is_empty() == b.sightings.is_empty()) {
                if run[0].sightings.is_empty() {
                    let piece = track.curve.part(run[0].range[0], run[run.len() - 1].range[1]);
                    log::debug!(
                        "unexplained in view {view} among {} edges: {:.4?}",
                        edges.len(),
                        piece.ends().map(|p| p.to_array())
                    );
                    found.push(Unexplained { view, stroke, piece });
                }
            }
        }
    }
    found
}
