use super::{Defect, Solid, Tolerance};

/// No edge is as short as the tolerance where the edges at its ends miss each other by a good part of
/// that. Such an edge is noise, and other systems may turn its faces inside out.
pub fn check(solid: &Solid, tolerance: Tolerance) -> Result<(), Defect> {
    let gaps = solid.vertex_gaps();
    let speck = solid.edges.iter().find(|edge| {
        let length = edge.span().bounds().size().norm();
        length < 2.0 * tolerance.same && edge.vertices.iter().any(|&vertex| gaps[vertex] > 0.05 * length)
    });
    speck.map_or(Ok(()), |edge| Err(Defect::Speck { at: edge.point(0.5) }))
}
