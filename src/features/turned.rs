//! Round is the default about an axis: turned outlines and steps, bores, grooves and drill points.

use super::axes::Axis;
use super::bosses::{self, Flank};
use super::branches::{self, Round};
use super::cones;
use super::proposal::{CUT, Feature, GUESS, LESS_PLAIN, MAX_CUT_SINGLY, Proposal, Stage};
use super::survey::{Survey, Surveyed};
use crate::geom::intervals::Interval;
use crate::geom::{
    Area, Box2, Curve2, Frame, Point2, Side, Vec2, Volume, clusters, parallel, perpendicular, prelude::*,
};
use crate::sheet::Style;
use std::f64::consts::{FRAC_PI_2, PI};
use std::rc::Rc;

/// To make a step round about a centre line costs less than the surface that it saves.
const ROUND_IF_MARKED: f64 = LESS_PLAIN / 2.0;
/// Without one, it must save surfaces: one cylinder for four flats.
const ROUND_IF_UNMARKED: f64 = 2.0 * LESS_PLAIN;
/// Where no line of sight would meet the flats that it replaces, it gains more than its own surface costs.
const ROUND_IF_UNSEEN: f64 = -2.0 * LESS_PLAIN;
/// A bore that no circle shows may as well be a groove about another axis, or no round at all.
const UNSEEN_BORE: f64 = 5.0 * CUT;
/// Just outside a round, as a multiple of its radius.
const BESIDE: f64 = 1.02;
/// A boss is at most this many times as wide as the circles about its axis.
const WIDEST_BOSS: f64 = 4.0;
/// Where no circle is drawn, this share of a round must fit in the stock. The rest may be cut off by flats.
const LEAST_IN_STOCK: f64 = 0.8;
/// The two sides of a profile drawn by hand mirror each other to this share of the part.
const MIRRORED: f64 = 0.002;
/// Fewer sides than this that stand out of a round may be one circle that was drawn too large, or a key.
const FEWEST_TEETH: usize = 5;

/// A line or an arc beside an axis, with `x` outward from it and `y` along it.
#[derive(Clone)]
struct Profile {
    curve: Curve2,
    may_be_outside: bool,
    may_be_inside: bool,
}

pub fn propose(survey: &Survey, axes: &[Axis]) -> Vec<Proposal> {
    let (mut proposals, mut rounds, mut flanks, reach) = (Vec::new(), Vec::new(), Vec::new(), 4.0 * survey.same);
    for pattern in clusters(axes, |axis| axis.radii.iter().sum(), 8.0 * reach, |a, b| a.is_like(b, reach)) {
        let members: Vec<&Axis> = pattern.iter().map(|&i| &axes[i]).collect();
        let (mut shared, first) = (Vec::new(), proposals.len());
        for &axis in &members {
            let beside = || survey.views.iter().filter(|one| perpendicular(one.frame.toward, axis.direction));
            let mut own = distinct(beside().flat_map(|one| profiles(one, axis, survey)).collect(), reach);
            if members.len() <= MAX_CUT_SINGLY {
                add_unseen_cones(&mut own, axis, survey);
                rounds.extend(own.iter().filter_map(|profile| round(profile, axis, reach)));
                proposals.extend(own.iter().flat_map(|profile| cuts(profile, &[axis], survey)));
                proposals.extend(beside().flat_map(|one| whole_regions(one, axis, survey)));
            }
            shared.extend(own);
        }
        if members.len() > 1 {
            shared = distinct(shared, reach);
            proposals.extend(shared.iter().flat_map(|profile| cuts(profile, &members, survey)));
        }
        let outer = shared.into_iter().filter(|profile| profile.may_be_outside && members[0].is_certain());
        flanks.extend(outer.map(|Profile { curve, .. }| Flank { curve, axes: members.clone() }));
        if members[0].is_certain() {
            proposals[first..].iter_mut().for_each(|proposal| proposal.stage = Stage::Round);
        }
    }
    proposals.extend(branches::propose(&rounds, survey));
    proposals.extend(bosses::propose(&flanks, survey));
    proposals
}

/// `None` unless the profile is the outside of a cylinder about an axis that has a circle.
fn round(profile: &Profile, axis: &Axis, reach: f64) -> Option<Round> {
    let Box2 { min, max } = profile.curve.bounds();
    let is_round = profile.may_be_outside && max.x - min.x <= reach && !axis.radii.is_empty() && !axis.is_hollow;
    is_round.then_some(Round { origin: axis.origin, direction: axis.direction, radius: max.x, heights: [min.y, max.y] })
}

