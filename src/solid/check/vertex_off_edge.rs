use super::{Defect, SLACK, Solid, Tolerance};
use crate::geom::prelude::*;

/// Each edge's curve ends at its vertices.
pub fn check(solid: &Solid, tolerance: Tolerance) -> Result<(), Defect> {
    for edge in &solid.edges {
        for (vertex, t) in edge.vertices.into_iter().zip(edge.range) {
            let at = solid.vertices[vertex];
            let distance = edge.curve.point(t).distance(at);
            if distance.is_nan() || distance > SLACK * tolerance.same {
                return Err(Defect::VertexOffEdge { at, distance });
            }
        }
    }
    Ok(())
}
