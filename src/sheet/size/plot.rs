//! The true size of a plot. Its coordinates are millimetres on paper, so only its figures tell the scale.

use super::decision::{Decision, sure, unsure};
use super::{scale, title};
use crate::read::{DimensionKind, Paper};
use crate::settings::{Settings, Units};
use crate::sheet::linework::Linework;
use crate::sheet::words;

/// Besides the standard ones: the scales that CAD systems offer, as enlargements and as reductions.
const COMMON: [f64; 8] = [1.5, 3.0, 6.0, 8.0, 12.0, 15.0, 16.0, 4.0 / 3.0];
/// A known scale is taken if it meets this share of the figures that the best ratio does.
const NEARLY_ALL: f64 = 0.75;
/// Smaller scales than this are rare for a part in inches, and a metric sheet that was fitted to its page meets them
/// by chance: 1:20 in inches is 1.27:1 in millimetres.
const LEAST_IN_INCHES: f64 = 1.0 / 14.0;
/// So many figures that agree are no chance: if the scale is a known one, and if not.
const ENOUGH: [usize; 2] = [2, 4];

#[derive(Clone, Copy)]
pub struct Plotted {
    /// Drawn length over true length.
    pub ratio: f64,
    pub figures: Units,
}

/// A dimension whose figure agrees with most others.
struct Witness {
    figure: f64,
    step: f64,
    on_paper: f64,
}

pub fn decide(linework: &Linework, paper: Paper, settings: &Settings) -> Decision<Plotted> {
    let document = linework.document;
    let (title, noted) = (title::scale(document), settings.units.or(title::units(document, false)));
    let witnesses = witnesses(linework);
    let Some(fitted) = fitted(&witnesses) else {
        let plotted = |ratio| Plotted { ratio, figures: noted.unwrap_or(Units::Mm) };
        return match (settings.scale, title) {
            (Some(ratio), _) => sure(plotted(ratio), "the settings say so"),
            (None, Some(ratio)) => unsure(plotted(ratio), "the title block says so, though no dimension confirms it"),
            _ if document.texts.is_empty() => {
                unsure(plotted(1.0), "all text is drawn as outlines that could not be read")
            }
            _ => unsure(plotted(1.0), "no dimension could be read"),
        };
    };
    let votes = |factor: f64| witnesses.iter().filter(|witness| witness.is_met(factor, paper.grain)).count();
    let reading = |figures: Units| {
        let listed = scale::STANDARD.into_iter().chain(COMMON).flat_map(|n| [n, 1.0 / n]);
        let known = settings.scale.into_iter().chain(title).chain([1.0]).chain(listed);
        let met = known.map(|ratio| (ratio, votes(1.0 / (ratio * figures.millimetres()))));
        let best = met
            .filter(|(_, met)| *met > 0 && *met as f64 >= NEARLY_ALL * votes(fitted) as f64)
            .rev()
            .max_by_key(|(_, met)| *met);
        let ratio = best.map_or(1.0 / (fitted * figures.millimetres()), |(ratio, _)| ratio);
        let evidence = [
            settings.scale == Some(ratio),
            title == Some(ratio),
            best.is_some() && (figures != Units::Inch || ratio > LEAST_IN_INCHES),
            noted == Some(figures),
            figures == usual_unit(linework),
        ];
        (Plotted { ratio, figures }, best.is_some(), evidence)
    };
    let units = settings.units.map_or(vec![Units::Inch, Units::Mm], |units| vec![units]);
    let readings = units.into_iter().map(reading);
    let (best, is_known, _) = readings.max_by_key(|(.., evidence)| *evidence).unwrap_or_else(|| reading(Units::Mm));
    let reason = format!("{} dimensions say so", witnesses.len());
    let is_outvoted = 2 * witnesses.len() <= linework.dimensions.len();
    // Nothing but a known scale speaks for the unit, and the usual one would make the part nearer the size it is drawn.
    let usual = usual_unit(linework);
    let in_usual = best.ratio * best.figures.millimetres() / usual.millimetres();
    let is_chance = noted.is_none() && in_usual.ln().abs() < best.ratio.ln().abs();
    match settings.scale {
        Some(ratio) => sure(Plotted { ratio, ..best }, "the settings say so"),
        None if is_outvoted => unsure(best, format!("only {reason}")),
        None if noted.is_some_and(|noted| noted != best.figures) && title == Some(best.ratio) => {
            unsure(best, format!("the title block and {reason}, though a note names another unit"))
        }
        None if title == Some(best.ratio) => sure(best, format!("the title block and {reason}")),
        None if witnesses.len() < ENOUGH[usize::from(!is_known)] => unsure(best, format!("only {reason}")),
        None if is_chance && usual != best.figures
            || noted.unwrap_or(if is_known { best.figures } else { Units::Foot }) != best.figures =>
        {
            unsure(best, format!("{reason}, though no note confirms their unit"))
        }
        None => sure(best, reason),
    }
}

impl Witness {
    /// `factor` is the figure for a millimetre on paper. A figure of whole units is taken to be exact.
    fn is_met(&self, factor: f64, grain: f64) -> bool {
        let rounding = if self.step < 1.0 { self.step / 2.0 } else { 0.0 };
        (self.figure - factor * self.on_paper).abs() <= rounding + 1.5 * grain * factor
    }
}

fn witnesses(linework: &Linework) -> Vec<Witness> {
    let paired = scale::unbroken(linework).filter(|dimension| dimension.kind != DimensionKind::Exploded);
    let witnesses = paired.filter_map(|dimension| {
        let shown = dimension.shown.as_ref()?;
        let number = words::length_in(shown.strip_prefix('M').unwrap_or(shown))?;
        Some(Witness { figure: number.value, step: number.step, on_paper: dimension.measure.length() })
    });
    witnesses.collect()
}

/// The figure for a millimetre on paper: the median, with each dimension counting by its length.
fn fitted(witnesses: &[Witness]) -> Option<f64> {
    let mut factors =
        Vec::from_iter(witnesses.iter().map(|witness| (witness.figure / witness.on_paper, witness.on_paper)));
    factors.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = factors.iter().map(|(_, length)| length).sum::<f64>() / 2.0;
    let is_middle = |(_, length): &(f64, f64)| {
        left -= length;
        left <= 0.0
    };
    factors.into_iter().find(is_middle).map(|(factor, _)| factor)
}

/// Inches are written without a zero before the point (ASME Y14.5), or mostly to thousandths.
fn usual_unit(linework: &Linework) -> Units {
    const THOUSANDTHS: f64 = 0.002;
    let figures = Vec::from_iter(linework.dimensions.iter().filter_map(|dimension| dimension.shown.as_ref()));
    let fine = figures.iter().filter(|figure| words::length_in(figure).is_some_and(|it| it.step < THOUSANDTHS));
    let lacks_zero = figures.iter().any(|figure| figure.trim_start_matches(['Ø', 'R', ' ']).starts_with('.'));
    if lacks_zero || 2 * fine.count() > figures.len() { Units::Inch } else { Units::Mm }
}
