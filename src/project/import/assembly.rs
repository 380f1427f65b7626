//! Finds the bodies of a file, and where an assembly puts each.

use super::ImportError;
use super::node::{Node, Result};
use super::space::Space;
use crate::geom::{Affine3, Map, Set};

/// More placings of parts and subassemblies than this, and the file is refused. It also ends a cycle.
const MAX_PLACINGS: usize = 10_000;

pub fn bodies<'a>(records: &[Node<'a>]) -> Result<Vec<(Node<'a>, Space)>> {
    // Representations that are related with no transformation describe one part.
    let mut twins: Map<u64, Vec<u64>> = Map::default();
    let mut parents: Map<u64, Vec<(u64, Affine3)>> = Map::default();
    for link in records.iter().filter(|node| node.kind().ends_with("REPRESENTATION_RELATIONSHIP")) {
        let (Ok(child), Ok(parent)) = (link.node(2), link.node(3)) else { continue };
        if let Some(placed) = link.as_kind("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION") {
            let ends = placed.node(0)?;
            let (from, to) =
                (Space::of(child)?.transform(ends.node(2)?)?, Space::of(parent)?.transform(ends.node(3)?)?);
            parents.entry(child.id).or_default().push((parent.id, to * from.inverse()));
        } else {
            twins.entry(child.id).or_default().push(parent.id);
            twins.entry(parent.id).or_default().push(child.id);
        }
    }
    let (mut bodies, mut seen, mut placings) = (Vec::new(), Set::default(), 0);
    for &representation in records.iter().filter(|node| node.kind().ends_with("SHAPE_REPRESENTATION")) {
        let mut solids = representation.nodes(1).unwrap_or_default();
        solids.retain(|item| matches!(item.kind(), "MANIFOLD_SOLID_BREP" | "BREP_WITH_VOIDS") && seen.insert(item.id));
        let mut pending = Vec::from_iter((!solids.is_empty()).then_some((representation.id, Affine3::identity())));
        while let Some((id, placement)) = pending.pop() {
            let before = pending.len();
            let above = twins.get(&id).into_iter().flatten().chain([&id]).filter_map(|id| parents.get(id)).flatten();
            pending.extend(above.map(|&(parent, step)| (parent, step * placement)));
            placings += (pending.len() - before).max(solids.len());
            if placings > MAX_PLACINGS {
                return Err(ImportError::TooManyBodies(MAX_PLACINGS));
            }
            if pending.len() == before {
                let mut space = Space::of(representation)?;
                space.placement = placement;
                bodies.extend(solids.iter().map(|&solid| (solid, space)));
            }
        }
    }
    Ok(bodies)
}
