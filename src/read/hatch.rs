//! The boundary of a hatch as polygons.

use super::nurbs;
use super::shapes::{self, point2, vec2, vec3};
use crate::geom::{Affine3 as Placement, Curve2, Point2, Vec2, Vec3, prelude::*};
use acadrust::entities::{BoundaryEdge, BoundaryPath};

/// How a clockwise arc's angles are given. Files store them negated, and the parser undoes that for the
/// circular arcs of DXF alone.
#[derive(Clone, Copy, PartialEq)]
enum Clockwise {
    Negated,
    AsTheyLie,
}

/// The hatch's loops as polygons, and the curves that they follow.
pub fn boundary(
    hatch: &acadrust::entities::Hatch,
    placement: &Placement,
    is_dwg: bool,
) -> (Vec<Vec<Point2>>, Vec<Curve2>) {
    let placement = *placement * shapes::plane(hatch.normal, hatch.elevation);
    let paths: Vec<Vec<Curve2>> = hatch.paths.iter().map(|path| path_curves(path, &placement, is_dwg)).collect();
    let usable = |polygon: &Vec<Point2>| polygon.len() > 2 && polygon.iter().all(|p| p.is_finite());
    (paths.iter().flat_map(|path| polygons(path)).filter(usable).collect(), paths.concat())
}

/// Some programs do not negate the angles, which shows in gaps that the other reading closes.
fn path_curves(path: &BoundaryPath, placement: &Placement, is_dwg: bool) -> Vec<Curve2> {
    let read = |circular: Clockwise, elliptic: Clockwise| -> Vec<Curve2> {
        path.edges.iter().flat_map(|edge| curves(edge, placement, circular, elliptic)).collect()
    };
    let (usual, other) =
        if is_dwg { (Clockwise::Negated, Clockwise::AsTheyLie) } else { (Clockwise::AsTheyLie, Clockwise::Negated) };
    let standard = read(usual, Clockwise::Negated);
    let (gaps, length) = (gaps(&standard), standard.iter().map(Curve2::length).sum::<f64>());
    if gaps <= 1e-4 * length {
        return standard;
    }
    Some(read(other, Clockwise::AsTheyLie)).filter(|other| self::gaps(other) < 0.01 * gaps).unwrap_or(standard)
}

/// How far in all the curves stay from those that follow them.
fn gaps(curves: &[Curve2]) -> f64 {
    let gap = |(a, b): (&Curve2, &Curve2)| {
        a.ends().iter().flat_map(|end| b.ends().map(|other| end.distance(other))).fold(f64::INFINITY, f64::min)
    };
    curves.iter().zip(curves.iter().cycle().skip(1)).map(gap).sum()
}

/// Joins the curves end to end, turning each the way that fits. Some programs put several loops in one path.
pub fn polygons(curves: &[Curve2]) -> Vec<Vec<Point2>> {
    let runs: Vec<Vec<Point2>> = curves.iter().map(|curve| curve.polyline(1e-5 * curve.length())).collect();
    let gap = |p: Point2, run: &[Point2]| p.distance(run[0]).min(p.distance(run[run.len() - 1]));
    let (mut polygons, mut polygon) = (Vec::new(), Vec::<Point2>::new());
    for (i, run) in runs.iter().enumerate() {
        if let [start, _, .., end] = polygon[..]
            && end.distance(start) < 0.01 * gap(end, run)
        {
            polygons.push(std::mem::take(&mut polygon));
        }
        let (first, last) = (run[0], run[run.len() - 1]);
        let backwards = match (polygon.last(), runs.get(i + 1)) {
            (Some(end), _) => end.distance(last) < end.distance(first),
            (None, Some(next)) => gap(first, next) < gap(last, next),
            (None, None) => false,
        };
        if backwards { polygon.extend(run.iter().rev()) } else { polygon.extend(run) }
    }
    polygons.push(polygon);
    polygons.iter_mut().for_each(|polygon| polygon.dedup_by(|a, b| a.distance(*b) < 1e-9));
    polygons
}

fn curves(edge: &BoundaryEdge, placement: &Placement, circular: Clockwise, elliptic: Clockwise) -> Vec<Curve2> {
    let turn = |start: f64, end: f64, clockwise: Option<Clockwise>| match clockwise {
        None => (start, shapes::sweep(start, end)),
        Some(Clockwise::Negated) => (-end, shapes::sweep(start, end)),
        Some(Clockwise::AsTheyLie) => (end, shapes::sweep(end, start)),
    };
    let place = |p: Point2| placement.transform_point(&p.extend(0.0)).xy();
    match edge {
        BoundaryEdge::Line(line) => vec![Curve2::Line(place(point2(line.start)), place(point2(line.end)))],
        BoundaryEdge::CircularArc(arc) => {
            let (start, sweep) = turn(arc.start_angle, arc.end_angle, (!arc.counter_clockwise).then_some(circular));
            vec![shapes::arc(placement, point2(arc.center), arc.radius, start, sweep)]
        }
        BoundaryEdge::EllipticArc(arc) => {
            let (start, sweep) = turn(arc.start_angle, arc.end_angle, (!arc.counter_clockwise).then_some(elliptic));
            let major = vec2(arc.major_axis_endpoint);
            let axes = [major.push(0.0), (major.quarter_turn() * arc.minor_axis_ratio).push(0.0)];
            vec![shapes::conic(placement, point2(arc.center).extend(0.0), axes, start, sweep)]
        }
        BoundaryEdge::Spline(spline) => {
            let weighted =
                |p: Vec3| place(p.xy().into()).coords.push(if spline.rational && p.z > 0.0 { p.z } else { 1.0 });
            let control: Vec<Vec3> = spline.control_points.iter().map(|&p| weighted(vec3(p))).collect();
            let fit: Vec<Point2> = spline.fit_points.iter().map(|&p| place(point2(p))).collect();
            let points = nurbs::from_control(usize::try_from(spline.degree).unwrap_or(0), &control, &spline.knots);
            points.or_else(|| nurbs::through(&fit, [Vec2::zeros(); 2])).map(Curve2::Free).into_iter().collect()
        }
        BoundaryEdge::Polyline(line) => {
            let vertices: Vec<_> = line.vertices.iter().map(|v| (Point2::new(v.x, v.y), v.z)).collect();
            shapes::polyline(placement, &vertices, true)
        }
    }
}
