//! Cones that no view shows in profile, because flats, flutes or teeth cut their silhouettes away.
//!
//! Such a cone still leaves its edges on those faces. A drafter revolves one into the plane of the view, point by
//! point: its radius from the end view, and its height from the side view. If it lies on a cone, it comes out straight.

use crate::geom::{Box2, Curve2, Point2, Point3, Tolerance, Vec2, Vec3, parallel, perpendicular, prelude::*, sorted};
use crate::sheet::View;

/// A cone ends within this many times the widest circle about its axis: the corners of a square lie at 1.41.
const WIDEST: f64 = 1.6;
/// Where an edge is revolved. The ends are spared, since two views seldom agree on them.
const SAMPLES: [f64; 7] = [0.02, 0.17, 0.33, 0.5, 0.67, 0.83, 0.98];
/// A cone spans this many loose tolerances both ways. Anything less is straight within the tolerance.
const LEAST_SPAN: f64 = 6.0;
/// The edge stays this near to the cone, as a share of its length, which tells it from the edge of a fillet.
const STRAIGHT: f64 = 0.03;

/// The profiles of such cones about an axis, with `x` outward from it and `y` along it. Each ends on a drawn circle.
pub fn profiles(views: &[&View], origin: Point3, axis: Vec3, tolerance: Tolerance) -> Vec<Curve2> {
    let (mut found, loose) = (Vec::<Curve2>::new(), tolerance.loose);
    for end in views.iter().filter(|view| parallel(view.frame.toward, axis)) {
        let center = end.frame.project(origin);
        let (radii, edges) = rims_and_edges(end, center, tolerance);
        for side in views.iter().filter(|view| !edges.is_empty() && perpendicular(view.frame.toward, axis)) {
            let across = axis.cross(&side.frame.toward);
            let beside = Beside::new(side, origin, [across, axis], WIDEST * radii[radii.len() - 1], loose);
            let [aside, ahead] = [across, side.frame.toward].map(|way| end.frame.project_vector(way));
            for plan in &edges {
                let [from, to] = plan.range_along(aside).map(|at| at - center.coords.dot(&aside));
                for (points, _) in beside.edges.iter().filter(|(_, span)| from < span.min.x && span.max.x < to) {
                    let lines = revolved(points, plan, center, [aside, ahead]).map(|points| straight(&points, loose));
                    for cone in lines.flatten().filter_map(|line| beside.to_rims(line, &radii, tolerance)) {
                        add(&mut found, cone, loose);
                    }
                }
            }
        }
    }
    found
}

/// The radii of the arcs about the centre, rising, and the other curves near them.
fn rims_and_edges(view: &View, center: Point2, tolerance: Tolerance) -> (Vec<f64>, Vec<&Curve2>) {
    let radius = |curve: &Curve2| match *curve {
        Curve2::Arc { center: own, radius, .. } if own.distance(center) <= tolerance.loose => Some(radius),
        _ => None,
    };
    let curves = || view.strokes.iter().map(|stroke| &stroke.curve);
    let radii = sorted(curves().filter_map(radius), 2.0 * tolerance.same);
    let is_near = |curve: &&Curve2| radii.last().is_some_and(|widest| curve.distance(center) < WIDEST * widest);
    let edges = curves().filter(|curve| radius(curve).is_none()).filter(is_near).collect();
    (radii, edges)
}

/// What a side view shows near the axis, with `x` across it and `y` along it.
struct Beside {
    /// Points of the curves that are neither level nor upright, and their box.
    edges: Vec<([Point2; SAMPLES.len()], Box2)>,
    /// The slanted lines, which may be silhouettes, on the positive side.
    slants: Vec<[Point2; 2]>,
    /// The heights at which a line lies or ends.
    levels: Vec<f64>,
}

