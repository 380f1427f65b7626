//! Which side a countersink or a counterbore is on. CAD systems write "near side" for the side that the hole was
//! modelled from, whichever view the callout is put in, so the circles decide.

use super::{CalledHole, Drawing, Style, View};
use crate::geom::{Point2, prelude::*};

/// Turns round the holes whose mouths only the opposite view shows.
pub fn follow_circles(drawing: &mut Drawing) {
    let loose = drawing.tolerance.loose;
    for i in 0..drawing.views.len() {
        let (own, mut holes) = (&drawing.views[i], drawing.views[i].holes.clone());
        let is_opposite = |other: &&View| other.frame.toward == -own.frame.toward && other.section.is_none();
        for hole in holes.iter_mut().filter(|hole| !hole.far_side && hole.mouth() > hole.diameter) {
            let seen_from = |other: &View| other.frame.project(own.frame.lift(hole.center, 0.0));
            hole.far_side = own.section.is_none()
                && !shows_mouth(own, hole, hole.center, loose)
                && drawing
                    .views
                    .iter()
                    .filter(is_opposite)
                    .any(|other| shows_mouth(other, hole, seen_from(other), loose));
        }
        drawing.views[i].holes = holes;
    }
}

fn shows_mouth(view: &View, hole: &CalledHole, at: Point2, loose: f64) -> bool {
    let visible = view.strokes.iter().filter(|stroke| stroke.style == Style::Visible);
    let mut circles = visible.filter_map(|stroke| stroke.curve.as_circle());
    circles.any(|(center, radius)| center.distance(at) <= loose && (radius - hole.mouth() / 2.0).abs() <= loose)
}
