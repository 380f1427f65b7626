//! The step to which a page's coordinates were rounded: that of the plotter which the program took it for.

use super::recorder::Stroke;
use super::trace::JOINED;
use crate::geom::sorted;

/// In millimetres. No page is trusted further, as programs plot from their display lists in single precision.
pub const FINEST: f64 = 0.01;
/// A plotter of 300 dots to the inch has steps of 0.085 mm.
const COARSEST: f64 = 0.09;
/// A length is a whole number of steps if it is within this share of a step of one, as three in ten are by chance.
const PLAY: f64 = 0.15;
const MOSTLY: f64 = 0.8;
/// Fewer different lengths prove nothing, and the shortest so many are enough.
const FEWEST_LENGTHS: usize = 20;
const MOST_LENGTHS: usize = 150;

/// That of the coarsest pen, since a program may plot its dashed lines more finely than the others.
pub fn of(strokes: &[Stroke]) -> f64 {
    let mut by_pen = Vec::from_iter(strokes.iter().filter(|stroke| stroke.trace.is_straight_sided()));
    by_pen.sort_by_key(|stroke| stroke.pen);
    by_pen.chunk_by(|a, b| a.pen == b.pen).chain([&by_pen[..]]).map(of_some).fold(FINEST, f64::max)
}

fn of_some(strokes: &[&Stroke]) -> f64 {
    // The chords of small circles have only a few lengths, so each corner is also measured from its path's start.
    let runs = strokes.iter().map(|stroke| &stroke.trace).flat_map(|trace| {
        let chords = trace.corners().zip(trace.corners().skip(1));
        chords.flat_map(|(a, b)| [b - a, b - trace.start]).flat_map(|run| [run.x, run.y])
    });
    // A sheet without short lines still has corners that are nearly level with others.
    let gaps = (0..2).flat_map(|axis| {
        let places = sorted(strokes.iter().flat_map(|stroke| stroke.trace.corners()).map(|p| p[axis]), JOINED);
        Vec::from_iter(places.windows(2).map(|pair| pair[1] - pair[0]))
    });
    step_of(runs).or_else(|| step_of(gaps)).unwrap_or(FINEST)
}

fn step_of(lengths: impl Iterator<Item = f64>) -> Option<f64> {
    let mut lengths = sorted(lengths.map(f64::abs).filter(|run| *run > FINEST / 2.0), JOINED);
    lengths.truncate(MOST_LENGTHS);
    let steps = sorted(lengths.windows(2).map(|pair| pair[1] - pair[0]), JOINED / 4.0);
    let mut possible = steps.into_iter().rev().filter(|step| (FINEST..COARSEST).contains(step));
    possible.find_map(|step| refined(step, &lengths)).filter(|_| lengths.len() >= FEWEST_LENGTHS)
}

/// The step near this one that most of the rising lengths are multiples of.
fn refined(mut step: f64, lengths: &[f64]) -> Option<f64> {
    let (mut products, mut squares, mut fitting) = (0.0, 0.0, 0.0);
    for &length in lengths {
        let count = (length / step).round();
        if count > 0.0 && (length / step - count).abs() <= PLAY {
            (products, squares, fitting) = (products + count * length, squares + count * count, fitting + 1.0);
            step = products / squares;
        }
    }
    (fitting >= MOSTLY * lengths.len() as f64).then_some(step)
}
