//! Holes that touch the outline of their face at one point. Importers take the single loop that runs
//! round both for two faces, so each gets a loop of its own.

use crate::geom::{Map, Set};
use crate::solid::Coedge;

/// `ends` gives the vertices that a coedge runs from and to.
pub fn separate(ring: &[Coedge], ends: impl Fn(Coedge) -> [usize; 2]) -> Vec<Vec<Coedge>> {
    // A loop passes the ends of a seam twice by design.
    let all: Set<Coedge> = ring.iter().copied().collect();
    let on_seam: Set<usize> =
        ring.iter().filter(|coedge| all.contains(&coedge.reversed())).flat_map(|&coedge| ends(coedge)).collect();
    let (mut loops, mut path, mut left_at) = (Vec::new(), Vec::new(), Map::default());
    for &coedge in ring {
        let [from, to] = ends(coedge);
        left_at.insert(from, path.len());
        path.push(coedge);
        if let Some(start) = left_at.get(&to).copied().filter(|_| !on_seam.contains(&to)) {
            loops.push(path.split_off(start));
            left_at.retain(|_, position| *position < start);
        }
    }
    loops.extend((!path.is_empty()).then_some(path));
    loops
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sizes(path: &[(usize, bool)], vertices: &[[usize; 2]]) -> Vec<usize> {
        let ring: Vec<Coedge> = path.iter().map(|&(edge, forward)| Coedge { edge, forward }).collect();
        let ends =
            |coedge: Coedge| [!coedge.forward, coedge.forward].map(|last| vertices[coedge.edge][usize::from(last)]);
        separate(&ring, ends).iter().map(Vec::len).collect()
    }

    #[test]
    fn a_touching_hole_is_split_off_but_the_rims_at_a_seam_are_not() {
        let touching = [[0, 1], [1, 2], [2, 1], [1, 3], [3, 0]];
        assert_eq!(sizes(&[0, 1, 2, 3, 4].map(|edge| (edge, true)), &touching), [2, 3]);
        assert_eq!(sizes(&[(0, true), (1, true), (2, false), (1, false)], &[[0, 0], [0, 1], [1, 1]]), [4]);
    }
}
