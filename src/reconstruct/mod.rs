//! Views to solids: candidate surfaces, wire frame and faces, and the choices among them that fit.

mod assemble;
mod candidates;
mod edge_chains;
mod evidence;
mod ink;
mod seams;
mod shells;
mod solve;
mod stand_ins;
mod surfaces;
mod tightening;
mod touching_loops;

pub use assemble::assemble;
pub use candidates::Candidates;
pub use evidence::{Evidence, Grounds, Leniency, extent};
pub use solve::{Changes, Choice, OutOfTime, Rules, Solver, Unexplained, unexplained};
pub use stand_ins::stand_ins;
pub use surfaces::candidate_surfaces;
