//! Lays the candidate edges over a view's lines, and cuts both into pieces along which nothing changes.

use crate::geom::intervals::{self, Interval};
use crate::geom::{Curve, Curve2, Vec2, clusters, prelude::*};
use crate::reconstruct::candidates::Candidates;
use crate::reconstruct::indexed_view::IndexedView;
use crate::sheet::Style;
use std::f64::consts::TAU;

/// A drawn line, or a place where edges would need one.
pub struct Track {
    pub curve: Curve2,
    pub stroke: Option<usize>,
    /// In order along the curve.
    pub pieces: Vec<Piece>,
}

pub struct Piece {
    pub range: Interval,
    pub sightings: Vec<Sighting>,
}

/// An edge that runs along a piece.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub edge: usize,
    /// Whether it only runs near it, as an intersection curve does near the curve drawn for it.
    pub loose: bool,
}

/// The tracks of the view, for these edges. If `faulty`, a line of any style may be an outline.
pub fn tracks(
    candidates: &Candidates,
    camera: usize,
    indexed: &IndexedView,
    edges: &[usize],
    faulty: bool,
) -> Vec<Track> {
    let strokes = &indexed.view.strokes;
    let mut along: Vec<Vec<(Interval, Sighting)>> = vec![Vec::new(); strokes.len()];
    let mut undrawn: Vec<(Curve2, usize)> = Vec::new();
    let (exact, loose_reach) = (indexed.reach(), indexed.tolerance.loose);
    for &edge in edges {
        let Some(shadow) = candidates.shadow(camera, edge) else { continue };
        let length = shadow.length();
        // A short enough piece of any curve passes for a line or an arc.
        let disguised = matches!(candidates.edge(edge).span.curve, Curve::Spline(_)) && length < 20.0 * loose_reach;
        let mut covered = Vec::new();
        for (i, stroke) in indexed.strokes_near(shadow.bounds().grown(loose_reach)) {
            let loose = disguised || [shadow, &stroke.curve].iter().any(|curve| matches!(curve, Curve2::Free(_)));
            for (own, other) in overlaps(shadow, &stroke.curve, if loose { loose_reach } else { exact }) {
                covered.push(own);
                along[i].push((other, Sighting { edge, loose }));
            }
        }
        let bare = intervals::complement(&intervals::union(covered, 0.0), [0.0, 1.0]).into_iter();
        let bare = bare.filter(|[from, to]| (to - from) * length > exact).map(|[from, to]| shadow.part(from, to));
        undrawn.extend(bare.map(|curve| (curve, edge)));
    }
    let drawn =
        strokes.iter().zip(along).enumerate().map(|(i, (stroke, along))| (stroke.curve.clone(), Some(i), along));
    let blank = join_undrawn(&undrawn, indexed.tolerance.same).into_iter().map(|(curve, along)| (curve, None, along));
    let track = |(curve, stroke, along): (Curve2, Option<usize>, Vec<(Interval, Sighting)>)| {
        let visibility_matters = stroke.is_some() || !indexed.complete;
        let breaks = if visibility_matters { outline_crossings(&curve, stroke, indexed, faulty) } else { Vec::new() };
        let mut pieces = cut(&curve, breaks, &along, indexed);
        // Where an edge leaves a drawn line at a tangent, no one can say just where.
        let is_drawn = |piece: &Piece| {
            [0.1, 0.5, 0.9]
                .iter()
                .all(|share| indexed.touches(curve.point(piece.range[0] + (piece.range[1] - piece.range[0]) * share)))
        };
        pieces.retain(|piece| stroke.is_some() || !is_drawn(piece));
        Track { curve, stroke, pieces }
    };
    drawn.chain(blank).map(track).collect()
}

/// The stretches over which two curves run together, as ranges of the first and of the second.
fn overlaps(a: &Curve2, b: &Curve2, reach: f64) -> Vec<(Interval, Interval)> {
    if let (&Curve2::Line(p, q), &Curve2::Line(r, s)) = (a, b) {
        let (way, length) = ((s - r).normalize_or(Vec2::X), r.distance(s));
        if [p, q].iter().any(|end| way.perp(&(end - r)).abs() > reach) {
            return Vec::new();
        }
        let (from, to) = ((p - r).dot(&way), (q - r).dot(&way));
        let (low, high) = (from.min(to).max(0.0), from.max(to).min(length));
        let [first, last] = [low, high].map(|at| (at - from) / (to - from));
        return Vec::from_iter(
            (high - low > reach / 4.0).then_some(([first.min(last), first.max(last)], [low / length, high / length])),
        );
    }
    let mut stops = vec![0.0, 1.0];
    stops.extend(b.ends().map(|end| a.nearest(end)).iter().filter(|(_, gap)| *gap <= reach).map(|(t, _)| *t));
    stops.sort_by(f64::total_cmp);
    let together = |w: &[f64]| {
        let on_other = |share: f64| {
            Some(b.nearest(a.point(w[0] + (w[1] - w[0]) * share))).filter(|(_, gap)| *gap <= reach).map(|(t, _)| t)
        };
        let (middle, early, late) = (on_other(0.5)?, on_other(0.25)?, on_other(0.75)?);
        let (mut first, mut last) = (on_other(0.0)?, on_other(1.0)?);
        if early > late {
            std::mem::swap(&mut first, &mut last);
        }
        // On a closed curve, the join has two parameters.
        let range = [if first > middle { 0.0 } else { first }, if last < middle { 1.0 } else { last }];
        let aligned = a.direction((w[0] + w[1]) / 2.0).perp(&b.direction(middle)).abs() < 0.5;
        (w[1] - w[0] > 1e-9 && early != late && aligned).then_some(([w[0], w[1]], range))
    };
    stops.windows(2).filter_map(together).collect()
}

