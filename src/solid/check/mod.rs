//! Whether a boundary representation is a valid solid. Each file looks for the defect that it is named after.

mod closed_torus;
mod collapsed;
mod crossing_edges;
mod edge_off_surface;
mod inside_out;
mod loose_pinch;
mod no_volume;
mod open_loop;
mod parted_face;
mod pinched_loop;
mod sliver;
mod speck;
mod split_shell;
mod stray_loop;
mod stray_void;
#[cfg(test)]
mod tests;
mod unpaired_edge;
mod vertex_off_edge;

use super::Solid;
use crate::geom::{Point3, Tolerance};

/// Why a boundary representation is no solid.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Defect {
    #[error("the outline of a face breaks off at {at:.3?}")]
    OpenLoop { at: Point3 },
    #[error("the faces do not close around the edge at {at:.3?}")]
    UnpairedEdge { at: Point3 },
    #[error("an edge ends {distance:.2e} mm from its corner at {at:.3?}")]
    VertexOffEdge { at: Point3, distance: f64 },
    #[error("the edge at {at:.3?} is {distance:.2e} mm off its face")]
    EdgeOffSurface { at: Point3, distance: f64 },
    #[error("the face at {at:.3?} is inside out")]
    InsideOut { at: Point3 },
    #[error("the edge at {at:.3?} is hardly longer than the tolerance")]
    Speck { at: Point3 },
    #[error("two edges of a face cross each other at {at:.3?}")]
    CrossingEdges { at: Point3 },
    #[error("a face thins out to nothing at {at:.3?}, where it has no corner")]
    Sliver { at: Point3 },
    #[error("the torus at {at:.3?} all but closes on its axis")]
    ClosedTorus { at: Point3 },
    #[error("the outline of a face touches itself at {at:.3?}")]
    PinchedLoop { at: Point3 },
    #[error("the loop at {at:.3?} is no hole in its face")]
    StrayLoop { at: Point3 },
    #[error("the edge or face at {at:.3?} has no extent")]
    Collapsed { at: Point3 },
    #[error("the faces at {at:.3?} enclose no volume")]
    NoVolume { at: Point3 },
    #[error("the face at {at:.3?} is not joined to the rest of its shell")]
    SplitShell { at: Point3 },
    #[error("the void at {at:.3?} lies outside the part")]
    StrayVoid { at: Point3 },
    #[error("there is no material")]
    Empty,
}

impl Defect {
    pub fn place(&self) -> Option<Point3> {
        match *self {
            Self::OpenLoop { at }
            | Self::UnpairedEdge { at }
            | Self::VertexOffEdge { at, .. }
            | Self::EdgeOffSurface { at, .. }
            | Self::InsideOut { at }
            | Self::Speck { at }
            | Self::CrossingEdges { at }
            | Self::Sliver { at }
            | Self::ClosedTorus { at }
            | Self::PinchedLoop { at }
            | Self::StrayLoop { at }
            | Self::Collapsed { at }
            | Self::NoVolume { at }
            | Self::SplitShell { at }
            | Self::StrayVoid { at } => Some(at),
            Self::Empty => None,
        }
    }
}

impl Solid {
    /// The first defect that is found. Faces that cut through each other are not looked for.
    ///
    /// `tolerance` says how far apart things that meet may be, up to the loose tolerance of a clean drawing. It
    /// excuses no wider gap and no crossing: a system that reads the solid does not know how rough the sheet was.
    pub fn check(&self, tolerance: Tolerance) -> Result<(), Defect> {
        let (clean, gaps) = (self.tolerance(), self.vertex_gaps());
        self.check_joints(Tolerance { same: tolerance.same.min(clean.loose), ..tolerance })?;
        split_shell::check(self)?;
        no_volume::check(self, clean)?;
        collapsed::check(self, clean)?;
        for face in &self.faces {
            let corners = face.coedges().flat_map(|coedge| self.ends(coedge));
            let play = corners.map(|vertex| gaps[vertex]).fold(clean.same.min(tolerance.same), f64::max);
            pinched_loop::check(self, face)?;
            parted_face::check(self, face)?;
            crossing_edges::check(self, face, play)?;
            stray_loop::check(self, face, play)?;
        }
        stray_void::check(self, clean)
    }

    /// Whether the faces close up and face outward, which is all that drawing a model needs.
    fn check_joints(&self, tolerance: Tolerance) -> Result<(), Defect> {
        open_loop::check(self)?;
        unpaired_edge::check(self)?;
        vertex_off_edge::check(self, tolerance)?;
        edge_off_surface::check(self, tolerance)?;
        inside_out::check(self)
    }

    /// Like [`Solid::check`], for a solid whose every feature must be larger than the tolerance.
    pub fn check_strictly(&self, tolerance: Tolerance) -> Result<(), Defect> {
        speck::check(self, tolerance)?;
        self.check(tolerance)?;
        let play = self.tolerance().same.min(tolerance.same);
        loose_pinch::check(self, play)?;
        self.faces
            .iter()
            .try_for_each(|face| sliver::check(self, face, play).and(closed_torus::check(self, face, play)))
    }

    /// The tolerance of a clean drawing, widened up to `loose` for a model whose faces join less well.
    pub fn fitting_tolerance(&self) -> Result<Tolerance, Defect> {
        let clean = self.tolerance();
        let widened = |same: f64| self.check_joints(Tolerance { same, ..clean }).map(|()| Tolerance { same, ..clean });
        widened(clean.same).or_else(|_| widened(8.0 * clean.same)).or_else(|_| widened(clean.loose))
    }
}

/// How many tolerances a vertex or an edge may be off: each of the things that meet there may be off by one.
const SLACK: f64 = 3.0;
