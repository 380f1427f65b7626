//! What a pictorial view says of solids that the other views leave to choose from.

use crate::effort::Effort;
use crate::reconstruct::{Fit, Fits};
use crate::sheet::Drawing;
use crate::verify::{self, AGREED, Witness};

/// A solid with this agreement or more costs only enough to break a tie, since a sheet's own annotation may account for the rest.
pub const AGREEABLE: f64 = 0.9;
/// The cost of each hundredth below that, and the most: enough to try the other projection and a few more
/// readings, but far less than a slip of the pen, since the picture may be out of date.
const PER_HUNDREDTH: f64 = 6.0;
const MOST: u64 = 150;
/// Where the other projection is open, each such share of the picture that is missed costs one, up to the most. The
/// other costs two, so it is tried and wins if it shows one small hole more.
const TELLING_SHARE: f64 = 0.003;
const MOST_TO_TELL: f64 = 6.0;
/// A rival takes the lead if it agrees better by this much, which is two of the samples that are compared.
const CLEARLY_BETTER: f64 = 0.005;
/// More than a carving with the picture is let off, so that it loses a tie.
const IN_VAIN: u64 = 2;
/// For each edge of a solid: it is projected by some fifty cameras, eight of them with hidden lines removed.
const EFFORT_PER_EDGE: usize = 200;

/// Puts first the one of the first two solids that is more like the pictorial view. Gives that view as it lies over
/// the solid, and what their unlikeness costs. The first solid is not asked about if it has no rivals.
pub fn consult(fits: &mut Fits, drawing: &Drawing, is_first: bool, effort: &Effort) -> (Option<Witness>, u64) {
    if drawing.pictorials.is_empty() || (is_first && !fits.has_rivals()) {
        return (None, 0);
    }
    let ask = |fit: &Fit| {
        effort.spend(EFFORT_PER_EDGE * fit.solid.edges.len());
        verify::witness(fit, drawing)
    };
    let (mut first, second) = (ask(&fits.best[0]), fits.best.get(1).and_then(ask));
    if agreement(&second) > agreement(&first) + CLEARLY_BETTER {
        fits.best.swap(0, 1);
        first = second;
    }
    let cost = (100.0 * PER_HUNDREDTH * (AGREEABLE - agreement(&first)).max(0.0)) as u64;
    let is_short = agreement(&first) < AGREED;
    let missed = ((1.0 - agreement(&first)) / TELLING_SHARE).min(MOST_TO_TELL) as u64;
    (first, u64::from(is_short) + cost.clamp(if drawing.may_be_mirrored() { missed } else { 0 }, MOST))
}

pub fn agreement(witness: &Option<Witness>) -> f64 {
    witness.as_ref().map_or(0.0, |witness| witness.agreement)
}

/// What it costs if a carving with the picture is no more like it than the solid before. Its further cuts then only
/// answer the picture's roughness, and no view shows them.
pub fn if_in_vain(agreement: f64, before: f64) -> u64 {
    if agreement > before + CLEARLY_BETTER / 2.0 { 0 } else { IN_VAIN }
}
