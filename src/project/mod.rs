//! A solid to views with hidden lines.

mod contours;
mod import;
mod layout;
mod shadows;
mod tracks;
mod visibility;
mod wires;

#[cfg(test)]
pub use import::ImportError;
pub use import::import_step;
pub use layout::Sheet;

use crate::geom::{Curve2, Frame, Point2, Tolerance, Vec2, prelude::*};
use crate::sheet::Style;
use crate::solid::{Skin, Solid};

/// How a solid is looked at. The frame may be left-handed, which gives a mirrored view.
#[derive(Clone, Debug)]
pub struct Camera {
    pub frame: Frame,
    pub cuts: Vec<Cutaway>,
}

/// Takes away what is nearer than `height`, within a polygon of the view or else everywhere.
#[derive(Clone, Debug)]
pub struct Cutaway {
    pub region: Option<Vec<Point2>>,
    pub height: f64,
}

/// A whole run of line in a view. Only optional lines overlap others.
#[derive(Clone, Debug)]
pub struct Line {
    pub curve: Curve2,
    pub style: Style,
    /// A tangent edge, which drafters draw or leave out as they please.
    pub optional: bool,
    /// It shows a curve that has no exact form on a sheet.
    pub approximate: bool,
}

/// A solid, prepared for several views.
pub struct Projector<'a> {
    pub skin: Skin<'a>,
    tolerance: Tolerance,
    joints: Vec<wires::Joint>,
}

impl<'a> Projector<'a> {
    pub fn new(solid: &'a Solid, tolerance: Tolerance) -> Self {
        Self { skin: Skin::new(solid, tolerance.same), tolerance, joints: wires::joints(solid) }
    }

    pub fn view(&self, camera: &Camera) -> Vec<Line> {
        let wires = wires::wires(&self.skin, &self.joints, camera);
        let shadows = shadows::shadows(&wires, camera, self.tolerance);
        let tracks = tracks::tracks(&shadows, self.tolerance);
        visibility::lines(&self.skin, camera, &shadows, &tracks, self.tolerance)
    }
}

impl Camera {
    pub fn uncut(frame: Frame) -> Self {
        Self { frame, cuts: Vec::new() }
    }

    /// The position in `cuts` of the one that applies at a point of the view.
    pub fn cut_at(&self, p: Point2) -> Option<usize> {
        self.cuts.iter().position(|cut| {
            let Some(border) = cut.border() else { return true };
            let mut inside = false;
            border.line_crossings(p, Vec2::X, &mut |t| inside ^= t > 0.0);
            inside
        })
    }
}

impl Cutaway {
    pub fn border(&self) -> Option<Curve2> {
        let corners = self.region.as_ref().filter(|corners| corners.len() > 2)?;
        Some(Curve2::Free(corners.iter().chain(corners.first()).copied().collect()))
    }
}
