use super::{Defect, Solid};
use crate::geom::{Curve, Index3, Point3, Span, Surface, prelude::*};
use crate::solid::Face;

/// Each step away from a common point is this many times the one before.
const STRIDE: f64 = 3.0;

/// No two edges of a face cross each other, in one loop or in two. They may touch, or overlap by `play`.
pub fn check(solid: &Solid, face: &Face, play: f64) -> Result<(), Defect> {
    let mut edges: Vec<usize> = face.coedges().map(|coedge| coedge.edge).collect();
    edges.sort_unstable();
    edges.dedup();
    let spans: Vec<Span> = edges.iter().map(|&edge| solid.edges[edge].span()).collect();
    let boxes: Vec<_> = spans.iter().map(|span| span.bounds().grown(play)).collect();
    let index = Index3::new(boxes.iter().copied());
    for (i, a) in spans.iter().enumerate() {
        for b in index.overlapping(boxes[i]).filter(|&j| j < i).map(|j| &spans[j]) {
            // A spline is only near to its true curve, so the exact one is measured from.
            let (a, b) = if matches!(a.curve, Curve::Spline(_)) { (b, a) } else { (a, b) };
            if let Some(at) = a.common_points(b, play).into_iter().find(|&at| crosses(&face.surface, a, b, at, play)) {
                return Err(Defect::CrossingEdges { at });
            }
        }
    }
    Ok(())
}

/// Whether `b` is clearly on one side of `a` before their common point, and clearly on the other after it.
fn crosses(surface: &Surface, a: &Span, b: &Span, at: Point3, play: f64) -> bool {
    let start = b.nearest(at).0;
    let first_step = STRIDE * play / b.curve.velocity(start).norm();
    let side = |sign: f64| {
        let steps = std::iter::successors(Some(sign * first_step), |step| Some(step * STRIDE));
        let steps = steps.take_while(|step| step.is_normal() && (b.range[0]..=b.range[1]).contains(&(start + step)));
        let mut offsets = steps.map_while(|step| leftward(surface, a, b.curve.point(start + step)));
        offsets.find(|offset| offset.abs() > play).map(|offset| offset > 0.0)
    };
    side(-1.0).is_some_and(|before| side(1.0) == Some(!before))
}

/// How far `p` is to the left of the span, or `None` if it is beyond its ends.
fn leftward(surface: &Surface, span: &Span, p: Point3) -> Option<f64> {
    let t = span.nearest(p).0;
    let (foot, way) = (span.curve.point(t), span.curve.velocity(t).try_unit()?);
    let offset = surface.normal(foot).cross(&way).dot(&(p - foot));
    let is_beyond = span.range.contains(&t) && way.dot(&(p - foot)).abs() > offset.abs();
    (!is_beyond).then_some(offset)
}
