//! Proposes the slanted lines, arcs and circles that a view may lack.
//!
//! A missing upright line needs no proposal: its plane shows in a second view. Any other missing line
//! may be the only sign of its surface.

use crate::geom::{Box2, Curve2, Index2, Vec2, Vec3, clusters, perpendicular};
use crate::sheet::{Drawing, View};

/// A loose end is joined to this many of the corners nearest to it.
const NEIGHBOURS: usize = 6;
/// A view with more loose ends or unmatched lines than this is not a drawing with a few slips.
const MAX_SUSPECTS: usize = 24;

pub fn implied_lines(drawing: &Drawing) -> Vec<Vec<Curve2>> {
    let reach = 2.0 * drawing.tolerance.same;
    drawing.views.iter().map(|view| [bridges(view, reach), circles(view, drawing, reach)].concat()).collect()
}

fn centers(view: &View) -> impl Iterator<Item = Vec2> {
    view.strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, .. } => Some(center),
        _ => None,
    })
}

/// Lines and arcs that carry on from where a line stops in the open.
fn bridges(view: &View, reach: f64) -> Vec<Curve2> {
    let curves: Vec<&Curve2> = view.strokes.iter().map(|stroke| &stroke.curve).collect();
    let index = Index2::new(curves.iter().map(|curve| curve.bounds()));
    let (mut loose, mut corners) = (Vec::new(), Vec::new());
    for (i, curve) in curves.iter().enumerate().filter(|(_, curve)| curve.point(0.0).distance(curve.point(1.0)) > reach)
    {
        for (t, sign) in [(0.0, -1.0), (1.0, 1.0)] {
            let (point, onward) = (curve.point(t), curve.direction(t) * sign);
            let mut near = index.overlapping(Box2::around([point]).grown(reach));
            let met = near.any(|j| j != i && curves[j].distance(point) <= reach);
            if met { corners.push(point) } else { loose.push((point, onward)) }
        }
    }
    let corners: Vec<Vec2> = clusters(&corners, |p| p.x + 0.618 * p.y, 2.0 * reach, |a, b| a.distance(*b) <= reach)
        .iter()
        .map(|group| corners[group[0]])
        .collect();
    loose.truncate(MAX_SUSPECTS);
    let mut found = Vec::new();
    for &(from, onward) in &loose {
        let nearest = |mut points: Vec<Vec2>| {
            points.retain(|to| to.distance(from) > reach);
            points.sort_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
            points.into_iter().take(NEIGHBOURS)
        };
        for to in nearest(loose.iter().map(|end| end.0).collect()).chain(nearest(corners.clone())) {
            let chord = to - from;
            if chord.abs().min_element() > reach {
                found.push(Curve2::Line(from, to));
            }
            let aside = onward.perp_dot(chord);
            let tangent = (aside.abs() > reach).then(|| from + onward.perp() * chord.length_squared() / (2.0 * aside));
            let around = centers(view).filter(|center| (center.distance(from) - center.distance(to)).abs() <= reach);
            for center in around.take(2).chain(tangent) {
                let halfway = ((from - center) + (to - center)).normalize_or(onward);
                found.extend(Curve2::arc_through(from, center + halfway * center.distance(from), to));
            }
        }
    }
    found
}

/// Circles between lines that the other views show and that nothing in this view accounts for.
fn circles(view: &View, drawing: &Drawing, reach: f64) -> Vec<Curve2> {
    let [across, down] = [view.frame.right, view.frame.up].map(|direction| {
        let mut accounted: Vec<f64> = view
            .strokes
            .iter()
            .flat_map(|stroke| {
                let bounds = stroke.curve.bounds();
                [bounds.min, bounds.max].into_iter().chain(stroke.curve.ends())
            })
            .map(|p| view.frame.lift(p, 0.0).dot(direction))
            .collect();
        accounted.sort_by(f64::total_cmp);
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
        let place = |p: Vec2| if turned { Vec2::new(p.y, p.x) } else { p };
        for &(at, _) in own.iter().filter(|line| line.1).take(MAX_SUSPECTS) {
            let concentric = centers(view).map(|center| (center, (place(center).x - at).abs()));
            found.extend(
                concentric
                    .filter(|&(center, _)| drawn(own, 2.0 * place(center).x - at))
                    .map(|(center, radius)| Curve2::circle(center, radius)),
            );
            for &(opposite, _) in own.iter().filter(|line| line.0 != at) {
                let radius = (opposite - at).abs() / 2.0;
                let sides = other.iter().filter(|low| drawn(other, low.0 + 2.0 * radius));
                found.extend(
                    sides.map(|low| Curve2::circle(place(Vec2::new((at + opposite) / 2.0, low.0 + radius)), radius)),
                );
            }
        }
    }
    found
}

/// The sorted positions along `direction` of the lines in other views that `view` sees end-on.
fn depth_lines(view: &View, direction: Vec3, drawing: &Drawing, reach: f64) -> Vec<f64> {
    let beside = drawing.views.iter().filter(|other| {
        perpendicular(other.frame.toward, direction) && perpendicular(other.frame.toward, view.frame.toward)
    });
    let mut positions = Vec::new();
    for other in beside {
        for stroke in other.strokes.iter().filter(|stroke| matches!(stroke.curve, Curve2::Line(..))) {
            let [a, b] = stroke.curve.ends().map(|p| other.frame.lift(p, 0.0).dot(direction));
            positions.extend(((a - b).abs() <= reach).then_some(a));
        }
    }
    positions.sort_by(f64::total_cmp);
    positions.dedup_by(|a, b| (*a - *b).abs() <= reach);
    positions
}
