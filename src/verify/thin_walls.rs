//! Walls that no figure gives, and that are too thin to be measured on a plot.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Surface, parallel, prelude::*};
use crate::sheet::{Drawing, Form, words};
use crate::solid::{Face, Solid};

/// The share of the material that one step of the plot may stand for. Rolled plate is held to about this (EN 10029).
const MOST_AT_STAKE: f64 = 0.01;
/// The two faces of a wall are of one size to within this factor.
const LIKE_AREA: f64 = 0.5;
/// Only the largest faces are paired, since the work grows with the square of their number.
const MOST_FACES: usize = 200;

pub fn unmeasured(solid: &Solid, drawing: &Drawing) -> Option<Finding> {
    if drawing.grain == 0.0 || matches!(drawing.form, Form::Plate { .. }) {
        return None;
    }
    let (least_area, same) = (MOST_AT_STAKE * solid.volume() / drawing.grain, drawing.tolerance.same);
    let mut faces = Vec::from_iter(solid.faces.iter().map(|face| (solid.face_area(face), face)));
    faces.sort_by(|a, b| b.0.total_cmp(&a.0));
    faces.truncate(MOST_FACES);
    let walls = faces.iter().filter_map(|(area, face)| {
        let large = faces.iter().filter(|(other, _)| *other > LIKE_AREA * area);
        let behind = large.filter_map(|(other_area, other)| Some((thickness(face, other, same)?, *other_area)));
        let (wall, other_area) = behind.min_by(|a, b| a.0.total_cmp(&b.0))?;
        // A wall whose faces are alike is found from both of them.
        let counted = if *area > LIKE_AREA * other_area { area.max(other_area) / 2.0 } else { *area };
        (!is_given(wall, drawing)).then_some((wall, counted))
    });
    let walls = Vec::from_iter(walls);
    // The walls of a tube or a bent sheet are in doubt together.
    let (wall, _) = *walls.first().filter(|_| walls.iter().map(|(_, area)| area).sum::<f64>() > least_area)?;
    let [wall, grain] = [wall, drawing.grain].map(words::figure);
    let message =
        format!("no figure gives the wall that was made {wall} mm thick, and the lines are only exact to {grain} mm");
    Some(Finding::new(Kind::Assumption, Severity::Warning, message))
}

/// Of the material between two faces that lie back to back.
fn thickness(face: &Face, other: &Face, same: f64) -> Option<f64> {
    let sense = |face: &Face| if face.outward { 1.0 } else { -1.0 };
    let ((origin, axis), (own_origin, own_axis)) = (face.surface.axis(), other.surface.axis());
    let behind = match (face.surface, other.surface) {
        _ if !parallel(axis, own_axis) => return None,
        (Surface::Plane { .. }, Surface::Plane { .. }) if axis.dot(&own_axis) * sense(face) * sense(other) < 0.0 => {
            -face.surface.distance(own_origin)
        }
        (Surface::Cylinder { radius, .. }, Surface::Cylinder { radius: own, .. })
            if face.outward != other.outward && (own_origin - origin).reject_from_normalized(axis).norm() <= same =>
        {
            radius - own
        }
        _ => return None,
    };
    Some(behind * sense(face)).filter(|&thickness| thickness > same)
}

/// By a figure, by the difference of two, or as the wall of a tube by half of that.
fn is_given(wall: f64, drawing: &Drawing) -> bool {
    let (figures, reach) = (&drawing.figures, 2.0 * drawing.tolerance.same);
    let is_figure =
        |size: f64| figures.get(figures.partition_point(|&at| at < size - reach)).is_some_and(|&at| at <= size + reach);
    is_figure(wall) || figures.iter().any(|figure| is_figure(figure + wall) || is_figure(figure + 2.0 * wall))
}
