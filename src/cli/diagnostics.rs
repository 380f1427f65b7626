//! Findings, worded like a compiler's diagnostics.

use super::terminal::{counted, number, printable, severity_label};
use orthosolid::{Finding, Severity};
use std::path::Path;

/// More handles than this would not fit on a line. The report has them all.
const HANDLES_SHOWN: usize = 6;

/// `error[L001]: what is wrong`
pub fn headline(finding: &Finding) -> String {
    format!("{}: {}", severity_label(finding.severity, &finding.code), printable(&finding.message))
}

/// The headline of one mistake, and under it the file, view, coordinates and entities, and what else it spoils.
pub fn diagnostic(sheet: &Path, group: &[&Finding]) -> String {
    let finding = group[0];
    let others = group[1..].iter().filter(|other| other.message != finding.message);
    let others: String =
        others.map(|other| format!("\n  = also {}: {}", other.code, printable(&other.message))).collect();
    let view = finding.view.as_ref().map(|view| format!("{view} view"));
    let parts = [Some(sheet.display().to_string()), view, place(&finding.points), entities(&finding.handles)];
    let location: Vec<String> = parts.into_iter().flatten().collect();
    format!("{}\n  --> {}{others}", headline(finding), printable(location.join(", ")))
}

fn place(points: &[[f64; 2]]) -> Option<String> {
    let show = |[x, y]: [f64; 2]| format!("({}, {})", number(x), number(y));
    let (first, last) = (show(*points.first()?), show(*points.last()?));
    if first != last {
        return Some(format!("from {first} to {last}"));
    }
    let middle = [0, 1].map(|axis| {
        let along = || points.iter().map(|point| point[axis]);
        along().fold(f64::INFINITY, f64::min).midpoint(along().fold(f64::NEG_INFINITY, f64::max))
    });
    Some(format!("{} {}", if points.len() > 2 { "around" } else { "at" }, show(middle)))
}

fn entities(handles: &[String]) -> Option<String> {
    match handles.len() {
        0 => None,
        1 => Some(format!("entity {}", handles[0])),
        2..=HANDLES_SHOWN => Some(format!("entities {}", handles.join(" "))),
        count => Some(format!("entities {} and {} more", handles[..HANDLES_SHOWN].join(" "), count - HANDLES_SHOWN)),
    }
}

/// "2 errors, 1 note", or "no findings".
pub fn tally(findings: &[Finding]) -> String {
    let groups = Finding::grouped(findings);
    let counts: Vec<String> = [(Severity::Error, "error"), (Severity::Warning, "warning"), (Severity::Note, "note")]
        .into_iter()
        .map(|(severity, noun)| (groups.iter().filter(|group| group[0].severity == severity).count(), noun))
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect();
    if counts.is_empty() { "no findings".to_owned() } else { counts.join(", ") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_placed_by_its_ends_and_a_loop_by_its_middle() {
        assert_eq!(place(&[]), None);
        assert_eq!(place(&[[1.0, 2.5]]).unwrap(), "at (1, 2.5)");
        assert_eq!(place(&[[0.0, 0.0], [4.0, 0.0]]).unwrap(), "from (0, 0) to (4, 0)");
        assert_eq!(place(&[[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 0.0]]).unwrap(), "around (2, 1)");
    }
}
