//! What the title block and the notes say of units, scale, projection and thickness.

use super::linework::Linework;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::Vec2;
use crate::geom::prelude::*;
use crate::read::{Document, Text};
use crate::settings::{Projection, Units};
use crate::sheet::words::{self, Number, Pattern, pattern, spaced};

// These are matched against a text's words, each of which has a space on either side.
static SCALE: Pattern = pattern!(" (scale|[ée]chelle|e?scala|schaal|skala|масштаб)|maßstab|massstab|比例|尺度");
static UNITS: Pattern = pattern!(
    " (units?|unités?|unidad(es)?|dims?|maße|masse|cotes|cotas|medidas|размеры) | dimension|einheit|单位|単位"
);
static THICKNESS: Pattern =
    pattern!("thick| thk|dicke|stärke| dick |[ée]paisseur| ép | espesor| espessura| spessore|dikte|grubość|толщин|厚");

/// The notes of the sheet, and those of the layout that shows it.
fn texts(document: &Document) -> impl Iterator<Item = &Text> {
    document.texts.iter().filter(|text| !text.annotation).chain(&document.remarks)
}

/// The one value that all agree on.
fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

/// The unit of the figures. `for_want_of_better` admits the notes of a layout that shows nothing of the part.
pub fn units(document: &Document, for_want_of_better: bool) -> Option<Units> {
    let idle = document.idle_remarks.iter().filter(|_| for_want_of_better);
    units_in(texts(document).collect()).or_else(|| units_in(idle.collect()))
}

fn units_in(texts: Vec<&Text>) -> Option<Units> {
    let stated = texts.iter().filter(|text| UNITS.is_match(&spaced(&text.text)));
    let alone = texts.iter().filter(|text| text.text.chars().all(char::is_alphabetic));
    agreed(stated.filter_map(|text| primary_unit(&text.text)))
        .or_else(|| agreed(alone.filter_map(|text| primary_unit(&text.text))))
}

/// The unit that a note gives for the main figures, not for bracketed ones, threads or a quantity of its own.
fn primary_unit(note: &str) -> Option<Units> {
    static ASIDE: Pattern = pattern!(
        r"(?i)[\[(][\sx.#]*[\])]|bracket|parenthes|klammer|crochet|скобк|括号|thread|gewinde|\bref|secondary|alternat"
    );
    static QUANTITY: Pattern = pattern!(r"[0-9] ?\p{L}+");
    static BRACKETED: Pattern = pattern!(r"\[[^\]]*\]|\([^)]*\)");
    static UNIT: Pattern = pattern!(
        r"(?i)(\bmm\b|\bmillim|\bmil[ií]m|\bмм\b|\bмиллим|毫米|位.?mm)|(\bcm\b|\bcent[ií]m)|\binch(es)?\b|\bzoll\b|\bpulgada|\bpouce|:\s*in$"
    );
    let first_in = |clause: &str| {
        let clause = QUANTITY.replace_all(clause, "");
        let found = UNIT.captures(&clause)?;
        Some(found.get(1).map(|_| Units::Mm).or(found.get(2).map(|_| Units::Cm)).unwrap_or(Units::Inch))
    };
    let clauses = note.split([';', ',']).flat_map(|part| part.split(". "));
    clauses
        .filter(|clause| !ASIDE.is_match(clause))
        .find_map(|clause| first_in(&BRACKETED.replace_all(clause, " ")).or_else(|| first_in(clause)))
}

/// The ratio in a text such as `SCALE 2:1`.
pub fn ratio_in(text: &str) -> Option<f64> {
    static RATIO: Pattern = pattern!(r"([0-9]+(?:[.,][0-9]+)?)\s*[:：]\s*([0-9]+(?:[.,][0-9]+)?)");
    let (_, sides) = RATIO.captures(text)?.extract();
    let [drawn, actual] = sides.map(|side| side.replace(',', ".").parse().unwrap_or(0.0_f64));
    let usual = drawn.min(actual) == 1.0 || drawn.max(actual) <= 5.0;
    (usual && drawn > 0.0 && actual > 0.0).then(|| drawn / actual)
}

