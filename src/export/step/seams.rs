//! Faces that OpenCascade reads rightly only without their seams.

use super::spheres::covers_both_poles;
use crate::geom::{Map, Set};
use crate::solid::{Coedge, Face, Solid};

/// Takes the seams out of such faces.
pub fn unseam(solid: &mut Solid) {
    let same = solid.tolerance().same;
    for index in 0..solid.faces.len() {
        let face = &solid.faces[index];
        if !face.border().is_empty() && (covers_both_poles(solid, face, same) || has_hole_at_seam(solid, face)) {
            solid.faces[index].loops = without_seams(face);
        }
    }
}

/// Whether the tip of a hole touches a seam, as where two equal bores meet. The loop passes that vertex
/// once on each side of the seam and once more after the hole, which counts as crossing itself.
fn has_hole_at_seam(solid: &Solid, face: &Face) -> bool {
    let border: Set<Coedge> = face.border().into_iter().collect();
    face.loops.iter().any(|ring| {
        let mut leaving: Map<usize, (u32, u32)> = Map::default();
        for coedge in ring {
            let (all, seams) = leaving.entry(solid.ends(*coedge)[0]).or_default();
            *all += 1;
            *seams += u32::from(!border.contains(coedge));
        }
        // More seams than two leave where the two seams of a torus meet.
        leaving.values().any(|&(all, seams)| all > 2 && (1..=2).contains(&seams))
    })
}

/// What lies between the two passes along a seam is a loop of its own.
fn without_seams(face: &Face) -> Vec<Vec<Coedge>> {
    let (border, mut loops) = (face.border().into_iter().collect::<Set<_>>(), Vec::new());
    for ring in &face.loops {
        let (mut open, mut passed) = (vec![Vec::new()], Set::default());
        for coedge in ring {
            if border.contains(coedge) {
                open.last_mut().into_iter().for_each(|last| last.push(*coedge));
            } else if passed.insert(coedge.edge) {
                open.push(Vec::new());
            } else {
                loops.extend(open.pop());
            }
        }
        loops.append(&mut open);
    }
    loops.retain(|ring| !ring.is_empty());
    loops
}
