//! The standard sizes of paper.

use crate::geom::{Box2, Vec2};
use crate::settings::Units;

/// The unit in which a frame, multiplied by `scale`, is a standard sheet less its margins.
pub fn paper(frame: Box2, scale: f64) -> Option<Units> {
    let size = frame.size() * scale;
    let size = Vec2::new(size.min(), size.max());
    let fits = |sides: &[f64], margin: f64| {
        sides.windows(2).any(|sheet| {
            let spare = Vec2::new(sheet[0], sheet[1]) - size;
            spare.min() > -0.02 * margin && spare.max() <= margin
        })
    };
    let metric = fits(&[210.0, 297.0, 420.0, 594.0, 841.0, 1189.0], 31.0).then_some(Units::Mm);
    metric.or(fits(&[8.5, 11.0, 17.0, 22.0, 34.0, 44.0], 1.1).then_some(Units::Inch))
}
