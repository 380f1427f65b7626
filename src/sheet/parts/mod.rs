//! Several parts in one file: splits a document into one for each part, before any views are paired.

mod assembly;
mod borders;
mod clusters;
mod portion;
mod split;

pub use assembly::is_assembly;
pub use split::{Part, parts};
