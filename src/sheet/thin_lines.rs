//! Which of the lines that were set aside for their pen alone may be edges of a view after all.

use super::layout::Figure;
use super::linework::{Linework, Role};
use super::plane;
use crate::geom::{Curve2, Point2};

/// A thread's arc sweeps three quarters of a turn, which is more than this many radians.
const THREAD_SWEEP: f64 = 4.0;

/// Those that run from edge to edge, or from line to line within the outline. That leaves out symbols that
/// stand on the outline, and construction boxes round it.
pub fn possible_edges(linework: &Linework, figure: &Figure) -> Vec<usize> {
    let region = figure.bounds.grown(linework.touch());
    let mut thin = linework
        .select(|mark| mark.doubtful && mark.role == Role::Annotation && plane::holds(region, mark.curve.bounds()));
    thin.retain(|i| !figure.marks.contains(i));
    if thin.is_empty() {
        return thin;
    }
    let (lines, edges) =
        (linework.index(|mark| mark.is_edge() || mark.doubtful), linework.index(|mark| mark.is_edge()));
    // One of the lines at an end is the thin one itself.
    let on_a_line = |end: Point2| linework.near(&lines, end, linework.slack).nth(1).is_some();
    let on_an_edge = |end: Point2| linework.near(&edges, end, linework.slack).next().is_some();
    thin.retain(|&i| {
        let (curve, ends) = (&linework.marks[i].curve, plane::loose_ends(&linework.marks[i].curve));
        matches!(curve, Curve2::Arc { sweep, .. } if *sweep > THREAD_SWEEP)
            || ends.clone().all(on_an_edge)
            || ends.clone().all(on_a_line) && figure.surrounds(linework, curve.point(0.5))
    });
    thin
}
