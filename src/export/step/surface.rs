//! The STEP entity for a face's surface, placed so that the face's seam is the surface's own.

use super::entities::{Entities, Real};
use crate::geom::{Curve, Point3, Set, Surface, Vec2, Vec3, perpendicular, prelude::*};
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
        Surface::Torus { major, minor, .. } if major > 0.0 => {
            let text = format!("DEGENERATE_TOROIDAL_SURFACE('', @, {}, {}, .T.)", Real(major), Real(minor));
            Entities::new(text, [Entities::placement(origin, axis, zero)])
        }
        Surface::Torus { major, minor, .. } => inner_sheet(origin, axis, zero.normalize(), major, minor),
    };
    entities.same_sense = face.outward;
    entities
}

/// The inner sheet of a torus, as the arc from tip to tip, revolved.
///
/// As a torus, it faces out by the standard and in by its parameters, and systems differ on which counts.
/// Some turn a revolved circle back into a torus, so the arc is a rational B-spline, which is just as exact.
fn inner_sheet(center: Point3, axis: Vec3, outward: Vec3, major: f64, minor: f64) -> Entities {
    let tip = (-major / minor).acos();
    let weight = (tip / 2.0).cos();
    let controls = [(-1.0, 1.0), (-0.5, weight), (0.0, 1.0), (0.5, weight), (1.0, 1.0)].map(|(share, weight)| {
        let offset = Vec2::from_angle(share * tip) * minor / weight;
        Entities::point(center + outward * (major + offset.x) + axis * offset.y)
    });
    let arc = format!(
        "(BOUNDED_CURVE() B_SPLINE_CURVE(2, (@, @, @, @, @), .CIRCULAR_ARC., .F., .F.) \
         B_SPLINE_CURVE_WITH_KNOTS((3, 2, 3), (0.0, 1.0, 2.0), .UNSPECIFIED.) CURVE() GEOMETRIC_REPRESENTATION_ITEM() \
         RATIONAL_B_SPLINE_CURVE((1.0, {0}, 1.0, {0}, 1.0)) REPRESENTATION_ITEM(''))",
        Real(weight)
    );
    let axis = Entities::new("AXIS1_PLACEMENT('', @, @)", [Entities::point(center), Entities::direction(axis)]);
    Entities::new("SURFACE_OF_REVOLUTION('', @, @)", [Entities::new(arc, controls), axis])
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
    let likely = [clearest, Vec3::Z].into_iter().filter(|&axis| perpendicular(axis, normal)).chain([beside_seam]);
    super::spheres::axis_off_face(solid, face, normal, Vec::from_iter(likely))
}
