//! Finds the bodies of a file, and where an assembly puts each.

use super::ImportError;
use super::node::{Node, Result};
use super::placings::Placings;
use super::space::Space;
use crate::geom::{Affine3, Set};

/// More placings of parts and subassemblies than this, and the file is refused. It also ends a cycle.
const MAX_PLACINGS: usize = 10_000;

/// Each solid or closed shell, as often as it is placed.
pub fn bodies<'a>(records: &[Node<'a>]) -> Result<Vec<(Node<'a>, Space)>> {
    let placings = Placings::of(records)?;
    let (mut bodies, mut seen, mut count, mut unread) = (Vec::new(), Set::default(), 0, None);
    for representation in records.iter().filter_map(Node::as_shape) {
        let mut solids = Vec::new();
        for item in representation.nodes(1)?.into_iter().filter(|item| seen.insert(item.id)) {
            for body in bodies_in(item)? {
                if is_readable(body) { solids.push(body) } else { unread = unread.or(Some(body)) }
            }
        }
        let mut pending = Vec::from_iter((!solids.is_empty()).then_some((representation.id, Affine3::identity())));
        while let Some((id, placement)) = pending.pop() {
            let before = pending.len();
            pending.extend(placings.above(id).map(|(parent, step)| (parent, step * placement)));
            count += (pending.len() - before).max(solids.len());
            if count > MAX_PLACINGS {
                return Err(ImportError::TooManyBodies(MAX_PLACINGS));
            }
            if pending.len() == before {
                let mut space = Space::of(representation)?;
                space.placement = placement;
                bodies.extend(solids.iter().map(|&solid| (solid, space)));
            }
        }
    }
    // With nothing to draw at all, the caller has better advice.
    match unread.filter(|_| !bodies.is_empty()) {
        Some(body) => Err(ImportError::Body { id: body.id, kind: body.kind().to_owned() }),
        None => Ok(bodies),
    }
}

fn is_readable(body: Node) -> bool {
    matches!(body.kind(), "MANIFOLD_SOLID_BREP" | "BREP_WITH_VOIDS" | "CLOSED_SHELL" | "ORIENTED_CLOSED_SHELL")
}

/// Whatever has faces in an item of a shape. Axes, points and wires have none.
fn bodies_in(item: Node) -> Result<Vec<Node>> {
    Ok(match item.kind() {
        "SHELL_BASED_SURFACE_MODEL" => item.nodes(1)?,
        "GEOMETRIC_SET" => item.nodes(1)?.into_iter().filter(|&member| is_bounded_surface(member)).collect(),
        // A mesh that only repeats an exact body names that body.
        "TESSELLATED_SOLID" | "TESSELLATED_SHELL" if item.node(2).is_ok() => Vec::new(),
        _ => {
            let endings = ["_BREP", "BREP_WITH_VOIDS", "_SOLID", "_SHELL", "_SURFACE_MODEL", "_SURFACE_SET"];
            Vec::from_iter(item.records().find(|record| endings.iter().any(|end| record.kind().ends_with(end))))
        }
    })
}

/// An unbounded surface in a set is a datum.
fn is_bounded_surface(member: Node) -> bool {
    let kinds = ["B_SPLINE_SURFACE", "CURVE_BOUNDED_SURFACE", "RECTANGULAR_TRIMMED_SURFACE"];
    member.records().any(|record| kinds.iter().any(|kind| record.kind().contains(kind)))
}
