//! What the title block and the notes say of units, scale, projection and thickness.

use crate::read::{Document, Text};
use crate::settings::{Projection, Units};
use crate::sheet::words::{self, mentions};

const SCALE: &[&str] = &[
    "scale",
    "maßstab",
    "massstab",
    "échelle",
    "echelle",
    "escala",
    "scala",
    "schaal",
    "skala",
    "масштаб",
    "比例",
    "尺度",
];
const UNITS: &[&str] = &[
    " unit",
    "dimension",
    " dims ",
    "einheit",
    " maße ",
    " masse ",
    "unité",
    " cotes ",
    "unidad",
    " cotas ",
    "medidas",
    "размеры",
    "单位",
    "単位",
];
const THICKNESS: &[&str] = &[
    "thick",
    " thk",
    "dicke",
    "stärke",
    "épaisseur",
    "epaisseur",
    " ép ",
    "espesor",
    "espessura",
    "spessore",
    "dikte",
    "grubość",
    "толщин",
    "厚",
];

fn texts(document: &Document) -> impl Iterator<Item = &Text> {
    document.texts.iter().filter(|text| !text.annotation).chain(&document.remarks)
}

/// The one value that all agree on.
fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

pub fn units(document: &Document) -> Option<Units> {
    let named = |text: &Text| {
        let names: [(&[&str], Units); 3] = [
            (&[" mm ", "millim", "milím", " мм ", "毫米"], Units::Mm),
            (&[" inch", " zoll", "pulgada", " pouce"], Units::Inch),
            (&[" cm ", "centim", "centím"], Units::Cm),
        ];
        // In "inches [mm]" the first is the primary unit.
        let mut words = text.text.split(|c: char| !c.is_alphabetic());
        let unit = words.find_map(|word| names.iter().find(|(stems, _)| mentions(word, stems)).map(|(_, unit)| *unit));
        unit.or_else(|| text.text.to_lowercase().ends_with(": in").then_some(Units::Inch))
    };
    let stated = texts(document).filter(|text| mentions(&text.text, UNITS)).filter_map(named);
    let alone = texts(document).filter(|text| text.text.chars().all(char::is_alphabetic)).filter_map(named);
    agreed(stated).or_else(|| agreed(alone))
}

/// The ratio in a text such as `SCALE 2:1`.
pub fn ratio_in(text: &str) -> Option<f64> {
    let numbers = words::numbers(text);
    let pair = numbers.windows(2).find(|pair| {
        pair[0]
            .after
            .strip_prefix([':', '：'])
            .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    })?;
    let (drawn, actual) = (pair[0].value, pair[1].value);
    let usual = drawn.min(actual) == 1.0 || drawn.max(actual) <= 5.0;
    (usual && drawn > 0.0 && actual > 0.0).then(|| drawn / actual)
}

/// The scale of the main views. A detail's caption names another, but the title block comes lowest.
pub fn scale(document: &Document) -> Option<f64> {
    let bare = |text: &Text| text.text.chars().filter(|c| c.is_alphabetic()).all(|c| matches!(c, 'M' | 'М'));
    let captioned = |text: &Text| text.text.contains('(') || mentions(&text.text, &["detail", "section", " view"]);
    let stated = texts(document).filter(|text| (mentions(&text.text, SCALE) || bare(text)) && !captioned(text));
    let ratios = stated.filter_map(|text| Some((text.at.y, ratio_in(&text.text)?)));
    ratios.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, ratio)| ratio)
}

pub fn projection(document: &Document) -> Option<Projection> {
    agreed(texts(document).filter_map(|text| {
        let text = text.text.to_lowercase().replace('-', " ");
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| text.contains(phrase));
        let first = says(&["first angle", "1st angle", "第一角"]).then_some(Projection::First);
        first.xor(says(&["third angle", "3rd angle", "第三角"]).then_some(Projection::Third))
    }))
}

/// The thickness that a note gives, and its unit if it names one.
pub fn thickness(document: &Document) -> Option<(f64, Option<Units>)> {
    agreed(document.texts.iter().chain(&document.remarks).filter_map(|text| {
        let numbers = words::numbers(&text.text);
        let last_word = |before: &str| {
            let head = before.trim_end_matches([' ', '=', ':', '.']);
            head.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or("").to_owned()
        };
        let symbol = |number: &&words::Number| {
            let whole = number.before.len() <= 2 && (number.after.is_empty() || words::unit_at(number.after).is_some());
            let word = last_word(number.before);
            matches!(&*word, "t" | "s" | "δ") && whole
                || matches!(&*word, "t" | "T" | "s" | "S" | "δ") && number.before.ends_with('=')
        };
        let precedes = |number: &&words::Number| {
            let next = number.after.split(|c: char| c.is_ascii_digit()).next().unwrap_or("");
            mentions(&next.split_whitespace().take(2).collect::<Vec<_>>().join(" "), THICKNESS)
        };
        let follows = |number: &&words::Number| mentions(&last_word(number.before), THICKNESS);
        let number = numbers.iter().find(follows).or(numbers.iter().find(precedes)).or(numbers.iter().find(symbol))?;
        (number.value > 0.0).then(|| (number.value, words::unit_at(number.after)))
    }))
}
