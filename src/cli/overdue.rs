//! A backstop for the time limit, which the search looks at only between its steps.

use super::exit::Failure;
use orthosolid::{Conversion, Options};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

/// Added to the time limit, for reading the file and for finishing the step at hand.
const GRACE: Duration = Duration::from_secs(5);
/// Slow disks and parsers get this long for each megabyte of the file on top.
const PER_MEGABYTE: Duration = Duration::from_millis(500);
/// Only the pages that are touched take memory.
const STACK_BYTES: usize = 64 << 20;

/// Converts the sheet, or gives up on it when it is well past the time limit.
pub fn convert_or_give_up(sheet: &Path, options: &Options) -> Result<Conversion, Failure> {
    let megabytes = std::fs::metadata(sheet).map_or(0, |file| u32::try_from(file.len() >> 20).unwrap_or(u32::MAX));
    let patience = options.time_limit + GRACE + PER_MEGABYTE * megabytes;
    let (path, own_options) = (sheet.to_owned(), options.clone());
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(orthosolid::convert_file(path, &own_options))))
        .map_err(|error| Failure::input(sheet, format!("no thread could be started for it: {error}")))?;
    let Ok(result) = receiver.recv_timeout(patience) else {
        let seconds = options.time_limit.as_secs_f64();
        return Ok(Conversion::failed(format!("no solid was found in {seconds} s; try a longer --time-limit")));
    };
    result.map_err(|error| Failure::input(sheet, error))
}
