//! The dot that ends a leader within an outline (ISO 128-22).

use super::{Linework, Mark, Role};
use crate::geom::{Point2, prelude::*};
use crate::read::{Dimension, Measure};
use crate::sheet::plane;

/// In letter heights. The dot is five line widths across, and a letter at least ten high.
const WIDEST: f64 = 0.5;
/// A leader is at least this many of its dots long, and slants by this share of its length.
const SHORTEST_LEADER: f64 = 6.0;
const LEAST_SLANT: f64 = 0.1;
/// A plotter fills a dot by drawing a circle with a pen as wide, so that a leader may stop this many radii from its middle.
const PAINTED: f64 = 2.2;

pub fn set_aside(linework: &mut Linework) {
    let Some(letter) = plane::quantile(linework.notes().map(|text| text.height).collect(), 0.5) else { return };
    let leaders = linework.index(|mark| mark.role == Role::Annotation && plane::is_line(&mark.curve));
    let is_dot = |mark: &Mark| {
        let Some((center, radius)) = mark.curve.as_circle().filter(|(_, radius)| 2.0 * radius <= WIDEST * letter)
        else {
            return false;
        };
        // The leader of a small hole has an arrow or runs right across it, and so does a centre mark.
        let is_leader = |i: usize| {
            let line = &linework.marks[i].curve;
            let ends_in_it = |end: &Point2| end.distance(center) <= PAINTED * radius;
            let stops_short = |end: &Point2| end.distance(center) <= line.distance(center) + radius / 2.0;
            line.ends().iter().any(|end| ends_in_it(end) && stops_short(end))
                && plane::off_carrier(line, center) <= radius / 2.0
                && line.length() > SHORTEST_LEADER * 2.0 * radius
                && plane::axis_of(line, LEAST_SLANT * line.length()).is_none()
        };
        let has_arrow = || linework.arrows.iter().any(|arrow| arrow.tip.distance(center) <= 2.0 * radius);
        let measures_it = |dimension: &Dimension| {
            let is_on_rim = |p: &Point2| (p.distance(center) - radius).abs() <= linework.slack;
            !matches!(dimension.measure, Measure::Length { .. }) && dimension.measure.points().iter().any(is_on_rim)
        };
        mark.role == Role::Visible
            && linework.near(&leaders, center, PAINTED * radius).any(is_leader)
            && !has_arrow()
            && !linework.dimensions.iter().any(measures_it)
    };
    let dots = linework.select(is_dot);
    linework.set_aside(dots);
}
