//! The value that goes with a label: in its cell, or else in the next one to the right or below.

use super::labels::{self, Field};
use super::{joined, value};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*};
use crate::read::{Document, Text};
use crate::sheet::plane;

/// In the label's letter heights, how far a cell reaches from a point in it.
const LARGEST_CELL: Vec2 = Vec2::new(100.0, 20.0);
/// Likewise, how far to the right and below a value is looked for where there are no rules.
const FARTHEST_VALUE: Vec2 = Vec2::new(12.0, 4.5);
/// A sheet with more labels of one field has a list of parts or of revisions.
const MOST_LABELS: usize = 8;

/// The level and upright lines of a sheet.
pub struct Rules {
    lines: Vec<Box2>,
    index: Index2,
}

impl Default for Rules {
    fn default() -> Self {
        Self { lines: Vec::new(), index: Index2::new([]) }
    }
}

impl Rules {
    pub fn of(document: &Document) -> Self {
        let plotted =
            document.entities.iter().filter(|entity| !document.pens[entity.pen].off).map(|entity| &entity.curve);
        let is_rule = |curve: &&Curve2| plane::axis_of(curve, 0.01 * curve.length()).is_some();
        let lines = Vec::from_iter(plotted.filter(|_| !document.texts.is_empty()).filter(is_rule).map(Curve2::bounds));
        Self { index: Index2::new(lines.iter().copied()), lines }
    }

    pub fn cell_at(&self, p: Point2, letter: f64) -> Option<Box2> {
        let wall = |axis: usize, way: f64| {
            let ray = Box2::around([p, p + Vec2::AXES[axis] * way * LARGEST_CELL[axis] * letter]);
            let across =
                self.index.overlapping(ray).map(|i| self.lines[i]).filter(|line| line.size()[1 - axis] > letter);
            across.map(|line| line.center()[axis]).min_by(|a, b| (way * a).total_cmp(&(way * b)))
        };
        Some(Box2 { min: Point2::new(wall(0, -1.0)?, wall(1, -1.0)?), max: Point2::new(wall(0, 1.0)?, wall(1, 1.0)?) })
    }
}

/// The title block comes lowest, below a list of parts or of revisions with the same labels.
pub fn labelled(field: Field, texts: &[&Text], rules: &Rules) -> Option<String> {
    let inline =
        |text: &Text| labels::with_value(&text.text).filter(|(own, _)| *own == field).and_then(|(_, rest)| value(rest));
    let is_own = |text: &&Text| labels::of_label(&text.text) == Some(field) || inline(text).is_some();
    let mut found = Vec::from_iter(texts.iter().copied().filter(is_own));
    found.sort_by(|a, b| a.at.y.total_cmp(&b.at.y));
    let values = found.iter().take(MOST_LABELS).map(|label| inline(label).or_else(|| beside(label, texts, rules)));
    // A lone letter or digit names a zone of the border, unless it is a revision.
    let mut values = values.map(|value| value.filter(|value| field == Field::Revision || value.len() > 1));
    // Where the block's own cell is empty, a list has no better name or number. A note may give the material.
    if field == Field::Material { values.find_map(|value| value) } else { values.next()? }
}

fn is_label(text: &Text) -> bool {
    labels::of_label(&text.text).is_some()
        || labels::with_value(&text.text).is_some()
        || text.text.ends_with([':', '：', '/'])
}

fn beside(label: &Text, texts: &[&Text], rules: &Rules) -> Option<String> {
    let others = || texts.iter().copied().filter(|text| !std::ptr::eq(*text, label));
    let within = |cell: Box2| Vec::from_iter(others().filter(|text| cell.contains(text.at)));
    let Some(cell) = rules.cell_at(label.at, label.height) else { return nearest(label, others()) };
    let own = within(cell);
    if !own.is_empty() {
        let is_shared = own.iter().any(|text| is_label(text));
        return if is_shared { nearest(label, own.into_iter()) } else { joined(own) };
    }
    // A cell with room for a value is just empty.
    let has_room = cell.size() - Vec2::new(label.width(), label.height);
    if has_room.x > FARTHEST_VALUE.x * label.height && has_room.y > 2.0 * label.height {
        return None;
    }
    let step = label.height / 2.0;
    let next = [Point2::new(cell.max.x + step, label.at.y), Point2::new(label.at.x, cell.min.y - step)];
    // A value's cell is in the label's row or column, as the border's zones are not.
    let neighbours = next.into_iter().zip([1, 0]).filter_map(|(p, across)| {
        rules.cell_at(p, label.height).filter(|next| next.size()[across] < 1.5 * cell.size()[across])
    });
    let mut cells = neighbours.map(within);
    cells.find(|texts| !texts.iter().any(|text| is_label(text))).and_then(joined)
}

/// The next text in the label's row, or else below it, unless that is another label.
fn nearest<'a>(label: &Text, others: impl Iterator<Item = &'a Text> + Clone) -> Option<String> {
    let offset = |text: &Text| (text.at - label.at) / label.height;
    let gap = |text: &Text| offset(text).x.abs() - label.width().midpoint(text.width()) / label.height;
    let in_row = others
        .clone()
        .filter(|text| offset(text).x > 0.0 && offset(text).y.abs() < 0.7 && gap(text) < FARTHEST_VALUE.x);
    let below =
        others.filter(|text| (0.7..FARTHEST_VALUE.y).contains(&-offset(text).y) && gap(text) < FARTHEST_VALUE.y);
    let closest = |a: &&Text, b: &&Text| a.at.distance(label.at).total_cmp(&b.at.distance(label.at));
    let candidates = in_row.min_by(closest).into_iter().chain(below.min_by(closest));
    // A value is never in smaller print than its label.
    candidates.filter(|text| !is_label(text) && text.height >= 0.9 * label.height).find_map(|text| value(&text.text))
}
