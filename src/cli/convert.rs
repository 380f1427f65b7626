//! `orthosolid convert`

use super::batch::check_not_edited;
use super::destination::{PAGE, REPORT, SOLID};
use super::diagnostics::{headline, tally};
use super::exit::{Exit, Failure};
use super::files::{
    check_distinct, check_not_drawings, has_extension, is_stream, part_name, resolve, write_made, write_whole,
};
use super::options::{ChoiceArgs, ReadingArgs};
use super::page::{add_rivals, write_page};
use super::parts::{contents_page, numbered};
use super::quoting::BESIDE_THE_PAGE;
use super::terminal::{Terminal, number, printable, status_label};
use super::wildcards;
use clap::ValueHint;
use orthosolid::{Conversion, Measures, Options, Report, Severity, SheetFile, Solution, Status};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  orthosolid convert bracket.dwg                          write bracket.step
  orthosolid convert bracket.dxf -o bracket.stl           write a mesh instead
  orthosolid convert bracket.dxf --html review.html       check the result in a browser
  orthosolid convert gasket.dxf --thickness 2 --units mm  supply what the sheet does not say
  orthosolid convert set.dwg --parts                      write set.part1.step, set.part2.step and so on
  orthosolid convert block.dxf --all                      write every solid that fits, best first
  orthosolid convert block.dxf --outside 10,5,20          choose one with no material at a point";

/// How many solids `--all` writes unless told otherwise: a drawing can have tens of thousands.
const ALL_SOLUTIONS: usize = 100;
/// The summary stays short; `audit` lists every finding.
const FINDINGS_SHOWN: usize = 8;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The DXF, DWG or PDF file
    #[arg(value_hint = ValueHint::FilePath)]
    sheet: PathBuf,
    /// Where to write the solid: STEP, a mesh if it ends in .stl, or a folder [default: SHEET with the extension .step]
    #[arg(short, long, value_name = "OUT.step")]
    output: Option<PathBuf>,
    /// Write a JSON report, whatever the outcome
    #[arg(long, value_name = "R.json")]
    report: Option<PathBuf>,
    /// Write a review page, whatever the outcome
    #[arg(long, value_name = "R.html")]
    html: Option<PathBuf>,
    /// Exit with 1 unless the status is exact
    #[arg(long)]
    strict: bool,
    /// If the sheet fails, write the best solid that was found as OUT.partial.step, to be finished by hand
    #[arg(long)]
    partial: bool,
    /// Write the other solids that fit as OUT.2.step, OUT.3.step and so on, up to 100 in all
    #[arg(long, conflicts_with = "pick")]
    all: bool,
    /// Like --all, but write at most N solids
    #[arg(long, value_name = "N", conflicts_with = "pick")]
    max_solutions: Option<NonZeroUsize>,
    /// Convert every part in the file, as OUT.part1.step and so on
    #[arg(long, conflicts_with_all = ["part", "pick", "inside", "outside"])]
    parts: bool,
    /// Count every solution without writing them all
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    choice: ChoiceArgs,
}

impl Args {
    fn solids_wanted(&self) -> usize {
        self.max_solutions.map_or(if self.all { ALL_SOLUTIONS } else { 1 }, NonZeroUsize::get)
    }

    fn options(&self) -> Result<Options, Failure> {
        let mut options = self.reading.options()?;
        self.choice.apply(&mut options)?;
        options.count = self.count;
        options.max_solutions = self.solids_wanted();
        Ok(options)
    }

    /// Where the solid at this position in the list goes.
    fn solid_path(&self, position: usize) -> PathBuf {
        self.solid_named((position > 0).then(|| (position + 1).to_string()))
    }

    /// The output's path, with a word put before its extension.
    fn solid_named(&self, word: Option<String>) -> PathBuf {
        let first = self.output.clone().unwrap_or_else(|| self.sheet.with_extension("step"));
        match word.filter(|_| !is_stream(&first)) {
            Some(word) => first.with_extension(word).with_added_extension(first.extension().unwrap_or_default()),
            None => first,
        }
    }

    /// The command on a review page writes beside the sheet only if this one does.
    fn output_flags(&self) -> Vec<String> {
        self.output.iter().flat_map(|_| BESIDE_THE_PAGE.map(str::to_owned)).collect()
    }

