use super::{Defect, Solid};
use crate::geom::Map;

/// Edges that miss a corner by less than this share of the play meet there but for rounding. OpenCascade was seen
/// to spoil a pinch at a hundredth.
const ROUNDING: f64 = 1e-3;

/// Where two loops of a face share a corner, the edges meet exactly. Other systems close a gap with an edge of
/// their own, and at such a corner may join the wrong sides.
pub fn check(solid: &Solid, play: f64) -> Result<(), Defect> {
    let gaps = solid.vertex_gaps();
    for face in solid.faces.iter().filter(|face| face.loops.len() > 1) {
        let mut first_loop = Map::default();
        for (ring, coedges) in face.loops.iter().enumerate() {
            for vertex in coedges.iter().map(|&coedge| solid.ends(coedge)[0]) {
                if *first_loop.entry(vertex).or_insert(ring) != ring && gaps[vertex] > ROUNDING * play {
                    return Err(Defect::PinchedLoop { at: solid.vertices[vertex] });
                }
            }
        }
    }
    Ok(())
}
