use super::{Defect, SLACK, Solid, Tolerance};

/// Unevenly spaced, so that no symmetry of an edge puts all of them on a surface that it leaves.
const SHARES: [f64; 6] = [0.0, 0.17, 0.41, 0.6, 0.87, 1.0];

/// Each edge lies on the surfaces of its faces.
pub fn check(solid: &Solid, tolerance: Tolerance) -> Result<(), Defect> {
    for face in &solid.faces {
        for at in face.coedges().flat_map(|coedge| SHARES.map(|share| solid.edges[coedge.edge].point(share))) {
            let distance = face.surface.distance(at).abs();
            if distance.is_nan() || distance > SLACK * tolerance.same {
                return Err(Defect::EdgeOffSurface { at, distance });
            }
        }
    }
    Ok(())
}
