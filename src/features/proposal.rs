//! One cut that the part may have, and what speaks against it.
//!
//! Costs are in the unit in which lines are weighed: a line as long as the part's diagonal weighs 1, and
//! one of a hundredth of that 0.1. Their values are set by the order that they must bring about, and
//! were checked on the generated tiers of docs/accuracy.md.

use crate::geom::intervals::Interval;
use crate::geom::{Point3, Vec3, Volume, prelude::*};

/// Any cut. Less than the shortest line that a drafter would draw, a thousandth of the part.
pub const CUT: f64 = 0.01;
/// Added where the plainer choice explains as much: a floor for none, the far side for the near, one
/// hole for its whole pattern.
pub const LESS_PLAIN: f64 = 0.003;
/// A depth or a slope that no view gives. More than any cut that is drawn, and less than a small circle.
pub const GUESS: f64 = 0.03;
/// The members of a larger pattern are cut together or not at all.
pub const MAX_CUT_SINGLY: usize = 16;

/// A cut that costs more leaves an island or rests on a guess.
pub const PLAIN_CUT: f64 = 2.0 * CUT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    /// What lies outside a view's outline.
    Outline,
    /// What lies outside the outline of a slanted plate, seen square on.
    SlantedOutline,
    Pocket,
    Hole,
    Slope,
    /// What lies outside a turned profile.
    Turning,
    /// What lies inside one.
    Bore,
    Bevel,
}

/// When a cut is first weighed. The surer go first, since a cut cannot put back what another took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Outline,
    /// What is turned about the axis of a drawn circle or of a turned part, and bevels that run all round.
    Round,
    Body,
    /// Pockets as narrow as chamfers, which they more likely are.
    Narrow,
    /// What is cut because the sheet says so, whatever it gains.
    Called,
}

#[derive(Clone, Debug)]
pub struct Proposal {
    pub feature: Feature,
    pub stage: Stage,
    pub volume: Volume,
    /// What the depths are measured along.
    pub direction: Vec3,
    /// The cut has one of these. Of those that fit alike, the first is the likeliest.
    pub depths: Vec<Depth>,
    /// What its shape costs, at any depth.
    pub oddness: f64,
    /// The weight of the lines that it would explain, but that plainer cuts should have the first chance at.
    pub deference: f64,
    /// If there are any, points of which other cuts must have freed one, as just beyond the edge that a bevel runs along.
    pub clearance: Vec<Point3>,
}

/// How much of a proposal's volume is cut.
#[derive(Clone, Copy, Debug)]
pub struct Depth {
    /// Its ends may be infinite.
    pub range: Interval,
    pub cost: f64,
}

impl Depth {
    pub fn through(cost: f64) -> Self {
        Self { range: [f64::NEG_INFINITY, f64::INFINITY], cost }
    }

    pub fn down_to(floor: f64, cost: f64) -> Self {
        Self { range: [floor, f64::INFINITY], cost }
    }

    pub fn up_to(ceiling: f64, cost: f64) -> Self {
        Self { range: [f64::NEG_INFINITY, ceiling], cost }
    }

    pub fn is_through(&self) -> bool {
        self.range.iter().all(|end| end.is_infinite())
    }
}

impl Proposal {
    pub fn whole(feature: Feature, volume: Volume, cost: f64) -> Self {
        Self {
            feature,
            stage: Stage::Body,
            volume,
            direction: Vec3::Z,
            depths: vec![Depth::through(cost)],
            oddness: 0.0,
            deference: 0.0,
            clearance: Vec::new(),
        }
    }

    /// What is cut at one of the depths.
    pub fn cut(&self, depth: Depth) -> Volume {
        if depth.is_through() {
            return self.volume.clone();
        }
        Volume::All(vec![Volume::Slab { direction: self.direction, range: depth.range }, self.volume.clone()])
    }
}

impl Feature {
    /// The drafter's word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Outline | Self::SlantedOutline => "cut along an outline",
            Self::Pocket => "recess",
            Self::Hole | Self::Bore => "hole",
            Self::Slope => "slope",
            Self::Turning => "turned step",
            Self::Bevel => "chamfer or fillet",
        }
    }
}
