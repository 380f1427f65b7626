//! Holes drilled square to a slanted face. A view shows such a hole's mouth as an ellipse.

use super::Sounding;
use super::holes::{DRILL_POINT, through};
use super::proposal::{CUT, Depth, Feature, LESS_PLAIN, Proposal};
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Curve2, Frame, Point2, Point3, Vec2, Vec3, Volume, prelude::*, sorted};
use std::f64::consts::PI;
use std::rc::Rc;

/// A face that tilts by less than this sine shows a circle to within the tolerance of most sheets.
pub const LEAST_TILT: f64 = 0.05;
/// The region is the ellipse that the face's tilt calls for, to this share. A curved face distorts it a little.
const LIKENESS: f64 = 0.06;
/// The face is sounded this share of the ellipse's size from its centre, inside the mouth and just outside.
const SOUNDINGS: [f64; 2] = [0.3, 1.1];

pub fn propose(survey: &Survey, sounding: Sounding) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for one in &survey.views {
        for mouth in one.visible.areas.iter().map(Area::filled).filter(|area| one.is_free_form(area)) {
            let faces = SOUNDINGS.into_iter().filter_map(|spread| face_at(&mouth, spread, &one.frame, sounding));
            let mouths =
                faces.filter_map(|(entry, normal)| Some((entry, normal, radius(&mouth, normal, one, survey)?)));
            // Once the hole is cut, its own wall passes for the face inside the mouth.
            for (entry, normal, radius) in mouths {
                proposals.extend(Drill { entry, frame: Frame::along(normal), radius }.holes(survey, sounding));
            }
        }
    }
    proposals
}

/// The point of the body's face under the middle of the mouth, and the face's normal.
fn face_at(mouth: &Area, spread: f64, frame: &Frame, sounding: Sounding) -> Option<(Point3, Vec3)> {
    let (center, steps) = (mouth.bounds.center(), mouth.bounds.size() * spread / 2.0);
    let top = |offset: Vec2| Some(frame.lift(center + offset, sounding(frame, center + offset).last()?[1]));
    let across = |axis: usize| Some([top(Vec2::AXES[axis] * steps[axis])?, top(-Vec2::AXES[axis] * steps[axis])?]);
    let ([right, left], [above, below]) = (across(0)?, across(1)?);
    let normal = (right - left).cross(&(above - below)).try_unit()?;
    let normal = normal.map(|part| if part.abs() < LEAST_TILT / 10.0 { 0.0 } else { part }).normalize();
    Some((Point3::mean([right, left, above, below]), normal * normal.dot(&frame.toward).signum()))
}

/// `None` unless the mouth is what a circle on such a face looks like.
fn radius(mouth: &Area, normal: Vec3, one: &Surveyed, survey: &Survey) -> Option<f64> {
    let tilt = Some(one.frame.project_vector(normal)).filter(|tilt| tilt.norm() >= LEAST_TILT)?;
    let [low, high] = one.drawn_range(mouth, tilt.normalize().quarter_turn(), survey.drawing.tolerance.loose);
    let radius = (high - low) / 2.0;
    ((mouth.size() / (PI * radius * radius * normal.dot(&one.frame.toward)) - 1.0).abs() <= LIKENESS).then_some(radius)
}

struct Drill {
    entry: Point3,
    /// It looks into the hole.
    frame: Frame,
    radius: f64,
}

impl Drill {
    /// Through the first wall or through more, or down to a line that a view from the side draws across it.
    fn holes(&self, survey: &Survey, sounding: Sounding) -> Vec<Proposal> {
        let (center, top) = (self.frame.project(self.entry), self.frame.height(self.entry));
        // Where the hole has been cut already, the walls are sounded just beside it.
        let soundings = [Vec2::new(0.07, 0.03), Vec2::X * SOUNDINGS[1]].into_iter();
        let mut soundings = soundings.map(|aside| sounding(&self.frame, center + aside * self.radius));
        let mut walls = soundings.find(|walls| !walls.is_empty()).unwrap_or_default();
        // The face need not be the first that lies on its axis.
        walls.retain(|[from, _]| *from < top);
        let depths = through(&walls, true).into_iter().map(|depth| Depth { cost: depth.cost + CUT, ..depth });
        let blind = |shoulder: f64| {
            self.down_to(shoulder, vec![Depth::through(CUT), Depth::down_to(shoulder, CUT + LESS_PLAIN)])
        };
        let bottom = survey.stock.range_along(self.frame.toward)[0];
        [self.down_to(bottom, depths.collect())]
            .into_iter()
            .chain(self.shoulders(survey).into_iter().map(blind))
            .collect()
    }

    fn shoulders(&self, survey: &Survey) -> Vec<f64> {
        let mut heights = Vec::new();
        for other in survey.beside(self.frame) {
            let (entry, up) = (other.frame.project(self.entry), other.frame.project_vector(self.frame.toward));
            let is_across = |[a, b]: &[Point2; 2]| {
                up.dot(&(b - a)).abs() <= survey.drawing.tolerance.loose
                    && up.perp(&(a.midpoint(*b) - entry)).abs() <= self.radius / 2.0
                    && a.distance(*b) <= 2.0 * self.radius * (1.0 + LIKENESS)
            };
            let lines = other.lines.iter().filter(|line| matches!(line.0, Curve2::Line(..))).map(|line| line.0.ends());
            heights.extend(lines.filter(is_across).map(|[a, b]| a.midpoint(b).coords.dot(&up)));
        }
        heights.retain(|&height| height < self.frame.height(self.entry) - self.radius);
        sorted(heights, survey.drawing.tolerance.loose)
    }

    /// With a drill's point below the shoulder.
    fn down_to(&self, shoulder: f64, depths: Vec<Depth>) -> Proposal {
        let (radius, sky) = (self.radius, self.frame.height(self.entry) + self.radius);
        let tip = shoulder - radius / (DRILL_POINT / 2.0).tan();
        let outline = [[-radius, sky], [radius, sky], [radius, shoulder], [0.0, tip], [-radius, tip]];
        let volume = Volume::Turned {
            origin: self.frame.lift(self.frame.project(self.entry), 0.0),
            axis: self.frame.toward,
            profile: Rc::new(Area::polygon(&outline.map(Point2::from))),
        };
        Proposal { direction: self.frame.toward, depths, ..Proposal::whole(Feature::Hole, volume, CUT) }
    }
}
