//! The table of revisions. Its rows speak of holes and edges as they once were.

use super::cells::Rules;
use super::labels::{self, Field};
use crate::geom::{Box2, Point2};
use crate::read::{Document, Text};

/// In letter heights: a row has room for three lines at most.
const HIGHEST_ROW: f64 = 6.0;

pub struct Revisions {
    rules: Rules,
    /// The cells that are labelled as the revision's.
    heads: Vec<Box2>,
}

impl Revisions {
    pub fn of(document: &Document) -> Self {
        let labels = document.texts.iter().filter(|text| labels::of_label(&text.text) == Some(Field::Revision));
        let labels = Vec::from_iter(labels);
        let rules = if labels.is_empty() { Rules::default() } else { Rules::of(document) };
        let heads = labels.iter().filter_map(|label| rules.cell_at(label.at, label.height)).collect();
        Self { rules, heads }
    }

    /// Whether the text's row starts with a cell in the column of such a label.
    pub fn hold(&self, text: &Text) -> bool {
        let is_level = |a: Box2, b: Box2, axis: usize| {
            (a.min[axis] - b.min[axis]).abs().max((a.max[axis] - b.max[axis]).abs()) < text.height / 2.0
        };
        let own = self.rules.cell_at(text.at, text.height).filter(|cell| cell.size().y < HIGHEST_ROW * text.height);
        own.is_some_and(|own| {
            self.heads.iter().filter(|head| head.max.x < text.at.x).any(|&head| {
                let first = self.rules.cell_at(Point2::new(head.center().x, text.at.y), text.height);
                first.is_some_and(|first| is_level(first, head, 0) && is_level(first, own, 1))
            })
        })
    }
}
