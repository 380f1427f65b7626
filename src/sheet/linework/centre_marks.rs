//! The arms of a centre mark are so even that, plotted one by one, they pass for the dashes of a hidden line.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, prelude::*};
use crate::sheet::plane;

/// Takes the dashed lines of a pen for centre lines where most of them are axes. Hidden edges seldom are.
pub fn restore(linework: &mut Linework) {
    let centre = |mark: &Mark| match mark.curve {
        Curve2::Arc { center, .. } if mark.is_edge() => Box2::around([center]),
        _ => Box2::EMPTY,
    };
    let (centres, touch) = (Index2::new(linework.marks.iter().map(centre)), linework.touch());
    let axes = linework.index(|mark| mark.role == Role::Centre);
    let is_axis = |&i: &usize| {
        let line = &linework.marks[i].curve;
        let mut near = centres.overlapping(line.bounds().grown(touch)).map(|j| centre(&linework.marks[j]).min);
        let is_inner = |p| line.distance(p) <= touch && line.ends().iter().all(|end| end.distance(p) > touch);
        plane::is_line(line) && (near.any(is_inner) || linework.near(&axes, line.point(0.5), touch).next().is_some())
    };
    let mut dashed = linework
        .select(|mark| mark.role == Role::Hidden && !super::pens::is_for_hidden(&linework.document.pens[mark.pen]));
    dashed.sort_by_key(|&i| linework.marks[i].pen);
    let mut found = Vec::new();
    for own in dashed.chunk_by(|&a, &b| linework.marks[a].pen == linework.marks[b].pen) {
        let (marking, others): (Vec<usize>, Vec<usize>) = own.iter().copied().partition(is_axis);
        let weight = linework.document.pens[linework.marks[own[0]].pen].weight;
        let is_axis_of_its_width =
            |mark: &Mark| mark.role == Role::Centre && linework.document.pens[mark.pen].weight == weight;
        if marking.len() > others.len() && linework.marks.iter().any(is_axis_of_its_width) {
            found.extend(marking);
        }
    }
    linework.assign(found, Role::Centre);
}
