use super::{Defect, Solid};
use crate::geom::{Map, UnionFind};

/// The faces of each shell hang together by their edges.
pub fn check(solid: &Solid) -> Result<(), Defect> {
    for shell in solid.shells() {
        let (mut pieces, mut first_user) = (UnionFind::new(shell.len()), Map::default());
        for (i, &face) in shell.iter().enumerate() {
            solid.faces[face].coedges().for_each(|coedge| pieces.join(i, *first_user.entry(coedge.edge).or_insert(i)));
        }
        if let Some(apart) = (0..shell.len()).find(|&i| pieces.root(i) != 0) {
            return Err(Defect::SplitShell { at: solid.place_of(&solid.faces[shell[apart]]) });
        }
    }
    Ok(())
}
