//! Small drawings whose solids are known.

mod faults;
mod puzzles;
mod shapes;
mod sketch;