impl Beside {
    fn new(view: &View, origin: Point3, ways: [Vec3; 2], widest: f64, loose: f64) -> Self {
        let local = |p: Point2| Point2::from(ways.map(|way| (view.frame.lift(p, 0.0) - origin).dot(&way)));
        let (mut edges, mut slants, mut levels) = (Vec::new(), Vec::new(), Vec::new());
        for curve in view.strokes.iter().map(|stroke| &stroke.curve) {
            let points = SAMPLES.map(|t| local(curve.point(t)));
            let span = Box2::around(points);
            if span.min.x > widest || span.max.x < -widest {
                continue;
            }
            edges.extend((span.size().min() > LEAST_SPAN * loose / 2.0).then_some((points, span)));
            if let Curve2::Line(a, b) = *curve {
                let [a, b] = [a, b].map(local);
                levels.extend(((a.y - b.y).abs() <= loose).then_some(a.y.midpoint(b.y)));
                let is_slant = span.size().min() > loose && a.x * b.x > 0.0;
                slants.extend(is_slant.then(|| [a, b].map(|p| Point2::new(p.x.abs(), p.y))));
            }
        }
        Self { edges, slants, levels }
    }

    /// The line, run on to the nearest rim at each end. `None` if it has no rim, or a silhouette shows all of it.
    fn to_rims(&self, [inner, outer]: [Point2; 2], radii: &[f64], tolerance: Tolerance) -> Option<Curve2> {
        let (way, loose) = ((outer - inner).normalize(), tolerance.loose);
        let is_on = |p: &Point2| way.perp(&(p - inner)).abs() <= loose;
        let corners = radii.iter().flat_map(|&radius| self.levels.iter().map(move |&y| Point2::new(radius, y)));
        let rims = Vec::from_iter(corners.filter(is_on));
        let rim_beyond = |end: Point2, way: Vec2| {
            let room = -2.0 * loose..inner.distance(outer);
            let near = rims.iter().filter(|&rim| room.contains(&way.dot(&(rim - end))));
            near.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end))).copied()
        };
        let overrun = (outer - inner) / 8.0;
        let [from, to] = match [rim_beyond(inner, -way), rim_beyond(outer, way)] {
            [None, None] => return None,
            [from, to] => [from.unwrap_or(inner - overrun), to.unwrap_or(outer + overrun)],
        };
        // A silhouette is truer than an edge that was revolved.
        let Some(&[a, b]) = self.slants.iter().find(|ends| ends.iter().all(is_on)) else {
            return Some(Curve2::Line(from, to));
        };
        let at = |radius: f64| a.lerp(&b, (radius - a.x) / (b.x - a.x));
        let is_whole = a.x.min(b.x) <= inner.x + loose && a.x.max(b.x) >= outer.x - loose;
        (!is_whole).then(|| Curve2::Line(at(from.x), at(to.x)))
    }
}

/// The radius and the height of each point of a side view, were it on the near and on the far stretch of `plan`.
fn revolved(
    points: &[Point2],
    plan: &Curve2,
    center: Point2,
    [aside, ahead]: [Vec2; 2],
) -> impl Iterator<Item = Vec<Point2>> {
    let on_both_stretches = |p: &Point2| {
        let mut depths = Vec::new();
        plan.line_crossings(center + aside * p.x, ahead, &mut |depth| depths.push(depth));
        depths.sort_by(f64::total_cmp);
        Some([depths.first()?, depths.last()?].map(|depth| Point2::new(p.x.hypot(*depth), p.y)))
    };
    let pairs: Option<Vec<[Point2; 2]>> = points.iter().map(on_both_stretches).collect();
    pairs.into_iter().flat_map(|pairs| [0, 1].map(|i| pairs.iter().map(|pair| pair[i]).collect()))
}

/// The innermost and the outermost of the points, if all lie on one slanted line.
fn straight(points: &[Point2], loose: f64) -> Option<[Point2; 2]> {
    let by_radius = |a: &&Point2, b: &&Point2| a.x.total_cmp(&b.x);
    let (inner, outer) = (*points.iter().min_by(by_radius)?, *points.iter().max_by(by_radius)?);
    let (line, play) = (Curve2::Line(inner, outer), loose.min(STRAIGHT * inner.distance(outer)));
    let is_cone = (outer - inner).abs().min() > LEAST_SPAN * loose && points.iter().all(|&p| line.distance(p) <= play);
    is_cone.then_some([inner, outer])
}

/// Of the profiles of one cone, the longest is kept.
fn add(found: &mut Vec<Curve2>, cone: Curve2, loose: f64) {
    let holds = |long: &Curve2, short: &Curve2| short.ends().iter().all(|&end| long.distance(end) <= 2.0 * loose);
    if !found.iter().any(|known| holds(known, &cone)) {
        found.retain(|known| !holds(&cone, known));
        found.push(cone);
    }
}
