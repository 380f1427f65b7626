//! Vertex labels: one name written in two views fixes a corner of the solid.

use super::edges::Edges;
use super::logic::{Lit, Logic};
use crate::geom::{Map, Point3, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::indexed_view::IndexedView;

/// Requires a corner at each labelled point. If every line end is labelled, it allows no other corner.
pub fn require_corners(logic: &mut Logic, edges: &Edges, evidence: &Evidence) {
    let labelled: Vec<&IndexedView> = evidence.views.iter().filter(|indexed| !indexed.view.labels.is_empty()).collect();
    if labelled.len() < 2 {
        return;
    }
    let wire_frame = &edges.candidates.wire_frame;
    let mut at_vertex = vec![Vec::new(); wire_frame.vertices.len()];
    for (edge, wire) in wire_frame.edges.iter().enumerate() {
        wire.vertices.iter().for_each(|&vertex| at_vertex[vertex].push(edge));
    }
    let mut names: Vec<&str> =
        labelled.iter().flat_map(|indexed| &indexed.view.labels).map(|(name, _)| name.as_str()).collect();
    names.sort_unstable();
    names.dedup();
    let mut named = vec![false; at_vertex.len()];
    for name in names {
        let places: Vec<_> = labelled
            .iter()
            .filter_map(|indexed| Some((indexed, indexed.view.labels.iter().find(|(own, _)| own == name)?.1)))
            .collect();
        let bears_name =
            |p: Point3| places.iter().all(|(indexed, at)| indexed.frame.project(p).distance(*at) <= indexed.reach());
        let vertices: Vec<usize> = (0..named.len()).filter(|&vertex| bears_name(wire_frame.vertices[vertex])).collect();
        vertices.iter().for_each(|&vertex| named[vertex] = true);
        let corners: Vec<Lit> = vertices.iter().map(|&vertex| is_corner(logic, edges, &at_vertex[vertex])).collect();
        logic.require(corners);
    }
    if labelled.iter().all(|indexed| labels_every_end(indexed)) {
        for vertex in (0..named.len()).filter(|&vertex| !named[vertex]) {
            let corner = is_corner(logic, edges, &at_vertex[vertex]);
            logic.require([!corner]);
        }
    }
}

fn labels_every_end(indexed: &IndexedView) -> bool {
    let mut ends = indexed.curves().flat_map(|curve| curve.ends());
    ends.all(|end| indexed.view.labels.iter().any(|(_, at)| at.distance(end) <= indexed.reach()))
}

/// Whether the solid has edges on two curves among these, which meet at one vertex.
fn is_corner(logic: &mut Logic, edges: &Edges, meeting: &[usize]) -> Lit {
    let mut on_carrier: Map<usize, Vec<Lit>> = Map::default();
    for &edge in meeting {
        on_carrier.entry(edges.candidates.edge(edge).carrier).or_default().push(edges.real(logic, edge));
    }
    let used: Vec<Lit> = on_carrier.into_values().map(|lits| logic.or(lits)).collect();
    logic.more_than(&used, 2).get(1).copied().unwrap_or(!logic.always)
}
