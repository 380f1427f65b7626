//! True size: weighs the file's unit, the dimensions, the title block and the size of the paper.

pub mod title;

use super::linework::Linework;
use super::words::{self, figure};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Vec2};
use crate::read::Dimension;
use crate::settings::{Settings, Units};
use serde::{Deserialize, Serialize};

/// How the sheet's coordinates were turned into millimetres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Size {
    /// The unit that the sheet is drawn in.
    pub units: Units,
    /// Drawn length over true length.
    pub scale: f64,
    /// True millimetres for each unit of the sheet's coordinates.
    pub mm_per_unit: f64,
    /// Why, in a sentence.
    pub reason: String,
}

struct Decision<T> {
    value: T,
    reason: String,
    doubtful: bool,
}

fn sure<T>(value: T, reason: impl Into<String>) -> Decision<T> {
    Decision { value, reason: reason.into(), doubtful: false }
}

fn unsure<T>(value: T, reason: impl Into<String>) -> Decision<T> {
    Decision { value, reason: reason.into(), doubtful: true }
}

/// `extent` is the longest side of the largest view, in sheet coordinates.
pub fn decide(linework: &Linework, settings: &Settings, extent: f64) -> (Size, Option<Finding>) {
    let mut scale = match settings.scale {
        Some(scale) => sure(scale, "the settings say so"),
        None => scale(linework),
    };
    let mut units = match settings.units {
        Some(units) => sure(units, "the settings say so"),
        None => units(linework, extent / scale.value),
    };
    // A factor of 25.4 is no scale: the dimensions are in the other system of units than the coordinates.
    for (factor, drawn, written) in [(25.4, Units::Mm, "inches"), (1.0 / 25.4, Units::Inch, "millimetres")] {
        if settings.scale.is_none() && (scale.value / factor - 1.0).abs() < 2e-3 {
            let reason = format!("the dimensions convert them to {written}");
            scale = sure(1.0, "the dimensions agree with the lines");
            units = if settings.units.is_some() { units } else { sure(drawn, reason) };
        }
    }
    let ratio = match scale.value {
        enlarged @ 1.0.. => format!("{}:1", figure(enlarged)),
        reduced => format!("1:{}", figure(1.0 / reduced)),
    };
    let reason = format!("units {}, as {}; scale {ratio}, as {}", units.value.as_str(), units.reason, scale.reason);
    let doubt = (units.doubtful || scale.doubtful).then(|| {
        let flag = if units.doubtful { "--units" } else { "--scale" };
        Finding::new(
            Kind::DoubtfulUnits,
            Severity::Warning,
            format!("the size is in doubt: {reason}; settle it with {flag}"),
        )
    });
    let mm_per_unit = units.value.millimetres() / scale.value;
    (Size { units: units.value, scale: scale.value, mm_per_unit, reason }, doubt)
}

/// The dimensions whose length is drawn in full.
fn unbroken<'a>(linework: &'a Linework) -> impl Iterator<Item = &'a Dimension> {
    linework.dimensions.iter().filter(|dimension| !linework.breaks.iter().any(|gap| gap.is_spanned_by(dimension)))
}

/// The number that a dimension shows over the length it spans, and how far rounding may move that.
fn stated_ratio(dimension: &Dimension) -> Option<(f64, f64)> {
    let length = dimension.measure.length();
    match dimension.typed.as_ref().or(dimension.shown.as_ref()).map(|text| words::length_in(text)) {
        Some(Some(number)) => {
            let (ratio, play) = (number.value / length, 0.51 * number.step / length);
            let computed = dimension.typed.is_none() && (ratio - dimension.factor).abs() <= play;
            Some(if computed { (dimension.factor, 1e-9) } else { (ratio, play.min(0.05 * ratio)) })
        }
        _ => dimension.typed.is_none().then_some((dimension.factor, 1e-9)),
    }
}

