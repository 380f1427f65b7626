//! Puts the pieces of a callout together: the texts of a row with the signs between them, and the rows.

use super::grammar::HoleCallout;
use super::leaders::Anchor;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Index2, Point2, UnionFind, Vec2, prelude::*};
use crate::read::{Dimension, Measure, Text};
use crate::sheet::HoleDepth;
use crate::sheet::linework::stroked_signs::{self, Baseline};
use crate::sheet::linework::{Linework, Role};
use crate::sheet::words::{self, Pattern, pattern};

// In letter heights.
/// The pieces of a row stand this near to one baseline.
const SAME_ROW: f64 = 0.45;
/// A space between words, with the error of a text's estimated width.
const WIDEST_SPACE: f64 = 1.6;
/// Rows are set 5/3 apart, and dimension lines at least 2 (ISO 129).
const ROW_SPACING: f64 = 1.95;
/// A row that starts with the sign of a recess is no dimension, and the sign is higher than a letter.
const SIGN_ROW_SPACING: f64 = 2.6;
/// No callout has more pieces.
const MOST_PIECES: usize = 24;

/// A note or the text of a dimension, in one string.
#[derive(Clone, Debug, Default)]
pub struct Note<'a> {
    pub text: String,
    /// In reading order. Empty for a remark, and for a dimension that has not been drawn.
    pub pieces: Vec<&'a Text>,
    pub dimension: Option<&'a Dimension>,
    pub anchors: Vec<Anchor>,
    /// How far before its first piece it starts, in letter heights.
    lead: f64,
}

impl Note<'_> {
    pub fn handles(&self) -> Vec<u64> {
        let own = self.pieces.iter().filter(|piece| !piece.annotation).map(|piece| piece.handle);
        let mut handles: Vec<u64> = self.dimension.map(|dimension| dimension.handle).into_iter().chain(own).collect();
        handles.dedup();
        handles
    }

    /// `rest` ends a sentence that starts with what the note reads.
    pub fn finding(&self, kind: Kind, severity: Severity, rest: &str) -> Finding {
        let place = Some(self.bounds()).filter(|bounds| !bounds.is_empty()).map(|bounds| bounds.outline());
        let finding = Finding::new(kind, severity, format!("a callout reads \"{}\", but {rest}", self.text));
        finding.at(place.into_iter().flatten()).of_entities(self.handles())
    }

    /// The coordinates of its first piece, and its box in them.
    pub fn extent(&self) -> Option<(Baseline, Box2)> {
        let baseline = Baseline::of(self.pieces.first()?);
        let corners = self.pieces.iter().flat_map(|piece| {
            let own = Baseline::of(piece);
            [own.on_sheet(0.0, -0.5), own.on_sheet(piece.width() / piece.height, 0.5)]
        });
        Some((baseline, Box2::around(corners.map(|p| baseline.local(p)).chain([Point2::new(self.lead, 0.0)]))))
    }

    pub fn bounds(&self) -> Box2 {
        match (self.extent(), self.dimension) {
            (Some((baseline, extent)), _) => baseline.bounds(extent),
            (None, dimension) => Box2::around(dimension.into_iter().flat_map(|dimension| dimension.measure.points())),
        }
    }
}

/// The texts of a sheet, each with the stroked signs before it.
struct Pieces<'a> {
    texts: &'a [Text],
    /// The signs, and where they start.
    signs: Vec<(String, f64)>,
    /// The piece before each in its row, if one is near.
    previous: Vec<Option<usize>>,
    /// How far past its end the deviations that are stacked after each reach, in letter heights.
    tails: Vec<f64>,
}

pub fn gather<'a>(linework: &Linework<'a>) -> Vec<Note<'a>> {
    let pieces = Pieces::of(linework);
    let mut notes = pieces.of_dimensions(&linework.document.dimensions);
    notes.extend(pieces.rows());
    let mut notes = stacked(notes);
    notes.extend(of_remarks(&linework.document.remarks));
    notes
}

