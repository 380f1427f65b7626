//! Divides a chain of chords into lines and arcs: the fewest that leave no more misfit than rounding explains.

use super::fit::Moments;
use super::pieces::{Form, Piece, Run, SHARPEST_TURN};
use crate::geom::prelude::*;

/// In grains: the standard deviation of a rounded coordinate is 0.29, and the chords' own ends add a little.
const NOISE: f64 = 0.35;
/// What a piece costs, where a point that is one standard deviation off costs 1.
const LINE_COST: f64 = 10.0;
const ARC_COST: f64 = 16.0;
/// A piece whose points are this many variances off on average can only get worse.
const HOPELESS: f64 = 5.0;
/// No arc is divided into more chords. A longer one comes out in parts, which are joined later.
const MOST_CHORDS: usize = 400;
/// In millimetres on paper: programs keep a chord this close to its arc, so one that is farther off is an edge.
const DEEPEST_SAG: f64 = 0.15;
/// In radians: the turn between the chords of a very small arc, and in millimetres how close those stay to it.
const SMALL_TURN: f64 = 0.8;
const SMALL_SAG: f64 = 0.05;
/// The chords of an arc differ in length by less than this share. Those at its ends may be cut short.
const UNEVEN: f64 = 0.25;
/// A curve on a cylinder is an arc when seen along it, with any chords. So many of those on a circle are no chance.
const FEWEST_UNEVEN: usize = 6;
/// In grains: a chord this long that is level was level before it was rounded.
const SURELY_LEVEL: f64 = 25.0;
/// A program draws a line as one chord. So a shorter one of this many costs more than an arc, which it more likely is.
const CROWDED: usize = 4;
const CROWDED_COST: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Chords {
    /// As a program divides its curves.
    Plain,
    /// The dashes of a line, and the gaps between them.
    Dashes,
}

pub fn pieces(run: &Run, kind: Chords) -> Vec<Piece> {
    let count = run.points.len() - 1;
    let lengths = Vec::from_iter((0..count).map(|i| run.chord(i).norm()));
    let turns = Vec::from_iter((0..count).map(|i| if i == 0 { 0.0 } else { run.turn_at(i) }));
    let divider = Divider { run, kind, lengths, turns };
    // For each point, the cheapest way to it and the last piece of that way.
    let mut best: Vec<(f64, Piece)> = vec![(f64::INFINITY, Piece { chords: 0..0, form: Form::Line }); count + 1];
    best[0].0 = 0.0;
    for start in 0..count {
        let before = best[start].0;
        divider.each_piece_from(start, |cost, piece| {
            if before + cost < best[piece.chords.end].0 {
                let end = piece.chords.end;
                best[end] = (before + cost, piece);
            }
        });
    }
    let backwards = std::iter::successors(Some(&best[count].1), |piece| Some(&best[piece.chords.start].1));
    let mut pieces = Vec::from_iter(backwards.take_while(|piece| !piece.chords.is_empty()).cloned());
    pieces.reverse();
    pieces
}

struct Divider<'a> {
    run: &'a Run<'a>,
    kind: Chords,
    lengths: Vec<f64>,
    /// At the start of each chord.
    turns: Vec<f64>,
}

impl Divider<'_> {
    fn each_piece_from(&self, start: usize, mut offer: impl FnMut(f64, Piece)) {
        let (points, grain) = (self.run.points, self.run.grain);
        // The ends of dashes lie on the chords of their curve.
        let variance =
            (NOISE * grain).powi(2) + if self.kind == Chords::Dashes { (SMALL_SAG / 5.0).powi(2) } else { 0.0 };
        let mut moments = Moments::of(&points[start..=start + 1]);
        offer(LINE_COST, Piece { chords: start..start + 1, form: Form::Line });
        let (mut longest, mut shortest_inner, mut sharpest) = (start, f64::INFINITY, 0.0_f64);
        for last in start + 1..self.lengths.len().min(start + MOST_CHORDS) {
            moments.add(points[last + 1]);
            sharpest = sharpest.max(self.turns[last]);
            if self.lengths[last] > self.lengths[longest] {
                longest = last;
            }
            if last > start + 1 {
                shortest_inner = shortest_inner.min(self.lengths[last - 1]);
            }
            let (chords, hopeless) = (start..last + 1, HOPELESS * (last + 2 - start) as f64);
            let (off_line, circle) = (moments.off_line() / variance, moments.circle());
            let off_circle = circle.map_or(f64::INFINITY, |(_, misfit)| misfit / variance);
            if sharpest > SMALL_TURN || off_line.min(off_circle) > hopeless {
                return;
            }
            if off_line <= hopeless && self.keeps_level(start, longest, last) {
                let is_crowded = self.kind == Chords::Plain
                    && chords.len() >= CROWDED
                    && points[start].distance(points[last + 1]) < SURELY_LEVEL * grain;
                offer(
                    LINE_COST + off_line + if is_crowded { CROWDED_COST } else { 0.0 },
                    Piece { chords: chords.clone(), form: Form::Line },
                );
            }
            let Some((circle, _)) = circle.filter(|_| off_circle < off_line) else { continue };
            let shortest = if chords.len() == 2 { self.lengths[start].min(self.lengths[last]) } else { shortest_inner };
            let sag = self.lengths[longest].powi(2) / (8.0 * circle.radius);
            let is_even = self.lengths[longest] <= (1.0 + UNEVEN) * shortest + 2.0 * grain;
            let is_arc = match self.kind {
                Chords::Plain if sharpest > SHARPEST_TURN || chords.len() == 2 => is_even && sag <= SMALL_SAG,
                Chords::Plain => (is_even || chords.len() >= FEWEST_UNEVEN) && sag <= DEEPEST_SAG,
                Chords::Dashes => chords.len() > 2,
            };
            if is_arc {
                offer(
                    ARC_COST + off_circle + if is_even { 0.0 } else { LINE_COST },
                    Piece { chords, form: Form::Arc(circle) },
                );
            }
        }
    }

    /// A level line does not take in the first chords of the arc that follows it, which would tilt it.
    fn keeps_level(&self, first: usize, longest: usize, last: usize) -> bool {
        let (points, grain) = (self.run.points, self.run.grain);
        let (own, whole) = (self.run.chord(longest).abs(), (points[last + 1] - points[first]).abs());
        let is_level = own.min() < grain / 2.0 && own.max() > SURELY_LEVEL * grain;
        let goes_on = points[last + 1].distance(points[first]) > points[last].distance(points[first]);
        goes_on && (!is_level || whole.min() < grain / 2.0 || self.kind == Chords::Dashes)
    }
}
