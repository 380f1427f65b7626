//! The room that the views leave for the part.

use super::{Drawing, Form, View};
use crate::geom::{Box2, Box3, principal};

impl Drawing {
    /// The box that the views leave for the part.
    pub fn extent(&self) -> Box3 {
        self.extent_of(self.views.iter().map(View::bounds))
    }

    /// Like [`Drawing::extent`], if the views take up these boxes.
    pub fn extent_of(&self, boxes: impl Iterator<Item = Box2>) -> Box3 {
        let mut bounds = Box3::EMPTY;
        // A removed section shows only one step of a turned part.
        let is_turned = matches!(self.form, Form::Turned { .. });
        let telling = self.views.iter().zip(boxes).filter(|(view, _)| !(is_turned && view.partial));
        for (frame, seen) in telling.map(|(view, seen)| (view.frame, seen)) {
            for (direction, low, high) in [(frame.right, seen.min.x, seen.max.x), (frame.up, seen.min.y, seen.max.y)] {
                if let Some(k) = principal(direction).filter(|_| !seen.is_empty()) {
                    let (a, b) = (low * direction[k], high * direction[k]);
                    (bounds.min[k], bounds.max[k]) = (bounds.min[k].min(a.min(b)), bounds.max[k].max(a.max(b)));
                }
            }
        }
        for k in (0..3).filter(|&k| bounds.min[k] > bounds.max[k]).collect::<Vec<_>>() {
            (bounds.min[k], bounds.max[k]) = match self.form {
                Form::Plate { thickness } => (0.0, thickness),
                Form::Turned { origin, axis } => {
                    let view = &self.views[0];
                    let corners = [view.bounds().min, view.bounds().max].map(|p| view.frame.lift(p, 0.0));
                    let radius = corners.iter().map(|p| (p - origin).cross(&axis).norm()).fold(0.0, f64::max);
                    // A half view shows one side of the axis only.
                    for j in (0..3).filter(|&j| j != k && axis[j].abs() < 0.5) {
                        (bounds.min[j], bounds.max[j]) = (origin[j] - radius, origin[j] + radius);
                    }
                    (origin[k] - radius, origin[k] + radius)
                }
                Form::General => (0.0, 0.0),
            };
        }
        bounds
    }
}
