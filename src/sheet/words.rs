//! Numbers and stock phrases in the text of a sheet.

use crate::settings::Units;
use regex::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;

/// A regular expression that is compiled when first used.
macro_rules! pattern {
    ($source:expr) => {
        std::sync::LazyLock::new(|| regex::Regex::new($source).expect("the pattern is well formed"))
    };
}
pub(super) use pattern;

pub type Pattern = LazyLock<Regex>;

/// The words of a name or a note in lower case, with a space before and after each. `SW_CenterMark2`
/// gives ` sw center mark `. A change between a script with spaces and one without ends a word too.
pub fn spaced(name: &str) -> String {
    // A pattern of Unicode classes would take longer to compile than a small sheet takes to read.
    let has_case = |c: char| c.is_uppercase() || c.is_lowercase();
    let goes_on = |a: &char, b: &char| match has_case(*a) {
        true => b.is_lowercase() || (a.is_uppercase() && b.is_uppercase()),
        false => a.is_alphabetic() && b.is_alphabetic() && !has_case(*b),
    };
    let letters = Vec::from_iter(name.chars());
    let words = letters.chunk_by(goes_on).filter(|word| word[0].is_alphabetic());
    words.fold(" ".to_owned(), |words, word| words + &String::from_iter(word).to_lowercase() + " ")
}

/// Whether a word of the name starts with one of the stems. A stem that ends in a space must be the whole
/// word. Stems in scripts that have no spaces may stand anywhere.
pub fn mentions(name: &str, stems: &[&str]) -> bool {
    let words = spaced(name);
    stems.iter().any(|stem| match stem.starts_with(char::is_lowercase) {
        true => words.contains(&format!(" {stem}")),
        false => words.contains(stem),
    })
}

/// A number in a text, with what stands before and after it.
pub struct Number<'a> {
    pub value: f64,
    /// One unit of its last digit, or for a pair of limits the range in which the drawn size may lie.
    pub step: f64,
    pub before: &'a str,
    /// What follows it and its tolerance.
    pub after: &'a str,
}

/// A tolerance: `±0.1`, `+0.1/-0.2`, `0/-0.2`, or deviations in brackets, as stacked ones are read.
const DEVIATIONS: &str = r"(?x:
    \s*(?:±|\+/?-)\s*[0-9.,]+
  | \s*\+[0-9.,]+\s*(?:/\s*[-+]?|[-+])[0-9.,]+
  | \s+0/-[0-9.,]+
  | \s*\(\s*(?:[-+±][0-9.,]+|[-+]?[0-9.,]*/[-+]?[0-9.,]*)\s*\)
)";

/// The text without the tolerances that follow its figures.
pub fn without_deviations(text: &str) -> Cow<'_, str> {
    static AFTER_A_FIGURE: Pattern = pattern!(&format!(r#"([0-9](?:\s?[\p{{L}}"]{{1,2}}[0-9]{{0,2}})?){DEVIATIONS}"#));
    AFTER_A_FIGURE.replace_all(text, "$1")
}

/// The numbers in a text. A comma may be the decimal mark. `1 1/2` is one number, and so are a figure with
/// its tolerance and a pair of limits.
pub fn numbers(text: &str) -> Vec<Number<'_>> {
    static START: Pattern = pattern!(r"\.?[0-9]");
    static TOLERANCE: Pattern = pattern!(&format!("^{DEVIATIONS}"));
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(first) = START.find_at(text, at) {
        // The point of `No.3` ends an abbreviation, but that of `R.25` does not.
        let abbreviated = text[..first.start()].ends_with(|c: char| c.is_ascii_alphanumeric() && c != 'R');
        let start = if abbreviated { first.end() - 1 } else { first.start() };
        let rest = &text[start..];
        let Some((value, step, length)) = fraction(rest).or_else(|| limits(rest)).or_else(|| decimal(rest)) else {
            break;
        };
        at = start + length + TOLERANCE.find(&rest[length..]).map_or(0, |tolerance| tolerance.len());
        found.push(Number { value, step, before: text[..start].trim_end(), after: text[at..].trim_start() });
    }
    found
}

/// A number's value, its step, and how many bytes it takes.
type Spelt = (f64, f64, usize);

fn decimal(text: &str) -> Option<Spelt> {
    static DECIMAL: Pattern = pattern!(r"^(?:[0-9]*[.,]([0-9]+)|[0-9]+)");
    let parts = DECIMAL.captures(text)?;
    let places = parts.get(1).map_or(0, |places| places.len());
    Some((parts[0].replace(',', ".").parse().ok()?, 0.1_f64.powi(places as i32), parts[0].len()))
}

