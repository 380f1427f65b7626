//! White rectangles hide what was painted before them.

use super::clip::{self, Clip};
use super::recorder::Recording;
use super::trace::Trace;
use crate::geom::{Box2, Index2};

/// In millimetres: two rows of the tallest figures. A narrower rectangle only clears the ground for a text, and
/// lines are read on through it.
const NARROWEST: f64 = 15.0;
/// A stroke is cut by no more masks than this, which bounds the work on a page of nothing else.
const MOST_AT_A_STROKE: usize = 8;

/// With how many strokes and letters were painted before it.
pub struct Mask {
    cover: Box2,
    strokes: usize,
    letters: usize,
}

impl Mask {
    /// `None` unless the white path is a large rectangle.
    pub fn over(painted: &Recording, outline: &[Trace], clip: &Clip) -> Option<Self> {
        let cover = clip.crop(clip::as_box(outline)?);
        let is_whole = || cover.outline().into_iter().all(|corner| clip.shows(corner));
        (cover.size().min() >= NARROWEST && is_whole()).then_some(Self {
            cover,
            strokes: painted.strokes.len(),
            letters: painted.letters.len(),
        })
    }
}

pub fn apply(Recording { masks, strokes, letters, .. }: &mut Recording) {
    let index = Index2::new(masks.iter().map(|mask| mask.cover));
    let near = |place: Box2| index.overlapping(place).take(MOST_AT_A_STROKE).map(|i| &masks[i]);
    for (i, stroke) in strokes.iter_mut().enumerate() {
        for mask in near(Box2::around(stroke.trace.corners())).filter(|mask| i < mask.strokes) {
            stroke.clip = stroke.clip.outside(mask.cover);
        }
    }
    let mut positions = 0..;
    letters.retain(|letter| {
        let i = positions.next();
        !near(Box2::around([letter.start])).any(|mask| i < Some(mask.letters))
    });
}
