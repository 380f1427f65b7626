//! Gives a broken view its true length.

use super::figures::Stated;
use super::linework::{Break, Linework};
use super::words::figure;
use super::{EdgeNote, Projection, Size, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Vec2, prelude::*, sorted};
use crate::read::{Dimension, Measure};

/// A figure that exceeds its line by less than this share was rounded, and says nothing of the break.
const LEAST_LEFT_OUT: f64 = 0.01;
/// In grains: a dimension's point and its line were each rounded, and the fit has moved the line.
const ARROW_PLAY: f64 = 3.0;
/// The holes of a row differ in size and place by less than this share of their view.
const ALIKE: f64 = 1e-3;

/// Moves all that lies beyond each break by what the dimension across it says is left out.
pub fn lengthen(
    linework: &Linework,
    size: &Size,
    views: &mut [View],
    edge_notes: &mut [EdgeNote],
    projection: Projection,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut stretches = Vec::new();
    for (i, view) in views.iter().enumerate() {
        let to_view = view.to_sheet.inverse();
        let own = |gap: &&Break| view.bounds().contains(to_view.transform_point(&gap.bounds.center()));
        let breaks: Vec<&Break> = linework.breaks.iter().filter(own).collect();
        for gap in &breaks {
            let name = view.name(projection);
            let (severity, message) = match left_out(linework, size, gap, view) {
                Some(length) => {
                    let at = to_view.transform_point(&gap.bounds.center())[gap.axis];
                    stretches.push((i, gap.axis, at, length / breaks.len() as f64));
                    let has_row = has_row_of_holes(view, gap.axis, at);
                    let message = format!(
                        "the {name} view is broken; by its dimension {} mm are left out, taken as plain{}",
                        figure(length),
                        if has_row { ", though a row of holes may go on there" } else { "" }
                    );
                    (if breaks.len() == 1 && !has_row { Severity::Note } else { Severity::Warning }, message)
                }
                None => (
                    Severity::Warning,
                    format!(
                        "the {name} view is broken and no dimension gives its true length, so the solid is too short"
                    ),
                ),
            };
            findings.push(Finding::new(Kind::BrokenView, severity, message).in_view(name).at(gap.bounds.outline()));
        }
    }
    // The farthest break goes first, so that the others stay where they were found.
    stretches.sort_by(|a, b| b.2.total_cmp(&a.2));
    for (i, axis, at, length) in stretches {
        // The end of the part at the origin stays, whichever way the view runs.
        let forwards = [views[i].frame.right, views[i].frame.up][axis].sum() > 0.0;
        let place = |p: Point2| {
            p + Vec2::AXES[axis] * length * (f64::from(u8::from(p[axis] > at)) - f64::from(u8::from(!forwards)))
        };
        let View { strokes, centre_lines, section, holes, .. } = &mut views[i];
        let noted = edge_notes.iter_mut().filter_map(|note| note.place.as_mut()).filter(|own| own.view == i);
        noted
            .map(|own| &mut own.point)
            .chain(holes.iter_mut().map(|hole| &mut hole.center))
            .for_each(|p| *p = place(*p));
        for curve in strokes.iter_mut().map(|stroke| &mut stroke.curve).chain(centre_lines) {
            let middle = curve.point(0.5);
            *curve = match &*curve {
                Curve2::Line(a, b) => Curve2::Line(place(*a), place(*b)),
                other => plane::moved(other, place(middle) - middle, 1.0),
            };
        }
        for section in section.iter_mut() {
            let regions = section.cuts.iter_mut().filter_map(|cut| cut.region.as_mut());
            section.hatched.iter_mut().flatten().chain(regions).flatten().for_each(|p| *p = place(*p));
        }
    }
    findings
}

/// In millimetres, by the longest dimension across the break.
fn left_out(linework: &Linework, size: &Size, gap: &Break, view: &View) -> Option<f64> {
    let across = linework.dimensions.iter().filter(|dimension| gap.is_spanned_by(dimension));
    let lengths = across.filter_map(|dimension| {
        let drawn = dimension.measure.length();
        let stated = match dimension.typed.as_ref().or(dimension.shown.as_ref()) {
            Some(text) => Stated::of(text, size)?.value,
            None => drawn * dimension.factor * size.mm_per_figure(None),
        };
        let reach = ARROW_PLAY * linework.grain * size.mm_per_unit;
        let drawn = between_lines(dimension, view, gap.axis, reach).unwrap_or(drawn * size.mm_per_unit);
        Some((drawn, stated - drawn))
    });
    let longer = lengths.filter(|(drawn, left_out)| *left_out > LEAST_LEFT_OUT * drawn);
    longer.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, left_out)| left_out)
}

/// The distance between the lines or centres that a dimension ends on. They have been tidied, and its points have not.
fn between_lines(dimension: &Dimension, view: &View, axis: usize, reach: f64) -> Option<f64> {
    let Measure::Length { ends, .. } = dimension.measure else { return None };
    let places = view.strokes.iter().flat_map(|stroke| {
        let (bounds, centre) = (stroke.curve.bounds(), stroke.curve.as_circle().map(|(center, _)| center));
        [bounds.min, bounds.max].into_iter().chain(centre)
    });
    let (stations, to_view) = (sorted(places.map(|place| place[axis]), 0.0), view.to_sheet.inverse());
    let [from, to] = ends.map(|end| plane::nearest_in(&stations, to_view.transform_point(&end)[axis], reach));
    Some((to? - from?).abs())
}

/// Whether like holes follow each other towards the break. Only the first few of a row need be drawn (ISO 128-3).
fn has_row_of_holes(view: &View, axis: usize, at: f64) -> bool {
    let circles = view.strokes.iter().filter_map(|stroke| stroke.curve.as_circle());
    let mut circles = Vec::from_iter(circles.map(|(center, radius)| {
        let alike =
            [radius, center[1 - axis]].map(|size| (size / (ALIKE * view.bounds().size().norm())).round() as i64);
        (center[axis] < at, alike)
    }));
    circles.sort_unstable();
    circles.windows(2).any(|pair| pair[0] == pair[1])
}
