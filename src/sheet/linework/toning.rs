//! Cut faces that a plot fills with a tone in the place of hatching (ISO 128-50).

use super::Linework;
use crate::geom::{Box2, Index2, Point2};
use crate::sheet::{captions, plane};

/// How far a caption stands from its figure, past the dimensions, in letter heights.
const CAPTION_REACH: f64 = 10.0;

/// Takes the tones that edges bound for the hatching of a figure that has a section's caption and no other. Without
/// the caption they may be mere shading.
pub fn recognise(linework: &mut Linework, edges: &Index2, figure: Box2) {
    let room = figure.grown(linework.touch());
    let is_on_edge = |p: &Point2| room.contains(*p) && linework.near(edges, *p, linework.touch()).next().is_some();
    let faces = linework.document.tones.iter().filter(|rings| rings.iter().flatten().all(is_on_edge));
    let faces = Vec::from_iter(faces.cloned());
    let is_captioned = || {
        linework.notes().any(|text| {
            plane::distance_to_box(figure, text.at) < CAPTION_REACH * text.height
                && (figure.min.x..figure.max.x).contains(&text.at.x)
                && captions::section_letter(&text.text).is_some()
        })
    };
    if !faces.is_empty() && !linework.is_hatched(figure) && is_captioned() {
        linework.hatched.extend(faces);
    }
}
