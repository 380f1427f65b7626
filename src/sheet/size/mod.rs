//! True size: weighs the file's unit, the dimensions, the title block and the size of the paper.

pub mod callouts;
mod decision;
mod paper;
mod plot;
mod scale;
mod units;

use super::linework::Linework;
use super::title;
use super::words::figure;
use crate::finding::{Finding, Kind, Severity};
use crate::read::Paper;
use crate::settings::{Settings, Units};
use decision::{Decision, sure};
use plot::Plotted;
use scale::{Conversion, Scale};
use serde::{Deserialize, Serialize};

/// How the sheet's coordinates were turned into millimetres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Size {
    /// The unit that the sheet is drawn in.
    pub units: Units,
    /// The unit of the sheet's figures, if the dimensions convert to another than it is drawn in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub figure_units: Option<Units>,
    /// Drawn length over true length.
    pub scale: f64,
    /// True millimetres for each unit of the sheet's coordinates.
    pub mm_per_unit: f64,
    /// For a PDF sheet, the step of its coordinates in true millimetres. A size that no figure gives is exact to
    /// about that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coarseness: Option<f64>,
    /// Why, in a sentence.
    pub reason: String,
}

impl Size {
    /// The millimetres that a figure stands for, given the unit written after it, if any.
    pub(crate) fn mm_per_figure(&self, written: Option<Units>) -> f64 {
        written.or(self.figure_units).unwrap_or(self.units).millimetres()
    }
}

/// `extent` is the longest side of the largest view, in sheet coordinates.
pub fn decide(linework: &Linework, settings: &Settings, extent: f64) -> (Size, Option<Finding>) {
    if let Some(paper) = linework.document.paper {
        return of_plot(plot::decide(linework, paper, settings), paper);
    }
    let scale = match settings.scale {
        Some(scale) => sure(Scale::plain(scale), "the settings say so"),
        None => scale::decide(linework),
    };
    let Scale { ratio, conversion } = scale.value;
    let units = match (settings.units, conversion) {
        (Some(units), _) => sure(units, "the settings say so"),
        (None, Some(Conversion { drawn, figures })) => {
            sure(drawn, format!("the dimensions convert them to {}", figures.as_str()))
        }
        (None, None) => units::decide(linework, extent / ratio),
    };
    let written = written(ratio);
    let reason = format!("units {}, as {}; scale {written}, as {}", units.value.as_str(), units.reason, scale.reason);
    let doubt = (units.doubtful || scale.doubtful).then(|| {
        let flag = if units.doubtful { "--units" } else { "--scale" };
        let message = format!("the size is in doubt: {reason}; settle it with {flag}");
        Finding::new(Kind::DoubtfulUnits, Severity::Warning, message)
    });
    let mm_per_unit = units.value.millimetres() / ratio;
    let figure_units = conversion.map(|conversion| conversion.figures);
    (Size { units: units.value, figure_units, scale: ratio, mm_per_unit, coarseness: None, reason }, doubt)
}

fn of_plot(
    Decision { value: Plotted { ratio, figures }, reason, doubtful }: Decision<Plotted>,
    paper: Paper,
) -> (Size, Option<Finding>) {
    let reason = format!("figures in {}; scale {}, as {reason}", figures.as_str(), written(ratio));
    let message = format!("the size is in doubt: {reason}; settle it with --scale");
    let doubt = doubtful.then(|| Finding::new(Kind::DoubtfulUnits, Severity::Warning, message));
    let coarseness = paper.grain / ratio;
    let reason = format!("{reason}; a size that no figure gives is exact to {} mm", figure(coarseness));
    let figure_units = Some(figures).filter(|figures| *figures != Units::Mm);
    (
        Size {
            units: Units::Mm,
            figure_units,
            scale: ratio,
            mm_per_unit: 1.0 / ratio,
            coarseness: Some(coarseness),
            reason,
        },
        doubt,
    )
}

fn written(scale: f64) -> String {
    match scale {
        enlarged @ 1.0.. => format!("{}:1", figure(enlarged)),
        reduced => format!("1:{}", figure(1.0 / reduced)),
    }
}
