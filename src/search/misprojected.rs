//! A view that was wrongly projected from the others. One wrong corner spoils every line that meets there, which is
//! more than a repair looks for. So the other views give the solids, and that one only chooses among them.

use super::SCORING_PER_EDGE;
use crate::effort::Effort;
use crate::goal::Goal;
use crate::reconstruct::{Failure, Fits, Leniency, Method, Rivals, Terms, reconstruct};
use crate::sheet::Drawing;
use crate::verify::Score;

/// Two views of a plain part seldom leave more solids than this.
const MOST_SOLIDS: usize = 8;

/// The solids of `others` that are most like `drawing`, which has one view more.
pub fn solve(others: &Drawing, drawing: &Drawing, goal: &Goal, effort: &Effort) -> Result<Fits, Failure> {
    let method = Method::Faces { source: others, terms: Terms::literal(Leniency::default()) };
    let mut fits = reconstruct(others, method, &Goal { max_solutions: MOST_SOLIDS, ..goal.clone() }, effort)?;
    effort.spend(fits.best.iter().map(|fit| SCORING_PER_EDGE * fit.solid.edges.len()).sum());
    let costs = Vec::from_iter(fits.best.iter().map(|fit| Score::of(fit, drawing, goal.wireframe).cost));
    log::debug!("the other views give solids that cost {costs:?}, {:?}", fits.rivals);
    let (least, mut costs) = (costs.iter().copied().min(), costs.into_iter());
    fits.best.retain(|_| costs.next() == least);
    fits.count = fits.best.len() as u64;
    if fits.rivals != Rivals::None {
        fits.best.truncate(1);
        (fits.count, fits.rivals) = (1, Rivals::NotSought);
    }
    Ok(fits)
}
