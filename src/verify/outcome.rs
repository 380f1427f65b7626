use crate::finding::Finding;
use crate::goal::Goal;
use crate::sheet::Projection;
use crate::solid::Solid;
use serde::{Deserialize, Serialize};

/// How far a result can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The solid, projected again, gives all that the sheet shows and says, and no other solid that was considered does.
    Exact,
    /// Several solids fit, or the shape rests on an assumption that a finding names.
    Ambiguous,
    /// No solid fits the sheet as drawn. This one does once the few mistakes in the findings are mended.
    Repaired,
    /// There is no result, though there may be a partial solid.
    Failed,
}

/// One solid that fits, with the changes to the sheet that it needs.
#[derive(Clone, Debug)]
pub struct Solution {
    pub solid: Solid,
    pub projection: Projection,
    pub repairs: Vec<Finding>,
}

/// The best solid of a sheet that failed.
#[derive(Clone, Debug)]
pub struct Partial {
    pub solution: Solution,
    /// The share of the drawn lines, by length, that it gives.
    pub explained: f64,
}

/// What ended a hypothesis before it had an answer. The later are the more worth telling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    Size,
    Effort,
    Time,
}

impl Limit {
    pub fn ended(self, goal: &Goal) -> String {
        match self {
            Self::Size => "the views suggest too many edges and faces".to_owned(),
            Self::Effort => "the effort allowed ran out (a longer --time-limit allows more)".to_owned(),
            Self::Time => {
                format!("the time limit of {} s ran out (try a longer --time-limit)", goal.time_limit.as_secs_f64())
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    pub message: String,
    /// Best first.
    pub solutions: Vec<Solution>,
    pub partial: Option<Partial>,
    /// How many solutions were found.
    pub solution_count: u64,
    /// Whether there are no more than that.
    pub count_is_complete: bool,
    /// Those of the reading, the repairs of the first solution, and what the search has to add.
    pub findings: Vec<Finding>,
}
