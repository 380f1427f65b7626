//! `orthosolid audit`

use super::batch::check_not_edited;
use super::destination::{FIXED, MARKUP, PAGE, REPORT, SHEET};
use super::diagnostics::{diagnostic, headline, tally};
use super::exit::{Exit, Failure};
use super::files::{check_distinct, check_not_drawings, write_whole};
use super::options::{ChoiceArgs, ReadingArgs};
use super::page::{add_rivals, write_page};
use super::quoting::BESIDE_THE_PAGE;
use super::terminal::{Terminal, counted, printable, status_label};
use super::wildcards;
use clap::{ValueEnum, ValueHint};
use orthosolid::{Conversion, Error, Finding, Options, Redrawing, Report, Severity, Status};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  orthosolid audit bracket.dxf                       list the findings
  orthosolid audit *.dwg --level warning             leave out the notes
  orthosolid audit bracket.dwg --markup marked.dxf   see the findings in a CAD system
  orthosolid audit bracket.dxf --fixed fixed.dxf     write the drawing with its lines mended";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The DXF, DWG or PDF files
    #[arg(value_name = "SHEET", required = true, value_hint = ValueHint::FilePath)]
    sheets: Vec<PathBuf>,
    /// Write a JSON report; for several sheets, an array of reports
    #[arg(long, value_name = "R.json")]
    report: Option<PathBuf>,
    /// Write a review page (one sheet only)
    #[arg(long, value_name = "R.html")]
    html: Option<PathBuf>,
    /// Write the drawing with the findings on layers of their own (one sheet only)
    #[arg(long, value_name = "OUT.dxf")]
    markup: Option<PathBuf>,
    /// Write the drawing with the repairs made (one sheet only)
    #[arg(long, value_name = "OUT.dxf")]
    fixed: Option<PathBuf>,
    /// The least severity that is listed, reported and counted for the exit status
    #[arg(long, value_enum, default_value_t = Level::Note)]
    level: Level,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    choice: ChoiceArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    Note,
    Warning,
    Error,
}

impl Args {
    fn least_severity(&self) -> Severity {
        match self.level {
            Level::Note => Severity::Note,
            Level::Warning => Severity::Warning,
            Level::Error => Severity::Error,
        }
    }

    fn outputs_of_one_sheet(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.markup).chain(&self.fixed)
    }

    fn complete_outputs(&mut self) {
        let sheet = if let [only] = &self.sheets[..] { only } else { Path::new("audit") };
        let outputs = [&mut self.report, &mut self.html, &mut self.markup, &mut self.fixed];
        for (format, path) in [REPORT, PAGE, MARKUP, FIXED].into_iter().zip(outputs) {
            path.iter_mut().for_each(|path| format.complete(path, sheet));
        }
    }

    fn check_outputs(&self) -> Result<(), Failure> {
        let inputs = self.sheets.iter().chain(self.reading.settings_file()).chain(&self.choice.sheet_settings);
        check_distinct(inputs, self.outputs_of_one_sheet().chain(&self.report))?;
        check_not_drawings(self.report.iter().chain(&self.html))?;
        self.report.iter().try_for_each(|path| REPORT.check_leniently(path))?;
        self.html.iter().try_for_each(|path| PAGE.check_leniently(path))?;
        check_not_edited(self.report.iter().chain(&self.html))
    }

    fn options(&self) -> Result<Options, Failure> {
        if self.sheets.len() > 1 && self.outputs_of_one_sheet().next().is_some() {
            let advice = "--html, --markup and --fixed take one sheet; for many, use `orthosolid batch --audit`";
            return Err(Failure::Usage(advice.to_owned()));
        }
        self.markup.iter().chain(&self.fixed).try_for_each(|path| SHEET.check(path))?;
        let mut options = self.reading.options()?;
        self.choice.apply(&mut options)?;
        Ok(options)
    }

    fn write_report(&self, reports: &[Report]) -> Result<(), Failure> {
        let Some(path) = &self.report else { return Ok(()) };
        match reports {
            [only] => write_whole(path, only.to_json()),
            _ => write_whole(path, format!("[\n{}]\n", Vec::from_iter(reports.iter().map(Report::to_json)).join(","))),
        }
    }
}

