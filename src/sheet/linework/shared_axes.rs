//! Lines in the linetype of an edge that run from view to view and end in the open: axes and fold lines.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Point2, Set};
use crate::sheet::plane;

/// A view takes at least this share of the length of a line that it shares with another.
const SMALLEST_VIEW: f64 = 0.05;
/// With more such lines than this, they are something else.
const MOST_LINES: usize = 200;

/// Takes them for centre lines, so that they do not tie two views into one figure.
pub fn set_aside(linework: &mut Linework) {
    let (edges, touch) = (linework.index(Mark::is_edge), linework.touch());
    let curve = |i: usize| &linework.marks[i].curve;
    let level = linework.select(|mark| mark.is_edge() && plane::axis_of(&mark.curve, touch).is_some());
    let is_crossed = |&i: &usize| edges.overlapping(curve(i).bounds().grown(touch)).count() > 4;
    let free: Set<usize> = level.into_iter().filter(is_crossed).filter(|&i| linework.is_adrift(&edges, i)).collect();
    if free.is_empty() || free.len() > MOST_LINES {
        return;
    }
    let rest = linework.components_of(|i| linework.marks[i].is_edge() && !free.contains(&i));
    let boxes: Vec<Box2> = rest.iter().map(|marks| linework.bounds(marks)).collect();
    let joins_views = |&i: &usize| {
        let (line, least) = (curve(i).bounds(), SMALLEST_VIEW * curve(i).length());
        let crossed: Vec<&Box2> = boxes.iter().filter(|own| own.overlaps(&line) && own.size().min() > least).collect();
        let outermost = crossed.iter().filter(|own| {
            !crossed
                .iter()
                .any(|other| other != *own && other.overlaps(own) && plane::area(**other) > plane::area(***own))
        });
        // The arm of a lever runs out on a boss at each end. An axis passes through a view.
        let is_within = |end: &Point2| crossed.iter().any(|own| own.grown(-touch).contains(*end));
        outermost.count() > 1 && !curve(i).ends().iter().all(is_within)
    };
    let found: Vec<usize> = free.iter().copied().filter(joins_views).collect();
    linework.assign(found, Role::Centre);
}
