//! Builds the solid from the chosen faces, merging the pieces of each face and of each edge.

use super::candidates::Candidates;
use super::seams::{Seaming, merge_faces};
use super::{shells, touching_loops};
use crate::geom::{Box3, Map, Point3, Set, Surface, Vec2, prelude::*};
use crate::solid::{Coedge, Face, Lump, Solid};
use std::f64::consts::PI;

/// `None` if the faces cannot be oriented, which means that the candidates were at fault.
pub fn assemble(candidates: &Candidates, chosen: &[usize]) -> Option<Solid> {
    let outward = shells::orient(candidates, chosen)?;
    let (mut groups, mut faces) = merged_faces(candidates, chosen, &outward, &Seaming::default());
    let mut seaming = Seaming::default();
    for (group, face) in groups.iter().zip(&faces) {
        let touches = touching_points(candidates, face);
        let on_rims = Vec::from_iter(touches.iter().copied().filter(|&at| is_on_rim(at, candidates, face)));
        if is_pinched(candidates, face, &touches) {
            seaming.pinched.push(group[0]);
        } else if !on_rims.is_empty() {
            seaming.parted.extend(group.iter().map(|&piece| (piece, on_rims.clone())));
        }
        seaming.avoided.extend(touches);
    }
    if !seaming.avoided.is_empty() {
        (groups, faces) = merged_faces(candidates, chosen, &outward, &seaming);
        seaming.halved = groups
            .iter()
            .zip(&faces)
            .filter(|(_, face)| is_pinched(candidates, face, &touching_points(candidates, face)))
            .flat_map(|(group, _)| group.clone())
            .collect();
    }
    if !seaming.halved.is_empty() {
        (groups, faces) = merged_faces(candidates, chosen, &outward, &seaming);
    }
    let mut solid = super::edge_chains::join(candidates, faces);
    let position: Map<usize, usize> =
        groups.iter().enumerate().flat_map(|(i, group)| group.iter().map(move |&face| (face, i))).collect();
    solid.lumps = lumps(candidates, chosen, &position)?;
    Some(solid)
}

/// The chosen faces that make up each face of the solid, and those faces.
fn merged_faces(
    candidates: &Candidates,
    chosen: &[usize],
    outward: &Map<usize, bool>,
    seaming: &Seaming,
) -> (Vec<Vec<usize>>, Vec<Face>) {
    let (mut merged, dissolved) = merge_faces(candidates, chosen, seaming);
    let groups = merged.groups(chosen.iter().copied());
    let face = |group: &Vec<usize>| {
        let loops = boundary(candidates, group, &dissolved);
        let mut face = Face { surface: *candidates.surface_of(group[0]), outward: outward[&group[0]], loops };
        if !face.outward {
            face.reverse_loops();
        }
        face
    };
    let faces = groups.iter().map(face).collect();
    (groups, faces)
}

/// Where two loops of the face share a vertex.
fn touching_points(candidates: &Candidates, face: &Face) -> Vec<Point3> {
    let mut loop_at: Map<usize, usize> = Map::default();
    let corners = face.loops.iter().enumerate().flat_map(|(i, ring)| ring.iter().map(move |coedge| (i, coedge)));
    let corners = corners.map(|(i, coedge)| (i, candidates.edge(coedge.edge).vertices[usize::from(coedge.forward)]));
    let shared = corners.filter(|&(i, vertex)| *loop_at.entry(vertex).or_insert(i) != i);
    shared.map(|(_, vertex)| candidates.wire_frame.vertices[vertex]).collect()
}

fn is_pinched(candidates: &Candidates, face: &Face, touches: &[Point3]) -> bool {
    !touches.is_empty() && has_loose_rim(candidates, face)
}

/// Whether an edge of a cylinder that runs square to its axis ends at the point.
fn is_on_rim(point: Point3, candidates: &Candidates, face: &Face) -> bool {
    let Surface::Cylinder { axis, .. } = face.surface else { return false };
    face.coedges().map(|coedge| candidates.edge(coedge.edge)).any(|edge| {
        let is_level = |share: f64| (edge.span.point(share) - point).dot(&axis).abs() <= candidates.tolerance.same;
        edge.vertices.iter().any(|&end| candidates.wire_frame.vertices[end] == point)
            && [0.0, 0.5, 1.0].into_iter().all(is_level)
    })
}