    /// Where a partial solid goes, if there is one and it was asked for.
    fn partial_path(&self, conversion: &Conversion) -> Option<PathBuf> {
        conversion.partial().filter(|_| self.partial).map(|_| self.solid_named(Some("partial".to_owned())))
    }

    fn check_outputs(&self, solids: &[PathBuf]) -> Result<(), Failure> {
        let inputs = [&self.sheet].into_iter().chain(self.reading.settings_file()).chain(&self.choice.sheet_settings);
        let outputs = solids.iter().chain(&self.report).chain(&self.html);
        check_distinct(inputs, outputs.clone())?;
        check_not_drawings(outputs.clone())?;
        solids.iter().try_for_each(|path| SOLID.check(path))?;
        self.report.iter().try_for_each(|path| REPORT.check_leniently(path))?;
        self.html.iter().try_for_each(|path| PAGE.check_leniently(path))?;
        check_not_edited(outputs)
    }
}

pub fn run(mut args: Args, flags: &[String], terminal: Terminal) -> Result<Exit, Failure> {
    match &wildcards::expand(std::slice::from_ref(&args.sheet), terminal)[..] {
        [only] => args.sheet.clone_from(only),
        several => terminal.warn(&format!("{} files match, and `orthosolid batch` converts several", several.len())),
    }
    for (format, path) in [(SOLID, &mut args.output), (REPORT, &mut args.report), (PAGE, &mut args.html)] {
        path.iter_mut().for_each(|path| format.complete(path, &args.sheet));
    }
    args.check_outputs(&[])?;
    let terminal = terminal.beside(args.output.iter().chain(&args.report).chain(&args.html));
    let (report, outcome) =
        if args.parts { convert_parts(&mut args, flags, terminal) } else { convert(&args, &mut None, flags, terminal) };
    if let Some(path) = &args.report {
        write_whole(path, report.to_json())?;
    }
    outcome?;
    Ok(Exit::done_if(report.status == Status::Exact || (report.status != Status::Failed && !args.strict)))
}

/// Converts each part as if it were asked for alone, under names of its own.
fn convert_parts(args: &mut Args, flags: &[String], terminal: Terminal) -> (Report, Result<(), Failure>) {
    let (solid, page) = (args.solid_path(0), args.html.clone());
    if is_stream(&solid) || page.as_deref().is_some_and(is_stream) || args.sheet.exists() && is_stream(&args.sheet) {
        let failure =
            Failure::Usage("--parts needs files for the sheet, the solids and the pages, not streams".to_owned());
        return (Conversion::failed(failure.to_string()).report().clone(), Err(failure));
    }
    let (mut file, mut parts, mut outcome) = (None, Vec::<Report>::new(), Ok(()));
    for part in (1..).filter_map(NonZeroUsize::new) {
        (args.choice.part, args.output) = (Some(part), Some(numbered(&solid, part)));
        args.html = page.as_deref().map(|page| numbered(page, part));
        let report;
        (report, outcome) = convert(args, &mut file, &[flags, &[format!("--part={part}")]].concat(), terminal);
        parts.push(report);
        if outcome.is_err() || part.get() >= parts[0].part_count {
            break;
        }
    }
    let mut report = Report::of_parts(parts);
    report.sheet = Some(args.sheet.display().to_string());
    if outcome.is_ok() {
        terminal.say(&format!("{}: {}", printable(args.sheet.display()), report.message));
    }
    let listed = page.iter().try_for_each(|page| write_whole(page, contents_page(page, &report)));
    (report, outcome.and(listed))
}

/// Writes the solids and the page, and gives the report whatever goes wrong. `file` is kept for the next part.
fn convert(
    args: &Args,
    file: &mut Option<SheetFile>,
    flags: &[String],
    terminal: Terminal,
) -> (Report, Result<(), Failure>) {
    let (mut conversion, paths, options) = match convert_and_write(args, file) {
        Ok((conversion, paths, options)) => (conversion, paths, Ok(options)),
        Err(failure) => (Conversion::failed(failure.to_string()), Vec::new(), Err(failure)),
    };
    let mut report = conversion.report().clone();
    report.sheet = Some(args.sheet.display().to_string());
    report.solutions.truncate(paths.len());
    let partial_path = args.partial_path(&conversion);
    if let Some(report_path) = &args.report {
        let partial = report.partial.iter_mut().map(|partial| &mut partial.measures).zip(&partial_path);
        for (entry, path) in report.solutions.iter_mut().zip(&paths).chain(partial) {
            let field = if has_extension(path, "stl") { &mut entry.stl } else { &mut entry.step };
            *field = Some(as_seen_from(report_path, path));
        }
    }
    let page = args.html.iter().try_for_each(|page| {
        options.iter().for_each(|options| add_rivals(&mut conversion, &args.sheet, options));
        write_page(page, &conversion, &args.sheet, &[flags, &args.output_flags()].concat())
    });
    if let Err(failure) = page.and(options) {
        return (report, Err(failure));
    }
    summarise(args, &report, &paths, terminal);
    if let Some((path, partial)) = partial_path.zip(report.partial.as_ref()) {
        terminal.say(&format!(
            "  wrote {}, which is not the part: {}",
            printable(path.display()),
            measured(&partial.measures)
        ));
    }
    (report, Ok(()))
}

