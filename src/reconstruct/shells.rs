//! Sorts chosen faces into shells, and finds which side of each is material.

use super::candidates::Candidates;
use crate::geom::{Map, Senses, UnionFind};

/// The chosen faces at each edge that has any, each with whether it runs forward there.
pub fn uses_among(candidates: &Candidates, chosen: &[usize]) -> Map<usize, Vec<(usize, bool)>> {
    let mut uses: Map<usize, Vec<(usize, bool)>> = Map::default();
    for &face in chosen {
        for coedge in candidates.faces[face].loops.iter().flatten() {
            uses.entry(coedge.edge).or_default().push((face, coedge.forward));
        }
    }
    uses
}

/// The sets of faces that hang together by their edges. An edge with more than two faces joins them
/// only if `branching`.
pub fn connected(candidates: &Candidates, chosen: &[usize], branching: bool) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(candidates.faces.len());
    for uses in uses_among(candidates, chosen).values().filter(|uses| branching || uses.len() == 2) {
        uses.windows(2).for_each(|pair| sets.join(pair[0].0, pair[1].0));
    }
    sets.groups(chosen.iter().copied())
}

/// Looks at a large face of the shell. Gives that face, the camera, and those of `others` that are in the way.
pub fn faces_before(candidates: &Candidates, shell: &[usize], others: &[usize]) -> Option<(usize, usize, Vec<usize>)> {
    let breadth = |face: usize| {
        let size = candidates.faces[face].bounds.size();
        size.sum() - size.max() - size.min()
    };
    let mut by_breadth = shell.to_vec();
    by_breadth.sort_by(|&a, &b| breadth(b).total_cmp(&breadth(a)));
    let (face, (point, camera)) =
        by_breadth.into_iter().find_map(|face| Some((face, candidates.inner_point(face)?)))?;
    let frame = candidates.frame(camera);
    let in_the_way = |&other: &usize| {
        other != face
            && candidates.facing(other, camera) != 0
            && candidates.covers(other, camera, frame.project(point)).is_some_and(|height| height > frame.height(point))
    };
    Some((face, camera, others.iter().copied().filter(in_the_way).collect()))
}

/// For each chosen face, whether its surface's own normal points out of the material.
pub fn orient(candidates: &Candidates, chosen: &[usize]) -> Option<Map<usize, bool>> {
    let mut senses = Senses::new(candidates.faces.len());
    for uses in uses_among(candidates, chosen).values() {
        // Neighbours that face the same way run along their edge in opposite directions.
        if let [a, b] = uses[..] {
            senses.tie(a.0, b.0, a.1 != b.1);
        }
    }
    let mut outward = Map::default();
    for shell in connected(candidates, chosen, false) {
        let (first, camera, before) = faces_before(candidates, &shell, chosen)?;
        let first_is_outward = (candidates.facing(first, camera) > 0) == (before.len() % 2 == 0);
        for face in shell {
            outward.insert(face, senses.are_alike(first, face)? == first_is_outward);
        }
    }
    Some(outward)
}
