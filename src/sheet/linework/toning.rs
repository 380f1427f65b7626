//! Cut faces that a plot fills with a tone in the place of hatching (ISO 128-50).

use super::{Linework, hatching};
use crate::geom::{Box2, Index2, Point2};

/// How far a caption stands from its figure, past the dimensions, in letter heights.
const CAPTION_REACH: f64 = 10.0;

/// Takes the tones that edges bound for the hatching of a figure that has a section's caption and no other. Without
/// the caption they may be mere shading.
pub fn recognise(linework: &mut Linework, edges: &Index2, figure: Box2) {
    let room = figure.grown(linework.touch());
    let is_on_edge = |p: &Point2| room.contains(*p) && linework.near(edges, *p, linework.touch()).next().is_some();
    let faces = linework.document.tones.iter().filter(|rings| rings.iter().flatten().all(is_on_edge));
    let faces = Vec::from_iter(faces.cloned());
    if !faces.is_empty() && hatching::is_bare_section(linework, figure, CAPTION_REACH) {
        linework.hatched.extend(faces);
    }
}
