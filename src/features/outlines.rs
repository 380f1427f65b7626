//! Outlines: nothing of the part lies outside what a view shows of it.

use super::proposal::{Depth, Feature, Proposal, Stage};
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Volume};

/// Next to nothing, since an outline is never wrong; but enough to drop one that other cuts make needless.
const OUTLINE: f64 = 1e-4;

/// Each notch is a cut of its own, so that a corner can be left to the chamfer that takes it off all round.
pub fn propose(survey: &Survey) -> Vec<Proposal> {
    survey.views.iter().flat_map(|one| one.notches.iter().map(move |notch| cut(notch.clone(), one))).collect()
}

fn cut(notch: Area, one: &Surveyed) -> Proposal {
    let mut depths = vec![Depth::through(OUTLINE)];
    // A section says nothing of what was cut away before it.
    let cut_at = notch.inner_point().and_then(|p| one.cut_height(p));
    depths.extend(cut_at.map(|height| Depth::up_to(height, super::proposal::GUESS)));
    Proposal {
        feature: Feature::Outline,
        stage: Stage::Outline,
        volume: Volume::prism(one.frame, notch),
        direction: one.frame.toward,
        depths,
        oddness: 0.0,
        deference: 0.0,
        clearance: Vec::new(),
    }
}
