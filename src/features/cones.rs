//! Cones that no view shows in profile, because flats, flutes or teeth cut their silhouettes away.
//!
//! Such a cone still leaves its edges on those faces. A drafter revolves one into the plane of the view, point by
//! point: its radius from the end view, and its height from the side view. If it lies on a cone, it comes out straight.

use crate::geom::{Box2, Curve2, Point2, Point3, Tolerance, Vec2, Vec3, parallel, perpendicular, prelude::*, sorted};
use crate::sheet::View;

/// A cone ends within this many times the widest circle about its axis: the corners of a square lie at 1.41.
const WIDEST: f64 = 1.6;
/// The chord of half a circle is 0.64 of its length, and that of a quarter 0.9.
const ONE_SIDED: f64 = 0.7;
/// An edge is revolved at this many points. It may run on as a silhouette, but must keep a third of them.
const SAMPLES: usize = 21;
/// The share of it that is spared at each end, since two views seldom agree there.
const SPARED: f64 = 0.02;
/// A cone spans this many loose tolerances both ways. Anything less is straight within the tolerance.
const LEAST_SPAN: f64 = 6.0;
/// The edge stays this near to the cone, as a share of its length, which tells it from the edge of a fillet.
const STRAIGHT: f64 = 0.03;
/// An end that has no rim is run on by this share, to well past the corner that it lies at.
const OVERRUN: f64 = 0.125;

/// The profiles of such cones about an axis, with `x` outward from it and `y` along it. Each ends on a drawn circle.
pub fn profiles(views: &[&View], origin: Point3, axis: Vec3, tolerance: Tolerance) -> Vec<Curve2> {
    let (mut found, loose) = (Vec::new(), tolerance.loose);
    for end in views.iter().filter(|view| parallel(view.frame.toward, axis)) {
        let center = end.frame.project(origin);
        let (radii, plans) = rims_and_edges(end, center, tolerance);
        let Some(widest) = radii.last().filter(|_| !plans.is_empty()) else { continue };
        let sides = views.iter().filter(|view| perpendicular(view.frame.toward, axis));
        let sides = Vec::from_iter(sides.map(|view| Beside::new(view, origin, axis, WIDEST * widest, loose)));
        let slants = Vec::from_iter(sides.iter().flat_map(|side| side.slants.iter().copied()));
        for side in &sides {
            let ways = side.ways.map(|way| end.frame.project_vector(way));
            for plan in &plans {
                let [from, to] = plan.range_along(ways[0]).map(|at| at - center.coords.dot(&ways[0]));
                let abreast = side.edges.iter().filter(|(_, span)| from < span.max.x && span.min.x < to);
                let lines = abreast.flat_map(|(points, _)| revolved(points, plan, center, ways));
                for line in lines.filter_map(|points| straight(&points, loose)) {
                    if let Some(cone) = completed(line, rims_of(line, &radii, &side.levels, loose), &slants, tolerance)
                    {
                        add(&mut found, cone, loose);
                    }
                }
            }
        }
    }
    found
}

/// The radii of the arcs about the centre, rising, and the other curves near them. Nothing if the arcs lie to one side,
/// as those of a rounded corner do.
fn rims_and_edges(view: &View, center: Point2, tolerance: Tolerance) -> (Vec<f64>, Vec<&Curve2>) {
    let radius = |curve: &Curve2| match *curve {
        Curve2::Arc { center: own, radius, .. } if own.distance(center) <= tolerance.loose => Some(radius),
        _ => None,
    };
    let curves = || view.strokes.iter().map(|stroke| &stroke.curve);
    let arcs = || curves().filter_map(|curve| Some((curve, radius(curve)?)));
    let chords: Vec2 = arcs().map(|(arc, radius)| (arc.point(1.0) - arc.point(0.0)) / radius).sum();
    if chords.norm() > ONE_SIDED * arcs().map(|(arc, _)| arc.turning()).sum::<f64>() {
        return Default::default();
    }
    let radii = sorted(curves().filter_map(radius), 2.0 * tolerance.same);
    let is_near = |curve: &&Curve2| radii.last().is_some_and(|widest| curve.distance(center) < WIDEST * widest);
    let edges = curves().filter(|curve| radius(curve).is_none()).filter(is_near).collect();
    (radii, edges)
}

