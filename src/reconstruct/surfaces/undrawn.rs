//! Surfaces that no view shows edge-on, because that view is omitted or cut away. The two views
//! across them give just their edges and silhouettes.

use super::{Sheath, drum};
use crate::geom::intervals::Interval;
use crate::geom::{Box3, Curve2, Point3, Surface, Vec3, parallel, perpendicular, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::ink::Ink;
use crate::sheet::Style;

/// With more possible edges than this, there are too many planes between them to search.
const MAX_RAILS: usize = 24;

/// Two complete views, and the direction across both, along which there is no complete view.
fn blind_side<'a>(evidence: &'a Evidence) -> Option<([&'a Ink<'a>; 2], Vec3)> {
    let complete = || evidence.inks.iter().filter(|ink| ink.complete);
    let first = complete().next()?;
    let second = complete().find(|ink| perpendicular(first.frame.toward, ink.frame.toward))?;
    let shared = first.frame.toward.cross(&second.frame.toward);
    complete().all(|ink| !parallel(ink.frame.toward, shared)).then_some(([first, second], shared))
}

/// Cylinders between lines that lie equally far apart in both views, and look like a hole or have an axis.
pub fn rods(evidence: &Evidence) -> Vec<Sheath> {
    let Some((inks, shared)) = blind_side(evidence) else { return Vec::new() };
    let same = evidence.tolerance.same;
    let [own, mut other] = inks.map(|ink| flanks(ink, shared, evidence.inks.len() > 2));
    other.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    let mut sheaths = Vec::new();
    for a in &own {
        let first = other.partition_point(|b| b.radius < a.radius - same);
        for b in other[first..].iter().take_while(|b| b.radius <= a.radius + same) {
            if a.range[1].min(b.range[1]) - a.range[0].max(b.range[0]) > 8.0 * same {
                let (origin, heights) = (
                    a.axis + b.axis.coords,
                    [a.range[0].min(b.range[0]) - a.radius, a.range[1].max(b.range[1]) + a.radius],
                );
                let surface = Surface::Cylinder { origin, axis: shared, radius: a.radius };
                sheaths.push(Sheath { surface, domain: drum(origin, shared, a.radius, heights, evidence) });
            }
        }
    }
    sheaths
}

/// Two lines that may be the sides of a cylinder.
struct Flanks {
    axis: Point3,
    radius: f64,
    range: Interval,
}

fn flanks(ink: &Ink, shared: Vec3, holes: bool) -> Vec<Flanks> {
    let reach = ink.reach();
    let axes: Vec<(Point3, Interval)> =
        ink.view.centre_lines.iter().filter_map(|line| stretch(line, ink, shared)).collect();
    let lines: Vec<_> = ink
        .view
        .strokes
        .iter()
        .filter_map(|stroke| Some((stretch(&stroke.curve, ink, shared)?, stroke.style)))
        .collect();
    let mut found = Vec::new();
    for (i, &((p, own), style)) in lines.iter().enumerate() {
        for &((q, other), other_style) in &lines[..i] {
            let (axis, radius, range) =
                (p.midpoint(q), p.distance(q) / 2.0, [own[0].max(other[0]), own[1].min(other[1])]);
            let abreast = (0..2).all(|end| (own[end] - other[end]).abs() <= reach);
            let is_hole = holes && abreast && [style, other_style] == [Style::Hidden; 2];
            let has_axis =
                || axes.iter().any(|(at, [from, to])| at.distance(axis) <= reach && *from < range[1] && *to > range[0]);
            if radius > 2.0 * reach && range[1] > range[0] && (is_hole || has_axis()) {
                found.push(Flanks { axis, radius, range });
            }
        }
    }
    found
}

/// Slanted planes between any two edges that the views allow.
pub fn ramps(evidence: &Evidence) -> Vec<Sheath> {
    let Some(([first, second], shared)) = blind_side(evidence) else { return Vec::new() };
    let same = evidence.tolerance.same;
    let overlap = |a: Interval, b: Interval| Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[a, b]| b - a > 8.0 * same);
    let mut rails: Vec<(Point3, Interval)> = Vec::new();
    for (across, own) in lines_along(first, shared) {
        let matching =
            lines_along(second, shared).filter_map(|(up, other)| Some((across + up.coords, overlap(own, other)?)));
        rails.extend(matching);
        if rails.len() > MAX_RAILS {
            return Vec::new();
        }
    }
    let mut sheaths = Vec::new();
    for (i, &(p, own)) in rails.iter().enumerate() {
        for &(q, other) in &rails[..i] {
            let slanted = [first, second].iter().all(|ink| (q - p).dot(&ink.frame.toward).abs() > 8.0 * same);
            if slanted && overlap(own, other).is_some() {
                let corners = own.iter().chain(&other).flat_map(|&at| [p + shared * at, q + shared * at]);
                let surface = Surface::plane_through(p, shared.cross(&(q - p)).normalize());
                sheaths.push(Sheath { surface, domain: Box3::around(corners).grown(4.0 * same) });
            }
        }
    }
    sheaths
}

fn lines_along<'a>(ink: &'a Ink, shared: Vec3) -> impl Iterator<Item = (Point3, Interval)> + 'a {
    ink.curves().filter_map(move |curve| stretch(curve, ink, shared))
}

/// The offset and the range of a line that runs along `shared`.
fn stretch(curve: &Curve2, ink: &Ink, shared: Vec3) -> Option<(Point3, Interval)> {
    let &Curve2::Line(a, b) = curve else { return None };
    let [a, b] = [a, b].map(|end| ink.frame.lift(end, 0.0));
    let (from, to) = (a.coords.dot(&shared), b.coords.dot(&shared));
    ((b - a).cross(&shared).norm() <= ink.reach()).then_some((a - shared * from, [from.min(to), from.max(to)]))
}
