//! From the bytes of a sheet to its solids, a stage at a time.

use crate::conversion::{Conversion, Source};
use crate::error::Error;
use crate::options::Options;
use crate::parts::{self, Census, Choice};
use crate::read::Document;
use crate::settings::Settings;
use crate::sheet::{Analysis, Part, Sorted};
use crate::stage::{stage, within};
use crate::{read, search, sheet};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// Added to the time limit, for reading the file and for finishing the step at hand.
const GRACE: Duration = Duration::from_secs(5);
/// And this for each megabyte of the file: over ten times what parsing takes.
const PER_MEGABYTE: Duration = Duration::from_millis(500);

/// Finds the solids that a DXF, DWG or vector PDF file shows, and what is wrong with the sheet.
///
/// # Errors
///
/// If the file cannot be read as a drawing, or the settings make no sense.
pub fn convert_file(path: impl AsRef<Path>, options: &Options) -> Result<Conversion, Error> {
    SheetFile::open(path)?.convert(options)
}

/// Like [`convert_file`], for the content of a file. Its format is told from the content.
///
/// # Errors
///
/// If the bytes cannot be read as a drawing, or the settings make no sense.
pub fn convert(sheet: impl Into<Vec<u8>>, options: &Options) -> Result<Conversion, Error> {
    SheetFile::new(sheet).convert(options)
}

/// A file whose parts are converted one after another. It is parsed and split once, if the settings stay the same.
#[derive(Clone)]
pub struct SheetFile {
    bytes: Arc<[u8]>,
    split: Arc<OnceLock<Split>>,
}

/// A file with several parts, as these settings have it.
struct Split {
    settings: Settings,
    document: Document,
    parts: Vec<Part>,
}

impl SheetFile {
    /// Takes the content of a file.
    pub fn new(sheet: impl Into<Vec<u8>>) -> Self {
        Self { bytes: sheet.into().into(), split: Arc::default() }
    }

    /// Takes the file as it is now.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::new(read::load(path.as_ref())??))
    }

    /// Like [`convert`], usually with another [`Options::part`] each time.
    ///
    /// # Errors
    ///
    /// If the file cannot be read as a drawing, or the settings make no sense.
    pub fn convert(&self, options: &Options) -> Result<Conversion, Error> {
        options.settings.check().map_err(|error| Error::Settings(error.to_string()))?;
        let time = options.time_limit.saturating_add(GRACE + PER_MEGABYTE.mul_f64((self.bytes.len() >> 20) as f64));
        let understood = Arc::new(OnceLock::new());
        let (file, own_options, slot) = (self.clone(), options.clone(), understood.clone());
        let outcome = within(time, move || run_stages(file, &own_options, &slot));
        match (outcome, understood.get().cloned()) {
            (Err(unreadable @ Error::Unreadable(_)), _) => Err(unreadable),
            (Err(breakdown), source) => Ok(Conversion::stopped(source, breakdown.to_string())),
            (Ok(conversion), _) => Ok(conversion),
        }
    }
}

/// The sheet is left in `understood` before the search starts, so that it can be shown whatever follows.
fn run_stages(file: SheetFile, options: &Options, understood: &OnceLock<Arc<Source>>) -> Result<Conversion, Error> {
    let (SheetFile { bytes, split }, settings) = (file, options.settings.clone());
    let (document, analysis, census) = match split.get().filter(|known| known.settings == settings) {
        Some(known) => stage("sheet", || known.understand(options))?,
        None => {
            let document = stage("read", || read::read(&bytes).map(sheet::join_pages))??;
            stage("sheet", || understand(document, options, &split))?
        }
    };
    let source = understood.get_or_init(|| Arc::new(Source { bytes, document, analysis, census, settings }));
    if let Some(cause) = &source.census.refusal {
        return Ok(Conversion::stopped(Some(source.clone()), cause.clone()));
    }
    let readings = match &source.analysis.readings {
        Ok(readings) => readings,
        Err(cause) => return Ok(Conversion::stopped(Some(source.clone()), cause.to_string())),
    };
    let outcome = stage("solve", || search::search(readings, &options.goal()))?;
    stage("measure", || Conversion::of_outcome(source.clone(), outcome, options))
}

/// Picks out the part, corrects its lines as the settings say, and analyses it.
fn understand(document: Document, options: &Options, memory: &OnceLock<Split>) -> (Document, Analysis, Census) {
    let settings = &options.settings;
    if settings.part.is_some() {
        // What was decided about one part must not change how the parts are numbered.
        let plain =
            Options { part: options.part.or(settings.part), settings: settings.without_places(), ..options.clone() };
        let found = sheet::parts(&Sorted::of(&document, &plain.settings), &plain.settings);
        let Choice { portion, census } = parts::choose(&document, &found, &plain);
        let document = sheet::corrected(portion.unwrap_or(document), settings);
        let analysis = sheet::analyse(&document, settings);
        return (document, analysis, census);
    }
    let document = sheet::corrected(document, settings);
    let sorted = Sorted::of(&document, settings);
    let parts = sheet::parts(&sorted, settings);
    if parts.is_empty() {
        let (analysis, Choice { census, .. }) =
            (sheet::analyse_sorted(sorted, settings), parts::choose(&document, &[], options));
        return (document, analysis, census);
    }
    let split = Split { settings: settings.clone(), document, parts };
    let understood = split.understand(options);
    memory.get_or_init(|| split);
    understood
}

impl Split {
    fn understand(&self, options: &Options) -> (Document, Analysis, Census) {
        let Choice { portion, census } = parts::choose(&self.document, &self.parts, options);
        let document = portion.unwrap_or_else(|| self.document.clone());
        let analysis = sheet::analyse(&document, &self.settings);
        (document, analysis, census)
    }
}
