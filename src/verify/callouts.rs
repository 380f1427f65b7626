//! Whether the solid has the holes that the callouts give.

use crate::geom::{Frame, Point2, Vec2, prelude::*};
use crate::sheet::{CalledHole, HoleDepth};
use crate::solid::Skin;

/// A depth is right to this share of the hole's diameter, which allows for a curved or chamfered mouth.
const DEPTH_SLACK: f64 = 0.06;
/// Inside and outside a wall, as shares of its radius.
const WITHIN: f64 = 0.95;
const BEYOND: f64 = 1.1;
/// In radians: four ways from the axis, clear of the seams and the level edges.
const SIDES: [f64; 4] = [0.3, 1.9, 3.4, 5.0];

struct Gauge<'a> {
    skin: &'a Skin<'a>,
    frame: Frame,
    center: Point2,
}

/// `eye` is the frame of the view that has the callout, and `play` is how exactly the sheet gives a depth.
pub fn is_met(hole: &CalledHole, eye: Frame, skin: &Skin, play: f64) -> bool {
    let Some((frame, hole)) = hole.faced(eye, |frame, p| top_at(skin, frame, p)) else { return false };
    let gauge = Gauge { skin, frame, center: hole.center };
    let Some(top) = hole.rim().into_iter().filter_map(|p| top_at(skin, &frame, p)).reduce(f64::max) else {
        return false;
    };
    let (radius, slack) = (hole.diameter / 2.0, DEPTH_SLACK * hole.diameter);
    let ends_at = |radius: f64, floor: f64| {
        let is_walled = gauge.material_count(BEYOND * radius, floor - slack) == 4;
        gauge.material_count(WITHIN * radius, floor + slack) == 0
            && (!is_walled || gauge.material_count(WITHIN * radius, floor - slack) > 0)
    };
    let bore = match hole.depth {
        HoleDepth::Blind(depth) => ends_at(radius, top - depth),
        // It may end where it breaks into a hollow.
        HoleDepth::Through => top_at(skin, &frame, hole.center + Vec2::new(0.07, 0.03) * radius)
            .is_none_or(|floor| floor < top - slack && gauge.material_count(BEYOND * radius, floor + 0.7 * radius) < 4),
        HoleDepth::Unstated => true,
    };
    let counterbore =
        hole.counterbores.iter().all(|one| one.depth.is_none_or(|depth| ends_at(one.diameter / 2.0, top - depth)));
    let countersink =
        hole.countersink.filter(|one| one.diameter > hole.diameter && hole.counterbores.is_empty()).is_none_or(|one| {
            let width = one.diameter / 2.0 - radius;
            let material = |outward: f64, down: f64| {
                gauge.material_count(radius + outward * width, top - down * width / (one.angle / 2.0).tan())
            };
            // A counterbore as deep has none under the cone, though it has a wall.
            material(0.25, 0.25) == 0 && (material(0.75, 0.75) > 0 || material(1.25, 0.75) < 4)
        });
    let sink = hole.countersink.filter(|_| hole.counterbores.is_empty());
    let sink = sink.map(|sink| ([radius, sink.diameter / 2.0], sink.angle));
    let point = hole.point_angle.filter(|_| hole.is_blind()).map(|angle| ([0.0, radius], angle));
    let has_angles = sink.into_iter().chain(point).all(|(radii, angle)| gauge.has_cone(radii, angle, play));
    bore && counterbore && countersink && has_angles
}

fn top_at(skin: &Skin, frame: &Frame, p: Point2) -> Option<f64> {
    let above = skin.bounds.range_along(frame.toward)[1] + 1.0;
    Some(frame.height(skin.first_hit(frame.lift(p, above), -frame.toward)?.1))
}

impl Gauge<'_> {
    /// Whether the face between two radii has this full angle, on some side where nothing breaks into it.
    fn has_cone(&self, [inner, outer]: [f64; 2], angle: f64, play: f64) -> bool {
        let fall = (outer - inner) / 2.0 / (angle / 2.0).tan();
        let fall_towards = |way: Vec2| {
            let height =
                |share: f64| top_at(self.skin, &self.frame, self.center + way * (inner + share * (outer - inner)));
            Some(height(0.75)? - height(0.25)?)
        };
        let mut falls = SIDES.iter().filter_map(|&side| fall_towards(Vec2::from_angle(side))).peekable();
        falls.peek().is_none() || falls.any(|own| (own - fall).abs() <= play)
    }

    /// How many of four points on a circle about the axis are in the material.
    fn material_count(&self, radius: f64, height: f64) -> usize {
        let around = SIDES.map(|angle| self.center + Vec2::from_angle(angle) * radius);
        around.into_iter().filter(|&p| self.skin.contains(self.frame.lift(p, height))).count()
    }
}
