//! Slips of the pen: faults that stay close to other lines. Several of them are likelier than one gross
//! fault, and with all other lines trusted they are quick to search.

use crate::geom::{Box2, Index2};
use crate::reconstruct::Unexplained;
use crate::sheet::{Drawing, View};

/// How far a line may be out of place, as a share of the part's diagonal: half a millimetre in a hundred,
/// which is the width of a pencil line.
pub const SLIP: f64 = 0.005;

/// Whether each unexplained line runs within `slip` of another.
pub fn may_be_slips(drawing: &Drawing, unexplained: &[Unexplained], slip: f64) -> bool {
    unexplained.iter().all(|Unexplained { view, stroke, piece }| {
        let mut others = drawing.views[*view].strokes.iter().enumerate().filter(|(i, _)| i != stroke);
        others.any(|(_, other)| other.curve.distance(piece.point(0.5)) <= slip)
    })
}

/// Whether a line ends just off another, on a sheet with no hidden line or section to contradict it.
pub fn may_hide_a_slip(drawing: &Drawing) -> bool {
    let reach = [2.0 * drawing.tolerance.same, SLIP * drawing.extent().size().norm()];
    !drawing.has_section()
        && drawing.views.iter().all(|view| !view.shows_hidden)
        && drawing.views.iter().any(|view| has_near_miss(view, reach))
}

/// Whether a line ends between these distances from another.
fn has_near_miss(view: &View, [least, most]: [f64; 2]) -> bool {
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds().grown(most)));
    view.strokes.iter().flat_map(|stroke| stroke.curve.ends()).any(|end| {
        index.overlapping(Box2::around([end])).any(|i| (least..most).contains(&view.strokes[i].curve.distance(end)))
    })
}
