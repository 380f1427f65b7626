//! Whether a boundary representation is a valid solid. Each file looks for the defect that it is named after.

mod edge_off_surface;
mod inside_out;
mod open_loop;
mod speck;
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
    #[error("there is no material")]
    Empty,
}

impl Solid {
    /// The first defect that is found. Faces that cut through each other are not looked for.
    pub fn check(&self, tolerance: Tolerance) -> Result<(), Defect> {
        open_loop::check(self)?;
        unpaired_edge::check(self)?;
        vertex_off_edge::check(self, tolerance)?;
        edge_off_surface::check(self, tolerance)?;
        inside_out::check(self)
    }

    /// Like [`Solid::check`], for a solid whose every feature must be larger than the tolerance.
    pub fn check_strictly(&self, tolerance: Tolerance) -> Result<(), Defect> {
        speck::check(self, tolerance)?;
        self.check(tolerance)
    }

    /// The tolerance of a clean drawing, widened up to `loose` for a model whose faces join less well.
    pub fn fitting_tolerance(&self) -> Result<Tolerance, Defect> {
        let clean = self.tolerance();
        let widened = |same: f64| self.check(Tolerance { same, ..clean }).map(|()| Tolerance { same, ..clean });
        widened(clean.same).or_else(|_| widened(8.0 * clean.same)).or_else(|_| widened(clean.loose))
    }
}

/// How many tolerances a vertex or an edge may be off: each of the things that meet there may be off by one.
const SLACK: f64 = 3.0;
