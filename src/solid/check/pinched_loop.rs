use super::{Defect, Solid};
use crate::geom::Set;
use crate::solid::{Coedge, Face};

/// No loop passes a vertex twice, except on a seam. Other systems take a loop that runs round both an outline
/// and a hole that touches it for two faces.
pub fn check(solid: &Solid, face: &Face) -> Result<(), Defect> {
    let border: Set<Coedge> = face.border().into_iter().collect();
    let on_seam: Set<usize> = face.coedges().filter(|c| !border.contains(c)).flat_map(|c| solid.ends(c)).collect();
    for ring in &face.loops {
        // Where a face that wraps round is pinched, each side of its seam lands in another loop.
        let own: Set<Coedge> = ring.iter().copied().collect();
        if let Some(&parted) = ring.iter().find(|c| !border.contains(c) && !own.contains(&c.reversed())) {
            return Err(Defect::PinchedLoop { at: solid.vertices[solid.ends(parted)[0]] });
        }
        let mut passed = Set::default();
        let mut corners = ring.iter().map(|&coedge| solid.ends(coedge)[0]);
        if let Some(vertex) = corners.find(|vertex| !on_seam.contains(vertex) && !passed.insert(*vertex)) {
            return Err(Defect::PinchedLoop { at: solid.vertices[vertex] });
        }
    }
    Ok(())
}
