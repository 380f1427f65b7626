//! What to assume of a view that leaves its hidden lines out.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Point3, Vec3, clusters, perpendicular, prelude::*, sorted};
use crate::sheet::{Drawing, Stroke, Style, View};

/// The drawing, read as if every view that is not a section drew its hidden edges. `None` if they all do.
pub fn as_if_drawn(drawing: &Drawing) -> Option<Drawing> {
    drawing.views.iter().find(|view| !view.shows_hidden && view.section.is_none())?;
    let mut drawing = drawing.clone();
    drawing.views.iter_mut().for_each(|view| view.shows_hidden |= view.section.is_none());
    Some(drawing)
}

/// The drawing, read as if hidden edges were drawn only where they were thought needed.
pub fn with_some_omitted(drawing: &Drawing) -> Drawing {
    let mut drawing = drawing.clone();
    drawing.views.iter_mut().for_each(|view| view.shows_hidden = false);
    drawing
}

/// The drawing, read as if it drew every hidden edge like a visible one. `None` if any is dashed, or no views relate.
pub fn as_wireframe(drawing: &Drawing) -> Option<Drawing> {
    let is_plain = |view: &View| !view.shows_hidden && view.section.is_none();
    let mut drawing = as_if_drawn(drawing).filter(|_| drawing.views.len() > 1 && drawing.views.iter().all(is_plain))?;
    let advice = if drawing.projection_stated {
        ""
    } else {
        ", and the solid may be a mirror image; settle it with --projection"
    };
    let message =
        format!("hidden edges are drawn like visible ones, so nothing but the lines' places gives the shape{advice}");
    drawing.findings.push(Finding::new(Kind::Assumption, Severity::Warning, message));
    Some(Drawing { is_wireframe: true, ..drawing })
}

/// The drawing with the hidden circles that its sections imply. A wall beside the axis of a drawn circle
/// may be that of a bore, and a circle that a section interrupts may go on behind the cut.
pub fn with_implied_circles(drawing: &Drawing) -> Drawing {
    let (mut implied, reach) = (drawing.clone(), 2.0 * drawing.tolerance.same);
    for view in implied.views.iter_mut().filter(|view| !view.shows_hidden) {
        let beside = || drawing.views.iter().filter(|other| perpendicular(other.frame.toward, view.frame.toward));
        let mut circles = if view.section.is_some() { interrupted_circles(view, reach) } else { Vec::new() };
        for (center, drawn) in concentric_circles(view, reach) {
            let (origin, widest) = (view.frame.lift(center, 0.0), drawn.iter().copied().fold(0.0, f64::max));
            let radii = beside().flat_map(|section| bores(section, origin, view.frame.toward, widest, reach));
            let undrawn = radii.filter(|radius| drawn.iter().all(|known| (known - radius).abs() > reach));
            circles.extend(sorted(undrawn, reach).into_iter().map(|radius| Curve2::circle(center, radius)));
        }
        view.strokes.extend(circles.into_iter().map(Stroke::proposed));
    }
    implied
}

/// The circles that several of a view's arcs lie on.
fn interrupted_circles(view: &View, reach: f64) -> Vec<Curve2> {
    let circle = |stroke: &Stroke| match stroke.curve {
        Curve2::Arc { center, radius, .. } => Some(center.extend(radius)),
        _ => None,
    };
    let circles: Vec<Point3> = view.strokes.iter().filter_map(circle).collect();
    let groups = clusters(&circles, |circle| circle.coords.sum(), 2.0 * reach, |a, b| a.distance(*b) <= reach);
    let shared = groups.iter().filter(|group| group.len() > 1).map(|group| circles[group[0]]);
    shared.map(|circle| Curve2::circle(circle.xy(), circle.z)).collect()
}

/// The centres of a view's circles, each with its radii.
fn concentric_circles(view: &View, reach: f64) -> Vec<(Point2, Vec<f64>)> {
    let circle = |stroke: &Stroke| match stroke.curve {
        Curve2::Arc { center, radius, sweep, .. } if sweep > 3.0 && stroke.style == Style::Visible => {
            Some((center, radius))
        }
        _ => None,
    };
    let circles: Vec<(Point2, f64)> = view.strokes.iter().filter_map(circle).collect();
    let groups = clusters(&circles, |(p, _)| p.x + 0.618 * p.y, 2.0 * reach, |a, b| a.0.distance(b.0) <= reach);
    groups.into_iter().map(|group| (circles[group[0]].0, group.iter().map(|&i| circles[i].1).collect())).collect()
}

/// How far from an axis a view that is cut through it has walls and chamfers, on both sides unless only
/// part is cut. Beyond the widest circle that is drawn, only a hollow counts.
fn bores(view: &View, origin: Point3, axis: Vec3, widest: f64, reach: f64) -> Vec<f64> {
    let through = |height: f64| (height - view.frame.height(origin)).abs() <= reach;
    let Some(section) = &view.section else { return Vec::new() };
    let Some(cut) = section.cuts.iter().find(|cut| cut.height.is_some_and(through)) else { return Vec::new() };
    let (start, way) = (view.frame.project(origin), view.frame.project_vector(axis));
    let mut corners: Vec<(f64, f64)> = Vec::new();
    for stroke in &view.strokes {
        let Curve2::Line(a, b) = stroke.curve else { continue };
        let (middle, offset) = (a.midpoint(b), |p: Point2| way.perp(&(p - start)));
        let is_hollow = || !section.is_hatched(middle - way.quarter_turn() * offset(middle) * 0.02);
        let far = offset(a).abs().max(offset(b).abs());
        if (b - a).dot(&way).abs() > reach && (far <= widest + reach || (far < 2.0 * widest && is_hollow())) {
            corners.extend([a, b].map(|end| (offset(end), middle.coords.dot(&way))));
        }
    }
    let is_turned = |&&(offset, level): &&(f64, f64)| {
        let mirrored = corners.iter().any(|other| (other.0 + offset).abs().max((other.1 - level).abs()) <= reach);
        offset.abs() > reach && (mirrored || (cut.region.is_some() && offset.abs() < widest))
    };
    corners.iter().filter(is_turned).map(|(offset, _)| offset.abs()).collect()
}
