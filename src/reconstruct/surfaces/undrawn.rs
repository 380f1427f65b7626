//! Surfaces that no view shows edge-on, because that view is omitted or cut away. The two views
//! across them give just their edges and silhouettes.

use super::drum;
use crate::geom::BoundedSurface;
use crate::geom::intervals::Interval;
use crate::geom::{Box3, Curve2, Point3, Surface, Vec3, clusters, parallel, perpendicular, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::indexed_view::IndexedView;
use crate::sheet::Style;

/// With more possible edges than this, there are too many planes between them to search.
const MAX_RAILS: usize = 24;
/// More than this abreast are the edges of the body, which a section shows.
const MAX_ABREAST: usize = 64;
/// Under a chamfer of 45° a hexagon's flats reach past their edges by 0.134 of their width.
const CHAMFERED: f64 = 0.15;

/// Two complete views, and the direction across both, along which there is no complete view.
fn blind_side<'a>(evidence: &'a Evidence) -> Option<([&'a IndexedView<'a>; 2], Vec3)> {
    let complete = || evidence.views.iter().filter(|indexed| indexed.complete);
    let first = complete().next()?;
    let second = complete().find(|indexed| perpendicular(first.frame.toward, indexed.frame.toward))?;
    let shared = first.frame.toward.cross(&second.frame.toward);
    complete().all(|indexed| !parallel(indexed.frame.toward, shared)).then_some(([first, second], shared))
}

/// Cylinders between lines that lie equally far apart in both views, and look like a hole or have an axis.
pub fn rods(evidence: &Evidence) -> Vec<BoundedSurface> {
    let Some((views, shared)) = blind_side(evidence) else { return Vec::new() };
    let same = evidence.tolerance.same;
    let [own, mut other] = views.map(|indexed| flanks(indexed, shared, evidence.views.len() > 2));
    other.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    let mut bounded = Vec::new();
    for a in &own {
        let first = other.partition_point(|b| b.radius < a.radius - same);
        for b in other[first..].iter().take_while(|b| b.radius <= a.radius + same) {
            if a.range[1].min(b.range[1]) - a.range[0].max(b.range[0]) > 8.0 * same {
                let (origin, heights) = (
                    a.axis + b.axis.coords,
                    [a.range[0].min(b.range[0]) - a.radius, a.range[1].max(b.range[1]) + a.radius],
                );
                let surface = Surface::Cylinder { origin, axis: shared, radius: a.radius };
                bounded.push(BoundedSurface { surface, domain: drum(origin, shared, a.radius, heights, evidence) });
            }
        }
    }
    bounded
}

/// Two lines that may be the sides of a cylinder.
struct Flanks {
    axis: Point3,
    radius: f64,
    range: Interval,
}