/// They take the place of the lines that all but run along them, which are their edges at the flank of a slot.
fn add_unseen_cones(profiles: &mut Vec<Profile>, axis: &Axis, survey: &Survey) {
    let (views, tolerance) = (Vec::from_iter(&survey.drawing.views), survey.drawing.tolerance);
    let cones = cones::profiles(&views, axis.origin, axis.direction, tolerance);
    let runs_along =
        |line: &Curve2, cone: &Curve2| line.ends().iter().all(|&end| cone.distance(end) <= 2.0 * tolerance.loose);
    profiles.retain(|Profile { curve, .. }| {
        !matches!(curve, Curve2::Line(..)) || !cones.iter().any(|cone| runs_along(curve, cone))
    });
    profiles.extend(cones.into_iter().map(|curve| Profile { curve, may_be_outside: true, may_be_inside: true }));
}

fn distinct(profiles: Vec<Profile>, reach: f64) -> Vec<Profile> {
    let groups = clusters(
        &profiles,
        |one| one.curve.bounds().center().coords.sum(),
        2.0 * reach,
        |a, b| {
            [0.0, 0.5, 1.0]
                .iter()
                .all(|&t| a.curve.distance(b.curve.point(t)).max(b.curve.distance(a.curve.point(t))) <= reach)
        },
    );
    let merged = |group: Vec<usize>| Profile {
        curve: profiles[group[0]].curve.clone(),
        may_be_outside: group.iter().any(|&i| profiles[i].may_be_outside),
        may_be_inside: group.iter().any(|&i| profiles[i].may_be_inside),
    };
    groups.into_iter().map(merged).collect()
}

/// One side of an axis in a view.
#[derive(Clone, Copy)]
struct Half {
    origin: Point2,
    outward: Vec2,
    along: Vec2,
}

impl Half {
    fn both(one: &Surveyed, axis: &Axis) -> [Self; 2] {
        let (origin, along) = (one.frame.project(axis.origin), one.frame.project_vector(axis.direction));
        [-1.0, 1.0].map(|side| Self { origin, outward: along.quarter_turn() * side, along })
    }

    fn place(&self, p: Point2) -> Point2 {
        Point2::new((p - self.origin).dot(&self.outward), (p - self.origin).dot(&self.along))
    }

    fn side(&self, Side { curve, forward }: &Side) -> Side {
        match *curve {
            Curve2::Arc { center, radius, sweep, .. } => {
                let mirrors = self.outward.perp(&self.along) < 0.0;
                let (center, first) = (self.place(center), self.place(curve.point(f64::from(mirrors))));
                Side {
                    curve: Curve2::Arc { center, radius, start: (first - center).to_angle(), sweep },
                    forward: *forward != mirrors,
                }
            }
            _ => Side {
                curve: Curve2::Line(self.place(curve.point(0.0)), self.place(curve.point(1.0))),
                forward: *forward,
            },
        }
    }

    fn area(&self, area: &Area) -> Area {
        Area::new(area.loops().map(|sides| sides.iter().map(|side| self.side(side)).collect()))
    }
}

/// The view's lines that may be turned about the axis: those drawn on both sides of it, those as far
/// from it as a circle, and any in a section through it.
fn profiles(one: &Surveyed, axis: &Axis, survey: &Survey) -> Vec<Profile> {
    let same = survey.same;
    let widest = axis.radii.last().map_or(f64::INFINITY, |radius| WIDEST_BOSS * radius).min(room_about(axis, survey));
    let reach = (MIRRORED * survey.size).max(4.0 * same);
    let is_outline = |radius: f64| 2.0 * radius + reach >= one.view.bounds().size().min();
    let halves = Half::both(one, axis).map(|half| -> Vec<(Curve2, Style)> {
        let local = one
            .lines
            .iter()
            .filter(|(curve, _)| !one.fitted_arcs().any(|arc| arc == curve))
            .map(|(curve, style)| (half.side(&Side { curve: curve.clone(), forward: true }).curve, *style));
        // A whole circle on the axis is a cross hole, unless it is the outline of a ball or lies within one.
        let is_ball = |(center, radius): (Point2, f64), style: Style| {
            center.x.abs() <= reach && (style == Style::Hidden || one.view.section.is_some() || is_outline(radius))
        };
        let pieces = local.filter(|(curve, style)| curve.as_circle().is_none_or(|circle| is_ball(circle, *style)));
        let pieces = pieces.flat_map(|(curve, style)| rising_parts(curve).into_iter().map(move |part| (part, style)));
        let is_beside =
            |span: Box2| span.min.x >= -reach && (reach..widest).contains(&span.max.x) && span.size().y > 4.0 * same;
        pieces.filter(|(curve, _)| is_beside(curve.bounds())).collect()
    });
    let (is_cut, partly_cut) =
        (is_cut_through(one, axis, survey), one.view.section.iter().any(|section| section.is_partial()));
    let mut found = Vec::new();
    for (own, opposite) in [(&halves[0], &halves[1]), (&halves[1], &halves[0])] {
        for (curve, style) in own {
            let mirrored: Vec<Curve2> = opposite.iter().filter_map(|(other, _)| common(curve, other, reach)).collect();
            let has_circle =
                curve.ends().iter().any(|end| axis.radii.iter().any(|radius| (radius - end.x).abs() <= 4.0 * same));
            let is_inner = *style == Style::Hidden || is_cut;
            let alone = mirrored.is_empty() && (has_circle && is_inner || is_cut && partly_cut);
            let profile = |curve| Profile { curve, may_be_outside: *style == Style::Visible, may_be_inside: is_inner };
            found.extend(mirrored.into_iter().chain(alone.then(|| curve.clone())).map(profile));
        }
    }
    found
}

