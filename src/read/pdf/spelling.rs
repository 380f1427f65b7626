//! Reads a row of shapes as letters: which way it runs, where it stands, and where its words end.

use super::lettering::Letter;
use super::likeness::{GOOD, LEAST, Look};
use crate::geom::{Box2, Point2, Vec2, prelude::*};

/// The tangent of the 15° by which italic lettering leans (ISO 3098).
const ITALIC: f64 = 0.27;
/// In radians: how far the line between the middles of its first and last shapes may be from a text's own way.
const ASKEW: f64 = 0.35;
const ASKEW_STEPS: i32 = 40;
/// Shapes are parts of one letter if they overlap by this share of the narrower. Kerning gives less.
const OVERLAP: f64 = 0.5;
/// Shares of the tallest letter: the height of a small one at least, and how far round ones pass their line.
const SMALL_LETTER: f64 = 0.55;
const OVERSHOOT: f64 = 0.05;
/// In letter heights: a space is this much wider than the usual gap, and at least so wide. A narrow letter may be
/// set as wide as the others, and then leaves more room.
const SPACE_OVER_GAP: f64 = 0.22;
const NARROWEST_SPACE: f64 = 0.33;
const ROUND_NARROW: f64 = 0.2;
/// What looks like one of these is likelier a piece of a character from another script.
const RARE: &str = "#$%&?!<>_@;";
/// A row is a text if this share of its letters are in words that could be read.
const MOSTLY: f64 = 0.6;
/// By how much each letter after the first may be worse than a good one.
const SPARE: f64 = 0.05;

/// Lines that hang together, or an outline with its holes.
#[derive(Clone)]
pub struct Shape {
    pub lines: Vec<Vec<Point2>>,
    pub bounds: Box2,
}

/// What a row of shapes says. A word with a letter that could not be read is all U+FFFD.
pub struct Spelt {
    pub letters: Vec<Letter>,
    /// The mean of its letters, of which those not read count nothing.
    pub likeness: f64,
}

impl Shape {
    pub fn of(lines: Vec<Vec<Point2>>) -> Self {
        Self { bounds: Box2::around(lines.iter().flatten().copied()), lines }
    }

    pub fn take_in(&mut self, other: Self) {
        self.bounds = self.bounds.union(other.bounds);
        self.lines.extend(other.lines);
    }

    fn mapped(&self, place: impl Fn(Point2) -> Point2) -> Self {
        Self::of(self.lines.iter().map(|line| line.iter().copied().map(&place).collect()).collect())
    }
}

/// The shapes are in the order in which they are drawn. `None` if they are no text.
pub fn read(shapes: &[Shape]) -> Option<Spelt> {
    let (first, last) = (shapes.first()?.bounds, shapes.last()?.bounds);
    let run = (last.center() - first.center()).try_unit().filter(|_| !first.contains(last.center()));
    let level = [Vec2::X, Vec2::Y].into_iter().filter(|way| run.is_none_or(|run| run.dot(way) > -ASKEW));
    let slanted = run.map(|run| flattest_way(shapes, run)).filter(|way| way.abs().min() > ASKEW / 4.0);
    let readings = level.chain(slanted).flat_map(|way| [0.0, ITALIC].map(|lean| read_along(shapes, way, lean)));
    readings.flatten().max_by(|a, b| a.likeness.total_cmp(&b.likeness))
}

/// The way near this one across which the shapes take least room.
fn flattest_way(shapes: &[Shape], run: Vec2) -> Vec2 {
    let room = |way: Vec2| {
        let points = shapes.iter().flat_map(|shape| shape.lines.iter().flatten());
        Box2::around(points.map(|p| Point2::new(0.0, way.perp(&p.coords)))).size().y
    };
    let turns = (-ASKEW_STEPS..=ASKEW_STEPS).map(|step| ASKEW * f64::from(step) / f64::from(ASKEW_STEPS));
    let ways = turns.map(|turn| Vec2::from_angle(run.to_angle() + turn)).map(|way| (way, room(way)));
    ways.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(run, |(way, _)| way)
}

