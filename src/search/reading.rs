//! The readings of a sheet, each with its cutting planes placed.

use super::cutting_planes::placings;
use crate::finding::Kind;
use crate::reconstruct::Clues;
use crate::sheet::{Drawing, StrokeId};
use crate::verify::MISTAKE;

/// Leaves room below for a hypothesis that is likelier still.
const FIRST: u64 = 1;
/// Each later reading, and each less likely place of a cutting plane, costs more than all the ways to
/// take one reading at its word.
const LATER_READING: u64 = 25;
const LATER_PLACING: u64 = 55;
/// So that any of them is still likelier than slips of the pen.
const DEAREST: u64 = 560;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadingId(pub usize);

pub struct Reading {
    pub drawing: Drawing,
    pub cost: u64,
    /// Whether its cutting planes are at their likeliest places.
    pub is_likeliest_placing: bool,
    /// Of the attempt that came nearest to taking it at its word, with the strokes that it took as free curves.
    pub nearest: Option<(Clues, Vec<StrokeId>)>,
}

/// The cheapest first.
pub fn all(drawings: &[Drawing]) -> Vec<Reading> {
    let mut readings = Vec::new();
    let fewest = drawings.first().map_or(0, belied_callouts);
    for (drawing, position) in drawings.iter().zip(0..) {
        let belied = MISTAKE * belied_callouts(drawing).saturating_sub(fewest);
        // To see a view from the side that it fits less is a less likely placing too.
        let first_rank = u64::from(turns_a_view(drawing, &drawings[0]));
        for (drawing, rank) in placings(drawing).into_iter().zip(first_rank..) {
            readings.push(Reading {
                drawing,
                cost: FIRST + (LATER_READING * position + LATER_PLACING * rank).min(DEAREST) + belied,
                is_likeliest_placing: rank == 0,
                nearest: None,
            });
        }
    }
    readings.sort_by_key(|reading| reading.cost);
    readings
}

/// Whether it has the same views as the first reading, but sees some of them from the opposite side.
fn turns_a_view(drawing: &Drawing, first: &Drawing) -> bool {
    let mut pairs = drawing.views.iter().zip(&first.views);
    drawing.views.len() == first.views.len() && pairs.any(|(a, b)| a.frame.toward == -b.frame.toward)
}

/// A later reading may have moved lines that a callout bore out.
fn belied_callouts(drawing: &Drawing) -> u64 {
    drawing.findings.iter().filter(|finding| finding.kind == Kind::CalloutMismatch).count() as u64
}
