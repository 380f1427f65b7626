//! The STEP entity for a spline face's surface.

use super::curve::b_spline;
use super::entities::Entities;
use crate::geom::{Point3, Set, Sweep, Swept, Vec3, prelude::*};
use crate::solid::{Coedge, Face, Solid};

pub fn entities(solid: &Solid, face: &Face, swept: &Swept) -> Entities {
    let middles = Vec::from_iter(face.coedges().map(|coedge| solid.edges[coedge.edge].point(0.5)));
    let profile = |p: Option<Point3>| b_spline(&swept.profile_through(p.unwrap_or(swept.middle())).knots);
    let mut entities = match swept.sweep {
        Sweep::Along(way) => {
            let vector = Entities::new("VECTOR('', @, 1.0)", [Entities::direction(way)]);
            Entities::new("SURFACE_OF_LINEAR_EXTRUSION('', @, @)", [profile(middles.first().copied()), vector])
        }
        Sweep::About { origin, axis } => {
            // The profile is the surface's own seam, so it lies on the face's, or else behind the face.
            let border: Set<Coedge> = face.border().into_iter().collect();
            let seam = face.coedges().zip(&middles).find(|(coedge, _)| !border.contains(coedge)).map(|(_, &p)| p);
            let ahead: Vec3 =
                middles.iter().map(|p| (p - origin).reject_from_normalized(axis).normalize_or_zero()).sum();
            let axis = Entities::new("AXIS1_PLACEMENT('', @, @)", [Entities::point(origin), Entities::direction(axis)]);
            Entities::new("SURFACE_OF_REVOLUTION('', @, @)", [profile(seam.or(Some(origin - ahead))), axis])
        }
    };
    entities.same_sense = face.outward;
    entities
}
