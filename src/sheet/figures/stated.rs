//! The size that a dimension's text gives.

use crate::settings::Units;
use crate::sheet::Size;
use crate::sheet::words::{self, Number, Pattern, pattern};

/// A line this near its figure, in millimetres, is the finer of the two: half a step of 0.1, and a little.
const FINE_MILLIMETRES: f64 = 0.051;
/// The same in the figure's own unit, for inches to two places: 0.38 stands for three eighths.
const FINE_UNITS: f64 = 0.0051;
/// Half a step, and a little for the error of the coordinates.
const HALF_STEP: f64 = 0.51;

/// A figure. Lengths are true millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stated {
    /// The nominal size, or that midway between two limits.
    pub value: f64,
    /// The millimetres of one unit of the figure.
    pub unit: f64,
    /// One unit of its last digit.
    step: f64,
    /// How far below and above `value` the drafter may have drawn it on purpose: within limits or one-sided
    /// deviations, lines are often drawn to the middle.
    zone: [f64; 2],
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Size,
    /// In brackets, starred or marked `REF`: it follows from other figures.
    Reference,
    /// `MIN`, `MAX` or approximate, which says nothing of the line.
    Bound,
    /// The major diameter of a metric thread.
    Thread {
        pitch: Option<f64>,
    },
}

impl Stated {
    /// `None` if the text gives no length.
    pub fn of(text: &str, size: &Size) -> Option<Self> {
        static THREAD: Pattern = pattern!(r"^(?:[0-9]+\s*[-xX×]?\s*)?[MМ]$");
        static PREFIX: Pattern = pattern!(r"(?i)^(?:C|SW|A/?F|HEX|S|≈|~|REF\.?|MIN\.?|MAX\.?)$");
        static CHAMFER: Pattern = pattern!(r"^[xXх×]\s*[0-9]+\s*°");
        // As in `L=100`, or the pitches of a row and their sum, `4×25=100`.
        static EQUALS: Pattern = pattern!(r"^(?:[^0-9=]*\p{L}[0-9]?|[0-9]+\s*[xXх×*]\s*[0-9.,]+)\s*\(?=\s*");
        let equals = text.contains('=').then(|| EQUALS.find(text)).flatten();
        let text = equals.map_or(text, |equals| &text[equals.end()..]);
        let numbers = sizes_in(text);
        let first = numbers.first()?;
        if THREAD.is_match(first.before) {
            let pitch = numbers.get(1).filter(|_| first.after.starts_with(['x', 'X', 'х', '×']));
            let purpose = Purpose::Thread { pitch: pitch.map(|pitch| pitch.value) };
            return Some(Self { value: first.value, unit: 1.0, step: first.step, zone: [0.0; 2], purpose });
        }
        let is_length = words::length_in(text).is_some_and(|length| length.value == first.value)
            || PREFIX.is_match(first.before) && !first.after.starts_with('°')
            || CHAMFER.is_match(first.after)
            || words::has_diameter_sign(first.before);
        (is_length && first.value > 0.0).then(|| Self::of_number(text, first, size))
    }

    /// Every number of a text that may be a length, as a second unit or a counterbore is.
    pub fn all(text: &str, size: &Size) -> Vec<Self> {
        sizes_in(text).iter().map(|number| Self::of_number(text, number, size)).collect()
    }

    /// A size that has been read already.
    pub fn exactly(value: f64, size: &Size) -> Self {
        let unit = size.mm_per_figure(None);
        Self { value, unit, step: unit, zone: [0.0; 2], purpose: Purpose::Size }
    }

    fn of_number(text: &str, number: &Number, size: &Size) -> Self {
        let unit = size.mm_per_figure(words::unit_at(number.after));
        let zone = zone(&text[number.before.len()..], number).map(|deviation| deviation * unit);
        Self { value: number.value * unit, unit, step: number.step * unit, zone, purpose: purpose(text, number) }
    }

    /// Whether a line of this length is the same size, given more finely or drawn within its tolerance.
    pub fn admits(&self, length: f64) -> bool {
        let fine = (HALF_STEP * self.step).min(FINE_MILLIMETRES.max(FINE_UNITS * self.unit));
        (self.zone[0] - fine..=self.zone[1] + fine).contains(&(length - self.value))
    }

    /// The sixteenths of an inch that it may stand for, if it is written to two places, as `.13` is for an eighth.
    pub fn as_fraction(&self) -> Option<f64> {
        let sixteenth = Units::Inch.millimetres() / 16.0;
        let is_hundredths = self.unit == Units::Inch.millimetres() && (self.step / self.unit - 0.01).abs() < 1e-9;
        Some((self.value / sixteenth).round() * sixteenth).filter(|&fraction| is_hundredths && self.admits(fraction))
    }

