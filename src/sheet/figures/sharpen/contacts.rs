//! Lines that end on each other, and arcs that run into their neighbours.

use super::estimate::Estimate;
use super::model::{Joint, Member, Model, Shape, ViewModel, may_be_tangent};
use crate::geom::{Curve2, Index2, Vec2, prelude::*};
use crate::sheet::figures::fit::{Equation, Node, Quantity};
use std::f64::consts::FRAC_PI_2;

pub fn join(model: &Model, estimate: &mut Estimate) {
    for is_firm in [true, false] {
        for view in &model.views {
            for joint in view.joints.iter().filter(|joint| joint.is_firm == is_firm) {
                make_tangent(model, view, joint, estimate);
                for &member in &joint.members {
                    estimate.take_all(lies_on(joint.node, &view.members[member]));
                }
            }
        }
    }
    model.views.iter().for_each(|view| touch_in_passing(model, view, estimate));
}

/// `None` if it does so by its stations, or nothing can be said.
fn lies_on(node: Node, member: &Member) -> Option<Equation> {
    let quantity = match member.shape {
        Shape::Arc { centre, radius, .. } => Quantity::OffCircle { node, centre, radius },
        _ => Quantity::OffLine { node, line: member.slanted().filter(|line| !line.contains(&node))? },
    };
    Some(quantity.equals(0.0))
}

fn make_tangent(model: &Model, view: &ViewModel, joint: &Joint, estimate: &mut Estimate) {
    let (node, members) = (joint.node, Vec::from_iter(joint.members.iter().map(|&i| &view.members[i])));
    for (i, arc) in members.iter().enumerate() {
        let Shape::Arc { centre, radius, .. } = arc.shape else { continue };
        for (j, other) in members.iter().enumerate().filter(|(j, _)| *j != i) {
            if !may_be_tangent(&arc.curve, &other.curve, node.at(&model.drawn), model.grain) {
                continue;
            }
            let spoke = node.at(&estimate.values) - centre.at(&estimate.values);
            let tangency = match (other.shape, other.slanted()) {
                (Shape::Line(_), None) => {
                    let (across, side) = (spoke.iamax(), spoke[spoke.iamax()].signum());
                    let rim = vec![
                        (centre.unknowns[across], 1.0),
                        (radius, side * node.signs[across]),
                        (node.unknowns[across], -1.0),
                    ];
                    vec![Quantity::Sum(rim), Quantity::along([centre, node], Vec2::AXES[1 - across])]
                }
                (_, Some(line)) => vec![
                    Quantity::Clearance { centre, radius, line },
                    square_or_in_line([[centre, node], line], estimate),
                ],
                (Shape::Arc { centre: hub, .. }, _)
                    if j > i && hub.at(&estimate.values).distance(centre.at(&estimate.values)) > model.grain =>
                {
                    vec![square_or_in_line([[centre, node], [hub, node]], estimate)]
                }
                _ => continue,
            };
            let is_implied = matches!(other.shape, Shape::Line(_));
            let contacts = [lies_on(node, other), lies_on(node, arc).filter(|_| !is_implied)].into_iter().flatten();
            estimate.take_all(tangency.into_iter().map(|quantity| quantity.equals(0.0)).chain(contacts));
        }
    }
}

/// How far two lines are from the nearest multiple of a right angle to each other.
pub fn square_or_in_line(lines: [[Node; 2]; 2], estimate: &Estimate) -> Quantity {
    let [first, second] = lines.map(|[from, to]| to.at(&estimate.values) - from.at(&estimate.values));
    let angle = (first.angle_to(second) / FRAC_PI_2).round() * FRAC_PI_2;
    Quantity::Turn { lines, angle, lever: first.norm().min(second.norm()) }
}

/// As the flats of a hexagon touch the circle of its chamfer.
fn touch_in_passing(model: &Model, view: &ViewModel, estimate: &mut Estimate) {
    let index = Index2::new(view.members.iter().map(|member| member.curve.bounds().grown(model.grain)));
    for (member, line) in view.members.iter().filter_map(|member| Some((member, member.slanted()?))) {
        for arc in index.overlapping(member.curve.bounds()).map(|i| &view.members[i]).filter(|arc| arc.is_stroke) {
            let (Shape::Arc { centre, radius, .. }, Curve2::Arc { center, .. }) = (arc.shape, &arc.curve) else {
                continue;
            };
            let (share, clearance) = (member.curve.nearest(*center).0, Quantity::Clearance { centre, radius, line });
            if (0.05..0.95).contains(&share) && arc.curve.distance(member.curve.point(share)) <= model.grain {
                estimate.take(clearance.equals(0.0));
            }
        }
    }
}
