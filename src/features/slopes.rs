//! Ramps and scoops: a region of one view, cut down to a slanted line or an arc of another.

use super::proposal::{CUT, Feature, LESS_PLAIN, Proposal};
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Curve2, Side, Vec2, Volume};

/// The region must share this much of its length with the curve, and the curve with it.
const LEAST_SHARED: [f64; 2] = [0.9, 0.5];
/// Shorter curves, as a share of the part, are left to `bevels`.
const SHORTEST: f64 = 0.02;

pub fn propose(survey: &Survey) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for one in &survey.views {
        for other in survey.beside(one.frame) {
            proposals.extend(between(one, other, survey));
        }
    }
    proposals
}

fn between(one: &Surveyed, other: &Surveyed, survey: &Survey) -> Vec<Proposal> {
    let across = one.frame.toward.cross(&other.frame.toward);
    let [up, aside] = [one.frame.toward, across].map(|direction| other.frame.project_vector(direction));
    let spans: Vec<_> =
        one.visible.areas.iter().map(|area| area.range_along(one.frame.project_vector(across))).collect();
    let mut proposals = Vec::new();
    for (curve, _) in &other.lines {
        let ([from, to], [low, high]) = (curve.range_along(aside), curve.range_along(up));
        let doubles_back = (curve.point(1.0) - curve.point(0.0)).dot(&aside).abs() < to - from - survey.same;
        if high - low <= 8.0 * survey.same || to - from < SHORTEST * survey.size || doubles_back {
            continue;
        }
        for (area, span) in one.visible.areas.iter().zip(&spans) {
            let shared = to.min(span[1]) - from.max(span[0]);
            if shared >= LEAST_SHARED[0] * (span[1] - span[0]) && shared >= LEAST_SHARED[1] * (to - from) {
                let above = Volume::prism(other.frame, above(curve, up * 2.0 * survey.size));
                let volume = Volume::All(vec![Volume::prism(one.frame, area.filled()), above]);
                proposals.push(Proposal::whole(Feature::Slope, volume, CUT + LESS_PLAIN));
            }
        }
    }
    proposals
}

/// What the curve sweeps in moving by `lift`.
fn above(curve: &Curve2, lift: Vec2) -> Area {
    let [a, b] = curve.ends();
    let floor = Side { curve: curve.clone(), forward: true };
    Area::new([vec![floor, Side::line(b, b + lift), Side::line(b + lift, a + lift), Side::line(a + lift, a)]])
}
