//! What a cross hole or a slot takes out of the outline of a round part.

use super::survey::Surveyed;
use crate::geom::intervals::Interval;
use crate::geom::{Area, Curve2, Side, Vec3, perpendicular, prelude::*};
use crate::sheet::Style;
use std::f64::consts::FRAC_PI_2;

/// A slot's bite is two curves and the line between them.
const SIDES_OF_SLOT: usize = 3;

/// The view's free curves and shallow arcs that span just what a circle of a neighbouring view does, and the dips in
/// its outline that span a slot.
pub fn find(one: &Surveyed, views: &[Surveyed], reach: f64) -> Vec<Curve2> {
    let visible = one.view.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve);
    let curves = Vec::from_iter(
        visible.filter(|curve| matches!(curve, Curve2::Free(_) | Curve2::Arc { sweep: ..FRAC_PI_2, .. })).cloned(),
    );
    let mut bites = Vec::new();
    for other in views.iter().filter(|other| perpendicular(other.frame.toward, one.frame.toward)) {
        let shared = one.frame.toward.cross(&other.frame.toward);
        let [own, theirs] = [one, other].map(|view| view.frame.project_vector(shared));
        let spans = |curve: &Curve2, [from, to]: Interval| {
            let [a, b] = curve.ends().map(|end| end.coords.dot(&own));
            (a.min(b) - from).abs().max((a.max(b) - to).abs()) <= reach
        };
        let circles =
            other.circles.iter().map(|(center, radius)| [-radius, *radius].map(|by| center.coords.dot(&theirs) + by));
        bites.extend(curves.iter().filter(|curve| circles.clone().any(|span| spans(curve, span))).cloned());
        for (span, width) in other.visible.areas.iter().filter_map(|area| slot(area, other, shared, reach)) {
            let outlines = one.visible.outlines.iter().filter_map(|outline| outline.loops().next());
            bites.extend(
                outlines.filter_map(|sides| dip(sides, |side| side.start().coords.dot(&own), span, width, reach)),
            );
        }
    }
    bites
}

/// Whether the curve leaves the outline open between its ends, as no dome does.
pub fn is_in_outline(bite: &Curve2, one: &Surveyed) -> bool {
    let middle = bite.point(0.0).midpoint(bite.point(1.0));
    one.visible.outlines.iter().all(|outline| !outline.contains(middle))
}

/// Where a slot with round ends begins and ends along `way`, and its width.
fn slot(area: &Area, one: &Surveyed, way: Vec3, reach: f64) -> Option<(Interval, f64)> {
    let way = one.frame.project_vector(way);
    let ([from, to], [left, right]) = (area.range_along(way), area.range_along(way.quarter_turn()));
    let is_end =
        |side: &&Side| matches!(side.curve, Curve2::Arc { radius, .. } if (2.0 * radius - right + left).abs() <= reach);
    let is_flank = |side: &Side| matches!(side.curve, Curve2::Line(a, b) if way.perp(&(b - a)).abs() <= reach);
    let is_slot = to - from > right - left + reach && area.sides().filter(|side| !is_end(side)).all(is_flank);
    is_slot.then_some(([from, to], right - left))
}

/// The stretch of an outline that leaves a straight side at one end of the span, and comes back to it at the other.
fn dip(sides: &[Side], place: impl Fn(&Side) -> f64, span: Interval, width: f64, reach: f64) -> Option<Curve2> {
    let at = |i: usize| &sides[i % sides.len()];
    let end_at = |i: usize| span.iter().position(|end| (place(at(i)) - end).abs() <= reach);
    (1..=sides.len()).find_map(|first| {
        let (own, before) = (end_at(first)?, at(first - 1));
        let last = (first + SIDES_OF_SLOT..first + sides.len()).find(|&i| end_at(i) == Some(1 - own))?;
        let depth = |side: &Side| before.direction(1.0).perp(&(side.start() - before.end()));
        let is_shallow = (first + 1..last).all(|i| (0.0..width / 2.0).contains(&depth(at(i))));
        let is_bite = matches!(before.curve, Curve2::Line(..))
            && is_shallow
            && depth(at(last)).abs() <= reach
            && (first + 1..last).all(|i| end_at(i).is_none());
        let points = (first..last).flat_map(|i| [0.0, 0.25, 0.5, 0.75].map(|t| at(i).point(t)));
        is_bite.then(|| Curve2::Free(points.chain([at(last).start()]).collect()))
    })
}
