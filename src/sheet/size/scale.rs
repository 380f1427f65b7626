//! The scale that the views are drawn to.

use super::decision::{Decision, sure, unsure};
use super::paper::paper;
use super::{title, units};
use crate::read::Dimension;
use crate::settings::Units;
use crate::sheet::linework::Linework;
use crate::sheet::words;

/// The enlargements and reductions of ISO 5455 and ASME Y14.100 that parts are drawn to.
pub const STANDARD: [f64; 9] = [2.0, 2.5, 4.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0];
/// Drafters round the factor from inches to millimetres by up to this share, as in 0.0394.
const ROUNDED_CONVERSION: f64 = 2e-3;

#[derive(Clone, Copy, PartialEq)]
pub struct Scale {
    /// Drawn length over true length.
    pub ratio: f64,
    pub conversion: Option<Conversion>,
}

/// The figures are in another unit than the coordinates.
#[derive(Clone, Copy, PartialEq)]
pub struct Conversion {
    pub drawn: Units,
    pub figures: Units,
}

impl Scale {
    pub fn plain(ratio: f64) -> Self {
        Self { ratio, conversion: None }
    }

    /// Whether it gives a dimension's figure over its length, to within `play`.
    fn gives(self, (stated, play): (f64, f64)) -> bool {
        let (factor, rounding) = match self.conversion {
            Some(Conversion { drawn, figures }) => (drawn.millimetres() / figures.millimetres(), ROUNDED_CONVERSION),
            None => (1.0, 1e-6),
        };
        (stated - factor / self.ratio).abs() <= play + rounding * stated
    }
}

/// The dimensions whose length is drawn in full.
pub fn unbroken<'a>(linework: &'a Linework) -> impl Iterator<Item = &'a Dimension> {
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

/// Whether any dimension tells the scale.
pub fn is_dimensioned(linework: &Linework) -> bool {
    unbroken(linework).any(|dimension| stated_ratio(dimension).is_some())
}

pub fn decide(linework: &Linework) -> Decision<Scale> {
    let document = linework.document;
    let title = title::scale(document);
    let ratios: Vec<(f64, f64)> = unbroken(linework).filter_map(stated_ratio).take(500).collect();
    if ratios.is_empty() {
        let Decision { value, reason, doubtful } = undimensioned_scale(linework, title);
        return Decision { value: Scale::plain(value), reason, doubtful };
    }
    // Model space is at full size whatever scale it is plotted at, so 1:1 contradicts no title block.
    let stated: Vec<f64> =
        document.viewport_scale.into_iter().chain([1.0]).chain(title.or(title::idle_scale(document))).collect();
    let known = known_scales(&stated, units::of_header(document));
    let votes = |scale: &Scale| ratios.iter().filter(|ratio| scale.gives(**ratio)).count();
    let candidates = known.iter().copied().chain(ratios.iter().map(|(ratio, _)| Scale::plain(1.0 / ratio)));
    let best = candidates.rev().max_by_key(votes).unwrap_or(Scale::plain(1.0));
    let (agreeing, count) = (votes(&best), ratios.len());
    let reason = format!("{agreeing} of {count} dimensions say so");
    let on_paper = linework.frame.and_then(|frame| paper(frame, 1.0)).is_some();
    match title {
        _ if !known.contains(&best) && (agreeing < 2 || 2 * agreeing <= count) => {
            unsure(Scale::plain(document.viewport_scale.unwrap_or(1.0)), "the dimensions agree on no other")
        }
        _ if 2 * agreeing <= count => unsure(best, format!("only {reason}")),
        _ if stated.contains(&best.ratio) => sure(best, reason),
        Some(_) => unsure(best, format!("{reason}, though the title block does not")),
        None if known.contains(&best) && agreeing == count && on_paper => sure(best, reason),
        None => unsure(best, format!("{reason}, though no title block confirms it")),
    }
}

/// Likeliest first: those that the sheet states, the same with figures in another unit, and the standard ones.
fn known_scales(stated: &[f64], header: Option<Units>) -> Vec<Scale> {
    let to_millimetres = header.filter(|header| *header != Units::Mm).map(|header| (header, Units::Mm));
    let conversions = [(Units::Mm, Units::Inch), (Units::Inch, Units::Mm)].into_iter().chain(to_millimetres);
    let converted = conversions.flat_map(|(drawn, figures)| {
        stated.iter().map(move |&ratio| Scale { ratio, conversion: Some(Conversion { drawn, figures }) })
    });
    let standard = STANDARD.into_iter().flat_map(|n| [n, 1.0 / n]).map(Scale::plain);
    stated.iter().copied().map(Scale::plain).chain(converted).chain(standard).collect()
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
