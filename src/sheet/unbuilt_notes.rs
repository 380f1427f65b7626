//! Notes that give the part a shape which is not built: a knurl, engraving, or the bends of a flat pattern.

use super::words::{self, Pattern, pattern};
use crate::finding::{Finding, Kind, Severity};
use crate::read::{Document, Text};

const KNURL: &[&str] = &["knurl", "rändel", "gerändelt", "рифлен", "накатк", "滚花", "ローレット"];
const ENGRAVING: &[&str] = &["engrav", "emboss", "gravur", "gravier", "гравир", "刻字", "雕刻", "彫刻"];
const FLAT_PATTERN: &[&str] =
    &["flat pattern", "bend line", "abwicklung", "biegelinie", "развертк", "развёртк", "展开图", "展開図"];

/// How such a note is told, and what became of its shape.
type Unbuilt = (fn(&str) -> bool, &'static str);

pub fn findings(document: &Document) -> Vec<Finding> {
    let kinds: [Unbuilt; 3] = [
        (|note| words::mentions(note, KNURL), "the knurl was left smooth"),
        (|note| words::mentions(note, ENGRAVING), "no lettering was cut that the views do not draw as edges"),
        (|note| words::mentions(note, FLAT_PATTERN) || is_bend(note), "a flat pattern is not folded"),
    ];
    let notes =
        || document.texts.iter().chain(&document.remarks).filter(|text| text.text.contains(char::is_alphabetic));
    let finding = |(is_kind, so): Unbuilt| {
        let Text { text, handle, .. } = notes().find(|note| is_kind(&note.text))?;
        let message = format!("a note reads {text:?}, but {so}");
        Some(Finding::new(Kind::Assumption, Severity::Warning, message).of_entities([*handle]))
    };
    kinds.into_iter().filter_map(finding).collect()
}

/// CAD systems letter each bend line, as in `UP 90° R 1`.
fn is_bend(note: &str) -> bool {
    static BEND: Pattern = pattern!(r"(?i)^(?:up|down|nach oben|nach unten|вверх|вниз|向上|向下) *[0-9.,]+ *°");
    note.contains('°') && BEND.is_match(note)
}