fn scale(linework: &Linework) -> Decision<f64> {
    let document = linework.document;
    let title = title::scale(document);
    let ratios: Vec<(f64, f64)> = unbroken(linework).filter_map(stated_ratio).take(500).collect();
    let votes =
        |scale: f64| ratios.iter().filter(|(ratio, play)| (ratio - 1.0 / scale).abs() <= play + 1e-6 * ratio).count();
    let standard = [2.0, 2.5, 4.0, 5.0, 10.0, 20.0, 25.0, 25.4, 50.0, 100.0].into_iter().flat_map(|n| [n, 1.0 / n]);
    let known: Vec<f64> = document.viewport_scale.into_iter().chain([1.0]).chain(title).chain(standard).collect();
    let candidates = known.iter().copied().chain(ratios.iter().map(|(ratio, _)| 1.0 / ratio));
    let best = candidates.reduce(|best, scale| if votes(scale) > votes(best) { scale } else { best }).unwrap_or(1.0);
    let (agreeing, count) = (votes(best), ratios.len());
    if count == 0 {
        return undimensioned_scale(linework, title);
    }
    let reason = format!("{agreeing} of {count} dimensions say so");
    // Model space is at full size whatever scale it is plotted at, so 1:1 contradicts no title block.
    let plain = best == 1.0 || Some(best) == title || Some(best) == document.viewport_scale;
    let converts = (best.max(1.0 / best) - 25.4).abs() < 1e-9;
    let on_paper = linework.frame.and_then(|frame| paper(frame, 1.0)).is_some();
    match title {
        _ if !known.contains(&best) && (agreeing < 2 || 2 * agreeing <= count) => {
            unsure(document.viewport_scale.unwrap_or(1.0), "the dimensions agree on no other")
        }
        _ if 2 * agreeing <= count => unsure(best, format!("only {reason}")),
        _ if plain => sure(best, reason),
        Some(_) => unsure(best, format!("{reason}, though the title block does not")),
        None if known.contains(&best) && agreeing == count && (converts || on_paper) => sure(best, reason),
        None => unsure(best, format!("{reason}, though no title block confirms it")),
    }
}

fn undimensioned_scale(linework: &Linework, title: Option<f64>) -> Decision<f64> {
    if let Some(scale) = linework.document.viewport_scale {
        return sure(scale, "the viewports say so");
    }
    let Some(scale) = title.filter(|&scale| scale != 1.0) else { return sure(1.0, "nothing says otherwise") };
    let fits = |scale: f64| linework.frame.and_then(|frame| paper(frame, scale)).is_some();
    match (fits(1.0), fits(scale)) {
        (true, false) => sure(scale, "the title block says so and the frame is of paper size"),
        (false, true) => sure(1.0, "the frame, not the part, is drawn to the title block's scale"),
        _ if linework.frame.is_none() => sure(1.0, "the title block's scale is that of the plot"),
        _ => unsure(scale, "the title block says so, though no dimension confirms it"),
    }
}

/// The unit in which a frame, multiplied by `scale`, is a standard sheet less its margins.
fn paper(frame: Box2, scale: f64) -> Option<Units> {
    let size = frame.size() * scale;
    let size = Vec2::new(size.min(), size.max());
    let fits = |sides: &[f64], margin: f64| {
        sides.windows(2).any(|sheet| {
            let spare = Vec2::new(sheet[0], sheet[1]) - size;
            spare.min() > -0.02 * margin && spare.max() <= margin
        })
    };
    let metric = fits(&[210.0, 297.0, 420.0, 594.0, 841.0, 1189.0], 31.0).then_some(Units::Mm);
    metric.or(fits(&[8.5, 11.0, 17.0, 22.0, 34.0, 44.0], 1.1).then_some(Units::Inch))
}

/// A machine part longer than this many inches is likelier a metric one drawn on an inch template.
const LONGEST_IN_INCHES: f64 = 16.0;

