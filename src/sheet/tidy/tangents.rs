//! Slanted lines that were meant to touch an arc, on a sheet with unsteady ends.

use super::graduation::Graduation;
use super::{Slack, for_each_curve, share};
use crate::geom::{Curve2, Index2, Point2, Vec2, prelude::*};
use crate::sheet::{View, plane};

/// Puts their ends on the points of contact, and makes those known so that the other views' run-outs come to them.
/// A line that misses its tangent by a hair crosses the arc a long way from its end.
pub fn settle(views: &mut [View], graduation: &mut Graduation, slack: Slack) {
    for view in views {
        let is_arc = |curve: &&Curve2| matches!(curve, Curve2::Arc { .. });
        let arcs = Vec::from_iter(view.strokes.iter().map(|stroke| &stroke.curve).filter(is_arc).cloned());
        let (index, reach) = (Index2::new(arcs.iter().map(Curve2::bounds)), share::SLANTED_ENDS * slack.noise);
        let touching = |end: Point2, from: Point2| {
            let mut near = index.overlapping(plane::around(end, reach)).map(|i| &arcs[i]);
            near.find_map(|arc| contact(arc, from, end).filter(|&p| p.distance(end).max(arc.distance(p)) <= reach))
        };
        let mut contacts = Vec::new();
        for_each_curve(std::slice::from_mut(view), |_, curve| {
            if let (None, Curve2::Line(a, b)) = (plane::axis_of(curve, 0.0), curve) {
                // Where both ends touch, each depends a little on the other.
                let first = touching(*a, touching(*b, *a).unwrap_or(*b));
                *a = first.unwrap_or(*a);
                let last = touching(*b, *a);
                *b = last.unwrap_or(*b);
                contacts.extend(first.into_iter().chain(last));
            }
        });
        graduation.add(contacts.iter().flat_map(|p| [0, 1].map(|axis| (view.frame, axis, p[axis]))), slack.firm, 0.0);
    }
}

/// Where the tangent from a point touches the arc's circle, on the side of `near`.
fn contact(arc: &Curve2, from: Point2, near: Point2) -> Option<Point2> {
    let &Curve2::Arc { center, radius, .. } = arc else { return None };
    let (out, cos) = (from - center, radius / from.distance(center));
    let turn = cos.acos().copysign(out.perp(&(near - center)));
    (cos < 1.0).then(|| center + Vec2::from_angle(out.to_angle() + turn) * radius)
}
