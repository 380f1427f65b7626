//! Which shape is placed in which, and how: by a relationship with a transformation, or by a mapped item.

use super::ImportError;
use super::node::{Node, Result};
use super::space::Space;
use crate::geom::{Affine3, Map, Set};

/// Representations go by their entity numbers.
#[derive(Default)]
pub struct Placings {
    /// Representations that are related with no transformation describe one part.
    twins: Map<u64, Vec<u64>>,
    parents: Map<u64, Vec<(u64, Affine3)>>,
}

/// A representation, and the axes in it that are made to coincide with those in another.
type End<'a> = (Node<'a>, Node<'a>);

impl Placings {
    pub fn of(records: &[Node]) -> Result<Self> {
        let (mut placings, reversed) = (Self::default(), reversed_links(records));
        for link in records.iter().filter(|node| node.kind().ends_with("REPRESENTATION_RELATIONSHIP")) {
            let (Ok(first), Ok(second)) = (link.node(2), link.node(3)) else { continue };
            if let Some(placed) = link.as_kind("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION") {
                let mut ends = ends([first, second], placed.node(if placed.is_complex() { 0 } else { 4 })?)?;
                if reversed.contains(&link.id) {
                    ends.reverse();
                }
                placings.add(ends)?;
            } else {
                placings.twins.entry(first.id).or_default().push(second.id);
                placings.twins.entry(second.id).or_default().push(first.id);
            }
        }
        for parent in records.iter().filter_map(Node::as_shape) {
            for item in parent.nodes(1)?.into_iter().filter(|item| item.kind() == "MAPPED_ITEM") {
                let map = item.node(1)?;
                placings.add([(map.node(1)?, map.node(0)?), (parent, item.node(2)?)])?;
            }
        }
        Ok(placings)
    }

    /// Each representation that this one is placed in, with the placement there.
    pub fn above(&self, id: u64) -> impl Iterator<Item = (u64, Affine3)> {
        let names = self.twins.get(&id).into_iter().flatten().copied().chain([id]);
        names.filter_map(|id| self.parents.get(&id)).flatten().copied()
    }

    fn add(&mut self, [child, parent]: [End; 2]) -> Result<()> {
        let placement = axes(parent)? * axes(child)?.try_inverse().ok_or_else(|| child.1.malformed())?;
        self.parents.entry(child.0.id).or_default().push((parent.0.id, placement));
        Ok(())
    }
}

fn axes((representation, item): End) -> Result<Affine3> {
    let item = item.as_kind("AXIS2_PLACEMENT_3D").ok_or_else(|| unread(item))?;
    Space::of(representation.as_kind("REPRESENTATION").unwrap_or(representation))?.transform(item)
}

fn unread(placement: Node) -> ImportError {
    ImportError::Placement { id: placement.id, kind: placement.kind().to_owned() }
}

/// Each of a relationship's representations with its own axes, which some systems give in the other order.
fn ends<'a>([first, second]: [Node<'a>; 2], transformation: Node<'a>) -> Result<[End<'a>; 2]> {
    if transformation.kind() != "ITEM_DEFINED_TRANSFORMATION" {
        return Err(unread(transformation));
    }
    let (a, b) = (transformation.node(2)?, transformation.node(3)?);
    let holds = |shape: Node, item: Node| shape.nodes(1).is_ok_and(|items| items.iter().any(|own| own.id == item.id));
    let swapped = !(holds(first, a) && holds(second, b)) && holds(first, b) && holds(second, a);
    Ok(if swapped { [(first, b), (second, a)] } else { [(first, a), (second, b)] })
}

/// The relationships that name the assembly first and the part second, against the usual order. The
/// products that the two shapes belong to tell which is which.
fn reversed_links(records: &[Node]) -> Set<u64> {
    let of_kind = |kind: &'static str| records.iter().filter(move |node| node.kind() == kind);
    let product_and_shape = |link: &Node| Some((link.node(0).ok()?.node(2).ok()?.id, link.node(1).ok()?.id));
    let shapes: Set<(u64, u64)> = of_kind("SHAPE_DEFINITION_REPRESENTATION").filter_map(product_and_shape).collect();
    let if_reversed = |occurrence: &Node| -> Result<Option<u64>> {
        let (link, usage) = (occurrence.node(0)?, occurrence.node(1)?.node(2)?);
        let link = link.as_kind("REPRESENTATION_RELATIONSHIP").unwrap_or(link);
        let (assembly, part, first, second) =
            (usage.node(3)?.id, usage.node(4)?.id, link.node(2)?.id, link.node(3)?.id);
        Ok((shapes.contains(&(assembly, first)) || shapes.contains(&(part, second))).then_some(link.id))
    };
    of_kind("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION").filter_map(|node| if_reversed(node).ok().flatten()).collect()
}