/// What a side view shows near the axis, with `x` across it and `y` along it.
struct Beside {
    /// Points of the curves that are neither level nor upright, and their box.
    edges: Vec<([Point2; SAMPLES], Box2)>,
    /// The slanted lines, which may be silhouettes, on the positive side.
    slants: Vec<[Point2; 2]>,
    /// The heights at which a line lies.
    levels: Vec<f64>,
    /// Across the axis, and toward the viewer.
    ways: [Vec3; 2],
}

impl Beside {
    fn new(view: &View, origin: Point3, axis: Vec3, widest: f64, loose: f64) -> Self {
        let across = axis.cross(&view.frame.toward);
        let local = |p: Point2| Point2::from([across, axis].map(|way| (view.frame.lift(p, 0.0) - origin).dot(&way)));
        let (mut edges, mut slants, mut levels) = (Vec::new(), Vec::new(), Vec::new());
        for curve in view.strokes.iter().map(|stroke| &stroke.curve) {
            let points = std::array::from_fn(|i| {
                local(curve.point(SPARED + (1.0 - 2.0 * SPARED) * i as f64 / (SAMPLES - 1) as f64))
            });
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
        Self { edges, slants, levels, ways: [across, view.frame.toward] }
    }
}

/// The nearest circle on the line beyond each of its ends.
fn rims_of([inner, outer]: [Point2; 2], radii: &[f64], levels: &[f64], loose: f64) -> [Option<Point2>; 2] {
    let (way, room) = ((outer - inner).normalize(), -2.0 * loose..inner.distance(outer));
    let corners = radii.iter().flat_map(|&radius| levels.iter().map(move |&y| Point2::new(radius, y)));
    let rims = Vec::from_iter(corners.filter(|p| way.perp(&(p - inner)).abs() <= loose));
    [(inner, -way), (outer, way)].map(|(end, way)| {
        let near = rims.iter().filter(|&rim| room.contains(&way.dot(&(rim - end))));
        near.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end))).copied()
    })
}

/// The line, run on to its rims. `None` if it has no rim, or a silhouette shows all of it.
fn completed(
    [inner, outer]: [Point2; 2],
    rims: [Option<Point2>; 2],
    slants: &[[Point2; 2]],
    Tolerance { same, loose }: Tolerance,
) -> Option<Curve2> {
    let is_whole = |&[a, b]: &[Point2; 2]| {
        [rims[0].unwrap_or(inner), rims[1].unwrap_or(outer)]
            .iter()
            .all(|&end| Curve2::Line(a, b).distance(end) <= loose)
    };
    if rims == [None; 2] || slants.iter().any(is_whole) {
        return None;
    }
    let overrun = (outer - inner) * OVERRUN;
    let ends = [rims[0].unwrap_or(inner - overrun), rims[1].unwrap_or(outer + overrun)];
    // A piece of the silhouette is truer than an edge that was revolved, but not than two rims.
    let play = if rims.contains(&None) { loose / 2.0 } else { 2.0 * same };
    let is_piece = |[a, b]: &&[Point2; 2]| ends.iter().all(|p| (b - a).normalize().perp(&(p - a)).abs() <= play);
    let piece = slants.iter().find(is_piece);
    let [from, to] = ends.map(|end| piece.map_or(end, |[a, b]| a.lerp(b, (end.x - a.x) / (b.x - a.x))));
    Some(Curve2::Line(from, to))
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
    let pairs = Vec::from_iter(points.iter().filter_map(on_both_stretches));
    Some(pairs)
        .filter(|pairs| 3 * pairs.len() >= SAMPLES)
        .into_iter()
        .flat_map(|pairs| [0, 1].map(|i| pairs.iter().map(|pair| pair[i]).collect()))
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
