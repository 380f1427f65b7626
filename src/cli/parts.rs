//! `orthosolid convert --parts`: the names of each part's files, and the page that lists them.

use super::files::is_stream;
use orthosolid::Report;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// `OUT.step` becomes `OUT.part2.step`.
pub fn numbered(path: &Path, part: NonZeroUsize) -> PathBuf {
    if is_stream(path) {
        return path.to_owned();
    }
    path.with_extension(format!("part{part}")).with_added_extension(path.extension().unwrap_or_default())
}

/// A page with a link to the review page of each part. Those lie beside it.
pub fn contents_page(page: &Path, report: &Report) -> String {
    let numbers = (1..).filter_map(NonZeroUsize::new);
    let items = report.parts.iter().zip(numbers).map(|(part, number)| {
        let target = numbered(page, number);
        let link: String = target
            .file_name()
            .unwrap_or_default()
            .as_encoded_bytes()
            .iter()
            .map(|byte| format!("%{byte:02X}"))
            .collect();
        let name = part.part.as_ref().map_or("", |label| &label.name);
        format!(
            "<li><a href=\"{link}\">{}</a>: {}: {}</li>\n",
            escaped(name),
            part.status.name(),
            escaped(&part.message)
        )
    });
    let (title, items) = (escaped(report.sheet.as_deref().unwrap_or_default()), items.collect::<String>());
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{title}</title>\n\
         <body style=\"font-family: system-ui, sans-serif\">\n<h1>{title}</h1>\n<p>{}</p>\n<ol>\n{items}</ol>\n</body>\n</html>\n",
        escaped(&report.message)
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
