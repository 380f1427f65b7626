//! Joins candidate edges into the solid's edges, and sets its vertices exactly on them.

use super::candidates::Candidates;
use crate::geom::{Curve, Map, Set, Surface, Vec3};
use crate::solid::{Coedge, Edge, Face, Solid};

/// The solid with these faces, whose loops still run along candidate edges. It has no lumps yet.
pub fn join(candidates: &Candidates, mut faces: Vec<Face>) -> Solid {
    let mut used: Vec<usize> =
        faces.iter().flat_map(|face| face.loops.iter().flatten()).map(|coedge| coedge.edge).collect();
    used.sort_unstable();
    used.dedup();
    let mut at_vertex: Map<usize, Vec<usize>> = Map::default();
    for &edge in &used {
        candidates.edge(edge).vertices.iter().for_each(|&vertex| at_vertex.entry(vertex).or_default().push(edge));
    }
    let poles = poles(candidates, &faces);
    // The edge that carries on from the given end of this one, on the same curve.
    let onward = |edge: usize, end: usize| {
        let vertex = candidates.edge(edge).vertices[end];
        let [a, b] = at_vertex[&vertex][..] else { return None };
        let other = if a == edge { b } else { a };
        let continues = candidates.edge(other).carrier == candidates.edge(edge).carrier
            && candidates.edge(other).vertices[1 - end] == vertex;
        (continues && !poles.contains(&vertex)).then_some(other)
    };
    let mut solid = Solid::default();
    let (mut vertex_of, mut heads, mut taken): (Map<usize, usize>, Map<usize, usize>, Set<usize>) = Default::default();
    // Open chains start at their first edge; what is left are closed ones, which may start anywhere.
    for &first in used.iter().filter(|&&edge| onward(edge, 0).is_none()).chain(&used) {
        if !taken.insert(first) {
            continue;
        }
        let (mut last, mut range) = (first, candidates.edge(first).span.range);
        while let Some(next) = onward(last, 1).filter(|&next| taken.insert(next)) {
            let [from, to] = candidates.edge(next).span.range;
            (last, range[1]) = (next, range[1] + (to - from));
        }
        let vertices = [candidates.edge(first).vertices[0], candidates.edge(last).vertices[1]].map(|vertex| {
            *vertex_of.entry(vertex).or_insert_with(|| {
                solid.vertices.push(candidates.wire_frame.vertices[vertex]);
                solid.vertices.len() - 1
            })
        });
        heads.insert(first, solid.edges.len());
        solid.edges.push(Edge { curve: candidates.edge(first).span.curve.clone(), range, vertices });
    }
    for ring in faces.iter_mut().flat_map(|face| &mut face.loops) {
        *ring = ring.iter().filter_map(|coedge| Some(Coedge { edge: *heads.get(&coedge.edge)?, ..*coedge })).collect();
    }
    solid.faces = faces;
    settle_vertices(&mut solid, candidates.tolerance.same);
    solid
}

/// The vertices on the axis of a face, where its parameters jump and other systems expect a vertex.
fn poles(candidates: &Candidates, faces: &[Face]) -> Set<usize> {
    let mut poles = Set::default();
    for face in faces.iter().filter(|face| matches!(face.surface, Surface::Sphere { .. })) {
        let (origin, axis) = face.surface.axis();
        let on_axis = |&vertex: &usize| {
            (candidates.wire_frame.vertices[vertex] - origin).cross(axis).length() <= 2.0 * candidates.tolerance.same
        };
        poles.extend(
            face.loops.iter().flatten().flat_map(|coedge| candidates.edge(coedge.edge).vertices).filter(on_axis),
        );
    }
    poles
}

/// A candidate vertex may have been placed by an edge that the solid lacks. This moves each to the
/// point nearest to its own edges.
fn settle_vertices(solid: &mut Solid, same: f64) {
    let mut ends: Vec<Vec<(usize, usize)>> = vec![Vec::new(); solid.vertices.len()];
    for (i, edge) in solid.edges.iter().enumerate() {
        (0..2).for_each(|end| ends[edge.vertices[end]].push((i, end)));
    }
    let heading = |curve: &Curve, t: f64| curve.velocity(t).normalize_or_zero();
    for (vertex, ends) in solid.vertices.iter_mut().zip(ends) {
        // The damping keeps the vertex still where its edges are tangent and so do not fix it.
        let (mut stiffness, mut pull) = (glam::DMat3::IDENTITY * 1e-6, Vec3::ZERO);
        for &(i, end) in &ends {
            let Edge { curve, range, .. } = &solid.edges[i];
            let way = heading(curve, range[end]);
            let across = glam::DMat3::IDENTITY - glam::DMat3::from_cols(way * way.x, way * way.y, way * way.z);
            stiffness += across;
            pull += across * (curve.point(range[end]) - *vertex);
        }
        let step = stiffness.inverse() * pull;
        if step.length() <= 3.0 * same {
            *vertex += step;
        }
        for (i, end) in ends {
            let Edge { curve, range, .. } = &mut solid.edges[i];
            let velocity = curve.velocity(range[end]);
            let shift = (*vertex - curve.point(range[end])).dot(velocity) / velocity.length_squared();
            if shift.abs() < (range[1] - range[0]) / 4.0 {
                range[end] += shift;
            }
        }
    }
}
