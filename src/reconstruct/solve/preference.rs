//! Which of several solids that fit an engineer would expect.

use super::edges::Edges;
use super::logic::{Lit, Logic};
use super::objective::Objective;
use crate::geom::Map;

pub fn objective(
    logic: &mut Logic,
    edges: &Edges,
    unlikely_projection: Lit,
    strays: &[Lit],
    optional: &[Lit],
) -> Objective {
    let candidates = edges.candidates;
    let mut objective = Objective::default();
    objective.charge(logic, unlikely_projection, 100);
    // Drafters forget lines more often than they invent them.
    strays.iter().for_each(|&stray| objective.charge(logic, stray, 50));
    optional.iter().for_each(|&explained| objective.charge(logic, !explained, 12));
    let mut on_surface: Map<usize, Vec<Lit>> = Map::default();
    for (face, &lit) in candidates.faces.iter().zip(&edges.faces) {
        on_surface.entry(face.surface).or_default().push(lit);
    }
    for (surface, lits) in on_surface {
        let used = logic.or(lits);
        objective.charge(logic, used, if surface < candidates.first_guess { 4 } else { 40 });
    }
    let mut on_carrier: Map<usize, Vec<Lit>> = Map::default();
    for edge in 0..candidates.uses.len() {
        if edges.possible(logic, edge) {
            on_carrier.entry(candidates.edge(edge).carrier).or_default().push(edges.real(logic, edge));
        }
    }
    for lits in on_carrier.into_values() {
        let used = logic.or(lits);
        objective.charge(logic, used, 1);
    }
    objective
}
