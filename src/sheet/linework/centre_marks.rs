//! The arms of a centre mark are so even that, plotted one by one, they pass for the dashes of a hidden line.

use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};
use crate::sheet::plane;

/// Takes for centre lines the dashed lines that stick out of their view as axes do, and those of a pen whose
/// dashed lines are mostly axes. Hidden edges seldom are.
pub fn restore(linework: &mut Linework) {
    let mut dashed = linework
        .select(|mark| mark.role == Role::Hidden && !super::pens::is_for_hidden(&linework.document.pens[mark.pen]));
    if dashed.is_empty() {
        return;
    }
    let signs = Signs::of(linework);
    let weight = |mark: &Mark| linework.document.pens[mark.pen].weight;
    dashed.sort_by_key(|&i| linework.marks[i].pen);
    let mut found = Vec::new();
    for own in dashed.chunk_by(|&a, &b| linework.marks[a].pen == linework.marks[b].pen) {
        let (mut sure, mut middles) = (Vec::new(), Vec::new());
        for &i in own.iter().filter(|&&i| plane::is_line(&linework.marks[i].curve)) {
            let line = &linework.marks[i].curve;
            let count = signs.ends_outside(line) + usize::from(signs.marks_a_centre(line));
            sure.extend((count >= 2).then_some(i));
            middles.extend((count > 0).then_some(i));
        }
        let likely = signs.with_arms(&middles, own);
        let is_axis_of_its_width =
            |mark: &Mark| mark.role == Role::Centre && weight(mark) == weight(&linework.marks[own[0]]);
        let draws_axes = !sure.is_empty() || linework.marks.iter().any(is_axis_of_its_width);
        found.extend(if draws_axes && 2 * likely.len() > own.len() { likely } else { sure });
    }
    linework.assign(found, Role::Centre);
}

struct Signs<'a> {
    linework: &'a Linework<'a>,
    centres: Index2,
    axes: Index2,
    /// The boxes round the visible lines that hang together.
    outlines: Index2,
}

fn centre(mark: &Mark) -> Box2 {
    match mark.curve {
        Curve2::Arc { center, .. } if mark.is_edge() => Box2::around([center]),
        _ => Box2::EMPTY,
    }
}

impl<'a> Signs<'a> {
    fn of(linework: &'a Linework<'a>) -> Self {
        let outlines = linework.components_of(|i| linework.marks[i].role == Role::Visible);
        Self {
            linework,
            centres: Index2::new(linework.marks.iter().map(centre)),
            axes: linework.index(|mark| mark.role == Role::Centre),
            outlines: Index2::new(outlines.iter().map(|marks| linework.bounds(marks))),
        }
    }

    /// Whether the line runs through the centre of an arc, or has its middle on an axis.
    fn marks_a_centre(&self, line: &Curve2) -> bool {
        let (linework, touch) = (self.linework, self.linework.touch());
        let mut near = self.centres.overlapping(line.bounds().grown(touch)).map(|j| centre(&linework.marks[j]).min);
        let is_inner = |p| line.distance(p) <= touch && line.ends().iter().all(|end| end.distance(p) > touch);
        near.any(is_inner) || linework.near(&self.axes, line.point(0.5), touch).next().is_some()
    }

    /// The dashes that are among the axes, or are no longer than one that they continue.
    fn with_arms(&self, axes: &[usize], dashes: &[usize]) -> Vec<usize> {
        let (linework, touch) = (self.linework, self.linework.touch());
        let curve = |i: usize| &linework.marks[i].curve;
        let index = Index2::new(axes.iter().map(|&i| curve(i).bounds().grown(curve(i).length())));
        let is_arm = |&i: &usize| {
            let is_its_axis = |axis: &Curve2| {
                plane::same_carrier(axis, curve(i), touch) && curve(i).length() <= axis.length() + touch
            };
            index.overlapping(curve(i).bounds()).any(|k| is_its_axis(curve(axes[k])))
        };
        dashes.iter().copied().filter(is_arm).collect()
    }

    /// Of a line that has its middle in a view.
    fn ends_outside(&self, line: &Curve2) -> usize {
        let is_outside =
            |&p: &Point2| self.outlines.overlapping(plane::around(p, self.linework.slack)).next().is_none();
        if is_outside(&line.point(0.5)) { 0 } else { line.ends().into_iter().filter(is_outside).count() }
    }
}
