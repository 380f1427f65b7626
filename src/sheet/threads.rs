//! Drawn threads: three quarters of a circle beside a whole one, and the thin lines that go with it.

use super::words::figure;
use super::{Projection, Stroke, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Index2, Tolerance, Vec2};
use std::f64::consts::TAU;

struct Thread {
    view: usize,
    stroke: usize,
    center: Vec2,
    /// Of the thin arc, and of the whole circle.
    radii: [f64; 2],
}

/// Makes the thread lines optional, which leaves the plain bore or shank, and names each thread.
pub fn set_aside(views: &mut [View], tolerance: Tolerance, projection: Projection) -> Vec<Finding> {
    let threads: Vec<Thread> = views.iter().enumerate().flat_map(|(i, view)| in_end_view(i, view, tolerance)).collect();
    let mut findings = Vec::new();
    for thread in &threads {
        let end_view = &views[thread.view];
        let (frame, name, [thin, whole]) = (end_view.frame, end_view.name(projection), thread.radii);
        let what = if thin > whole { "bore" } else { "shank" };
        let message =
            format!("a thread in the {name} view was made a plain {what} of diameter {}", figure(2.0 * whole));
        let Stroke { curve, handles, .. } = &end_view.strokes[thread.stroke];
        let place = curve.polyline(0.02 * thin).into_iter().map(|p| end_view.to_sheet.transform_point2(p));
        findings.push(
            Finding::new(Kind::Thread, Severity::Warning, message).in_view(name).at(place).of_entities(handles.clone()),
        );
        for view in views.iter_mut().filter(|view| view.frame.toward.dot(frame.toward).abs() < 1e-9) {
            let way = view.frame.project(frame.toward).abs();
            let at = view.frame.project(frame.lift(thread.center, 0.0));
            in_side_view(view, usize::from(way.y > way.x), at, thread.radii, tolerance);
        }
    }
    threads.iter().rev().for_each(|thread| drop(views[thread.view].strokes.remove(thread.stroke)));
    findings
}

fn in_end_view(index: usize, view: &View, tolerance: Tolerance) -> Vec<Thread> {
    let strokes = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let thread = |(i, stroke): (usize, &Stroke)| {
        let Curve2::Arc { center, radius, sweep, .. } = stroke.curve else { return None };
        let near = |p: Vec2| {
            strokes.overlapping(plane::around(p, tolerance.loose)).filter(move |&j| j != i).map(|j| &view.strokes[j])
        };
        let open = |end: Vec2| near(end).all(|other| other.curve.distance(end) > tolerance.loose);
        if !(0.65 * TAU..0.92 * TAU).contains(&sweep)
            || stroke.curve.ends().into_iter().filter(|&end| open(end)).count() + usize::from(stroke.optional) < 2
        {
            return None;
        }
        let circles = near(center).filter(|other| other.style == Style::Visible || stroke.style == Style::Hidden);
        let radii = circles.filter(|other| plane::is_circle(&other.curve)).filter_map(|other| match other.curve {
            Curve2::Arc { center: own, radius, .. } if own.distance(center) <= tolerance.loose => Some(radius),
            _ => None,
        });
        // The minor diameter of a standard thread is 0.75 to 0.97 of the major.
        let fitting = radii.filter(|&whole| (0.7..0.98).contains(&(whole.min(radius) / whole.max(radius))));
        let whole = fitting.min_by(|a, b| (a - radius).abs().total_cmp(&(b - radius).abs()))?;
        Some(Thread { view: index, stroke: i, center, radii: [radius, whole] })
    };
    view.strokes.iter().enumerate().filter_map(thread).collect()
}

/// Seen from the side, a thread is a line along each flank and one across where it ends.
fn in_side_view(view: &mut View, axis: usize, centre: Vec2, [thin, whole]: [f64; 2], tolerance: Tolerance) {
    let off = |p: Vec2| (p[1 - axis] - centre[1 - axis]).abs();
    let is_flank = |curve: &Curve2| {
        plane::axis_of(curve, tolerance.same) == Some(axis) && (off(curve.point(0.5)) - thin).abs() <= tolerance.loose
    };
    let flanks = view.strokes.iter().map(|stroke| &stroke.curve).filter(|curve| is_flank(curve));
    let stops = plane::sorted(flanks.flat_map(Curve2::ends).map(|end| end[axis]), 0.0);
    for stroke in view.strokes.iter_mut().filter(|stroke| plane::is_line(&stroke.curve)) {
        let within = stroke.curve.ends().iter().all(|&end| off(end) <= thin.max(whole) + tolerance.loose);
        let at_stop =
            stroke.curve.ends().iter().any(|end| plane::nearest_in(&stops, end[axis], tolerance.loose).is_some());
        stroke.optional |=
            is_flank(&stroke.curve) || within && at_stop && plane::axis_of(&stroke.curve, tolerance.same) != Some(axis);
    }
}
