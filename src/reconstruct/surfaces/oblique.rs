//! Planes that no view shows edge-on. They are found, as in the papers, from pairs of edges.

use crate::geom::BoundedSurface;
use crate::geom::principal;
use crate::geom::{Box3, Curve, Index3, Span, Surface, clusters, parallel};
use crate::reconstruct::evidence::Evidence;

/// The straight candidate edges that lie along no principal axis.
pub fn struts(swept: &[BoundedSurface], evidence: &Evidence) -> Vec<Span> {
    let same = evidence.tolerance.same;
    let planes: Vec<&BoundedSurface> = swept.iter().filter(|wall| wall.surface.is_plane()).collect();
    let index = Index3::new(planes.iter().map(|wall| wall.domain));
    let mut struts = Vec::new();
    for slanted in planes.iter().filter(|wall| principal(wall.surface.axis().1).is_none()) {
        for other in index.overlapping(slanted.domain).map(|i| planes[i]) {
            let region = slanted.domain.intersection(other.domain);
            for curve in slanted.surface.meet(&other.surface, region, same) {
                let along = curve.velocity(0.0);
                let end_on = evidence.views.iter().any(|indexed| parallel(indexed.frame.toward, along));
                let Some(&range) = curve.within(region).first().filter(|_| !end_on) else { continue };
                let whole = Span { curve, range };
                let parts = evidence.shown_well(&whole).into_iter().filter(|[from, to]| to - from > 20.0 * same);
                struts.extend(parts.map(|range| Span { curve: whole.curve.clone(), range }));
            }
        }
    }
    let alike = |a: &Span, b: &Span| {
        [0.0, 1.0].iter().all(|&end| a.nearest(b.point(end)).1 <= 8.0 * same && b.nearest(a.point(end)).1 <= 8.0 * same)
    };
    let groups = clusters(&struts, |strut| strut.point(0.5).coords.sum(), 24.0 * same, alike);
    groups.into_iter().map(|group| struts[group[0]].clone()).collect()
}

pub fn planes(struts: &[Span], evidence: &Evidence) -> Vec<BoundedSurface> {
    let same = evidence.tolerance.same;
    let index = Index3::new(struts.iter().map(|strut| strut.bounds().grown(same)));
    let mut found: Vec<(Surface, [usize; 2])> = Vec::new();
    for (i, a) in struts.iter().enumerate() {
        for (j, b) in index.overlapping(a.bounds()).filter(|&j| j > i).map(|j| (j, &struts[j])) {
            let (Curve::Line { direction: u, .. }, Curve::Line { direction: v, .. }) = (&a.curve, &b.curve) else {
                continue;
            };
            let Some(&corner) = a.common_points(b, same).first() else { continue };
            let plane = Surface::plane_through(corner, u.cross(v).normalize());
            if !evidence.views.iter().any(|indexed| plane.axis().1.dot(&indexed.frame.toward).abs() < 1e-4) {
                found.push((plane, [i, j]));
            }
        }
    }
    let holds = |plane: &Surface, strut: usize| {
        [0.0, 1.0].iter().all(|&end| plane.distance(struts[strut].point(end)).abs() <= same)
    };
    let middle = evidence.bounds.center();
    let groups = clusters(
        &found,
        |(plane, _)| plane.distance(middle).abs(),
        50.0 * same,
        |a, b| b.1.iter().all(|&strut| holds(&a.0, strut)),
    );
    let wall = |group: Vec<usize>| {
        let edges = group.iter().flat_map(|&i| found[i].1);
        let around = edges.fold(Box3::EMPTY, |all, strut| all.union(struts[strut].bounds()));
        // Curved edges may reach beyond the straight ones.
        let domain = around.grown(0.25 * around.size().norm()).intersection(evidence.bounds);
        BoundedSurface { surface: found[group[0]].0, domain }
    };
    groups.into_iter().map(wall).collect()
}