fn flanks(indexed: &IndexedView, shared: Vec3, holes: bool) -> Vec<Flanks> {
    let reach = indexed.reach();
    let axes: Vec<(Point3, Interval)> =
        indexed.view.centre_lines.iter().filter_map(|line| stretch(line, indexed, shared)).collect();
    let lines: Vec<_> = indexed
        .view
        .strokes
        .iter()
        .filter_map(|stroke| Some((stretch(&stroke.curve, indexed, shared)?, stroke.style)))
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

/// An edge that both views allow: its offset, and its range along the direction that they share.
type Rail = (Point3, Interval);

/// Slanted planes between any two edges that the views allow. Where those are too many, only chamfers.
pub fn ramps(evidence: &Evidence) -> Vec<BoundedSurface> {
    let Some((views, shared)) = blind_side(evidence) else { return Vec::new() };
    let rails: Vec<Rail> = rails(views, shared, evidence).take(MAX_RAILS + 1).collect();
    if rails.len() > MAX_RAILS {
        let is_chamfer = |[p, q]: [Point3; 2]| {
            let [rise, run] = views.map(|indexed| (q - p).dot(&indexed.frame.toward).abs());
            (rise - run).abs() <= 4.0 * evidence.tolerance.same
        };
        return if evidence.views.len() > 2 { between_abreast(evidence, is_chamfer) } else { Vec::new() };
    }
    planes_between(&rails, views, shared, evidence, |_| true)
}

/// The flats of a hexagon about one of these cylinders, as on a screw's head or where a nut is sunk in, that no
/// view shows end-on. Lines are seldom spaced so by chance.
pub fn hexagons(bounded: &[BoundedSurface], evidence: &Evidence) -> Vec<BoundedSurface> {
    let Some((_, shared)) = blind_side(evidence) else { return Vec::new() };
    let axis = |wall: &BoundedSurface| match wall.surface {
        Surface::Cylinder { origin, axis, .. } if parallel(axis, shared) => {
            Some(origin.coords.reject_from_normalized(axis))
        }
        _ => None,
    };
    let (axes, reach) = (Vec::from_iter(bounded.iter().filter_map(axis)), 4.0 * evidence.tolerance.same);
    // A hexagon's side is as long as its corners are far from its centre.
    let is_side = |ends: [Point3; 2]| {
        let length = ends[0].distance(ends[1]);
        axes.iter().any(|axis| ends.iter().all(|end| (end.coords.distance(*axis) - length).abs() <= reach))
    };
    let mut flats = if axes.is_empty() { Vec::new() } else { between_abreast(evidence, is_side) };
    for BoundedSurface { domain, .. } in &mut flats {
        let beyond = shared.abs() * CHAMFERED * domain.size().reject_from_normalized(shared).norm();
        *domain = Box3 { min: domain.min - beyond, max: domain.max + beyond };
    }
    flats
}

/// Planes between the edges that are abreast and that `fit`.
fn between_abreast(evidence: &Evidence, fit: impl Fn([Point3; 2]) -> bool) -> Vec<BoundedSurface> {
    let Some((views, shared)) = blind_side(evidence) else { return Vec::new() };
    let (rails, reach) = (Vec::from_iter(rails(views, shared, evidence)), 2.0 * evidence.tolerance.same);
    evidence.effort.spend(rails.len() / 4);
    let abreast = |a: &Rail, b: &Rail| (0..2).all(|end| (a.1[end] - b.1[end]).abs() <= reach);
    let groups =
        clusters(&rails, |rail| rail.1[0], reach, abreast).into_iter().filter(|group| group.len() <= MAX_ABREAST);
    let within = |group: Vec<usize>| {
        planes_between(&Vec::from_iter(group.into_iter().map(|i| rails[i])), views, shared, evidence, &fit)
    };
    groups.flat_map(within).collect()
}

fn rails<'a>(views: [&'a IndexedView; 2], shared: Vec3, evidence: &'a Evidence) -> impl Iterator<Item = Rail> + 'a {
    lines_along(views[0], shared).flat_map(move |(across, own)| {
        lines_along(views[1], shared)
            .filter_map(move |(up, other)| Some((across + up.coords, overlap(own, other, evidence)?)))
    })
}

fn overlap(a: Interval, b: Interval, evidence: &Evidence) -> Option<Interval> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[a, b]| b - a > 8.0 * evidence.tolerance.same)
}

fn planes_between(
    rails: &[Rail],
    views: [&IndexedView; 2],
    shared: Vec3,
    evidence: &Evidence,
    fit: impl Fn([Point3; 2]) -> bool,
) -> Vec<BoundedSurface> {
    let (mut bounded, same) = (Vec::new(), evidence.tolerance.same);
    for (i, &(p, own)) in rails.iter().enumerate() {
        for &(q, other) in &rails[..i] {
            let apart = views.map(|indexed| (q - p).dot(&indexed.frame.toward).abs());
            if apart.iter().all(|&gap| gap > 8.0 * same) && fit([p, q]) && overlap(own, other, evidence).is_some() {
                let corners = own.iter().chain(&other).flat_map(|&at| [p + shared * at, q + shared * at]);
                let surface = Surface::plane_through(p, shared.cross(&(q - p)).normalize());
                bounded.push(BoundedSurface { surface, domain: Box3::around(corners).grown(4.0 * same) });
            }
        }
    }
    bounded
}

fn lines_along<'a>(indexed: &'a IndexedView, shared: Vec3) -> impl Iterator<Item = (Point3, Interval)> + 'a {
    indexed.curves().filter_map(move |curve| stretch(curve, indexed, shared))
}

/// The offset and the range of a line that runs along `shared`.
fn stretch(curve: &Curve2, indexed: &IndexedView, shared: Vec3) -> Option<(Point3, Interval)> {
    let &Curve2::Line(a, b) = curve else { return None };
    let [a, b] = [a, b].map(|end| indexed.frame.lift(end, 0.0));
    let (from, to) = (a.coords.dot(&shared), b.coords.dot(&shared));
    ((b - a).cross(&shared).norm() <= indexed.reach()).then_some((a - shared * from, [from.min(to), from.max(to)]))
}