/// The notes of the layout that shows the sheet. They have no place on it, so they point at nothing.
fn of_remarks<'a>(remarks: &[Text]) -> Vec<Note<'a>> {
    let mut notes: Vec<Note> = Vec::new();
    let mut paragraph = None;
    for line in remarks.iter().filter(|line| !line.annotation && line.tag.is_none()) {
        let is_one_text = paragraph.replace(line.paragraph) == Some(line.paragraph);
        match notes.last_mut().filter(|last| is_one_text && read_as_one(&last.text, &line.text, true)) {
            Some(last) => last.text = format!("{} {}", last.text, line.text),
            None => notes.push(Note { text: line.text.clone(), ..Note::default() }),
        }
    }
    notes
}

impl<'a> Pieces<'a> {
    fn of(linework: &Linework<'a>) -> Self {
        let texts = &linework.document.texts[..];
        let marks = linework.index(|mark| mark.role != Role::Ignored);
        let spans = Index2::new(texts.iter().map(|text| {
            Baseline::of(text).bounds(Box2::around([Point2::origin(), Point2::new(text.width() / text.height, 0.0)]))
        }));
        let previous = Vec::from_iter(texts.iter().map(|text| previous_in_row(text, texts, &spans)));
        let signs = texts.iter().zip(&previous).map(|(text, previous)| {
            let start = |i: usize| Baseline::of(text).local(Baseline::of(&texts[i]).on_sheet(0.0, 0.0)).x;
            let takes_sign =
                text.height > 0.0 && text.text.starts_with(|c: char| c.is_ascii_digit() || "Ø.".contains(c));
            match takes_sign {
                true => stroked_signs::before(text, previous.map_or(f64::INFINITY, |i| -start(i)), linework, &marks),
                false => (String::new(), 0.0),
            }
        });
        let tails = texts.iter().map(|text| stacked_deviations(text, texts, &spans)).collect();
        Self { texts, signs: signs.collect(), previous, tails }
    }

    fn note(&self, members: &[usize]) -> Note<'a> {
        let spelt = members.iter().map(|&i| with_signs(&self.signs[i].0, &self.texts[i].text));
        Note {
            text: Vec::from_iter(spelt).join(" "),
            pieces: members.iter().map(|&i| &self.texts[i]).collect(),
            dimension: None,
            anchors: Vec::new(),
            lead: members.first().map_or(0.0, |&i| self.signs[i].1),
        }
    }

    /// The texts of the dimensions follow each other as the dimensions do.
    fn of_dimensions(&self, dimensions: &'a [Dimension]) -> Vec<Note<'a>> {
        let drawn = Vec::from_iter((0..self.texts.len()).filter(|&i| self.texts[i].annotation));
        let mut rest = &drawn[..];
        let mut notes = Vec::new();
        for dimension in dimensions {
            let shown = dimension.shown.as_deref().unwrap_or_default();
            let run = (0..rest.len()).find_map(|start| Some(start..start + self.spelling(shown, &rest[start..])?));
            let mut note = self.note(run.clone().map_or(&[], |run| &rest[run]));
            rest = &rest[run.map_or(0, |run| run.end)..];
            let signs = |text: &str| text.matches(['Ø', '⌴', '⌵', '↧']).count();
            match &dimension.typed {
                Some(typed) if signs(typed) >= signs(&note.text) => note.text = typed.trim().to_owned(),
                _ if note.text.is_empty() => note.text = shown.to_owned(),
                _ => {}
            }
            let is_bare = note.text.starts_with(|c: char| c.is_ascii_digit()) && words::numbers(&note.text).len() == 1;
            if is_bare && matches!(dimension.measure, Measure::Diameter { .. }) && !note.text.contains(['Ø', 'M']) {
                note.text.insert(0, 'Ø');
            }
            notes.push(Note { dimension: Some(dimension), anchors: vec![Anchor::of(dimension.measure)], ..note });
        }
        notes
    }

    /// How many of the pieces spell the text, if the first ones do.
    fn spelling(&self, text: &str, pieces: &[usize]) -> Option<usize> {
        let mut rest = text;
        for (count, &i) in pieces.iter().enumerate() {
            rest = rest.strip_prefix(&self.texts[i].text)?;
            if rest.is_empty() {
                return Some(count + 1);
            }
            rest = rest.strip_prefix(' ')?;
        }
        None
    }

    fn rows(&self) -> Vec<Note<'a>> {
        let loose = Vec::from_iter((0..self.texts.len()).filter(|&i| !self.texts[i].annotation));
        let mut rows = UnionFind::new(self.texts.len());
        for &i in &loose {
            if let Some(previous) = self.previous[i].filter(|&previous| self.runs_on(previous, i)) {
                rows.join(previous, i);
            }
        }
        let in_order = |mut row: Vec<usize>| {
            let baseline = Baseline::of(&self.texts[row[0]]);
            let start = |i: &usize| baseline.local(Baseline::of(&self.texts[*i]).on_sheet(0.0, 0.0)).x;
            row.sort_by(|a, b| start(a).total_cmp(&start(b)));
            self.note(&row)
        };
        rows.groups(loose).into_iter().map(in_order).collect()
    }

    /// Two figures side by side are two dimensions or two cells, unless a sign stands between them.
    fn runs_on(&self, previous: usize, next: usize) -> bool {
        let (left, right, (signs, start)) = (&self.texts[previous], &self.texts[next], &self.signs[next]);
        let end = Baseline::of(right).local(Baseline::of(left).on_sheet(left.width() / left.height, 0.0)).x;
        let opens_a_size = match signs.chars().next() {
            Some(sign) => sign == 'Ø',
            None => right.text.starts_with(|c: char| c.is_ascii_digit() || "ØMR".contains(c)),
        };
        start - end - self.tails[previous] < WIDEST_SPACE
            && !(opens_a_size && left.text.ends_with(|c: char| c.is_ascii_digit()))
    }
}

