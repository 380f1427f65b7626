//! Thin lines: where the outline is drawn heavy, they are threads, tangent edges and annotation.

use super::{Linework, Role};
use crate::geom::{Index2, Map};
use crate::read::Pen;
use crate::sheet::{plane, words::mentions};

/// The weight that CAD systems give a line that has none, in hundredths of a millimetre.
const DEFAULT_WEIGHT: i16 = 25;

/// A line is thin if it has at most this share of the outline's weight. ISO 128 asks for half, but the next
/// step in its series is common too: 0.18 beside 0.25.
const THIN: f64 = 0.75;
/// Layers that are named for the thin line, whose weight is often left to the plotter.
const THIN_LAYERS: &[&str] = &[" thin ", " schmal", " dünn", "cienk", "тонк", "细实线", "细线", "細線"];
/// The share of a view's length that its heavy lines take at least, and of them that may have an open end.
const HEAVY_SHARE: f64 = 0.3;
const OPEN_SHARE: f64 = 0.1;

/// Sets aside, on suspicion, the thin lines of a group whose heavy lines are an outline of their own.
pub fn demote_thin(linework: &mut Linework, edges: &Index2, group: &[usize]) {
    let weight_of =
        |pen: &Pen| pen.weight.unwrap_or(DEFAULT_WEIGHT / if mentions(&pen.layer, THIN_LAYERS) { 2 } else { 1 });
    let mut weights: Map<usize, i16> = Map::default();
    for pen in group.iter().map(|&i| linework.marks[i].pen) {
        weights.entry(pen).or_insert_with(|| weight_of(&linework.document.pens[pen]));
    }
    let weight = |i: usize| weights[&linework.marks[i].pen];
    let visible: Vec<usize> = group.iter().copied().filter(|&i| linework.marks[i].role == Role::Visible).collect();
    if visible.iter().all(|&i| weight(i) == weight(visible[0])) {
        return;
    }
    // A line that is open at both ends is no outline, however long it is beside a small view.
    let mut lengths: Map<i16, f64> = Map::default();
    for i in visible.iter().copied().filter(|&i| !linework.is_adrift(edges, i)) {
        *lengths.entry(weight(i)).or_default() += linework.marks[i].curve.length();
    }
    let total: f64 = lengths.values().sum();
    let Some(heavy) =
        lengths.iter().filter(|(_, length)| **length > HEAVY_SHARE * total).map(|(weight, _)| *weight).max()
    else {
        return;
    };
    let (thin, rest): (Vec<usize>, Vec<usize>) =
        visible.iter().partition(|&&i| f64::from(weight(i)) <= THIN * f64::from(heavy));
    if thin.is_empty() || rest.is_empty() {
        return;
    }
    let heavy_meets =
        |i: usize, end| linework.near(edges, end, linework.touch()).any(|j| j != i && rest.binary_search(&j).is_ok());
    let open = |&&i: &&usize| plane::loose_ends(&linework.marks[i].curve).any(|end| !heavy_meets(i, end));
    if rest.iter().filter(open).count() as f64 <= OPEN_SHARE * rest.len() as f64 {
        for i in thin {
            (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Annotation, true);
        }
    }
}
