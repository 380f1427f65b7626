//! Tries the readings of a sheet, from the most literal to the most forgiving.

use super::attempt::{Failure, Fits};
use super::cutting_planes::placings;
use super::outcome::{Outcome, Search};
use super::{literal, mend, sloppy, verdict};
use crate::sheet::Drawing;
use std::time::{Duration, Instant};

/// A sheet that needs more changes than this share of its lines is being rewritten, not repaired.
const MAX_FAULT_SHARE: f64 = 0.25;
const MAX_FAULTS: u64 = 24;

/// Finds the solids that one of the readings shows. There must be at least one reading.
pub fn interpret(readings: &[Drawing], search: &Search) -> Outcome {
    let deadline = Instant::now() + search.time_limit.min(Duration::from_secs(1 << 30));
    let mut placed: Vec<(usize, Drawing)> =
        readings.iter().flat_map(|drawing| placings(drawing).into_iter().enumerate()).collect();
    placed.sort_by_key(|(rank, _)| *rank);
    // Each reading leaves some of the time to those after it.
    let share = |is_last: bool| {
        deadline - if is_last { Duration::ZERO } else { deadline.saturating_duration_since(Instant::now()) / 2 }
    };
    let (mut failed, count) = (Vec::new(), placed.len());
    for (i, (_, drawing)) in placed.into_iter().enumerate() {
        match literal::read(drawing, search, share(i + 1 == count)) {
            (drawing, Ok(fits)) => {
                let (drawing, fits) = sloppy::plainer(&drawing, &fits, search, deadline).unwrap_or((drawing, fits));
                return verdict::of_fits(&drawing, fits, search);
            }
            (drawing, Err(failure)) => failed.push((drawing, failure)),
        }
    }
    let mut best: Option<(Drawing, Fits)> = None;
    for (i, (drawing, failure)) in failed.iter().enumerate().filter(|_| search.repair) {
        let Failure::NoFit(clues) = failure else { continue };
        let lines = literal::stroke_count(drawing);
        let limit = ((lines as f64 * MAX_FAULT_SHARE).ceil() as u64).min(MAX_FAULTS);
        let max_faults = best.as_ref().map_or(limit, |(_, fits)| fits.changes.count.saturating_sub(1));
        best = mend::mend(drawing, clues, max_faults, search, share(i + 1 == count)).or(best);
    }
    match (best, failed.into_iter().next()) {
        (Some((drawing, fits)), _) => verdict::of_fits(&drawing, fits, search),
        (None, Some((drawing, failure))) => verdict::of_failure(&drawing, failure, Instant::now() > deadline, search),
        (None, None) => verdict::of_failure(&readings[0], Failure::OutOfTime, true, search),
    }
}
