//! Small drawings whose solids are known.

mod cells;
mod faults;
mod shapes;
mod sketch;
