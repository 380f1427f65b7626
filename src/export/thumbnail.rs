//! A small SVG picture of a sheet's views, with its faults in red.

use super::Picture;
use crate::finding::{Finding, Severity};
use std::fmt::Write;

const WIDTH: f64 = 192.0;
const HEIGHT: f64 = 124.0;

/// It holds numbers only, so no text from the drawing can become markup.
pub fn thumbnail(picture: &Picture, findings: &[Finding]) -> String {
    let [left, top, right, bottom] = picture.focus;
    let (width, height) = (right - left, bottom - top);
    let pixel = (width / WIDTH).max(height / HEIGHT);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{HEIGHT}\" \
         viewBox=\"{left} {top} {width:.2} {height:.2}\" fill=\"none\" stroke-linecap=\"round\">\n"
    );
    let errors = findings.iter().filter(|finding| finding.severity == Severity::Error);
    let faults: String = errors.filter_map(|finding| picture.place(finding)).map(|place| place.path).collect();
    let lines = |class| picture.paths.get(class);
    // What was set aside is shown only where there is nothing else.
    let outline = lines("visible").or(lines("aside"));
    let layers = [
        (lines("unplaced"), "#8d74c4", 1.5),
        (lines("hidden"), "#9aa5b5", 1.0),
        (outline, "#1c2430", 1.5),
        (Some(&faults), "#d32626", 4.0),
    ];
    for (path, colour, pixels) in layers {
        if let Some(path) = path.filter(|path| !path.is_empty()) {
            let _ = writeln!(svg, "<path stroke=\"{colour}\" stroke-width=\"{:.2}\" d=\"{path}\"/>", pixels * pixel);
        }
    }
    svg + "</svg>\n"
}
