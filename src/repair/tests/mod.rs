//! Small drawings whose solids are known.

mod faults;
mod shapes;
mod sketch;
