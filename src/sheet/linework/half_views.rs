//! Half views: a symmetrical figure that is drawn up to its centre line only.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};
use crate::sheet::plane;

/// Draws the other half of each.
pub fn complete(linework: &mut Linework) {
    let is_axis = |mark: &Mark| mark.role == Role::Centre && plane::axis_of(&mark.curve, linework.slack).is_some();
    let (axes, mut index) = (linework.select(is_axis), linework.index(|_| true));
    for axis in axes {
        let line = linework.marks[axis].curve.clone();
        let Some((half, signs)) = half_beside(linework, &index, &line) else { continue };
        linework.assign(signs, Role::Annotation);
        let twins = half
            .iter()
            .map(|&i| &linework.marks[i])
            .map(|mark| Mark { curve: plane::mirrored(&mark.curve, &line), ..mark.clone() });
        linework.marks.extend(twins.collect::<Vec<_>>());
        index = linework.index(|_| true);
    }
}

/// The marks of a half view that ends at this line, and its symmetry signs.
fn half_beside(linework: &Linework, index: &Index2, line: &Curve2) -> Option<(Vec<usize>, Vec<usize>)> {
    let (touch, curve) = (linework.touch(), |i: usize| &linework.marks[i].curve);
    let near = index.overlapping(line.bounds().grown(touch)).filter(|&i| linework.marks[i].role != Role::Centre);
    let (signs, mut half): (Vec<usize>, Vec<usize>) = near.partition(|&i| is_sign(curve(i), line, touch));
    half.retain(|&i| linework.marks[i].is_edge());
    let edges_at = |end: Point2| linework.near(index, end, touch).filter(|&i| linework.marks[i].is_edge());
    let ends_on_line = |i: usize| plane::loose_ends(curve(i)).filter(|&end| line.distance(end) <= touch);
    let open = half.iter().flat_map(|&i| ends_on_line(i)).filter(|&end| edges_at(end).count() == 1).count();
    let is_centred = |&i: &usize| matches!(curve(i), Curve2::Arc { center, .. } if line.distance(*center) <= touch);
    if open < 2 || (signs.len() < 4 && !half.iter().any(is_centred)) {
        return None;
    }
    let mut seen: crate::geom::Set<usize> = half.iter().copied().collect();
    let mut bounds = Box2::EMPTY;
    while let Some(i) = half.pop() {
        bounds = bounds.union(curve(i).bounds());
        half.extend(plane::loose_ends(curve(i)).flat_map(edges_at).filter(|&j| seen.insert(j)));
    }
    let beyond = plane::mirrored(&Curve2::Line(bounds.min, bounds.max), line).bounds().grown(-2.0 * touch);
    let is_clear =
        !beyond.is_empty() && !index.overlapping(beyond).any(|i| linework.marks[i].is_edge() && !signs.contains(&i));
    let belongs = |&i: &usize| {
        let own = linework.marks[i].is_edge() && plane::holds(bounds.grown(touch), curve(i).bounds());
        own || (linework.marks[i].role == Role::Centre && bounds.grown(-touch).contains(curve(i).point(0.5)))
    };
    (is_clear && !linework.is_hatched(bounds)).then(|| (index.overlapping(bounds).filter(belongs).collect(), signs))
}

/// Two short strokes across each end of the centre line say that the figure is symmetrical.
fn is_sign(curve: &Curve2, line: &Curve2, touch: f64) -> bool {
    let (along, gap) = line.nearest(curve.point(0.5));
    let across = plane::is_line(curve) && plane::in_line(curve.direction(0.0).quarter_turn(), line.direction(0.0));
    across && gap <= touch && (along - 0.5).abs() > 0.35 && curve.length() < 0.2 * line.length()
}
