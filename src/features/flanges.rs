//! What is cut square through a slanted plate, such as the leg of a bent bracket.
//!
//! One view shows the plate edge-on. Another shows its face foreshortened, and stretching that gives the true shape.

use super::gaps;
use super::notches;
use super::outlines::OUTLINE;
use super::proposal::{CUT, Depth, Feature, Proposal, Stage};
use super::slanted_holes::LEAST_TILT;
use super::survey::{Survey, Surveyed};
use super::true_shape;
use crate::geom::intervals::Interval;
use crate::geom::{Area, Box2, Curve2, Frame, Point2, Regions, Vec2, Volume, prelude::*};
use crate::sheet::Style;

/// A face that is foreshortened to less than this share, as at 80 degrees, gives its shape too roughly.
const LEAST_SEEN: f64 = 0.17;
/// A plate is longer than this share of the part, and at most this thick for its length. Else it is a web or a tooth.
const SHORTEST: f64 = 0.08;
const THICKEST: f64 = 0.5;
/// Its face spans at least this share of its length in one region.
const LEAST_SPAN: f64 = 0.5;
/// More plates than this in one view are the spokes of a wheel or the webs of an extrusion.
const MOST_PLATES: usize = 6;

/// One side of a plate.
struct Face {
    /// It looks at the face, with the slope running to the right.
    frame: Frame,
    /// Along the slope, and a little beyond a free end.
    range: Interval,
    /// Of the other side and of this one.
    heights: Interval,
}

pub fn propose(survey: &Survey) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for edge_on in &survey.views {
        for face in faces(edge_on, survey) {
            let sees = |one: &&Surveyed| !one.view.partial && one.frame.toward.dot(&face.frame.toward) >= LEAST_SEEN;
            for one in survey.beside(edge_on.frame).filter(sees) {
                proposals.extend(face.cuts(one, survey));
            }
        }
    }
    proposals
}

/// Each slanted line of the outline that has another abreast of it, with the material between them.
fn faces(one: &Surveyed, survey: &Survey) -> Vec<Face> {
    let loose = survey.drawing.tolerance.loose;
    let is_inside = |p: Point2| one.visible.outlines.iter().any(|outline| outline.contains(p));
    let on_outline = |(curve, style): &(Curve2, Style)| {
        let (way, middle) = (curve.direction(0.5), curve.point(0.5));
        let is_slanted = matches!(curve, Curve2::Line(..)) && way.abs().min() >= LEAST_TILT;
        if *style != Style::Visible || !is_slanted || curve.length() < SHORTEST * survey.size {
            return None;
        }
        let [left, right] = [loose, -loose].map(|aside| is_inside(middle + way.quarter_turn() * aside));
        (left != right).then(|| (curve.clone(), if left { -way.quarter_turn() } else { way.quarter_turn() }))
    };
    let lines = Vec::from_iter(one.lines.iter().filter_map(on_outline));
    let face = |(line, out): &(Curve2, Vec2)| {
        let (way, height) = (line.direction(0.5), line.point(0.5).coords.dot(out));
        let (range, normal) = (line.range_along(way), one.frame.lift_vector(*out));
        let behind = lines.iter().filter(|(_, own)| out.dot(own) < 0.0).filter_map(|(other, _)| {
            let ([low, high], [from, to]) = (other.range_along(*out), other.range_along(way));
            let is_thin = (loose..THICKEST * (to.min(range[1]) - from.max(range[0]))).contains(&(height - high));
            (high - low <= loose && is_thin).then_some(high)
        });
        let slope = one.frame.lift_vector(way);
        let frame = Frame::new(slope, normal.cross(&slope));
        let thickness = height - behind.max_by(f64::total_cmp)?;
        let past = |end: f64, sense: f64| {
            let beyond = end + sense * thickness;
            if is_inside(Point2::from(way * end.midpoint(beyond) + out * (height - thickness / 2.0))) {
                end
            } else {
                beyond
            }
        };
        Some(Face { frame, range: [past(range[0], -1.0), past(range[1], 1.0)], heights: [height - thickness, height] })
    };
    Some(Vec::from_iter(lines.iter().filter_map(face))).filter(|all| all.len() <= 2 * MOST_PLATES).unwrap_or_default()
}

impl Face {
    /// The holes in the face and the notches round it, as this view shows them.
    fn cuts(&self, one: &Surveyed, survey: &Survey) -> Vec<Proposal> {
        let stretch = 1.0 / one.frame.toward.dot(&self.frame.toward);
        let (reach, loose) = (3.0 * survey.same * stretch, survey.drawing.tolerance.loose * stretch);
        let onto_face = |p: Point2| {
            let below = self.heights[1] - self.frame.height(one.frame.lift(p, 0.0));
            self.frame.project(one.frame.lift(p, below * stretch))
        };
        let drawn = one.view.strokes.iter().filter(|stroke| stroke.style == Style::Visible && !stroke.optional);
        let curves = drawn.flat_map(|stroke| {
            true_shape::curves(stroke.curve.polyline(survey.same).into_iter().map(onto_face).collect(), loose)
        });
        let mut cuts = Vec::new();
        for area in Regions::of(&gaps::bridged(curves.collect(), reach, loose), reach).areas {
            let Box2 { min, max } = area.bounds;
            if max.x.min(self.range[1]) - min.x.max(self.range[0]) >= LEAST_SPAN * (self.range[1] - self.range[0]) {
                let blank = Box2 { min: Point2::new(self.range[0], min.y), max: Point2::new(self.range[1], max.y) };
                let mut rings = area.loops().map(|ring| Area::new([true_shape::ring(ring, loose)]));
                let notches =
                    rings.next().into_iter().flat_map(|outline| notches::between(&[outline], blank, [], reach));
                cuts.extend(notches.map(|notch| self.cut(Feature::SlantedOutline, notch, OUTLINE)));
                for hole in rings.filter(|hole| blank.contains(hole.bounds.center())) {
                    let feature = if hole.side_count() == 1 { Feature::Hole } else { Feature::Pocket };
                    cuts.push(self.cut(feature, hole, CUT));
                }
            }
        }
        cuts
    }

    fn cut(&self, feature: Feature, opening: Area, cost: f64) -> Proposal {
        let [far, near] = self.heights;
        // Clear of both sides, and yet of the other legs.
        let margin = (near - far) / 4.0;
        Proposal {
            stage: Stage::Round,
            direction: self.frame.toward,
            depths: vec![Depth { range: [far - margin, near + margin], cost }],
            ..Proposal::whole(feature, Volume::prism(self.frame, opening), cost)
        }
    }
}
