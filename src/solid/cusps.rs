//! Corners at which a face tapers to nothing between two tangent edges.

use super::{Edge, Solid};
use crate::geom::{Curve, Point3, Vec3, prelude::*};

/// Edges that leave a corner within this angle of each other, in radians, form a cusp.
const CUSP: f64 = 0.02;

impl Solid {
    /// Surfaces that were meant to touch often cut into each other by a rounding error, so that the edges
    /// of a cusp cross just short of its tip. This moves the line that they touch along back to the crossing.
    pub fn blunt_cusps(&mut self) {
        let mut ends_at = vec![Vec::new(); self.vertices.len()];
        for (index, edge) in self.edges.iter().enumerate() {
            (0..2).for_each(|end| ends_at[edge.vertices[end]].push((index, end)));
        }
        for (line, faces) in self.faces_by_edge().into_iter().enumerate() {
            let vertices = self.edges[line].vertices;
            let inward = vertices.iter().find_map(|&vertex| self.cusp_among(&ends_at[vertex]));
            let Some(shift) = inward.and_then(|inward| self.overrun(line, &faces, inward)) else { continue };
            if let Curve::Line { origin, .. } = &mut self.edges[line].curve {
                *origin += shift;
            }
            for vertex in vertices {
                let goal = self.vertices[vertex] + shift;
                let others = ends_at[vertex].iter().filter(|(edge, _)| *edge != line);
                let moved =
                    others.filter_map(|&(edge, end)| move_end(&mut self.edges[edge], end, goal, shift.normalize()));
                self.vertices[vertex] = moved.fold(goal, |_, end| end);
            }
        }
    }

    /// The direction in which two of the edges with these ends leave together.
    fn cusp_among(&self, ends: &[(usize, usize)]) -> Option<Vec3> {
        let leaving = |&(edge, end): &(usize, usize)| {
            let Edge { curve, range, .. } = &self.edges[edge];
            curve.velocity(range[end]).normalize() * if end == 0 { 1.0 } else { -1.0 }
        };
        let ways: Vec<Vec3> = ends.iter().map(leaving).collect();
        (1..ways.len()).find(|&i| ways[..i].iter().any(|way| way.distance(ways[i]) < CUSP)).map(|i| ways[i])
    }

    /// The way from a straight edge to where its two faces cross again, if that is just `inward` of it.
    fn overrun(&self, line: usize, faces: &[usize], inward: Vec3) -> Option<Vec3> {
        let (edge, [a, b]) =
            (&self.edges[line], <[usize; 2]>::try_from(faces).ok()?.map(|face| self.faces[face].surface));
        let (&Curve::Line { direction, .. }, middle) = (&edge.curve, edge.point(0.5)) else { return None };
        let (normal, walls) = (a.normal(middle), a.is_extruded_along(direction) && b.is_extruded_along(direction));
        if !walls || normal.cross(&b.normal(middle)).norm() > CUSP {
            return None;
        }
        let is_near =
            |p: Point3| [a, b].iter().all(|surface| surface.normal(p).distance(surface.normal(middle)) < CUSP);
        let crossings = a.meet(&b, edge.span().bounds(), 0.0).into_iter().map(|line| line.point(line.nearest(middle)));
        crossings.filter(|&p| is_near(p)).map(|p| p - middle).find(|shift| shift.dot(&inward) > 1e-9)
    }
}

/// Slides one end of an edge until it is level with `goal` along `way`, if that is a short step.
fn move_end(edge: &mut Edge, end: usize, goal: Point3, way: Vec3) -> Option<Point3> {
    let t = edge.range[end];
    let step = (goal - edge.curve.point(t)).dot(&way) / edge.curve.velocity(t).dot(&way);
    (step.abs() < (edge.range[1] - edge.range[0]) / 4.0).then(|| {
        edge.range[end] += step;
        edge.curve.point(edge.range[end])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Surface;
    use crate::solid::{Coedge, Face};

    #[test]
    fn arcs_that_overlap_by_a_rounding_error_end_where_they_cross() {
        let centers = [1.0 - 1e-6, -1.0].map(|y| Point3::new(0.0, y, 0.0));
        let arc = |center: Point3| {
            let curve = Curve::Ellipse { center, major: -center.coords.normalize(), minor: Vec3::X };
            Edge { curve, range: [0.0, 1.0], vertices: [0, 2] }
        };
        let tip = Edge {
            curve: Curve::Line { origin: Point3::origin(), direction: Vec3::Z },
            range: [0.0, 1.0],
            vertices: [0, 1],
        };
        let wall = |origin: Point3| Face {
            surface: Surface::Cylinder { origin, axis: Vec3::Z, radius: 1.0 },
            outward: false,
            loops: vec![vec![Coedge { edge: 0, forward: origin.y > 0.0 }]],
        };
        let (vertices, edges) =
            (vec![Point3::origin(), Vec3::Z.into(), Vec3::X.into()], vec![tip, arc(centers[0]), arc(centers[1])]);
        let mut solid = Solid { vertices, edges, faces: centers.map(wall).to_vec(), ..Solid::default() };
        solid.blunt_cusps();
        assert!((solid.vertices[0].x - 1e-3).abs() < 1e-6);
        assert!(solid.edges.iter().all(|edge| edge.point(0.0).distance(solid.vertices[0]) < 1e-9));
    }
}
