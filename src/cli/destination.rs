//! What the name given for an output means.

use super::exit::Failure;
use super::files::{has_extension, is_stream};
use std::path::{Path, PathBuf, is_separator};

/// A kind of output.
#[derive(Clone, Copy)]
pub struct Format {
    /// What follows the sheet's name where only a folder is given.
    suffix: &'static str,
    extensions: &'static [&'static str],
    refusal: &'static str,
}

pub const SOLID: Format = Format {
    suffix: "step",
    extensions: &["step", "stp", "p21", "stl"],
    refusal: "solids are written as STEP (.step, .stp) or STL (.stl)",
};
pub const REPORT: Format = Format { suffix: "json", extensions: &["json"], refusal: "reports are written as .json" };
pub const PAGE: Format =
    Format { suffix: "html", extensions: &["html", "htm"], refusal: "review pages are written as .html" };
pub const SHEET: Format = Format { suffix: "dxf", extensions: &["dxf"], refusal: "drawings are written as DXF (.dxf)" };
pub const MARKUP: Format = Format { suffix: "markup.dxf", ..SHEET };
pub const FIXED: Format = Format { suffix: "fixed.dxf", ..SHEET };

/// Extensions that promise some other content than a report's or a page's. Scripts give those two names of
/// all sorts, such as `mktemp` makes, so only these are refused.
const WELL_KNOWN: &str =
    "step stp p21 stl igs iges pdf svg png jpg csv xls xlsx doc docx xml yaml yml toml md zip json html htm";

impl Format {
    /// Where `path` is a folder, or ends in a slash, makes it a file in there that is named after the input.
    pub fn complete(self, path: &mut PathBuf, input: &Path) {
        let ends_in_slash =
            path.as_os_str().as_encoded_bytes().last().is_some_and(|last| is_separator(char::from(*last)));
        if ends_in_slash || path.is_dir() && !is_stream(path) {
            path.push(Path::new(input.file_stem().unwrap_or_default()).with_added_extension(self.suffix));
        }
    }

    /// Refuses any extension but the format's own. A name with none promises nothing.
    pub fn check(self, path: &Path) -> Result<(), Failure> {
        let is_own = self.extensions.iter().any(|own| has_extension(path, own));
        if is_own || path.extension().is_none() || is_stream(path) {
            return Ok(());
        }
        let extension = path.extension().unwrap_or_default().display();
        Err(Failure::Usage(format!("{}: {}, not as .{extension}", path.display(), self.refusal)))
    }

    /// Refuses only an extension that is known to stand for another format.
    pub fn check_leniently(self, path: &Path) -> Result<(), Failure> {
        if WELL_KNOWN.split(' ').any(|known| has_extension(path, known)) { self.check(path) } else { Ok(()) }
    }
}
