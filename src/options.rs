//! What a conversion is asked to do.

use crate::geom::Point3;
use crate::goal::Goal;
use crate::settings::Settings;
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;
use std::time::Duration;

/// How to read a sheet and which solids to look for. Start from [`Options::default`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Overrides for what is otherwise guessed from the sheet.
    pub settings: Settings,
    /// Which part to convert, counting from 1, if the file may hold several. The report tells how many there are.
    /// Unless one is asked for, the fullest is converted, and the status is not exact if there are others.
    #[serde(default)]
    pub part: Option<NonZeroUsize>,
    /// How many solids to return at most, if several fit.
    pub max_solutions: usize,
    /// Start the solids at this rank, counting from 1, rather than at the likeliest.
    pub pick: Option<NonZeroUsize>,
    /// Count every solution.
    pub count: bool,
    /// Read every line as an edge of unknown visibility.
    pub wireframe: bool,
    /// Admit solids that touch only along an edge or at a point, or fall into pieces.
    pub non_manifold: bool,
    /// Where no solid fits the sheet as drawn, look for the one that needs the fewest changes.
    pub repair: bool,
    /// Points that must be in the material, in the coordinates of the written solid.
    pub inside: Vec<[f64; 3]>,
    /// Points that must not be.
    pub outside: Vec<[f64; 3]>,
    /// The backstop of the search, whose effort is counted and not timed. A limit above the default also allows more
    /// effort. A conversion that is still busy some seconds later fails, and leaves a thread to finish the step at hand.
    pub time_limit: Duration,
}

/// The solid that the settings name is sought among so many. A review page shows as many.
const RIVALS_SEARCHED: usize = 10;

impl Default for Options {
    fn default() -> Self {
        let Goal { max_solutions, count, wireframe, non_manifold, repair, time_limit, .. } = Goal::default();
        Self {
            settings: Settings::default(),
            max_solutions,
            part: None,
            pick: None,
            count,
            wireframe,
            non_manifold,
            repair,
            inside: Vec::new(),
            outside: Vec::new(),
            time_limit,
        }
    }
}

impl Options {
    /// How many of the likeliest solids are passed over.
    pub(crate) fn skipped(&self) -> usize {
        self.pick.map_or(0, |rank| rank.get() - 1)
    }

    /// The fingerprint of the solid that is to come first. A rank that is asked for overrides it.
    pub(crate) fn chosen(&self) -> Option<&str> {
        self.settings.solid.as_deref().filter(|_| self.pick.is_none())
    }

    pub(crate) fn goal(&self) -> Goal {
        let fewest = if self.chosen().is_some() { RIVALS_SEARCHED } else { 1 };
        let points = |points: &[[f64; 3]]| points.iter().copied().map(Point3::from).collect();
        Goal {
            max_solutions: self.max_solutions.max(fewest).saturating_add(self.skipped()),
            count: self.count,
            wireframe: self.wireframe,
            non_manifold: self.non_manifold,
            repair: self.repair,
            inside: points(&self.inside),
            outside: points(&self.outside),
            time_limit: self.time_limit,
        }
    }
}
