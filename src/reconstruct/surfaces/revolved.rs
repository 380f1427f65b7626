//! Cones, spheres and tori: a view's lines and arcs, turned about an axis that another view shows.

use super::drum;
use crate::features;
use crate::geom::BoundedSurface;
use crate::geom::{Box2, Curve2, Point2, Point3, Span, Surface, Vec3, clusters, parallel, perpendicular, prelude::*};
use crate::reconstruct::evidence::{Evidence, Support};
use crate::reconstruct::indexed_view::IndexedView;
use crate::sheet::Form;

/// In radians.
const SHALLOW: f64 = 0.7;

pub struct Axis {
    origin: Point3,
    direction: Vec3,
    /// The radii of the circles drawn about it. `None` if the whole view is turned about it.
    radii: Option<Vec<f64>>,
}

/// The axes of these cylinders, and that of a turned part.
pub fn drawn_axes(bounded: &[BoundedSurface], evidence: &Evidence) -> Vec<Axis> {
    let cylinders: Vec<(Point3, Vec3, f64)> = bounded
        .iter()
        .filter_map(|wall| match wall.surface {
            Surface::Cylinder { origin, axis, radius } => {
                Some((origin.coords.reject_from_normalized(axis).into(), axis, radius))
            }
            _ => None,
        })
        .collect();
    let same = evidence.tolerance.same;
    let groups = clusters(
        &cylinders,
        |c| c.0.coords.dot(&Vec3::new(0.31, 0.53, 0.79)),
        same,
        |a, b| parallel(a.1, b.1) && a.0.distance(b.0) <= same,
    );
    let axis = |group: Vec<usize>| {
        let (origin, direction, _) = cylinders[group[0]];
        Axis { origin, direction, radii: Some(group.iter().map(|&i| cylinders[i].2).collect()) }
    };
    match evidence.form {
        Form::Turned { origin, axis } => vec![Axis { origin, direction: axis, radii: None }],
        _ => groups.into_iter().map(axis).collect(),
    }
}

pub fn surfaces(axis: &Axis, struts: &[Span], evidence: &Evidence) -> Vec<BoundedSurface> {
    let same = evidence.tolerance.same;
    let beside = evidence.views.iter().filter(|indexed| perpendicular(indexed.frame.toward, axis.direction));
    let mut profiles: Vec<(Curve2, bool)> = beside.flat_map(|indexed| profiles_in(indexed, axis, evidence)).collect();
    let Some(radii) = &axis.radii else {
        return profiles.iter().filter_map(|(profile, _)| turn(profile, axis, evidence)).collect();
    };
    let ends_at_circle = |line: &Curve2| line.ends().iter().any(|end| has_radius(radii, end.x, same));
    profiles.extend(
        struts.iter().filter_map(|strut| ruling(strut, axis, same)).filter(ends_at_circle).map(|line| (line, true)),
    );
    if evidence.leniency.support > Support::Confirmed {
        let views = Vec::from_iter(evidence.views.iter().map(|indexed| indexed.view));
        let cones = features::unseen_cones(&views, axis.origin, axis.direction, evidence.tolerance);
        profiles.extend(cones.into_iter().map(|cone| (cone, true)));
    }
    // A tangent edge is often not drawn, so each accepted profile vouches for those that join it.
    let (mut accepted, mut joints): (Vec<Curve2>, Vec<Point2>) = Default::default();
    loop {
        let joins = |profile: &Curve2| {
            profile.ends().iter().any(|end| joints.iter().any(|joint| joint.distance(*end) <= 4.0 * same))
        };
        let (fresh, rest): (Vec<_>, Vec<_>) =
            profiles.into_iter().partition(|(profile, shown)| *shown || joins(profile));
        if fresh.is_empty() {
            return accepted.iter().filter_map(|profile| turn(profile, axis, evidence)).collect();
        }
        joints = fresh.iter().flat_map(|(profile, _)| profile.ends()).filter(|end| end.x.abs() > same).collect();
        accepted.extend(fresh.into_iter().map(|(profile, _)| profile));
        profiles = rest;
    }
}

