//! How far the views disagree, on a sheet whose every line was placed by eye.

use super::positions::Positions;
use crate::geom::sorted;
use crate::sheet::{Drawing, plane};

/// Positions that are farther apart than this share of the part's size were not meant to be one.
const WIDEST: f64 = 5e-3;
/// Fewer near misses than this are slips, or chance.
const FEWEST: usize = 5;
/// Positions that differ by a multiple of this many millimetres are two features, of which each view shows one.
const MEANT_STEP: f64 = 0.05;
/// A miss by eye recurs in both views, and in both halves of a mirrored one. A difference of design recurs more often.
const MOST_ALIKE: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Discord {
    /// The most by which two views differ on one position.
    pub scatter: f64,
    /// Of the positions that two views show, the share on which they differ.
    pub share: f64,
}

pub fn discord(drawing: &Drawing) -> Option<Discord> {
    let (widest, same) = (WIDEST * drawing.extent().size().norm(), drawing.tolerance.same);
    let is_meant = |gap: f64| (gap - (gap / MEANT_STEP).round() * MEANT_STEP).abs() <= same / 10.0;
    let (mut shared, mut missed, mut spread) = (0, Vec::new(), Vec::new());
    for k in 0..3 {
        let views =
            Vec::from_iter(drawing.views.iter().filter_map(|view| Positions::of(view, k, &[], drawing.tolerance)));
        let pairs = views.iter().flat_map(|own| views.iter().map(move |other| (own, other)));
        for (own, other) in pairs.filter(|(own, other)| !std::ptr::eq(*own, *other)) {
            let gap = |&at: &f64| Some(plane::nearest_in(&other.stations, at, widest)? - at);
            let gaps = Vec::from_iter(own.features.iter().filter_map(gap));
            shared += gaps.len();
            missed.extend(gaps.iter().map(|gap| gap.abs()).filter(|&gap| gap > same && !is_meant(gap)));
            // The views were lined up by one position, whose error is in all the others.
            let offset = plane::quantile(gaps.clone(), 0.5).unwrap_or(0.0);
            spread.extend(gaps.iter().map(|gap| (gap - offset).abs()).filter(|&gap| gap > same));
        }
    }
    let (share, kinds) = (missed.len() as f64 / shared as f64, sorted(missed.clone(), same / 10.0).len());
    let is_common = !spread.is_empty() && kinds >= FEWEST && missed.len() <= MOST_ALIKE * kinds;
    is_common.then(|| Discord { share, scatter: plane::greatest_difference(spread) })
}
