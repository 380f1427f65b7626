//! Tangent edges that are drawn with their ends left off, to keep them clear of the outline.

use super::{Linework, Mark};
use crate::geom::Point2;
use crate::sheet::plane;

/// The share of such an edge that SolidWorks draws.
const DRAWN: f64 = 0.7;
/// One line may be a mistake, and of that length by chance. A fillet has two edges.
const FEWEST: usize = 2;

/// No edge ends in the open, so these would else be taken for strays.
pub fn set_aside(linework: &mut Linework) {
    let (edges, left_off) = (linework.index(Mark::is_edge), (1.0 / DRAWN - 1.0) / 2.0);
    let is_short = |&i: &usize| {
        let line = &linework.marks[i].curve;
        let is_on_an_edge = |end: Point2| {
            let mut near = linework.near(&edges, end, 2.0 * linework.slack).map(|j| &linework.marks[j].curve);
            near.any(|other| !plane::same_carrier(line, other, linework.touch()))
        };
        let goes_on = |beyond: Point2| {
            let mut near = linework.near(&edges, beyond, linework.slack).map(|j| &linework.marks[j].curve);
            near.any(|other| plane::same_carrier(line, other, linework.touch()))
        };
        left_off * line.length() > 2.0 * linework.touch()
            && !line.ends().into_iter().any(is_on_an_edge)
            && line.part(-left_off, 1.0 + left_off).ends().into_iter().all(is_on_an_edge)
            && !line.part(-left_off / 2.0, 1.0 + left_off / 2.0).ends().into_iter().any(goes_on)
    };
    let lines = linework.select(|mark| mark.is_edge() && plane::is_line(&mark.curve));
    let short = Vec::from_iter(lines.into_iter().filter(is_short));
    if short.len() >= FEWEST {
        linework.set_aside(short);
    }
}
