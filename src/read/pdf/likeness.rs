//! Which letter a shape is, by the way that its lines run in each part of its box. That is much the same for a
//! filled outline and for a stroke along its middle.

use super::{specimen, stroke_alphabet};
use crate::geom::{Box2, Point2, Vec2, prelude::*};
use nalgebra::SVector;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The letters of the specimen fonts. Rarer signs are there so that they are not taken for these.
const LETTERS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz()[]/+-=:.,#$%&*!?'\"<>_@;";
/// A shape less like any letter than this is none. In 17 drafting and office fonts, figures and capitals reach 0.83.
pub const LEAST: f64 = 0.8;
/// Half of them reach 0.95 in each of those fonts.
pub const GOOD: f64 = 0.9;
/// What it takes from the likeness if a shape is e times as wide, or ends one letter height higher or lower.
const PER_WIDTH: f64 = 0.08;
const PER_HEIGHT: f64 = 0.25;
/// In letter heights: about the width of a stroke, and the size of a full stop at most.
const STROKE: f64 = 0.15;
const MARK: f64 = 0.36;
/// A shape is stretched to fill a box of this width over height, but a bar only from this share of its length.
const BOX: f64 = 0.7;
const THINNEST: f64 = 0.35;
/// In cells: how far a line counts, which forgives one that lies a little aside.
const BLUR: f64 = 0.8;
/// So that a serif or a short stroke counts beside a long one.
const DAMPING: f64 = 0.6;
const ROWS: usize = 6;
const COLUMNS: usize = 4;
const WAYS: usize = 4;

type Runs = SVector<f64, { ROWS * COLUMNS * WAYS }>;

/// A shape that stands on the x axis, where capitals are 1 high.
pub struct Look {
    /// For each cell and way, how much line runs there. Its norm is 1.
    runs: Runs,
    bounds: Box2,
}

static ALPHABET: LazyLock<Vec<(char, Look)>> = LazyLock::new(|| {
    let printed = ["Helvetica", "Times-Roman"].into_iter().flat_map(|font| {
        let outlines = specimen::outlines(font, LETTERS);
        let capital = outlines[LETTERS.find('H').unwrap_or(0)].iter().flat_map(|ring| ring.corners());
        let height = Box2::around(capital).max.y;
        let lines = outlines.into_iter().map(move |rings| {
            Vec::from_iter(rings.iter().map(|ring| Vec::from_iter(ring.points().into_iter().map(|p| p / height))))
        });
        LETTERS.chars().zip(lines)
    });
    printed.chain(stroke_alphabet::letters()).map(|(letter, lines)| (letter, Look::of(&lines))).collect()
});

impl Look {
    pub fn of(lines: &[Vec<Point2>]) -> Self {
        /// The share of the box in which a line is sampled.
        const STEP: f64 = 0.08;
        let bounds = Box2::around(lines.iter().flatten().copied());
        let size = bounds.size().map(|side| side.max(THINNEST * bounds.size().max().max(MARK)));
        let in_box = |p: Point2| (p - bounds.center()).component_div(&size).add_scalar(0.5);
        let mut runs = Runs::zeros();
        for [from, to] in lines.iter().flat_map(|line| line.windows(2)).map(|pair| [pair[0], pair[1]].map(in_box)) {
            let run = (to - from).component_mul(&Vec2::new(BOX, 1.0));
            let (way, samples) = (run.to_angle().rem_euclid(PI) / PI * WAYS as f64, (run.norm() / STEP).ceil());
            for sample in 0..samples as usize {
                let at = from.lerp(&to, (sample as f64 + 0.5) / samples);
                let (rows, columns) = (spread::<ROWS>(at.y), spread::<COLUMNS>(at.x));
                for cell in 0..ROWS * COLUMNS {
                    let weight = rows[cell / COLUMNS] * columns[cell % COLUMNS] * run.norm() / samples;
                    runs[cell * WAYS + way as usize % WAYS] += weight * (1.0 - way.fract());
                    runs[cell * WAYS + (way as usize + 1) % WAYS] += weight * way.fract();
                }
            }
        }
        Self { runs: runs.map(|run| run.powf(DAMPING)).try_normalize(0.0).unwrap_or(runs), bounds }
    }

