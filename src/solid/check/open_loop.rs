use super::{Defect, Solid};

/// Each coedge starts where the one before it ends.
pub fn check(solid: &Solid) -> Result<(), Defect> {
    for ring in solid.faces.iter().flat_map(|face| &face.loops) {
        for (&coedge, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let end = solid.ends(coedge)[1];
            if end != solid.ends(next)[0] {
                return Err(Defect::OpenLoop { at: solid.vertices[end] });
            }
        }
    }
    Ok(())
}
