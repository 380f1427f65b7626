//! Joins the faces of each free form where they touch.

use super::Smooth;
use crate::geom::{Set, Sweep, Swept, UnionFind, prelude::*};
use crate::solid::{Coedge, FreeForm, Solid};

/// Returns the vertices of the edges that were taken out. `None` if the loops that are left bound no face.
pub fn merge(smooth: &mut Smooth, forms: &[FreeForm]) -> Option<Set<usize>> {
    let (solid, mut joints, mut gone) = (&mut smooth.solid, Set::default(), Set::default());
    let faces_by_edge = solid.faces_by_edge();
    for form in forms {
        let is_inner = |edge: &usize| matches!(faces_by_edge[*edge][..], [a, b] if [a, b].iter().all(|face| form.faces.contains(face)));
        let inner = Vec::from_iter((0..solid.edges.len()).filter(is_inner));
        let mut touching = UnionFind::new(solid.faces.len());
        inner.iter().for_each(|&edge| touching.join(faces_by_edge[edge][0], faces_by_edge[edge][1]));
        joints.extend(inner.iter().flat_map(|&edge| solid.edges[edge].vertices));
        for group in touching.groups(form.faces.iter().copied()) {
            let outward = is_outward(solid, group[0], &form.surface)?;
            let mut rings = Vec::from_iter(group.iter().flat_map(|&face| std::mem::take(&mut solid.faces[face].loops)));
            inner.iter().for_each(|&edge| take_out(&mut rings, edge));
            rings.sort_by(|a, b| span(solid, b).total_cmp(&span(solid, a)));
            let kept = &mut solid.faces[group[0]];
            (kept.loops, kept.outward) = (rings, outward);
            if !has_one_seam(solid, group[0], form.surface.sweep) {
                return None;
            }
            smooth.swept.insert(group[0], form.surface.clone());
            gone.extend(group[1..].iter().copied());
        }
    }
    for lump in &mut solid.lumps {
        std::iter::once(&mut lump.outer)
            .chain(&mut lump.voids)
            .for_each(|shell| shell.retain(|face| !gone.contains(face)));
    }
    Some(joints)
}

fn is_outward(solid: &Solid, face: usize, surface: &Swept) -> Option<bool> {
    let face = &solid.faces[face];
    let middles = face.coedges().map(|coedge| solid.edges[coedge.edge].point(0.5));
    let agreement: f64 = middles.map(|p| face.normal(p).dot(&surface.foot(p).1)).sum();
    (agreement != 0.0).then_some(agreement > 0.0)
}

/// Two loops that share the edge become one, and a loop that runs along it twice becomes two.
fn take_out(rings: &mut Vec<Vec<Coedge>>, edge: usize) {
    let mut opened = |forward: bool| {
        let place = |ring: &Vec<Coedge>| ring.iter().position(|&coedge| coedge == Coedge { edge, forward });
        let (index, at) = rings.iter().enumerate().find_map(|(index, ring)| Some((index, place(ring)?)))?;
        let mut ring = rings.swap_remove(index);
        ring.rotate_left(at);
        Some(ring.split_off(1))
    };
    let Some(first) = opened(true) else { return };
    match opened(false) {
        Some(second) => rings.push([first, second].concat()),
        None => rings.extend(first.split(|coedge| coedge.edge == edge).map(<[Coedge]>::to_vec)),
    }
    rings.retain(|ring| !ring.is_empty());
}

/// The outer loop has the greatest.
fn span(solid: &Solid, ring: &[Coedge]) -> f64 {
    let bounds = ring.iter().map(|coedge| solid.edges[coedge.edge].span().bounds()).reduce(|a, b| a.union(b));
    bounds.map_or(0.0, |bounds| bounds.size().norm())
}

/// Whether the seams of the arcs, if they have any, lie in one half plane.
fn has_one_seam(solid: &Solid, face: usize, sweep: Sweep) -> bool {
    let face = &solid.faces[face];
    let border: Set<Coedge> = face.border().into_iter().collect();
    let seams = face.coedges().filter(|coedge| !border.contains(coedge));
    let points = seams.flat_map(|seam| [0.25, 0.75].map(|share| solid.edges[seam.edge].point(share)));
    let ways = Vec::from_iter(points.map(|p| sweep.velocity(p).normalize_or_zero()));
    ways.iter().all(|way| way.distance(ways[0]) < crate::geom::TANGENT)
}
