//! The boundary of a hatch as polygons.

use super::shapes::{self, point2, vec2, vec3};
use super::{Hatch, nurbs};
use crate::geom::{Affine3 as Placement, Curve2, Point2, Vec2, Vec3, prelude::*};
use acadrust::entities::BoundaryEdge;

pub fn flatten(hatch: &acadrust::entities::Hatch, placement: &Placement, pen: usize) -> Hatch {
    let placement = *placement * shapes::plane(hatch.normal, hatch.elevation);
    let loops =
        hatch.paths.iter().flat_map(|path| polygons(path.edges.iter().flat_map(|edge| curves(edge, &placement))));
    let usable = |polygon: &Vec<Point2>| polygon.len() > 2 && polygon.iter().all(|p| p.is_finite());
    Hatch { loops: loops.filter(usable).collect(), solid: hatch.is_solid, pen }
}

/// Joins the curves end to end, turning each the way that fits. Some programs put several loops in one path.
fn polygons(curves: impl Iterator<Item = Curve2>) -> Vec<Vec<Point2>> {
    let runs: Vec<Vec<Point2>> = curves.map(|curve| curve.polyline(1e-5 * curve.length())).collect();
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

fn curves(edge: &BoundaryEdge, placement: &Placement) -> Vec<Curve2> {
    // A clockwise edge stores its angles negated.
    let turn = |start: f64, end: f64, counter_clockwise: bool| {
        (if counter_clockwise { start } else { -end }, shapes::sweep(start, end))
    };
    let place = |p: Point2| placement.transform_point(&p.extend(0.0)).xy();
    match edge {
        BoundaryEdge::Line(line) => vec![Curve2::Line(place(point2(line.start)), place(point2(line.end)))],
        BoundaryEdge::CircularArc(arc) => {
            let (start, sweep) = turn(arc.start_angle, arc.end_angle, arc.counter_clockwise);
            vec![shapes::arc(placement, point2(arc.center), arc.radius, start, sweep)]
        }
        BoundaryEdge::EllipticArc(arc) => {
            let (start, sweep) = turn(arc.start_angle, arc.end_angle, arc.counter_clockwise);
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
