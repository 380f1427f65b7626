//! What a callout says of a hole.

use crate::geom::{Frame, Point2, Point3, Vec2, prelude::*};

/// A slanted face is sounded at these shares of a hole's mouth from its centre: just outside it, and outside its thread.
const BESIDE_MOUTH: [f64; 2] = [0.55, 0.7];
/// The cosine of its tilt is that of the ellipse to within this, which covers a small hole on a plot.
const TILT_PLAY: f64 = 0.05;

/// One hole that a view faces, as its callout gives it. Lengths are true millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct CalledHole {
    /// In view coordinates.
    pub center: Point2,
    /// If it is a slot, the centre of its other end.
    pub slot_end: Option<Point2>,
    /// If the view shows its mouth as an ellipse.
    pub slant: Option<Slant>,
    /// The plain bore. For a tapped hole that is the drawn inner circle.
    pub diameter: f64,
    pub depth: HoleDepth,
    /// The full angle of the drill's point in radians, only if it is stated.
    pub point_angle: Option<f64>,
    /// Whether it has a fit, and so was finished to its full depth.
    pub is_reamed: bool,
    /// The widest first. A spotface is one too.
    pub counterbores: Vec<Counterbore>,
    pub countersink: Option<Countersink>,
    /// The circles of those two that the callout overrules.
    pub misdrawn: Vec<Misdrawn>,
    /// Whether the hole starts from the side that the view does not see.
    pub far_side: bool,
    /// The designation, such as `M4x0.7-6H`.
    pub thread: Option<String>,
    pub thread_depth: Option<f64>,
    /// The callout as it is written.
    pub text: String,
    /// The entities of the callout and of the hole's circle.
    pub handles: Vec<u64>,
}

impl CalledHole {
    pub fn is_blind(&self) -> bool {
        matches!(self.depth, HoleDepth::Blind(_))
    }

    /// Its diameter at the face that it starts from.
    pub fn mouth(&self) -> f64 {
        let widenings = [self.counterbores.first().map(|one| one.diameter), self.countersink.map(|one| one.diameter)];
        widenings.into_iter().flatten().fold(self.diameter, f64::max)
    }

    /// The frame that looks into it, given that of its view.
    pub fn entry(&self, eye: Frame) -> Frame {
        Frame { toward: if self.far_side { -eye.toward } else { eye.toward }, ..eye }
    }

    /// A frame that looks straight into it, and the hole as that frame sees it. `top_at` gives the part's face under a
    /// point of the view, and a slanted hole is square to that. `None` if no face there has its tilt.
    pub fn faced(&self, eye: Frame, top_at: impl Fn(&Frame, Point2) -> Option<f64>) -> Option<(Frame, Self)> {
        let frame = self.entry(eye);
        let Some(Slant { across, cosine }) = self.slant else { return Some((frame, self.clone())) };
        BESIDE_MOUTH.into_iter().find_map(|share| {
            let face = |way: Vec2| {
                let p = self.center + way * share * self.mouth();
                Some(frame.lift(p, top_at(&frame, p)?))
            };
            let down = across.quarter_turn() * cosine;
            let [right, left, low, high] = [face(across)?, face(-across)?, face(down)?, face(-down)?];
            let normal = (right - left).cross(&(low - high)).try_unit()?;
            let (square, is_flat) = (
                Frame::along(normal * normal.dot(&frame.toward).signum()),
                right.midpoint(left).distance(low.midpoint(high)) <= TILT_PLAY * self.diameter,
            );
            let center = square.project(Point3::mean([right, left, low, high]));
            (is_flat && (square.toward.dot(&frame.toward) - cosine).abs() <= TILT_PLAY)
                .then(|| (square, Self { center, slant: None, far_side: false, ..self.clone() }))
        })
    }

    /// Points just outside its mouth. Depths are reckoned from the highest of the faces there.
    pub fn rim(&self) -> [Point2; 4] {
        [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|way| self.center + way * 0.51 * self.mouth())
    }
}

/// How a circle on a slanted face is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slant {
    /// The direction in which it keeps its width.
    pub across: Vec2,
    /// The share of its width that is left the other way.
    pub cosine: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum HoleDepth {
    Through,
    /// To the shoulder, without the drill's point.
    Blind(f64),
    #[default]
    Unstated,
}

/// The two diameters of a circle that is drawn out of scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Misdrawn {
    pub drawn: f64,
    pub called: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Counterbore {
    pub diameter: f64,
    pub depth: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Countersink {
    pub diameter: f64,
    /// The full angle, in radians.
    pub angle: f64,
}

impl Countersink {
    /// How deep it is where it has narrowed to this diameter.
    pub fn depth_at(&self, diameter: f64) -> f64 {
        (self.diameter - diameter) / 2.0 / (self.angle / 2.0).tan()
    }
}
