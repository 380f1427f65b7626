//! Parts that need one view only: plates and turned parts.

use super::linework::Linework;
use super::size::{Size, title};
use super::{Form, SheetError, View, plane, words};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Index2, Point2, Tolerance, prelude::*};
use crate::read::Measure;
use crate::settings::Settings;

pub fn form(
    linework: &Linework,
    settings: &Settings,
    size: &Size,
    view: &View,
    tolerance: Tolerance,
) -> Result<(Form, Option<Finding>), SheetError> {
    let noted = title::thickness(linework.document).map(|(value, unit)| value * size.mm_per_figure(unit));
    let axes = view.centre_lines.iter().filter(|line| is_axis(view, line, tolerance));
    let axis = axes.max_by_key(|axis| (has_diameter(linework, view, axis), (axis.length() / tolerance.loose) as u64));
    let stated = axis.is_some_and(|axis| has_diameter(linework, view, axis));
    if let Some(thickness) =
        settings.thickness.or(noted.filter(|_| !(stated && view.shows_hidden || view.section.is_some())))
    {
        return Ok((Form::Plate { thickness }, None));
    }
    let axis = axis.ok_or(SheetError::OneView)?;
    let form = Form::Turned {
        origin: view.frame.lift(axis.point(0.0), 0.0),
        axis: view.frame.lift_vector(axis.direction(0.0)),
    };
    let message = "the one view was taken as a part turned about its centre line, though no dimension marks a diameter; \
                   if it is a plate, give --thickness";
    let place = axis.ends().map(|end| view.to_sheet.transform_point(&end));
    Ok((form, (!stated).then(|| Finding::new(Kind::Assumption, Severity::Warning, message).at(place))))
}

/// Whether a centre line runs the length of the view, and the outline is alike on both sides of it or
/// lies all on one.
fn is_axis(view: &View, line: &Curve2, tolerance: Tolerance) -> bool {
    let (Some(along), bounds) = (plane::axis_of(line, tolerance.same), view.bounds()) else { return false };
    let (across, at) = (1 - along, line.point(0.0)[1 - along]);
    if line.bounds().intersection(bounds.grown(tolerance.loose)).size()[along] < 0.5 * bounds.size()[along] {
        return false;
    }
    // A circle off the axis, or a small one on it, is a hole through a plate.
    let holes = view.strokes.iter().filter(|stroke| plane::is_circle(&stroke.curve));
    if linear_share(view) == 0.0 || holes.count() > 1 {
        return false;
    }
    if view.section.is_some()
        && (at <= bounds.min[across] + tolerance.loose || at >= bounds.max[across] - tolerance.loose)
    {
        return true;
    }
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let mirrored = |mut p: Point2| {
        p[across] = 2.0 * at - p[across];
        index
            .overlapping(plane::around(p, tolerance.loose))
            .any(|i| view.strokes[i].curve.distance(p) <= tolerance.loose)
    };
    let alike = view.strokes.iter().filter(|stroke| mirrored(stroke.curve.point(0.3))).count();
    let needed = if view.section.is_some() { 0.3 } else { 0.8 };
    (bounds.center()[across] - at).abs() <= tolerance.loose && alike as f64 >= needed * view.strokes.len() as f64
}

fn linear_share(view: &View) -> f64 {
    view.strokes.iter().filter(|stroke| !plane::is_circle(&stroke.curve)).count() as f64 / view.strokes.len() as f64
}

/// Whether a length across the axis is marked as a diameter or a thread.
fn has_diameter(linework: &Linework, view: &View, axis: &Curve2) -> bool {
    let middle = view.to_sheet.transform_point(&axis.point(0.5));
    linework.dimensions.iter().any(|dimension| {
        let Measure::Length { ends: [a, b], along } = dimension.measure else { return false };
        let text = dimension.typed.as_ref().or(dimension.shown.as_ref());
        let round =
            dimension.diametral || text.is_some_and(|text| words::has_diameter_sign(text) || text.starts_with('M'));
        let centred = (a.midpoint(b) - middle).dot(&along).abs() <= linework.touch();
        round && centred && plane::in_line(along, axis.direction(0.0).quarter_turn())
    })
}
