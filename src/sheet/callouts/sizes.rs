//! A callout's sizes against its circles: the hole that results, and where the two differ.

use super::circles::{Circles, Ring};
use super::grammar::{HoleCallout, Recess, Side};
use crate::sheet::words::figure;
use crate::sheet::{CalledHole, Counterbore, Countersink, HoleDepth, Misdrawn};

/// The angle of the countersunk screws of ISO 7721.
const USUAL_COUNTERSINK: f64 = std::f64::consts::FRAC_PI_2;
/// A concentric circle more than this many bores wide is a boss or an outline, not the hole's recess.
const WIDEST_RECESS: f64 = 3.0;

#[derive(Default)]
pub struct Sized {
    /// One, or two if the hole is worked from both sides. They have no text yet.
    pub holes: Vec<CalledHole>,
    /// Each ends a sentence that starts with the callout.
    pub contradictions: Vec<String>,
    pub doubts: Vec<String>,
}

/// A callout and the circles that it points at.
pub struct Comparison<'a> {
    pub callout: &'a HoleCallout,
    pub circles: &'a Circles,
    pub bore: &'a Ring,
    /// The same hole in the views from the other side.
    pub behind: Vec<&'a Circles>,
    /// The diameters that other figures of the sheet give this hole, which show that the lines are right.
    pub confirmed: Vec<f64>,
    /// A circle that is off by no more than this is the one that a size means.
    pub slack: f64,
    /// And by no more than this, it is drawn at that size.
    pub precision: f64,
}

