//! Gathers the shadows that lie on top of each other, so that each place in a view is judged once.

use super::shadows::{Shadow, accuracy};
use crate::geom::intervals::{self, Interval};
use crate::geom::{Curve2, Index2, Point2, Tolerance, clusters, prelude::*};
use std::f64::consts::TAU;

/// An unbroken stretch of a view that shadows fall on.
pub struct Track {
    pub curve: Curve2,
    /// Shadows by their position, each with the parameters that it covers.
    pub sightings: Vec<(Interval, usize)>,
}

pub fn tracks(shadows: &[Shadow], tolerance: Tolerance) -> Vec<Track> {
    // The longest of a group comes first, and gives it the best-defined direction.
    let mut order: Vec<(f64, usize)> = shadows.iter().map(|shadow| shadow.curve.length()).zip(0..).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let curves = order.into_iter().map(|(_, i)| (&shadows[i].curve, i));
    let (free, exact): (Vec<_>, Vec<_>) = curves.partition(|(curve, _)| matches!(curve, Curve2::Free(_)));
    let same = tolerance.same;
    let groups = clusters(&exact, |(curve, _)| curve.carrier_key(), 10.0 * same, |(a, _), (b, _)| alike(a, b, same));
    let mut tracks = free_tracks(&free, 2.0 * accuracy(tolerance) + same);
    for group in groups {
        let members: Vec<(&Curve2, usize)> = group.into_iter().map(|i| exact[i]).collect();
        tracks.extend(match *members[0].0 {
            Curve2::Arc { center, radius, .. } => around_circle(&members, center, radius, same),
            _ => along_line(&members, same),
        });
    }
    tracks
}

fn alike(a: &Curve2, b: &Curve2, same: f64) -> bool {
    match (a, b) {
        (Curve2::Line(p, _), Curve2::Line(..)) => {
            b.ends().iter().all(|end| a.direction(0.0).perp(&(end - p)).abs() <= same)
        }
        (Curve2::Arc { center: p, radius: r, .. }, Curve2::Arc { center: q, radius: s, .. }) => {
            p.distance(*q) + (r - s).abs() <= 2.0 * same
        }
        _ => false,
    }
}

fn along_line(members: &[(&Curve2, usize)], same: f64) -> Vec<Track> {
    let (origin, way) = (members[0].0.point(0.0), members[0].0.direction(0.0));
    let sighting = |&(curve, shadow): &(&Curve2, usize)| {
        let [a, b] = curve.ends().map(|end| (end - origin).dot(&way));
        ([a.min(b), a.max(b)], shadow)
    };
    let line = |[from, to]: Interval| Curve2::Line(origin + way * from, origin + way * to);
    runs(members.iter().map(sighting).collect(), 2.0 * same, line)
}

fn around_circle(members: &[(&Curve2, usize)], center: Point2, radius: f64, same: f64) -> Vec<Track> {
    let sightings_from = |zero: f64| -> Vec<(Interval, usize)> {
        let wrapped = |&(curve, shadow): &(&Curve2, usize)| {
            let start = (curve.point(0.0) - center).to_angle() - zero;
            intervals::wrapped([start, start + curve.length() / radius], TAU).into_iter().map(move |r| (r, shadow))
        };
        members.iter().flat_map(wrapped).collect()
    };
    // Count angles from within a gap, if there is one, so that no run is cut in two.
    let bridge = 2.0 * same / radius;
    let covered = intervals::union(sightings_from(0.0).into_iter().map(|(range, _)| range).collect(), bridge);
    let gap = intervals::complement(&covered, [0.0, TAU]).into_iter().find(|[from, to]| to - from > bridge);
    let zero = gap.map_or(0.0, |[from, to]| from.midpoint(to));
    let arc = |[from, to]: Interval| Curve2::Arc { center, radius, start: zero + from, sweep: to - from };
    runs(sightings_from(zero), bridge, arc)
}

/// A track for each stretch that the sightings cover with no gap wider than `bridge`.
fn runs(mut sightings: Vec<(Interval, usize)>, bridge: f64, curve: impl Fn(Interval) -> Curve2) -> Vec<Track> {
    sightings.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let covered = intervals::union(sightings.iter().map(|(range, _)| *range).collect(), bridge);
    let mut rest = &sightings[..];
    let track = |[from, to]: Interval| {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|(range, _)| range[0] <= to));
        let sightings = own.iter().map(|&(range, shadow)| (range.map(|t| (t - from) / (to - from)), shadow));
        Track { curve: curve([from, to]), sightings: sightings.collect() }
    };
    covered.into_iter().filter(|[from, to]| from < to).map(track).collect()
}

/// Each curve joins the tracks of longer ones where it can, and what is left of it starts new ones.
fn free_tracks(free: &[(&Curve2, usize)], reach: f64) -> Vec<Track> {
    let index = Index2::new(free.iter().map(|(curve, _)| curve.bounds().grown(reach)));
    let mut started: Vec<Vec<Track>> = Vec::new();
    for (i, &(curve, shadow)) in free.iter().enumerate() {
        let (mut shared, length) = (Vec::new(), curve.length());
        for earlier in index.overlapping(curve.bounds()).filter(|&earlier| earlier < i) {
            for track in &mut started[earlier] {
                let own = curve.shared_with(&track.curve, reach);
                if own.iter().any(|&[from, to]| curve.part(from, to).length() > (4.0 * reach).min(length / 2.0)) {
                    track.sightings.extend(track.curve.shared_with(curve, reach).into_iter().map(|r| (r, shadow)));
                    shared.extend(own);
                }
            }
        }
        let rest = intervals::complement(&intervals::union(shared, 0.0), [0.0, 1.0]).into_iter();
        let rest = rest.map(|[from, to]| curve.part(from, to)).filter(|part| part.length() > reach.min(length / 2.0));
        started.push(rest.map(|curve| Track { curve, sightings: vec![([0.0, 1.0], shadow)] }).collect());
    }
    started.into_iter().flatten().collect()
}
