//! Joins candidate edges into the solid's edges.

use super::candidates::Candidates;
use super::tightening::tighten;
use crate::geom::{Map, Set, Surface};
use crate::solid::{Coedge, Edge, Face, Solid};

/// The solid with these faces, whose loops still run along candidate edges. It has no lumps yet.
pub fn join(candidates: &Candidates, mut faces: Vec<Face>) -> Solid {
    let mut used: Vec<usize> =
        faces.iter().flat_map(|face| face.loops.iter().flatten()).map(|coedge| coedge.edge).collect();
    used.sort_unstable();
    used.dedup();
    // The edges that each coedge leads into at either end. Where a hole touches an outline, four edges meet
    // and yet each has just one.
    let mut neighbours: Map<(usize, usize), Vec<usize>> = Map::default();
    for ring in faces.iter().flat_map(|face| &face.loops) {
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            neighbours.entry((from.edge, usize::from(from.forward))).or_default().push(to.edge);
            neighbours.entry((to.edge, usize::from(!to.forward))).or_default().push(from.edge);
        }
    }
    let poles = poles(candidates, &faces);
    // The edge that carries on from the given end of this one, on the same curve.
    let onward = |edge: usize, end: usize| {
        let vertex = candidates.edge(edge).vertices[end];
        let [other, same] = neighbours[&(edge, end)][..] else { return None };
        let continues = other == same
            && candidates.edge(other).carrier == candidates.edge(edge).carrier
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
    tighten(&mut solid, candidates.tolerance.same);
    solid
}

/// The vertices on the axis of a face, where its parameters jump and other systems expect a vertex.
fn poles(candidates: &Candidates, faces: &[Face]) -> Set<usize> {
    let mut poles = Set::default();
    for face in faces.iter().filter(|face| matches!(face.surface, Surface::Sphere { .. })) {
        let (origin, axis) = face.surface.axis();
        let on_axis = |&vertex: &usize| {
            (candidates.wire_frame.vertices[vertex] - origin).cross(&axis).norm() <= 2.0 * candidates.tolerance.same
        };
        poles.extend(
            face.loops.iter().flatten().flat_map(|coedge| candidates.edge(coedge.edge).vertices).filter(on_axis),
        );
    }
    poles
}
