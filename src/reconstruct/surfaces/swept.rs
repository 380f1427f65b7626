//! Planes and cylinders: a view's lines and arcs, swept along its direction.

use super::drum;
use crate::geom::BoundedSurface;
use crate::geom::principal;
use crate::geom::{Box2, Box3, Curve2, Frame, Surface, Vec3, parallel, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::indexed_view::IndexedView;
use crate::sheet::Form;

pub fn surfaces(evidence: &Evidence) -> Vec<BoundedSurface> {
    let mut bounded = Vec::new();
    for indexed in &evidence.views {
        let mut curves: Vec<&Curve2> = indexed.curves().collect();
        // The longest line gives its plane most accurately, and the first of equal surfaces is kept.
        curves.sort_by(|a, b| b.length().total_cmp(&a.length()));

        bounded.extend(curves.into_iter().filter_map(|curve| sweep(curve, indexed, evidence)));
    }
    match evidence.form {
        Form::General => {}
        Form::Plate { thickness } => {
            let across = evidence.views[0].frame.toward.abs();
            let sides = [0.0, thickness].map(|offset| Surface::Plane { normal: across, offset });
            bounded.extend(sides.map(|surface| BoundedSurface { surface, domain: slab(&surface, evidence) }));
        }
        Form::Turned { origin, axis } => bounded.retain(|wall| match wall.surface {
            Surface::Plane { normal, .. } => parallel(normal, axis),
            // A cross hole goes through the axis, and is narrower than the part.
            Surface::Cylinder { origin: center, axis: along, radius } => {
                (center - origin).dot(&axis.cross(&along)).abs() <= evidence.tolerance.same
                    && 2.0 * radius < evidence.bounds.size().dot(&along.abs()) - evidence.tolerance.loose
            }
            _ => false,
        }),
    }
    bounded
}

fn sweep(curve: &Curve2, indexed: &IndexedView, evidence: &Evidence) -> Option<BoundedSurface> {
    let (same, frame) = (evidence.tolerance.same, &indexed.frame);
    match *curve {
        Curve2::Line(a, b) if a.distance(b) > 2.0 * same => {
            let (along, mut normal) = (frame.lift_vector(b - a), frame.lift_vector((b - a).quarter_turn()).normalize());
            let upright = |k: &usize| along[*k].abs() <= same && normal[*k].abs() > 0.999;
            if let Some(k) = (0..3).find(upright) {
                normal = Vec3::AXES[k];
            }
            let surface = Surface::plane_through(frame.lift(a.midpoint(b), 0.0), normal);
            let domain = if principal(normal).is_some() {
                slab(&surface, evidence)
            } else {
                // A section shows a slant only as far as the cut meets it.
                let beyond = if indexed.view.section.is_some() { 0.1 * curve.length() } else { 0.0 };
                prism(curve.bounds().grown(beyond), frame, evidence)
            };
            Some(BoundedSurface { surface, domain })
        }
        Curve2::Arc { center, radius, .. } if radius > 2.0 * same => {
            let axis = principal(frame.toward).map_or(frame.toward, |k| Vec3::AXES[k]);
            let (origin, length) =
                (frame.lift(center, frame.height(evidence.bounds.center())), evidence.bounds.size().norm());
            let domain = drum(origin, axis, radius, [-length, length], evidence);
            Some(BoundedSurface { surface: Surface::Cylinder { origin, axis, radius }, domain })
        }
        _ => None,
    }
}

/// The part's box, flattened onto a principal plane.
pub fn slab(plane: &Surface, evidence: &Evidence) -> Box3 {
    let ((point, normal), mut domain) = (plane.axis(), evidence.bounds);
    if let Some(k) = principal(normal) {
        let margin = 4.0 * evidence.tolerance.same;
        (domain.min[k], domain.max[k]) = (point[k] - margin, point[k] + margin);
    }
    domain
}

/// All of the part's box that a region of a principal view covers.
fn prism(region: Box2, frame: &Frame, evidence: &Evidence) -> Box3 {
    if principal(frame.right).is_none() || principal(frame.up).is_none() {
        return evidence.bounds;
    }
    let (region, far) = (
        region.grown(4.0 * evidence.tolerance.same),
        4.0 * evidence.bounds.max.coords.abs().sup(&evidence.bounds.min.coords.abs()).norm(),
    );
    Box3::around([frame.lift(region.min, -far), frame.lift(region.max, far)]).intersection(evidence.bounds)
}

/// Narrows the domain to where complete views draw the surface edge-on. False if nothing is left.
pub fn confine(wall: &mut BoundedSurface, evidence: &Evidence) -> bool {
    let surface = wall.surface;
    let edge_on =
        evidence.views.iter().filter(|indexed| indexed.complete && surface.is_extruded_along(indexed.frame.toward));
    for indexed in edge_on {
        let on_surface = |curve: &Curve2| {
            let kinds_agree = matches!(curve, Curve2::Line(..)) == surface.is_plane();
            let gap = |t: f64| surface.distance(indexed.frame.lift(curve.point(t), 0.0)).abs();
            kinds_agree && [0.0, 0.4, 0.7, 1.0].into_iter().all(|t| gap(t) <= indexed.reach())
        };
        let region = Box2::around(wall.domain.corners().map(|corner| indexed.frame.project(corner)));
        let curves = indexed.strokes_near(region).map(|(_, stroke)| &stroke.curve).filter(|curve| on_surface(curve));
        let drawn = curves.fold(Box2::EMPTY, |all, curve| all.union(curve.bounds()));
        if drawn.is_empty() {
            return false;
        }
        wall.domain = wall.domain.intersection(prism(drawn, &indexed.frame, evidence));
    }
    !wall.domain.is_empty()
}
