//! White rectangles hide what was painted before them.

use super::clip::{self, Clip};
use super::recorder::Recording;
use super::trace::Trace;
use crate::geom::{Box2, Index2};

/// In millimetres: two rows of the tallest figures. A narrower rectangle only clears the ground for a text, and
/// lines are read on through it.
const NARROWEST: f64 = 15.0;
/// A mask of this share of the page cuts the lines that run under it. A smaller one hides only what lies wholly
/// within it: it may be a view's own face, painted over a line that is better read whole.
const CUTTING: f64 = 0.25;
/// In millimetres: half the widest pen.
const WITHIN: f64 = 0.5;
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

pub fn apply(Recording { page, masks, strokes, letters, .. }: &mut Recording) {
    let index = Index2::new(masks.iter().map(|mask| mask.cover));
    let near = |place: Box2| index.overlapping(place).take(MOST_AT_A_STROKE).map(|i| &masks[i]);
    for (i, stroke) in strokes.iter_mut().enumerate() {
        let place = Box2::around(stroke.trace.corners());
        let hides = |Mask { cover, .. }: &Mask| {
            cover.size().product() >= CUTTING * page.size().product()
                || [place.min, place.max].into_iter().all(|corner| cover.grown(-WITHIN).contains(corner))
        };
        for mask in near(place).filter(|mask| i < mask.strokes && hides(mask)) {
            stroke.clip = stroke.clip.outside(mask.cover);
        }
    }
    let mut positions = 0..;
    letters.retain(|letter| {
        let i = positions.next();
        !near(Box2::around([letter.start])).any(|mask| i < Some(mask.letters))
    });
}
