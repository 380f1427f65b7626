use crate::finding::Finding;
use crate::geom::Point3;
use crate::sheet::Projection;
use crate::solid::Solid;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// How far a result can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The solid, projected again, gives the sheet's lines, and no other solid that was considered does.
    Exact,
    /// Several solids fit, or the shape rests on an assumption that a finding names.
    Ambiguous,
    /// No solid fits the sheet as drawn. This one needs the fewest changes, and the findings list them.
    Repaired,
    /// There is no solid.
    Failed,
}

/// What to look for.
#[derive(Clone, Debug)]
pub struct Search {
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

impl Default for Search {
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

/// One solid that fits, with the changes to the sheet that it needs.
#[derive(Clone, Debug)]
pub struct Solution {
    pub solid: Solid,
    pub projection: Projection,
    pub repairs: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    pub message: String,
    /// Best first.
    pub solutions: Vec<Solution>,
    /// How many solutions were found.
    pub solution_count: u64,
    /// Whether there are no more than that.
    pub count_is_complete: bool,
    /// Those of the reading, the repairs of the first solution, and what the search has to add.
    pub findings: Vec<Finding>,
}
