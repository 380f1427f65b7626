use super::{Defect, Solid, Tolerance};
use crate::geom::prelude::*;

/// What is smaller than this share of a clean drawing's tolerance, a ten-millionth of the part, is rounding noise.
const NOISE: f64 = 0.01;

/// Each edge has a length, and each face a width.
pub fn check(solid: &Solid, clean: Tolerance) -> Result<(), Defect> {
    let least = NOISE * clean.same;
    let lengths: Vec<f64> = (solid.edges.iter())
        .map(|edge| edge.point(0.0).distance(edge.point(0.5)) + edge.point(0.5).distance(edge.point(1.0)))
        .collect();
    for face in &solid.faces {
        let mut perimeter = 0.0;
        for index in face.coedges().map(|coedge| coedge.edge) {
            let edge = &solid.edges[index];
            // The corners of a very short edge may have settled on one point.
            let [from, to] = edge.vertices.map(|vertex| solid.vertices[vertex]);
            let has_ends_apart = from.distance(to) > least || lengths[index] > clean.loose;
            if !(edge.range[0] < edge.range[1] && lengths[index] > least && has_ends_apart) {
                return Err(Defect::Collapsed { at: edge.point(0.5) });
            }
            perimeter += lengths[index];
        }
        let area = solid.face_area(face);
        if !area.is_finite() || 2.0 * area.abs() <= least * perimeter {
            return Err(Defect::Collapsed { at: solid.place_of(face) });
        }
    }
    Ok(())
}
