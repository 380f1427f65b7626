//! Triangles that stand for a solid in STL files and on the review page.

use super::triangulate::{Corner, triangulate};
use super::{Chart, Edge, Solid};
use crate::geom::{Curve, Map, Point3, Vec3, prelude::*};

/// Each face has points of its own, for the sake of its normals. Where faces meet, their points are
/// equal to the last bit, so the mesh is watertight.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Point3>,
    /// For each point, the unit normal out of the material.
    pub normals: Vec<Vec3>,
    /// Counter-clockwise, seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// For each face, how many triangles there are up to its last.
    pub face_ends: Vec<usize>,
    /// A polyline for each edge that is no seam.
    pub edges: Vec<Vec<Point3>>,
}

impl Solid {
    /// A mesh that stays within about `accuracy` of the faces.
    pub fn mesh(&self, accuracy: f64) -> Mesh {
        let same = self.tolerance().same;
        let polylines: Vec<Vec<Point3>> = self.edges.iter().map(|edge| self.polyline(edge, accuracy)).collect();
        let mut mesh = Mesh::default();
        for face in &self.faces {
            let chart = Chart::of(self, face);
            let border = face.border().into_iter().map(|coedge| {
                let points = &polylines[coedge.edge];
                let places = chart.unroll(points, same);
                let corners = places.into_iter().zip(points).map(|(place, &point)| Corner { place, point });
                if coedge.forward == face.outward { corners.collect() } else { corners.rev().collect() }
            });
            let mut slots: Map<[u64; 3], u32> = Map::default();
            for triangle in triangulate(&chart, &border.collect::<Vec<_>>(), accuracy, same) {
                let [a, b, c] = triangle.map(|point| {
                    *slots.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                        mesh.points.push(point);
                        mesh.normals.push(face.normal(point));
                        mesh.points.len() as u32 - 1
                    })
                });
                if a != b && b != c && c != a {
                    mesh.triangles.push(if face.outward { [a, b, c] } else { [a, c, b] });
                }
            }
            mesh.face_ends.push(mesh.triangles.len());
        }
        let drawn = polylines.into_iter().zip(self.faces_by_edge()).filter(|(_, faces)| !faces.is_empty());
        mesh.edges = drawn.map(|(polyline, _)| polyline).collect();
        mesh
    }

    fn polyline(&self, edge: &Edge, accuracy: f64) -> Vec<Point3> {
        let mut points: Vec<Point3> =
            edge.curve.samples(edge.range, accuracy).into_iter().map(|t| edge.curve.point(t)).collect();
        // One chord would flatten the face between a curve and a line with the same ends.
        if points.len() == 2 && !matches!(edge.curve, Curve::Line { .. }) {
            points.insert(1, edge.point(0.5));
        }
        let last = points.len() - 1;
        [points[0], points[last]] = edge.vertices.map(|vertex| self.vertices[vertex]);
        points
    }
}
