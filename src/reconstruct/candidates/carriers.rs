//! The curves that candidate edges lie on: where surfaces meet along drawn lines, and the seams that
//! cut each curved surface into patches.

use super::patch::Patches;
use crate::geom::BoundedSurface;
use crate::geom::intervals::{self, Interval};
use crate::geom::{Curve, Index3, Span, Surface, TANGENT, Vec3, clusters, parallel, prelude::*};
use crate::reconstruct::evidence::Evidence;

/// A curve, and the stretches of it that may bound faces of each surface.
pub struct Carrier {
    pub curve: Curve,
    pub claims: Vec<Claim>,
}

pub struct Claim {
    pub range: Interval,
    /// The same surface twice for a seam.
    pub surfaces: [usize; 2],
}

/// The surfaces from `first_cutter` on are cutting planes, which split faces but bear none. `None` if
/// there are more than `most`, or the time runs out.
pub fn carriers(
    bounded: &[BoundedSurface],
    first_cutter: usize,
    patches: &[Patches],
    evidence: &Evidence,
    most: usize,
) -> Option<Vec<Carrier>> {
    let same = evidence.tolerance.same;
    let index = Index3::new(bounded.iter().map(|wall| wall.domain));
    let mut found = Vec::new();
    for (i, a) in bounded[..first_cutter].iter().enumerate() {
        // Several pairs of surfaces may yet turn out to share a carrier.
        if found.len() / 2 > most || evidence.effort.is_exhausted() {
            return None;
        }
        let mut add = |curve: Curve, surfaces: [usize; 2], parts: Vec<Interval>| {
            let claims: Vec<Claim> = parts.into_iter().map(|range| Claim { range, surfaces }).collect();
            if !claims.is_empty() {
                found.push(Carrier { curve, claims });
            }
        };
        for seam in patches[i].seams() {
            let parts = smooth_parts(&seam, seam.within(a.domain.grown(4.0 * same)), [a, a], evidence);
            add(seam, [i, i], parts);
        }
        let mut others: Vec<usize> = index.overlapping(a.domain).filter(|&j| j > i).collect();
        others.sort_unstable();
        for j in others {
            let (b, region) = (&bounded[j], a.domain.intersection(bounded[j].domain));
            // Domains have margins, so those of surfaces that merely touch at a point overlap a little.
            if region.size().max() < 12.0 * same {
                continue;
            }
            let curves = a.surface.meet(&b.surface, region, same);
            evidence.effort.spend(meeting_effort([&a.surface, &b.surface], &curves));
            for curve in curves {
                let curve = as_drawn(curve, [&a.surface, &b.surface], evidence);
                let inside = curve.within(region);
                let Some(whole) = hull(&curve, &inside) else { continue };
                if j >= first_cutter {
                    add(curve, [i, i], inside);
                } else if a.surface.touches_along(&b.surface, &whole, same) {
                    let parts = smooth_parts(&curve, inside, [a, b], evidence);
                    add(curve, [i, j], parts);
                } else {
                    add(curve, [i, j], evidence.shown(&whole, inside));
                }
            }
        }
    }
    Some(merge_equal(found, evidence)).filter(|carriers| carriers.len() <= most)
}

/// A curve without a closed form is traced knot by knot, after a search for where it starts.
fn meeting_effort(surfaces: [&Surface; 2], curves: &[Curve]) -> usize {
    let knots = |curve: &Curve| if let Curve::Spline(spline) = curve { 3 * spline.knots.len() } else { 1 };
    let is_round = |surface: &&Surface| matches!(surface, Surface::Torus { .. } | Surface::Sphere { .. });
    curves.iter().map(knots).sum::<usize>() + if surfaces.iter().any(is_round) { 20 } else { 1 }
}

fn hull(curve: &Curve, parts: &[Interval]) -> Option<Span> {
    Some(Span { curve: curve.clone(), range: [parts.first()?[0], parts.last()?[1]] })
}

