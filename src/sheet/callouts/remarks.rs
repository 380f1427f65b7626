//! Notes that point at the part and are no callouts. One that is not known to leave the shape alone may give some.

use super::leaders::Anchor;
use super::notes::Note;
use crate::finding::{Finding, Kind, Severity};
use crate::sheet::words::mentions;
use crate::sheet::{View, unbuilt_notes};

/// What is said of a face or an edge as it is: its finish, its treatment, its tolerances and its use.
#[rustfmt::skip]
const OF_SURFACES: &[&str] = &[
    "surface", "face ", "faces ", "side ", "finish", "polish", "lap", "grind", "ground", "coat", "paint", "plate", "plating",
    "anodi", "mask", "harden", "hrc", "temper", "nitrid", "material", "datum", "flat ", "flatness", "concentric",
    "parallel", "perpendicular", "tolerance", "critical", "burr", "deburr", "sharp", "break", "weld", "mark", "stamp",
    "label", "inspect", "gauge", "grain",
    "oberfl", "fläche", "poliert", "geschliffen", "beschicht", "gehärtet", "werkstoff", "bezug", "entgrat", "gratfrei",
    "kennzeichn", "поверхн", "полир", "шлиф", "покры", "закал", "твч", "материал", "маркир", "клейм", "притуп",
    "表面", "抛光", "镀", "淬火", "材料", "基准", "毛刺", "标记", "仕上", "研磨", "焼入", "めっき", "材質", "バリ",
];
/// What refers to another place on the sheet, or is read elsewhere.
#[rustfmt::skip]
const OF_THE_SHEET: &[&str] = &[
    "view ", "detail", "section", "scale", "note", "typ ", "ref ", "max ", "min ", "thick", "thk ",
    "ansicht", "einzelheit", "schnitt", "dicke", "вид ", "толщин", "视图", "厚",
];
/// Words for work that takes material away, which no word beside them makes harmless.
const CUTS: &[&str] =
    &["hole", "tap ", "tapped", "thread", "drill", "bore", "mill", "cut ", "slot", "groove", "chamfer"];

pub fn may_give_shape(text: &str) -> bool {
    /// A shorter word is a label or a sign, unless each of its letters is a word.
    const SHORTEST_WORD: usize = 3;
    let mut words = text.split(|letter: char| !letter.is_alphabetic());
    let is_worded = words.any(|word| word.chars().count() >= SHORTEST_WORD || word.contains(|letter| letter >= '一'));
    is_worded && (mentions(text, CUTS) || !mentions(text, OF_SURFACES) && !mentions(text, OF_THE_SHEET))
}

/// `None` unless its leader ends in a view, or within `reach` of one.
pub fn unread(note: &Note, views: &[View], reach: f64) -> Option<Finding> {
    let is_in_a_view = |anchor: &Anchor| match anchor {
        Anchor::Tip(tip) => views.iter().any(|view| view.sheet_bounds().grown(reach).contains(*tip)),
        _ => false,
    };
    let why = "it was not understood, so the solid may lack what it says";
    (note.anchors.iter().any(is_in_a_view) && !unbuilt_notes::is_one(&note.text))
        .then(|| note.finding(Kind::UnreadCallout, Severity::Warning, why))
}
