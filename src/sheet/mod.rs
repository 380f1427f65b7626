//! Entities to views: line roles, annotation set aside, layout, units and scale.

mod analysis;
mod axes;
mod broken_off;
mod called_hole;
mod callouts;
mod captions;
mod corrections;
mod drawing;
mod edge_note;
mod error;
mod extent;
mod figures;
mod gears;
mod labels;
mod layout;
mod linework;
mod one_view;
mod overruns;
mod parts;
mod plane;
mod reading;
mod section;
mod shortened;
mod size;
#[cfg(test)]
mod tests;
mod thin_lines;
mod threads;
mod tidy;
mod title;
mod title_block;
mod turned;
mod unmarked;
mod unread;
mod words;

pub use crate::settings::Projection;
pub use analysis::{Analysis, Sorted, analyse, analyse_sorted};
pub use called_hole::{CalledHole, Counterbore, Countersink, HoleDepth};
pub use corrections::{corrected, curve_of};
pub use drawing::{Cut, Drawing, Form, Section, Stroke, StrokeId, Style, View};
pub use edge_note::{EdgeNote, EdgePlace, EdgeShape};
pub use error::SheetError;
pub use linework::Role;
pub use parts::{Part, join_pages, parts};
pub use size::Size;
pub use title_block::TitleBlock;
