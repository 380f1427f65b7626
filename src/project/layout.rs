//! Three views of a solid, laid out as a sheet.

use super::{Camera, Projector};
use crate::geom::{Box2, Curve2, Frame, Point2, Rotation3, Vec2, Vec3, prelude::*};
use crate::sheet::{Projection, Style};
use crate::solid::Solid;

/// The space between views, as a share of the part's greatest size.
const GAP: f64 = 0.3;
const LEFT: Frame = Frame { right: Vec3::NEG_Y, up: Vec3::Z, toward: Vec3::NEG_X };

/// Lines at true size, in millimetres.
#[derive(Clone, Debug)]
pub struct Sheet {
    pub lines: Vec<(Curve2, Style)>,
}

impl Sheet {
    /// The front, top and side views, without tangent edges, after turning the solid by these angles in
    /// degrees about X, then Y, then Z. The side view is on the right in either convention.
    pub fn of(solid: &Solid, rotation: [f64; 3], projection: Projection) -> Self {
        let [x, y, z] = rotation.map(f64::to_radians);
        let turn = Rotation3::from_euler_angles(x, y, z);
        let solid = solid.turned(|p| turn * p);
        let projector = Projector::new(&solid, solid.fitting_tolerance().unwrap_or_else(|_| solid.tolerance()));
        let bounds = solid.bounds();
        let (size, gap) = (bounds.size(), GAP * bounds.size().max());
        let (top, front, side) = match projection {
            Projection::First => (0.0, size.y + gap, LEFT),
            Projection::Third => (size.z + gap, 0.0, Frame::RIGHT),
        };
        let mut lines = Vec::new();
        for (frame, corner) in [(Frame::FRONT, [0.0, front]), (Frame::TOP, [0.0, top]), (side, [size.x + gap, front])] {
            let shift = Point2::from(corner) - Box2::around(bounds.corners().map(|p| frame.project(p))).min;
            let drawn = projector.view(&Camera::uncut(frame)).into_iter().filter(|line| !line.optional);
            lines.extend(drawn.map(|line| (shifted(line.curve, shift), line.style)));
        }
        Self { lines }
    }

    pub fn bounds(&self) -> Box2 {
        self.lines.iter().fold(Box2::EMPTY, |all, (curve, _)| all.union(curve.bounds()))
    }

    /// The length of a hidden line's dashes.
    pub fn dash(&self) -> f64 {
        self.bounds().size().norm() / 100.0
    }
}

fn shifted(curve: Curve2, shift: Vec2) -> Curve2 {
    match curve {
        Curve2::Line(a, b) => Curve2::Line(a + shift, b + shift),
        Curve2::Arc { center, radius, start, sweep } => Curve2::Arc { center: center + shift, radius, start, sweep },
        Curve2::Free(points) => Curve2::Free(points.into_iter().map(|p| p + shift).collect()),
    }
}
