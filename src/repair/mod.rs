//! Finds the solids that a sheet means, repairing the sheet where none fits it as drawn.

mod ambiguity;
mod attempt;
mod compare;
mod congruence;
mod cutting_planes;
mod hidden_lines;
mod interpret;
mod literal;
mod mend;
mod outcome;
mod proposals;
mod slips;
#[cfg(test)]
mod tests;
mod verdict;

pub use interpret::interpret;
pub use outcome::{Outcome, Search, Solution, Status};
