//! The independent check: one score for a solid against the sheet, and from it the findings and the status.

mod ambiguity;
mod callouts;
mod conventions;
mod edge_notes;
mod fault;
mod hatching;
mod layer;
mod lines;
mod mistakes;
mod omissions;
mod outcome;
mod pictorial;
mod refusal;
mod score;
#[cfg(test)]
mod tests;
mod thin_walls;
mod unseen_squares;
mod verdict;
mod wording;

pub use omissions::EVIDENT_OMISSION;
pub use outcome::{Limit, Outcome, Solution, Status};
pub use pictorial::{AGREED, Witness, witness};
pub use refusal::{is_result, with_wall_of_no_thickness, without_solid};
pub use score::{MISTAKE, Score};
pub use unseen_squares::unseen_square;
pub use verdict::{Scored, verdict};
