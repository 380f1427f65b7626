//! Entities to views: line roles, annotation set aside, layout, units and scale.

mod analysis;
mod axes;
#[allow(dead_code)]
mod called_hole;
mod drawing;
mod error;
mod labels;
mod layout;
mod linework;
mod one_view;
mod plane;
mod reading;
mod section;
mod shortened;
mod size;
#[cfg(test)]
mod tests;
mod threads;
mod tidy;
mod unmarked;
mod unread;
mod words;

pub use crate::settings::Projection;
pub use analysis::{Analysis, analyse};
#[allow(unused_imports)]
pub use called_hole::{CalledHole, Counterbore, Countersink, HoleDepth};
pub use drawing::{Cut, Drawing, Form, Section, Stroke, Style, View};
pub use error::SheetError;
pub use linework::Role;
pub use size::Size;
