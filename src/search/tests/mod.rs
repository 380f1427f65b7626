//! Small drawings whose solids are known.

mod cells;
mod edges;
mod faults;
mod pictorial;
mod shapes;
mod sketch;
