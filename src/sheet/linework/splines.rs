//! Lines and arcs that were saved as splines.

use super::Linework;
use super::polylines::{arc_along, line_along};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*};
use crate::sheet::plane;

/// Shares of the sheet's span: how closely a spline that was made from a line or an arc follows it,
/// and how closely one that was fitted to an edge does.
const EXACT: f64 = 2e-6;
const FITTED: f64 = 5e-5;
/// One that begins and ends on a drawn circle may cut inside it by this share of the radius, as the half circles of
/// OpenCascade's hidden-line views do by 0.9 %.
const PINNED: f64 = 0.012;
/// A shallower piece of any curve passes for an arc, with a radius that means nothing.
const LEAST_SWEEP: f64 = 0.7;
/// A closed curve is a circle if it strays from one by less than this share of its length: a 300th of its radius.
const ROUNDNESS: f64 = 5e-4;

pub fn recognise(linework: &mut Linework) {
    let is_free = |curve: &Curve2| matches!(curve, Curve2::Free(_));
    if !linework.marks.iter().any(|mark| is_free(&mark.curve)) {
        return;
    }
    let circles: Vec<(Point2, f64)> = linework
        .marks
        .iter()
        .filter_map(
            |mark| if let Curve2::Arc { center, radius, .. } = mark.curve { Some((center, radius)) } else { None },
        )
        .collect();
    let index = Index2::new(circles.iter().map(|&(center, radius)| Box2::around([center]).grown(radius)));
    let [exact, fitted] = [EXACT, FITTED].map(|share| (share * linework.span).max(linework.grain));
    let curves = linework.marks.iter().map(|mark| &mark.curve);
    let lines: Vec<Curve2> = curves.filter(|curve| matches!(curve, Curve2::Line(..))).cloned().collect();
    let line_index = Index2::new(lines.iter().map(|line| line.bounds().grown(exact)));
    let headings = |p: Point2| -> Vec<Vec2> {
        let near = line_index.overlapping(Box2::around([p])).map(|i| &lines[i]);
        near.filter(|line| line.distance(p) <= exact).map(|line| line.direction(0.0)).collect()
    };
    for mark in &mut linework.marks {
        let Curve2::Free(points) = &mark.curve else { continue };
        let is_sure = |arc: &Curve2| {
            matches!(arc, Curve2::Arc { sweep, .. } if *sweep >= LEAST_SWEEP)
                || arc_along(points, 1e-3 * exact).is_some()
        };
        // An edge that lies on a cylinder runs along its circle.
        let on_drawn_circle = || {
            let near = index.overlapping(Box2::around([points[0]]).grown(fitted)).map(|i| circles[i]);
            let stray = |(center, radius): (Point2, f64)| {
                points.iter().map(|p| (p.distance(center) - radius).abs()).fold(0.0, f64::max)
            };
            let (gap, (center, radius)) =
                near.map(|circle| (stray(circle), circle)).min_by(|a, b| a.0.total_cmp(&b.0))?;
            let is_pinned = mark.curve.ends().iter().all(|end| (end.distance(center) - radius).abs() <= exact);
            let slack = if is_pinned { fitted.max((PINNED * radius).min(4.0 * fitted)) } else { fitted };
            (gap <= slack.min(0.005 * mark.curve.length())).then(|| plane::arc_around(center, radius, points, exact))
        };
        let simple = on_drawn_circle()
            .or_else(|| line_along(points, exact))
            .or_else(|| arc_along(points, exact).filter(is_sure))
            .or_else(|| circle_along(points, fitted.min(ROUNDNESS * mark.curve.length())))
            .or_else(|| fillet_along(points, headings, fitted.min(0.002 * mark.curve.length())));
        if let Some(simple) = simple {
            mark.curve = simple;
        }
    }
}

/// The mouth of a hole in a curved face is a spline, though it is round when seen along the hole.
fn circle_along(points: &[Point2], slack: f64) -> Option<Curve2> {
    let is_closed = points[0].distance(points[points.len() - 1]) <= slack;
    is_closed.then(|| arc_along(points, slack)).flatten()
}

/// The arc that runs smoothly into a line at each end of the points, if they stay within `slack` of it.
/// `headings` gives the directions of the lines through a point.
fn fillet_along(points: &[Point2], headings: impl Fn(Point2) -> Vec<Vec2>, slack: f64) -> Option<Curve2> {
    let (from, to) = (points[0], points[points.len() - 1]);
    let mut centers = headings(from)
        .into_iter()
        .map(|way| from + way.quarter_turn() * from.distance_squared(to) / (2.0 * way.perp(&(to - from))));
    let center = centers.find(|&center| {
        let radius = center.distance(from);
        headings(to).iter().any(|way| way.dot(&(to - center)).abs() <= 1e-4 * radius)
            && points.iter().all(|p| (p.distance(center) - radius).abs() <= slack)
    })?;
    Some(plane::arc_around(center, center.distance(from), points, 0.0))
        .filter(|arc| matches!(arc, Curve2::Arc { sweep: LEAST_SWEEP.., .. }))
}
