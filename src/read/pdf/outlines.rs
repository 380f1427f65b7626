//! Figures whose letters were plotted as filled outlines, recognised by their likeness to Helvetica's.
//!
//! Only figures are read, since their dimensions check them. A misread word would have no such check.

use super::lettering::Letter;
use super::recorder::Fill;
use super::specimen;
use super::trace::Trace;
use crate::geom::{Box2, Point2, Vec2, prelude::*};
use nalgebra::SMatrix;
use std::sync::LazyLock;

/// What a figure may consist of, and the letters that tell a word from one. O would only be taken for 0.
const OF_FIGURES: &str = "0123456789RM";
const OTHERS: &str = "ABCDEFGHJKLNPSTUVWXYZ";
/// In millimetres: ISO 3098 has letters up to 20 high, and no figure is that large.
const LARGEST: f64 = 12.0;
/// In letter heights: the widest gap within a figure, and the height of a decimal mark.
const GAP: f64 = 0.6;
const MARK: f64 = 0.4;
/// The heights of a figure's digits differ by less than this share.
const UNEVEN: f64 = 0.12;
/// The least correlation of a glyph with its letter. Other sans-serif fonts reach 0.8 and more.
const LIKENESS: f64 = 0.72;
/// What it takes from that correlation if a glyph is e times as wide for its height, or has a hole more or less.
const PER_WIDTH: f64 = 0.25;
const PER_HOLE: f64 = 0.15;
/// A page with more glyphs is prose.
const MOST_GLYPHS: usize = 20_000;
const ROWS: usize = 16;
const COLUMNS: usize = 12;

/// An outline with its holes.
struct Glyph(Vec<Vec<Point2>>);

/// A glyph as it looks from afar, stretched to fill a box.
struct Look {
    /// With a mean of 0 and a norm of 1.
    ink: SMatrix<f64, ROWS, COLUMNS>,
    width_over_height: f64,
    holes: usize,
}

static ALPHABET: LazyLock<Vec<(char, Look)>> = LazyLock::new(|| {
    let letters = [OF_FIGURES, OTHERS].concat();
    let outlines =
        specimen::helvetica(&letters).into_iter().map(|rings| Glyph(rings.iter().map(Trace::points).collect()));
    letters.chars().zip(outlines.map(|glyph| glyph.look())).collect()
});

/// The letters of the figures among the fills, if the page has more such outlines than `real` letters.
pub fn figures(fills: &[Fill], real: usize) -> Vec<Letter> {
    let glyphs = Vec::from_iter(fills.iter().flat_map(glyphs).take(MOST_GLYPHS));
    if glyphs.len() <= real {
        return Vec::new();
    }
    let is_beside = |a: &Glyph, b: &Glyph| {
        let (a, b) = (a.bounds(), b.bounds());
        a.grown(GAP * a.size().max().max(b.size().max())).overlaps(&b)
    };
    glyphs.chunk_by(is_beside).filter_map(figure).flatten().collect()
}

fn glyphs(fill: &Fill) -> Vec<Glyph> {
    let mut glyphs: Vec<Glyph> = Vec::new();
    for ring in fill.rings.iter().map(Trace::points) {
        let own = Box2::around(ring.iter().copied());
        let holds = |outer: Box2, inner: Box2| outer.contains(inner.min) && outer.contains(inner.max);
        match glyphs.last_mut().filter(|last| holds(last.bounds(), own) || holds(own, last.bounds())) {
            Some(last) => last.0.push(ring),
            None => glyphs.push(Glyph(vec![ring])),
        }
    }
    // A triangle is an arrowhead.
    glyphs.retain(|glyph| glyph.bounds().size().max() < LARGEST && glyph.0[0].len() > 4);
    glyphs
}

