//! Holes drilled toward the axis of a round, at any angle about it. A side view shows such a hole's mouth as an oval
//! that is as long as the hole is wide.

use super::axes::Axis;
use super::proposal::{CUT, Depth, Feature, LESS_PLAIN, Proposal};
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Box2, Curve2, Frame, Point2, Point3, Side, Vec3, Volume, perpendicular, prelude::*};

/// The mouth is drawn to this many loose tolerances: one for the curve, and one for the arcs that follow it.
const PLAY: f64 = 2.0;

pub struct RadialHole {
    /// Where its axis meets that of the round.
    foot: Point3,
    outward: Vec3,
    radius: f64,
    /// That of the round.
    reach: f64,
    /// The view that shows the mouth, and the box round it there.
    mouth: (Frame, Box2),
}

/// One whose mouth is a circle is left to `pockets`, unless the outline shows that it does not come out.
pub fn find(survey: &Survey, axes: &[Axis]) -> Vec<RadialHole> {
    let mut holes = Vec::new();
    for one in &survey.views {
        // A plot has short lines among the pieces of a curve.
        let is_round = |area: &&Area| {
            let is_long = |side: &Side| side.curve.length() > area.bounds.size().max() / 2.0;
            area.loops().take(1).flatten().all(|side| !matches!(side.curve, Curve2::Line(..)) || !is_long(side))
        };
        let areas = one.visible.areas.iter().filter(is_round);
        let mouths = Vec::from_iter(areas.map(Area::filled));
        for axis in axes.iter().filter(|axis| perpendicular(axis.direction, one.frame.toward)) {
            let on_any_round = |mouth| {
                let mut holes =
                    axis.radii.iter().filter_map(|&round| RadialHole::with_mouth(mouth, round, axis, one, survey));
                holes.find(|hole| !hole.is_seen_end_on() || hole.has_no_exit(survey))
            };
            holes.extend(mouths.iter().filter_map(on_any_round));
        }
    }
    holes
}

pub fn propose(holes: &[RadialHole], survey: &Survey) -> Vec<Proposal> {
    // The view that faces a hole best places it best.
    let mut holes = Vec::from_iter(holes);
    holes.sort_by(|a, b| b.facing().total_cmp(&a.facing()));
    let is_new = |&(i, hole): &(usize, &&RadialHole)| holes[..i].iter().all(|other| !hole.is_like(other, survey));
    holes.iter().enumerate().filter(is_new).map(|(_, hole)| hole.proposal()).collect()
}

impl RadialHole {
    fn with_mouth(mouth: &Area, round: f64, axis: &Axis, one: &Surveyed, survey: &Survey) -> Option<Self> {
        let (loose, across) = (survey.drawing.tolerance.loose, axis.direction.cross(&one.frame.toward));
        if one.frame.project_vector(across).dot(&(mouth.bounds.center() - one.frame.project(axis.origin))).abs() > round
        {
            return None;
        }
        let [[left, right], [from, to]] = [across, axis.direction].map(|way| {
            one.drawn_range(mouth, one.frame.project_vector(way), loose).map(|at| at - axis.origin.coords.dot(&way))
        });
        let (radius, foot) = ((to - from) / 2.0, axis.origin + axis.direction * from.midpoint(to));
        if left < -round || right > round || radius >= round {
            return None;
        }
        let angle = (left / round).asin().midpoint((right / round).asin());
        let whole = angle.to_degrees().round().to_radians();
        let angle = if (whole - angle).abs() * round * angle.cos() <= loose { whole } else { angle };
        let outward = one.frame.toward * angle.cos() + across * angle.sin();
        let is_on_wall = |p: Point2| {
            let flat = (one.frame.lift(p, 0.0) - foot).reject_from_normalized(one.frame.toward);
            let lifted = flat + one.frame.toward * (round * round - flat.dot(&across).powi(2)).max(0.0).sqrt();
            (lifted.reject_from_normalized(outward).norm() - radius).abs() * angle.cos() <= PLAY * loose
        };
        let fits = mouth.sides().all(|side| [0.0, 0.3, 0.7].into_iter().all(|t| is_on_wall(side.point(t))));
        fits.then_some(Self { foot, outward, radius, reach: round, mouth: (one.frame, mouth.bounds) })
    }

    fn facing(&self) -> f64 {
        self.outward.dot(&self.mouth.0.toward)
    }

    fn is_seen_end_on(&self) -> bool {
        self.facing() > 1.0 - 1e-4
    }

    /// Whether a view across the hole shows its bite in the outline at this end only.
    fn has_no_exit(&self, survey: &Survey) -> bool {
        survey.beside(self.mouth.0).any(|other| {
            let is_bitten = |side: f64| {
                let end = other.frame.project(self.foot + self.outward * self.reach * side);
                other.bites.iter().any(|bite| bite.bounds().grown(survey.drawing.tolerance.loose).contains(end))
            };
            is_bitten(1.0) && !is_bitten(-1.0)
        })
    }

    fn is_like(&self, other: &Self, survey: &Survey) -> bool {
        let [own, theirs] = [self, other].map(|hole| hole.foot + hole.outward * hole.reach);
        own.distance(theirs) < self.radius / 2.0
            && (self.radius - other.radius).abs() <= PLAY * survey.drawing.tolerance.loose
    }

    /// Whether a region of a view is the mouth of this hole, and no circle.
    pub fn opens_in(&self, area: &Area, one: &Surveyed) -> bool {
        !self.is_seen_end_on() && self.mouth == (one.frame, area.bounds)
    }

    /// A set screw needs only the one wall, and where no view shows a second mouth there is none.
    fn proposal(&self) -> Proposal {
        let frame = Frame::along(self.outward);
        let drill = Volume::prism(frame, Area::disc(frame.project(self.foot), self.radius));
        let (foot, sky) = (frame.height(self.foot), frame.height(self.foot) + self.reach + self.radius);
        let one_wall = Depth { range: [foot, sky], cost: CUT - 2.0 * LESS_PLAIN };
        let both = Depth { range: [2.0 * foot - sky, sky], cost: CUT };
        Proposal { direction: self.outward, depths: vec![one_wall, both], ..Proposal::whole(Feature::Hole, drill, CUT) }
    }
}
