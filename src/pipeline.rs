//! From the bytes of a sheet to its solids, a stage at a time.

use crate::conversion::{Conversion, Source};
use crate::error::Error;
use crate::options::Options;
use crate::stage::Allowance;
use crate::{read, repair, sheet};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// Added to the time limit, for reading the file and for finishing the step at hand.
const GRACE: Duration = Duration::from_secs(5);
/// And this for each megabyte of the file: over ten times what parsing takes.
const PER_MEGABYTE: Duration = Duration::from_millis(500);

/// Finds the solids that a DXF or DWG file shows, and what is wrong with the sheet.
///
/// # Errors
///
/// If the file cannot be read as a drawing, or the settings make no sense.
pub fn convert_file(path: impl AsRef<Path>, options: &Options) -> Result<Conversion, Error> {
    convert(read::load(path.as_ref())??, options)
}

/// Like [`convert_file`], for the content of a file. Its format is told from the content.
///
/// # Errors
///
/// If the bytes cannot be read as a drawing, or the settings make no sense.
pub fn convert(sheet: impl Into<Vec<u8>>, options: &Options) -> Result<Conversion, Error> {
    options.settings.check().map_err(|error| Error::Settings(error.to_string()))?;
    let (bytes, settings, search) = (sheet.into(), options.settings.clone(), options.search());
    let extra = GRACE + PER_MEGABYTE.mul_f64((bytes.len() >> 20) as f64);
    let time = Allowance::from_now(options.time_limit.saturating_add(extra));

    let (document, bytes) = time.stage("read", || read::read(&bytes).map(|document| (document, bytes)))??;
    let source =
        time.stage("sheet", move || Source { analysis: sheet::analyse(&document, &settings), document, bytes });
    let source = match source {
        Ok(source) => Arc::new(source),
        Err(breakdown) => return Ok(Conversion::failed(breakdown.to_string())),
    };
    let shared = source.clone();
    let outcome = time.stage("solve", move || match &shared.analysis.readings {
        Ok(readings) => Ok(repair::interpret(readings, &search)),
        Err(cause) => Err(cause.to_string()),
    });
    Ok(match outcome.map_err(|breakdown| breakdown.to_string()).flatten() {
        Ok(outcome) => Conversion::of_outcome(source, outcome, options.skipped()),
        Err(cause) => Conversion::stopped(source, cause),
    })
}
