//! Small drawings whose solids are known.

mod bent;
mod cells;
mod edges;
mod faults;
mod fillets;
mod pictorial;
mod rounds;
mod shapes;
pub mod sketch;
