use super::{Defect, Solid, Tolerance};
use crate::solid::Skin;

/// Each void lies within the outer shell of its lump, which it may touch.
pub fn check(solid: &Solid, clean: Tolerance) -> Result<(), Defect> {
    for lump in solid.lumps.iter().filter(|lump| !lump.voids.is_empty()) {
        let filled =
            Solid { faces: lump.outer.iter().map(|&face| solid.faces[face].clone()).collect(), ..solid.clone() };
        let skin = Skin::new(&filled, clean.same);
        for void in &lump.voids {
            let places: Vec<_> = void.iter().map(|&face| solid.place_of(&solid.faces[face])).collect();
            if let Some(&at) = places.first().filter(|_| !places.iter().any(|&p| skin.contains(p))) {
                return Err(Defect::StrayVoid { at });
            }
        }
    }
    Ok(())
}