fn has_radius(radii: &[f64], reach: f64, same: f64) -> bool {
    radii.iter().any(|radius| (radius - reach.abs()).abs() <= 2.0 * same)
}

/// The view's lines and arcs near the axis, with `x` across it and `y` along it, and whether the
/// other views show each as turned about it.
fn profiles_in(indexed: &IndexedView, axis: &Axis, evidence: &Evidence) -> Vec<(Curve2, bool)> {
    let same = evidence.tolerance.same;
    let (origin, along) = (indexed.frame.project(axis.origin), indexed.frame.project_vector(axis.direction));
    let across = -along.quarter_turn();
    let local = |p: Point2| Point2::new((p - origin).dot(&across), (p - origin).dot(&along));
    let length = evidence.bounds.size().norm() + axis.origin.distance(evidence.bounds.center());
    let widest = axis.radii.as_ref().map_or(length, |radii| radii.iter().copied().fold(0.0, f64::max));
    // An undrawn tangent edge may lie outside the widest circle.
    let band = 2.0 * widest;
    let corners =
        [-1.0, 1.0].into_iter().flat_map(|a| [-1.0, 1.0].map(|b| origin + along * a * length + across * b * band));
    let curves = indexed.strokes_near(Box2::around(corners)).map(|(_, stroke)| &stroke.curve);
    let profile = |curve: &Curve2| match *curve {
        Curve2::Line(a, b) => {
            let step = (local(b) - local(a)).abs();
            (step.y > 2.0 * same && (step.x > 2.0 * same || axis.radii.is_none()))
                .then(|| Curve2::Line(local(a), local(b)))
        }
        Curve2::Arc { center, radius, start, sweep } => {
            Some(Curve2::Arc { center: local(center), radius, start: start - across.to_angle(), sweep })
        }
        Curve2::Free(_) => None,
    };
    let is_seen_end_on = evidence.views.iter().any(|other| parallel(other.frame.toward, axis.direction));
    let shown = |profile: &Curve2| {
        let span = profile.bounds();
        let within = !is_seen_end_on || span.min.x.abs().max(span.max.x.abs()) <= widest + 2.0 * same;
        // A shallow arc that ends on a circle is most often the mouth of a cross hole.
        let is_doubtful =
            evidence.leniency.support < Support::Hinted && matches!(profile, Curve2::Arc { sweep: ..SHALLOW, .. });
        (!is_doubtful && has_rim(profile, indexed.frame.lift_vector(across), axis, evidence))
            || (within && is_drawn_all_round(profile, indexed, axis, evidence))
    };
    let is_confirmed =
        |profile: &Curve2| evidence.leniency.support > Support::Confirmed || is_in_every_view(profile, axis, evidence);
    curves.filter_map(profile).filter(is_confirmed).map(|profile| (profile.clone(), shown(&profile))).collect()
}

/// Whether a circle about the axis passes through the profile, which lies in the direction `outward`.
fn has_rim(profile: &Curve2, outward: Vec3, axis: &Axis, evidence: &Evidence) -> bool {
    let end_on =
        evidence.views.iter().find(|indexed| indexed.complete && parallel(indexed.frame.toward, axis.direction));
    landmarks(profile).iter().any(|mark| {
        has_radius(axis.radii.as_deref().unwrap_or_default(), mark.x, evidence.tolerance.same)
            && end_on.is_none_or(|indexed| {
                indexed.passes_near(indexed.frame.project(axis.origin + outward * mark.x), indexed.tolerance.loose)
            })
    })
}

/// At which of three points on each side of the axis the view draws the profile.
fn sightings(profile: &Curve2, indexed: &IndexedView, axis: &Axis) -> impl Iterator<Item = bool> {
    let (origin, along) = (indexed.frame.project(axis.origin), indexed.frame.project_vector(axis.direction));
    let points = [0.13, 0.47, 0.83].map(|t| profile.point(t));
    [1.0, -1.0]
        .into_iter()
        .flat_map(move |side| points.map(|p| indexed.touches(origin + along * p.y + along.quarter_turn() * p.x * side)))
}

