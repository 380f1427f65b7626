//! Numbers and stock phrases in the text of a sheet.

use crate::settings::Units;

/// Whether the name holds one of the stems. A stem that ends in a space must be a whole word, and one
/// that starts with a space must start a word.
pub fn mentions(name: &str, stems: &[&str]) -> bool {
    let letters = name.to_lowercase().replace(|c: char| !c.is_alphabetic(), " ");
    let padded = format!(" {letters} ");
    stems.iter().any(|stem| padded.contains(stem))
}

/// A number in a text, with what stands before and after it.
pub struct Number<'a> {
    pub value: f64,
    /// One unit of its last digit.
    pub step: f64,
    pub before: &'a str,
    pub after: &'a str,
}

/// The numbers in a text. A comma may be the decimal mark, and `1 1/2` is one number.
pub fn numbers(text: &str) -> Vec<Number<'_>> {
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(start) = text[at..].find(|c: char| c.is_ascii_digit()).map(|i| at + i) {
        let lone_point = text[at..start]
            .strip_suffix('.')
            .is_some_and(|head| !head.ends_with(|c: char| c.is_ascii_alphabetic() && c != 'R'));
        let start = start - usize::from(lone_point);
        let (mut value, mut step, mut end) = decimal(text, start);
        if let Some((part, over, stop)) = fraction(text, start) {
            (value, step, end) = (part / over, 1.0 / over.max(16.0), stop);
        } else if let Some((part, over, stop)) =
            text[end..].starts_with([' ', '-']).then(|| fraction(text, end + 1)).flatten()
        {
            (value, step, end) = (value + part / over, 1.0 / over.max(16.0), stop);
        }
        found.push(Number { value, step, before: text[..start].trim_end(), after: text[end..].trim_start() });
        at = end;
    }
    found
}

fn digits_end(text: &str, start: usize) -> usize {
    start + text[start..].bytes().take_while(u8::is_ascii_digit).count()
}

fn decimal(text: &str, start: usize) -> (f64, f64, usize) {
    let whole = digits_end(text, start);
    let places = if text[whole..].starts_with(['.', ',']) { digits_end(text, whole + 1) - whole - 1 } else { 0 };
    let end = if places > 0 { whole + 1 + places } else { whole };
    (text[start..end].replace(',', ".").parse().unwrap_or(0.0), 0.1_f64.powi(places as i32), end)
}

/// A proper fraction of an inch.
fn fraction(text: &str, start: usize) -> Option<(f64, f64, usize)> {
    let slash = digits_end(text, start);
    let end = text[slash..].starts_with('/').then(|| digits_end(text, slash + 1))?;
    let (part, over): (u32, u32) = (text[start..slash].parse().ok()?, text[slash + 1..end].parse().ok()?);
    (part < over && over.is_power_of_two()).then_some((f64::from(part), f64::from(over), end))
}

/// The unit that a text starts with.
pub fn unit_at(text: &str) -> Option<Units> {
    let word: String = text.chars().take_while(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
    match word.as_str() {
        "mm" | "мм" | "毫米" => Some(Units::Mm),
        "cm" | "см" => Some(Units::Cm),
        "in" | "inch" | "inches" => Some(Units::Inch),
        _ => text.starts_with(['"', '″']).then_some(Units::Inch),
    }
}

pub fn has_diameter_sign(text: &str) -> bool {
    text.contains(['Ø', 'ø', '∅', '⌀', 'Φ', 'φ', 'Ф']) || mentions(text, &[" dia ", " diam"])
}

/// The length that a dimension's text gives. `None` for threads, angles, feet and remarks.
pub fn length_in(text: &str) -> Option<Number<'_>> {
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
    let prefix = number.before.trim_start_matches(|c: char| c.is_ascii_digit() || "xX×- (".contains(c));
    let plain = prefix.is_empty() || matches!(prefix, "R" | "SR" | "□") || has_diameter_sign(prefix);
    let thread = mentions(number.after, &[" unc", " unf", " npt", " pt", " bsp"]);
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
}
