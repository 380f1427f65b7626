//! What the search is asked for.

use crate::geom::Point3;
use std::time::Duration;

#[derive(Clone, Debug)]
pub struct Goal {
    /// How many solids to return, at least one.
    pub max_solutions: usize,
    /// Count every solution.
    pub count: bool,
    /// Read every line as an edge of unknown visibility.
    pub wireframe: bool,
    /// Admit solids that touch only along an edge or at a point, or fall into pieces.
    pub non_manifold: bool,
    pub repair: bool,
    /// Points that must be in the material, in the coordinates of the written solid.
    pub inside: Vec<Point3>,
    /// Points that must not.
    pub outside: Vec<Point3>,
    pub time_limit: Duration,
}

impl Default for Goal {
    fn default() -> Self {
        Self {
            max_solutions: 1,
            count: false,
            wireframe: false,
            non_manifold: false,
            repair: true,
            inside: Vec::new(),
            outside: Vec::new(),
            time_limit: Duration::from_secs(20),
        }
    }
}

impl Goal {
    /// Whether the answer is a count or a list that only an exhaustive search can give.
    pub fn is_exhaustive(&self) -> bool {
        self.count || self.wireframe || self.non_manifold
    }
}
