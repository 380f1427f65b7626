//! Notes that give the part a shape which the lines need not show, and which is not built.

use super::callouts::Callouts;
use super::words::{self, Pattern, mentions, pattern};
use crate::finding::{Finding, Kind, Severity};
use crate::read::{Document, Text};

const KNURL: &[&str] = &["knurl", "rändel", "gerändelt", "рифлен", "накатк", "滚花", "ローレット"];
#[rustfmt::skip]
const ENGRAVING: &[&str] =
    &["engrav", "emboss", "laser mark", "laser etch", "etch logo", "etch text", "gravur", "gravier", "гравир", "刻字", "雕刻", "彫刻"];
const FLAT_PATTERN: &[&str] =
    &["flat pattern", "bend line", "abwicklung", "biegelinie", "развертк", "развёртк", "展开图", "展開図"];
const FORMING: &[&str] = &["bend to r", "bent to r", "roll to ", "rolled to ", "louvre", "louver", "dimple"];
/// What the standards let a note stand for: undercuts (ISO 18388), centre holes (ISO 6411) and splines (ISO 6413).
#[rustfmt::skip]
const SIMPLIFIED: &[&str] = &[
    "undercut", "thread relief", "freistich", "проточк", "退刀槽", "越程槽", "逃げ溝",
    "centre drill", "center drill", "zentrierbohr", "центров", "中心孔", "センタ穴",
    "splined", "involute spline", "serration", "zahnwelle", "keilwelle", "шлиц", "花键", "スプライン",
];
const THEIR_STANDARDS: &[&str] = &["din509", "din76", "iso18388", "din5480", "din5481", "din5482", "iso4156"];
const DRAFT: &[&str] = &["draft ", "formschräge", "aushebeschräge", "уклон", "拔模", "抜き勾配"];
const HOLES: &[&str] = &["holes ", "bohrungen", "отверстия", "所有孔", "各孔", "全穴"];
#[rustfmt::skip]
const HOLE_WORK: &[&str] =
    &["counters", "counterbor", "csk ", "tapped", "spotfac", "senken", "gesenkt", "зенков", "沉头", "沉孔", "皿もみ", "座ぐり"];
/// Features that the lines should show, but whose sizes a note may give where they do not.
#[rustfmt::skip]
const FEATURES: &[&str] = &[
    "keyway", "keyseat", "slot ", "slots ", "groove", "pocket", "recess", "socket ", "taper ",
    "passfedernut", "einstich", "tasche", "паз ", "канавк", "键槽", "凹槽", "キー溝",
];

/// How such a note is told, and what became of its shape.
type Unbuilt = (fn(&str) -> bool, &'static str);

const KINDS: [Unbuilt; 8] = [
    (|note| mentions(note, KNURL), "the knurl was left smooth"),
    (|note| mentions(note, ENGRAVING), "no lettering was cut that the views do not draw as edges"),
    (|note| mentions(note, FLAT_PATTERN) || is_bend(note), "a flat pattern is not folded"),
    (|note| mentions(note, FORMING), "nothing was formed that the views do not draw"),
    (|note| mentions(note, SIMPLIFIED) || cites(note, THEIR_STANDARDS), "the solid has only what the views draw of it"),
    (|note| note.contains('°') && mentions(note, DRAFT), "no face was given a draft that the views do not draw"),
    (|note| mentions(note, HOLES) && mentions(note, HOLE_WORK), "the holes were left as they are drawn"),
    (|note| has_sizes(note) && mentions(note, FEATURES), "the solid was not checked against its sizes"),
];

pub fn is_one(note: &str) -> bool {
    KINDS.iter().any(|(is_kind, _)| is_kind(note))
}

pub fn findings(document: &Document, callouts: &Callouts) -> Vec<Finding> {
    let notes = document.texts.iter().chain(&document.remarks).filter(|text| text.text.contains(char::is_alphabetic));
    let notes = Vec::from_iter(notes);
    let finding = |(is_kind, so): Unbuilt| {
        let Text { text, handle, .. } =
            notes.iter().find(|note| is_kind(&note.text) && !callouts.has_hole_with(note))?;
        let message = format!("a note reads {text:?}, but {so}");
        Some(Finding::new(Kind::Assumption, Severity::Warning, message).of_entities([*handle]))
    };
    KINDS.into_iter().filter_map(finding).collect()
}

/// CAD systems letter each bend line, as in `UP 90° R 1`.
fn is_bend(note: &str) -> bool {
    static BEND: Pattern = pattern!(r"(?i)^(?:up|down|nach oben|nach unten|вверх|вниз|向上|向下) *[0-9.,]+ *°");
    note.contains('°') && BEND.is_match(note)
}

fn cites(note: &str, standards: &[&str]) -> bool {
    let packed = note.to_lowercase().replace(' ', "");
    let ends =
        |standard: &&str| packed.split_once(*standard).is_some_and(|(_, rest)| !rest.starts_with(char::is_numeric));
    standards.iter().any(ends)
}

/// As in `6 x 3.5`, `2 WIDE`, `1:20` or `RECESS 0.5`, which tells a callout from a title such as `SLOT COVER 2`.
fn has_sizes(note: &str) -> bool {
    const MEASURES: &[&str] =
        &["wide ", "deep ", "dp ", "long ", "breit ", "tief ", "глубин", "ширин", "深", "宽", "幅"];
    let numbers = words::numbers(note);
    let is_size =
        |number: &words::Number| number.step < 1.0 || number.after.trim_start().starts_with(['x', 'X', '×', ':']);
    !numbers.is_empty() && (numbers.iter().any(is_size) || mentions(note, MEASURES))
}