fn units(linework: &Linework, extent: f64) -> Decision<Units> {
    let document = linework.document;
    let header = match document.unit_code {
        1 => Some(Units::Inch),
        2 => Some(Units::Foot),
        4 => Some(Units::Mm),
        5 => Some(Units::Cm),
        6 => Some(Units::M),
        _ => None,
    };
    if let Some(units) = title::units(document) {
        return sure(units, "a note on the sheet says so");
    }
    let texts =
        linework.dimensions.iter().filter_map(|dimension| dimension.typed.as_ref().or(dimension.shown.as_ref()));
    let suffixes: Vec<Units> = texts.filter_map(|text| words::unit_at(words::length_in(text)?.after)).collect();
    if 2 * suffixes.len() > linework.dimensions.len() && suffixes.iter().all(|unit| *unit == suffixes[0]) {
        return sure(suffixes[0], "the dimensions say so");
    }
    let paper = linework.frame.and_then(|frame| paper(frame, 1.0));
    let too_long = |units: Units| extent * units.millimetres() > 25.4 * LONGEST_IN_INCHES;
    let long = format!("a part {} long", figure(extent));
    match (header, paper) {
        (Some(units), Some(paper)) if units == paper => sure(units, "the file's header and the frame's size say so"),
        (Some(Units::Mm), Some(Units::Inch)) => {
            unsure(Units::Inch, "the frame is an inch sheet, though the header says mm")
        }
        (Some(Units::Mm), _) => sure(Units::Mm, "the file's header says so"),
        (None, Some(paper)) => sure(paper, "the frame is a standard sheet in that unit"),
        (Some(_), Some(Units::Mm)) => {
            unsure(Units::Mm, "the frame is a metric sheet, though the header says otherwise")
        }
        (Some(Units::Inch), _) if too_long(Units::Inch) && in_sixteenths(linework) => {
            unsure(Units::Inch, format!("the header and the fractions say so, though {long} may be metric"))
        }
        (Some(units), _) if too_long(units) && (units == Units::Inch || extent * units.millimetres() > 3000.0) => {
            unsure(Units::Mm, format!("{long} is unlikely in the header's unit, {}", units.as_str()))
        }
        (Some(Units::Inch), _) if extent > 0.75 * LONGEST_IN_INCHES => {
            unsure(Units::Inch, format!("the file's header says so, though {long} may be metric"))
        }
        (Some(units), _) => sure(units, "the file's header says so"),
        (None, None) => unsure(Units::Mm, "the file names no unit"),
    }
}

/// Whether many dimensions end in quarters, eighths or sixteenths, which metric ones seldom do.
fn in_sixteenths(linework: &Linework) -> bool {
    let is_multiple = |length: f64, parts: f64| (length * parts - (length * parts).round()).abs() < 1e-4;
    let lengths = linework.dimensions.iter().map(|dimension| dimension.measure.length() * dimension.factor);
    4 * lengths.filter(|&length| is_multiple(length, 16.0) && !is_multiple(length, 2.0)).count()
        > linework.dimensions.len()
}

/// The typed dimensions that the lines contradict.
pub fn contradictions(linework: &Linework, size: &Size) -> Vec<Finding> {
    let contradiction = |dimension: &Dimension| {
        let typed = dimension.typed.as_ref()?;
        let number = words::length_in(typed)?;
        let unit = words::unit_at(number.after).unwrap_or(size.units).millimetres();
        let drawn = dimension.measure.length() * size.mm_per_unit / unit;
        // A half view gives a diameter from the axis, and a detail has its own factor.
        let readings = [drawn, dimension.measure.length() * dimension.factor];
        let doubled = words::has_diameter_sign(typed).then_some(2.0 * drawn);
        let agrees =
            readings.into_iter().chain(doubled).any(|length| (length - number.value).abs() <= 0.51 * number.step);
        let message = format!("a dimension reads \"{typed}\", but what it measures is drawn {}", figure(drawn));
        let finding = Finding::new(Kind::DimensionMismatch, Severity::Error, message);
        (!agrees).then(|| finding.at(dimension.measure.points()).of_entities([dimension.handle]))
    };
    unbroken(linework).filter_map(contradiction).collect()
}