/// The greatest radius that a round about the axis may have.
fn room_about(axis: &Axis, survey: &Survey) -> f64 {
    let frame = Frame::along(axis.direction);
    let (stock, center) = (survey.stock.seen_in(&frame), frame.project(axis.origin));
    let to_edge = (center - stock.min).inf(&(stock.max - center)).min();
    (to_edge / LEAST_IN_STOCK).max(axis.radii.last().map_or(0.0, |radius| radius + MIRRORED * survey.size))
}

fn is_cut_through(one: &Surveyed, axis: &Axis, survey: &Survey) -> bool {
    let mut heights = one.view.section.iter().flat_map(|section| &section.cuts).filter_map(|cut| cut.height);
    heights.any(|height| (height - one.view.frame.height(axis.origin)).abs() <= MIRRORED * survey.size)
}

/// The curve, cut where it turns back along the axis.
fn rising_parts(curve: Curve2) -> Vec<Curve2> {
    let Curve2::Arc { start, sweep, .. } = curve else { return vec![curve] };
    let first = (FRAC_PI_2 - start).rem_euclid(PI);
    let turns = [first, first + PI].map(|angle| angle / sweep).into_iter().filter(|t| (1e-3..1.0 - 1e-3).contains(t));
    let stops: Vec<f64> = [0.0].into_iter().chain(turns).chain([1.0]).collect();
    stops.windows(2).map(|w| curve.part(w[0], w[1])).collect()
}

/// The stretch along which two profiles agree.
fn common(curve: &Curve2, other: &Curve2, reach: f64) -> Option<Curve2> {
    if !curve.bounds().grown(reach).overlaps(&other.bounds()) {
        return None;
    }
    let [from, to] = *curve.shared_with(other, reach.min(curve.length() / 8.0)).first()?;
    let is_nearly_all = (1.0 - to + from) * curve.length() <= 2.0 * reach;
    if is_nearly_all {
        Some(curve.clone())
    } else {
        ((to - from) * curve.length() > reach).then(|| curve.part(from, to))
    }
}

pub fn about(axis: &Axis, profile: Area) -> Volume {
    Volume::Turned { origin: axis.origin, axis: axis.direction, profile: Rc::new(profile) }
}

/// The area between a profile and the axis.
pub fn under(curve: &Curve2) -> Area {
    let [a, b] = curve.ends();
    // It reaches past the axis, so that the axis is no wall of it.
    let [c, d] = [b, a].map(|end| Point2::new(-curve.length(), end.y));
    Area::new([vec![
        Side { curve: curve.clone(), forward: true },
        Side::line(b, c),
        Side::line(c, d),
        Side::line(d, a),
    ]])
}

/// The ways to cut one profile about all these axes: inside it, all round it, and just the corners of
/// a square about it.
fn cuts(profile: &Profile, axes: &[&Axis], survey: &Survey) -> Vec<Proposal> {
    let (span, direction) = (profile.curve.bounds(), axes[0].direction);
    let inside = Volume::Any(axes.iter().map(|axis| about(axis, under(&profile.curve))).collect());
    let for_pattern = if axes.len() > 1 { -LESS_PLAIN / 4.0 } else { 0.0 };
    let is_unseen =
        !axes[0].is_main && axes[0].radii.last().is_none_or(|widest| span.max.x > widest + MIRRORED * survey.size);
    let oddness = if is_unseen { UNSEEN_BORE } else { 0.0 };
    let mut cuts = Vec::from_iter(
        profile
            .may_be_inside
            .then(|| Proposal { oddness, ..Proposal::whole(Feature::Bore, inside.clone(), CUT + for_pattern) }),
    );
    if profile.may_be_outside && !axes[0].is_hollow {
        let cost = if axes.iter().any(|axis| axis.marked) { ROUND_IF_MARKED } else { ROUND_IF_UNMARKED };
        let range: Interval = [span.min.y, span.max.y];
        let frame = Frame::along(direction);
        let square = |axis: &&Axis| {
            Volume::prism(frame, Area::rectangle(Box2::around([frame.project(axis.origin)]).grown(span.max.x)))
        };
        let slab = Volume::Slab { direction, range };
        let around = vec![slab.clone(), inside.clone().outside()];
        let corners = vec![slab, Volume::Any(axes.iter().map(square).collect()), inside.outside()];
        let across = survey.stock.seen_in(&frame).size();
        let [fills_width, fills_stock] =
            [across.min(), across.max()].map(|size| 2.0 * span.max.x >= size - survey.same);
        // Where a plate has a round end, the rest of the plate is not turned away.
        let turning = |parts, cost: f64| Proposal::whole(Feature::Turning, Volume::All(parts), cost + for_pattern);
        let unseen = if is_only_seen_one_way(axes[0], survey) { ROUND_IF_UNSEEN } else { cost };
        cuts.extend((fills_stock || !fills_width).then(|| turning(around, unseen)));
        // Corners that are shut in would be hollows.
        let beside = |way: Vec2| frame.lift(frame.project(axes[0].origin) + way * BESIDE * span.max.x, span.center().y);
        let clearance = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(beside).to_vec();
        cuts.extend((!fills_stock).then(|| Proposal { clearance, ..turning(corners, cost) }));
    }
    cuts
}

