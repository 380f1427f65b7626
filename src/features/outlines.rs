//! Outlines: nothing of the part lies outside what a view shows of it.

use super::levels::Levels;
use super::proposal::{CUT, Depth, Feature, GUESS, Proposal, Stage};
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Curve2, Volume};

/// Next to nothing, since an outline is never wrong; but enough to drop one that other cuts make needless.
pub const OUTLINE: f64 = 1e-4;
/// On each side of a section: the step may end at a chamfer, at the shoulder behind it, or at an undercut.
const NEAREST_SHOULDERS: usize = 3;

/// A groove in the place of a cross hole costs more than the hole would at a guessed depth.
const BITE: f64 = 3.0 * GUESS;

/// Each notch is a cut of its own, so that a corner can be left to the chamfer that takes it off all round.
pub fn propose(survey: &Survey) -> Vec<Proposal> {
    let notches =
        survey.views.iter().flat_map(|one| one.notches.iter().map(move |notch| cut(notch.clone(), one, survey)));
    notches.chain(survey.views.iter().filter_map(|one| round_removed_section(one, survey))).collect()
}

/// A removed section gives the outline of the step that it is cut through, between two shoulders.
fn round_removed_section(one: &Surveyed, survey: &Survey) -> Option<Proposal> {
    let [outline] = &one.visible.outlines[..] else { return None };
    let is_removed = one.view.partial && one.view.section.as_ref().is_some_and(|section| !section.is_partial());
    let height = one.cut_height(outline.bounds.center()).filter(|_| is_removed && outline.side_count() > 1)?;
    let shoulders = Vec::from_iter(Levels::along(one.frame, survey).under(outline).iter().map(|floor| floor.height));
    let (above, below): (Vec<f64>, Vec<f64>) = shoulders.iter().partition(|&&level| level > height);
    let tops = Vec::from_iter(above.into_iter().rev().chain([f64::INFINITY]).take(NEAREST_SHOULDERS));
    let bottoms = below.into_iter().chain([f64::NEG_INFINITY]).take(NEAREST_SHOULDERS);
    let depths = bottoms.flat_map(|from| tops.iter().map(move |&to| Depth { range: [from, to], cost: CUT }));
    let volume = Volume::prism(one.frame, outline.clone()).outside();
    Some(Proposal {
        direction: one.frame.toward,
        depths: depths.collect(),
        ..Proposal::whole(Feature::Pocket, volume, CUT)
    })
}

fn cut(notch: Area, one: &Surveyed, survey: &Survey) -> Proposal {
    // A groove across a round part would give the same lines as the hole, so it waits, and costs more.
    let holds = |bite: &Curve2| {
        let room = bite.bounds().grown(survey.drawing.tolerance.loose);
        room.union(notch.bounds) == room
    };
    let is_bite = one.bites.iter().any(holds);
    let mut depths = vec![Depth::through(if is_bite { BITE } else { OUTLINE })];
    // A section says nothing of what was cut away before it.
    let cut_at = notch.inner_point().and_then(|p| one.cut_height(p));
    depths.extend(cut_at.map(|height| Depth::up_to(height, GUESS)));
    Proposal {
        feature: Feature::Outline,
        stage: if is_bite { Stage::Narrow } else { Stage::Outline },
        volume: Volume::prism(one.frame, notch),
        direction: one.frame.toward,
        depths,
        oddness: 0.0,
        deference: 0.0,
        clearance: Vec::new(),
    }
}
