//! Hole tables: each row has a tag and a callout, and the tag stands again beside its hole.

use super::leaders::Anchor;
use super::notes::Note;
use crate::geom::{Box2, Point2, prelude::*};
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
    let boxes =
        Vec::from_iter(callouts.iter().map(|note| if note.dimension.is_some() { Box2::EMPTY } else { note.bounds() }));
    let mut columns =
        Vec::from_iter(texts.iter().filter_map(|text| head_in(text)).map(|head| column_under(&head, &tags)));
    columns.retain(|column| column.iter().any(|tag| callout_of(tag, column, &boxes).is_some()));
    let in_tables =
        |tag: &Text| columns.iter().flatten().filter(|own| own.text == tag.text).map(|own| own.at).collect();
    for column in &columns {
        for tag in column {
            let Some(row) = callout_of(tag, column, &boxes) else { continue };
            let listed: Vec<Point2> = in_tables(tag);
            let others = tags.iter().copied().filter(|other| other.text == tag.text && !listed.contains(&other.at));
            let in_views = own_tags(tag.at, listed.clone(), others.collect());
            for in_view in in_views {
                // The table's rules may have passed for a leader.
                callouts[row].anchors.retain(|anchor| matches!(anchor, Anchor::Tag(..)));
                callouts[row].anchors.push(Anchor::Tag(in_view.at, FARTHEST_HOLE * in_view.height));
            }
        }
    }
}

/// Each view may have a table of its own, whose tags start again at A1. The tables then stand in the order of their
/// views, or else each by its own.
fn own_tags(row: Point2, mut rows: Vec<Point2>, mut in_views: Vec<&Text>) -> Vec<&Text> {
    let axis = Box2::around(rows.iter().copied()).size().imax();
    rows.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
    rows.dedup();
    in_views.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));
    let own = match rows.len() {
        1 => return in_views,
        count if count == in_views.len() => rows.iter().position(|&at| at == row).map(|i| in_views[i]),
        _ => in_views.into_iter().min_by(|a, b| a.at.distance(row).total_cmp(&b.at.distance(row))),
    };
    Vec::from_iter(own)
}

/// The head of a column of tags. In narrow cells, a plot runs it together with those of the coordinates.
fn head_in(text: &Text) -> Option<Text> {
    static COORDINATES: Pattern = pattern!(r"\s+X\b.*");
    let own = COORDINATES.find(&text.text).map_or(&text.text[..], |rest| &text.text[..rest.start()]);
    let is_head = own.split_whitespace().count() <= 2 && words::mentions(own, HEADS) && !own.contains(char::is_numeric);
    let mut head = is_head.then(|| Text { text: own.to_owned(), ..text.clone() })?;
    head.at.x -= (text.width() - head.width()) / 2.0;
    Some(head)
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