/// `None` unless the glyphs are a figure.
fn figure(glyphs: &[Glyph]) -> Option<Vec<Letter>> {
    let largest = glyphs.iter().map(|glyph| glyph.bounds().size().max()).fold(0.0, f64::max);
    let tall = Vec::from_iter(glyphs.iter().map(Glyph::bounds).filter(|bounds| bounds.size().max() > MARK * largest));
    let run = (tall.last()?.center() - tall[0].center()).try_unit();
    let ways = [Some(Vec2::X), Some(Vec2::Y), run].into_iter().flatten();
    let ways = ways.filter(|way| run.is_none_or(|run| run.dot(way) > 0.99));
    ways.filter_map(|way| read_along(glyphs, way)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, letters)| letters)
}

/// With the least likeness of any letter.
fn read_along(glyphs: &[Glyph], along: Vec2) -> Option<(f64, Vec<Letter>)> {
    let upright = Vec::from_iter(glyphs.iter().map(|glyph| glyph.seen_along(along)));
    let tallest = upright.iter().map(Glyph::bounds).max_by(|a, b| a.size().y.total_cmp(&b.size().y))?;
    let (height, mut least, mut letters) = (tallest.size().y, 1.0_f64, Vec::new());
    for (i, glyph) in upright.iter().enumerate() {
        let bounds = glyph.bounds();
        let (letter, likeness) = match bounds.size().y / height {
            ..MARK if bounds.max.y < tallest.center().y => ('.', 1.0),
            share if share > 1.0 - UNEVEN => glyph.likeliest()?,
            _ => return None,
        };
        let may_stand_here = letter == '.' || letter.is_ascii_digit() || i == 0 && OF_FIGURES.contains(letter);
        least = least.min(if may_stand_here { likeness } else { 0.0 });
        let end = upright.get(i + 1).map_or(bounds.max.x, |next| next.bounds().min.x);
        let start = Point2::from(along * bounds.min.x + along.quarter_turn() * tallest.min.y);
        letters.push(Letter { text: letter.into(), start, along, advance: end - bounds.min.x, height });
    }
    (least >= LIKENESS && letters.last()?.text.parse::<u8>().is_ok()).then_some((least, letters))
}

impl Glyph {
    fn bounds(&self) -> Box2 {
        Box2::around(self.0.iter().flatten().copied())
    }

    fn seen_along(&self, way: Vec2) -> Self {
        let turned = |p: &Point2| Point2::new(way.dot(&p.coords), way.perp(&p.coords));
        Self(self.0.iter().map(|ring| ring.iter().map(turned).collect()).collect())
    }

    fn likeliest(&self) -> Option<(char, f64)> {
        let own = self.look();
        let likeness = |other: &Look| {
            own.ink.dot(&other.ink)
                - PER_WIDTH * (own.width_over_height / other.width_over_height).ln().abs()
                - PER_HOLE * own.holes.abs_diff(other.holes) as f64
        };
        let all = ALPHABET
            .iter()
            .map(|(letter, look)| (*letter, likeness(look)))
            .filter(|(_, likeness)| likeness.is_finite());
        all.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn look(&self) -> Look {
        let bounds = self.bounds();
        let cell = bounds.size().component_div(&Vec2::new(COLUMNS as f64, ROWS as f64));
        let sharp = SMatrix::<f64, ROWS, COLUMNS>::from_fn(|row, column| {
            let middle = Vec2::new(column as f64, row as f64).add_scalar(0.5).component_mul(&cell);
            f64::from(u8::from(self.holds(bounds.min + middle)))
        });
        // Blurring forgives a stroke that is thinner, or lies a little aside.
        let blurred = SMatrix::<f64, ROWS, COLUMNS>::from_fn(|row, column| {
            let (top, left) = (row.saturating_sub(1), column.saturating_sub(1));
            sharp.view_range(top..ROWS.min(row + 2), left..COLUMNS.min(column + 2)).mean()
        });
        let ink = blurred.add_scalar(-blurred.mean()).normalize();
        Look { ink, width_over_height: bounds.size().x / bounds.size().y, holes: self.0.len().saturating_sub(1) }
    }

    fn holds(&self, p: Point2) -> bool {
        let sides = self.0.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let passes_right = |(a, b): &(&Point2, &Point2)| {
            (a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y)
        };
        sides.filter(passes_right).count() % 2 == 1
    }
}
