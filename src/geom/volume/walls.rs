//! The surfaces that bound a volume.

use super::{Volume, drum, swept_box};
use crate::geom::{Box3, Curve2, Frame, Point3, Surface, Vec3, parallel, prelude::*};

/// A surface, and the box that any face on it stays within.
#[derive(Clone, Copy, Debug)]
pub struct BoundedSurface {
    pub surface: Surface,
    pub domain: Box3,
}

impl BoundedSurface {
    /// Whether the other, as far as its domain reaches, is this surface.
    pub fn holds(&self, other: &Self, same: f64) -> bool {
        let (a, b) = (self, other);
        let near = |x: f64, y: f64| (x - y).abs() <= same;
        let (axes_agree, origin_gap) = {
            let ((p, u), (q, v)) = (a.surface.axis(), b.surface.axis());
            (u.cross(&v).norm() < 1e-3, q - p)
        };
        // Where `b` is used, it must lie on `a`. Far from there, a short line's error in angle adds up.
        let lies_on = |b: &Self, a: &Self| {
            b.domain.corners().iter().all(|&corner| {
                let (gap, normal) = b.surface.locate(corner);
                near(a.surface.distance(corner - normal * gap), 0.0)
            })
        };
        match (a.surface, b.surface) {
            (Surface::Plane { .. }, Surface::Plane { .. })
            | (Surface::Cylinder { .. }, Surface::Cylinder { .. })
            | (Surface::Cone { .. }, Surface::Cone { .. }) => axes_agree && lies_on(b, a),
            (Surface::Sphere { radius: r, .. }, Surface::Sphere { radius: s, .. }) => {
                near(r, s) && origin_gap.norm() <= same
            }
            (
                Surface::Torus { axis: u, major: m, minor: r, .. },
                Surface::Torus { axis: v, major: n, minor: s, .. },
            ) => parallel(u, v) && near(m, n) && near(r, s) && origin_gap.norm() <= same,
            _ => false,
        }
    }
}

impl Volume {
    /// Appends the surfaces that may bound the volume within `room`, in the order that
    /// [`Crossing::wall`](super::Crossing::wall) counts them. One that cannot has an empty domain.
    pub fn walls(&self, room: Box3, same: f64, walls: &mut Vec<BoundedSurface>) {
        let mut add = |surface: Surface, domain: Box3| {
            walls.push(BoundedSurface { surface, domain: domain.grown(same).intersection(room) });
        };
        match self {
            Self::Prism { frame, area } => {
                let heights = room.range_along(frame.toward);
                area.sides()
                    .for_each(|side| add(swept(&side.curve, frame), swept_box(frame, side.curve.bounds(), heights)));
            }
            &Self::Slab { direction, range } => {
                for offset in range {
                    let level = Self::Slab { direction, range: [offset; 2] };
                    add(Surface::Plane { normal: direction, offset }, level.bounds(room.grown(same)));
                }
            }
            Self::Turned { origin, axis, profile } => {
                for curve in profile.sides().map(|side| &side.curve) {
                    let span = curve.bounds();
                    let domain = drum(*origin, *axis, span.max.x, [span.min.y, span.max.y]);
                    add(turned(curve, *origin, *axis, same), if span.max.x > same { domain } else { Box3::EMPTY });
                }
            }
            Self::Bevel(bevel) => bevel.walls.iter().for_each(|wall| add(wall.surface, wall.domain)),
            Self::Outside(inner) => inner.walls(room, same, walls),
            Self::All(parts) => {
                let room = self.bounds(room).grown(same).intersection(room);
                parts.iter().for_each(|part| part.walls(room, same, walls));
            }
            Self::Any(parts) => parts.iter().for_each(|part| part.walls(room, same, walls)),
        }
    }

    pub fn wall_count(&self) -> usize {
        match self {
            Self::Prism { area, .. } | Self::Turned { profile: area, .. } => area.side_count(),
            Self::Slab { .. } => 2,
            Self::Bevel(bevel) => bevel.walls.len(),
            Self::Outside(inner) => inner.wall_count(),
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::wall_count).sum(),
        }
    }
}

/// The plane or cylinder that a line or an arc of a view shows edge-on.
pub(super) fn swept(curve: &Curve2, frame: &Frame) -> Surface {
    match *curve {
        Curve2::Arc { center, radius, .. } => {
            Surface::Cylinder { origin: frame.lift(center, 0.0), axis: upward(frame.toward), radius }
        }
        _ => {
            let normal = upward(frame.lift_vector(curve.direction(0.0).quarter_turn()));
            Surface::plane_through(frame.lift(curve.point(0.5), 0.0), normal)
        }
    }
}

/// The direction or its opposite, so that equal surfaces are written alike.
fn upward(direction: Vec3) -> Vec3 {
    direction * direction[direction.iamax()].signum()
}

/// The surface that a line or an arc makes in turning about the `y` axis of its plane.
pub(super) fn turned(curve: &Curve2, origin: Point3, axis: Vec3, same: f64) -> Surface {
    let at = |height: f64| origin + axis * height;
    let [a, b] = curve.ends();
    match *curve {
        Curve2::Arc { center, radius, .. } if center.x.abs() <= same => {
            Surface::Sphere { center: at(center.y), radius }
        }
        Curve2::Arc { center, radius, .. } => {
            Surface::Torus { center: at(center.y), axis: upward(axis), major: center.x, minor: radius }
        }
        _ if (a.y - b.y).abs() <= same => Surface::plane_through(at(a.y.midpoint(b.y)), upward(axis)),
        _ if (a.x - b.x).abs() <= same => Surface::Cylinder { origin, axis: upward(axis), radius: a.x.midpoint(b.x) },
        _ => {
            let slope = (b.x - a.x) / (b.y - a.y);
            Surface::Cone { apex: at(a.y - a.x / slope), axis: axis * slope.signum(), slope: slope.abs() }
        }
    }
}
