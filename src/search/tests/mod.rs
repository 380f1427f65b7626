//! Small drawings whose solids are known.

mod bent;
mod cells;
mod edges;
mod faults;
mod pictorial;
mod shapes;
pub mod sketch;