/// The scale of the main views. A detail's caption names another, but the title block comes lowest.
pub fn scale(document: &Document) -> Option<f64> {
    scale_in(texts(document))
}

/// The scale on a layout that shows nothing of the part. It may confirm the dimensions, but no more.
pub fn idle_scale(document: &Document) -> Option<f64> {
    scale_in(document.idle_remarks.iter())
}

fn scale_in<'a>(texts: impl Iterator<Item = &'a Text>) -> Option<f64> {
    let bare = |text: &Text| text.text.chars().filter(|c| c.is_alphabetic()).all(|c| matches!(c, 'M' | 'М'));
    let captioned =
        |text: &Text| text.text.contains('(') || words::mentions(&text.text, &["detail", "section", "view"]);
    let stated = texts.filter(|text| (SCALE.is_match(&spaced(&text.text)) || bare(text)) && !captioned(text));
    let ratios = stated.filter_map(|text| Some((text.at.y, ratio_in(&text.text)?)));
    ratios.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, ratio)| ratio)
}

/// What the symbol and the notes state, or the finding that they differ.
pub fn projection(linework: &Linework) -> Result<Option<Projection>, Box<Finding>> {
    match (linework.symbol, noted_projection(linework.document)) {
        (Some(symbol), Some(noted)) if symbol != noted => Err(Box::new(Finding::new(
            Kind::Assumption,
            Severity::Warning,
            "the projection symbol and a note differ on first and third angle, so the views decided; settle it with --projection",
        ))),
        (symbol, noted) => Ok(symbol.or(noted)),
    }
}

fn noted_projection(document: &Document) -> Option<Projection> {
    static FIRST: Pattern = pattern!("(?i)(first|1st)[ -]angle|第一角");
    static THIRD: Pattern = pattern!("(?i)(third|3rd)[ -]angle|第三角");
    agreed(texts(document).filter_map(|text| {
        let first = FIRST.is_match(&text.text).then_some(Projection::First);
        first.xor(THIRD.is_match(&text.text).then_some(Projection::Third))
    }))
}

/// A figure, and its unit if it names one.
type Length = (f64, Option<Units>);

/// The thickness that a note or a cell of the title block gives.
pub fn thickness(document: &Document) -> Option<Length> {
    let given_by = |texts: &[Text]| -> Vec<Length> {
        let given = |text: &Text| noted_thickness(&text.text).or_else(|| cell_thickness(text, texts));
        texts.iter().filter_map(given).collect()
    };
    let shown = [given_by(&document.texts), given_by(&document.remarks)].concat();
    agreed(if shown.is_empty() { given_by(&document.idle_remarks) } else { shown }.into_iter())
}

fn length(number: &Number) -> Option<Length> {
    (number.value > 0.0).then(|| (number.value, words::unit_at(number.after)))
}

fn noted_thickness(note: &str) -> Option<Length> {
    static LAST_WORD: Pattern = pattern!(r"\p{L}+[ =:.]*$");
    static NEXT_WORDS: Pattern = pattern!(r"^[^0-9\s]*\s*[^0-9\s]*");
    static SYMBOL: Pattern = pattern!(r"(?:^|\P{L})[tTsSδ] *=$");
    // Stock is named by its thickness: `SPCC t1.6`, `Blech 3`, `Лист 3 ГОСТ 19903`.
    static STOCK: Pattern = pattern!(r"(?:^|[^A-Za-z0-9-])(?:[tδ]|(?i:blech))$");
    static ROLLED: Pattern = pattern!(r"ГОСТ ?1990[34]");
    let note = words::without_deviations(note);
    let numbers = words::numbers(&note);
    let is_stock = |number: &&Number| {
        let is_rolled = ROLLED.find(number.after).is_some_and(|standard| standard.start() == 0);
        is_rolled || STOCK.is_match(number.before) && !number.after.starts_with(['x', 'X', '×', '=', '/'])
    };
    let names_it = |found: Option<regex::Match>| found.is_some_and(|words| THICKNESS.is_match(&spaced(words.as_str())));
    let follows = |number: &&Number| names_it(LAST_WORD.find(number.before));
    let precedes = |number: &&Number| names_it(NEXT_WORDS.find(number.after));
    let symbol = |number: &&Number| {
        let alone = matches!(number.after, "" | "*") || words::unit_at(number.after).is_some();
        alone && matches!(number.before.trim_end_matches([':', '.']), "t" | "s" | "δ") || SYMBOL.is_match(number.before)
    };
    length(
        numbers
            .iter()
            .find(follows)
            .or(numbers.iter().find(precedes))
            .or(numbers.iter().find(symbol))
            .or(numbers.iter().find(is_stock))?,
    )
}

