//! True size from hole callouts against their circles, on a sheet with no dimension that tells it.

use super::{Size, scale, title};
use crate::finding::{Finding, Kind, Severity};
use crate::settings::{Settings, Units};
use crate::sheet::callouts::Callouts;
use crate::sheet::linework::Linework;

/// Confirms the size that was decided, or replaces one that no callout bears out with one that all do.
pub fn checked(
    (size, doubt): (Size, Option<Finding>),
    linework: &Linework,
    settings: &Settings,
    callouts: &Callouts,
) -> (Size, Option<Finding>) {
    let witnesses = callouts.witnesses();
    if witnesses.is_empty() || scale::is_dimensioned(linework) {
        return (size, doubt);
    }
    let votes =
        |size: &Size| witnesses.iter().filter(|it| it.bears_out(size.mm_per_unit, size.mm_per_figure(None))).count();
    let has_thread = witnesses.iter().any(|witness| witness.is_thread());
    match votes(&size) {
        all if all == witnesses.len() && has_thread && doubt.is_some() => {
            let reason = format!("{}; a thread against its circle confirms it", size.reason);
            // The coordinates are settled, so a note that names another unit speaks of the figures.
            let figure_units = title::units(linework.document, false).filter(|noted| *noted != size.units);
            let confirmed = Size { reason, figure_units, ..size.clone() };
            return if votes(&confirmed) == all { (confirmed, None) } else { (size, doubt) };
        }
        0 => {}
        _ => return (size, doubt),
    }
    let stated = title::scale(linework.document).or(title::idle_scale(linework.document));
    let Some(better) = rivals(&size, settings, stated).find(|rival| votes(rival) == witnesses.len()) else {
        return (size, doubt);
    };
    let is_stated = stated == Some(better.scale) || settings.scale.is_some();
    // One callout against a size that the sheet states is likelier a slip of the drafter's.
    if witnesses.len() == 1 && !is_stated && doubt.is_none() && stated.is_some() {
        return (size, doubt);
    }
    let is_sure = is_stated && (has_thread || doubt.is_none());
    let message = format!("the size is in doubt: {}; settle it with --units and --scale", better.reason);
    (better, (!is_sure).then(|| Finding::new(Kind::DoubtfulUnits, Severity::Warning, message)))
}

/// Likeliest first. What the settings give stays.
fn rivals(size: &Size, settings: &Settings, stated: Option<f64>) -> impl Iterator<Item = Size> {
    let standard = scale::STANDARD.into_iter().flat_map(|n| [n, 1.0 / n]);
    let scales = [size.scale].into_iter().chain(stated).chain([1.0]).chain(standard);
    let figures = size.figure_units.unwrap_or(size.units);
    scales.take(if settings.scale.is_some() { 1 } else { usize::MAX }).flat_map(move |scale| {
        let units = [size.units, Units::Mm, Units::Inch]
            .into_iter()
            .take(if settings.units.is_some() || size.coarseness.is_some() { 1 } else { 3 });
        let pairs = units.flat_map(move |units| [(units, units), (units, figures), (units, Units::Mm)]);
        pairs.map(move |(units, figures)| Size {
            units,
            figure_units: (figures != units).then_some(figures),
            scale,
            mm_per_unit: units.millimetres() / scale,
            coarseness: size.coarseness.map(|step| step * size.scale / scale),
            reason: format!(
                "units {} and scale {}, as the hole callouts against their circles say so",
                units.as_str(),
                super::written(scale)
            ),
        })
    })
}
