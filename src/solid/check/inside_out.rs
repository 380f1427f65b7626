use super::{Defect, Solid};

/// Each face has a positive area, each outer shell a positive volume, and each void a negative one.
pub fn check(solid: &Solid) -> Result<(), Defect> {
    if solid.lumps.is_empty() || solid.lumps.iter().any(|lump| lump.outer.is_empty()) {
        return Err(Defect::Empty);
    }
    let face = (0..solid.faces.len()).find(|&face| solid.face_area(&solid.faces[face]) <= 0.0);
    let shell = || {
        let outer = solid.lumps.iter().map(|lump| (&lump.outer, 1.0));
        let voids = solid.lumps.iter().flat_map(|lump| &lump.voids).map(|void| (void, -1.0));
        let (faces, _) = outer.chain(voids).find(|(faces, sign)| solid.volume_within(faces.to_vec()) * sign <= 0.0)?;
        faces.first().copied()
    };
    let Some(face) = face.or_else(shell).map(|face| &solid.faces[face]) else { return Ok(()) };
    Err(Defect::InsideOut { at: solid.place_of(face) })
}
