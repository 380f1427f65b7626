//! Finds the solids that a sheet means, repairing the sheet where none fits it as drawn.

mod outcome;

pub use outcome::{Outcome, Search, Solution, Status};
