//! The STEP entity for a face's surface, placed so that the face's seam is the surface's own.

use super::entities::{Entities, Real};
use crate::geom::{Curve, Point3, Set, Surface, Vec3, perpendicular, prelude::*};
use crate::solid::{Chart, Coedge, Edge, Face, Solid};

pub fn entities(solid: &Solid, face: &Face) -> Entities {
    let Chart { origin, axis, zero, .. } = seamed_chart(solid, face);
    let placed =
        |kind: &str, at: Point3, sizes: &[f64]| Entities::placed(kind, Entities::placement(at, axis, zero), sizes);
    let corners = face.coedges().map(|coedge| solid.vertices[solid.ends(coedge)[0]]);
    let height = corners.map(|corner| (corner - origin).dot(&axis)).reduce(f64::max).unwrap_or(0.0);
    let mut entities = match face.surface {
        Surface::Plane { .. } => placed("PLANE", origin, &[]),
        Surface::Cylinder { radius, .. } => placed("CYLINDRICAL_SURFACE", origin + axis * height, &[radius]),
        Surface::Cone { slope, .. } => {
            placed("CONICAL_SURFACE", origin + axis * height, &[slope * height, slope.atan()])
        }
        Surface::Sphere { radius, .. } => placed("SPHERICAL_SURFACE", origin, &[radius]),
        Surface::Torus { major, minor, .. } if major >= minor * (1.0 - 1e-9) => {
            placed("TOROIDAL_SURFACE", origin, &[major.max(minor), minor])
        }
        Surface::Torus { major, minor, .. } => {
            let outer = if major > 0.0 { ".T." } else { ".F." };
            let text = format!("DEGENERATE_TOROIDAL_SURFACE('', @, {}, {}, {outer})", Real(major.abs()), Real(minor));
            Entities::new(text, [Entities::placement(origin, axis, zero)])
        }
    };
    // On the inner sheet of a torus, the normal that its parameters give points at the axis.
    entities.same_sense = face.outward != matches!(face.surface, Surface::Torus { major, .. } if major < 0.0);
    entities
}

/// A chart with angle zero on the seam if there is one, and else behind the face.
fn seamed_chart(solid: &Solid, face: &Face) -> Chart {
    let mut chart = Chart::of(solid, face);
    if face.surface.is_plane() {
        return chart;
    }
    let border: Set<Coedge> = face.border().into_iter().collect();
    let seams: Vec<&Edge> = face.coedges().filter(|c| !border.contains(c)).map(|c| &solid.edges[c.edge]).collect();
    if let Surface::Sphere { center, .. } = face.surface {
        chart.axis = match seams.first() {
            Some(seam) => sphere_axis(solid, face, center, seam, chart.axis),
            None => super::spheres::open_axis(solid, face, chart.axis),
        };
    }
    let radial = |p: Point3| (p - chart.origin).reject_from_normalized(chart.axis).normalize_or_zero();
    let meridian = seams.iter().find(|seam| radial(seam.point(0.3)).distance(radial(seam.point(0.6))) < 1e-4);
    let middles = face.coedges().map(|coedge| radial(solid.edges[coedge.edge].point(0.5)));
    let zero = meridian.map_or_else(|| -middles.sum::<Vec3>(), |seam| radial(seam.point(0.5)));
    chart.zero = if zero.norm() > 1e-3 { zero } else { Surface::plane_through(chart.origin, chart.axis).basis().0 };
    chart
}

/// An axis of which the seam is a meridian: through the seam's loose end if it has one.
fn sphere_axis(solid: &Solid, face: &Face, center: Point3, seam: &Edge, clearest: Vec3) -> Vec3 {
    let mut pairs = face.loops.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    if let Some((&coedge, _)) = pairs.find(|(coedge, next)| coedge.reversed() == **next) {
        return (solid.vertices[solid.ends(coedge)[1]] - center).normalize();
    }
    let Curve::Ellipse { major, minor, .. } = seam.curve else { return clearest };
    let normal = major.cross(&minor).normalize();
    let beside_seam = normal.cross(&(seam.point(0.5) - center)).normalize();
    [clearest, Vec3::Z].into_iter().find(|&axis| perpendicular(axis, normal)).unwrap_or(beside_seam)
}