/// Whether a loop runs around the axis of a cylinder, a cone or a torus, and no seam leads it back.
fn has_loose_rim(candidates: &Candidates, Face { surface, loops, .. }: &Face) -> bool {
    let ((origin, _), (x, y)) = (surface.axis(), surface.basis());
    let turn = |coedge: &Coedge| {
        // No candidate edge makes more than half a turn.
        let places = [0.0, 0.5, 1.0].map(|share| candidates.edge(coedge.edge).span.point(share) - origin);
        let [from, middle, to] = places.map(|place| Vec2::new(place.dot(&x), place.dot(&y)));
        (from.angle_to(middle) + middle.angle_to(to)) * if coedge.forward { 1.0 } else { -1.0 }
    };
    !matches!(surface, Surface::Plane { .. } | Surface::Sphere { .. })
        && loops.iter().any(|ring| ring.iter().map(turn).sum::<f64>().abs() > PI)
}

/// The loops around a group of faces, the outer one first.
fn boundary(candidates: &Candidates, group: &[usize], dissolved: &Set<usize>) -> Vec<Vec<Coedge>> {
    let rings = || group.iter().flat_map(|&face| &candidates.faces[face].loops);
    let mut next: Map<Coedge, Coedge> = Map::default();
    for ring in rings() {
        next.extend(ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)));
    }
    let (mut loops, mut taken) = (Vec::new(), Set::default());
    for &first in rings().flatten().filter(|coedge| !dissolved.contains(&coedge.edge)) {
        let (mut ring, mut coedge) = (Vec::new(), first);
        while taken.insert(coedge) {
            ring.push(coedge);
            coedge = next[&coedge];
            while dissolved.contains(&coedge.edge) {
                coedge = next[&coedge.reversed()];
            }
        }
        let ends = |c: Coedge| [!c.forward, c.forward].map(|last| candidates.edge(c.edge).vertices[usize::from(last)]);
        for ring in touching_loops::separate(&ring, ends) {
            let bounds = ring.iter().fold(Box3::EMPTY, |all, c| all.union(candidates.edge(c.edge).span.bounds()));
            loops.push((bounds.size().norm(), ring));
        }
    }
    loops.sort_by(|a, b| b.0.total_cmp(&a.0));
    loops.into_iter().map(|(_, ring)| ring).collect()
}

/// `position` gives each chosen face's place among the solid's faces.
fn lumps(candidates: &Candidates, chosen: &[usize], position: &Map<usize, usize>) -> Option<Vec<Lump>> {
    let shells = shells::connected(candidates, chosen, true);
    let listed = |shell: &[usize]| {
        let mut faces: Vec<usize> = shell.iter().map(|face| position[face]).collect();
        faces.sort_unstable();
        faces.dedup();
        faces
    };
    let shell_of: Map<usize, usize> =
        shells.iter().enumerate().flat_map(|(i, shell)| shell.iter().map(move |&face| (face, i))).collect();
    let mut around: Vec<Vec<usize>> = Vec::new();
    for (i, shell) in shells.iter().enumerate() {
        let before = if shells.len() > 1 { shells::faces_before(candidates, shell, chosen)?.2 } else { Vec::new() };
        let mut passed: Vec<usize> = before.iter().map(|face| shell_of[face]).filter(|&other| other != i).collect();
        passed.sort_unstable();
        around.push(passed.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect());
    }
    let lump = |outer: usize| {
        let voids =
            (0..shells.len()).filter(|&i| around[i].len() == around[outer].len() + 1 && around[i].contains(&outer));
        Lump { outer: listed(&shells[outer]), voids: voids.map(|i| listed(&shells[i])).collect() }
    };
    Some((0..shells.len()).filter(|&i| around[i].len().is_multiple_of(2)).map(lump).collect())
}
