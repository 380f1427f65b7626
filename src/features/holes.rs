//! Holes as their callouts give them. A callout supplies the hidden lines that the drafter left out.

use super::Sounding;
use super::proposal::{CUT, Depth, Feature, GUESS, Proposal, Stage};
use super::survey::{Survey, Surveyed};
use crate::geom::intervals::Interval;
use crate::geom::{Area, BoundedSurface, Frame, Point2, Surface, Volume, parallel};
use crate::sheet::{CalledHole, HoleDepth};
use std::rc::Rc;

/// The point of a twist drill, in radians: 118 degrees.
const DRILL_POINT: f64 = 2.059_488_517_353_309;
/// A hole wider than this, in millimetres, or shallower than it is wide, is milled or bored and so has a flat floor.
const WIDEST_DRILL: f64 = 20.0;
/// Where only the thread's depth is given, the drill goes this many diameters deeper: about three pitches.
const TAP_CLEARANCE: f64 = 0.6;
/// The depth of a counterbore that the callout does not give, in diameters: that of a socket screw's head.
const USUAL_COUNTERBORE: f64 = 0.55;

/// One proposal for each callout that says more than its circle does. One of its depths must be cut.
pub fn propose(survey: &Survey, sounding: Sounding) -> Vec<Proposal> {
    called(survey).filter_map(|(one, hole)| drilled(hole, hole.entry(one.frame), survey, sounding)).collect()
}

fn called<'a>(survey: &'a Survey) -> impl Iterator<Item = (&'a Surveyed<'a>, &'a CalledHole)> {
    let holes = survey.views.iter().flat_map(|one| one.view.holes.iter().map(move |hole| (one, hole)));
    // A bare thread says only that it need not go on past the first wall, which hidden lines or a section say better.
    let shows_depths = survey.drawing.shows_inside() || survey.drawing.has_section();
    holes.filter(move |(_, hole)| {
        hole.depth != HoleDepth::Unstated || hole.mouth() > hole.diameter || (hole.thread.is_some() && !shows_depths)
    })
}

/// Whether a cut only stands in for a hole that has a callout.
pub fn is_called(volume: &Volume, survey: &Survey) -> bool {
    let (reach, mut walls) = (survey.drawing.tolerance.loose, Vec::new());
    volume.walls(survey.stock.grown(reach), survey.same, &mut walls);
    called(survey).any(|(one, hole)| {
        walls.iter().any(|BoundedSurface { surface, domain }| {
            let (origin, axis) = surface.axis();
            let radius = if let Surface::Cylinder { radius, .. } = surface {
                *radius
            } else {
                domain.seen_in(&one.frame).size().max() / 2.0
            };
            !surface.is_plane()
                && parallel(axis, one.frame.toward)
                && (one.frame.project(origin) - hole.center).norm() <= reach
                && radius <= 0.55 * hole.mouth()
        })
    })
}

/// `frame` looks into the hole.
fn drilled(hole: &CalledHole, frame: Frame, survey: &Survey, sounding: Sounding) -> Option<Proposal> {
    let tops = hole.rim().into_iter().filter_map(|p| Some(sounding(&frame, p).last()?[1]));
    let (top, radius) = (tops.reduce(f64::max)?, hole.diameter / 2.0);
    if let (Some(end), HoleDepth::Blind(depth)) = (hole.slot_end, hole.depth) {
        return Some(milled(Area::slot([hole.center, end], radius), frame, top - depth));
    }
    let [bottom, sky] = survey.stock.grown(survey.size).range_along(frame.toward);
    let mut outline = vec![[-radius, sky], [hole.mouth() / 2.0, sky]];
    let mut level = top;
    if let Some(counterbore) = hole.counterbore {
        level -= counterbore.depth.unwrap_or(USUAL_COUNTERBORE * counterbore.diameter);
        outline.push([hole.mouth() / 2.0, level]);
    }
    if let Some(countersink) = hole.countersink.filter(|one| one.diameter > hole.diameter) {
        let sunk = (countersink.diameter / 2.0).min(hole.mouth() / 2.0);
        outline.push([sunk, level]);
        level -= (sunk - radius) / (countersink.angle / 2.0).tan();
    }
    outline.extend((level < top).then_some([radius, level]));
    let depth = match hole.depth {
        HoleDepth::Blind(depth) => Some((depth, 0.0)),
        HoleDepth::Unstated => hole.thread_depth.map(|depth| (depth + TAP_CLEARANCE * hole.diameter, GUESS)),
        HoleDepth::Through => None,
    };
    let depths = match depth {
        Some((depth, cost)) => {
            let shoulder = (top - depth).min(level);
            let tip = shoulder - radius / (hole.point_angle.unwrap_or(DRILL_POINT) / 2.0).tan();
            outline.extend([[radius, shoulder], [0.0, tip], [-radius, tip]]);
            let is_drilled = hole.thread.is_some()
                || hole.point_angle.is_some()
                || (depth >= hole.diameter && hole.diameter <= WIDEST_DRILL);
            let [pointed, flat] = if is_drilled { [cost, cost + CUT] } else { [cost + CUT, cost] };
            vec![Depth::through(pointed), Depth::down_to(shoulder, flat)]
        }
        None => {
            outline.extend([[radius, bottom], [-radius, bottom]]);
            through(&sounding(&frame, hole.center), hole.thread.is_some())
        }
    };
    let profile = Area::polygon(&Vec::from_iter(outline.into_iter().map(Point2::from)));
    let volume = Volume::Turned { origin: frame.lift(hole.center, 0.0), axis: frame.toward, profile: Rc::new(profile) };
    Some(Proposal {
        feature: Feature::Hole,
        stage: Stage::Called,
        volume,
        direction: frame.toward,
        depths,
        deference: 0.0,
        clearance: None,
    })
}

fn milled(slot: Area, frame: Frame, floor: f64) -> Proposal {
    Proposal {
        feature: Feature::Pocket,
        stage: Stage::Called,
        volume: Volume::prism(frame, slot),
        direction: frame.toward,
        depths: vec![Depth::down_to(floor, 0.0)],
        deference: 0.0,
        clearance: None,
    }
}

/// Through every wall on its way, or only as far as a gap between two. A screw needs just the first.
fn through(walls: &[Interval], is_tapped: bool) -> Vec<Depth> {
    let [all, some] = if is_tapped { [CUT, 0.0] } else { [0.0, CUT] };
    let gaps = walls.windows(2).rev().map(|w| Depth::down_to(w[0][1].midpoint(w[1][0]), some));
    gaps.chain([Depth::through(all)]).collect()
}
