//! Lines that the settings name or add. They go by their place, since a PDF file has no handles and a
//! drawing that is exported again has new ones.

use super::{LineRole, SettingsError, numbers};
use serde::{Deserialize, Serialize};

/// A line, an arc or a circle on the sheet, and what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SheetLine {
    /// What it stands for.
    pub role: LineRole,
    /// One end, in the sheet's own coordinates.
    #[serde(deserialize_with = "numbers::point")]
    pub from: [f64; 2],
    /// The other end. For a circle it is the same point.
    #[serde(deserialize_with = "numbers::point")]
    pub to: [f64; 2],
    /// The middle of a curve, and so for a circle the point opposite its ends. A straight line has none.
    #[serde(default, deserialize_with = "numbers::optional_point", skip_serializing_if = "Option::is_none")]
    pub via: Option<[f64; 2]>,
}

impl SheetLine {
    /// The straight line between two points, or the curve through a third.
    pub fn new(role: LineRole, from: [f64; 2], to: [f64; 2], via: Option<[f64; 2]>) -> Self {
        Self { role, from, to, via }
    }

    pub(super) fn check(&self) -> Result<(), SettingsError> {
        /// As for the coordinates of a drawing.
        const FARTHEST: f64 = 1e12;
        let points = [self.from, self.to, self.via.unwrap_or(self.to)];
        let [x, y] = self.from;
        if !points.as_flattened().iter().all(|value| value.abs() < FARTHEST) {
            return Err(SettingsError(format!("the line from ({x}, {y}) has a coordinate beyond {FARTHEST:e}")));
        }
        if points.iter().all(|point| *point == self.from) {
            return Err(SettingsError(format!("the line from ({x}, {y}) has no length")));
        }
        Ok(())
    }
}
