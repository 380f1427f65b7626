//! Broken views: a long part drawn with its middle left out between two wavy or zigzag lines.

use super::signs::Break;
use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};
use crate::sheet::plane;
use std::ops::Range;

/// Finds the breaks, sets their lines aside, and joins the edges across each.
pub fn mend(linework: &mut Linework) {
    let wiggles = wiggles(linework);
    if wiggles.len() < 2 || wiggles.len() > 100 {
        return;
    }
    let edges = linework.index(Mark::is_edge);
    let mut bridges = Vec::new();
    let mut used = vec![false; wiggles.len()];
    for (i, j) in (0..wiggles.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (a, b) = (linework.bounds(&wiggles[i]), linework.bounds(&wiggles[j]));
        let axis = usize::from(a.size().x > a.size().y);
        let (width, apart) = (a.size()[1 - axis], (a.center() - b.center()).abs());
        if used[i] || used[j] || apart[1 - axis] > 0.15 * width || apart[axis] > 1.5 * width {
            continue;
        }
        let (low, high) = if a.center()[axis] < b.center()[axis] { (i, j) } else { (j, i) };
        let (below, above) =
            (stumps(linework, &edges, &wiggles[low], axis, 1), stumps(linework, &edges, &wiggles[high], axis, 0));
        let level = |mark: usize| linework.marks[mark].curve.point(0.5)[1 - axis];
        let twin =
            |mark: usize| above.iter().copied().find(|&other| (level(other) - level(mark)).abs() <= linework.touch());
        let pairs: Vec<[usize; 2]> = below.iter().filter_map(|&mark| Some([mark, twin(mark)?])).collect();
        let bounds = a.union(b);
        let passes = |mark: usize| {
            let own = linework.marks[mark].curve.bounds();
            own.min[axis] < bounds.min[axis] && own.max[axis] > bounds.max[axis]
        };
        // Where two bores meet, wavy lines end edges too, but the outline passes by.
        let mut beside = bounds.grown(linework.touch());
        (beside.min[1 - axis], beside.max[1 - axis]) =
            (beside.min[1 - axis] - 0.3 * width, beside.max[1 - axis] + 0.3 * width);
        let outlines = pairs.iter().filter(|pair| linework.marks[pair[0]].role == Role::Visible).count();
        if outlines < 2 || edges.overlapping(beside).any(passes) {
            continue;
        }
        (used[i], used[j]) = (true, true);
        linework.set_aside(wiggles[i].iter().chain(&wiggles[j]).copied());
        linework.breaks.push(Break { axis, bounds });
        for pair in pairs {
            let (span, mut from) = (linework.bounds(&pair), linework.marks[pair[0]].curve.point(0.5));
            let mut to = from;
            (from[axis], to[axis]) = (span.min[axis], span.max[axis]);
            bridges.push((pair.to_vec(), Curve2::Line(from, to), linework.marks[pair[0]].role));
        }
    }
    linework.replace(bridges);
}

/// The lines along `axis` whose low (0) or high (1) end lies on the wiggle.
fn stumps(linework: &Linework, edges: &Index2, wiggle: &[usize], axis: usize, end: usize) -> Vec<usize> {
    let stops = |&i: &usize| {
        let curve = &linework.marks[i].curve;
        let tip = [curve.bounds().min, curve.bounds().max][end];
        let rests = || wiggle.iter().any(|&j| linework.marks[j].curve.distance(tip) <= linework.touch());
        plane::axis_of(curve, linework.slack) == Some(axis) && !wiggle.contains(&i) && rests()
    };
    edges.overlapping(linework.bounds(wiggle).grown(linework.touch())).filter(stops).collect()
}

/// The free curves and the chains of lines that swing from side to side while keeping one heading.
fn wiggles(linework: &Linework) -> Vec<Vec<usize>> {
    let drawn = |mark: &Mark| mark.is_edge() || mark.role == Role::Centre || mark.doubtful;
    let free = linework.marks.iter().enumerate().filter_map(|(i, mark)| match &mark.curve {
        Curve2::Free(points) if drawn(mark) && plane::is_wavy(points) => Some(vec![i]),
        _ => None,
    });
    let is_zigzag = |points: &[Point2]| {
        let heading = (points[points.len() - 1] - points[0]).normalize_or_zero();
        let narrow = Box2::around(points.iter().copied()).size();
        let slants = points.windows(2).filter(|w| (w[1] - w[0]).normalize_or_zero().abs().min() > 0.1).count();
        slants >= 2 && heading.abs().max() > 0.95 && narrow.min() < 0.5 * narrow.max() && plane::is_wavy(points)
    };
    if linework.document.paper.is_some() {
        let chains = plotted_chains(linework, drawn).into_iter().filter(|(_, points)| is_zigzag(points));
        let chains = Vec::from_iter(chains.map(|(marks, _)| Vec::from_iter(marks)));
        let single = Vec::from_iter(free.filter(|single| !chains.iter().any(|chain| chain.contains(&single[0]))));
        return [chains, single].concat();
    }
    let chains = super::polylines::chains(linework, drawn).into_iter().filter(|(_, points)| is_zigzag(points));
    free.chain(chains.map(|(first, points)| (first..first + points.len() - 1).collect())).collect()
}

/// A plot's break line may be any lines and curves that follow each other, and sticks out at both ends. Each chain
/// comes with its points in order.
fn plotted_chains(linework: &Linework, drawn: impl Fn(&Mark) -> bool) -> Vec<(Range<usize>, Vec<Point2>)> {
    let (mut chains, touch): (Vec<(Range<usize>, Vec<Point2>)>, _) = (Vec::new(), linework.touch());
    for (i, mark) in linework.marks.iter().enumerate().filter(|(_, mark)| drawn(mark)) {
        let mut own = mark.curve.polyline(linework.grain);
        let meets = |points: &[Point2], p: Point2| points[points.len() - 1].distance(p) <= touch;
        if let Some((marks, points)) =
            chains.last_mut().filter(|(marks, _)| marks.end == i && linework.marks[marks.start].pen == mark.pen)
        {
            // An arc runs counter-clockwise, whichever way it was drawn.
            if marks.len() == 1 && !mark.curve.ends().iter().any(|&end| meets(points, end)) {
                points.reverse();
            }
            if !meets(points, own[0]) {
                own.reverse();
            }
            if meets(points, own[0]) {
                points.extend(&own[1..]);
                marks.end += 1;
                continue;
            }
        }
        chains.push((i..i + 1, own));
    }
    let index = linework.index(drawn);
    let is_open = |end: &Point2| linework.near(&index, *end, touch).nth(1).is_none();
    chains.retain(|(marks, points)| marks.len() > 1 && is_open(&points[0]) && is_open(&points[points.len() - 1]));
    chains
}
