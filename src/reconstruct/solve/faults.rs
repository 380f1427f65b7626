//! The pieces of line that a solid may get wrong, and what that costs.

use super::logic::{Lit, Logic};
use super::tracks::Track;
use super::unexplained::Unexplained;
use crate::geom::{Curve2, prelude::*};

/// Whether a piece of a track agrees with the solid.
#[derive(Clone, Copy)]
pub struct Agreement {
    /// Leaving depth aside.
    pub matches: Lit,
    pub right: Lit,
}

/// What one solution asks to be changed.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub count: u64,
    /// Whether there are changes, but all too short for anyone to draw.
    pub are_trifles: bool,
    /// The drawn lines that it does not explain.
    pub strays: Vec<Unexplained>,
    /// The lines that it needs, each with its view.
    pub missing: Vec<(usize, Curve2)>,
}

impl Changes {
    /// Whether there are changes beyond trifles.
    pub fn are_sizable(&self) -> bool {
        self.count > 0 && !self.are_trifles
    }
}

#[derive(Default)]
pub struct Faults {
    /// Each holds if a fault starts at one place.
    pub starts: Vec<Lit>,
    /// Each holds if a stray line starts at one place.
    pub strays: Vec<Lit>,
    /// Each holds if a piece of line that is long enough to draw is right.
    pub sizable: Vec<Lit>,
    tracks: Vec<(usize, Track, Vec<Agreement>)>,
}

impl Faults {
    /// A run of wrong pieces along one line is one mistake.
    pub fn allow(&mut self, logic: &mut Logic, view: usize, track: Track, agreements: Vec<Agreement>, loose: f64) {
        let length = track.curve.length();
        let sizable = track
            .pieces
            .iter()
            .zip(&agreements)
            .filter(|(piece, _)| (piece.range[1] - piece.range[0]) * length > 3.0 * loose);
        self.sizable.extend(sizable.map(|(_, agreement)| agreement.right));
        let mut previous = Agreement { matches: logic.always, right: logic.always };
        for &agreement in &agreements {
            self.starts.push(logic.and([previous.right, !agreement.right]));
            if track.stroke.is_some() {
                self.strays.push(logic.and([previous.matches, !agreement.matches]));
            }
            previous = agreement;
        }
        // No one draws a whole circle by accident, so to call it stray counts twice.
        if track.stroke.is_some() && matches!(track.curve, Curve2::Arc { sweep: 6.2.., .. }) && !agreements.is_empty() {
            self.starts.push(logic.and(agreements.iter().map(|agreement| !agreement.matches)));
        }
        self.tracks.push((view, track, agreements));
    }

    /// Of the solver's present solution.
    pub fn changes(&self, logic: &Logic) -> Changes {
        let count = self.starts.iter().filter(|&&start| logic.value(start)).count() as u64;
        let mut changes = Changes {
            count,
            are_trifles: count > 0 && self.sizable.iter().all(|&right| logic.value(right)),
            ..Changes::default()
        };
        for (view, track, agreements) in &self.tracks {
            let states: Vec<_> = track
                .pieces
                .iter()
                .zip(agreements)
                .map(|(piece, agreement)| (piece.range, logic.value(agreement.right), logic.value(agreement.matches)))
                .collect();
            for run in states.chunk_by(|a, b| a.1 == b.1).filter(|run| !run[0].1) {
                let (piece, matches) =
                    (track.curve.part(run[0].0[0], run[run.len() - 1].0[1]), run.iter().all(|state| state.2));
                let kind = if track.stroke.is_none() {
                    "missing"
                } else if matches {
                    "of the wrong type"
                } else {
                    "stray"
                };
                log::debug!("in view {view}, {:.4?} is {kind}", piece.ends().map(|end| end.to_array()));
                match track.stroke {
                    None => changes.missing.push((*view, piece)),
                    Some(stroke) if !matches => changes.strays.push(Unexplained { view: *view, stroke, piece }),
                    Some(_) => {}
                }
            }
        }
        changes
    }
}
