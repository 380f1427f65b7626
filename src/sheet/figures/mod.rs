//! Figures govern sizes: the dimensions are bound to the lines, and the lines are fitted to them.

mod binding;
mod called;
mod called_depths;
mod chains;
mod exploded;
pub mod fit;
mod following;
mod keyway_depth;
mod loose;
mod own_stations;
mod sharpen;
mod sizing;
mod stated;
mod undimensioned;
mod worded;

pub use sharpen::{sharpen, sharpen_cuts};
pub use sizing::contradictions;
pub use stated::Stated;

use super::linework::Linework;
use super::{Drawing, Size};
use crate::settings::{Prefer, Settings};
use fit::{Skeleton, Values};

/// Moves the lines to where the figures put them, and reports each figure that they differ from.
///
/// If any line moved, returns the drawing with its lines as they were. The fit knows nothing of surfaces, so
/// it can leave a curve where two of them no longer meet, and then only that drawing has a solid.
pub fn govern(drawing: &mut Drawing, linework: &Linework, size: &Size, settings: &Settings) -> Option<Drawing> {
    let mut skeleton = Skeleton::of(&drawing.views, drawing.tolerance);
    let (mut sizings, unbound) = sizing::read(drawing, &skeleton, linework, size, settings);
    let partings = own_stations::needed(&skeleton, &drawing.views, &sizings);
    if !partings.is_empty() {
        skeleton = Skeleton::parted(&drawing.views, drawing.tolerance, partings);
        (sizings, _) = sizing::read(drawing, &skeleton, linework, size, settings);
    }
    drawing.findings.extend(unbound);
    drawing.findings.extend(loose::unmet(drawing, linework, size));
    drawing.findings.extend(worded::findings(linework, size));
    drawing.findings.extend(chains::check(&mut sizings));
    let is_coarse = undimensioned::is_coarse(drawing);
    if settings.list_undimensioned || is_coarse {
        let lacks = undimensioned::find(drawing, &skeleton, &sizings, linework, size);
        drawing.findings.extend(lacks.first().filter(|_| is_coarse).map(|first| undimensioned::doubt(first, drawing)));
        drawing.findings.extend(lacks.into_iter().filter(|_| settings.list_undimensioned));
    }
    let follows = settings.prefer != Some(Prefer::Lines);
    let report = |drawing: &mut Drawing, values: &Values| {
        let same = drawing.tolerance.same;
        drawing.findings.extend(sizings.iter().filter_map(|sizing| sizing.finding(values, same, follows)));
        sizings.iter().for_each(|sizing| sizing.restate_thread(&mut drawing.findings, values));
    };
    if !follows {
        called::keep_as_drawn(drawing, &sizings);
    }
    let Some(movement) = follows.then(|| following::fit(&skeleton, &drawing.views, &sizings)).flatten() else {
        report(drawing, &skeleton.drawn);
        return None;
    };
    let mut as_drawn = drawing.clone();
    report(&mut as_drawn, &skeleton.drawn);
    report(drawing, &movement.values);
    following::apply(movement, drawing);
    Some(as_drawn)
}
