//! The curves of a sheet, each with its role.

use crate::geom::Curve2;
use serde::Serialize;

/// What a curve of the sheet was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Visible,
    Hidden,
    Centre,
    Hatch,
    /// Dimensions, leaders, symbols and construction lines.
    Annotation,
    /// The border, the title block and tables.
    Frame,
    /// Part of a figure that is not one of the views used.
    Unplaced,
    /// On a layer that is off, or that the settings leave out.
    Ignored,
}

/// A curve as the drafter meant it: one entity, or the dashes or chords that stand for one curve.
#[derive(Clone, Debug)]
pub struct Mark {
    pub curve: Curve2,
    pub role: Role,
    pub pen: usize,
    /// Indexes into [`Document::entities`].
    pub entities: Vec<usize>,
    /// Set aside for its pen alone, so it may be an edge after all.
    pub doubtful: bool,
}

impl Mark {
    pub fn is_edge(&self) -> bool {
        matches!(self.role, Role::Visible | Role::Hidden)
    }
}

/// Which lines to consider. The first try takes those that the sheet shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selection {
    Shown,
    /// Layers that are off too, and whatever a layer's name says.
    Everything,
    /// All but one pen, whose construction lines may tie the views together.
    WithoutPen(usize),
    /// All but the lines that run from view to view.
    WithoutProjectors,
    /// All but whatever encloses the rest, which may be a border of unusual shape.
    WithoutOutermost,
}
