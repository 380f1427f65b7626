//! Holes as their callouts give them. A callout supplies the hidden lines that the drafter left out.

use super::Sounding;
use super::levels::Levels;
use super::proposal::{CUT, Depth, Feature, GUESS, LESS_PLAIN, Proposal, Stage};
use super::survey::{Survey, Surveyed};
use crate::geom::intervals::Interval;
use crate::geom::{Area, BoundedSurface, Frame, Point2, Surface, Vec2, Volume, parallel, prelude::*, sorted};
use crate::sheet::{CalledHole, Counterbore, HoleDepth, Style};
use std::cell::LazyCell;
use std::rc::Rc;

/// The point of a twist drill, in radians: 118 degrees.
pub(super) const DRILL_POINT: f64 = 2.059_488_517_353_309;
/// A hole wider than this, in millimetres, is milled or bored and so has a flat floor. So is one that is shallower
/// than it is wide, by more than the rounding of its figures.
const WIDEST_DRILL: f64 = 20.0;
const SHALLOWEST_DRILLED: f64 = 0.95;
/// The slope of a face that a drill still starts in without wandering: about 15 degrees.
const STEEPEST_START: f64 = 0.27;
/// A depth is written to two decimals of a millimetre or three of an inch, and so may be this far from its line.
const ROUNDING: f64 = 0.013;
/// The depth of a counterbore that the callout does not give, in diameters: that of a socket screw's head.
const USUAL_COUNTERBORE: f64 = 0.55;

/// Of the holes whose callouts say more than their circles do, rising.
pub fn called_diameters(survey: &Survey) -> Vec<f64> {
    sorted(called(survey).map(|(_, hole)| hole.diameter), 0.0)
}

/// A proposal for each such hole of this diameter, one of whose depths must be cut. A hole that ends in the part
/// may have a twin on the far side, which has no callout where only a section shows it.
pub fn propose(survey: &Survey, sounding: Sounding, diameter: f64) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for one in &survey.views {
        let sides = [one.frame.toward, -one.frame.toward].map(|toward| Frame { toward, ..one.frame });
        let levels = LazyCell::new(|| sides.map(|side| Levels::along(side, survey)));
        for hole in called_in(one, survey).filter(|hole| hole.diameter == diameter) {
            let from = |is_far: bool| {
                let side = usize::from(is_far);
                drilled(hole, sides[side], &levels[side], survey, sounding)
            };
            if hole.slant.is_some() {
                let faced = hole.faced(one.frame, |frame, p| Some(sounding(frame, p).last()?[1]));
                proposals.extend(
                    faced.and_then(|(frame, hole)| {
                        drilled(&hole, frame, &Levels::along(frame, survey), survey, sounding)
                    }),
                );
                continue;
            }
            proposals.extend(from(hole.far_side));
            if hole.is_blind() || hole.mouth() > diameter {
                proposals.extend(from(!hole.far_side).map(optional));
            }
        }
    }
    proposals
}

fn optional(mut proposal: Proposal) -> Proposal {
    proposal.depths.iter_mut().for_each(|depth| depth.cost += LESS_PLAIN);
    Proposal { stage: Stage::Narrow, ..proposal }
}

fn called<'a>(survey: &'a Survey) -> impl Iterator<Item = (&'a Surveyed<'a>, &'a CalledHole)> {
    survey.views.iter().flat_map(move |one| called_in(one, survey).map(move |hole| (one, hole)))
}

