//! Dimensions that were typed over with a letter, a word or a bound, and so do not confirm their lines.

use super::Stated;
use super::sizing::spans_a_break;
use super::stated::Purpose;
use crate::finding::{Finding, Kind, Severity};
use crate::read::Dimension;
use crate::sheet::Size;
use crate::sheet::linework::Linework;
use crate::sheet::words::{self, figure};

/// An approximate size may be off by this share.
const ROUGHLY: f64 = 0.05;

pub fn findings(linework: &Linework, size: &Size) -> Vec<Finding> {
    let unbroken = |dimension: &&Dimension| !spans_a_break(dimension, linework);
    linework.dimensions.iter().filter(unbroken).filter_map(|dimension| finding(dimension, size)).collect()
}

fn finding(dimension: &Dimension, size: &Size) -> Option<Finding> {
    let typed = dimension.typed.as_ref()?;
    let drawn = dimension.measure.length() * dimension.factor * size.mm_per_figure(None);
    let written = figure(drawn / size.mm_per_figure(None));
    let (severity, so) = match Stated::of(typed, size) {
        Some(stated)
            if stated.purpose == Purpose::Bound && !stated.rounds(drawn) && !bounds(typed, stated.value, drawn) =>
        {
            (Severity::Error, format!("but what it measures is drawn {written}; the lines were kept"))
        }
        None if is_a_name(typed) => {
            (Severity::Warning, format!("which gives no size; it was made {written}, as drawn"))
        }
        _ => return None,
    };
    let finding = Finding::new(Kind::DimensionMismatch, severity, format!("a dimension reads \"{typed}\", {so}"));
    Some(finding.at(dimension.measure.points()).of_entities([dimension.handle]))
}

fn bounds(text: &str, bound: f64, drawn: f64) -> bool {
    match () {
        () if text.contains('≤') || words::mentions(text, &["max "]) => drawn <= bound,
        () if text.contains('≥') || words::mentions(text, &["min "]) => drawn >= bound,
        () => (drawn - bound).abs() <= ROUGHLY * bound,
    }
}

/// As `L`, `ØD1` or `SEE TABLE` on a sheet for a family of parts. Signs of equal parts, as `EQ`, say what the lines do.
fn is_a_name(text: &str) -> bool {
    let name = text.trim_start_matches(['Ø', '(']).trim_end_matches(')');
    let is_indexed = name.starts_with(['L', 'l', 'D', 'd', 'H', 'h']) && name.chars().count() == 2;
    let is_worded = !text.contains(char::is_numeric) && name.contains(|c: char| c.is_alphabetic() || c == '?');
    (is_indexed || is_worded) && !words::mentions(text, &["eq ", "equal", "typ ", "sym", "r ", "ref "])
}
