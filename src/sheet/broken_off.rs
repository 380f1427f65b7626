//! Completes a view that is broken off, where what is drawn of it is symmetrical about a centre line.

use super::linework::Linework;
use super::{Projection, Stroke, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve2, Index2, Point2, Tolerance};

/// The share of the lines beside the axis that must be mirror images for the rest to be taken as such.
const SYMMETRICAL: f64 = 0.8;
/// How many points of a line are compared with its mirror image.
const SAMPLES: usize = 8;

/// Draws in the missing side of each such view. It is then a whole view.
pub fn complete(linework: &Linework, views: &mut [View], tolerance: Tolerance, projection: Projection) -> Vec<Finding> {
    let mut findings = Vec::new();
    for view in views.iter_mut().filter(|view| view.partial) {
        let Some(line) = linework.broken_off.iter().find(|line| line.overlaps(&view.sheet_bounds())) else { continue };
        let band = Box2::around([line.min, line.max].map(|p| view.to_sheet.inverse().transform_point(&p)));
        if mirror(view, band.grown(tolerance.loose), tolerance) {
            view.partial = false;
            let name = view.name(projection);
            let message = format!("the {name} view is broken off, and the rest was taken as its mirror image");
            findings.push(Finding::new(Kind::Assumption, Severity::Warning, message).in_view(name).at(line.outline()));
        }
    }
    findings
}

/// `band` is the box round the break line. Returns whether the view has an axis to mirror it in.
fn mirror(view: &mut View, band: Box2, tolerance: Tolerance) -> bool {
    let (across, bounds, drawn) = (band.size().imin(), view.outline_bounds(), view.strokes.clone());
    let index = Index2::new(drawn.iter().map(|stroke| stroke.curve.bounds()));
    let is_drawn = |p: Point2| {
        index.overlapping(plane::around(p, tolerance.loose)).any(|i| drawn[i].curve.distance(p) <= tolerance.loose)
    };
    let is_axis = |axis: &&Curve2| {
        let level = axis.point(0.5)[across];
        let clear = (band.min[across] - level).abs().min((band.max[across] - level).abs());
        let images = drawn.iter().map(|stroke| plane::mirrored(&stroke.curve, axis));
        let points = images.flat_map(|image| (0..SAMPLES).map(move |k| image.point((k as f64 + 0.5) / SAMPLES as f64)));
        let beside: Vec<Point2> = points.filter(|p| (p[across] - level).abs() < clear).collect();
        !beside.is_empty()
            && beside.iter().filter(|&&p| is_drawn(p)).count() as f64 >= SYMMETRICAL * beside.len() as f64
    };
    let is_long = |line: &&Curve2| {
        plane::axis_of(line, tolerance.loose) == Some(1 - across)
            && line.length() > bounds.size()[1 - across] / 2.0
            && bounds.contains(line.point(0.5))
    };
    let Some(axis) = view.centre_lines.iter().filter(is_long).find(is_axis) else { return false };
    for (i, stroke) in drawn.iter().enumerate() {
        let image = plane::mirrored(&stroke.curve, axis);
        match stroke.curve {
            Curve2::Arc { center, radius, .. } if plane::same_carrier(&stroke.curve, &image, tolerance.loose) => {
                if plane::loose_ends(&stroke.curve).any(|end| band.contains(end)) {
                    view.strokes[i].curve = Curve2::circle(center, radius);
                }
            }
            _ if plane::holds(bounds, image.bounds()) && !image.bounds().overlaps(&band) => {}
            _ if is_drawn(image.point(0.5)) => {}
            _ => view.strokes.push(Stroke { curve: image, ..stroke.clone() }),
        }
    }
    true
}
