//! A report that was asked for is written even if the command line makes no sense.

use super::batch::check_not_edited;
use super::files::{has_extension, write_whole};
use orthosolid::Conversion;
use std::path::PathBuf;

/// Prints the error, or the help that was asked for, and ends the process.
pub fn exit(error: &clap::Error) -> ! {
    // In a garbled command line the word after `--report` may be an input, so only a JSON file is written.
    if let Some(path) = report_path().filter(|path| error.use_stderr() && has_extension(path, "json"))
        && check_not_edited([&path]).is_ok()
    {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let cause = Vec::from_iter(cause.split_whitespace()).join(" ");
        // The bad usage is what the user must hear of, and the exit status is the same.
        let _ = write_whole(&path, Conversion::failed(cause).report().to_json());
    }
    error.exit()
}

fn report_path() -> Option<PathBuf> {
    let mut words = std::env::args_os();
    while let Some(word) = words.next() {
        match word.to_str().and_then(|word| word.strip_prefix("--report")) {
            Some("") => return words.next().map(PathBuf::from),
            Some(rest) if rest.starts_with('=') => return Some(PathBuf::from(&rest[1..])),
            _ => {}
        }
    }
    None
}
