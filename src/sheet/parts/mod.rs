//! Several parts in one file: splits a document into one for each part, before any views are paired.

mod assembly;
mod borders;
mod clusters;
mod pages;
mod portion;
mod split;

pub use assembly::is_assembly;
pub use pages::join_pages;
pub use split::{Part, parts};
