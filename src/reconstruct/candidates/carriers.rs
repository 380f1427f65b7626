//! The curves that candidate edges lie on: where surfaces meet along drawn lines, and the seams that
//! cut each curved surface into patches.

use super::patch::Patches;
use crate::geom::intervals::{self, Interval};
use crate::geom::{Curve, Index3, Point3, Span, Surface, Vec3, clusters, parallel, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::surfaces::Sheath;

/// Surfaces whose normals are closer than this, in radians, meet in a tangent edge. About a degree:
/// no drafter draws so slight a crease on purpose.
pub const TANGENT: f64 = 0.02;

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

/// The sheaths from `first_cutter` on are cutting planes, which split faces but bear none. `None` if
/// there are more than `most`, or the time runs out.
pub fn carriers(
    sheaths: &[Sheath],
    first_cutter: usize,
    patches: &[Patches],
    evidence: &Evidence,
    most: usize,
) -> Option<Vec<Carrier>> {
    let same = evidence.tolerance.same;
    let index = Index3::new(sheaths.iter().map(|sheath| sheath.domain));
    let mut found = Vec::new();
    for (i, a) in sheaths[..first_cutter].iter().enumerate() {
        // Several pairs of surfaces may yet turn out to share a carrier.
        if found.len() / 2 > most || evidence.is_late() {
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
            let (b, region) = (&sheaths[j], a.domain.intersection(sheaths[j].domain));
            // Domains have margins, so those of surfaces that merely touch at a point overlap a little.
            if region.size().max() < 12.0 * same {
                continue;
            }
            for curve in a.surface.meet(&b.surface, region, same) {
                let curve = as_drawn(curve, [&a.surface, &b.surface], evidence);
                let inside = curve.within(region);
                let Some(whole) = hull(&curve, &inside) else { continue };
                if j >= first_cutter {
                    add(curve, [i, i], inside);
                } else if touch_along(&a.surface, &b.surface, &whole, same) {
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

fn hull(curve: &Curve, parts: &[Interval]) -> Option<Span> {
    Some(Span { curve: curve.clone(), range: [parts.first()?[0], parts.last()?[1]] })
}

fn touch_along(a: &Surface, b: &Surface, span: &Span, same: f64) -> bool {
    // A meridian leaves a torus whose tube crosses its axis.
    let on_both = |p: &Point3| a.distance(*p).abs().max(b.distance(*p).abs()) <= 4.0 * same;
    let mut points = [0.21, 0.47, 0.83].into_iter().map(|share| span.point(share)).filter(on_both).peekable();
    !(a.is_plane() && b.is_plane())
        && points.peek().is_some()
        && points.all(|p| a.normal(p).cross(&b.normal(p)).norm() < TANGENT)
}

/// Surfaces that nearly touch stay together over a wide band. Their joint is where a view draws it.
fn as_drawn(curve: Curve, surfaces: [&Surface; 2], evidence: &Evidence) -> Curve {
    let Curve::Line { origin, direction } = curve else { return curve };
    let same = evidence.tolerance.same;
    let radius = |surface: &Surface| if let Surface::Cylinder { radius, .. } = *surface { radius } else { 0.0 };
    let band = 3.0 * (surfaces.map(radius).into_iter().fold(0.0, f64::max) * same).sqrt();
    let touching = band > 0.0 && surfaces[0].normal(origin).cross(&surfaces[1].normal(origin)).norm() < TANGENT;
    let Some(ink) = evidence.inks.iter().find(|ink| touching && parallel(ink.frame.toward, direction)) else {
        return curve;
    };
    let ends = ink.ends_near(ink.frame.project(origin), band).map(|end| ink.frame.lift(end, ink.frame.height(origin)));
    let joints = ends.filter(|&end| surfaces.iter().all(|surface| surface.distance(end).abs() <= same));
    let joint = joints.min_by(|a, b| a.distance(origin).total_cmp(&b.distance(origin)));
    Curve::Line { origin: joint.filter(|joint| joint.distance(origin) > same).unwrap_or(origin), direction }
}

/// A smooth edge needs a line only where one of its surfaces is seen edge-on.
fn smooth_parts(curve: &Curve, mut parts: Vec<Interval>, sheaths: [&Sheath; 2], evidence: &Evidence) -> Vec<Interval> {
    for ink in evidence.inks.iter().filter(|ink| ink.complete) {
        if sheaths.iter().any(|sheath| sheath.surface.is_extruded_along(ink.frame.toward))
            && let Some(whole) = hull(curve, &parts)
        {
            parts = intervals::intersection(&parts, &ink.support(&whole));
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
