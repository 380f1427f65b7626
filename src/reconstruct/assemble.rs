//! Builds the solid from the chosen faces, merging the pieces of each face and of each edge.

use super::candidates::Candidates;
use super::{shells, touching_loops};
use crate::geom::{Box3, Map, Set, Surface, UnionFind, Vec3};
use crate::solid::{Coedge, Face, Lump, Solid};

/// `None` if the faces cannot be oriented, which means that the candidates were at fault.
pub fn assemble(candidates: &Candidates, chosen: &[usize]) -> Option<Solid> {
    let outward = shells::orient(candidates, chosen)?;
    let (mut merged, dissolved) = merge_faces(candidates, chosen);
    let groups = merged.groups(chosen.iter().copied());
    let mut faces: Vec<Face> = Vec::new();
    for group in &groups {
        let mut loops = boundary(candidates, group, &dissolved);
        if !outward[&group[0]] {
            for ring in &mut loops {
                ring.reverse();
                ring.iter_mut().for_each(|coedge| coedge.forward = !coedge.forward);
            }
        }
        faces.push(Face { surface: *candidates.surface_of(group[0]), outward: outward[&group[0]], loops });
    }
    let mut solid = super::edge_chains::join(candidates, faces);
    let position: Map<usize, usize> =
        groups.iter().enumerate().flat_map(|(i, group)| group.iter().map(move |&face| (face, i))).collect();
    solid.lumps = lumps(candidates, chosen, &position)?;
    Some(solid)
}

/// Joins faces of one surface across the edges between them, and gives those edges too. A face that
/// would wrap around its surface keeps its seam.
fn merge_faces(candidates: &Candidates, chosen: &[usize]) -> (UnionFind, Set<usize>) {
    let mut inner: Vec<(usize, [(usize, bool); 2])> = shells::uses_among(candidates, chosen)
        .into_iter()
        .filter_map(|(edge, uses)| Some((edge, <[_; 2]>::try_from(uses).ok()?)))
        .filter(|(_, [a, b])| candidates.faces[a.0].surface == candidates.faces[b.0].surface)
        .collect();
    inner.sort_unstable();
    let (mut merged, mut dissolved, mut seams) = (UnionFind::new(candidates.faces.len()), Set::default(), Vec::new());
    for (edge, [a, b]) in inner {
        match turns_across(candidates, edge, a) {
            [0, 0] => {
                merged.join(a.0, b.0);
                dissolved.insert(edge);
            }
            turns => seams.push((edge, a.0, b.0, turns)),
        }
    }
    // Lay the pieces out in the surface's unrolled plane. A seam goes if its two sides come together there.
    let mut pieces = merged.clone();
    let mut shifts: Map<usize, [i32; 2]> = Map::default();
    for &(edge, a, b, turns) in &seams {
        let (a, b) = (pieces.root(a), pieces.root(b));
        let [from, to] = [a, b].map(|piece| *shifts.entry(piece).or_default());
        let mismatch = [0, 1].map(|k| from[k] + turns[k] - to[k]);
        let (own, other) = (merged.root(a), merged.root(b));
        if own != other {
            for (_, shift) in shifts.iter_mut().filter(|(piece, _)| merged.root(**piece) == other) {
                *shift = [shift[0] + mismatch[0], shift[1] + mismatch[1]];
            }
            merged.join(a, b);
        }
        if own != other || mismatch == [0, 0] {
            dissolved.insert(edge);
        }
    }
    (merged, dissolved)
}

/// The whole turns gained, about the axis and about a torus's tube, in leaving a face across this edge.
fn turns_across(candidates: &Candidates, edge: usize, (face, forward): (usize, bool)) -> [i32; 2] {
    let surface = candidates.surface_of(face);
    if surface.is_plane() {
        return [0, 0];
    }
    let ((origin, axis), (x, y), reach) = (surface.axis(), surface.basis(), 3.0 * candidates.tolerance.same);
    let places = [0.0, 0.5, 1.0].map(|share| candidates.edge(edge).span.point(share) - origin);
    let (normal, inward) = candidates.bearing(edge, super::candidates::Use { face, forward });
    let along = |across: Vec3| places.iter().all(|p| p.dot(across).abs() <= reach) && inward.dot(across).abs() > 0.9;
    let sign = |across: Vec3| -inward.dot(across).signum() as i32;
    let on_equator = matches!(surface, Surface::Torus { .. }) && along(axis) && normal.dot(places[1]) > 0.0;
    [if along(y) && places[1].dot(x) > 0.0 { sign(y) } else { 0 }, if on_equator { sign(axis) } else { 0 }]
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
                coedge = next[&Coedge { forward: !coedge.forward, ..coedge }];
            }
        }
        let ends = |c: Coedge| [!c.forward, c.forward].map(|last| candidates.edge(c.edge).vertices[usize::from(last)]);
        for ring in touching_loops::separate(&ring, ends) {
            let bounds = ring.iter().fold(Box3::EMPTY, |all, c| all.union(candidates.edge(c.edge).span.bounds()));
            loops.push((bounds.size().length(), ring));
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
