//! Where a sheet may differ from a plain projection and still be right.

use super::fault::Fault;
use crate::finding::Kind;
use crate::geom::{Curve2, Point2, Tolerance, Vec2, prelude::*};
use crate::project::{Camera, Line};
use crate::sheet::{Style, View};
use crate::solid::Skin;

/// Where along a run of line a convention must hold.
const SHARES: [f64; 5] = [0.03, 0.27, 0.47, 0.71, 0.97];

pub struct Conventions<'a> {
    pub tolerance: Tolerance,
    view: &'a View,
    camera: &'a Camera,
    skin: &'a Skin<'a>,
    wireframe: bool,
}

impl<'a> Conventions<'a> {
    pub fn new(view: &'a View, camera: &'a Camera, skin: &'a Skin, tolerance: Tolerance, wireframe: bool) -> Self {
        Self { tolerance, view, camera, skin, wireframe }
    }

    /// Whether the view has to draw this line of the solid.
    pub fn demand(&self, line: &Line) -> bool {
        let shows_hidden = (self.view.shows_hidden || self.wireframe) && self.view.section.is_none();
        !line.optional && !self.view.partial && (line.style == Style::Visible || shows_hidden)
    }

    /// Whether this line of the solid may be drawn in that style. Some offices dash their tangent edges.
    pub fn explain(&self, line: &Line, drawn: Style) -> bool {
        self.wireframe || line.style == drawn || (line.optional && drawn == Style::Hidden)
    }

    pub(super) fn permit(&self, fault: &Fault) -> bool {
        SHARES.iter().all(|&t| {
            let (point, way) = (fault.curve.point(t), fault.curve.direction(t));
            self.on_border_of_cut(point)
                || match fault.kind {
                    Kind::Missing => fault.style == Style::Hidden && self.under_centre_line(point),
                    _ => self.on_joint_of_rib(point, way),
                }
        })
    }

    /// Whether an edge is hidden, or behind a cutting plane. The outline of a cut face is not behind it.
    pub(super) fn may_omit(&self, edge: &Curve2, style: Style) -> bool {
        let is_behind = |&t: &f64| {
            let (point, way) = (edge.point(t), edge.direction(t));
            self.camera.cut_at(point).is_some_and(|cut| self.is_cut_beside(cut, point, way) == [false; 2])
        };
        // An edge may run out from behind a cut face, or into its outline.
        style == Style::Hidden || SHARES[1..4].iter().any(is_behind)
    }

    /// Whether the plane passes through material on the left and on the right of a line.
    fn is_cut_beside(&self, cut: usize, point: Point2, way: Vec2) -> [bool; 2] {
        let (aside, height) = (way.quarter_turn() * self.tolerance.loose, self.camera.cuts[cut].height);
        [aside, -aside]
            .map(|aside| self.skin.contains(self.camera.frame.lift(point + aside, height - self.tolerance.same)))
    }

    /// Drafters follow no one rule for the line between the cut and the uncut part of a view.
    fn on_border_of_cut(&self, point: Point2) -> bool {
        let mut borders = self.camera.cuts.iter().filter_map(|cut| cut.border());
        borders.any(|border| border.distance(point) <= self.tolerance.loose)
    }

    fn under_centre_line(&self, point: Point2) -> bool {
        self.view.centre_lines.iter().any(|line| line.distance(point) <= 3.0 * self.tolerance.same)
    }

    /// A rib is left unhatched, so a line runs between it and the hatching though the material goes on.
    fn on_joint_of_rib(&self, point: Point2, way: Vec2) -> bool {
        let (Some(section), Some(cut)) = (&self.view.section, self.camera.cut_at(point)) else { return false };
        let loose = self.tolerance.loose;
        let mut sides = section.hatched.iter().flatten().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        sides.any(|(&a, &b)| Curve2::Line(a, b).distance(point) <= loose)
            && self.is_cut_beside(cut, point, way) == [true; 2]
    }
}
