//! What a pictorial view says of solids that the other views leave to choose from.

use crate::effort::Effort;
use crate::goal::Goal;
use crate::reconstruct::{Fit, Fits, Rivals};
use crate::sheet::Drawing;
use crate::verify::{self, Witness};

/// A solid that agrees with a pictorial view this well has nothing to learn from it. Chords account for the rest.
pub const AGREED: f64 = 0.99;
/// A solid with this agreement or more costs only enough to break a tie, since a sheet's own annotation may account for the rest.
pub const AGREEABLE: f64 = 0.9;
/// The cost of each hundredth below that, and the most: enough to try the other projection and a few more
/// readings, but far less than a slip of the pen, since the picture may be out of date.
const PER_HUNDREDTH: f64 = 6.0;
const MOST: u64 = 150;
/// What a solid that would get a warning costs at least, if the other projection is open: more than that does.
const TO_TRY_THE_OTHER: u64 = 3;
/// A rival takes the lead if it agrees better by this much, which is two of the samples that are compared.
const CLEARLY_BETTER: f64 = 0.005;
/// For each edge of a solid: it is projected by some fifty cameras, eight of them with hidden lines removed.
const EFFORT_PER_EDGE: usize = 200;

/// Puts first the one of the first two solids that is more like the pictorial view. Gives that view as it lies over
/// the solid, and what their unlikeness costs. A solid without rivals is not asked about.
pub fn consult(fits: &mut Fits, drawing: &Drawing, goal: &Goal, effort: &Effort) -> (Option<Witness>, u64) {
    if drawing.pictorials.is_empty() || goal.is_exhaustive() || (fits.rivals == Rivals::None && fits.count == 1) {
        return (None, 0);
    }
    let ask = |fit: &Fit| {
        effort.spend(EFFORT_PER_EDGE * fit.solid.edges.len());
        verify::witness(fit, drawing)
    };
    let agreement = |witness: &Option<Witness>| witness.as_ref().map_or(0.0, |witness| witness.agreement);
    let (mut first, second) = (ask(&fits.best[0]), fits.best.get(1).and_then(ask));
    if agreement(&second) > agreement(&first) + CLEARLY_BETTER {
        fits.best.swap(0, 1);
        first = second;
    }
    let cost = (100.0 * PER_HUNDREDTH * (AGREEABLE - agreement(&first)).max(0.0)) as u64;
    let is_short = agreement(&first) < AGREED;
    let may_be_mirrored = drawing.may_be_mirrored() && agreement(&first) < verify::BORNE_OUT;
    (first, u64::from(is_short) + cost.clamp(if may_be_mirrored { TO_TRY_THE_OTHER } else { 0 }, MOST))
}
