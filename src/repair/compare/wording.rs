//! Says a fault in the drafter's words, at the sheet's own coordinates.

use super::Fault;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Tolerance, Vec2, prelude::*};
use crate::sheet::{Projection, Style, View};
use std::f64::consts::TAU;

pub(super) fn finding(fault: &Fault, view: &View, projection: Projection, tolerance: Tolerance) -> Finding {
    let name = view.name(projection);
    let (shape, hidden) = (shape(&fault.curve, view, tolerance), fault.style == Style::Hidden);
    let style = if hidden { "hidden" } else { "visible" };
    let message = match fault.kind {
        Kind::Missing => format!("the {name} view lacks a {style} {shape}"),
        Kind::Stray => format!("the {style} {shape} in the {name} view is no edge of the part"),
        _ if hidden => format!("the {shape} in the {name} view is drawn solid, but the edge is hidden"),
        _ => format!("the {shape} in the {name} view is drawn dashed, but the edge is visible"),
    };
    let points = fault.curve.polyline(tolerance.loose / 8.0).into_iter().map(|p| view.to_sheet.transform_point(&p));
    let mut finding = Finding::new(fault.kind, Severity::Error, message).in_view(name).at(points);
    finding.hidden = (fault.kind != Kind::Stray).then_some(hidden);
    finding.of_entities(fault.handles.iter().copied())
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