pub fn run(mut args: Args, flags: &[String], terminal: Terminal) -> Result<Exit, Failure> {
    args.sheets = wildcards::expand(&args.sheets, terminal);
    args.complete_outputs();
    args.check_outputs()?;
    let terminal = terminal.beside(args.outputs_of_one_sheet().chain(&args.report));
    let options = match args.options() {
        Ok(options) => options,
        Err(failure) => {
            args.write_report(&[Conversion::failed(failure.to_string()).report().clone()])?;
            return Err(failure);
        }
    };
    let (reports, exits): (Vec<Report>, Vec<Exit>) =
        args.sheets.iter().map(|sheet| audit(&args, sheet, &options, flags, terminal)).unzip();
    args.write_report(&reports)?;
    Ok(exits.into_iter().max().unwrap_or(Exit::Done))
}

/// A sheet that cannot be read, or an output that cannot be written, does not keep the rest from being done.
fn audit(args: &Args, sheet: &Path, options: &Options, flags: &[String], terminal: Terminal) -> (Report, Exit) {
    let (mut conversion, unread) = match orthosolid::convert_file(sheet, options) {
        Ok(conversion) => (conversion, None),
        Err(error) => (Conversion::failed(error.to_string()), Some(Failure::input(sheet, error))),
    };
    let mut report = conversion.report().clone();
    report.sheet = Some(sheet.display().to_string());
    report.solutions.truncate(1);
    report.findings.retain(|finding| finding.severity >= args.least_severity());

    let mut failures = Vec::from_iter(unread);
    if failures.is_empty() {
        list(sheet, &report, terminal);
        failures.extend(write_drawings(args, &conversion, terminal).err());
    }
    if let Some(page) = &args.html {
        add_rivals(&mut conversion, sheet, options);
        let flags = [flags, &BESIDE_THE_PAGE.map(str::to_owned)].concat();
        failures.extend(write_page(page, &conversion, sheet, &flags).err());
    }
    for failure in &failures {
        terminal.error(&failure.to_string());
    }
    let sound = !report.findings.iter().any(Finding::is_mistake) && report.status != Status::Failed;
    (report, if failures.is_empty() { Exit::done_if(sound) } else { Exit::Refused })
}

fn list(sheet: &Path, report: &Report, terminal: Terminal) {
    for group in orthosolid::Finding::grouped(&report.findings) {
        terminal.say(&format!("{}\n", diagnostic(sheet, &group)));
    }
    let (name, status) = (printable(sheet.display()), status_label(report.status));
    terminal.say(&format!("{name}: {}; {status}: {}", tally(&report.findings), printable(&report.message)));
}

fn write_drawings(args: &Args, conversion: &Conversion, terminal: Terminal) -> Result<(), Failure> {
    if let Some(path) = &args.markup {
        let marked = write_drawing(path, conversion.mark_up(), terminal)?;
        terminal.say(&format!("wrote {}: {} marked", printable(path.display()), counted(marked.done.len(), "finding")));
    }
    match &args.fixed {
        Some(path) if conversion.status() == Status::Failed => {
            terminal
                .complain(&format!("{} was not written: with no solid, no repair is known", printable(path.display())));
        }
        Some(path) => {
            let Redrawing { done, left, .. } = write_drawing(path, conversion.mend(), terminal)?;
            let (name, mended) = (printable(path.display()), counted(done.len(), "finding"));
            terminal.say(&format!("wrote {name}: {mended} mended, {} left unmended", left.len()));
            for (outcome, findings) in [("mended", done), ("not mended", left)] {
                findings.iter().for_each(|finding| terminal.say(&format!("  {outcome}: {}", headline(finding))));
            }
        }
        None => {}
    }
    Ok(())
}

fn write_drawing(path: &Path, made: Result<Redrawing, Error>, terminal: Terminal) -> Result<Redrawing, Failure> {
    let drawing = made.map_err(|error| Failure::output(path, std::io::Error::other(error)))?;
    write_whole(path, &drawing.dxf)?;
    drawing.warnings.iter().for_each(|warning| terminal.warn(&format!("{}: {warning}", path.display())));
    Ok(drawing)
}
