//! A chamfer, a fillet or a wall keeps its width round a corner.

use super::NEAR;
use super::estimate::Estimate;
use super::model::{Member, Model, Shape, ViewModel};
use crate::geom::{Box2, Index2, prelude::*};
use crate::sheet::figures::fit::{Quantity, Values};
use crate::sheet::plane;

/// Two lines are the edges of a band if they are nearer than this share of the view's diagonal.
const WIDEST: f64 = 0.06;
/// In grains: rounding may widen one band by one, and narrow the next by as much.
const ALIKE: f64 = 2.1;
/// Off the middle of a line, where a line of symmetry may end.
const SAMPLE: f64 = 0.47;

pub fn keep_widths(model: &Model, estimate: &mut Estimate) {
    for view in &model.views {
        let bounds = Vec::from_iter(view.members.iter().map(|member| member.curve.bounds()));
        let widest = WIDEST * plane::diagonal(bounds.iter().copied().fold(Box2::EMPTY, Box2::union));
        let finder = Finder { view, index: Index2::new(bounds), values: &estimate.values, grain: model.grain, widest };
        let widths = Vec::from_iter(view.members.iter().map(|member| finder.widths_beside(member)));
        for joint in view.joints.iter().filter(|joint| joint.is_firm) {
            let meeting = Vec::from_iter(joint.members.iter().flat_map(|&member| &widths[member]));
            for (i, &first) in meeting.iter().enumerate() {
                for &second in &meeting[..i] {
                    let excess = Quantity::Excess(Box::new([first.clone(), second.clone()]));
                    if estimate.of(&excess).abs() <= ALIKE * model.grain {
                        estimate.take(excess.equals(0.0));
                    }
                }
            }
        }
    }
}

struct Finder<'a> {
    view: &'a ViewModel,
    index: Index2,
    values: &'a Values,
    grain: f64,
    widest: f64,
}

impl Finder<'_> {
    /// Of the band on each side of a stroke, where there is one.
    fn widths_beside(&self, member: &Member) -> Vec<Quantity> {
        if member.is_optional {
            return Vec::new();
        }
        let (from, across) = (member.curve.point(SAMPLE), member.curve.direction(SAMPLE).quarter_turn());
        let near = self.index.overlapping(Box2::around([-1.0, 1.0].map(|side| from + across * side * self.widest)));
        let mut nearest = [(self.widest, None); 2];
        for other in near.map(|i| &self.view.members[i]).filter(|other| !other.is_optional) {
            other.curve.line_crossings(from, across, &mut |gap| {
                let known = &mut nearest[usize::from(gap < 0.0)];
                if (NEAR * self.grain..known.0).contains(&gap.abs()) {
                    *known = (gap.abs(), Some(other));
                }
            });
        }
        nearest.into_iter().filter_map(|(_, other)| self.width(member, other?)).collect()
    }

    /// `None` unless the two have been made parallel or concentric.
    fn width(&self, member: &Member, other: &Member) -> Option<Quantity> {
        /// In grains: what is left of a relation that was taken.
        const MET: f64 = 0.1;
        match (member.shape, other.shape) {
            (Shape::Line(line), Shape::Line(beside)) => {
                let [first, last] = beside.map(|node| Quantity::OffLine { node, line });
                ((first.value(self.values) - last.value(self.values)).abs() <= MET * self.grain).then_some(first)
            }
            (Shape::Arc { centre, radius, .. }, Shape::Arc { centre: hub, radius: beside, .. }) => {
                let apart = centre.at(self.values).distance(hub.at(self.values));
                (apart <= MET * self.grain).then(|| Quantity::between(radius, beside))
            }
            _ => None,
        }
    }
}
