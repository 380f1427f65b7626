//! A second reading, for a sheet whose lines were not trimmed or extended to their corners.

use super::{Slack, tidy};
use crate::finding::{Finding, Kind, Severity};
use crate::sheet::Drawing;

/// An end is led to a line within this share of the part's size: a millimetre on a palm-sized part.
const REACH: f64 = 0.01;
/// Fewer ends that miss are mistakes for the audit to name: three lines out of place have this many.
const FEWEST: usize = 7;

/// `None` unless it is a habit. `size` is the diagonal of the part's box.
pub fn with_corners_closed(drawing: &Drawing, size: f64) -> Option<Drawing> {
    let mut closed = drawing.clone();
    let slack = Slack::stated(drawing.tolerance.same, size).reaching(REACH * size);
    let (_, mut notes) = tidy(&mut closed.views, slack, drawing.projection);
    notes.retain(|note| matches!(note.kind, Kind::Gap | Kind::Overshoot));
    let message = "many lines stop short of their corners or run past them, and were taken to meet there";
    closed.findings.push(Finding::new(Kind::Assumption, Severity::Warning, message));
    let is_habit = notes.len() >= FEWEST;
    closed.findings.extend(notes);
    is_habit.then_some(closed)
}
