//! Joins strokes into maximal lines and arcs, and removes what lies on top of another.

use crate::geom::intervals::{self, Interval};
use crate::geom::{Curve2, Index2, Point2, Tolerance, UnionFind};
use crate::sheet::plane::{along, same_carrier, stretch};
use crate::sheet::{Stroke, Style};
use std::f64::consts::TAU;

/// Lines are not joined if that leaves one of their ends this many tolerances aside.
const BENT: f64 = 4.0;

/// Joins the strokes of one style that overlap or touch. Also returns the stretches drawn twice.
pub fn join(strokes: Vec<Stroke>, same: f64) -> (Vec<Stroke>, Vec<Stroke>) {
    let index = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
    let mut sets = UnionFind::new(strokes.len());
    for (i, a) in strokes.iter().enumerate() {
        if sets.root(i) != i && a.curve == strokes[sets.root(i)].curve {
            continue;
        }
        for j in index.overlapping(a.curve.bounds().grown(same)) {
            let b = &strokes[j];
            if (a.style, a.optional) == (b.style, b.optional) && j != i && continues(&a.curve, &b.curve, same) {
                sets.join(i, j);
            }
        }
    }
    let (mut joined, mut doubled) = (Vec::new(), Vec::new());
    for group in sets.groups(0..strokes.len()) {
        let members = || group.iter().map(|&i| &strokes[i]);
        let longest =
            members().fold(&strokes[group[0]], |a, b| if b.curve.length() > a.curve.length() { b } else { a });
        let mut handles: Vec<u64> = members().flat_map(|stroke| stroke.handles.iter().copied()).collect();
        handles.sort_unstable();
        handles.dedup();
        let like = |curve: Curve2| Stroke { curve, handles: handles.clone(), ..*longest };
        if group.len() == 1 || matches!(longest.curve, Curve2::Free(_)) {
            joined.push(like(longest.curve.clone()));
            continue;
        }
        // A short line may lie along two others that meet at a slight angle.
        let all = united(&longest.curve, members(), Vec::new(), same);
        let is_off = |line: &Curve2| {
            members().flat_map(|stroke| stroke.curve.ends()).any(|end| line.distance(end) > BENT * same)
        };
        if matches!(&all[..], [line @ Curve2::Line(..)] if is_off(line)) {
            joined.extend(members().cloned());
            continue;
        }
        let stretches: Vec<Interval> = members().map(|stroke| stretch(&longest.curve, &stroke.curve)).collect();
        let twice = intervals::covered_by(&[&stretches], 2).into_iter().find(|[from, to]| to - from > 10.0 * same);
        doubled.extend(twice.map(|part| like(along(&longest.curve, part))));
        joined.extend(united(&longest.curve, members(), stretches, same).into_iter().map(like));
    }
    (joined, doubled)
}

pub fn continues(a: &Curve2, b: &Curve2, same: f64) -> bool {
    if let (Curve2::Free(_), Curve2::Free(_)) = (a, b) {
        let lies_on = |a: &Curve2, b: &Curve2| (0..=8).all(|k| b.distance(a.point(f64::from(k) / 8.0)) <= 4.0 * same);
        return lies_on(a, b) || lies_on(b, a);
    }
    let ends_on = |a: &Curve2, b: &Curve2| a.ends().into_iter().any(|end| b.distance(end) <= same);
    same_carrier(a, b, same) && (ends_on(a, b) || ends_on(b, a))
}

fn united<'a>(
    base: &Curve2,
    members: impl Iterator<Item = &'a Stroke>,
    stretches: Vec<Interval>,
    same: f64,
) -> Vec<Curve2> {
    let Curve2::Arc { center, radius, .. } = *base else {
        // The outermost ends themselves are kept, which are more exact than the longest line extended.
        let ends: Vec<_> = members.flat_map(|stroke| stroke.curve.ends()).collect();
        let order = |a: &&Point2, b: &&Point2| {
            base.direction(0.0).dot(&a.coords).total_cmp(&base.direction(0.0).dot(&b.coords))
        };
        let line = ends.iter().min_by(order).zip(ends.iter().max_by(order));
        return line.map(|(from, to)| Curve2::Line(*from, *to)).into_iter().collect();
    };
    let round = TAU * radius;
    let mut parts =
        intervals::union(stretches.into_iter().flat_map(|part| intervals::wrapped(part, round)).collect(), same);
    if let [first, .., last] = parts[..]
        && first[0] + round - last[1] <= same
    {
        parts.pop();
        parts[0][0] = last[0] - round;
    }
    let arc = |[from, to]: Interval| {
        if to - from >= round - same { Curve2::circle(center, radius) } else { along(base, [from, to]) }
    };
    parts.into_iter().map(arc).collect()
}

/// Cuts from each stroke what a stronger one covers: visible before hidden, and certain before optional.
pub fn uncover(strokes: Vec<Stroke>, Tolerance { same, loose }: Tolerance) -> Vec<Stroke> {
    let rank = |stroke: &Stroke| (stroke.optional, stroke.style == Style::Hidden);
    let index = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
    let mut kept = Vec::new();
    for stroke in &strokes {
        let curve = &stroke.curve;
        let near = (rank(stroke) > (false, false)).then(|| index.overlapping(curve.bounds().grown(same)));
        let stronger = near.into_iter().flatten().map(|j| &strokes[j]).filter(|other| rank(other) < rank(stroke));
        if let Curve2::Free(_) = curve {
            let stronger = Vec::from_iter(stronger);
            let covered_within = |reach: f64| {
                intervals::union(
                    stronger.iter().flat_map(|other| curve.shared_with(&other.curve, reach)).collect(),
                    0.0,
                )
            };
            // One that never leaves them is a rough fit to the same edge. One that does leaves by degrees.
            let is_all = |covered: &Vec<Interval>| intervals::complement(covered, [0.0, 1.0]).is_empty();
            let covered = Some(covered_within(loose)).filter(is_all).unwrap_or_else(|| covered_within(loose / 4.0));
            let parts = intervals::complement(&covered, [0.0, 1.0]).into_iter().map(|[from, to]| curve.part(from, to));
            let parts = parts.filter(|part| covered.is_empty() || part.length() > loose);
            kept.extend(parts.map(|curve| Stroke { curve, ..stroke.clone() }));
            continue;
        }
        let mut covered = Vec::new();
        for other in stronger.map(|other| &other.curve).filter(|other| continues(curve, other, same)) {
            let [from, to] = stretch(curve, other);
            covered.push([from, to]);
            if let Curve2::Arc { radius, .. } = curve {
                covered.push([from - TAU * radius, to - TAU * radius]);
            }
        }
        covered.retain(|[from, to]| *to > same && *from < curve.length() - same);
        if covered.is_empty() {
            kept.push(stroke.clone());
            continue;
        }
        let left = intervals::complement(&intervals::union(covered, same), [0.0, curve.length()]);
        let parts = left.into_iter().filter(|[from, to]| to - from > 2.0 * same);
        kept.extend(parts.map(|part| Stroke { curve: along(curve, part), ..stroke.clone() }));
    }
    kept
}
