//! What a cross hole or a slot takes out of the outline of a round part.

use super::survey::Surveyed;
use crate::geom::intervals::Interval;
use crate::geom::{Area, Curve2, PARALLEL, Point2, Regions, Side, Vec2, Vec3, perpendicular, prelude::*};
use crate::sheet::Style;
use std::f64::consts::FRAC_PI_2;

/// A bite is no deeper than this share of its opening's width, as that of a hole of two thirds of the round is.
const DEEPEST: f64 = 0.21;
/// An end of a shallow bite is found within this share of its length.
const MOST_SLIDE: f64 = 0.2;
/// A side that leaves the outline by a greater sine is the wall of a notch.
const STEEPEST: f64 = 0.9;
/// The arcs that follow the two ends of a slot's bite are fewer than this.
const MOST_SIDES: usize = 24;

/// The view's free curves and shallow arcs that span just what a circle of a neighbouring view does, and the dips in
/// its outline that span a circle or a slot. A plot has those in several pieces.
pub fn find(one: &Surveyed, views: &[Surveyed], reach: f64) -> Vec<Curve2> {
    let visible = one.view.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve);
    let curves = Vec::from_iter(
        visible.filter(|curve| matches!(curve, Curve2::Free(_) | Curve2::Arc { sweep: ..FRAC_PI_2, .. })),
    );
    let mut bites = Vec::new();
    for other in views.iter().filter(|other| perpendicular(other.frame.toward, one.frame.toward)) {
        let shared = one.frame.toward.cross(&other.frame.toward);
        let [own, theirs] = [one, other].map(|view| view.frame.project_vector(shared));
        let spans = |curve: &Curve2, [from, to]: Interval| {
            let [a, b] = curve.ends().map(|end| end.coords.dot(&own));
            // The shallower it is, the less well a plot marks its ends.
            let depth = Curve2::Line(curve.point(0.0), curve.point(1.0)).distance(curve.point(0.5));
            let play = (reach * (to - from) / (4.0 * depth)).min(MOST_SLIDE * (to - from)).max(reach);
            (a.min(b) - from).abs().max((a.max(b) - to).abs()) <= play
        };
        let circle = |(center, radius): &(Point2, f64)| {
            ([-radius, *radius].map(|by| center.coords.dot(&theirs) + by), 2.0 * radius)
        };
        let circles = Vec::from_iter(other.circles.iter().map(circle));
        bites.extend(
            curves
                .iter()
                .filter(|curve| circles.iter().any(|(span, _)| spans(curve, *span)))
                .map(|&curve| curve.clone()),
        );
        let slots = other.visible.areas.iter().filter_map(|area| slot(area, other, shared, reach));
        let openings = Vec::from_iter(slots.chain(circles));
        let fits = |(dip, depth): &(Curve2, f64)| {
            openings.iter().any(|(span, width)| spans(dip, *span) && *depth <= DEEPEST * width)
        };
        let outlines = one.visible.outlines.iter().filter_map(|outline| outline.loops().next());
        bites.extend(outlines.flat_map(|sides| dips(sides, own, reach)).filter(fits).map(|(dip, _)| dip));
    }
    bites
}

/// Whether the curve leaves the outline open between its ends, as no dome does.
pub fn is_in_outline(bite: &Curve2, one: &Surveyed) -> bool {
    let middle = bite.point(0.0).midpoint(bite.point(1.0));
    one.visible.outlines.iter().all(|outline| !outline.contains(middle))
}

/// The view's outline as it was before it was bitten.
pub fn bridged(one: &Surveyed, same: f64) -> Option<Area> {
    let outline = one.visible.outlines.first()?;
    if one.bites.is_empty() {
        return Some(outline.clone());
    }
    let chords = one.bites.iter().map(|bite| Curve2::Line(bite.point(0.0), bite.point(1.0)));
    let curves = Vec::from_iter(outline.sides().map(|side| side.curve.clone()).chain(chords));
    Regions::of(&curves, 3.0 * same).outlines.into_iter().next()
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

/// The stretches of several sides that leave a side along `way` gently, and come back in line with it. Each has its depth.
fn dips(sides: &[Side], way: Vec2, reach: f64) -> impl Iterator<Item = (Curve2, f64)> {
    let at = move |i: usize| &sides[i % sides.len()];
    (1..=sides.len()).filter_map(move |first| {
        let (start, ahead) = (at(first).start(), at(first - 1).direction(1.0));
        let depth = |p: Point2| ahead.perp(&(p - start));
        let is_level = |i: usize| [0.0, 0.5, 1.0].iter().all(|&t| depth(at(i).point(t)).abs() <= reach / 8.0);
        let is_gentle = |i: usize| ahead.perp(&(at(i).end() - at(i).start()).normalize()).abs() < STEEPEST;
        if way.perp(&ahead).abs() > PARALLEL || !is_level(first - 1) || is_level(first) || !is_gentle(first) {
            return None;
        }
        let last =
            (first + 2..first + sides.len().min(MOST_SIDES)).find(|&i| is_level(i)).filter(|&i| is_gentle(i - 1))?;
        let points = (first..last).flat_map(|i| [0.0, 0.25, 0.5, 0.75].map(|t| at(i).point(t)));
        let points = Vec::from_iter(points.chain([at(last).start()]));
        let deepest = points.iter().map(|&p| depth(p).abs()).fold(0.0, f64::max);
        Some((Curve2::Free(points), deepest))
    })
}