fn read_along(shapes: &[Shape], along: Vec2, lean: f64) -> Option<Spelt> {
    let origin = shapes[0].bounds.center();
    let upright = |p: Point2| {
        let across = along.perp(&(p - origin));
        Point2::new(along.dot(&(p - origin)) - lean * across, across)
    };
    let glyphs = glyphs(shapes.iter().map(|shape| shape.mapped(upright)));
    let (base, height) = base_and_height(&glyphs)?;
    let on_line = Vec::from_iter(glyphs.iter().map(|glyph| glyph.mapped(|p| Point2::new(p.x, p.y - base) / height)));
    let mut read = Vec::from_iter(on_line.iter().map(|glyph| Look::of(&glyph.lines).likeliest()));
    let (is_spaced, gap) = spaces(&on_line, &read);
    let mut start = 0;
    for end in (0..read.len()).filter(|&i| is_spaced[i]) {
        if read[start..=end].iter().any(|(letter, likeness)| *likeness < LEAST || RARE.contains(*letter)) {
            read[start..=end].fill((char::REPLACEMENT_CHARACTER, 0.0));
        }
        start = end + 1;
    }
    let known = Vec::from_iter(read.iter().map(|(_, likeness)| *likeness).filter(|likeness| *likeness > 0.0));
    let (total, count) = (known.iter().sum::<f64>(), known.len() as f64);
    let letter = |i: usize| {
        let (from, to) = (on_line[i].bounds.min.x, on_line[i].bounds.max.x);
        let end = if is_spaced[i] { to + gap / 2.0 } else { on_line[i + 1].bounds.min.x };
        let start = origin + along * (from * height + lean * base) + along.quarter_turn() * base;
        Letter { text: read[i].0.into(), start, along, advance: (end - from) * height, height, is_guessed: true }
    };
    (count >= MOSTLY * read.len() as f64 && total >= GOOD * count - SPARE * (count - 1.0))
        .then(|| Spelt { letters: (0..read.len()).map(letter).collect(), likeness: total / read.len() as f64 })
}

/// Joins the shapes that stand over each other, as the dot and the stem of an i do.
fn glyphs(shapes: impl Iterator<Item = Shape>) -> Vec<Shape> {
    let mut shapes = Vec::from_iter(shapes);
    shapes.sort_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    let mut glyphs: Vec<Shape> = Vec::new();
    for shape in shapes {
        let is_over = |last: &&mut Shape| {
            let (own, other) = (shape.bounds, last.bounds);
            let play = OVERSHOOT * own.size().y.max(other.size().y);
            other.max.x.min(own.max.x) - own.min.x >= OVERLAP * own.size().x.min(other.size().x) - play
        };
        match glyphs.last_mut().filter(is_over) {
            Some(last) => last.take_in(shape),
            None => glyphs.push(shape),
        }
    }
    glyphs
}

/// The line that most letters stand on, and the height of the tallest of those.
fn base_and_height(glyphs: &[Shape]) -> Option<(f64, f64)> {
    let tallest = glyphs.iter().map(|glyph| glyph.bounds.size().y).fold(0.0, f64::max);
    let boxes = glyphs.iter().map(|glyph| glyph.bounds);
    let mut letters = Vec::from_iter(boxes.filter(|bounds| bounds.size().y > SMALL_LETTER * tallest));
    letters.sort_by(|a, b| a.min.y.total_cmp(&b.min.y));
    let base = letters.get(letters.len() / 2)?.min.y;
    letters.retain(|bounds| (bounds.min.y - base).abs() <= OVERSHOOT * tallest);
    Some((base, letters.iter().map(|bounds| bounds.max.y - base).reduce(f64::max)?))
}

/// Whether each glyph ends a word, and the usual gap between two that do not.
fn spaces(glyphs: &[Shape], read: &[(char, f64)]) -> (Vec<bool>, f64) {
    let gaps = Vec::from_iter(glyphs.windows(2).map(|pair| pair[1].bounds.min.x - pair[0].bounds.max.x));
    let mut rising = gaps.clone();
    rising.sort_by(f64::total_cmp);
    let usual = rising.get(rising.len() / 3).map_or(0.0, |gap| gap.clamp(0.0, NARROWEST_SPACE));
    let is_of_figure = |i: usize| read[i].0.is_ascii_digit() || ".,OIl".contains(read[i].0);
    let is_narrow = |i: usize| "1.Iil".contains(read[i].0);
    let is_space = |i: usize| {
        let is_of_a_kind =
            is_of_figure(i) == is_of_figure(i + 1) || [i, i + 1].iter().all(|&k| read[k].0.is_alphabetic());
        let room = if is_of_a_kind && (is_narrow(i) || is_narrow(i + 1)) { ROUND_NARROW } else { 0.0 };
        gaps[i] > (usual + SPACE_OVER_GAP).max(NARROWEST_SPACE) + room
    };
    ((0..gaps.len()).map(is_space).chain([true]).collect(), usual)
}
