//! Tries the readings of a sheet, from the most literal to the most forgiving.

use super::attempt::{Failure, Fits};
use super::compare::compare;
use super::cutting_planes::placings;
use super::outcome::{Outcome, Search};
use super::{literal, mend, slips, verdict};
use crate::sheet::Drawing;
use std::time::{Duration, Instant};

/// Finds the solids that one of the readings shows. There must be at least one reading.
pub fn interpret(readings: &[Drawing], search: &Search) -> Outcome {
    let deadline = Instant::now() + search.time_limit.min(Duration::from_secs(1 << 30));
    let mut placed: Vec<(usize, Drawing)> =
        readings.iter().flat_map(|drawing| placings(drawing).into_iter().enumerate()).collect();
    placed.sort_by_key(|(rank, _)| *rank);
    let (mut failed, count) = (Vec::new(), placed.len());
    for (i, (_, drawing)) in placed.into_iter().enumerate() {
        match literal::read(drawing, search, share(deadline, i + 1 == count)) {
            (drawing, Ok(fits)) => {
                let (drawing, fits) = slips::plainer(&drawing, &fits, search, deadline).unwrap_or((drawing, fits));
                return verdict::of_fits(&drawing, fits, search);
            }
            (drawing, Err(failure)) => failed.push((drawing, failure)),
        }
    }
    let repaired = search.repair.then(|| repair(&failed, search, deadline)).flatten();
    match (repaired, failed.into_iter().next()) {
        (Some((drawing, fits)), _) => verdict::of_fits(&drawing, fits, search),
        (None, Some((drawing, failure))) => verdict::of_failure(&drawing, failure, Instant::now() > deadline, search),
        (None, None) => verdict::of_failure(&readings[0], Failure::OutOfTime, true, search),
    }
}

/// Each reading leaves half of the time to those after it.
fn share(deadline: Instant, is_last: bool) -> Instant {
    deadline - if is_last { Duration::ZERO } else { deadline.saturating_duration_since(Instant::now()) / 2 }
}

fn repair(failed: &[(Drawing, Failure)], search: &Search, deadline: Instant) -> Option<(Drawing, Fits)> {
    let unfit = failed.iter().filter_map(|(drawing, failure)| match failure {
        Failure::NoFit(clues) => Some((drawing, clues)),
        _ => None,
    });
    let unfit: Vec<_> = unfit.collect();
    let slipped =
        unfit.first().and_then(|(drawing, clues)| slips::overlook(drawing, clues, search, share(deadline, false)));
    let (only_slips, mut best) = (slipped.is_some(), slipped);
    if let Some((drawing, fits)) = &best
        && compare(&fits.best[0].solid, drawing, fits.best[0].projection, search.wireframe).is_empty()
    {
        return best;
    }
    for (i, (drawing, clues)) in unfit.iter().enumerate() {
        let rival = best.as_ref().map(|(_, fits)| fits.changes.count);
        let mended = mend::mend(drawing, clues, rival, search, share(deadline, i + 1 == unfit.len()));
        best = mended.filter(|(drawing, fits)| !only_slips || slips::are_all(drawing, fits)).or(best);
    }
    best
}