fn called_in<'a>(one: &'a Surveyed, survey: &Survey) -> impl Iterator<Item = &'a CalledHole> + use<'a> {
    // A bare thread says only that it need not go on past the first wall, which hidden lines or a section say better.
    let shows_depths = survey.drawing.shows_inside() || survey.drawing.has_section();
    one.view.holes.iter().filter(move |hole| {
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
fn drilled(hole: &CalledHole, frame: Frame, levels: &Levels, survey: &Survey, sounding: Sounding) -> Option<Proposal> {
    let tops = hole.rim().into_iter().filter_map(|p| Some(sounding(&frame, p).last()?[1]));
    let (top, radius) = (tops.reduce(f64::max)?, hole.diameter / 2.0);
    if let (Some(end), HoleDepth::Blind(depth)) = (hole.slot_end, hole.depth) {
        return Some(milled(Area::slot([hole.center, end], radius), frame, top - depth));
    }
    let [bottom, sky] = survey.stock.grown(survey.size).range_along(frame.toward);
    let mut outline = vec![[-radius, sky], [hole.mouth() / 2.0, sky]];
    let mut level = top;
    let mut countersink = hole.countersink.filter(|one| one.diameter > hole.diameter);
    for &Counterbore { diameter, depth } in &hole.counterbores {
        outline.extend((level < top).then_some([diameter / 2.0, level]));
        level = levels.drawn_near(top - depth.unwrap_or(USUAL_COUNTERBORE * diameter), ROUNDING).min(level);
        // A countersink that is the wider of the two breaks the counterbore's edge.
        if let Some(wider) = countersink.take_if(|one| one.diameter > diameter) {
            outline.extend([[wider.diameter / 2.0, top], [diameter / 2.0, level.max(top - wider.depth_at(diameter))]]);
        }
        outline.push([diameter / 2.0, level]);
    }
    if let Some(countersink) = countersink {
        outline.push([countersink.diameter / 2.0, level]);
        level -= countersink.depth_at(hole.diameter);
    }
    outline.extend((level < top).then_some([radius, level]));
    let depth = match hole.depth {
        HoleDepth::Blind(depth) => Some((depth, 0.0)),
        // How much deeper the drill went is not said, and nothing unseen is invented.
        HoleDepth::Unstated => hole.thread_depth.map(|depth| (depth, GUESS)),
        HoleDepth::Through => None,
    };
    let depths = match depth {
        Some((depth, cost)) => {
            let shoulder = levels.drawn_near(top - depth, ROUNDING).min(level);
            let tip = shoulder - radius / (hole.point_angle.unwrap_or(DRILL_POINT) / 2.0).tan();
            outline.extend([[radius, shoulder], [0.0, tip], [-radius, tip]]);
            let [pointed, flat] =
                if is_pointed(hole, depth, frame, survey) { [cost, cost + CUT] } else { [cost + CUT, cost] };
            vec![Depth::through(pointed), Depth::down_to(shoulder, flat)]
        }
        None => {
            outline.extend([[radius, bottom], [-radius, bottom]]);
            let (mut walls, is_hidden) = (sounding(&frame, hole.center), has_no_exit(hole, frame, survey));
            // The hollow that it ends in may not be cut yet, and is then likeliest in the middle.
            if let (&[[low, high]], true) = (&walls[..], is_hidden) {
                walls = vec![[low, low.midpoint(high)], [low.midpoint(high), high]];
            }
            through(&walls, is_hidden || hole.thread.is_some() || runs_askew(hole, frame, sounding))
        }
    };
    outline.dedup();
    let profile = Area::polygon(&Vec::from_iter(outline.into_iter().map(Point2::from)));
    let volume = Volume::Turned { origin: frame.lift(hole.center, 0.0), axis: frame.toward, profile: Rc::new(profile) };
    Some(Proposal {
        stage: Stage::Called,
        direction: frame.toward,
        depths,
        ..Proposal::whole(Feature::Hole, volume, 0.0)
    })
}

/// Whether a view of the far side shows nothing where the hole would come out.
fn has_no_exit(hole: &CalledHole, frame: Frame, survey: &Survey) -> bool {
    let is_behind = |other: &&Surveyed| {
        let is_whole = !other.view.partial && other.view.section.is_none();
        is_whole && parallel(other.frame.toward, frame.toward) && other.frame.toward.dot(&frame.toward) < 0.0
    };
    let reach = hole.diameter / 2.0 + survey.drawing.tolerance.loose;
    survey.views.iter().filter(is_behind).any(|other| {
        let exit = other.frame.project(frame.lift(hole.center, 0.0));
        other.lines.iter().all(|(curve, style)| *style != Style::Visible || curve.distance(exit) > reach)
    })
}

/// Whether a wall beyond the first stands at such a slant that a drill would not start in it.
fn runs_askew(hole: &CalledHole, frame: Frame, sounding: Sounding) -> bool {
    Vec2::AXES.into_iter().any(|way| {
        let [near, far] = [-1.0, 1.0].map(|side| sounding(&frame, hole.center + way * side * hole.diameter / 4.0));
        let further = near.iter().rev().zip(far.iter().rev()).skip(1);
        further.into_iter().any(|(a, b)| (a[1] - b[1]).abs() > STEEPEST_START * hole.diameter / 2.0)
    })
}

/// Whether a blind hole ends in a drill's point where no line says so.
fn is_pointed(hole: &CalledHole, depth: f64, frame: Frame, survey: &Survey) -> bool {
    let would_be_drawn = survey.beside(frame).any(|other| other.view.is_complete());
    let is_drilled = !hole.is_reamed && depth >= SHALLOWEST_DRILLED * hole.diameter && hole.diameter <= WIDEST_DRILL;
    hole.point_angle.is_some() || (!would_be_drawn && (hole.thread.is_some() || is_drilled))
}

fn milled(slot: Area, frame: Frame, floor: f64) -> Proposal {
    let whole = Proposal::whole(Feature::Pocket, Volume::prism(frame, slot), 0.0);
    Proposal { stage: Stage::Called, direction: frame.toward, depths: vec![Depth::down_to(floor, 0.0)], ..whole }
}

/// Through every wall on its way, or only as far as a gap between two. A screw, for one, needs just the first.
pub(super) fn through(walls: &[Interval], prefers_first: bool) -> Vec<Depth> {
    let [all, some] = if prefers_first { [CUT, 0.0] } else { [0.0, CUT] };
    let gaps = walls.windows(2).rev().map(|w| Depth::down_to(w[0][1].midpoint(w[1][0]), some));
    gaps.chain([Depth::through(all)]).collect()
}
