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

/// Whether a line ends between these distances from another, and by a gap that is not the pitch of a fine pattern.
fn has_near_miss(view: &View, [least, most]: [f64; 2]) -> bool {
    /// A gap that recurs more often is meant: the solver looks for two dozen slips, and each has four ends.
    const MOST_ALIKE: usize = 96;
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds().grown(most)));
    let gap_at = |end| {
        let gaps = index.overlapping(Box2::around([end])).map(|i| view.strokes[i].curve.distance(end));
        gaps.filter(|gap| (least..most).contains(gap)).reduce(f64::min)
    };
    let mut gaps = Vec::from_iter(view.strokes.iter().flat_map(|stroke| stroke.curve.ends()).filter_map(gap_at));
    gaps.sort_by(f64::total_cmp);
    gaps.chunk_by(|a, b| b - a <= least).any(|alike| alike.len() <= MOST_ALIKE)
}
