//! Fold lines: the cross between the views, often with the mitre line that carries depths round the corner.

use super::{Linework, Mark};
use crate::geom::{Index2, prelude::*};
use crate::sheet::plane;

/// A view takes at least this share of a fold line's length.
const SMALLEST_VIEW: f64 = 0.1;
/// The two fold lines and a mitre, each of which may be drawn in two halves.
const MOST_LINES: usize = 6;

/// Sets aside the lines that end in the open, touch no view, and have figures on both sides.
pub fn set_aside(linework: &mut Linework) {
    let (edges, touch) = (linework.index(Mark::is_edge), linework.touch());
    let curve = |i: usize| &linework.marks[i].curve;
    let touched = touched_crosses(linework, &edges);
    let mut components = linework.components_of(|i| linework.marks[i].is_edge() && !touched.contains(&i));
    components.extend(touched.iter().map(|&i| vec![i]));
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
        !boxes.iter().any(|own| own.grown(if touched.contains(&i) { -touch } else { touch }).overlaps(&line))
            && gaps().any(|gap| gap > 0.0)
            && gaps().any(|gap| gap < 0.0)
    };
    let folds: Vec<usize> = bare.iter().copied().flatten().copied().filter(parts_views).collect();
    // One line between two views may be a stray. Fold lines cross.
    let crosses_one =
        |&i: &usize| folds.iter().any(|&fold| fold != i && !curve(i).crossings(curve(fold), touch).is_empty());
    let found: Vec<usize> = bare.iter().copied().flatten().copied().filter(crosses_one).collect();
    let crossed: Vec<usize> = folds
        .iter()
        .copied()
        .filter(|&fold| found.iter().any(|&i| !curve(i).crossings(curve(fold), touch).is_empty()))
        .collect();
    // The views stand on guide lines beside the cross, and those of a quarter without a view are left bare.
    let is_guide = |&i: &usize| {
        crossed.iter().map(|&fold| curve(fold)).any(|fold| {
            let reach = SMALLEST_VIEW * fold.length();
            curve(i).length() > 2.0 * reach && curve(i).ends().iter().all(|&end| fold.distance(end) <= reach)
        })
    };
    let guides = Vec::from_iter(bare.into_iter().filter(|marks| marks.iter().all(is_guide)).flatten().copied());
    linework.set_aside([found, crossed, guides].concat());
}

/// The lines of each cross with four open arms on which one other line ends. They are no part of the figure that this
/// ties them to.
fn touched_crosses(linework: &Linework, edges: &Index2) -> Vec<usize> {
    let (touch, curve) = (linework.touch(), |i: usize| &linework.marks[i].curve);
    let open_ends =
        |i: usize| curve(i).ends().iter().filter(|&&end| linework.near(edges, end, touch).count() == 1).count();
    let met = |i: usize| {
        let near = edges.overlapping(curve(i).bounds().grown(touch)).filter(move |&j| j != i);
        near.filter_map(move |j| Some((j, curve(i).point(*curve(i).crossings(curve(j), touch).first()?))))
    };
    let cross_at = |middle| {
        let arms = Vec::from_iter(linework.near(edges, middle, touch));
        let mut others = arms.iter().flat_map(|&arm| met(arm)).filter(|(other, _)| !arms.contains(other));
        let (touching, at) = others.next().filter(|_| others.next().is_none())?;
        let ends_there = plane::loose_ends(curve(touching)).any(|end| end.distance(at) <= touch);
        let is_square = arms.iter().all(|&arm| plane::axis_of(curve(arm), touch).is_some());
        (ends_there && is_square && arms.iter().map(|&arm| open_ends(arm)).sum::<usize>() == 4).then_some(arms)
    };
    let free = linework.select(Mark::is_edge).into_iter().filter(|&i| plane::is_line(curve(i)) && open_ends(i) > 0);
    let mut lines =
        Vec::from_iter(free.flat_map(|i| met(i).take(MOST_LINES)).filter_map(|(_, at)| cross_at(at)).flatten());
    lines.sort_unstable();
    lines.dedup();
    lines
}