    /// With its likeness, which is 1 at best.
    pub fn likeliest(&self) -> (char, f64) {
        if self.is_full_stop() {
            return (if self.bounds.min.y < -STROKE / 2.0 { ',' } else { '.' }, GOOD);
        }
        let all = ALPHABET.iter().map(|(letter, look)| (*letter, self.likeness(look)));
        all.fold((char::REPLACEMENT_CHARACTER, 0.0), |best, other| if other.1 > best.1 { other } else { best })
    }

    /// `None` for a letter whose shape is not known.
    pub fn likeness_to(&self, letter: char) -> Option<f64> {
        if self.is_full_stop() && ".,".contains(letter) {
            return Some(1.0);
        }
        ALPHABET.iter().filter(|(known, _)| *known == letter).map(|(_, look)| self.likeness(look)).reduce(f64::max)
    }

    /// Or a comma. They are known by their size and place, since a dot has any shape.
    fn is_full_stop(&self) -> bool {
        self.bounds.size().x < MARK && self.bounds.max.y < MARK && self.bounds.min.y.abs() < MARK
    }

    fn likeness(&self, other: &Self) -> f64 {
        let (own, theirs) = (self.bounds, other.bounds);
        self.runs.dot(&other.runs)
            - PER_WIDTH * ((own.size().x + STROKE) / (theirs.size().x + STROKE)).ln().abs()
            - PER_HEIGHT * ((own.min.y - theirs.min.y).abs() + (own.max.y - theirs.max.y).abs())
    }
}

/// How much a place between 0 and 1 counts in each of a row of cells.
fn spread<const CELLS: usize>(place: f64) -> [f64; CELLS] {
    std::array::from_fn(|cell| (-((cell as f64 - place * (CELLS - 1) as f64) / BLUR).powi(2)).exp())
}

/// Settles O against 0, and I against l and 1, by the nearest letters that are in no such doubt. Some fonts also
/// strike their 0 through.
pub fn by_context(text: &str) -> String {
    let letters = Vec::from_iter(text.chars());
    let is_sure = |letter: &&char| !"0OIl".contains(**letter);
    let settle = |(i, &letter): (usize, &char)| {
        let beside = [letters[..i].iter().rfind(is_sure), letters[i + 1..].iter().find(is_sure)];
        let [before, after] = beside.map(|letter| letter.copied().unwrap_or(' '));
        match letter {
            '0' | 'O' if is_in_word(before, after) => 'O',
            'I' | 'l' if letters.len() > 1 && !is_in_word(before, after) => '1',
            'I' | 'l' if before.is_lowercase() || before.is_uppercase() && after.is_lowercase() => 'l',
            'I' | 'l' => 'I',
            'O' => '0',
            'Ø' if before.is_ascii_digit() && !after.is_ascii_digit() => '0',
            _ => letter,
        }
    };
    letters.iter().enumerate().map(settle).collect()
}

/// Whether what stands between these two is a letter.
fn is_in_word(before: char, after: char) -> bool {
    /// Letters that stand right beside a figure, as in `10X`, `R10`, `M10x1` and `10H7`.
    const BESIDE_FIGURES: &str = "ØXxRMCHTtm";
    match [before, after].map(char::is_alphabetic) {
        _ if before.is_ascii_digit() || after.is_ascii_digit() => false,
        [true, true] => before != 'Ø' && !(before == 'M' && "Xx".contains(after)),
        [true, false] => !BESIDE_FIGURES.contains(before),
        [false, true] => !BESIDE_FIGURES.contains(after),
        [false, false] => false,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ring_and_a_bar_are_what_their_neighbours_make_them() {
        let read = ["Ml0xl.5", "H0LE", "lO.O5", "FlNlSH", "DriII", "9Ø", "Ø2O", "lOX"].map(super::by_context);
        assert_eq!(read, ["M10x1.5", "HOLE", "10.05", "FINISH", "Drill", "90", "Ø20", "10X"]);
    }
}
