//! The curves of a single entity, as seen on the sheet.

use super::{nurbs, splines};
use crate::geom::{Affine3 as Placement, Curve2, Point2, Point3, Vec2, Vec3, prelude::*};
use acadrust::{EntityType, Vector2, Vector3};
use std::f64::consts::TAU;

pub fn vec3(v: Vector3) -> Vec3 {
    Vec3::new(v.x, v.y, v.z)
}

pub fn vec2(v: Vector2) -> Vec2 {
    Vec2::new(v.x, v.y)
}

pub fn point2(p: Vector2) -> Point2 {
    vec2(p).into()
}

pub fn point3(p: Vector3) -> Point3 {
    vec3(p).into()
}

pub fn seen(placement: &Placement, point: Vector3) -> Point2 {
    placement.transform_point(&point3(point)).xy()
}

/// An entity's own plane, by the arbitrary axis rule of DXF.
pub fn plane(normal: Vector3, elevation: f64) -> Placement {
    let z = vec3(normal).try_unit().unwrap_or(Vec3::Z);
    let upright = z.x.abs() < 1.0 / 64.0 && z.y.abs() < 1.0 / 64.0;
    let x = if upright { Vec3::Y } else { Vec3::Z }.cross(&z).normalize();
    Placement::from_cols(x, z.cross(&x), z, (z * elevation).into())
}

/// The turn from `start` to `end`. Equal angles make a full turn.
pub fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

/// The curve `center + u cos t + v sin t`: an arc if it looks circular on the sheet.
pub fn conic(placement: &Placement, center: Point3, [u, v]: [Vec3; 2], start: f64, sweep: f64) -> Curve2 {
    let center = placement.transform_point(&center).xy();
    let (u, v) = (placement.transform_vector(&u).xy(), placement.transform_vector(&v).xy());
    let at = |t: f64| u * t.cos() + v * t.sin();
    let clockwise = u.perp(&v) < 0.0;
    if (if clockwise { -u.quarter_turn() } else { u.quarter_turn() }).distance(v) <= 1e-9 * u.norm() {
        let start = at(if clockwise { start + sweep } else { start }).to_angle();
        return Curve2::Arc { center, radius: u.norm(), start, sweep };
    }
    // Breaking at the extremes keeps the curve's box exact.
    let extremes = [v.x.atan2(u.x), v.y.atan2(u.y)].into_iter().flat_map(|t| [t, t + TAU / 2.0]);
    let inner = extremes.map(|t| (t - start).rem_euclid(TAU)).filter(|&t| t > 1e-6 && t < sweep - 1e-6);
    let mut breaks: Vec<f64> = (0..=8).map(|i| sweep * f64::from(i) / 8.0).chain(inner).collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|a, b| *a - *b < 1e-7);
    Curve2::Free(nurbs::sample(|t| center + at(start + t), &breaks))
}

pub fn arc(placement: &Placement, center: Point2, radius: f64, start: f64, sweep: f64) -> Curve2 {
    conic(placement, center.extend(0.0), [Vec3::X * radius, Vec3::Y * radius], start, sweep)
}

/// The segments between vertices, each with the bulge of the segment that it starts.
pub fn polyline(placement: &Placement, vertices: &[(Point2, f64)], closed: bool) -> Vec<Curve2> {
    let count = if closed { vertices.len() } else { vertices.len().saturating_sub(1) };
    let place = |p: Point2| placement.transform_point(&p.extend(0.0)).xy();
    let segment = |i: usize| {
        let ((a, bulge), (b, _)) = (vertices[i], vertices[(i + 1) % vertices.len()]);
        if bulge.abs() < 1e-7 || a == b {
            return Curve2::Line(place(a), place(b));
        }
        let center = a.midpoint(b) + (b - a).quarter_turn() * (1.0 - bulge * bulge) / (4.0 * bulge);
        let from = if bulge > 0.0 { a } else { b };
        arc(placement, center, center.distance(a), (from - center).to_angle(), 4.0 * bulge.abs().atan())
    };
    (0..count).map(segment).collect()
}

pub fn chain(points: &[Point2], closed: bool) -> Vec<Curve2> {
    polyline(&Placement::identity(), &points.iter().map(|&p| (p, 0.0)).collect::<Vec<_>>(), closed)
}

