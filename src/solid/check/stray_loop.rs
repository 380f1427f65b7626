use super::{Defect, Solid};
use crate::geom::{Point3, prelude::*};
use crate::solid::{Coedge, Face, Patch};

/// Where a loop is tried along its longest edge. It may touch another loop at one of these, but hardly at all.
const SHARES: [f64; 3] = [0.41, 0.17, 0.77];

/// The loops of a face are one outline, and holes that lie inside it and outside each other.
pub fn check(solid: &Solid, face: &Face, play: f64) -> Result<(), Defect> {
    let rings: Vec<&Vec<Coedge>> = face.loops.iter().filter(|ring| !ring.is_empty()).collect();
    if rings.len() < 2 {
        return Ok(());
    }
    let stray = if face.surface.is_plane() {
        let patch = Patch::new(solid, face, play);
        let second_outline = rings.iter().filter(|ring| solid.face_area(&face.within(ring)) > 0.0).nth(1);
        second_outline.or_else(|| rings.iter().find(|ring| !beside(solid, face, ring, play).any(|p| patch.covers(p))))
    } else {
        let first = face.within(rings[0]);
        let patch = Patch::new(solid, &first, play);
        rings[1..].iter().find(|ring| !beside(solid, face, ring, 0.0).any(|p| patch.covers(p)))
    };
    stray.map_or(Ok(()), |ring| Err(Defect::StrayLoop { at: solid.edges[ring[0].edge].point(0.5) }))
}

/// Points just clear of a loop that is not empty, on the side where the face should be.
fn beside(solid: &Solid, face: &Face, ring: &[Coedge], play: f64) -> impl Iterator<Item = Point3> {
    let size = |coedge: &Coedge| solid.edges[coedge.edge].span().bounds().size().norm();
    let longest = ring.iter().copied().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(ring[0]);
    let (span, step) = (solid.edges[longest.edge].span(), if longest.forward { 2.0 * play } else { -2.0 * play });
    SHARES.into_iter().map(move |share| {
        let (p, way) = (span.point(share), span.curve.velocity(span.parameter(share)).normalize_or_zero());
        p + face.normal(p).cross(&way) * step
    })
}
