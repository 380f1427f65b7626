//! A wall of no thickness, as where a hole just touches a face. The sheet is right, so a repair would be another part.

use super::reading::Reading;
use crate::effort::{Effort, UNITS_PER_SECOND};
use crate::geom::{Point3, TANGENT};
use crate::goal::Goal;
use crate::reconstruct::{Method, Terms, reconstruct};
use crate::sheet::Projection;
use crate::solid::Solid;

/// Such a sheet is solved as quickly as a clean one, and most of those take a tenth of this.
const MOST_EFFORT: u64 = UNITS_PER_SECOND / 5;

/// If a solid with such a wall gives the reading as it is drawn, its projection and a point of the wall.
pub fn wall(reading: &Reading, goal: &Goal, effort: &Effort) -> Option<(Projection, Point3)> {
    let (drawing, (clues, _)) = (&reading.drawing, reading.nearest.as_ref()?);
    if goal.non_manifold || !drawing.shows_inside() || !clues.unexplained.is_empty() {
        return None;
    }
    let method = Method::Faces { source: drawing, terms: Terms::literal(clues.leniency) };
    let goal = Goal { non_manifold: true, ..goal.clone() };
    let fit = reconstruct(drawing, method, &goal, &effort.share(MOST_EFFORT)).ok()?.best.swap_remove(0);
    Some((fit.projection, line_of_touch(&fit.solid)?))
}

/// A point of an edge along which a surface that goes on is touched by another, or by the corner of two.
fn line_of_touch(solid: &Solid) -> Option<Point3> {
    let uses = solid.faces.iter().flat_map(|face| face.coedges().map(move |coedge| (coedge.edge, face)));
    let mut uses = Vec::from_iter(uses);
    uses.sort_by_key(|(edge, _)| *edge);
    uses.chunk_by(|a, b| a.0 == b.0).filter(|uses| uses.len() > 2).find_map(|uses| {
        let at = solid.edges[uses[0].0].point(0.5);
        let normals = Vec::from_iter(uses.iter().map(|(_, face)| face.normal(at)));
        let goes_on = |i: usize| normals[..i].iter().any(|other| (normals[i] - other).norm() < TANGENT);
        (0..normals.len()).any(goes_on).then_some(at)
    })
}
