//! Datum triangles (ISO 5459, ASME Y14.5), which stand on a surface at the end of a leader.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, prelude::*};
use crate::sheet::{captions, plane};

/// In letter heights: the longest side of a triangle, and how far it stands from its letter.
const LONGEST_SIDE: f64 = 2.0;
const LETTER_REACH: f64 = 8.0;
/// The share by which its two sides may differ.
const UNEVEN: f64 = 0.05;

pub fn set_aside(linework: &mut Linework) {
    let is_drawn = |mark: &Mark| plane::is_line(&mark.curve) && (mark.role == Role::Visible || mark.doubtful);
    let (drawn, leaders) = (linework.index(is_drawn), linework.index(|mark| mark.role == Role::Annotation));
    let mut triangles = Vec::new();
    for text in linework.notes().filter(|text| captions::letter(&text.text).is_some()) {
        let near = leaders.overlapping(plane::around(text.at, LETTER_REACH * text.height));
        for (leader, apex) in near.flat_map(|i| linework.marks[i].curve.ends().map(|end| (i, end))) {
            let way = linework.marks[leader].curve.direction(0.0);
            let sides = linework.lines_from(&drawn, apex).filter(|(i, end)| {
                *i != leader
                    && end.distance(apex) <= LONGEST_SIDE * text.height
                    && !plane::in_line((end - apex).normalize(), way)
            });
            let [(_, a), (_, b)] = sides.collect::<Vec<_>>()[..] else { continue };
            let upright =
                (a - b).dot(&way).abs() <= UNEVEN * a.distance(b) && (a - apex).dot(&way).abs() > a.distance(b) / 4.0;
            if upright && way.perp(&(text.at - apex)).abs() < text.height {
                let room = Box2::around([apex, a, b]).grown(linework.touch());
                triangles
                    .extend(drawn.overlapping(room).filter(|&i| plane::holds(room, linework.marks[i].curve.bounds())));
            }
        }
    }
    linework.set_aside(triangles);
}
