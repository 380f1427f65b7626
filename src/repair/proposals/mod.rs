//! Proposes the lines that a drawing may lack.

mod curved;
mod ends;
mod upright;

use crate::geom::Curve2;
use crate::reconstruct::Unexplained;
use crate::sheet::Drawing;
use ends::Ends;
use upright::Votes;

/// A view, and a line that it may lack.
pub type Proposal = (usize, Curve2);

/// The signs of missing lines that a drawing shows.
pub struct Suspicion<'a> {
    drawing: &'a Drawing,
    ends: Vec<Ends>,
    votes: Votes<'a>,
}

impl<'a> Suspicion<'a> {
    pub fn new(drawing: &'a Drawing) -> Self {
        let ends: Vec<Ends> = drawing.views.iter().map(|view| Ends::of(view, 2.0 * drawing.tolerance.same)).collect();
        Self { drawing, votes: Votes::new(drawing, &ends), ends }
    }

    /// A line that nothing explains may belong to a feature of which another view lacks a line.
    pub fn add(&mut self, unexplained: &[Unexplained]) {
        self.votes.add(unexplained);
    }

    /// The few upright lines that most signs point to.
    pub fn likeliest(&self) -> Vec<Proposal> {
        self.votes.best(5, 1.0)
    }

    pub fn likely(&self) -> Vec<Proposal> {
        self.votes.best(14, 0.0)
    }

    /// The slanted lines, arcs and circles that the views imply.
    pub fn curved(&self) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for (i, view) in self.drawing.views.iter().enumerate() {
            proposals.extend(curved::implied(view, &self.ends[i], self.drawing).into_iter().map(|curve| (i, curve)));
        }
        proposals
    }

    /// Every upright line that one view could lack.
    pub fn all_in(&self, view: usize) -> Vec<Proposal> {
        self.votes.all_in(view)
    }
}
