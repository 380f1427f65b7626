use super::{Defect, Solid};
use crate::geom::{Map, UnionFind};
use crate::solid::Face;

/// The loops of a face do not touch each other in a ring, which would shut off a piece of it as a face of its own.
pub fn check(solid: &Solid, face: &Face) -> Result<(), Defect> {
    if face.loops.len() < 2 {
        return Ok(());
    }
    let (mut touching, mut first_loop) = (UnionFind::new(face.loops.len()), Map::default());
    for (ring, coedges) in face.loops.iter().enumerate() {
        let mut corners = Vec::from_iter(coedges.iter().map(|&coedge| solid.ends(coedge)[0]));
        corners.sort_unstable();
        corners.dedup();
        for vertex in corners {
            let other = *first_loop.entry(vertex).or_insert(ring);
            if other != ring && touching.root(other) == touching.root(ring) {
                return Err(Defect::PinchedLoop { at: solid.vertices[vertex] });
            }
            touching.join(other, ring);
        }
    }
    Ok(())
}
