//! Figures govern sizes: the dimensions are bound to the lines, and the lines are fitted to them.

mod binding;
mod called;
mod chains;
mod exploded;
pub mod fit;
mod following;
mod sizing;
mod stated;
mod undimensioned;

pub use sizing::contradictions;
pub use stated::Stated;

use super::linework::Linework;
use super::{Drawing, Size};
use crate::settings::{Prefer, Settings};
use fit::Skeleton;

/// Moves the lines to where the figures put them, and reports each figure that they differ from.
pub fn govern(drawing: &mut Drawing, linework: &Linework, size: &Size, settings: &Settings) {
    let skeleton = Skeleton::of(&drawing.views, drawing.tolerance);
    let (mut sizings, unbound) = sizing::read(drawing, &skeleton, linework, size, settings);
    drawing.findings.extend(unbound);
    drawing.findings.extend(chains::check(&mut sizings));
    if settings.list_undimensioned {
        drawing.findings.extend(undimensioned::find(drawing, &skeleton, &sizings, linework, size));
    }
    let follows = settings.prefer != Some(Prefer::Lines);
    let fitted = follows.then(|| following::fit(&skeleton, &drawing.views, &sizings)).flatten();
    let values = fitted.as_ref().map_or(&skeleton.drawn, |movement| &movement.values);
    let findings: Vec<_> = sizings.iter().filter_map(|sizing| sizing.finding(drawing, values, follows)).collect();
    drawing.findings.extend(findings);
    if let Some(movement) = fitted {
        sizings.iter().for_each(|sizing| sizing.restate_thread(&mut drawing.findings, &movement.values));
        following::apply(movement, drawing);
    }
}