/// Surfaces that nearly touch stay together over a wide band. Their joint is where a view draws it.
fn as_drawn(curve: Curve, surfaces: [&Surface; 2], evidence: &Evidence) -> Curve {
    let Curve::Line { origin, direction } = curve else { return curve };
    let same = evidence.tolerance.same;
    let radius = |surface: &Surface| if let Surface::Cylinder { radius, .. } = *surface { radius } else { 0.0 };
    let band = 3.0 * (surfaces.map(radius).into_iter().fold(0.0, f64::max) * same).sqrt();
    let touching = band > 0.0 && surfaces[0].normal(origin).cross(&surfaces[1].normal(origin)).norm() < TANGENT;
    let Some(indexed) = evidence.views.iter().find(|indexed| touching && parallel(indexed.frame.toward, direction))
    else {
        return curve;
    };
    let ends = indexed
        .ends_near(indexed.frame.project(origin), band)
        .map(|end| indexed.frame.lift(end, indexed.frame.height(origin)));
    let joints = ends.filter(|&end| surfaces.iter().all(|surface| surface.distance(end).abs() <= same));
    let joint = joints.min_by(|a, b| a.distance(origin).total_cmp(&b.distance(origin)));
    Curve::Line { origin: joint.filter(|joint| joint.distance(origin) > same).unwrap_or(origin), direction }
}

/// A smooth edge needs a line only where one of its surfaces is seen edge-on.
fn smooth_parts(
    curve: &Curve,
    mut parts: Vec<Interval>,
    bounded: [&BoundedSurface; 2],
    evidence: &Evidence,
) -> Vec<Interval> {
    for indexed in evidence.views.iter().filter(|indexed| indexed.complete && !evidence.admits_any_edge) {
        if bounded.iter().any(|wall| wall.surface.is_extruded_along(indexed.frame.toward))
            && let Some(whole) = hull(curve, &parts)
        {
            parts = intervals::intersection(&parts, &indexed.support(&whole));
        }
    }
    parts
}

/// Several pairs of surfaces may meet in one line or ellipse.
fn merge_equal(found: Vec<Carrier>, evidence: &Evidence) -> Vec<Carrier> {
    const SKEW: Vec3 = Vec3::new(0.31, 0.53, 0.79);
    let (same, middle) = (evidence.tolerance.same, evidence.bounds.center());
    let key = |carrier: &Carrier| match carrier.curve {
        Curve::Line { .. } => carrier.curve.point(carrier.curve.nearest(middle)).coords.dot(&SKEW),
        Curve::Ellipse { center, minor, .. } => center.coords.dot(&SKEW) + minor.norm(),
        Curve::Spline(_) => carrier.curve.point(0.0).coords.dot(&SKEW),
    };
    let alike = |a: &Carrier, b: &Carrier| {
        let on_first = |t: f64| a.curve.distance(b.curve.point(t)) <= same;
        match (&a.curve, &b.curve) {
            (Curve::Line { direction: u, .. }, Curve::Line { direction: v, .. }) => {
                parallel(*u, u.lerp(&(v * u.dot(v).signum()), 0.01))
                    && b.claims.iter().flat_map(|claim| claim.range).all(on_first)
            }
            (Curve::Ellipse { .. }, Curve::Ellipse { .. }) => [0.0, 1.3, 2.6, 3.9, 5.2].into_iter().all(on_first),
            _ => false,
        }
    };
    let merge = |group: Vec<usize>| {
        let curve = found[group[0]].curve.clone();
        let mut claims = Vec::new();
        for (own, claim) in
            group.iter().flat_map(|&i| found[i].claims.iter().map(|claim| (&found[i].curve, claim)).collect::<Vec<_>>())
        {
            let ranges = if *own == curve { vec![claim.range] } else { transfer(claim.range, own, &curve) };
            claims.extend(ranges.into_iter().map(|range| Claim { range, surfaces: claim.surfaces }));
        }
        Carrier { curve, claims }
    };
    clusters(&found, key, 20.0 * same, alike).into_iter().map(merge).collect()
}

/// A range of one curve as ranges of an equal one.
fn transfer([from, to]: Interval, own: &Curve, other: &Curve) -> Vec<Interval> {
    let start = other.nearest(own.point(from));
    let agrees = other.velocity(start).dot(&own.velocity(from)) > 0.0;
    let range = if agrees { [start, start + (to - from)] } else { [start - (to - from), start] };
    other.period().map_or(vec![range], |period| intervals::wrapped(range, period))
}
