//! The slanted lines, arcs and circles that a view may lack.

use super::ends::Ends;
use super::upright::{levels, stations};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, Vec3, perpendicular, prelude::*, sorted};
use crate::sheet::{Drawing, View};

/// A loose end is joined to this many of the corners nearest to it.
const NEIGHBOURS: usize = 4;
/// A view with more loose ends, unmatched lines or possible circles than this has more than a few slips.
const MAX_SUSPECTS: usize = 8;

pub fn implied(view: &View, ends: &Ends, drawing: &Drawing) -> Vec<Curve2> {
    let reach = 2.0 * drawing.tolerance.same;
    [bridges(view, ends, reach), mirror_images(view, reach), circles(view, drawing, reach)].concat()
}

fn centers(view: &View) -> impl Iterator<Item = Point2> {
    view.strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, .. } => Some(center),
        _ => None,
    })
}

/// Lines and arcs that carry on from where a line stops in the open.
fn bridges(view: &View, ends: &Ends, reach: f64) -> Vec<Curve2> {
    let mut found = Vec::new();
    for &(from, onward) in ends.loose.iter().take(MAX_SUSPECTS) {
        let nearest = |mut points: Vec<Point2>| {
            points.retain(|to| (to - from).abs().min() > reach);
            points.sort_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
            points.into_iter().take(NEIGHBOURS)
        };
        if ends.loose.len() <= 2 {
            found.extend(nearest(ends.corners.clone()).map(|to| Curve2::Line(from, to)));
        }
        found.extend(nearest(ends.loose.iter().map(|end| end.0).collect()).take(2).map(|to| Curve2::Line(from, to)));
        for &(to, heading) in ends.loose.iter().take(MAX_SUSPECTS).filter(|end| end.0.to_array() > from.to_array()) {
            let (chord, aside) = (to - from, onward.perp(&(to - from)));
            // An arc is tangent to both lines, or shares its centre with another.
            let tangent =
                (aside.abs() > reach).then(|| from + onward.quarter_turn() * chord.norm_squared() / (2.0 * aside));
            let tangent = tangent.filter(|center| heading.dot(&(to - center)).abs() <= 4.0 * reach);
            let around = centers(view).filter(|center| (center.distance(from) - center.distance(to)).abs() <= reach);
            found.extend(around.take(2).chain(tangent).map(|center| Curve2::circle(center, center.distance(from))));
        }
    }
    found
}

/// What a view that is all but symmetrical lacks to be so.
fn mirror_images(view: &View, reach: f64) -> Vec<Curve2> {
    let (middle, index) =
        (view.bounds().center(), Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds())));
    let drawn = |p: Point2| {
        index.overlapping(Box2::around([p]).grown(reach)).any(|i| view.strokes[i].curve.distance(p) <= reach)
    };
    let lacking = |flip: Vec2| {
        let mirror = |p: Point2| middle + (p - middle).component_mul(&flip);
        let images = view.strokes.iter().filter_map(|stroke| match stroke.curve {
            Curve2::Line(a, b) => Some(Curve2::Line(mirror(a), mirror(b))),
            Curve2::Arc { center, radius, sweep, .. } => Some(Curve2::Arc {
                center: mirror(center),
                radius,
                start: (mirror(stroke.curve.point(1.0)) - mirror(center)).to_angle(),
                sweep,
            }),
            Curve2::Free(_) => None,
        });
        let lacking: Vec<Curve2> = images.filter(|image| !drawn(image.point(0.43))).collect();
        if lacking.len() <= 3 { lacking } else { Vec::new() }
    };
    [Vec2::new(-1.0, 1.0), Vec2::new(1.0, -1.0)].into_iter().flat_map(lacking).collect()
}

/// Circles between lines that the other views show and that nothing in this view accounts for.
fn circles(view: &View, drawing: &Drawing, reach: f64) -> Vec<Curve2> {
    let [across, down] = [view.frame.right, view.frame.up].map(|direction| {
        let accounted = stations(view, direction);
        let unmatched = |at: f64| {
            accounted
                .get(accounted.partition_point(|&known| known < at - reach))
                .is_none_or(|&known| known > at + reach)
        };
        depth_lines(view, direction, drawing, reach).into_iter().map(|at| (at, unmatched(at))).collect::<Vec<_>>()
    });
    let drawn = |lines: &[(f64, bool)], at: f64| {
        lines.get(lines.partition_point(|line| line.0 < at - reach)).is_some_and(|line| line.0 <= at + reach)
    };
    let mut found = Vec::new();
    for (own, other, turned) in [(&across, &down, false), (&down, &across, true)] {
        let place = |p: Point2| if turned { Point2::new(p.y, p.x) } else { p };
        for &(at, _) in own.iter().filter(|line| line.1).take(MAX_SUSPECTS) {
            let concentric = centers(view).map(|center| (center, (place(center).x - at).abs()));
            found.extend(
                concentric
                    .filter(|&(center, _)| drawn(own, 2.0 * place(center).x - at))
                    .map(|(center, radius)| Curve2::circle(center, radius)),
            );
            for &(opposite, _) in own.iter().filter(|line| line.0 > at && line.1) {
                let radius = (opposite - at).abs() / 2.0;
                let sides = other.iter().filter(|low| drawn(other, low.0 + 2.0 * radius));
                found.extend(
                    sides.map(|low| Curve2::circle(place(Point2::new((at + opposite) / 2.0, low.0 + radius)), radius)),
                );
            }
        }
    }
    let groups = crate::geom::clusters(
        &found,
        |circle| circle.length(),
        reach,
        |a, b| a.point(0.3).distance(b.point(0.3)) <= reach,
    );
    groups.iter().take(2 * MAX_SUSPECTS).map(|group| found[group[0]].clone()).collect()
}

/// The sorted positions along `direction` of the lines in other views that `view` sees end-on.
fn depth_lines(view: &View, direction: Vec3, drawing: &Drawing, reach: f64) -> Vec<f64> {
    let beside = drawing.views.iter().filter(|other| {
        perpendicular(other.frame.toward, direction) && perpendicular(other.frame.toward, view.frame.toward)
    });
    sorted(beside.flat_map(|other| levels(other, direction, reach)), reach)
}
