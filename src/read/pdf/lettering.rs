//! Lines of text from letters that are placed one by one.

use crate::geom::{Box2, Index2, Point2, Vec2, prelude::*};
use crate::read::annotation::Text;
use crate::read::lettering::{plain, with_usual_signs};

// In letter heights.
/// A wider gap is a space.
const SPACE: f64 = 0.28;
/// A wider one ends the text. A sign that is drawn with lines takes more.
const WIDEST_SPACE: f64 = 1.1;
/// Two figures this far apart belong to different dimensions.
const BETWEEN_FIGURES: f64 = 0.6;
/// Kerning and rounding let letters overlap by this much, and stand this far off their line.
const OVERLAP: f64 = 0.4;
const OFF_LINE: f64 = 0.25;
/// From one row of a note to the next. Dimension lines are at least 2 apart (ISO 129).
const ROW_SPACING: std::ops::Range<f64> = 1.1..1.9;
/// A sign from another font may be this many times as high as the letters beside it.
const LARGER: f64 = 1.6;
/// In millimetres: a slanted text this high is a watermark, since figures are 7 at most (ISO 3098).
const WATERMARK: f64 = 8.0;
const LEVEL: f64 = 0.1;

#[derive(Clone, Debug)]
pub struct Letter {
    pub text: String,
    /// On the baseline.
    pub start: Point2,
    pub along: Vec2,
    pub advance: f64,
    pub height: f64,
    /// Whether it is known only by its shape.
    pub is_guessed: bool,
}

impl Letter {
    fn end(&self) -> Point2 {
        self.start + self.along * self.advance
    }

    /// The gap to a letter that follows this one in its line, in letter heights.
    fn gap_to(&self, next: &Self) -> Option<f64> {
        let (offset, height) = (next.start - self.end(), self.height.max(next.height));
        let is_figure = |letter: &Self| letter.text.chars().all(|c| c.is_ascii_digit());
        let widest = if is_figure(self) && is_figure(next) { BETWEEN_FIGURES } else { WIDEST_SPACE };
        let is_in_line = self.along.dot(&next.along) > 0.999
            && self.along.perp(&offset).abs() <= OFF_LINE * height
            && height < LARGER * self.height.min(next.height)
            && (next.start - self.start).dot(&self.along) > 0.0;
        Some(offset.dot(&self.along) / height).filter(|gap| is_in_line && (-OVERLAP..widest).contains(gap))
    }
}

pub fn texts(letters: &[Letter]) -> Vec<Text> {
    let mut runs: Vec<Vec<(bool, &Letter)>> = Vec::new();
    let mut after_space = false;
    for letter in letters {
        if letter.text.trim().is_empty() {
            after_space = true;
            continue;
        }
        match runs.last_mut().filter(|run| run[run.len() - 1].1.gap_to(letter).is_some()) {
            Some(run) => run.push((after_space, letter)),
            None => runs.push(vec![(false, letter)]),
        }
        after_space = false;
    }
    let mut texts = Vec::from_iter(in_lines(runs).iter().map(|line| text(line)));
    texts.retain(|text| text.height < WATERMARK || (2.0 * text.angle).sin().abs() < LEVEL);
    // Bold type may be faked by printing twice.
    texts.dedup_by(|a, b| a.text == b.text && a.at.distance(b.at) < OFF_LINE * a.height);
    texts
}

/// A run of letters, each with whether the file has a space before it.
type Run<'a> = Vec<(bool, &'a Letter)>;

/// Joins the runs that follow each other on the sheet, though not in the file.
fn in_lines(mut runs: Vec<Run>) -> Vec<Run> {
    let starts = Index2::new(runs.iter().map(|run| Box2::around([run[0].1.start])));
    for i in 0..runs.len() {
        while let Some(&(_, last)) = runs[i].last() {
            let near = starts.overlapping(Box2::around([last.end()]).grown(LARGER * WIDEST_SPACE * last.height));
            let follows = |&j: &usize| {
                j != i
                    && runs[j]
                        .first()
                        .is_some_and(|(_, next)| last.gap_to(next).is_some_and(|gap| gap < BETWEEN_FIGURES))
            };
            let Some(next) = near.filter(follows).min() else { break };
            let rest = std::mem::take(&mut runs[next]);
            runs[i].extend(rest);
        }
    }
    runs.retain(|run| !run.is_empty());
    runs
}

fn text(line: &[(bool, &Letter)]) -> Text {
    let (first, last) = (line[0].1, line[line.len() - 1].1);
    let mut spelt = first.text.clone();
    for pair in line.windows(2) {
        let ((_, before), (spaced, letter)) = (pair[0], pair[1]);
        let gap = before.gap_to(letter).unwrap_or(0.0);
        if gap > SPACE || spaced && gap > SPACE / 3.0 {
            spelt.push(' ');
        }
        spelt.push_str(&letter.text);
    }
    if line.iter().any(|(_, letter)| letter.is_guessed) {
        spelt = super::likeness::by_context(&spelt);
    }
    let mut heights = Vec::from_iter(line.iter().map(|(_, letter)| letter.height));
    heights.sort_by(f64::total_cmp);
    let height = heights[heights.len() / 2];
    let middle = first.start.midpoint(last.end()) + first.along.quarter_turn() * height / 2.0;
    sized(&with_usual_signs(spelt), middle, first.along.to_angle(), [first.start.distance(last.end()), height])
}

/// Rows that follow each other in the file and on the sheet, flush at one side or centred, are one note.
pub fn number_paragraphs(texts: &mut [Text]) {
    for i in 0..texts.len() {
        let is_next_row = |above: &&Text| {
            let (text, along) = (&texts[i], Vec2::from_angle(above.angle));
            let (offset, overhang) =
                ((text.at - above.at) / text.height, (text.width() - above.width()) / text.height / 2.0);
            let is_flush = [-overhang, 0.0, overhang].iter().any(|flush| (offset.dot(&along) - flush).abs() < OVERLAP);
            (text.angle - above.angle).cos() > 0.999 && ROW_SPACING.contains(&-along.perp(&offset)) && is_flush
        };
        texts[i].paragraph =
            texts[..i].last().filter(is_next_row).map_or(texts[i].handle as usize, |above| above.paragraph);
    }
}

/// A level or upright text that fills a box.
pub fn in_box(text: &str, place: Box2) -> Option<Text> {
    /// The share of the box's height that the letters take.
    const FILLING: f64 = 0.75;
    let (text, size) = (plain(text.trim(), ""), place.size());
    let is_upright = text.chars().count() > 1 && size.y > size.x;
    let (angle, size) = if is_upright { (std::f64::consts::FRAC_PI_2, size.yx()) } else { (0.0, size) };
    (!text.is_empty() && size.min() > 0.0).then(|| sized(&text, place.center(), angle, [size.x, FILLING * size.y]))
}

fn sized(text: &str, middle: Point2, angle: f64, [width, height]: [f64; 2]) -> Text {
    let usual = Text { angle, ..Text::new(text, middle, height) };
    Text { stretch: width / usual.width(), ..usual }
}