/// A drawn bracket holds just the figure after it, which gives the size again in another unit.
fn with_signs(signs: &str, text: &str) -> String {
    let (figure, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    format!("{signs}{figure}{}{rest}", if signs.contains('[') { "]" } else { "" })
}

/// How far the deviations that stand raised and lowered after a figure reach past it.
fn stacked_deviations(text: &Text, texts: &[Text], spans: &Index2) -> f64 {
    if text.height <= 0.0 || !text.text.ends_with(|c: char| c.is_ascii_digit()) {
        return 0.0;
    }
    let (baseline, end) = (Baseline::of(text), text.width() / text.height);
    let window = Box2 { min: Point2::new(end, -1.0), max: Point2::new(end + WIDEST_SPACE, 1.0) };
    let near = spans.overlapping(baseline.bounds(window)).take(MOST_PIECES).map(|i| &texts[i]);
    let deviations = near.filter(|other| other.text.starts_with(['+', '-']) && are_set_alike(text, other));
    deviations.map(|other| baseline.local(other.at).x + other.width() / text.height / 2.0 - end).fold(0.0, f64::max)
}

fn previous_in_row(text: &Text, texts: &[Text], spans: &Index2) -> Option<usize> {
    /// Two signs and the spaces round them, or a deviation.
    const FARTHEST: f64 = 7.0;
    let baseline = Baseline::of(text);
    let window = Box2 { min: Point2::new(-FARTHEST, -SAME_ROW), max: Point2::new(0.0, SAME_ROW) };
    let near = spans.overlapping(Some(baseline.bounds(window)).filter(|_| text.height > 0.0)?).take(10 * MOST_PIECES);
    let starts = near.filter(|&i| are_set_alike(text, &texts[i]) && texts[i].annotation == text.annotation);
    let starts = starts.map(|i| (i, baseline.local(Baseline::of(&texts[i]).on_sheet(0.0, 0.0))));
    let before = starts.filter(|(_, start)| start.x < -0.1 && start.y.abs() < SAME_ROW);
    before.max_by(|a, b| a.1.x.total_cmp(&b.1.x)).map(|(i, _)| i)
}

fn are_set_alike(a: &Text, b: &Text) -> bool {
    /// A count under a dimension's figure is often one size of lettering smaller (ISO 3098).
    const SIZE_STEP: f64 = 1.5;
    (a.angle - b.angle).cos() > 0.999 && a.height.max(b.height) < SIZE_STEP * a.height.min(b.height)
}

/// Joins each row to the one above it, if the two read as one callout.
fn stacked(mut notes: Vec<Note>) -> Vec<Note> {
    static WORDED: Pattern = pattern!(r"[\p{L}⌴⌵↧]");
    let is_part = |note: &Note| WORDED.is_match(&note.text) && !note.pieces.is_empty();
    let index = Index2::new(notes.iter().map(|note| if is_part(note) { note.bounds() } else { Box2::EMPTY }));
    let mut order = Vec::from_iter((0..notes.len()).filter(|&i| is_part(&notes[i])));
    // From the top down, however the text is turned.
    let level = |i: &usize| Vec2::from_angle(notes[*i].pieces[0].angle).perp(&notes[*i].pieces[0].at.coords);
    order.sort_by(|a, b| level(b).total_cmp(&level(a)));
    for upper in order {
        while let Some(lower) = row_below(&notes, upper, &index) {
            let (text, pieces) = (std::mem::take(&mut notes[lower].text), std::mem::take(&mut notes[lower].pieces));
            let (dimension, anchors) = (notes[lower].dimension.take(), std::mem::take(&mut notes[lower].anchors));
            let note = &mut notes[upper];
            note.text = format!("{} {text}", note.text);
            note.pieces.extend(pieces);
            note.dimension = note.dimension.or(dimension);
            note.anchors.extend(anchors);
        }
    }
    notes.retain(|note| !note.text.is_empty() || note.dimension.is_some());
    notes
}

fn row_below(notes: &[Note], upper: usize, index: &Index2) -> Option<usize> {
    let note = &notes[upper];
    let (baseline, extent) = note.extent().filter(|_| note.pieces.len() < MOST_PIECES)?;
    let last_row = extent.min.y + 0.5;
    let window =
        Box2 { min: Point2::new(extent.min.x, last_row - SIGN_ROW_SPACING), max: Point2::new(extent.max.x, last_row) };
    index.overlapping(baseline.bounds(window)).take(MOST_PIECES).find(|&lower| {
        let other = &notes[lower];
        let Some(first) = other.pieces.first().filter(|first| are_set_alike(first, note.pieces[0])) else {
            return false;
        };
        let spacing = if other.text.starts_with(['⌴', '⌵']) { SIGN_ROW_SPACING } else { ROW_SPACING };
        let is_next_row = (2.0 * SAME_ROW..spacing * (first.height / note.pieces[0].height).max(1.0))
            .contains(&(last_row - baseline.local(first.at).y));
        let is_one_text = first.paragraph != 0 && note.pieces.iter().any(|piece| piece.paragraph == first.paragraph);
        lower != upper
            && is_next_row
            && note.dimension.and(other.dimension).is_none()
            && read_as_one(&note.text, &other.text, is_one_text)
    })
}

fn read_as_one(upper: &str, lower: &str, is_one_text: bool) -> bool {
    /// A row of a callout may hold a remark of a word or two.
    const MOST_UNKNOWN_WORDS: usize = 2;
    let above = HoleCallout::parse(upper, 1.0);
    if !above.has_size() && above.count.is_none() {
        return false;
    }
    let (below, both) = (HoleCallout::parse(lower, 1.0), HoleCallout::parse(&format!("{upper} {lower}"), 1.0));
    let says_something =
        below != HoleCallout { unknown_words: below.unknown_words, garbled: below.garbled, ..HoleCallout::default() };
    let is_another = below.has_size()
        && below.count.is_some()
        && above.count.is_some()
        && below.recesses.is_empty()
        && below.thread.is_some() == above.thread.is_some();
    let are_two_sizes =
        !above.is_more_than_a_size() && !below.is_more_than_a_size() && above.has_size() && below.has_size();
    // A second diameter with no sign of a recess is another hole's, unless one text holds both.
    let gains_a_recess = both.recesses.len() > above.recesses.len() + below.recesses.len();
    let is_prose = below.unknown_words > 0 && !below.has_size() && !below.tells_shape();
    // `M10 DOWEL PIN` may stand between a count and its size.
    let names_the_hole = !above.has_size() && below.unknown_words == 0 && !below.garbled;
    (says_something || names_the_hole)
        && !(is_prose || is_another || are_two_sizes)
        && above.unknown_words.max(below.unknown_words) <= MOST_UNKNOWN_WORDS
        && (is_one_text && (below.depth != HoleDepth::Through || gains_a_recess && !both.garbled)
            || !gains_a_recess && (!both.garbled || above.garbled || below.garbled))
}
