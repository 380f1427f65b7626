//! The unit that the sheet is drawn in.

use super::decision::{Decision, sure, unsure};
use super::paper::paper;
use super::title;
use crate::read::Document;
use crate::settings::Units;
use crate::sheet::linework::Linework;
use crate::sheet::plane;
use crate::sheet::words::{self, figure};

/// A machine part longer than this many inches is likelier a metric one drawn on an inch template.
const LONGEST_IN_INCHES: f64 = 16.0;
/// In millimetres. A unit that makes the part smaller or larger is likelier left over from a template.
const SMALLEST_PART: f64 = 0.2;
const LARGEST_PART: f64 = 3000.0;
/// Letters are 0.1 to 0.25 high on inch sheets (ASME Y14.2) and from 1.8 on metric ones (ISO 3098).
const TALLEST_INCH_LETTER: f64 = 0.6;
const SHORTEST_METRIC_LETTER: f64 = 1.2;

/// What `$INSUNITS` stands for.
pub fn of_header(document: &Document) -> Option<Units> {
    use Units::*;
    #[rustfmt::skip]
    const FROM_CODE_ONE: [Units; 24] = [
        Inch, Foot, Mile, Mm, Cm, M, Km, Microinch, Mil, Yard, Angstrom, Nanometre, Micrometre, Dm, Decametre,
        Hectometre, Gigametre, AstronomicalUnit, LightYear, Parsec, SurveyFoot, SurveyInch, SurveyYard, SurveyMile,
    ];
    FROM_CODE_ONE.get(usize::try_from(document.unit_code).ok()?.checked_sub(1)?).copied()
}

/// For a sheet whose figures, if it has any, are in the unit of its coordinates. `extent` is the part's length.
pub fn decide(linework: &Linework, extent: f64) -> Decision<Units> {
    if let Some(units) = of_suffixes(linework) {
        return sure(units, "the dimensions say so");
    }
    let header = of_header(linework.document);
    let paper = linework.frame.and_then(|frame| paper(frame, 1.0));
    let by_file = of_header_and_paper(linework, header, paper, extent);
    match title::units(linework.document, header.is_none()) {
        Some(note) if note == by_file.value || header.or(paper).is_none() => sure(note, "a note on the sheet says so"),
        Some(note) => despite_note(linework, note, by_file, header, paper, extent),
        None => by_file,
    }
}

/// A note speaks of the figures, so it bears on the coordinates only through dimensions that agree with them.
fn despite_note(
    linework: &Linework,
    note: Units,
    by_file: Decision<Units>,
    header: Option<Units>,
    paper: Option<Units>,
    extent: f64,
) -> Decision<Units> {
    let dimensioned = !linework.dimensions.is_empty();
    let bare_thickness = title::thickness(linework.document).is_some_and(|(_, unit)| unit.is_none());
    let lettering = of_lettering(linework);
    let plausible = paper.is_none() && (note != Units::Inch || extent <= LONGEST_IN_INCHES);
    if header == Some(note) && (dimensioned || paper.is_none()) {
        sure(note, "a note on the sheet and the file's header say so")
    } else if plausible && lettering == Some(note) {
        let reason = "a note and the height of the letters say so, though the header does not";
        Decision { doubtful: !dimensioned, ..sure(note, reason) }
    } else if dimensioned || bare_thickness || paper.or(lettering) != Some(by_file.value) {
        unsure(by_file.value, format!("{}, though a note says {}", by_file.reason, note.as_str()))
    } else {
        by_file
    }
}

/// The unit that most dimensions write after their figure.
fn of_suffixes(linework: &Linework) -> Option<Units> {
    let texts =
        linework.dimensions.iter().filter_map(|dimension| dimension.typed.as_ref().or(dimension.shown.as_ref()));
    let suffixes: Vec<Units> = texts.filter_map(|text| words::unit_at(words::length_in(text)?.after)).collect();
    let agreed = 2 * suffixes.len() > linework.dimensions.len() && suffixes.iter().all(|unit| *unit == suffixes[0]);
    agreed.then(|| suffixes[0])
}

fn of_lettering(linework: &Linework) -> Option<Units> {
    match plane::quantile(linework.document.texts.iter().map(|text| text.height).collect(), 0.5)? {
        ..TALLEST_INCH_LETTER => Some(Units::Inch),
        SHORTEST_METRIC_LETTER.. => Some(Units::Mm),
        _ => None,
    }
}

fn of_header_and_paper(
    linework: &Linework,
    header: Option<Units>,
    paper: Option<Units>,
    extent: f64,
) -> Decision<Units> {
    let too_long = extent > LONGEST_IN_INCHES;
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
        (Some(Units::Inch), _) if too_long && in_sixteenths(linework) => {
            unsure(Units::Inch, format!("the header and the fractions say so, though {long} may be metric"))
        }
        (Some(Units::Inch), _) if too_long => {
            unsure(Units::Mm, format!("{long} is unlikely in the header's unit, inch"))
        }
        (Some(units), _) if !(SMALLEST_PART..LARGEST_PART).contains(&(extent * units.millimetres())) => {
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