/// Joins the undrawn shadows that lie on one line or circle, since one added line would serve them all.
fn join_undrawn(undrawn: &[(Curve2, usize)], same: f64) -> Vec<(Curve2, Vec<(Interval, Sighting)>)> {
    let key = |(curve, _): &(Curve2, usize)| curve.carrier_key();
    let alike = |(a, _): &(Curve2, usize), (b, _): &(Curve2, usize)| match (a, b) {
        (Curve2::Line(p, _), Curve2::Line(..)) => {
            a.direction(0.0).perp(&b.direction(0.0)).abs() < 0.01
                && b.ends().iter().all(|end| a.direction(0.0).perp(&(end - p)).abs() <= same)
        }
        (Curve2::Arc { center: p, radius: r, .. }, Curve2::Arc { center: q, radius: s, .. }) => {
            p.distance(*q) + (r - s).abs() <= 2.0 * same
        }
        (Curve2::Free(_), Curve2::Free(_)) => {
            [0.0, 0.4, 1.0].iter().all(|&t| a.distance(b.point(t)).max(b.distance(a.point(t))) <= 2.0 * same)
        }
        _ => false,
    };
    let mut joined = Vec::new();
    for group in clusters(undrawn, key, 10.0 * same, alike) {
        let first = &undrawn[group[0]].0;
        let way = first.direction(0.0);
        let mut along: Vec<(Interval, Sighting)> = Vec::new();
        for (curve, edge) in group.iter().map(|&i| &undrawn[i]) {
            let ranges = match *curve {
                Curve2::Line(a, b) => {
                    let (a, b) = ((a - first.point(0.0)).dot(&way), (b - first.point(0.0)).dot(&way));
                    vec![[a.min(b), a.max(b)]]
                }
                Curve2::Arc { start, sweep, .. } => intervals::wrapped([start, start + sweep], TAU),
                Curve2::Free(_) => vec![[0.0, 1.0]],
            };
            along.extend(ranges.into_iter().map(|range| (range, Sighting { edge: *edge, loose: false })));
        }
        let unit = if let Curve2::Arc { radius, .. } = first { *radius } else { 1.0 };
        let mut runs = intervals::union(along.iter().map(|(range, _)| *range).collect(), 2.0 * same / unit);
        if let (Curve2::Arc { .. }, [head, .., tail]) = (first, &mut runs[..])
            && (head[0] + TAU - tail[1]) * unit <= 2.0 * same
        {
            along
                .iter_mut()
                .filter(|(range, _)| range[0] <= head[1])
                .for_each(|(range, _)| *range = range.map(|t| t + TAU));
            tail[1] = head[1] + TAU;
            runs.remove(0);
        }
        for [from, to] in runs {
            let curve = match *first {
                Curve2::Line(a, _) => Curve2::Line(a + way * from, a + way * to),
                Curve2::Arc { center, radius, .. } => Curve2::Arc { center, radius, start: from, sweep: to - from },
                Curve2::Free(_) => first.clone(),
            };
            let inside = along.iter().filter(|(range, _)| (from..=to).contains(&range[0]));
            joined
                .push((curve, inside.map(|(range, seen)| (range.map(|t| (t - from) / (to - from)), *seen)).collect()));
        }
    }
    joined
}

/// An edge comes into sight or goes out of it only behind a visible line, or at the border of a cut.
fn outline_crossings(curve: &Curve2, own: Option<usize>, indexed: &IndexedView, faulty: bool) -> Vec<f64> {
    let near = indexed.strokes_near(curve.bounds().grown(indexed.reach()));
    let outlines = near.filter(|(i, stroke)| Some(*i) != own && (faulty || stroke.style == Style::Visible));
    let mut breaks: Vec<f64> =
        outlines.flat_map(|(_, stroke)| curve.crossings(&stroke.curve, indexed.reach())).collect();
    for region in indexed.view.section.iter().flat_map(|section| &section.cuts).filter_map(|cut| cut.region.as_ref()) {
        let border = Curve2::Free(region.iter().chain(region.first()).copied().collect());
        breaks.extend(curve.crossings(&border, indexed.reach()));
    }
    breaks
}

fn cut(curve: &Curve2, mut breaks: Vec<f64>, along: &[(Interval, Sighting)], indexed: &IndexedView) -> Vec<Piece> {
    breaks.extend(along.iter().flat_map(|(range, _)| *range).chain([0.0, 1.0]));
    breaks.sort_by(f64::total_cmp);
    let vague = matches!(curve, Curve2::Free(_));
    let shortest = if vague { 2.0 * indexed.tolerance.loose } else { 2.0 * indexed.reach() } / curve.length();
    let ranges = breaks.windows(2).filter(|w| w[1] - w[0] > shortest);
    let mut pieces: Vec<Piece> = ranges.map(|w| Piece { range: [w[0], w[1]], sightings: Vec::new() }).collect();
    for &([from, to], sighting) in along {
        let first = pieces.partition_point(|piece| piece.range[0] < from);
        pieces[first..]
            .iter_mut()
            .take_while(|piece| piece.range[1] <= to)
            .for_each(|piece| piece.sightings.push(sighting));
    }
    pieces
}
