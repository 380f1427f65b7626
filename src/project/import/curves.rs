//! The curve of an edge.

use super::ImportError;
use super::node::{Node, Result};
use super::space::Space;
use crate::geom::{Box3, Curve, Nurbs, Point3, Span, Spline, Vec3, prelude::*};
use std::sync::Arc;

/// How closely a spline follows the file's curve, as a share of that curve's size.
const ACCURACY: f64 = 1e-7;
/// How many entities may each wrap the next before the curve itself.
const MAX_WRAPPERS: usize = 8;

/// The curve between two points of it, and whether it runs with the entity as the file gives it.
pub fn span(node: Node, space: &Space, mut ends: [Point3; 2], mut forward: bool, closed: bool) -> Result<(Span, bool)> {
    let (node, agrees) = unwrapped(node)?;
    forward = forward == agrees;
    if !forward {
        ends.reverse();
    }
    let curve = curve(node, space, ends)?;
    let [from, to] = ends.map(|end| curve.nearest(end));
    let range = match (curve.period(), &curve) {
        (Some(period), _) if closed || from == to => [from, from + period],
        (Some(period), _) => [from, from + (to - from).rem_euclid(period)],
        (None, Curve::Spline(spline)) if closed => spline.range(),
        _ => [from.min(to), from.max(to)],
    };
    let reversed = curve.period().is_none() && !closed && from > to;
    Ok((Span { curve, range }, forward != reversed))
}

/// The curve within trimmed and surface curves, and whether it has their sense.
pub fn unwrapped(mut node: Node) -> Result<(Node, bool)> {
    let mut agrees = true;
    for _ in 0..MAX_WRAPPERS {
        node = match node.as_kind("SURFACE_CURVE").unwrap_or(node) {
            surface if surface.kind() == "SURFACE_CURVE" && surface.is_complex() => surface.node(0)?,
            _ if matches!(node.kind(), "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE") => node.node(1)?,
            _ if node.kind() == "TRIMMED_CURVE" => {
                agrees = agrees == node.flag(4)?;
                node.node(1)?
            }
            _ => return Ok((node, agrees)),
        };
    }
    Err(node.malformed())
}

/// The line or circle that a surface is swept from, even if the file gives it as a B-spline.
pub fn profile(node: Node, space: &Space) -> Result<Option<Curve>> {
    let Some(knotted) = node.as_kind("B_SPLINE_CURVE_WITH_KNOTS") else { return closed_form(node, space) };
    let curve = b_spline(knotted, space)?;
    let Curve::Spline(spline) = &curve else { return Ok(Some(curve)) };
    let [from, to] = spline.range();
    let [a, b, c] = [0.1, 0.45, 0.8].map(|share| curve.point(from + (to - from) * share));
    let (u, v) = (b - a, c - a);
    let normal = u.cross(&v);
    let center = a + (v * u.norm_squared() - u * v.norm_squared()).cross(&normal) / (2.0 * normal.norm_squared());
    let circle = Curve::circle(center, normal.normalize(), center.distance(a));
    let fits = spline.knots.iter().all(|knot| circle.distance(knot.point) <= 100.0 * ACCURACY * v.norm());
    Ok(fits.then_some(circle))
}

/// The lines, circles and ellipses.
fn closed_form(node: Node, space: &Space) -> Result<Option<Curve>> {
    Ok(Some(match node.kind() {
        "LINE" => {
            Curve::Line { origin: space.point(node.node(1)?)?, direction: space.direction(node.node(2)?.node(1)?)? }
        }
        kind @ ("CIRCLE" | "ELLIPSE") => {
            let (center, frame) = space.axes(node.node(1)?)?;
            let (a, b) = (space.radius(node, 2)?, space.radius(node, if kind == "CIRCLE" { 2 } else { 3 })?);
            let (major, minor) =
                if a >= b { (frame.right * a, frame.up * b) } else { (frame.up * b, -frame.right * a) };
            Curve::Ellipse { center, major, minor }
        }
        _ => return Ok(None),
    }))
}

fn curve(node: Node, space: &Space, ends: [Point3; 2]) -> Result<Curve> {
    match (closed_form(node, space)?, node.as_kind("B_SPLINE_CURVE_WITH_KNOTS")) {
        (Some(curve), _) => Ok(curve),
        (_, Some(knotted)) => b_spline(knotted, space),
        _ if matches!(node.kind(), "HYPERBOLA" | "PARABOLA") => open_conic(node, space, ends),
        _ => Err(ImportError::Curve { id: node.id, kind: node.kind().to_owned() }),
    }
}

fn open_conic(node: Node, space: &Space, ends: [Point3; 2]) -> Result<Curve> {
    let ((origin, frame), a) = (space.axes(node.node(1)?)?, space.radius(node, 2)?);
    let b = if node.kind() == "HYPERBOLA" { Some(space.radius(node, 3)?) } else { None };
    let point = |y: f64| origin + frame.up * y + frame.right * b.map_or(y * y / (4.0 * a), |b| a * (y / b).hypot(1.0));
    let [from, to] = ends.map(|end| (end - origin).dot(&frame.up));
    let stops: Vec<f64> = (0..=8).map(|i| from.min(to) + (to - from).abs() * f64::from(i) / 8.0).collect();
    if !stops.is_sorted_by(|a, b| a < b) {
        return Err(node.malformed());
    }
    Ok(Curve::Spline(Arc::new(Spline::following(point, &stops, ACCURACY * ends[0].distance(ends[1])))))
}

fn b_spline(knotted: Node, space: &Space) -> Result<Curve> {
    let (basis, first, counts) = knotted.as_kind("B_SPLINE_CURVE").map_or((knotted, 1, 6), |basis| (basis, 0, 0));
    let degree = basis.number(first)? as usize;
    let points = basis.nodes(first + 1)?.into_iter().map(|point| space.point(point)).collect::<Result<Vec<_>>>()?;
    let rational = knotted.as_kind("RATIONAL_B_SPLINE_CURVE");
    let weights = rational.map_or(Ok(vec![1.0; points.len()]), |rational| rational.numbers(0))?;
    let repeated = knotted.numbers(counts + 1)?.into_iter().zip(knotted.numbers(counts)?);
    let knots: Vec<f64> =
        repeated.flat_map(|(knot, count)| vec![knot; (count as usize).min(Nurbs::MAX_DEGREE + 1)]).collect();
    let size = Box3::around(points.iter().copied()).size().norm();
    let controls: Vec<(Point3, f64)> = points.iter().copied().zip(weights.iter().copied()).collect();
    let nurbs = Nurbs::new(degree, &controls, &knots).filter(|_| weights.len() == points.len() && size > 0.0);
    let nurbs = nurbs.ok_or_else(|| knotted.malformed())?;
    let (origin, direction) = (points[0], (points[points.len() - 1] - points[0]).normalize_or_zero());
    if direction != Vec3::zeros() && points.iter().all(|p| (p - origin).cross(&direction).norm() <= ACCURACY * size) {
        return Ok(Curve::Line { origin, direction });
    }
    let mut stops: Vec<f64> = nurbs.breaks().windows(2).flat_map(|w| [w[0], w[0].midpoint(w[1]), w[1]]).collect();
    stops.dedup();
    Ok(Curve::Spline(Arc::new(Spline::following(|t| nurbs.point(t), &stops, ACCURACY * size))))
}