/// Whether a circle about the axis fills the stock both ways.
fn has_round_outline(axis: &Axis, survey: &Survey) -> bool {
    let across = survey.stock.seen_in(&Frame::along(axis.direction)).size();
    axis.radii
        .last()
        .is_some_and(|radius| across.iter().all(|size| (size - 2.0 * radius).abs() <= MIRRORED * survey.size))
}

/// Whether a centre line or such a circle gives an axis along the middle of the part, and no view looks across it from
/// a second direction.
fn is_only_seen_one_way(axis: &Axis, survey: &Survey) -> bool {
    let across = Vec::from_iter(survey.views.iter().filter(|one| perpendicular(one.frame.toward, axis.direction)));
    let off_centre = (survey.stock.center() - axis.origin).reject_from_normalized(axis.direction).norm();
    (axis.marked || has_round_outline(axis, survey))
        && off_centre <= MIRRORED * survey.size
        && across.iter().all(|one| parallel(one.frame.toward, across[0].frame.toward))
}

/// Whether a view along the axis shows the part reaching past this radius all round, as the teeth of a pulley do whose
/// side view looks between two of them. No later cut could put back what turning takes.
fn is_overhung(axis: &Axis, radius: f64, survey: &Survey) -> bool {
    let mut end_views =
        survey.views.iter().filter(|one| !one.is_pictorial && parallel(one.frame.toward, axis.direction));
    end_views.any(|one| {
        let (center, sides) =
            (one.frame.project(axis.origin), one.visible.outlines.iter().take(1).flat_map(Area::sides));
        let is_beyond = |side: &&Side| side.curve.distance(center) > radius + survey.drawing.tolerance.loose;
        sides.filter(is_beyond).count() >= FEWEST_TEETH
    })
}

/// The outline turned as a whole, and the hollows of a section through the axis.
fn whole_regions(one: &Surveyed, axis: &Axis, survey: &Survey) -> Vec<Proposal> {
    let mut cuts = Vec::new();
    for half in Half::both(one, axis) {
        for outline in one.unbitten.iter().map(|outline| half.area(outline)) {
            let Box2 { min, max } = outline.bounds;
            let is_central = (min.x + max.x).abs() <= 0.1 * max.x || (axis.marked && min.x.abs() <= 0.01 * max.x);
            let has_room = (4.0 * survey.same..room_about(axis, survey)).contains(&max.x);
            if is_central && has_room && !is_overhung(axis, max.x, survey) {
                let cost = if axis.is_main || is_only_seen_one_way(axis, survey) && has_round_outline(axis, survey) {
                    -GUESS
                } else if axis.marked {
                    ROUND_IF_MARKED
                } else {
                    ROUND_IF_UNMARKED
                };
                cuts.push(Proposal::whole(Feature::Turning, about(axis, outline).outside(), cost));
            }
        }
        let Some(section) = one.view.section.as_ref().filter(|_| is_cut_through(one, axis, survey)) else { continue };
        let widest = axis.radii.last().map_or(room_about(axis, survey), |radius| radius + MIRRORED * survey.size);
        let is_hollow =
            |area: &&Area| area.inner_point().is_some_and(|p| section.cut_at(p).is_some() && !section.is_hatched(p));
        let hollows = one.visible.areas.iter().filter(is_hollow).map(|area| half.area(area));
        let hollows = hollows.filter(|area| (4.0 * survey.same..=widest).contains(&area.bounds.max.x));
        cuts.extend(hollows.map(|area| Proposal::whole(Feature::Bore, about(axis, area), CUT)));
    }
    cuts
}
