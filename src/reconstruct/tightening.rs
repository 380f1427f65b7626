//! Candidates that agree within the tolerance were taken as one. This puts each edge of the finished
//! solid back on its own two surfaces, and each vertex on its own edges.

use crate::geom::TANGENT;
use crate::geom::{Curve, Mat3, Point3, Surface, Vec3, prelude::*};
use crate::solid::{Edge, Solid};

/// An edge within this share of the tolerance of its surfaces is left as it is.
const TIGHT: f64 = 1e-3;
/// The sine of an angle between edges. At less, they cross over twice as far from a vertex as they pass it.
const SHARP: f64 = 0.8;

pub fn tighten(solid: &mut Solid, same: f64) {
    for (index, faces) in solid.faces_by_edge().into_iter().enumerate() {
        if let [a, b] = faces[..]
            && let Some(edge) = redrawn(&solid.edges[index], [solid.faces[a].surface, solid.faces[b].surface], same)
        {
            solid.edges[index] = edge;
        }
    }
    settle_vertices(solid, same);
}

/// The edge on the curve in which its surfaces meet, if it is off them.
fn redrawn(edge: &Edge, [a, b]: [Surface; 2], same: f64) -> Option<Edge> {
    let points = [0.0, 0.3, 0.7, 1.0].map(|share| edge.point(share));
    let is_tight = points.iter().all(|&p| a.distance(p).abs().max(b.distance(p).abs()) <= TIGHT * same);
    if is_tight || a.normal(points[1]).cross(&b.normal(points[1])).norm() < TANGENT {
        return None;
    }
    let is_alike = |curve: &Curve| points.iter().all(|&p| curve.distance(p) <= 3.0 * same);
    let curve = a.meet(&b, edge.span().bounds().grown(20.0 * same), same).into_iter().find(is_alike)?;
    let sense = curve.velocity(curve.nearest(points[1])).dot(&edge.curve.velocity(edge.span().parameter(0.3)));
    let curve = if sense > 0.0 { curve } else { curve.reversed() };
    let [from, middle, to] = [0, 1, 3].map(|i| curve.nearest(points[i]));
    let after = |t: f64, start: f64| curve.period().map_or(t, |period| start + (t - start).rem_euclid(period));
    let is_closed = edge.vertices[0] == edge.vertices[1];
    let to = if is_closed { from + curve.period()? } else { after(to, after(middle, from)) };
    (to > from).then_some(Edge { curve, range: [from, to], vertices: edge.vertices })
}

/// A candidate vertex may have been placed by an edge that the solid lacks. This moves each to the
/// point nearest to its own edges.
fn settle_vertices(solid: &mut Solid, same: f64) {
    let mut ends: Vec<Vec<(usize, usize)>> = vec![Vec::new(); solid.vertices.len()];
    for (i, edge) in solid.edges.iter().enumerate() {
        (0..2).for_each(|end| ends[edge.vertices[end]].push((i, end)));
    }
    let faces = solid.faces_by_edge();
    for (vertex, ends) in solid.vertices.iter_mut().zip(ends) {
        let tangents: Vec<(Point3, Vec3)> = ends
            .iter()
            .map(|&(i, end)| {
                let Edge { curve, range, .. } = &solid.edges[i];
                (curve.point(range[end]), curve.velocity(range[end]).normalize_or_zero())
            })
            .collect();
        // Lines and conics are exact, so they must not cross short of a vertex that a spline pulls aside.
        let exact =
            Vec::from_iter((0..ends.len()).filter(|&k| !matches!(solid.edges[ends[k].0].curve, Curve::Spline(_))));
        // Where more than three surfaces miss a common point, that holds most for those of one face at a sharp angle.
        let share_a_face = |&[a, b]: &[usize; 2]| faces[ends[a].0].iter().any(|face| faces[ends[b].0].contains(face));
        let pairs = (0..exact.len()).flat_map(|i| (0..i).map(move |j| [i, j])).map(|pair| pair.map(|i| exact[i]));
        let pairs = pairs.filter(|pair| exact.len() == 2 || share_a_face(pair)).map(|pair| pair.map(|k| tangents[k]));
        let sine = |[a, b]: &[(Point3, Vec3); 2]| a.1.cross(&b.1).norm();
        let most = if exact.len() == 2 { 2.0 } else { SHARP };
        let sharpest =
            pairs.filter(|pair| (TANGENT..most).contains(&sine(pair))).min_by(|a, b| sine(a).total_cmp(&sine(b)));
        let places =
            sharpest.map(|pair| nearest_to(&pair, *vertex)).into_iter().chain([nearest_to(&tangents, *vertex)]);
        let is_near = |p: &Point3| {
            p.distance(*vertex) <= 3.0 * same
                && tangents.iter().all(|(q, way)| way.cross(&(p - q)).norm() <= 2.0 * same)
        };
        *vertex = places.into_iter().find(is_near).unwrap_or(*vertex);
        for (i, end) in ends {
            let Edge { curve, range, .. } = &mut solid.edges[i];
            let velocity = curve.velocity(range[end]);
            let shift = (*vertex - curve.point(range[end])).dot(&velocity) / velocity.norm_squared();
            if shift.abs() < (range[1] - range[0]) / 4.0 {
                range[end] += shift;
            }
        }
    }
}

/// The point nearest to these lines, each given by a point and a direction.
fn nearest_to(lines: &[(Point3, Vec3)], start: Point3) -> Point3 {
    // The damping keeps the point still where the lines are tangent and so do not fix it.
    let (mut stiffness, mut pull) = (Mat3::identity() * 1e-7, Vec3::zeros());
    for &(point, way) in lines {
        let across = Mat3::identity() - way * way.transpose();
        stiffness += across;
        pull += across * (point - start);
    }
    stiffness.try_inverse().map_or(start, |inverse| start + inverse * pull)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::{Coedge, Face};

    #[test]
    fn a_corner_that_four_edges_miss_goes_where_the_sharpest_two_of_one_face_cross() {
        let edge = |z: f64, degrees: f64, end: usize| {
            let direction = Vec3::new(degrees.to_radians().cos(), degrees.to_radians().sin(), 0.0);
            Edge {
                curve: Curve::Line { origin: Point3::new(0.0, 0.0, z), direction },
                range: [0.0, 1.0],
                vertices: [0, end],
            }
        };
        let face = |edges: [usize; 2]| Face {
            surface: Surface::Plane { normal: Vec3::Z, offset: 0.0 },
            outward: true,
            loops: vec![edges.map(|edge| Coedge { edge, forward: true }).to_vec()],
        };
        let edges = vec![edge(0.0, 0.0, 1), edge(0.0, 35.0, 2), edge(-1e-5, 170.0, 3), edge(-1e-5, 270.0, 4)];
        let vertices =
            [Point3::new(1e-5, 0.0, -1e-5)].into_iter().chain(edges.iter().map(|edge| edge.point(1.0))).collect();
        let faces = [[0, 1], [1, 2], [2, 3], [3, 0]].map(face).to_vec();
        let mut solid = Solid { vertices, edges, faces, ..Solid::default() };
        settle_vertices(&mut solid, 1e-3);
        assert!(solid.vertices[0].coords.norm() < 1e-9, "{:?}", solid.vertices[0]);
    }
}
