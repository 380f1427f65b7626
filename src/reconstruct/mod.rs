//! Views to solids, by faces or by cells.

mod assemble;
mod by_faces;
mod candidates;
mod cells;
mod congruence;
mod edge_chains;
mod evidence;
mod fits;
mod indexed_view;
mod seams;
mod shells;
mod solve;
mod stand_ins;
mod surfaces;
mod tightening;
mod touching_loops;

pub use by_faces::Terms;
pub use cells::{Manner, Plan};
pub use evidence::{Leniency, Support};
pub use fits::{Clues, Failure, Fit, Fits, Rivals};
pub use solve::{Changes, Unexplained};

use crate::effort::Effort;
use crate::goal::Goal;
use crate::sheet::Drawing;

/// How solids are sought.
pub enum Method<'a> {
    /// Finds every solid that fits, or none. Its candidates come from `source`, which is the drawing with
    /// any lines that it may lack.
    Faces { source: &'a Drawing, terms: Terms },
    /// Always finds one solid, which need not fit.
    Cells(&'a Plan),
}

pub fn reconstruct(drawing: &Drawing, method: Method, goal: &Goal, effort: &Effort) -> Result<Fits, Failure> {
    match method {
        Method::Faces { source, terms } => by_faces::solve(drawing, source, terms, goal, effort),
        Method::Cells(plan) => cells::carve(drawing, plan, effort),
    }
}
