//! A solid as the page shows, measures and compares it.

use crate::export::Picture;
use crate::export::report::without_noise;
use crate::geom::{Box3, Point3, Surface, Vec3, prelude::*};
use crate::sheet::{Drawing, Projection, View};
use crate::solid::{Face, Solid};
use serde_json::{Value, json};

/// Meshes are scaled to this radius and stored as whole numbers, which keeps the page small.
const MESH_RADIUS: f64 = 10_000.0;
/// How far triangles may stray from the faces, as a share of the radius: under half a pixel.
const MESH_ACCURACY: f64 = 1e-3;
const NORMAL_LENGTH: f64 = 99.0;
/// So many corners of a solid tell which reading of the sheet it came from.
const CORNERS_TRIED: usize = 24;

/// The solids of one page share their `bounds`, so that what they have in common has the same numbers.
pub fn mesh(solid: &Solid, bounds: Box3) -> Value {
    let (centre, radius) = (bounds.center(), bounds.size().norm() / 2.0);
    let mesh = solid.mesh(MESH_ACCURACY * radius);
    let whole = |vector: Vec3| vector.map(f64::round).to_array().map(|value| value as i32);
    let scaled = |point: &Point3| whole((point - centre) * MESH_RADIUS / radius);
    let segments = mesh.edges.iter().flat_map(|edge| edge.windows(2).flatten());
    // The end of a closed edge is no corner, but only where its seam lies.
    let open_edges = solid
        .edges
        .iter()
        .zip(solid.faces_by_edge())
        .filter(|(edge, faces)| edge.vertices[0] != edge.vertices[1] && !faces.is_empty());
    let corners = std::collections::BTreeSet::from_iter(open_edges.flat_map(|(edge, _)| edge.vertices));
    json!({
        "radius": MESH_RADIUS,
        "centre": triple(centre.coords),
        "unit": radius / MESH_RADIUS,
        "points": Vec::from_iter(mesh.points.iter().flat_map(scaled)),
        "normals": Vec::from_iter(mesh.normals.iter().flat_map(|normal| whole(normal * NORMAL_LENGTH))),
        "triangles": mesh.triangles.as_flattened(),
        "edges": Vec::from_iter(segments.flat_map(scaled)),
        "corners": Vec::from_iter(corners.into_iter().map(|vertex| triple(solid.vertices[vertex].coords))),
        "faces": Vec::from_iter(solid.faces.iter().map(surface)),
        "face_ends": mesh.face_ends,
    })
}

fn surface(face: &Face) -> Value {
    let (origin, axis) = face.surface.axis();
    let (kind, sizes) = match face.surface {
        Surface::Plane { .. } => ("plane", vec![]),
        Surface::Cylinder { radius, .. } => ("cylinder", vec![radius]),
        Surface::Cone { slope, .. } => ("cone", vec![2.0 * slope.atan().to_degrees()]),
        Surface::Sphere { radius, .. } => ("sphere", vec![radius]),
        Surface::Torus { major, minor, .. } => ("torus", vec![minor, major.abs()]),
    };
    json!({
        "kind": kind,
        "origin": triple(origin.coords),
        "axis": triple(axis),
        "sizes": Vec::from_iter(sizes.into_iter().map(without_noise)),
        "outward": face.outward,
    })
}

fn triple(vector: Vec3) -> [f64; 3] {
    vector.to_array().map(|value| (value * 1e6).round() / 1e6 + 0.0)
}

/// For each view, its box in the picture, and where the solid's origin and its three unit vectors appear there.
pub fn views(solid: &Solid, projection: Projection, readings: &[Drawing], picture: &Picture) -> Value {
    let Some(reading) = readings.iter().rev().max_by_key(|reading| corners_on_lines(solid, projection, reading)) else {
        return json!([]);
    };
    let entry = |view: &View| {
        let place =
            |p: Point3| picture.exact(view.to_sheet.transform_point(&view.frame.project(as_read(p, projection))));
        let origin = place(Point3::origin());
        let axes = [Vec3::X, Vec3::Y, Vec3::Z].map(|axis| (place(axis.into()) - origin).to_array().map(without_noise));
        json!({
            "name": view.name(projection),
            "bounds": picture.rectangle(view.sheet_bounds()),
            "origin": origin.to_array().map(without_noise),
            "axes": axes,
        })
    };
    reading.views.iter().map(entry).collect()
}

/// The solid of a first-angle reading is mirrored (see [`Drawing`]).
fn as_read(p: Point3, projection: Projection) -> Point3 {
    if projection == Projection::First { Point3::new(p.x, -p.y, p.z) } else { p }
}

fn corners_on_lines(solid: &Solid, projection: Projection, reading: &Drawing) -> usize {
    let corners = solid.vertices.iter().step_by(solid.vertices.len() / CORNERS_TRIED + 1);
    let is_drawn = |view: &View, p: Point3| {
        let shown = view.frame.project(as_read(p, projection));
        view.strokes.iter().any(|stroke| stroke.curve.distance(shown) <= reading.tolerance.loose)
    };
    corners.map(|&corner| reading.views.iter().filter(|view| is_drawn(view, corner)).count()).sum()
}
