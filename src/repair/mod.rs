//! Finds the solids that a sheet means, repairing the sheet where none fits it as drawn.

mod ambiguity;
mod attempt;
mod compare;
mod congruence;
mod cutting_planes;
mod implied;
mod interpret;
mod outcome;
#[cfg(test)]
mod tests;
mod verdict;

pub use interpret::interpret;
pub use outcome::{Outcome, Search, Solution, Status};