impl Comparison<'_> {
    pub fn sized(&self) -> Sized {
        let (callout, mut sized) = (self.callout, Sized::default());
        let diameter = self.bore_diameter(&mut sized);
        let is_far = match callout.side {
            Side::Unstated => !self.bore.visible && callout.depth != HoleDepth::Through,
            side => side == Side::Far,
        };
        let plain = CalledHole {
            center: self.circles.center,
            slot_end: None,
            slant: None,
            diameter,
            depth: callout.depth,
            point_angle: callout.point_angle,
            is_reamed: callout.has_fit,
            counterbores: Vec::new(),
            countersink: None,
            misdrawn: Vec::new(),
            far_side: false,
            thread: callout.thread.as_ref().map(|thread| thread.designation.clone()),
            thread_depth: callout.thread_depth,
            text: String::new(),
            handles: Vec::new(),
        };
        let mut ends = [plain.clone(), CalledHole { far_side: true, ..plain }];
        for recess in &callout.recesses {
            let side = [recess.side, callout.side].into_iter().find(|side| *side != Side::Unstated);
            let side = side.unwrap_or(if is_far || self.is_behind(recess) { Side::Far } else { Side::Near });
            for end in ends.iter_mut().filter(|end| side == Side::Both || end.far_side == (side == Side::Far)) {
                self.add_recess(end, recess, &mut sized);
            }
        }
        let is_recessed = |end: &CalledHole| !end.counterbores.is_empty() || end.countersink.is_some();
        let is_blind = matches!(callout.depth, HoleDepth::Blind(_));
        let any_recess = ends.iter().any(is_recessed);
        let is_worked = |end: &CalledHole| {
            is_recessed(end) || !any_recess && (end.far_side == is_far || is_blind && callout.side == Side::Both)
        };
        sized.holes = ends.into_iter().filter(is_worked).collect();
        sized
    }

    fn bore_diameter(&self, sized: &mut Sized) -> f64 {
        let (callout, drawn) = (self.callout, self.bore.diameter);
        let called = callout.bore.map(|bore| bore.mm).or(callout.thread.as_ref().map(|thread| thread.tap_drill()));
        match called {
            Some(called) if !callout.admits_bore(drawn, self.precision) => {
                sized.contradictions.push(format!("its hole is drawn Ø{}", figure(drawn)));
                self.trusted(called, drawn)
            }
            // The open arc of a thread is no bore, though the bore's circle may be missing.
            Some(called)
                if !self.bore.whole
                    && callout.thread.as_ref().is_some_and(|thread| (thread.major - drawn).abs() <= self.slack) =>
            {
                called
            }
            // An ellipse is drawn less exactly than a circle.
            Some(called) if self.circles.slant.is_some() && (called - drawn).abs() <= 2.0 * self.slack => called,
            _ => drawn,
        }
    }

    fn trusted(&self, called: f64, drawn: f64) -> f64 {
        if self.confirmed.iter().any(|size| (size - drawn).abs() <= self.precision) { drawn } else { called }
    }

    fn is_behind(&self, recess: &Recess) -> bool {
        let shows = |circles: &Circles, visible: bool| {
            let mut rings = circles.rings.iter().filter(|ring| ring.visible == visible);
            rings.any(|ring| recess.diameter.is_some_and(|size| size.is(ring.diameter, self.slack)))
        };
        !shows(self.circles, true) && (shows(self.circles, false) || self.behind.iter().any(|other| shows(other, true)))
    }

    fn add_recess(&self, hole: &mut CalledHole, recess: &Recess, sized: &mut Sized) {
        let name = if recess.conical { "countersink" } else { "counterbore" };
        let Some(diameter) = self.recess_diameter(hole, recess, name, sized).filter(|size| *size > hole.diameter)
        else {
            return sized.doubts.push(format!("neither it nor a circle gives the diameter of its {name}"));
        };
        if recess.conical {
            let by_depth = recess.depth.map(|depth| 2.0 * ((diameter - hole.diameter) / 2.0).atan2(depth));
            let angle = recess.angle.or(by_depth);
            sized.doubts.extend(angle.is_none().then(|| "the angle of its countersink was taken as 90°".to_owned()));
            let first = hole.countersink.replace(Countersink { diameter, angle: angle.unwrap_or(USUAL_COUNTERSINK) });
            sized.doubts.extend(first.map(|_| "only its last countersink was read".to_owned()));
        } else {
            let place = hole.counterbores.partition_point(|wider| wider.diameter > diameter);
            hole.counterbores.insert(place, Counterbore { diameter, depth: recess.depth });
        }
    }

    fn recess_diameter(&self, hole: &mut CalledHole, recess: &Recess, name: &str, sized: &mut Sized) -> Option<f64> {
        let (callout, bore) = (self.callout, self.bore.diameter);
        let is_far = hole.far_side;
        let in_sight = || self.circles.rings.iter().filter(|ring| ring.visible != is_far).map(|ring| ring.diameter);
        // A ring that another size of the callout explains is not this recess drawn wrong.
        let spare =
            in_sight().find(|&ring| ring > bore && ring <= WIDEST_RECESS * bore && !callout.admits(ring, self.slack));
        let Some(called) = recess.diameter else {
            let mouth = callout.thread.as_ref().map_or(bore, |thread| thread.tap_drill().min(bore));
            let by_leg = recess.depth.zip(recess.angle).map(|(leg, angle)| mouth + 2.0 * leg * (angle / 2.0).tan());
            return by_leg.or(spare);
        };
        match (in_sight().find(|&ring| called.is(ring, self.slack)), spare) {
            (Some(drawn), _) if called.is(drawn, self.precision) => Some(drawn),
            // ISO 6410 leaves the chamfer of a thread out of its end view.
            (None, _) if hole.far_side || recess.conical && callout.thread.is_some() => Some(called.mm),
            (Some(drawn), _) | (None, Some(drawn)) => {
                sized.contradictions.push(format!("its {name} is drawn Ø{}", figure(drawn)));
                let called = self.trusted(called.mm, drawn);
                hole.misdrawn.push(Misdrawn { drawn, called });
                Some(called)
            }
            (None, None) if !recess.conical && recess.depth.is_none() => {
                sized.doubts.push("neither it nor a line gives the depth of its counterbore".to_owned());
                Some(called.mm)
            }
            // ISO 15786 lets one circle stand for the whole hole.
            (None, None) => Some(called.mm),
        }
    }
}