fn convert_and_write(
    args: &Args,
    file: &mut Option<SheetFile>,
) -> Result<(Conversion, Vec<PathBuf>, Options), Failure> {
    if args.partial && is_stream(&args.solid_path(0)) {
        return Err(Failure::Usage(
            "--partial needs a file as the output, so that nothing takes its solid for a result".to_owned(),
        ));
    }
    args.check_outputs(&[args.solid_path(0)])?;
    let options = args.options()?;
    let opened = file.take().map_or_else(|| SheetFile::open(&args.sheet), Ok);
    let converted = opened.and_then(|opened| file.insert(opened).convert(&options));
    let conversion = converted.map_err(|error| Failure::input(&args.sheet, error))?;
    let count = conversion.solutions().len().min(args.solids_wanted());
    let paths: Vec<PathBuf> = (0..count).map(|position| args.solid_path(position)).collect();
    args.check_outputs(&paths)?;
    for (solution, path) in conversion.solutions().iter().zip(&paths) {
        write_solid(solution, &part_name(&args.sheet), path)?;
    }
    if let Some((solution, path)) = conversion.partial().zip(args.partial_path(&conversion)) {
        args.check_outputs(std::slice::from_ref(&path))?;
        write_solid(solution, &format!("{} (partial)", part_name(&args.sheet)), &path)?;
    }
    Ok((conversion, paths, options))
}

fn write_solid(solution: &Solution, name: &str, path: &Path) -> Result<(), Failure> {
    let content = if has_extension(path, "stl") { solution.stl(name) } else { solution.step(name).map(Vec::from) };
    write_made(path, content)
}

/// A report names a file relative to its own folder where it can, so that the two can move together.
fn as_seen_from(report: &Path, file: &Path) -> String {
    if is_stream(report) || is_stream(file) {
        return file.display().to_string();
    }
    let (report, file) = (resolve(report), resolve(file));
    let relative = report.parent().and_then(|folder| file.strip_prefix(folder).ok());
    relative.unwrap_or(&file).display().to_string()
}

fn summarise(args: &Args, report: &Report, paths: &[PathBuf], terminal: Terminal) {
    let (sheet, status) = (printable(args.sheet.display()), status_label(report.status));
    let part = args.choice.part.map(|part| format!(", part {part}")).unwrap_or_default();
    let verdict = format!("{sheet}{part}: {status}: {}", printable(&report.message));
    if report.status == Status::Failed {
        terminal.complain(&verdict);
    } else {
        terminal.say(&verdict);
    }
    let groups = orthosolid::Finding::grouped(&report.findings);
    let weighty = groups.iter().map(|group| group[0]).filter(|finding| finding.severity > Severity::Note);
    let shown: Vec<_> = weighty.take(FINDINGS_SHOWN).collect();
    for finding in &shown {
        terminal.say(&format!("  {}", headline(finding)));
    }
    if shown.len() < groups.len() {
        terminal.say(&format!("  {} in all; `orthosolid audit` lists them", tally(&report.findings)));
    }
    if args.count {
        let bound = if report.count_is_complete { "" } else { "at least " };
        terminal.say(&format!("  solutions: {bound}{}", report.solution_count));
    }
    for (entry, path) in report.solutions.iter().zip(paths) {
        terminal.say(&format!("  wrote {}: {}", printable(path.display()), measured(entry)));
    }
}

fn measured(Measures { size, volume, faces, .. }: &Measures) -> String {
    format!("{} mm, {} mm³, {faces} faces", size.map(number).join(" x "), number(*volume))
}