/// A proper fraction of an inch, with any whole inches before it.
fn fraction(text: &str) -> Option<Spelt> {
    static FRACTION: Pattern = pattern!(r"^(?:([0-9]+)[ -])?([0-9]+)/([0-9]+)");
    let parts = FRACTION.captures(text)?;
    let whole: f64 = parts.get(1).map_or(Ok(0.0), |whole| whole.as_str().parse()).ok()?;
    let (part, over): (u32, u32) = (parts[2].parse().ok()?, parts[3].parse().ok()?);
    let value = whole + f64::from(part) / f64::from(over);
    (part < over && over.is_power_of_two()).then_some((value, 1.0 / f64::from(over.max(16)), parts[0].len()))
}

/// An upper and a lower limit, such as `80.2/79.9`, as the size midway between them.
fn limits(text: &str) -> Option<Spelt> {
    /// Limits lie closer together than this share of the size.
    const WIDEST: f64 = 0.1;
    /// The nominal size of a fit lies outside its limits, by less than half this share (ISO 286, from 10 mm).
    const ALLOWANCE: f64 = 0.01;
    let (first, step, length) = decimal(text).filter(|(_, step, _)| *step < 1.0)?;
    let (second, other_step, other_length) = decimal(text[length..].strip_prefix(['/', ' ', '-'])?)?;
    let (middle, range) = (first.midpoint(second), (first - second).abs());
    (other_step == step && range > 0.0 && range < WIDEST * middle)
        .then(|| (middle, range + ALLOWANCE * middle, length + 1 + other_length))
}

/// The unit that a text starts with.
pub fn unit_at(text: &str) -> Option<Units> {
    static UNIT: Pattern = pattern!(r#"(?i)^(?:(mm\b|мм\b|毫米)|(cm\b|см\b)|in\b|inch(?:es)?\b|["″”]|'')"#);
    let found = UNIT.captures(text)?;
    Some(found.get(1).map(|_| Units::Mm).or(found.get(2).map(|_| Units::Cm)).unwrap_or(Units::Inch))
}

pub fn has_diameter_sign(text: &str) -> bool {
    text.contains(['Ø', 'ø', '∅', '⌀', 'Φ', 'φ', 'Ф']) || mentions(text, &["dia ", "diam"])
}

/// The length that a dimension's text gives. `None` for threads, angles, feet and remarks.
pub fn length_in(text: &str) -> Option<Number<'_>> {
    static PLAIN_PREFIX: Pattern = pattern!(r"^[0-9xX×\- (]*(?:S?R|□)?$");
    if text.contains(['°', '\'']) {
        return None;
    }
    let mut numbers = numbers(text).into_iter().peekable();
    let mut number = numbers.next()?;
    let counts = number.step == 1.0 && number.after.starts_with(['x', 'X', '×', '-']);
    if let Some(next) = numbers.peek().filter(|_| counts) {
        let repeats = number.after.starts_with('X') || has_diameter_sign(next.before) || next.before.ends_with('R');
        number = numbers.next().filter(|_| repeats)?;
    }
    let plain = PLAIN_PREFIX.is_match(number.before) || has_diameter_sign(number.before);
    let thread = mentions(number.after, &["unc", "unf", "npt", "pt", "bsp"]);
    (plain && !thread && number.value > 0.0).then_some(number)
}

/// A length for a message: as few digits as say it.
pub fn figure(value: f64) -> String {
    let text = format!("{value:.*}", if value.abs() < 0.1 { 5 } else { 3 });
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dimension_texts_give_their_lengths() {
        let lengths =
            [("Ø 8,50", 8.5), ("4x∅6", 6.0), ("R.25", 0.25), ("1 1/2\"", 1.5), ("(20)", 20.0), ("12 ±0.1", 12.0)];
        for (text, length) in lengths {
            assert_eq!(length_in(text).map(|number| number.value), Some(length), "{text}");
        }
        for text in ["M8x1", "2x45°", "9'-4\"", "1/8 PT", "see table"] {
            assert!(length_in(text).is_none(), "{text}");
        }
    }

    #[test]
    fn a_tolerance_or_a_second_limit_is_no_number_of_its_own() {
        for text in ["10 ±0.1 mm", "10 (0/-0.2) mm", "10 +0,1/-0,2 mm", "10 (+0.1) mm", "10.25/9.75 mm"] {
            let found = Vec::from_iter(numbers(text).iter().map(|number| (number.value, number.after)));
            assert_eq!(found, [(10.0, "mm")], "{text}");
        }
        assert_eq!(without_deviations("10 mm ±0.1 THICK, Ø8 H7 (+0.015/0)"), "10 mm THICK, Ø8 H7");
        assert_eq!(numbers("2.5/10.0 No.3").len(), 3);
    }

    #[test]
    fn a_stem_matches_from_the_start_of_a_word() {
        assert!(["SW_TABLE1", "BomTable", "图层table"].iter().all(|name| mentions(name, &["table "])));
        assert!(!mentions("ADJUSTABLE_SLOT", &["table"]) && !mentions("TABLET", &["table "]));
        assert!(mentions("04剖面线层", &["剖面"]) && mentions("细剖面线", &["剖面"]));
    }
}