    /// Whether it is this length, rounded to its last digit.
    pub fn rounds(&self, length: f64) -> bool {
        self.admits(length) || (length - self.value).abs() <= HALF_STEP * self.step
    }
}

/// The numbers of a text, without a count before them.
fn sizes_in(text: &str) -> Vec<Number<'_>> {
    static COUNTS: Pattern = pattern!(r"(?i)^(?:[-x×х]\s*[ØøΦφФ∅⌀RMМ□]|X\s+[0-9.]+\s*(?:$|[^°0-9.\s])|отв|HOLES?|PL)");
    let mut numbers = words::numbers(text);
    let counts = |first: &Number| first.step == 1.0 && first.before.is_empty() && COUNTS.is_match(first.after);
    if numbers.len() > 1 && counts(&numbers[0]) {
        numbers.remove(0);
    }
    numbers
}

/// `text` starts with the number.
fn zone(text: &str, number: &Number) -> [f64; 2] {
    static LIMITS: Pattern = pattern!(r"^\s*([0-9]*[.,][0-9]+)[-/ ][0-9]*[.,][0-9]+");
    static DEVIATION: Pattern = pattern!(r"(\+/?-|[-+])([0-9]*[.,][0-9]+)");
    let parse = |digits: &str| digits.replace(',', ".").parse::<f64>().unwrap_or(0.0);
    if let Some(limits) = LIMITS.captures(text) {
        // The step of a pair of limits is the range in which the size may be drawn.
        let is_pair = parse(&limits[1]) != number.value;
        return if is_pair { [-number.step / 2.0, number.step / 2.0] } else { [0.0; 2] };
    }
    DEVIATION.captures_iter(text).fold([0.0; 2], |[below, above], deviation| match &deviation[1] {
        "+" => [below, f64::max(above, parse(&deviation[2]))],
        "-" => [f64::min(below, -parse(&deviation[2])), above],
        _ => [below, above],
    })
}

fn purpose(text: &str, number: &Number) -> Purpose {
    let is_bracketed = number.before.contains('(') && !number.before.contains(')');
    if text.contains(['≈', '~', '≥', '≤']) || words::mentions(text, &["min ", "max ", "approx"]) {
        Purpose::Bound
    } else if is_bracketed || number.after.starts_with('*') || words::mentions(text, &["ref "]) {
        Purpose::Reference
    } else {
        Purpose::Size
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, units: Units) -> Option<Stated> {
        let size =
            Size { units, figure_units: None, scale: 1.0, mm_per_unit: 1.0, coarseness: None, reason: String::new() };
        Stated::of(text, &size)
    }

    fn metric(text: &str) -> Stated {
        read(text, Units::Mm).unwrap_or_else(|| panic!("{text} gives no length"))
    }

    #[test]
    fn counts_fits_and_signs_are_no_part_of_the_size() {
        for text in [
            "4X Ø20",
            "4-Ø20",
            "4X 20",
            "Ø20×6",
            "Ø20H7",
            "20 ±0.1",
            "20x45°",
            "20 X 45°",
            "C20",
            "SW20",
            "L=20",
            "4×5=20",
            "4×5(=20)",
            "Ø20 L=8",
        ] {
            assert_eq!((metric(text).value, metric(text).purpose), (20.0, Purpose::Size), "{text}");
        }
        assert!(["45°", "see table", " ", "1/4-20 UNC"].iter().all(|text| read(text, Units::Mm).is_none()));
    }

    #[test]
    fn two_decimals_of_an_inch_may_stand_for_sixteenths() {
        let fraction = |text: &str, units| read(text, units).unwrap().as_fraction();
        assert_eq!(fraction(".13", Units::Inch), Some(3.175));
        assert_eq!(
            [fraction(".130", Units::Inch), fraction(".15", Units::Inch), fraction("3.18", Units::Mm)],
            [None; 3]
        );
    }

    #[test]
    fn some_figures_do_not_give_a_size() {
        assert!(["(20)", "(Ø20)", "20 REF", "20*"].iter().all(|text| metric(text).purpose == Purpose::Reference));
        assert_eq!(metric("R2 MAX").purpose, Purpose::Bound);
        assert_eq!(metric("M10x1.25-6g").purpose, Purpose::Thread { pitch: Some(1.25) });
    }

    #[test]
    fn a_finer_line_or_one_within_its_limits_is_admitted() {
        for (text, inside, outside) in
            [("12.3", 12.347, 12.4), ("10", 9.96, 9.58), ("35 (0/-0,2)", 34.9, 35.08), ("80.2/79.9", 80.0, 81.0)]
        {
            assert!(metric(text).admits(inside) && !metric(text).admits(outside), "{text}");
        }
        assert!(!metric("20 ±0.5").admits(20.3));
        assert!(read(".38", Units::Inch).is_some_and(|stated| stated.admits(0.375 * 25.4)));
    }
}
