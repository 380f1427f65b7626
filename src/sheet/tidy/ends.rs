//! Lines that stop just short of another, or run just past it.

use super::Slack;
use crate::geom::{Curve2, Index2, Point2, Vec2, prelude::*};
use crate::sheet::Stroke;
use crate::sheet::plane::{self, along, around, off_carrier};
use std::f64::consts::PI;

/// Curves that meet at a smaller sine run almost together, and their crossing says little of where one ends.
const SHALLOW: f64 = 0.15;

/// An end that was moved.
pub struct Mended {
    pub from: Point2,
    pub to: Point2,
    pub overshot: bool,
    pub handles: Vec<u64>,
}

/// Slides each end that meets nothing along its own line or arc to what it nearly meets. `vouched`
/// tells the points that another view confirms, which are left alone.
pub fn close(strokes: &mut [Stroke], slack: Slack, vouched: impl Fn(&Curve2, Point2) -> bool) -> Vec<Mended> {
    let index = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
    let mut mended = Vec::new();
    // Exact arcs stay and the lines come to them; rough ones go first, so that lines find them at full length.
    let mut order: Vec<usize> = (0..strokes.len()).collect();
    order.sort_by_key(|&i| plane::is_line(&strokes[i].curve) == slack.moves_arcs());
    for i in order {
        for side in 0..2 {
            let curve = &strokes[i].curve;
            if matches!(curve, Curve2::Free(_)) || plane::is_circle(curve) {
                continue;
            }
            let end = curve.ends()[side];
            let near = index.overlapping(around(end, 2.0 * slack.reach)).filter(|&j| j != i);
            let near: Vec<&Stroke> = near.map(|j| &strokes[j]).collect();
            if let Some(circle) = closed_up(curve, &near, slack) {
                let (to, handles) = (curve.ends()[1 - side], strokes[i].handles.clone());
                mended.extend((end.distance(to) > 2.0 * slack.noise).then_some(Mended {
                    from: end,
                    to,
                    overshot: false,
                    handles,
                }));
                strokes[i].curve = circle;
                continue;
            }
            let Some(growth) = growth(&strokes[i], side, &near, slack) else { continue };
            if growth.abs() > slack.noise && vouched(curve, end) {
                continue;
            }
            let length = curve.length();
            let closed = match (curve, along(curve, if side == 0 { [-growth, length] } else { [0.0, length + growth] }))
            {
                (Curve2::Line(_, b), Curve2::Line(a, _)) if side == 0 => Curve2::Line(a, *b),
                (_, closed) => closed,
            };
            if growth.abs() > 2.0 * slack.noise {
                let (to, handles) = (closed.ends()[side], strokes[i].handles.clone());
                mended.push(Mended { from: end, to, overshot: growth < 0.0, handles });
            }
            strokes[i].curve = closed;
        }
    }
    mended
}

/// The circle of an arc whose two ends nearly meet, with nothing else there.
fn closed_up(curve: &Curve2, near: &[&Stroke], slack: Slack) -> Option<Curve2> {
    let Curve2::Arc { center, radius, sweep, .. } = *curve else { return None };
    let [from, to] = curve.ends();
    let is_alone = near.iter().all(|other| other.curve.distance(from) > slack.reach);
    (sweep > PI && from.distance(to) <= slack.reach.min(SHALLOW * radius) && is_alone)
        .then(|| Curve2::circle(center, radius))
}

/// How much to lengthen a stroke at one end, if at all.
fn growth(stroke: &Stroke, side: usize, near: &[&Stroke], slack: Slack) -> Option<f64> {
    let curve = &stroke.curve;
    let (end, outward) = (curve.ends()[side], curve.direction(side as f64) * if side == 0 { -1.0 } else { 1.0 });
    let beside = |other: &Stroke| plane::same_carrier(curve, &other.curve, slack.noise);
    if let Some(growth) = to_tangent_point(curve, end, outward, near, slack) {
        return Some(growth);
    }
    if near.iter().any(|other| !beside(other) && other.curve.distance(end) <= slack.exact) {
        return None;
    }
    let handed_on = |other: &&Stroke| other.curve.ends().iter().any(|p| p.distance(end) <= slack.exact);
    if near.iter().any(handed_on)
        || !plane::is_line(curve)
            && !slack.moves_arcs()
            && near.iter().any(|other| other.curve.distance(end) <= slack.noise)
    {
        return None;
    }
    let rests = near.iter().any(|other| !beside(other) && other.curve.distance(end) <= slack.noise);
    // Sliding a slanted line's end would magnify its noise, so it is snapped to shared coordinates instead.
    let slanted = plane::is_line(curve) && plane::axis_of(curve, 0.0).is_none();
    if slanted && rests && !slack.moves_arcs() {
        return None;
    }
    let (mut corners, mut continuations) = (Vec::new(), Vec::new());
    for other in near {
        let tips = plane::loose_ends(&other.curve).filter(|&tip| off_carrier(curve, tip) <= slack.noise);
        let tips = tips.filter(|tip| tip.distance(end) <= slack.reach).map(|tip| (tip - end).dot(&outward));
        if beside(other) {
            continuations.extend(tips);
            continue;
        }
        let before = corners.len();
        if slanted && let Some(tip) = tips.clone().next() {
            corners.push(tip);
            continue;
        }
        let extended = match other.curve {
            Curve2::Line(..) => along(&other.curve, [-slack.reach, other.curve.length() + slack.reach]),
            _ => other.curve.clone(),
        };
        let steep = |t: f64| extended.direction(extended.nearest(end + outward * t).0).perp(&outward).abs() > SHALLOW;
        extended
            .line_crossings(end, outward, &mut |t| corners.extend((t.abs() <= slack.reach && steep(t)).then_some(t)));
        if corners.len() == before {
            corners.extend(tips);
        }
    }
    let least = |growths: Vec<f64>| {
        let possible = growths.into_iter().filter(|&growth| growth > -0.5 * curve.length());
        possible.min_by(|a, b| a.abs().total_cmp(&b.abs()))
    };
    least(corners).or_else(|| least(continuations)).filter(|growth| !rests || growth.abs() <= 3.0 * slack.noise)
}

/// A line that runs into a curve at a tangent seems to meet it for some way, but ends where it touches.
fn to_tangent_point(line: &Curve2, end: Point2, outward: Vec2, near: &[&Stroke], slack: Slack) -> Option<f64> {
    let abreast_of_contact = |other: &Curve2| match *other {
        Curve2::Arc { center, radius, .. } => {
            Some(center).filter(|&center| (off_carrier(line, center) - radius).abs() <= slack.noise)
        }
        Curve2::Free(_) => [0.0, 1.0].into_iter().find_map(|t| {
            let (tip, is_along) = (other.point(t), other.direction(t).perp(&outward).abs() <= SHALLOW);
            (is_along && tip.distance(end) <= slack.reach && off_carrier(line, tip) <= slack.noise).then_some(tip)
        }),
        Curve2::Line(..) => None,
    };
    let stops_it = |other: &Curve2| {
        abreast_of_contact(other).is_none()
            && !plane::same_carrier(line, other, slack.noise)
            && other.distance(end) <= slack.noise
    };
    if !plane::is_line(line) || !slack.is_sloppy() || near.iter().any(|other| stops_it(&other.curve)) {
        return None;
    }
    near.iter().map(|other| &other.curve).find_map(|curve| {
        let growth = (abreast_of_contact(curve)? - end).dot(&outward);
        (growth.abs() <= slack.reach && curve.distance(end + outward * growth) <= 2.0 * slack.noise).then_some(growth)
    })
}
