use super::{Defect, Solid};
use crate::geom::Surface;
use crate::solid::{Face, Patch};

/// Radii this near to each other, as a share of the tube's, leave a torus all but no eye.
const NO_EYE: f64 = 0.01;
/// How near to the axis such a torus is ill-conditioned, in the same measure: the root of twice that.
const THROAT: f64 = 0.15;
/// With a major radius under this share of the tube's, a torus is a sphere but for a dimple at each pole.
const ALL_BUT_SPHERE: f64 = 0.05;

/// No face reaches the axis of a torus that is all but a horn or a sphere. Other systems cannot trim it there.
pub fn check(solid: &Solid, face: &Face, play: f64) -> Result<(), Defect> {
    let Surface::Torus { center, axis, major, minor } = face.surface else { return Ok(()) };
    let place = if major != minor && (major - minor).abs() <= NO_EYE * minor {
        let mut edges = face.coedges().map(|coedge| solid.edges[coedge.edge].span());
        edges.any(|edge| edge.nearest(center).1 <= THROAT * minor).then_some(center)
    } else if (0.0..ALL_BUT_SPHERE * minor).contains(&major) {
        let (patch, height) = (Patch::new(solid, face, play), (minor * minor - major * major / 4.0).sqrt());
        // Halfway up the dimple, since the pole itself has no place in the chart.
        let beside = center + face.surface.basis().1 * major / 2.0;
        [beside + axis * height, beside - axis * height].into_iter().find(|&dimple| patch.covers(dimple))
    } else {
        None
    };
    place.map_or(Ok(()), |at| Err(Defect::ClosedTorus { at }))
}
