//! A sheet that was traced from a scan, or drawn without snapping, is as coarse as a plot, and is fitted like one.

use super::layout::Layout;
use super::reading::Reader;
use super::words::figure;
use super::{Drawing, SheetError, Size, tidy};
use crate::finding::{Finding, Kind, Severity};

/// Tidying alone copes with a scatter of up to this share of the sheet's span, where the arcs are exact.
const TIDIED: f64 = 2e-4;
/// From the first share of positions on which the views differ, a fit is tried after the lines as drawn. From the
/// second, the differences are no longer slips that are worth a finding each. Sound corpus sheets reach 0.45 by chance.
const DISCORDANT: [f64; 2] = [0.3, 0.65];
/// The grains that are tried, as shares of the scatter. A line lies truer than its ends, so the finer one does for most
/// sheets, and keeps their small steps. On jittered corpus sheets, 0.45 and 0.75 both did less well than 0.6.
const GRAINS: [f64; 2] = [0.6, 1.0];

/// The readings of a layout, with those of its fitted lines if the sheet is unsteady.
pub fn readings(reader: Reader, layout: &Layout) -> Result<Vec<Drawing>, SheetError> {
    let as_drawn = reader.read(layout);
    let Reader { linework, size, settings, .. } = reader;
    if size.coarseness.is_some() || settings.tolerance.is_some() {
        return as_drawn;
    }
    let discord = as_drawn.as_ref().ok().and_then(|readings| tidy::discord(&readings[0]));
    let discord = discord.filter(|discord| discord.share >= DISCORDANT[0]);
    log::debug!("lines lean by {:?}, and views differ by {discord:?}", linework.scatter);
    let leaning = linework.scatter.map(|scatter| scatter * size.mm_per_unit);
    let Some(scatter) = leaning.or(discord.map(|discord| discord.scatter)) else {
        return as_drawn;
    };
    let is_rough = linework.scatter.is_some_and(|scatter| scatter > TIDIED * linework.span)
        || discord.is_some_and(|discord| discord.share >= DISCORDANT[1]);
    let fits = GRAINS.iter().filter_map(|share| fitted(reader, layout, scatter, *share));
    // Each grain is taken at its word before either is doubted, and on a steadier sheet only the lines as drawn are.
    let mut ranked = Vec::from_iter(fits.flat_map(|readings| readings.into_iter().enumerate()));
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.retain(|(rank, _)| is_rough || *rank == 0);
    let fits = Vec::from_iter(ranked.into_iter().map(|(_, drawing)| drawing));
    match as_drawn {
        _ if fits.is_empty() => as_drawn,
        Ok(as_drawn) if !is_rough => Ok([as_drawn, fits].concat()),
        _ => Ok(fits),
    }
}

/// `scatter` is in true millimetres.
fn fitted(reader: Reader, layout: &Layout, scatter: f64, share: f64) -> Option<Vec<Drawing>> {
    let size = Size { coarseness: Some(share * scatter), ..reader.size.clone() };
    let mut readings = Reader { size: &size, ..reader }.read(layout).ok()?;
    let message = format!(
        "the lines are unsteady, and were fitted to each other; a size that no figure gives may be {} mm off",
        figure(scatter)
    );
    for drawing in &mut readings {
        drawing.findings.insert(0, Finding::new(Kind::Assumption, Severity::Warning, &message));
    }
    Some(readings)
}