fn spline(placement: &Placement, spline: &acadrust::entities::Spline) -> Vec<Curve2> {
    let weight = |i: usize| spline.weights.get(i).copied().filter(|weight| *weight > 0.0).unwrap_or(1.0);
    let control = spline.control_points.iter().enumerate().map(|(i, &p)| seen(placement, p).coords.push(weight(i)));
    let control: Vec<Vec3> = control.collect();
    let degree = usize::try_from(spline.degree).unwrap_or(0);
    let mut fit: Vec<Point2> = spline.fit_points.iter().map(|&p| seen(placement, p)).collect();
    let mut tangents = [spline.begin_tangent, spline.end_tangent].map(|way| (placement * vec3(way)).xy());
    if spline.flags.closed && fit.len() > 2 {
        fit.push(fit[0]);
        fit.dedup();
        tangents = [fit.get(1).map_or(Vec2::zeros(), |second| second - fit[fit.len() - 2]); 2];
    }
    let arc = splines::arc_through(&fit, tangents).map(|arc| vec![arc]);
    if let Some(curves) = arc.or_else(|| splines::traced(degree, &control, &spline.knots)) {
        return curves;
    }
    let points = nurbs::from_control(degree, &control, &spline.knots).or_else(|| nurbs::through(&fit, tangents));
    // A spline that cannot be evaluated is still something drawn there.
    let points = points.unwrap_or_else(|| control.iter().map(|p| p.xy().into()).collect());
    if degree == 1 || points.len() < 3 { chain(&points, false) } else { vec![Curve2::Free(points)] }
}

/// The curves of a line, arc, circle, ellipse, spline or polyline, and none for any other entity.
pub fn curves(entity: &EntityType, placement: &Placement) -> Vec<Curve2> {
    const SPLINE_FRAME: u8 = 16;
    let flat = |p: Vector3| point3(p).xy();
    match entity {
        EntityType::Line(line) => vec![Curve2::Line(seen(placement, line.start), seen(placement, line.end))],
        EntityType::Circle(circle) => {
            let placement = *placement * plane(circle.normal, circle.center.z);
            vec![arc(&placement, flat(circle.center), circle.radius, 0.0, TAU)]
        }
        EntityType::Arc(a) if a.start_angle == a.end_angle => Vec::new(),
        EntityType::Arc(a) => {
            let placement = *placement * plane(a.normal, a.center.z);
            vec![arc(&placement, flat(a.center), a.radius, a.start_angle, sweep(a.start_angle, a.end_angle))]
        }
        EntityType::Ellipse(ellipse) => {
            let (major, start) = (vec3(ellipse.major_axis), ellipse.start_parameter);
            let minor = (plane(ellipse.normal, 0.0) * Vec3::Z).cross(&major) * ellipse.minor_axis_ratio;
            let turn = sweep(start, ellipse.end_parameter);
            let turn = if (ellipse.end_parameter - start).abs() > TAU - 1e-6 && turn < 1e-3 { TAU } else { turn };
            vec![conic(placement, point3(ellipse.center), [major, minor], start, turn)]
        }
        EntityType::Spline(s) => spline(placement, s),
        EntityType::Helix(helix) => spline(placement, &helix.spline),
        EntityType::LwPolyline(line) => {
            let vertices: Vec<_> = line.vertices.iter().map(|v| (point2(v.location), v.bulge)).collect();
            polyline(&(*placement * plane(line.normal, line.elevation)), &vertices, line.is_closed)
        }
        EntityType::Polyline2D(line) => {
            let drawn = line.vertices.iter().filter(|v| v.flags.bits() & SPLINE_FRAME == 0);
            let vertices: Vec<_> = drawn.map(|v| (flat(v.location), v.bulge)).collect();
            polyline(&(*placement * plane(line.normal, line.elevation)), &vertices, line.flags.is_closed())
        }
        EntityType::Polyline(line) => {
            let drawn = line.vertices.iter().filter(|v| v.flags.bits() & SPLINE_FRAME == 0);
            chain(&drawn.map(|v| seen(placement, v.location)).collect::<Vec<_>>(), line.flags.is_closed())
        }
        EntityType::Polyline3D(line) => {
            let drawn = line.vertices.iter().filter(|v| v.flags & i32::from(SPLINE_FRAME) == 0);
            chain(&drawn.map(|v| seen(placement, v.position)).collect::<Vec<_>>(), line.flags.closed)
        }
        _ => Vec::new(),
    }
}
