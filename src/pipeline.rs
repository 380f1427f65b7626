//! From the bytes of a sheet to its solids, a stage at a time.

use crate::conversion::{Conversion, Source};
use crate::error::{Error, stage};
use crate::options::Options;
use crate::{read, repair, sheet};
use std::path::Path;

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
    let bytes = sheet.into();
    let document = stage("read", || read::read(&bytes))??;
    let analysis = match stage("sheet", || sheet::analyse(&document, &options.settings)) {
        Ok(analysis) => analysis,
        Err(breakdown) => return Ok(Conversion::failed(breakdown.to_string())),
    };
    let outcome = match &analysis.readings {
        Ok(readings) => stage("solve", || repair::interpret(readings, &options.search())).map_err(|e| e.to_string()),
        Err(cause) => Err(cause.to_string()),
    };
    let source = Source { bytes, document, analysis };
    Ok(match outcome {
        Ok(outcome) => Conversion::of_outcome(source, outcome, options.skipped()),
        Err(cause) => Conversion::stopped(source, cause),
    })
}
