use super::{Defect, SLACK, Solid, Tolerance};

/// Each edge is longer than its ends may be off. A shorter one is noise, which other systems may turn inside out.
pub fn check(solid: &Solid, tolerance: Tolerance) -> Result<(), Defect> {
    let mut boxes = solid.edges.iter().map(|edge| edge.span().bounds());
    let speck = boxes.find(|bounds| bounds.size().length() < SLACK * tolerance.same);
    speck.map_or(Ok(()), |bounds| Err(Defect::Speck { at: bounds.center() }))
}
