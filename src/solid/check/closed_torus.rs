use super::{Defect, Solid};
use crate::geom::{Surface, Vec3};
use crate::solid::Face;

/// Radii this near to each other, as a share of the tube's, leave a torus all but no eye.
const NO_EYE: f64 = 0.01;
/// How near to the axis such a torus is ill-conditioned, in the same measure: the root of twice that.
const THROAT: f64 = 0.15;

/// No face reaches into the throat of a torus that only just closes on its axis. Other systems cannot trim it there.
pub fn check(solid: &Solid, face: &Face) -> Result<(), Defect> {
    let Surface::Torus { center, major, minor, .. } = face.surface else { return Ok(()) };
    if major == minor || (major - minor).abs() > NO_EYE * minor {
        return Ok(());
    }
    let mut corners = face.coedges().map(|coedge| solid.vertices[solid.ends(coedge)[0]]);
    let is_in_throat = |offset: Vec3| offset.norm() <= THROAT * minor;
    corners.find(|corner| is_in_throat(corner - center)).map_or(Ok(()), |at| Err(Defect::ClosedTorus { at }))
}
