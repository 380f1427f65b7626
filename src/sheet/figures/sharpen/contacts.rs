//! Lines that end on each other, and arcs that run into their neighbours.

use super::NEAR;
use super::estimate::Estimate;
use super::model::{Joint, Member, Model, Shape, ViewModel, may_be_tangent};
use crate::geom::{Curve2, Index2, Vec2, prelude::*};
use crate::sheet::figures::fit::{Equation, Node, Quantity};
use crate::sheet::plane;
use std::f64::consts::FRAC_PI_2;

pub fn join(model: &Model, estimate: &mut Estimate) {
    for is_firm in [true, false] {
        for view in &model.views {
            for joint in view.joints.iter().filter(|joint| joint.is_firm == is_firm) {
                let bound = make_tangent(model, view, joint, estimate);
                for member in joint.members.iter().filter(|member| !bound.contains(member)) {
                    estimate.take_all(lies_on(joint.node, &view.members[*member]));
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

/// Returns the members that the joint has been put on.
fn make_tangent(model: &Model, view: &ViewModel, joint: &Joint, estimate: &mut Estimate) -> Vec<usize> {
    let (node, mut bound) = (joint.node, Vec::new());
    let pairs = joint.members.iter().flat_map(|&i| joint.members.iter().map(move |&j| (i, j)));
    for (i, j) in pairs.filter(|(i, j)| i != j) {
        let (arc, other) = (&view.members[i], &view.members[j]);
        let Shape::Arc { centre, radius, .. } = arc.shape else { continue };
        let is_known = bound.contains(&i) && bound.contains(&j);
        if is_known || !may_be_tangent(&arc.curve, &other.curve, node.at(&model.drawn), model.grain) {
            continue;
        }
        let contact = |member: usize| lies_on(node, &view.members[member]).filter(|_| !bound.contains(&member));
        let is_apart = |hub: Node| hub.at(&estimate.values).distance(centre.at(&estimate.values)) > model.grain;
        let spoke = match (other.shape, other.slanted()) {
            (Shape::Line(_), None) => None,
            (_, Some(line)) => Some(line),
            (Shape::Arc { centre: hub, .. }, _) if is_apart(hub) => Some([hub, node]),
            _ => continue,
        };
        let equations = match spoke {
            Some(line) => {
                vec![Some(square_or_in_line([[centre, node], line], estimate).equals(0.0)), contact(j), contact(i)]
            }
            None => {
                let across = 1 - other.curve.direction(0.0).iamax();
                let side =
                    (node.at(&estimate.values) - centre.at(&estimate.values))[across].signum() * node.signs[across];
                let rim =
                    Quantity::Sum(vec![(centre.unknowns[across], 1.0), (radius, side), (node.unknowns[across], -1.0)]);
                vec![Some(rim.equals(0.0)), Some(Quantity::along([centre, node], Vec2::AXES[1 - across]).equals(0.0))]
            }
        };
        if estimate.take_all(equations.into_iter().flatten()) {
            bound.extend([i, j]);
        }
    }
    bound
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
            if (0.05..0.95).contains(&share)
                && plane::loose_ends(&arc.curve).all(|end| member.curve.distance(end) > NEAR * model.grain)
                && arc.curve.distance(member.curve.point(share)) <= model.grain
            {
                estimate.take(clearance.equals(0.0));
            }
        }
    }
}
