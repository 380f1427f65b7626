//! The depths that a callout gives, against the views that show its hole from the side.

use super::binding::{Binder, Subject};
use super::fit::{Member, Shape, Unknown};
use crate::geom::{Frame, Point2, Vec2, perpendicular};
use crate::sheet::{CalledHole, HoleDepth};

/// Walls that are this many times as deep as a callout says, or as much shallower, are another hole's.
const MOST_OUT_OF_SCALE: f64 = 1.5;

/// A floor of a hole, as one view draws it.
pub struct Floor<'a> {
    pub binder: &'a Binder<'a>,
    pub subject: Subject,
    pub called: f64,
    /// On the face that the hole starts at, and on the floor.
    pub points: [Point2; 2],
}

/// The floors of the counterbores, and of a plain blind bore. A thread's depth may be the drill's or its own.
pub fn floors<'a>(hole: &CalledHole, eye: Frame, drawn_bore: f64, binders: &'a [Binder<'a>]) -> Vec<Floor<'a>> {
    let as_drawn =
        |called: f64| hole.misdrawn.iter().find(|ring| ring.called == called).map_or(called, |ring| ring.drawn);
    let counterbores = hole.counterbores.iter().map(|step| (as_drawn(step.diameter), step.depth));
    let blind = if let (HoleDepth::Blind(depth), None) = (hole.depth, &hole.thread) { Some(depth) } else { None };
    let steps = Vec::from_iter(counterbores.chain([(drawn_bore, blind)]));
    let is_plain = hole.slant.is_none() && hole.slot_end.is_none() && hole.countersink.is_none();
    let in_view = |binder: &'a Binder<'a>| {
        let side = Side::of(hole, eye, binder)?;
        let (face, _) = side.walls(steps[0].0).filter(|&(mouth, _)| side.is_face(mouth, steps[0].0))?;
        let floor = |&(diameter, called): &(f64, Option<f64>)| {
            let (called, (_, floor)) = (called?, side.walls(diameter)?);
            let depth = (floor - face).dot(&side.inward);
            let subject = Subject::Depth { face: side.station(face)?, floor: side.station(floor)? };
            let is_its = (called / MOST_OUT_OF_SCALE..=called * MOST_OUT_OF_SCALE).contains(&depth)
                && !side.is_face(floor, diameter)
                && !side.has_point_at(face, called);
            is_its.then_some(Floor { binder, subject, called, points: [face, floor] })
        };
        Some(Vec::from_iter(steps.iter().filter_map(floor)))
    };
    let is_sought = is_plain && steps.iter().any(|(_, depth)| depth.is_some());
    binders.iter().filter(|_| is_sought).filter_map(in_view).find(|floors| !floors.is_empty()).unwrap_or_default()
}

/// A view that sees a hole's axis as a level or an upright line.
struct Side<'a> {
    binder: &'a Binder<'a>,
    /// The view's axis that the hole runs along.
    along: usize,
    inward: Vec2,
    /// The other coordinate of the hole's axis.
    middle: f64,
}

impl<'a> Side<'a> {
    fn of(hole: &CalledHole, eye: Frame, binder: &'a Binder<'a>) -> Option<Self> {
        let frame = binder.view.frame;
        let inward = frame.project_vector(-hole.entry(eye).toward);
        let along = inward.iamax();
        let middle = frame.project(eye.lift(hole.center, 0.0))[1 - along];
        perpendicular(frame.toward, eye.toward).then_some(Self { binder, along, inward, middle })
    }

    fn reach(&self) -> f64 {
        4.0 * self.binder.skeleton.tolerance.same
    }

    fn station(&self, p: Point2) -> Option<Unknown> {
        self.binder.skeleton.station_at(self.binder.own, self.along, p, self.reach())
    }

    fn lines(&self) -> impl Iterator<Item = &Member> {
        self.binder.own.edges().filter(|edge| matches!(edge.shape, Shape::Line(_)))
    }

    /// The outer and the inner end of one wall, if just one pair of like lines stands that far apart about the axis.
    fn walls(&self, diameter: f64) -> Option<(Point2, Point2)> {
        let wall = |side: f64| {
            let is_there = |p: &Point2| (p[1 - self.along] - self.middle - side * diameter / 2.0).abs() <= self.reach();
            let mut lines = self.lines().map(|line| line.curve.ends()).filter(|ends| ends.iter().all(is_there));
            let [a, b] = lines.next().filter(|_| lines.next().is_none())?;
            Some(if (b - a).dot(&self.inward) > 0.0 { (a, b) } else { (b, a) })
        };
        let (own, other) = (wall(1.0)?, wall(-1.0)?);
        let is_abreast = |a: Point2, b: Point2| (a - b)[self.along].abs() <= self.reach();
        (is_abreast(own.0, other.0) && is_abreast(own.1, other.1)).then_some(own)
    }

    /// Whether a face runs on from the end of a wall, where a floor or the foot of a chamfer would stop.
    fn is_face(&self, mouth: Point2, diameter: f64) -> bool {
        let mut beyond = mouth;
        beyond[1 - self.along] = self.middle + diameter / 2.0 + 4.0 * self.reach();
        let is_level = |line: &Member| line.curve.bounds().size()[self.along] <= self.reach();
        self.binder.own.near(beyond, self.reach()).any(|line| line.is_edge && is_level(line))
    }

    /// Whether the depth is that of the drill's point, as some offices give it.
    fn has_point_at(&self, face: Point2, depth: f64) -> bool {
        let mut tip = face + self.inward * depth;
        tip[1 - self.along] = self.middle;
        self.binder.own.near(tip, self.binder.skeleton.tolerance.loose).any(|line| line.slanted().is_some())
    }
}
