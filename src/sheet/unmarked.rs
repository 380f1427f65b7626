//! Hidden lines that no dashed linetype marks, on a sheet that has no others.

use super::linework::{Linework, Role};
use super::{Drawing, Stroke, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Index2, Map, Tolerance, sorted};

/// Offers as hidden edges the chain-dotted lines that run from edge to edge and through no centre.
pub fn chain_dotted(views: &mut [View], tolerance: Tolerance) {
    if views.iter().any(|view| view.shows_hidden) {
        return;
    }
    let arcs = views.iter().flat_map(|view| view.strokes.iter().map(move |stroke| (view.frame, &stroke.curve)));
    let centres: Vec<_> = arcs
        .filter_map(|(frame, curve)| if let Curve2::Arc { center, .. } = curve { Some((frame, *center)) } else { None })
        .collect();
    for view in views {
        let levels = [view.frame.right, view.frame.up].map(|direction| {
            let seen = centres.iter().filter(|(frame, _)| frame.toward.dot(&direction).abs() < 1e-9);
            sorted(seen.map(|(frame, centre)| frame.lift(*centre, 0.0).coords.dot(&direction)), 0.0)
        });
        let curves: Vec<&Curve2> = view.strokes.iter().map(|stroke| &stroke.curve).chain(&view.centre_lines).collect();
        let (index, middle) = (Index2::new(curves.iter().map(|curve| curve.bounds())), view.bounds().center());
        let is_edge = |line: &&Curve2| {
            let rests = |end| {
                index
                    .overlapping(plane::around(end, tolerance.same))
                    .any(|j| curves[j] != *line && curves[j].distance(end) <= tolerance.same)
            };
            let is_axis = |axis: usize| {
                let at = line.point(0.5)[1 - axis];
                plane::nearest_in(&levels[1 - axis], at, tolerance.loose).is_some()
                    || (at - middle[1 - axis]).abs() <= tolerance.loose
            };
            plane::is_line(line)
                && line.ends().into_iter().all(rests)
                && !plane::axis_of(line, tolerance.same).is_some_and(is_axis)
        };
        let edges: Vec<Curve2> = view.centre_lines.iter().filter(is_edge).cloned().collect();
        view.strokes.extend(edges.into_iter().map(Stroke::proposed));
    }
}

/// The reading in which a second layer of continuous lines, none of them on the outline, is hidden.
pub fn hidden_lines(linework: &Linework, drawing: &Drawing) -> Option<Drawing> {
    if drawing.views.iter().any(|view| view.shows_hidden) {
        return None;
    }
    let visible = linework.select(|mark| mark.role == Role::Visible);
    let layer_of = |mark: usize| linework.document.pens[linework.marks[mark].pen].layer.as_str();
    let layers: Map<u64, &str> = visible
        .iter()
        .flat_map(|&mark| linework.handles(mark).into_iter().map(move |handle| (handle, layer_of(mark))))
        .collect();
    let layer = |stroke: &Stroke| stroke.handles.first().and_then(|handle| layers.get(handle).copied());
    let (mut inner, mut outer) = (Vec::new(), Vec::new());
    for view in &drawing.views {
        let interior = view.bounds().grown(-drawing.tolerance.loose);
        for stroke in view.strokes.iter().filter(|stroke| !stroke.optional && stroke.handles.len() == 1) {
            if interior.contains(stroke.curve.point(0.5)) { &mut inner } else { &mut outer }.extend(layer(stroke));
        }
    }
    outer.sort_unstable();
    let hidden = *inner.iter().find(|layer| outer.binary_search(layer).is_err())?;
    let mut reading = drawing.clone();
    for view in &mut reading.views {
        for stroke in view.strokes.iter_mut().filter(|stroke| layer(stroke) == Some(hidden)) {
            (stroke.style, view.shows_hidden) = (Style::Hidden, true);
        }
    }
    let message = format!("the continuous lines on layer {hidden:?} were taken as hidden; confirm it with --layer");
    reading.findings.push(Finding::new(Kind::Assumption, Severity::Warning, message));
    Some(reading)
}
