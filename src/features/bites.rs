//! What a cross hole takes out of the outline of a round part.

use super::survey::Surveyed;
use crate::geom::{Curve2, perpendicular};
use crate::sheet::Style;
use std::f64::consts::FRAC_PI_2;

/// The view's free curves and shallow arcs that span just what a circle of a neighbouring view does.
pub fn find(one: &Surveyed, views: &[Surveyed], reach: f64) -> Vec<Curve2> {
    let visible = one.view.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve);
    let curves = visible.filter(|curve| matches!(curve, Curve2::Free(_) | Curve2::Arc { sweep: ..FRAC_PI_2, .. }));
    let spans_a_circle = |curve: &&Curve2| {
        views.iter().filter(|other| perpendicular(other.frame.toward, one.frame.toward)).any(|other| {
            let shared = one.frame.toward.cross(&other.frame.toward);
            let [a, b] = curve.ends().map(|end| end.coords.dot(&one.frame.project_vector(shared)));
            other.circles.iter().any(|(center, radius)| {
                let middle = center.coords.dot(&other.frame.project_vector(shared));
                (a.min(b) - middle + radius).abs().max((a.max(b) - middle - radius).abs()) <= reach
            })
        })
    };
    curves.filter(spans_a_circle).cloned().collect()
}