/// Whether each complete view across the axis draws the profile on one side at least.
fn is_in_every_view(profile: &Curve2, axis: &Axis, evidence: &Evidence) -> bool {
    let mut beside =
        evidence.views.iter().filter(|indexed| indexed.complete && perpendicular(indexed.frame.toward, axis.direction));
    beside.all(|indexed| sightings(profile, indexed, axis).filter(|&drawn| drawn).count() > 1)
}

fn is_drawn_all_round(profile: &Curve2, own: &IndexedView, axis: &Axis, evidence: &Evidence) -> bool {
    sightings(profile, own, axis).all(|drawn| drawn) && is_in_every_view(profile, axis, evidence)
}

/// The profile of the cone that has this line as a ruling, for a cone whose silhouette no view shows.
fn ruling(strut: &Span, axis: &Axis, same: f64) -> Option<Curve2> {
    let [a, b] = [0.0, 1.0].map(|share| strut.point(share) - axis.origin);
    let outward = (b - a).reject_from_normalized(axis.direction).try_unit()?;
    let place = |offset: Vec3| Point2::new(offset.dot(&outward), offset.dot(&axis.direction));
    let meets_axis = a.dot(&outward.cross(&axis.direction)).abs() <= same;
    (meets_axis && (place(b) - place(a)).abs().min() > 8.0 * same).then(|| Curve2::Line(place(a), place(b)))
}

/// The points of a profile that the view along the axis would show as circles.
fn landmarks(profile: &Curve2) -> Vec<Point2> {
    let mut points = profile.ends().to_vec();
    if let Curve2::Arc { center, radius, sweep, .. } = *profile {
        let span = profile.bounds();
        points.extend([span.min, span.max]);
        // A whole circle off the axis is a cross hole, unless its mirror image makes it a ring.
        if sweep > 6.0 && center.x.abs() > 1e-3 * radius {
            points.clear();
        }
    }
    points
}

fn turn(profile: &Curve2, axis: &Axis, evidence: &Evidence) -> Option<BoundedSurface> {
    let (same, span) = (evidence.tolerance.same, profile.bounds());
    let mut widest = span.min.x.abs().max(span.max.x.abs());
    let mut heights = [span.min.y, span.max.y];
    let side = profile.point(0.5).x.signum();
    let one_sided = span.min.x > -2.0 * same || span.max.x < 2.0 * same;
    let at = |height: f64| axis.origin + axis.direction * height;
    let surface = match *profile {
        Curve2::Line(..) if !one_sided || widest <= 2.0 * same => return None,
        Curve2::Line(a, b) if (a.x - b.x).abs() <= 2.0 * same => {
            Surface::Cylinder { origin: axis.origin, axis: axis.direction, radius: a.x.abs() }
        }
        Curve2::Line(a, b) => {
            let slope = side * (b.x - a.x) / (b.y - a.y);
            let apex = a.y - side * a.x / slope;
            // Flats may cut the silhouette short, while the cone goes on to the corners between them.
            let rim = axis.radii.iter().flatten().any(|radius| (radius - widest).abs() <= 2.0 * same);
            if !rim && axis.radii.is_some() {
                widest *= 1.5;
                let far = apex + widest / slope;
                heights = [heights[0].min(far), heights[1].max(far)];
            }
            // A drill point that breaks out of a wall goes on toward its tip where no silhouette shows it.
            if evidence.leniency.support == Support::Hinted {
                heights = [heights[0].min(apex), heights[1].max(apex)];
            }
            Surface::Cone { apex: at(apex), axis: axis.direction * slope.signum(), slope: slope.abs() }
        }
        Curve2::Arc { center, radius, .. } if center.x.abs() <= 2.0 * same => {
            // The arc need not be the silhouette's whole length, since other faces may cut into it.
            (widest, heights) = (radius, [center.y - radius, center.y + radius]);
            Surface::Sphere { center: at(center.y), radius }
        }
        Curve2::Arc { center, radius, .. } if one_sided => {
            Surface::Torus { center: at(center.y), axis: axis.direction, major: side * center.x, minor: radius }
        }
        _ => return None,
    };
    Some(BoundedSurface { surface, domain: drum(axis.origin, axis.direction, widest, heights, evidence) })
}
