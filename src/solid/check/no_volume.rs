use super::{Defect, Solid, Tolerance};

/// Each shell encloses something that is, on average, thicker than the tolerance of a clean drawing.
pub fn check(solid: &Solid, clean: Tolerance) -> Result<(), Defect> {
    for shell in solid.shells().filter(|shell| !shell.is_empty()) {
        let area: f64 = shell.iter().map(|&face| solid.face_area(&solid.faces[face]).abs()).sum();
        let thickness = 2.0 * solid.volume_within(shell.iter().copied()).abs() / area;
        if thickness.is_nan() || thickness <= clean.same {
            return Err(Defect::NoVolume { at: solid.place_of(&solid.faces[shell[0]]) });
        }
    }
    Ok(())
}
