use super::{Defect, Solid};
use crate::geom::{Map, Surface};
use crate::solid::Face;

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
        if matches!(face.surface, Surface::Cylinder { .. } | Surface::Cone { .. }) {
            corner_on_rim(solid, face, play)?;
        }
    }
    Ok(())
}

/// A face that such a corner pinches against its rim has no seam, and the rim has no corner there to end one.
fn corner_on_rim(solid: &Solid, face: &Face, play: f64) -> Result<(), Defect> {
    for (ring, coedges) in face.loops.iter().enumerate() {
        let [closed] = coedges[..] else { continue };
        let (own, rim) = (solid.ends(closed)[0], solid.edges[closed.edge].span());
        if rim.curve.radius().is_none() {
            continue;
        }
        let room = rim.bounds().grown(play);
        let others = face.loops.iter().enumerate().filter(|(i, _)| *i != ring).flat_map(|(_, coedges)| coedges);
        let corners = others.map(|&coedge| solid.ends(coedge)[0]).filter(|&vertex| vertex != own);
        if let Some(at) =
            corners.map(|vertex| solid.vertices[vertex]).find(|&at| room.contains(at) && rim.nearest(at).1 <= play)
        {
            return Err(Defect::PinchedLoop { at });
        }
    }
    Ok(())
}