/// The value of an attribute that is tagged as the thickness, or the value beside or below a label that says so.
fn cell_thickness(text: &Text, texts: &[Text]) -> Option<Length> {
    /// A label is a word or two and a unit, not a sentence.
    const MOST_WORDS: usize = 3;
    if text.tag.as_ref().is_some_and(|tag| THICKNESS.is_match(&spaced(tag))) {
        return bare_length(&text.text);
    }
    let label = spaced(&text.text);
    if !THICKNESS.is_match(&label) || label.split_whitespace().count() > MOST_WORDS {
        return None;
    }
    let gaps = texts.iter().filter(|other| !other.annotation).filter_map(|other| Some((cell_gap(text, other)?, other)));
    let (_, value) = gaps.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (value, unit) = bare_length(&value.text)?;
    Some((value, unit.or_else(|| primary_unit(&text.text))))
}

/// How far a text stands to the right of a label or below it, if near enough to be its value.
fn cell_gap(label: &Text, value: &Text) -> Option<f64> {
    /// In letter heights: the width of a title block's cell, and the height of two rows.
    const FARTHEST_BESIDE: f64 = 10.0;
    const FARTHEST_BELOW: f64 = 3.0;
    let (along, offset) = (Vec2::from_angle(label.angle), value.at - label.at);
    let (right, down) = (along.dot(&offset), -along.perp(&offset));
    let (height, reach) = (label.height.max(value.height), label.width().midpoint(value.width()));
    let beside = down.abs() < 0.6 * height && right > 0.0 && right - reach < FARTHEST_BESIDE * height;
    let below = (0.6 * height..FARTHEST_BELOW * height).contains(&down) && right.abs() < reach;
    // A value in the label's row is likelier than one in the next row.
    beside.then_some(right - reach).or(below.then_some(FARTHEST_BESIDE * height + down))
}

/// The length of a text that holds nothing else.
fn bare_length(text: &str) -> Option<Length> {
    let text = words::without_deviations(text);
    let [number] = &words::numbers(&text)[..] else { return None };
    length(number).filter(|(_, unit)| number.before.is_empty() && (number.after.is_empty() || unit.is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_on_bracketed_figures_or_threads_names_no_primary_unit() {
        let asides = ["DIMENSIONS IN [ ] ARE INCHES", "DIMS IN BRACKETS ARE MM", "THREAD DIMENSIONS IN INCHES"];
        assert_eq!(asides.map(primary_unit), [None; 3]);
        for note in ["DIMENSIONS: [INCH] MM", "UNITS (mm)", "DIMENSIONS IN MM, INCHES IN BRACKETS", "单位:mm"] {
            assert_eq!(primary_unit(note), Some(Units::Mm), "{note}");
        }
    }

    #[test]
    fn stock_is_named_by_its_thickness() {
        for note in ["SPCC t3", "板厚3", "材料：Q235 δ3", "Blech 3 S235", "Лист 3 ГОСТ 19903-2015", "s3*"]
        {
            assert_eq!(noted_thickness(note), Some((3.0, None)), "{note}");
        }
        assert_eq!(["6061-T6", "Sheet 3", "Лист 3", "6061-t6"].map(noted_thickness), [None; 4]);
    }

    #[test]
    fn a_tolerance_is_never_taken_for_the_thickness() {
        for note in ["THICKNESS 10 (0/-0.2)", "10 (+0.1/-0.2) THICK", "10 ±0.1 THK", "t=10", "Blechdicke: 10", "δ10"]
        {
            assert_eq!(noted_thickness(note), Some((10.0, None)), "{note}");
        }
        assert_eq!(noted_thickness("1 1/2\" ±.01 THICK"), Some((1.5, Some(Units::Inch))));
    }
}
