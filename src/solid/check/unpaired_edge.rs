use super::{Defect, Solid};
use crate::geom::Map;

/// Each shell runs along each of its edges as often one way as the other: once, unless it touches itself there.
pub fn check(solid: &Solid) -> Result<(), Defect> {
    for shell in solid.shells() {
        let mut balance: Map<usize, i32> = Map::default();
        for coedge in shell.iter().flat_map(|&face| solid.faces[face].coedges()) {
            *balance.entry(coedge.edge).or_default() += if coedge.forward { 1 } else { -1 };
        }
        if let Some((&edge, _)) = balance.iter().find(|(_, count)| **count != 0) {
            return Err(Defect::UnpairedEdge { at: solid.edges[edge].point(0.5) });
        }
    }
    Ok(())
}
