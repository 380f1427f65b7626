//! Which faults come of one mistake. A line drawn out of place is stray where it is, missing where it
//! should be, and spoils the lines that end on it.

use super::fault::Fault;
use crate::finding::Kind;
use crate::geom::{Curve2, Index2, UnionFind, Vec2, prelude::*};

/// A line is out of place by at most this share of the part; farther off, it is another line.
const FARTHEST: f64 = 0.05;
/// A line that was moved keeps its direction to this sine, and this share of its length.
const ALIGNED: f64 = 0.05;
const LEAST_KEPT: f64 = 0.7;
/// More faults than this are no repair however they are grouped.
pub const MAX_GROUPED: usize = 500;

/// The positions of the faults, one group for each mistake. `size` is the part's diagonal, and lines
/// within `touch` meet.
pub fn group(faults: &[Fault], size: f64, touch: f64) -> Vec<Vec<usize>> {
    if faults.len() > MAX_GROUPED {
        return (0..faults.len()).map(|i| vec![i]).collect();
    }
    let index = Index2::new(faults.iter().map(|fault| fault.curve.bounds()));
    let (mut sets, mut moves) = (UnionFind::new(faults.len()), Vec::new());
    for (i, a) in faults.iter().enumerate() {
        let near =
            index.overlapping(a.curve.bounds().grown(FARTHEST * size)).filter(|&j| j != i && faults[j].view == a.view);
        let near: Vec<usize> = near.collect();
        let shifts = near
            .iter()
            .filter_map(|&j| Some((j, shift(a, &faults[j]).filter(|shift| shift.norm() <= FARTHEST * size)?)));
        if let Some((j, shift)) = shifts.min_by(|a, b| a.1.norm().total_cmp(&b.1.norm())) {
            sets.join(i, j);
            moves.push((i, shift));
        }
        for j in near.into_iter().filter(|&j| a.curve.ends().iter().any(|&end| faults[j].curve.distance(end) <= touch))
        {
            sets.join(i, j);
        }
    }
    for (i, a) in faults.iter().enumerate() {
        let twins = (0..i).filter(|&j| {
            faults[j].view == a.view && (shares_entity(a, &faults[j]) || are_abreast(a, &faults[j], touch))
        });
        twins.for_each(|j| sets.join(i, j));
    }
    // Lines that are out of place alike were moved together.
    for (k, &(i, shift)) in moves.iter().enumerate() {
        let alike = moves[..k].iter().filter(|(j, other)| {
            faults[*j].view == faults[i].view && other.distance(shift) <= touch.min(shift.norm() / 4.0)
        });
        alike.for_each(|&(j, _)| sets.join(i, j));
    }
    sets.groups(0..faults.len())
}

/// How many stray lines have a missing one of their own nearby. Slips do not count.
pub fn displaced_count(faults: &[Fault], size: f64) -> u64 {
    let gross: Vec<&Fault> = faults.iter().filter(|fault| !fault.is_slight).take(MAX_GROUPED).collect();
    let mut unpaired = gross.clone();
    let is_displaced = |stray: &&&Fault| {
        unpaired.iter().position(|other| stands_for(stray, other, size)).map(|i| unpaired.swap_remove(i)).is_some()
    };
    gross.iter().filter(is_displaced).count() as u64
}

/// Whether a stray line is the missing one, out of place.
pub fn stands_for(stray: &Fault, missing: &Fault, size: f64) -> bool {
    missing.view == stray.view && shift(stray, missing).is_some_and(|shift| shift.norm() <= FARTHEST * size)
}

/// How far a stray line is from a missing one that it may stand for.
fn shift(stray: &Fault, missing: &Fault) -> Option<Vec2> {
    let (a, b) = (&stray.curve, &missing.curve);
    let is_alike = a.length().min(b.length()) >= LEAST_KEPT * a.length().max(b.length());
    if (stray.kind, missing.kind) != (Kind::Stray, Kind::Missing) || !is_alike {
        return None;
    }
    match (a, b) {
        (Curve2::Line(..), Curve2::Line(..)) if a.direction(0.0).perp(&b.direction(0.0)).abs() > ALIGNED => None,
        (Curve2::Arc { center: from, .. }, Curve2::Arc { center: to, .. }) if from != to => Some(to - from),
        _ => Some(b.point(b.nearest(a.point(0.5)).0) - a.point(0.5)),
    }
}

fn shares_entity(a: &Fault, b: &Fault) -> bool {
    a.handles.len() == 1 && a.handles == b.handles && a.curve.carrier_key() == b.curve.carrier_key()
}

/// The two sides of a hole that a view forgot, or drew in the wrong linetype.
fn are_abreast(a: &Fault, b: &Fault, touch: f64) -> bool {
    let way = a.curve.direction(0.0);
    let ([own, other], are_lines) = (
        [a, b].map(|fault| fault.curve.range_along(way)),
        [a, b].iter().all(|fault| matches!(fault.curve, Curve2::Line(..))),
    );
    are_lines
        && (a.kind, a.style) == (b.kind, b.style)
        && b.curve.direction(0.0).perp(&way).abs() <= ALIGNED
        && (0..2).all(|end| (own[end] - other[end]).abs() <= touch)
}
