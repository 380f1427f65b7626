//! Which of an archive's files a run takes.

use super::outputs::{Output, beside};
use super::store::record_path;
use super::walk::Sheet;
use crate::cli::exit::Failure;
use crate::cli::files::{has_extension, is_drawing, portable, resolve};
use glob::{MatchOptions, Pattern};
use std::path::Path;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Choosing sheets")]
pub struct Selection {
    /// Take the PDF files in the folders too
    #[arg(long)]
    pdf: bool,
    /// Take only the sheets that match, such as "*.dwg" or "gears/**"; may be repeated
    #[arg(long, value_name = "PATTERN", value_parser = pattern)]
    include: Vec<Pattern>,
    /// Leave out the sheets that match, such as "*-old.*" or a folder's name; may be repeated
    #[arg(long, value_name = "PATTERN", value_parser = pattern)]
    exclude: Vec<Pattern>,
}

fn pattern(text: &str) -> Result<Pattern, String> {
    Pattern::new(portable(Path::new(text)).trim_end_matches('/')).map_err(|error| error.msg.to_owned())
}

impl Selection {
    /// Whether a file that is found in a folder is a sheet. One that is named always is.
    pub fn is_sheet(&self, path: &Path) -> bool {
        is_drawing(path) || self.pdf && has_extension(path, "pdf")
    }

    pub fn nothing_found(&self) -> Failure {
        Failure::Usage(match self.pdf {
            true => "there is no DXF, DWG or PDF file in the folders given".to_owned(),
            false => "there is no DXF or DWG file in the folders given; --pdf takes PDF files too".to_owned(),
        })
    }

    /// Also leaves out the fixed drawings of earlier runs, where the output folder lies in the archive.
    pub fn filter(&self, sheets: &mut Vec<Sheet>, output: &Path) -> Result<(), Failure> {
        let (found, output) = (sheets.len(), resolve(output));
        let any = |patterns: &[Pattern], sheet: &Sheet| patterns.iter().any(|pattern| matches(pattern, &sheet.name));
        sheets.retain(|sheet| {
            // A folder that cannot be listed may hold what is asked for.
            let is_included = self.include.is_empty() || any(&self.include, sheet) || sheet.path.is_dir();
            is_included && !any(&self.exclude, sheet) && !is_fixed_drawing(&sheet.path, &output)
        });
        if sheets.is_empty() {
            return Err(Failure::Usage(format!("--include and --exclude leave none of the sheets, of {found} found")));
        }
        Ok(())
    }
}

/// A pattern with a slash is held against the path below the root and the folders above it, and any other
/// against each name in that path.
fn matches(pattern: &Pattern, name: &Path) -> bool {
    let options = MatchOptions { case_sensitive: false, require_literal_separator: true, ..MatchOptions::new() };
    let fits = |text: &str| pattern.matches_with(text, options);
    match pattern.as_str().contains('/') {
        true => name.ancestors().any(|path| fits(&portable(path))),
        false => name.iter().any(|part| fits(&part.to_string_lossy())),
    }
}

fn is_fixed_drawing(path: &Path, output: &Path) -> bool {
    let extension = Output::Fixed.extension();
    path.to_string_lossy().ends_with(extension)
        && resolve(path).strip_prefix(output).ok().and_then(Path::to_str).is_some_and(|name| {
            let stems = [beside(extension), extension.to_owned()].map(|own| name.strip_suffix(&format!(".{own}")));
            stems.into_iter().flatten().any(|stem| record_path(output, Path::new(stem)).exists())
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_names_files_folders_or_paths_in_any_case() {
        let fits = |text: &str| matches(&pattern(text).unwrap(), Path::new("gears/old/A-1.dwg"));
        assert_eq!(["*.DWG", "old", "old/", "gears/old", "gears/**", "**/a-?.dwg", "a-[0-9].*"].map(fits), [true; 7]);
        assert_eq!(["*.dxf", "ol", "old/*", "gears/*.dwg"].map(fits), [false; 4]);
    }
}
