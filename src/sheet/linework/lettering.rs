//! Text and signs that are drawn with lines: exploded lettering, and a square sign before a figure.

use super::{Linework, Role};
use crate::geom::{Box2, Index2, UnionFind, Vec2, prelude::*};
use crate::sheet::{plane, words};

/// No letter takes more of the sheet than this: 10 mm on A4.
const LARGEST_LETTER: f64 = 0.03;
/// ISO 3098 gives lower-case letters 0.7 of the height of capitals, and words a gap of 0.6 of it.
const LOWER_CASE: f64 = 0.65;
const WORD_GAP: f64 = 0.9;
/// Fewer shapes in a row may be features of the part.
const FEWEST_LETTERS: usize = 3;
/// In letter heights: the size of a sign, and its distance from the figure that it precedes.
const SIGN: std::ops::Range<f64> = 0.4..1.3;
const SIGN_GAP: f64 = 1.5;

struct Glyph {
    marks: Vec<usize>,
    bounds: Box2,
    /// Whether a stroke of it ends in the open, as no edge of a part does.
    open: bool,
}

pub fn set_aside(linework: &mut Linework) {
    let edges = linework.index(|mark| mark.role == Role::Visible);
    let glyph = |marks: Vec<usize>| {
        let bounds = linework.bounds(&marks);
        let plain = marks.iter().all(|&i| linework.marks[i].role == Role::Visible);
        (plain && bounds.size().max() < LARGEST_LETTER * linework.span).then(|| {
            let mut ends = marks.iter().flat_map(|&i| plane::loose_ends(&linework.marks[i].curve));
            let open = ends.any(|end| linework.near(&edges, end, linework.touch()).count() == 1);
            Glyph { marks, bounds, open }
        })
    };
    let glyphs: Vec<Glyph> = linework.components().into_iter().filter_map(glyph).collect();
    let index = Index2::new(glyphs.iter().map(|glyph| glyph.bounds));
    let found = [rows(&glyphs, &index, 0), rows(&glyphs, &index, 1), signs(linework, &glyphs, &index)].concat();
    linework.set_aside(found.into_iter().flat_map(|glyph| glyphs[glyph].marks.iter().copied()));
}

/// The glyphs that stand in words along an axis: close together, on one baseline, and not all alike.
fn rows(glyphs: &[Glyph], index: &Index2, axis: usize) -> Vec<usize> {
    let height = |i: usize| glyphs[i].bounds.size()[1 - axis];
    let mut words = UnionFind::new(glyphs.len());
    for (i, glyph) in glyphs.iter().enumerate() {
        for j in index.overlapping(glyph.bounds.grown(WORD_GAP * height(i))) {
            let (low, high) = (height(i).min(height(j)), height(i).max(height(j)));
            let abreast = glyph.bounds.intersection(glyphs[j].bounds).size()[1 - axis] >= WORD_GAP * low;
            if abreast && low > LOWER_CASE * high {
                words.join(i, j);
            }
        }
    }
    let is_word = |word: &Vec<usize>| {
        // Dashes and centre marks stand in rows too, but they are single lines.
        let letters: Vec<&Glyph> =
            word.iter().map(|&i| &glyphs[i]).filter(|glyph| glyph.open && glyph.marks.len() > 1).collect();
        let varied = letters.iter().any(|glyph| glyph.marks.len() != letters[0].marks.len());
        word.len() >= FEWEST_LETTERS && 2 * letters.len() >= word.len() && varied
    };
    words.groups(0..glyphs.len()).into_iter().filter(is_word).flatten().collect()
}

/// The squares that stand just before a figure, on its line.
fn signs(linework: &Linework, glyphs: &[Glyph], index: &Index2) -> Vec<usize> {
    let figures = linework.document.texts.iter().filter(|text| words::length_in(&text.text).is_some());
    let signs = figures.flat_map(|text| {
        let start = text.at - Vec2::from_angle(text.angle) * text.width() / 2.0;
        index.overlapping(plane::around(start, SIGN_GAP * text.height)).filter(move |&i| {
            let (size, offset) = (glyphs[i].bounds.size() / text.height, glyphs[i].bounds.center() - text.at);
            let way = Vec2::from_angle(text.angle);
            let before = offset.dot(&way) < 0.0 && way.perp(&offset).abs() < text.height / 2.0;
            before && glyphs[i].marks.len() == 4 && SIGN.contains(&size.x) && SIGN.contains(&size.y)
        })
    });
    signs.collect()
}
