use super::{Curve, Point2, Surface, Vec3, parallel, perpendicular, prelude::*};

impl Surface {
    /// The curves along which the surface turns away from a viewer in the unit `direction`. A torus
    /// has them in closed form only along or across its axis; otherwise the result is `None`.
    pub fn silhouettes(&self, direction: Vec3) -> Option<Vec<Curve>> {
        let (origin, axis) = self.axis();
        let across = axis.cross(&direction).normalize_or_zero();
        Some(match *self {
            Self::Plane { .. } => Vec::new(),
            Self::Cylinder { .. } | Self::Cone { .. } if parallel(axis, direction) => Vec::new(),
            Self::Cylinder { radius, .. } => {
                [radius, -radius].map(|reach| Curve::Line { origin: origin + across * reach, direction: axis }).to_vec()
            }
            Self::Cone { slope, .. } => {
                let facing = across.cross(&axis);
                let cos = slope * axis.dot(&direction) / facing.dot(&direction);
                let sides = [1.0, -1.0].into_iter().filter(|_| cos.abs() < 1.0);
                let outward = sides.map(|side| facing * cos + across * side * (1.0 - cos * cos).sqrt());
                outward.map(|outward| Curve::Line { origin, direction: (axis + outward * slope).normalize() }).collect()
            }
            Self::Sphere { radius, .. } => vec![Curve::circle(origin, direction, radius)],
            Self::Torus { major, minor, .. } => {
                let parallels = |places: [Point2; 2]| {
                    places
                        .into_iter()
                        .filter(|p| p.x > 1e-6 * minor)
                        .map(|p| Curve::circle(origin + axis * p.y, axis, p.x))
                };
                if parallel(axis, direction) {
                    parallels([Point2::new(major + minor, 0.0), Point2::new(major - minor, 0.0)]).collect()
                } else if perpendicular(axis, direction) {
                    let meridians =
                        [major, -major].map(|reach| Curve::circle(origin + across * reach, direction, minor));
                    parallels([Point2::new(major, minor), Point2::new(major, -minor)]).chain(meridians).collect()
                } else {
                    return None;
                }
            }
        })
    }
}
