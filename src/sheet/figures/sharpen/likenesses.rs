//! Arcs about one centre or of one size, lines that are parallel or slope by a standard angle, and mirror images.

use super::NEAR;
use super::contacts::square_or_in_line;
use super::estimate::Estimate;
use super::model::{Member, Model, Shape, ViewModel};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*};
use crate::sheet::figures::fit::{Node, Quantity, Unknown};
use crate::sheet::plane;
use std::f64::consts::{FRAC_PI_2, PI};

/// The drafter's triangles give the multiples of 15°.
const STANDARD_SLOPE: f64 = PI / 12.0;
/// At the end of a line, those must lie this many times its play apart, so that one midway is near neither.
const SLOPES_APART: f64 = 4.0;
/// A view without a centre line is symmetrical if this share of its points have mirror images.
const SYMMETRICAL: f64 = 0.8;
/// Each arc or slanted line is compared with this many others, and each view is mirrored in this many lines.
const MOST_TRIES: usize = 48;

struct Round<'a> {
    member: &'a Member,
    centre: Node,
    radius: Unknown,
    /// How uncertain its centre and radius are, in millimetres.
    doubt: f64,
}

/// The best known first.
fn rounds(view: &ViewModel, grain: f64) -> Vec<Round<'_>> {
    let mut rounds = Vec::from_iter(view.members.iter().filter_map(|member| {
        let (Shape::Arc { centre, radius, .. }, Curve2::Arc { sweep, .. }) = (member.shape, &member.curve) else {
            return None;
        };
        // An error in the rise of an arc moves its centre by that over one less the cosine of half the sweep.
        Some(Round { member, centre, radius, doubt: NEAR * grain / (1.0 - (sweep / 2.0).cos()).min(1.0) })
    }));
    rounds.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));
    rounds
}

pub fn of_circles(model: &Model, estimate: &mut Estimate) {
    let mut sizes: Vec<Unknown> = Vec::new();
    for view in &model.views {
        let mut hubs: Vec<Node> = Vec::new();
        for Round { centre, radius, doubt, member } in rounds(view, model.grain) {
            let away = |hub: &Node| hub.at(&estimate.values).distance(centre.at(&estimate.values));
            let nearest =
                hubs.iter().copied().filter(|hub| away(hub) <= doubt).min_by(|a, b| away(a).total_cmp(&away(b)));
            let same_place =
                |hub: Node| [0, 1].map(|axis| Quantity::between(hub.unknowns[axis], centre.unknowns[axis]).equals(0.0));
            if !nearest.is_some_and(|hub| estimate.take_all(same_place(hub))) {
                hubs.push(centre);
            }
            let excess = |size: &Unknown| (estimate.values[*size] - estimate.values[radius]).abs();
            // A shallow arc would pass for many sizes, and its tangents tell better.
            let play = doubt.min(3.0 * model.grain).min(member.curve.length() / 8.0);
            let nearest = sizes
                .iter()
                .copied()
                .filter(|size| excess(size) <= play / 2.0)
                .min_by(|a, b| excess(a).total_cmp(&excess(b)));
            if !nearest.is_some_and(|size| estimate.take(Quantity::between(size, radius).equals(0.0))) {
                sizes.push(radius);
            }
        }
    }
}

pub fn of_lines(model: &Model, estimate: &mut Estimate) {
    for view in &model.views {
        slopes(model, view, estimate);
        mirror_images(model, view, estimate);
        pitch_circles(model, view, estimate);
    }
}

fn slopes(model: &Model, view: &ViewModel, estimate: &mut Estimate) {
    let mut lines =
        Vec::from_iter(view.members.iter().filter_map(|member| Some((member.curve.length(), member.slanted()?))));
    lines.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (reach, mut known): (f64, Vec<[Node; 2]>) = (NEAR * model.grain, Vec::new());
    for (length, line) in lines {
        let angle = (line[1].at(&estimate.values) - line[0].at(&estimate.values)).to_angle();
        // A short line is near some standard slope whatever its own, as a mitre's is. It can only be known for a chamfer.
        let standard = [
            Some((angle / FRAC_PI_2).floor() * FRAC_PI_2 + FRAC_PI_2 / 2.0),
            (length * STANDARD_SLOPE >= SLOPES_APART * reach)
                .then(|| (angle / STANDARD_SLOPE).round() * STANDARD_SLOPE),
        ];
        let mut near = standard.into_iter().flatten().filter(|slope| (slope - angle).abs() * length <= reach);
        near.any(|slope| estimate.take(Quantity::along(line, Vec2::from_angle(slope).quarter_turn()).equals(0.0)));
        let mut is_new = true;
        for &longer in known.iter().take(MOST_TRIES) {
            let turn = square_or_in_line([longer, line], estimate);
            if estimate.of(&turn).abs() <= reach && estimate.take(turn.equals(0.0)) {
                let aside = line.map(|node| Quantity::OffLine { node, line: longer });
                let is_in_line = aside.iter().all(|aside| estimate.of(aside).abs() <= reach);
                is_new &= !(is_in_line && estimate.take_all(aside.map(|aside| aside.equals(0.0))));
            }
        }
        known.extend(is_new.then_some(line));
    }
}

