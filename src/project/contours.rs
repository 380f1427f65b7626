//! Curves across a face that are no edges: its silhouettes, and where a plane cuts it.

use crate::geom::{Box3, Curve, Point2, Point3, Span, Spline, Surface, Vec3, parallel, prelude::*};
use crate::solid::Patch;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Where the face turns away from a viewer in the unit direction `toward`.
pub fn silhouettes(patch: &Patch, bounds: Box3, toward: Vec3, same: f64) -> Vec<Span> {
    let surface = patch.face.surface;
    let curves = surface.silhouettes(toward).unwrap_or_else(|| around_torus(&surface, toward, same));
    curves.into_iter().flat_map(|curve| trim(curve, patch, bounds, &|p| surface.normal(p).dot(&toward), same)).collect()
}

/// Where the face passes through the plane at this height.
pub fn section(patch: &Patch, bounds: Box3, toward: Vec3, height: f64, same: f64) -> Vec<Span> {
    let (plane, surface) = (Surface::Plane { normal: toward, offset: height }, patch.face.surface);
    let apart = plane.distance(bounds.center()).abs() > bounds.size().dot(&toward.abs()) / 2.0;
    if apart || (surface.is_plane() && parallel(surface.axis().1, toward)) {
        return Vec::new();
    }
    let curves = plane.meet(&surface, bounds.grown(0.02 * bounds.size().norm()), same);
    curves.into_iter().flat_map(|curve| trim(curve, patch, bounds, &|p| plane.distance(p), same)).collect()
}

/// The two silhouettes of a torus that is seen at a slant. Each has every normal across the view once.
fn around_torus(surface: &Surface, toward: Vec3, same: f64) -> Vec<Curve> {
    let &Surface::Torus { center, axis, major, minor } = surface else { return Vec::new() };
    let normals = Curve::circle(Point3::origin(), toward, 1.0);
    let stops: Vec<f64> = (0..=24).map(|i| TAU * f64::from(i) / 24.0).collect();
    let silhouette = |reach: f64| {
        let point = |t: f64| {
            let normal = normals.point(t).coords;
            center + normal.reject_from_normalized(axis).normalize() * reach + normal * minor
        };
        Curve::Spline(Arc::new(Spline::following(point, &stops, 0.05 * same)))
    };
    vec![silhouette(major), silhouette(-major)]
}

/// The parts of a curve of the surface that lie inside the face. `level` changes sign across the curve.
fn trim(curve: Curve, patch: &Patch, bounds: Box3, level: &dyn Fn(Point3) -> f64, same: f64) -> Vec<Span> {
    let range = match &curve {
        Curve::Line { .. } => {
            let (middle, half) = (curve.nearest(bounds.center()), bounds.size().norm() / 2.0);
            [middle - half, middle + half]
        }
        Curve::Ellipse { .. } => [0.0, TAU],
        Curve::Spline(spline) => spline.range(),
    };
    let whole = Span { curve, range };
    let reach = whole.bounds().grown(2.0 * same);
    if !reach.overlaps(&bounds) {
        return Vec::new();
    }
    let mut points: Vec<Point3> =
        patch.chart.poles().into_iter().map(|y| patch.chart.point(Point2::new(0.0, y))).collect();
    for edge in patch.border.iter().filter(|edge| edge.bounds().overlaps(&reach)) {
        points.extend([edge.point(0.0), edge.point(1.0)]);
        points.extend(match (&edge.curve, &whole.curve) {
            (Curve::Spline(_), _) | (_, Curve::Spline(_)) => sign_changes(edge, level, same),
            _ => edge.common_points(&whole, same),
        });
    }
    let on_curve = points.into_iter().map(|p| whole.nearest(p)).filter(|(_, gap)| *gap <= 10.0 * same);
    let mut stops: Vec<f64> = on_curve.map(|(t, _)| t).chain(range).collect();
    stops.sort_by(f64::total_cmp);
    let inside = |span: &Span| {
        let p = span.point(0.4713);
        let on_surface = bounds.contains(p) && patch.face.surface.distance(p).abs() <= 2.0 * same;
        p.distance(span.point(0.0)) > same / 2.0 && on_surface && patch.encloses(p) && !patch.borders_on(p)
    };
    stops.windows(2).map(|w| Span { curve: whole.curve.clone(), range: [w[0], w[1]] }).filter(inside).collect()
}

fn sign_changes(edge: &Span, level: &dyn Fn(Point3) -> f64, same: f64) -> Vec<Point3> {
    let below = |t: f64| level(edge.curve.point(t)) < 0.0;
    let samples = match edge.curve {
        Curve::Line { .. } => (0..=8).map(|i| edge.parameter(f64::from(i) / 8.0)).collect(),
        _ => edge.curve.samples(edge.range, 20.0 * same),
    };
    let sides: Vec<(f64, bool)> = samples.into_iter().map(|t| (t, below(t))).collect();
    let changes = sides.windows(2).filter(|w| w[0].1 != w[1].1);
    changes.map(|w| edge.curve.point(last_where(|t| below(t) == w[0].1, w[0].0, w[1].0))).collect()
}

/// Bisection for the place where `holds`, true at `from` and false at `to`, changes.
pub fn last_where(holds: impl Fn(f64) -> bool, mut from: f64, mut to: f64) -> f64 {
    for _ in 0..26 {
        let middle = from.midpoint(to);
        if holds(middle) { from = middle } else { to = middle }
    }
    from
}
