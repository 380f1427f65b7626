//! Hole tables: each row has a tag and a callout, and the tag stands again beside its hole.

use super::leaders::Anchor;
use super::notes::Note;
use crate::geom::Box2;
use crate::read::Text;
use crate::sheet::words::{self, Pattern, pattern};

/// The heads of the column of tags.
const HEADS: &[&str] = &[
    "tag ",
    "hole",
    "label ",
    "symbol ",
    "mark ",
    "bohrung",
    "etikett",
    "kennz",
    "отв",
    "обознач",
    "标签",
    "孔",
    "记号",
    "穴",
    "記号",
];
// In letter heights.
const WIDEST_TABLE: f64 = 60.0;
const HIGHEST_ROW: f64 = 8.0;
/// From a tag to the rim of its hole.
const FARTHEST_HOLE: f64 = 6.0;

/// Gives the callouts in a hole table the tags of their holes. `texts` are the sheet's notes.
pub fn anchor(texts: &[&Text], callouts: &mut [Note]) {
    static TAG: Pattern = pattern!(r"^\p{Lu}{0,2}[0-9]{0,3}$");
    let tags = Vec::from_iter(texts.iter().copied().filter(|text| TAG.is_match(&text.text)));
    let is_head = |text: &&&Text| {
        text.text.split_whitespace().count() <= 2
            && words::mentions(&text.text, HEADS)
            && !text.text.contains(char::is_numeric)
    };
    let boxes =
        Vec::from_iter(callouts.iter().map(|note| if note.dimension.is_some() { Box2::EMPTY } else { note.bounds() }));
    for head in texts.iter().filter(is_head) {
        let column = column_under(head, &tags);
        for tag in &column {
            let Some(row) = callout_of(tag, &column, &boxes) else { continue };
            let is_in_view = |other: &&&Text| other.text == tag.text && !column.iter().any(|own| own.at == other.at);
            for in_view in tags.iter().filter(is_in_view) {
                // The table's rules may have passed for a leader.
                callouts[row].anchors.retain(|anchor| matches!(anchor, Anchor::Tag(..)));
                callouts[row].anchors.push(Anchor::Tag(in_view.at, FARTHEST_HOLE * in_view.height));
            }
        }
    }
}

fn column_under<'a>(head: &Text, tags: &[&'a Text]) -> Vec<&'a Text> {
    let is_under =
        |tag: &&Text| tag.at.y < head.at.y && (tag.at.x - head.at.x).abs() < head.width() / 2.0 + head.height;
    let mut column = Vec::from_iter(tags.iter().copied().filter(is_under));
    column.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
    let mut above = head.at.y;
    let rows = column
        .into_iter()
        .take_while(|tag| std::mem::replace(&mut above, tag.at.y) - tag.at.y < HIGHEST_ROW * tag.height);
    rows.collect()
}

/// The callout in the tag's row, or in a cell that spans the rows of all tags with its letter.
fn callout_of(tag: &Text, column: &[&Text], callouts: &[Box2]) -> Option<usize> {
    let letter = |tag: &Text| tag.text.trim_end_matches(char::is_numeric).to_owned();
    let group = Box2::around(column.iter().filter(|other| letter(other) == letter(tag)).map(|other| other.at))
        .grown(tag.height);
    let is_beside = |i: &usize| {
        let bounds = callouts[*i];
        (0.0..WIDEST_TABLE * tag.height).contains(&(bounds.min.x - tag.at.x))
            && (group.min.y..group.max.y).contains(&bounds.center().y)
    };
    let off = |i: &usize| (callouts[*i].center().y - tag.at.y).abs();
    (0..callouts.len()).filter(is_beside).min_by(|a, b| off(a).total_cmp(&off(b)))
}