fn mirror_images(model: &Model, view: &ViewModel, estimate: &mut Estimate) {
    let centres = rounds(view, model.grain)
        .into_iter()
        .filter(|round| round.doubt <= NEAR * model.grain)
        .map(|round| round.centre);
    let nodes = Vec::from_iter(view.joints.iter().filter(|joint| joint.is_firm).map(|joint| joint.node).chain(centres));
    let places = Vec::from_iter(nodes.iter().map(|node| node.at(&estimate.values)));
    let index = Index2::new(places.iter().map(|&p| Box2::around([p])));
    let images = |across: usize, mirror: f64| {
        let image = |i: usize| {
            let mut p: Point2 = places[i];
            p[across] = 2.0 * mirror - p[across];
            let near = index.overlapping(plane::around(p, NEAR * model.grain));
            Some((i, near.min_by(|&a, &b| places[a].distance(p).total_cmp(&places[b].distance(p)))?))
        };
        Vec::from_iter((0..nodes.len()).filter_map(image))
    };
    // Each with the two unknowns that it lies midway between.
    let mut mirrors = Vec::new();
    for across in [0, 1] {
        let by_place = |a: &usize, b: &usize| places[*a][across].total_cmp(&places[*b][across]);
        let (Some(low), Some(high)) = ((0..nodes.len()).min_by(by_place), (0..nodes.len()).max_by(by_place)) else {
            return;
        };
        let pairs = images(across, places[low][across].midpoint(places[high][across]));
        if pairs.len() as f64 >= SYMMETRICAL * nodes.len() as f64 {
            mirrors.push((across, [low, high].map(|i| nodes[i].unknowns[across]), pairs));
        }
    }
    let axes = view.members.iter().filter_map(|member| match member.shape {
        Shape::Axis { across, station } => Some((across, station, member.curve.bounds().grown(NEAR * model.grain))),
        _ => None,
    });
    for (across, station, span) in axes.take(MOST_TRIES) {
        let mut pairs = images(across, estimate.values[station] * view.signs[across]);
        pairs.retain(|&(i, _)| (span.min[1 - across]..=span.max[1 - across]).contains(&places[i][1 - across]));
        mirrors.push((across, [station; 2], pairs));
    }
    for (across, about, pairs) in mirrors {
        let mut pairs = Vec::from_iter(
            pairs.into_iter().filter(|(i, j)| i <= j).map(|(i, j)| [i, j].map(|k| nodes[k].unknowns[across])),
        );
        pairs.sort_unstable();
        pairs.dedup();
        for [a, b] in pairs {
            estimate.take(Quantity::Sum(vec![(a, 0.5), (b, 0.5), (about[0], -0.5), (about[1], -0.5)]).equals(0.0));
        }
    }
}

/// Holes on a chain-dotted circle, at standard angles about its centre.
fn pitch_circles(model: &Model, view: &ViewModel, estimate: &mut Estimate) {
    let rounds = rounds(view, model.grain);
    for pitch in rounds.iter().filter(|round| !round.member.is_stroke).take(MOST_TRIES) {
        for hole in rounds.iter().filter(|round| round.member.is_stroke && round.doubt <= NEAR * model.grain) {
            let off = Quantity::OffCircle { node: hole.centre, centre: pitch.centre, radius: pitch.radius };
            if estimate.of(&off).abs() <= NEAR * model.grain && estimate.take(off.equals(0.0)) {
                let angle = (hole.centre.at(&estimate.values) - pitch.centre.at(&estimate.values)).to_angle();
                let spoke = Vec2::from_angle((angle / STANDARD_SLOPE).round() * STANDARD_SLOPE);
                estimate.take(Quantity::along([pitch.centre, hole.centre], spoke.quarter_turn()).equals(0.0));
            }
        }
    }
}
