//! Tries the readings of a sheet, from the most literal to the most forgiving.

use super::attempt::{Failure, Fits, Terms, attempt};
use super::cutting_planes::placings;
use super::outcome::{Outcome, Search};
use super::verdict;
use crate::sheet::Drawing;
use std::time::Instant;

/// A sheet that needs more changes than this share of its lines is being rewritten, not repaired.
const MAX_FAULT_SHARE: f64 = 0.25;
const MAX_FAULTS: u64 = 24;

/// Finds the solids that one of the readings shows. There must be at least one reading.
pub fn interpret(readings: &[Drawing], search: &Search) -> Outcome {
    let deadline = Instant::now() + search.time_limit.min(std::time::Duration::from_secs(1 << 30));
    let placed: Vec<(usize, Drawing)> = readings
        .iter()
        .enumerate()
        .flat_map(|(i, reading)| placings(reading).into_iter().map(move |drawing| (i, drawing)))
        .collect();
    let mut trouble: Option<Failure> = None;
    for (reading, drawing) in &placed {
        for (drawing, terms) in literal_readings(drawing, search) {
            match attempt(&drawing, terms, search, deadline) {
                Ok(fits) => return verdict::of_fits(*reading, &drawing, fits, search),
                Err(failure) => trouble = trouble.or(Some(failure)),
            }
        }
    }
    let mut best: Option<(usize, &Drawing, Fits)> = None;
    for (i, (reading, drawing)) in placed.iter().enumerate().filter(|_| search.repair) {
        let lines: usize = drawing.views.iter().map(|view| view.strokes.len()).sum();
        let limit = ((lines as f64 * MAX_FAULT_SHARE).ceil() as u64).min(MAX_FAULTS);
        let max_faults = best.as_ref().map_or(limit, |(_, _, fits)| fits.faults.saturating_sub(1));
        if max_faults == 0 || Instant::now() > deadline {
            break;
        }
        match attempt(drawing, Terms { max_faults, ribs: true, ramps: false }, search, deadline) {
            Ok(fits) => best = Some((*reading, drawing, fits)),
            Err(failure) if i == 0 => trouble = Some(failure),
            Err(_) => {}
        }
    }
    match best {
        Some((reading, drawing, fits)) => verdict::of_fits(reading, drawing, fits, search),
        None => verdict::of_failure(&readings[0], trouble.unwrap_or(Failure::OutOfTime), search),
    }
}

/// The ways to read a drawing without finding fault with it.
fn literal_readings(drawing: &Drawing, search: &Search) -> Vec<(Drawing, Terms)> {
    // A drafter omits the view that adds nothing, so what only that view would show is a last resort.
    // But where all lines are upright, or every solution is asked for, it is a rival from the start.
    let two_views = drawing.views.len() == 2;
    let exhaustive = search.count || search.wireframe || search.non_manifold;
    let terms = Terms { ramps: two_views && (exhaustive || is_all_upright(drawing)), ..Terms::default() };
    let mut readings = Vec::new();
    // A view may have no hidden line because the part has no hidden edge.
    if !search.wireframe && drawing.views.iter().any(|view| !view.shows_hidden && view.section.is_none()) {
        readings.push((verdict::with_hidden_lines(drawing), terms));
    }
    readings.push((drawing.clone(), terms));
    if drawing.views.iter().any(|view| view.section.is_some()) {
        readings.push((drawing.clone(), Terms { ribs: true, ..terms }));
    }
    if two_views && !terms.ramps {
        readings.push((drawing.clone(), Terms { ramps: true, ..terms }));
    }
    readings
}

fn is_all_upright(drawing: &Drawing) -> bool {
    let mut strokes = drawing.views.iter().flat_map(|view| &view.strokes);
    strokes.all(|stroke| stroke.curve.bounds().size().min_element() <= drawing.tolerance.same)
}
