//! What the title block calls the part: from attributes, beside labels, or in the cells that a standard fixes.

mod cells;
mod labels;
mod revisions;
mod standard;
#[cfg(test)]
mod tests;

pub use revisions::Revisions;

use crate::read::{Document, Text};
use cells::Rules;
use labels::Field;
use serde::{Deserialize, Serialize};

/// What the title block says of the part. A field is `None` if its cell is empty or was not found.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TitleBlock {
    /// The number of the drawing or of the part.
    pub number: Option<String>,
    /// The part's name, or the drawing's title.
    pub name: Option<String>,
    /// The material.
    pub material: Option<String>,
    /// The revision.
    pub revision: Option<String>,
}

impl TitleBlock {
    pub(crate) fn of(document: &Document) -> Self {
        let (rules, none) = (Rules::of(document), Rules::default());
        // The layout's texts are known without its lines.
        let places = [(&document.texts, &rules), (&document.remarks, &none), (&document.idle_remarks, &none)];
        let mut found = places.into_iter().map(|(texts, rules)| Self::among(texts, rules));
        found.find(|block| *block != Self::default()).unwrap_or_default()
    }

    fn among(texts: &[Text], rules: &Rules) -> Self {
        // A second copy of the number stands upside down, and the margin's labels on their side.
        let is_level = |text: &&Text| !text.annotation && text.angle.cos() > 0.99;
        let texts = Vec::from_iter(texts.iter().filter(is_level));
        let read = |field: Field| {
            let tagged =
                || texts.iter().copied().filter(|text| text.tag.as_deref().and_then(labels::of_tag) == Some(field));
            let paragraph = tagged().next().map(|first| first.paragraph);
            joined(tagged().filter(|text| Some(text.paragraph) == paragraph).collect())
                .or_else(|| standard::cell(field, &texts).and_then(joined))
                .or_else(|| cells::labelled(field, &texts, rules))
        };
        let [number, name, material, revision] =
            [Field::Number, Field::Name, Field::Material, Field::Revision].map(read);
        Self { number, name, material, revision }
    }

    /// Its fields in one line, such as `FAB-1, Holder, 6061-T6, revision B`.
    pub(crate) fn description(&self) -> String {
        let revision = self.revision.as_ref().map(|revision| format!("revision {revision}"));
        Vec::from_iter([&self.number, &self.name, &self.material, &revision].into_iter().flatten().cloned()).join(", ")
    }
}

/// The texts of a cell in reading order, unless they only hold the place of a value.
fn joined(mut texts: Vec<&Text>) -> Option<String> {
    texts.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
    for row in texts.chunk_by_mut(|a, b| a.at.y - b.at.y < a.height / 2.0) {
        row.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    }
    value(&Vec::from_iter(texts.iter().map(|text| text.text.as_str())).join(" "))
}

fn value(text: &str) -> Option<String> {
    let text = Vec::from_iter(text.trim_start_matches([':', '：', ' ']).split_whitespace()).join(" ");
    let is_placeholder = text.starts_with(['<', '$', '%']) || text.chars().all(|letter| !letter.is_alphanumeric());
    (!is_placeholder).then_some(text)
}
