//! What an outline leaves of the blank round it.

use crate::geom::{Area, Box2, Curve2, Regions};

/// The regions of the blank that lie outside all outlines. `partings` divide them further.
pub fn between(outlines: &[Area], blank: Box2, partings: impl IntoIterator<Item = Curve2>, reach: f64) -> Vec<Area> {
    let border = Area::rectangle(blank);
    let sides = outlines.iter().chain([&border]).flat_map(Area::sides).map(|side| side.curve.clone());
    let is_outside = |p| blank.contains(p) && outlines.iter().all(|outline| !outline.contains(p));
    let mut notches = Regions::of(&Vec::from_iter(sides.chain(partings)), reach).areas;
    notches.retain(|area| !outlines.is_empty() && area.inner_point().is_some_and(is_outside));
    notches
}
