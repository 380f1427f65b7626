//! Fold lines: the cross between the views, often with the mitre line that carries depths round the corner.

use super::{Linework, Mark};
use crate::sheet::plane;

/// A view takes at least this share of a fold line's length.
const SMALLEST_VIEW: f64 = 0.1;
/// The two fold lines and a mitre, each of which may be drawn in two halves.
const MOST_LINES: usize = 6;

/// Sets aside the lines that end in the open, touch no view, and have figures on both sides.
pub fn set_aside(linework: &mut Linework) {
    let (edges, touch, components) = (linework.index(Mark::is_edge), linework.touch(), linework.components());
    let curve = |i: usize| &linework.marks[i].curve;
    let (bare, figures): (Vec<_>, Vec<_>) = components.iter().partition(|marks| {
        let is_open = |&i: &usize| curve(i).ends().iter().any(|&end| linework.near(&edges, end, touch).count() == 1);
        marks.len() <= MOST_LINES && marks.iter().all(|i| plane::is_line(curve(*i)) && is_open(i))
    });
    let boxes: Vec<_> = figures.iter().map(|marks| linework.bounds(marks)).collect();
    let parts_views = |&i: &usize| {
        let Some(axis) = plane::axis_of(curve(i), touch) else { return false };
        let (line, least) = (curve(i).bounds(), SMALLEST_VIEW * curve(i).length());
        let abreast = || {
            boxes.iter().filter(|own| {
                own.size().max() > least && (line.min[axis]..line.max[axis]).contains(&own.center()[axis])
            })
        };
        let gaps = || {
            abreast().map(|own| (own.center() - line.center())[1 - axis]).filter(|gap| gap.abs() < curve(i).length())
        };
        !boxes.iter().any(|own| own.overlaps(&line.grown(touch)))
            && gaps().any(|gap| gap > 0.0)
            && gaps().any(|gap| gap < 0.0)
    };
    let folds: Vec<usize> = bare.iter().copied().flatten().copied().filter(parts_views).collect();
    // One line between two views may be a stray. Fold lines cross.
    let crosses_one =
        |&i: &usize| folds.iter().any(|&fold| fold != i && !curve(i).crossings(curve(fold), touch).is_empty());
    let found: Vec<usize> = bare.into_iter().flatten().copied().filter(crosses_one).collect();
    let crossed: Vec<usize> = folds
        .iter()
        .copied()
        .filter(|&fold| found.iter().any(|&i| !curve(i).crossings(curve(fold), touch).is_empty()))
        .collect();
    linework.set_aside(found.into_iter().chain(crossed));
}
