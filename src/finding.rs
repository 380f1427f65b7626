//! What a conversion or an audit has to tell the drafter.

use crate::geom::{Point2, prelude::*};
use serde::{Deserialize, Serialize};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing; the solid does not depend on it.
    Note,
    /// The solid rests on a guess, so the sheet is not `exact`.
    Warning,
    /// The sheet contradicts itself.
    Error,
}

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The solid has an edge that the view does not show.
    Missing,
    /// The view has a line that no edge of the solid explains.
    Stray,
    /// A visible edge is drawn hidden, or the reverse.
    WrongLinetype,
    /// The views give slightly different positions for one feature.
    ViewsDisagree,
    /// A dimension's text contradicts the geometry.
    DimensionMismatch,
    /// A view is out of line with its neighbour.
    MisalignedView,
    /// The units or the scale are in doubt.
    DoubtfulUnits,
    /// The shape rests on an assumption.
    Assumption,
    /// Several solids, or several equally cheap repairs, fit.
    Ambiguity,
    /// A view could not be placed, and was not used.
    UnplacedView,
    /// A view is drawn shortened.
    BrokenView,
    /// A drawn thread was made a plain bore or shank.
    Thread,
    /// The teeth of a gear that is drawn by convention were left uncut.
    Gear,
    /// Lines lie on top of each other.
    Duplicate,
    /// A line stops just short of another.
    Gap,
    /// A line runs just past another.
    Overshoot,
    /// A centre line has the linetype of an edge.
    UnmarkedAxis,
    /// The file is damaged, and was read in part or by other means.
    DamagedFile,
    /// Something that could hold shape could not be read.
    Unread,
    /// The place where reconstruction broke down.
    Trouble,
    /// The lines contradict a size or the count that a callout gives.
    CalloutMismatch,
    /// A callout could not be read in full, or its holes or its edge were not found.
    UnreadCallout,
    /// A chain of dimensions does not add up to its overall size.
    OpenChain,
    /// No dimension sizes or locates a feature. Reported on request.
    Undimensioned,
}

impl Kind {
    /// The stable code that diagnostics print.
    pub fn code(self) -> &'static str {
        match self {
            Self::Missing => "L001",
            Self::Stray => "L002",
            Self::WrongLinetype => "L003",
            Self::Duplicate => "L004",
            Self::Gap => "L005",
            Self::Overshoot => "L006",
            Self::UnmarkedAxis => "L007",
            Self::ViewsDisagree => "V001",
            Self::MisalignedView => "V002",
            Self::UnplacedView => "V003",
            Self::BrokenView => "V004",
            Self::DimensionMismatch => "D001",
            Self::DoubtfulUnits => "D002",
            Self::OpenChain => "D003",
            Self::Undimensioned => "D004",
            Self::CalloutMismatch => "C001",
            Self::UnreadCallout => "C002",
            Self::Assumption => "S001",
            Self::Ambiguity => "S002",
            Self::Thread => "S003",
            Self::Trouble => "S004",
            Self::Gear => "S005",
            Self::DamagedFile => "F001",
            Self::Unread => "F002",
        }
    }

    /// Whether it asks for a line to be added, removed or redrawn.
    pub fn is_line_fault(self) -> bool {
        matches!(self, Self::Missing | Self::Stray | Self::WrongLinetype)
    }
}

/// One thing found on a sheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// What it is about.
    pub kind: Kind,
    /// The stable code of its kind.
    pub code: String,
    /// How much it matters.
    pub severity: Severity,
    /// The view that it lies in, if any.
    pub view: Option<String>,
    /// Its place, as a polyline in the sheet's own coordinates. Empty if it concerns the whole sheet.
    pub points: Vec<[f64; 2]>,
    /// The handles of the entities concerned, in hexadecimal.
    pub handles: Vec<String>,
    /// For a `missing` or `wrong-linetype` line, whether it should be drawn hidden.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hidden: Option<bool>,
    /// The number of the drafting mistake that it comes of, from 1. A line drawn out of place, for one, is
    /// both `stray` and `missing`. The first finding with a number stands for the mistake.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mistake: Option<u32>,
    /// A sentence for the drafter.
    pub message: String,
}

impl Finding {
    pub(crate) fn new(kind: Kind, severity: Severity, message: impl Into<String>) -> Self {
        Self {
            kind,
            code: kind.code().to_owned(),
            severity,
            view: None,
            points: Vec::new(),
            handles: Vec::new(),
            hidden: None,
            mistake: None,
            message: message.into(),
        }
    }

    /// Whether the drafter has something to look into. A thread, a gear, a pictorial view or a broken view
    /// with its true length is drawn rightly, and its finding only says how it was read. So does one about a
    /// choice among solids, or about an assumption that concerns no one place.
    pub fn is_mistake(&self) -> bool {
        match self.kind {
            Kind::Thread | Kind::Gear | Kind::Ambiguity => false,
            Kind::Assumption => !self.points.is_empty(),
            Kind::UnplacedView | Kind::BrokenView => self.severity > Severity::Note,
            _ => true,
        }
    }

    /// The findings in groups, one for each drafting mistake and one for each other finding. The first of a
    /// group stands for it.
    pub fn grouped(findings: &[Self]) -> Vec<Vec<&Self>> {
        let mut groups: Vec<Vec<&Self>> = Vec::new();
        for finding in findings {
            match groups.iter_mut().rev().find(|group| finding.mistake.is_some() && group[0].mistake == finding.mistake)
            {
                Some(group) => group.push(finding),
                None => groups.push(vec![finding]),
            }
        }
        groups
    }

    pub(crate) fn in_view(mut self, view: &str) -> Self {
        self.view = Some(view.to_owned());
        self
    }

    pub(crate) fn at(mut self, points: impl IntoIterator<Item = Point2>) -> Self {
        self.points = points.into_iter().map(|p| p.to_array()).collect();
        self
    }

    pub(crate) fn of_entities(mut self, handles: impl IntoIterator<Item = u64>) -> Self {
        self.handles = handles.into_iter().map(|handle| format!("{handle:X}")).collect();
        self
    }
}
