//! Tries the readings of a sheet, from the most literal to the most forgiving.

use super::attempt::{Failure, Fits};
use super::cutting_planes::placings;
use super::outcome::{Outcome, Search};
use super::{literal, mend, verdict};
use crate::sheet::Drawing;
use std::time::{Duration, Instant};

/// A sheet that needs more changes than this share of its lines is being rewritten, not repaired.
const MAX_FAULT_SHARE: f64 = 0.25;
const MAX_FAULTS: u64 = 24;

/// Finds the solids that one of the readings shows. There must be at least one reading.
pub fn interpret(readings: &[Drawing], search: &Search) -> Outcome {
    let deadline = Instant::now() + search.time_limit.min(Duration::from_secs(1 << 30));
    let mut failed = Vec::new();
    for (reading, drawing) in readings.iter().enumerate() {
        for drawing in placings(drawing) {
            match literal::read(drawing, search, deadline) {
                (drawing, Ok(fits)) => return verdict::of_fits(reading, &drawing, fits, search),
                (drawing, Err(failure)) => failed.push((reading, drawing, failure)),
            }
        }
    }
    let mut best: Option<(usize, Drawing, Fits)> = None;
    for (i, (reading, drawing, failure)) in failed.iter().enumerate().filter(|_| search.repair) {
        let Failure::NoFit(clues) = failure else { continue };
        let lines: usize = drawing.views.iter().map(|view| view.strokes.len()).sum();
        let limit = ((lines as f64 * MAX_FAULT_SHARE).ceil() as u64).min(MAX_FAULTS);
        let max_faults = best.as_ref().map_or(limit, |(_, _, fits)| fits.changes.count.saturating_sub(1));
        // Each reading leaves some of the time to those after it.
        let left = deadline.saturating_duration_since(Instant::now());
        let own_deadline = if i + 1 < failed.len() { deadline - left / 2 } else { deadline };
        if let Some((drawing, fits)) = mend::mend(drawing, clues, max_faults, search, own_deadline) {
            best = Some((*reading, drawing, fits));
        }
    }
    match (best, failed.into_iter().next()) {
        (Some((reading, drawing, fits)), _) => verdict::of_fits(reading, &drawing, fits, search),
        (None, Some((_, drawing, failure))) => {
            verdict::of_failure(&drawing, failure, Instant::now() > deadline, search)
        }
        (None, None) => verdict::of_failure(&readings[0], Failure::OutOfTime, true, search),
    }
}
