//! What reconstruction gives: the solids that fit, or why none does.

use super::evidence::Leniency;
use super::solve::{Changes, Unexplained};
use crate::finding::Finding;
use crate::geom::Vec3;
use crate::sheet::{Projection, StrokeId};
use crate::solid::Solid;

/// A solid, in the drawing's own coordinates.
pub struct Fit {
    pub solid: Solid,
    pub projection: Projection,
}

impl Fit {
    /// The solid as it is written: a first-angle reading is mirrored (see [`Drawing`](crate::sheet::Drawing)).
    pub fn true_solid(&self) -> Solid {
        match self.projection {
            Projection::First => self.solid.turned(|p| p.component_mul(&Vec3::new(1.0, -1.0, 1.0))),
            Projection::Third => self.solid.clone(),
        }
    }
}

pub struct Fits {
    /// The likeliest first. Never empty.
    pub best: Vec<Fit>,
    /// What the solver holds that the first needs. The others need as many.
    pub changes: Changes,
    pub count: u64,
    pub rivals: Rivals,
    /// Whether the effort ran out before all cuts were weighed.
    pub is_hurried: bool,
    /// What was guessed or left out on the way.
    pub findings: Vec<Finding>,
}

/// What is known of solids that fit beyond those that were counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rivals {
    None,
    NotSought,
    /// The effort ran out.
    CutShort,
    /// Many fit the lines, but had defects.
    Unsound,
}

impl Fits {
    /// Whether another solid fits, or may.
    pub fn has_rivals(&self) -> bool {
        self.count > 1 || self.rivals != Rivals::None
    }

    pub(super) fn of(fit: Fit, rivals: Rivals) -> Self {
        Self { best: vec![fit], changes: Changes::default(), count: 1, rivals, is_hurried: false, findings: Vec::new() }
    }
}

pub enum Failure {
    NoFit(Clues),
    /// These candidates were tried before.
    NothingNew,
    TooComplex,
    Exhausted,
    /// The views leave no room for material.
    NoBody,
}

/// What may be wrong with a drawing that no solid fits.
#[derive(Clone, Default)]
pub struct Clues {
    pub unexplained: Vec<Unexplained>,
    /// The lines and arcs that may stand in for free curves.
    pub stand_ins: Vec<StrokeId>,
    /// How many candidate vertices there were.
    pub vertices: usize,
    /// Whether the unexplained lines have no candidate edge at all.
    pub lack_edges: bool,
    pub leniency: Leniency,
    /// The extent of the candidate surfaces.
    pub surfaces: f64,
}

impl Clues {
    /// The less, the nearer the candidates came to explaining the drawing.
    pub fn shortfall(&self) -> (bool, usize) {
        (self.lack_edges, self.unexplained.len())
    }
}
