//! The review page of one sheet.

use super::exit::Failure;
use super::files::write_made;
use super::quoting::convert_command;
use orthosolid::{Conversion, Options};
use std::path::Path;

/// How many solids a review page can step through.
pub const ALTERNATIVES: usize = 10;

/// Looks for the rivals in a search of their own. To want more solids steers a search, and a page must not
/// change the result.
pub fn add_rivals(conversion: &mut Conversion, sheet: &Path, options: &Options) {
    let known = conversion.solutions().len();
    // A pipe cannot be read twice.
    if (1..ALTERNATIVES).contains(&known) && conversion.report().solution_count > known as u64 && sheet.is_file() {
        let mut wider = options.clone();
        (wider.max_solutions, wider.count) = (ALTERNATIVES, false);
        match orthosolid::convert_file(sheet, &wider) {
            Ok(wider) => conversion.add_rivals(wider),
            Err(error) => log::warn!("the page shows no other solids: {error}"),
        }
    }
}

pub fn write_page(path: &Path, conversion: &Conversion, sheet: &Path, flags: &[String]) -> Result<(), Failure> {
    let title = sheet.file_name().unwrap_or_default().to_string_lossy();
    write_made(path, conversion.review_page(&title, &convert_command(sheet, flags)))
}
