//! Divides a run of cubics into lines, arcs and free curves.

use super::fit::Circle;
use super::pieces::{Form, PLAY, Piece, Run};
use super::trace::CHORDS_A_CUBIC;
use crate::geom::{Curve2, Point2, prelude::*};
use std::ops::Range;

/// The usual cubic for a quarter circle strays by 0.027 % of the radius.
pub const OFF_RADIUS: f64 = 4e-4;
/// And by no more than this share of its bulge, which tells it from a shallow piece of another curve.
const OFF_BULGE: f64 = 0.01;

/// More cubics in a row than a circle needs are the spans of a spline.
const FEWEST_SPANS: usize = 5;
/// In grains: rounding its control points may bend a straight cubic so far, and so gives a short one any shape.
const CHANCE_BULGE: f64 = 1.5;
const SHORT: f64 = 12.0;

/// Whether the cubics of a run are so small for the grain that only their ends say anything of the curve.
pub fn are_mere_chords(run: &Run) -> bool {
    let starts = (0..run.points.len() - 1).step_by(CHORDS_A_CUBIC);
    let cubics = Vec::from_iter(starts.map(|start| run.along(&(start..start + CHORDS_A_CUBIC))));
    let short = cubics.iter().filter(|cubic| cubic[0].distance(cubic[CHORDS_A_CUBIC]) <= SHORT * run.grain);
    cubics.len() >= FEWEST_SPANS
        && 2 * short.count() > cubics.len()
        && cubics.iter().all(|cubic| bulge(cubic) <= CHANCE_BULGE * run.grain)
}

/// The run has [`CHORDS_A_CUBIC`] chords for each cubic.
pub fn pieces(run: &Run) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for start in (0..run.points.len() - 1).step_by(CHORDS_A_CUBIC) {
        let own = start..start + CHORDS_A_CUBIC;
        let form = if is_straight(run, &own) { Form::Line } else { circle(run, &own).map_or(Form::Free, Form::Arc) };
        if let (Some(last @ Piece { form: Form::Arc(_), .. }), Form::Arc(_)) = (pieces.last_mut(), form)
            && let Some(both) = circle(run, &(last.chords.start..own.end))
        {
            *last = Piece { chords: last.chords.start..own.end, form: Form::Arc(both) };
        } else {
            pieces.push(Piece { chords: own, form });
        }
    }
    pieces
}

fn bulge(points: &[Point2]) -> f64 {
    let chord = Curve2::Line(points[0], points[points.len() - 1]);
    points.iter().map(|&p| chord.distance(p)).fold(0.0, f64::max)
}

fn is_straight(run: &Run, chords: &Range<usize>) -> bool {
    bulge(run.along(chords)) <= run.grain / 4.0
}

fn circle(run: &Run, chords: &Range<usize>) -> Option<Circle> {
    let points = run.along(chords);
    // A cubic meets its arc at its ends and in its middle.
    let circle = Circle::through(&Vec::from_iter(points.iter().copied().step_by(CHORDS_A_CUBIC / 2)))?;
    let play = (OFF_RADIUS * circle.radius).min(OFF_BULGE * bulge(points)) + PLAY * run.grain / 2.0;
    (circle.farthest(points) <= play).then_some(circle)
}
