//! Where the faces of a boundary fail to close, traced back to where that starts.
//!
//! One bad corner spoils every face that runs through it, and so leaves edges open far away.

use crate::geom::{Box3, Map, Point3, prelude::*};
use crate::reconstruct::candidates::Candidates;
use crate::reconstruct::shells;

/// Why there is no solid.
#[derive(Clone, Debug)]
pub enum Leak {
    /// With the places that may be to blame, the likeliest first, and how many edges are open. None may be known.
    At(Vec<Point3>, usize),
    /// It has fallen apart. With points on the faces of the body, and on those of the piece.
    Parted([Vec<Point3>; 2]),
}

impl Leak {
    pub const UNKNOWN: Self = Self::At(Vec::new(), usize::MAX);

    /// The less, the nearer the faces came to a solid.
    pub fn extent(&self) -> usize {
        if let Self::At(_, open) = self { *open } else { 1 }
    }
}

/// A shell that spans less of the stock is a crumb, and is dropped.
const LEAST_PIECE: f64 = 0.15;
/// Of a part that has fallen in two, one piece spans more.
const LEAST_BODY: f64 = 0.4;

/// The faces of the body. Crumbs, and hollows that no view shows, are no part of the plainest solid.
pub fn closed_shell(candidates: &Candidates, size: f64) -> Result<Vec<usize>, Leak> {
    let all: Vec<usize> = (0..candidates.faces.len()).collect();
    let girth = |shell: &[usize]| {
        shell.iter().fold(Box3::EMPTY, |all, &face| all.union(candidates.faces[face].bounds)).size().norm()
    };
    let mut shells = shells::connected(candidates, &all, true);
    shells.sort_by(|a, b| girth(b).total_cmp(&girth(a)));
    let Some((body, others)) = shells.split_first() else { return Err(Leak::UNKNOWN) };
    let is_closed = |shell: &[usize]| shells::uses_among(candidates, shell).values().all(|faces| faces.len() == 2);
    if !is_closed(body) {
        return Err(sources(candidates));
    }
    let is_outside = |shell: &[usize]| {
        shells::faces_before(candidates, shell, body).is_some_and(|(.., before)| before.len() % 2 == 0)
    };
    let points = |shell: &[usize]| shell.iter().filter_map(|&face| Some(candidates.inner_point(face)?.0)).collect();
    match others.iter().find(|other| girth(other) >= LEAST_PIECE * size && is_outside(other)) {
        Some(piece) if is_closed(piece) => Err(Leak::Parted([points(body), points(piece)])),
        Some(_) => Err(sources(candidates)),
        None if girth(body) < LEAST_BODY * size => Err(Leak::UNKNOWN),
        None => Ok(body.clone()),
    }
}

/// Edges with more than two faces, then corners at which a surface's edges end or touch; failing those, open edges.
fn sources(candidates: &Candidates) -> Leak {
    let (wires, vertices) = (&candidates.wire_frame.edges, &candidates.wire_frame.vertices);
    let mut open: Vec<usize> = (0..wires.len()).filter(|&edge| candidates.uses[edge].len() != 2).collect();
    let length = |edge: usize| wires[edge].span.point(0.0).distance(wires[edge].span.point(1.0));
    open.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
    let (mut degrees, mut ends_on) = (Map::<[usize; 2], usize>::default(), vec![0; candidates.surfaces.len()]);
    for wire in wires.iter().filter(|wire| wire.surfaces.len() > 1) {
        for corner in wire.vertices.iter().flat_map(|&vertex| wire.surfaces.iter().map(move |&on| [vertex, on])) {
            *degrees.entry(corner).or_default() += 1;
            ends_on[corner[1]] += 1;
        }
    }
    let is_odd = |vertex: usize, edge: usize| {
        // A needless surface that touches a true one has a lone edge there, which does no harm.
        let mut bounded = wires[edge].surfaces.iter().filter(|&&on| ends_on[on] > 2);
        bounded.any(|&on| degrees.get(&[vertex, on]).is_some_and(|&degree| degree != 2))
    };
    let middle = |&edge: &usize| wires[edge].span.point(0.5);
    let crowded = open.iter().filter(|&&edge| candidates.uses[edge].len() > 2).map(middle);
    let corners = open.iter().flat_map(|&edge| wires[edge].vertices.into_iter().filter(move |&at| is_odd(at, edge)));
    let bare = open.iter().filter(|&&edge| candidates.uses[edge].len() == 1).map(middle);
    let places: Vec<Point3> = crowded.chain(corners.map(|vertex| vertices[vertex])).collect();
    Leak::At(if places.is_empty() { bare.collect() } else { places }, open.len())
}
