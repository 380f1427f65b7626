//! Parts that need one principal view only: plates and turned parts.

use super::linework::{Linework, Role};
use super::size::Size;
use super::title;
use super::turned::{self, Sign};
use super::{Drawing, Form, SheetError, operations, plane, words};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Curve2, Point2, Vec2, prelude::*};
use crate::settings::Settings;

/// The form of a drawing whose other views, if any, are removed sections or the opposite view.
pub fn form(
    linework: &Linework,
    settings: &Settings,
    size: &Size,
    drawing: &Drawing,
) -> Result<(Form, Vec<Finding>), SheetError> {
    let view = &drawing.views[0];
    let mut across = drawing.views.iter().filter(|other| other.frame.toward.dot(&view.frame.toward).abs() < 0.5);
    let has_sections = across.next().is_some();
    let axis = turned::axis(linework, view, has_sections || is_pictured_round(drawing), drawing.tolerance);
    let stated = has_sections || axis.as_ref().is_some_and(|axis| axis.sign == Sign::Diameter);
    let noted = title::thickness(linework.document).map(|(value, unit)| value * size.mm_per_figure(unit));
    let is_solid = has_sections || stated && view.shows_hidden || view.section.is_some();
    let plate = |thickness: f64, doubt: Option<Finding>| {
        let doubts = doubt.into_iter().chain(operations::cut_through(linework.document, settings));
        Ok((Form::Plate { thickness }, doubts.collect()))
    };
    if let Some(thickness) = settings.thickness.or(noted.filter(|_| !is_solid)) {
        return plate(thickness, unchecked(thickness, linework).filter(|_| settings.thickness.is_none()));
    }
    if let Some((thickness, at)) = pictured_thickness(linework, size, drawing).filter(|_| axis.is_none() && !is_solid) {
        let message = format!(
            "the one view was taken as a plate, {} mm thick by the figure on the pictorial view",
            words::figure(thickness)
        );
        return plate(thickness, Some(Finding::new(Kind::Assumption, Severity::Warning, message).at([at])));
    }
    let Some(axis) = axis else {
        return if has_sections { Ok((Form::General, Vec::new())) } else { Err(SheetError::OneView) };
    };
    let form = Form::Turned {
        origin: view.frame.lift(axis.line.point(0.0), 0.0),
        axis: view.frame.lift_vector(axis.line.direction(0.0)),
    };
    let about = if axis.sign == Sign::CentreLine { "centre line" } else { "line of symmetry" };
    let message = format!(
        "the one view was taken as a part turned about its {about}, though no dimension marks a diameter; \
         if it is a plate, give --thickness"
    );
    let place = axis.line.ends().map(|end| view.to_sheet.transform_point(&end));
    let doubt = (!stated).then(|| Finding::new(Kind::Assumption, Severity::Warning, message).at(place));
    Ok((form, Vec::from_iter(doubt)))
}

/// No line bears out a noted thickness, so a misread figure would pass.
fn unchecked(thickness: f64, linework: &Linework) -> Option<Finding> {
    let message = format!(
        "the thickness of {} mm may have been read from the shapes of its figures; confirm it with --thickness",
        words::figure(thickness)
    );
    linework.document.has_guessed_figures.then(|| Finding::new(Kind::Assumption, Severity::Warning, message))
}

/// A pictorial view shows a turned part by ellipses, and by straight lines that all run one way.
fn is_pictured_round(drawing: &Drawing) -> bool {
    drawing.pictorials.iter().any(|curves| {
        let lines: Vec<&Curve2> = curves.iter().filter(|curve| plane::is_line(curve)).collect();
        let one_way = lines.windows(2).all(|pair| plane::in_line(pair[0].direction(0.0), pair[1].direction(0.0)));
        one_way && lines.len() < curves.len()
    })
}

/// The length and the place of the only figure that stands by a pictorial view, if it is short beside the view.
fn pictured_thickness(linework: &Linework, size: &Size, drawing: &Drawing) -> Option<(f64, Point2)> {
    /// In letter heights: how far a dimension's figure stands from what it measures.
    const REACH: f64 = 6.0;
    /// The sine of 20 degrees. The sides of a level arrowhead slant less, and isometric axes more.
    const SLANT: f64 = 0.34;
    let [curves] = &drawing.pictorials[..] else { return None };
    let picture = curves.iter().map(Curve2::bounds).reduce(Box2::union)?;
    let (picture, view) = (Box2::around([picture.min, picture.max].map(|p| p / size.mm_per_unit)), &drawing.views[0]);
    let mut figures = linework.document.texts.iter().filter_map(|text| {
        let gap = plane::distance_to_box(picture, text.at);
        let beside = gap < (REACH * text.height).min(plane::distance_to_box(view.sheet_bounds(), text.at));
        // The arrowheads of an oblique dimension may be skewed past recognition, but its lines slant too.
        let lines = linework.marks.iter().filter(|mark| mark.role == Role::Annotation && plane::is_line(&mark.curve));
        let lines = lines.map(|mark| (mark.curve.point(0.5), mark.curve.direction(0.0)));
        let arrows = linework.arrows.iter().map(|arrow| (arrow.tip, arrow.way)).chain(lines);
        let is_slanted =
            |(at, way): (Point2, Vec2)| at.distance(text.at) < REACH * text.height && way.abs().min() > SLANT;
        let is_dimension =
            arrows.into_iter().any(is_slanted) && !words::has_diameter_sign(&text.text) && !text.text.starts_with('R');
        let length = words::length_in(&text.text).filter(|_| beside && is_dimension)?.value * size.mm_per_figure(None);
        (length < view.bounds().size().min() / 4.0).then_some((length, text.at))
    });
    figures.next().filter(|_| figures.next().is_none())
}
