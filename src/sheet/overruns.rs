//! Lines that run out past a view's outline, where no edge can be: extension lines that were left without
//! their dimensions, and hidden lines that were projected across and never trimmed.

use super::{Projection, Stroke, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve2, Index2, Point2, Tolerance, Vec3, sorted};

/// One or two lines that stick out are mistakes for the audit to name. More are a habit.
const FEWEST: usize = 3;
/// How far a line sticks out, as a share of the view's size, before it is more than a sloppy end.
const SHORTEST: f64 = 0.02;

/// Trims them back to the outline.
pub fn trim(views: &mut [View], tolerance: Tolerance, projection: Projection) -> Vec<Finding> {
    let bodies: Vec<Box2> = views.iter().map(|view| body(view, tolerance)).collect();
    let trimmed: Vec<Vec<(usize, Option<Curve2>)>> =
        (0..views.len()).map(|i| overrunning(views, &bodies, i, tolerance)).collect();
    if trimmed.iter().map(Vec::len).sum::<usize>() < FEWEST {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for (view, lines) in views.iter_mut().zip(trimmed).filter(|(_, lines)| !lines.is_empty()) {
        let name = view.name(projection);
        let message = format!("the lines that run out past the outline of the {name} view were trimmed back to it");
        let handles = lines.iter().flat_map(|(i, _)| view.strokes[*i].handles.clone());
        let finding = Finding::new(Kind::Overshoot, Severity::Note, message).in_view(name).of_entities(handles);
        findings.push(finding.at(view.sheet_bounds().outline()));
        for (i, rest) in lines.into_iter().rev() {
            match rest {
                Some(curve) => view.strokes[i].curve = curve,
                None => drop(view.strokes.remove(i)),
            }
        }
    }
    findings
}

/// The lines with an open end outside the outline, each with what is left of it.
fn overrunning(views: &[View], bodies: &[Box2], own: usize, tolerance: Tolerance) -> Vec<(usize, Option<Curve2>)> {
    let view = &views[own];
    let reaches = [view.frame.right, view.frame.up].map(|direction| reach(views, bodies, own, direction));
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let shortest = SHORTEST * plane::diagonal(view.bounds());
    let is_outline = |stroke: &Stroke| stroke.style == Style::Visible && !stroke.optional;
    let trimmed = |(i, stroke): (usize, &Stroke)| {
        let line = &stroke.curve;
        let axis = plane::axis_of(line, shortest / 2.0).filter(|_| !stroke.optional)?;
        let [low, high] = reaches[axis]?;
        let is_outside = |end: Point2| end[axis] < low - shortest || end[axis] > high + shortest;
        let others = |region| index.overlapping(region).filter(move |&j| j != i).map(|j| &view.strokes[j]);
        let is_open = |end: Point2| {
            others(plane::around(end, tolerance.loose)).all(|other| other.curve.distance(end) > tolerance.loose)
        };
        let overruns = line.ends().map(|end| is_outside(end) && is_open(end));
        if overruns == [false; 2] {
            return None;
        }
        let crossings = others(line.bounds().grown(tolerance.loose)).filter(|other| is_outline(other));
        let crossings = sorted(crossings.flat_map(|other| line.crossings(&other.curve, tolerance.loose)), 0.0);
        let (Some(&first), Some(&last)) = (crossings.first(), crossings.last()) else { return Some((i, None)) };
        // An extension line starts a little way off its feature, and an edge at a corner, give or take a sloppy end.
        let inner = if overruns[0] { 1.0 } else { 0.0 };
        let is_cornered = crossings.iter().any(|at| (at - inner).abs() * line.length() <= shortest);
        if stroke.style == Style::Visible && overruns != [true; 2] && is_open(line.point(inner)) && !is_cornered {
            return Some((i, None));
        }
        let (start, end) = (if overruns[0] { first } else { 0.0 }, if overruns[1] { last } else { 1.0 });
        (end - start < 1.0)
            .then(|| (i, ((end - start) * line.length() > tolerance.loose).then(|| line.part(start, end))))
    };
    view.strokes.iter().enumerate().filter_map(trimmed).collect()
}

/// How far the part reaches in a direction, by the other views. Where an outline is missing, lines end in
/// the open too, but within that.
fn reach(views: &[View], bodies: &[Box2], own: usize, direction: Vec3) -> Option<[f64; 2]> {
    let showing = |&i: &usize| {
        i != own
            && !views[i].partial
            && !bodies[i].is_empty()
            && views[i].frame.project_vector(direction).amax() > 1.0 - 1e-9
    };
    let corners = (0..views.len())
        .filter(showing)
        .flat_map(|i| [bodies[i].min, bodies[i].max].map(|corner| views[i].frame.lift(corner, 0.0)));
    let stations = sorted(corners.map(|corner| corner.coords.dot(&direction)), 0.0);
    Some([*stations.first()?, *stations.last()?])
}

/// The box round a view's curves, and round the ends of its lines that meet another, if only sloppily.
fn body(view: &View, tolerance: Tolerance) -> Box2 {
    let reach = tolerance.loose.max(SHORTEST / 2.0 * plane::diagonal(view.bounds()));
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let meets = |end: &Point2| {
        let near = index.overlapping(plane::around(*end, reach));
        near.filter(|&i| view.strokes[i].curve.distance(*end) <= reach).count() > 1
    };
    let held = |curve: &Curve2| {
        if plane::is_line(curve) { Box2::around(curve.ends().into_iter().filter(meets)) } else { curve.bounds() }
    };
    view.strokes.iter().fold(Box2::EMPTY, |all, stroke| all.union(held(&stroke.curve)))
}
