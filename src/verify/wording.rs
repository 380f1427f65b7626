//! Says a fault in the drafter's words, at the sheet's own coordinates.

use super::fault::Fault;
use super::hatching::Hatching;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve2, Point2, Point3, Tolerance, Vec2, prelude::*};
use crate::sheet::words::figure;
use crate::sheet::{CalledHole, Drawing, Projection, Style, View};
use std::f64::consts::TAU;

/// The fault as a mistake of the sheet.
pub fn repair(fault: &Fault, drawing: &Drawing, projection: Projection) -> Finding {
    let view = &drawing.views[fault.view];
    let name = view.name(projection);
    let (shape, hidden) = (shape(&fault.curve, view, drawing.tolerance), fault.style == Style::Hidden);
    let style = if hidden { "hidden" } else { "visible" };
    let message = match fault.kind {
        Kind::Missing => format!("the {name} view lacks a {style} {shape}"),
        Kind::Stray => format!("the {style} {shape} in the {name} view is no edge of the part"),
        _ if hidden => format!("the {shape} in the {name} view is drawn solid, but the edge is hidden"),
        _ => format!("the {shape} in the {name} view is drawn dashed, but the edge is visible"),
    };
    let finding = placed(Finding::new(fault.kind, Severity::Error, message), fault, drawing, projection);
    Finding { hidden: (fault.kind != Kind::Stray).then_some(hidden), ..finding }
}

/// The fault as a shortcoming of a solid that is no result.
pub fn trouble(fault: &Fault, drawing: &Drawing, projection: Projection) -> Finding {
    let view = &drawing.views[fault.view];
    let (name, shape) = (view.name(projection), shape(&fault.curve, view, drawing.tolerance));
    let message = match fault.kind {
        Kind::Missing => format!("the {name} view has no {shape}, where the solid has an edge"),
        _ => format!("the {shape} in the {name} view is left unexplained"),
    };
    placed(Finding::new(Kind::Trouble, Severity::Error, message), fault, drawing, projection)
}

/// A thin line that the solid does not give. It has no points, which would make it the drafter's mistake.
pub fn idle(line: &Fault, drawing: &Drawing, projection: Projection) -> Finding {
    let view = &drawing.views[line.view];
    let (name, shape) = (view.name(projection), shape(&line.curve, view, drawing.tolerance));
    let message = format!(
        "the thin {shape} in the {name} view was taken for annotation; any shape that it shows is not in the solid"
    );
    Finding::new(Kind::Assumption, Severity::Warning, message).in_view(name).of_entities(line.handles.iter().copied())
}

/// The edges that were left out by choice, one finding a view. It has no points, which would make it the drafter's mistake.
pub fn omitted(edges: &[Fault], drawing: &Drawing, projection: Projection) -> Vec<Finding> {
    let of_view = |edges: &[Fault]| {
        let view = &drawing.views[edges[0].view];
        let (name, shape) = (view.name(projection), shape(&edges[0].curve, view, drawing.tolerance));
        let kind = if edges[0].style == Style::Hidden { "hidden edges" } else { "edges behind its cutting plane" };
        let message =
            format!("the {name} view was taken to omit some {kind}, such as the {shape}, so it does not confirm them");
        Finding::new(Kind::Assumption, Severity::Warning, message).in_view(name)
    };
    edges.chunk_by(|a, b| a.view == b.view).map(of_view).collect()
}

fn placed(finding: Finding, fault: &Fault, drawing: &Drawing, projection: Projection) -> Finding {
    let (view, points) = (&drawing.views[fault.view], fault.curve.polyline(drawing.tolerance.loose / 8.0));
    let finding = finding.in_view(view.name(projection)).at(points.iter().map(|p| view.to_sheet.transform_point(p)));
    finding.of_entities(fault.handles.iter().copied())
}

pub fn unmet(hole: &CalledHole, view: &View, projection: Projection) -> Finding {
    let name = view.name(projection);
    let message = format!(
        "the lines give another hole than the callout {:?} in the {name} view; the solid follows the lines",
        hole.text
    );
    let rim = Curve2::circle(hole.center, hole.diameter / 2.0).polyline(0.01 * hole.diameter);
    let finding = Finding::new(Kind::CalloutMismatch, Severity::Error, message).in_view(name);
    finding.at(rim.iter().map(|p| view.to_sheet.transform_point(p))).of_entities(hole.handles.iter().copied())
}

pub fn hatching(hatching: &Hatching, view: &View, projection: Projection) -> Vec<Finding> {
    let name = view.name(projection);
    let over_nothing = Finding::new(
        Kind::Trouble,
        Severity::Warning,
        format!("the {name} view is hatched where the solid has no material"),
    );
    let left_blank =
        format!("material that the {name} view cuts without hatching it was taken for a rib, a tooth or a shaft");
    let findings = [
        (&hatching.over_nothing, over_nothing),
        (&hatching.left_blank, Finding::new(Kind::Assumption, Severity::Note, left_blank)),
    ];
    let around = |points: &[Point2]| Box2::around(points.iter().map(|p| view.to_sheet.transform_point(p))).outline();
    findings
        .into_iter()
        .filter(|(points, _)| !points.is_empty())
        .map(|(points, finding)| finding.in_view(name).at(around(points)))
        .collect()
}

/// Where a view shows the point at which two faces touch.
pub fn touch(at: Point3, view: &View, projection: Projection) -> Finding {
    let (place, name) = (view.to_sheet.transform_point(&view.frame.project(at)), view.name(projection));
    let message = format!("two faces touch at ({}, {}) in the {name} view", figure(place.x), figure(place.y));
    Finding::new(Kind::Trouble, Severity::Error, message).in_view(name).at([place])
}

fn shape(curve: &Curve2, view: &View, tolerance: Tolerance) -> String {
    let scale = view.to_sheet.transform_vector(&Vec2::X).norm();
    let decimals = (-(tolerance.loose * scale).log10()).ceil().clamp(0.0, 8.0) as i32;
    let number = |x: f64| (x * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0;
    let place = |p: Point2| {
        let p = view.to_sheet.transform_point(&p);
        format!("({}, {})", number(p.x), number(p.y))
    };
    let [from, to] = curve.ends().map(place);
    match *curve {
        Curve2::Line(..) => format!("line from {from} to {to}"),
        Curve2::Arc { center, radius, sweep, .. } if (TAU - sweep) * radius < tolerance.loose => {
            format!("circle of diameter {} about {}", number(2.0 * radius * scale), place(center))
        }
        Curve2::Arc { radius, .. } => format!("arc of radius {} from {from} to {to}", number(radius * scale)),
        Curve2::Free(_) => format!("curve from {from} to {to}"),
    }
}
