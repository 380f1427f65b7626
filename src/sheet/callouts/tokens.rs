//! The text of a callout as figures, threads and words. Tolerances and punctuation are dropped.

use super::thread::{Thread, thread_at};
use super::vocabulary::{Word, is_spaced_letter, word_at};
use crate::sheet::words::{self, Pattern, pattern};

/// A length in millimetres, with how far from it the drawn size may lie, given how it is rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    pub mm: f64,
    pub play: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// With its value as a count, if it could be one.
    Figure(Length, Option<usize>),
    /// In radians.
    Angle(f64),
    /// The leg of a chamfer written as `C1`.
    Chamfer(f64),
    Thread(Thread),
    /// Whether it is the fit of a hole, as `H7` is, and not of a shaft.
    Fit(bool),
    Word(Word),
    Dash,
    Slash,
    Unknown,
}

/// More like holes than this are not counted, but given by a pitch.
const MOST_HOLES: f64 = 999.0;

/// `unit` is the millimetres that a figure stands for if it names no unit of its own.
pub fn tokens(text: &str, unit: f64) -> Vec<Token> {
    static ASIDE: Pattern = pattern!(r"^\s*[☆*]?[0-9]{1,2}(?:[.)]\s|[、)])|\[[0-9.,\s]*\]");
    static CENTRE_HOLE: Pattern = pattern!(
        r"(?:(?:ISO ?6411|DIN ?332|GB/T ?4459\.5)[ -]*|\b)([ABR]) ?([0-9]+(?:[.,][0-9]+)?) ?[/x×] ?([0-9]+(?:[.,][0-9]+)?)"
    );
    let text: String = text.chars().map(narrow).collect();
    let text = CENTRE_HOLE.replace(&text, centre_hole);
    let text = ASIDE.replace_all(&text, " ");
    let (mut tokens, mut rest) = (Vec::new(), text.trim());
    while !rest.is_empty() {
        let (token, length) = token_at(rest, &tokens, unit);
        tokens.extend(token);
        rest = rest[length..].trim_start();
    }
    tokens
}

/// A centre hole's designation (ISO 6411), such as `A4/8.5`, as the bore and the cone that it stands for.
fn centre_hole(found: &regex::Captures) -> String {
    /// The mouth is 2.12 times as wide as the bore in forms A and R, and 2.8 to 3.2 times in form B (ISO 866, 2540).
    const MOUTHS: std::ops::Range<f64> = 2.0..3.3;
    let [bore, mouth] = [2, 3].map(|i| found[i].replace(',', ".").parse().unwrap_or(0.0_f64));
    let angle = if &found[1] == "B" { 120 } else { 60 };
    // Without its standard, `R1/2` is a radius.
    match MOUTHS.contains(&(mouth / bore)) && !found[0].starts_with('R') {
        true => format!("Ø{bore}mm ⌵Ø{mouth}mm x {angle}°"),
        false => found[0].to_owned(),
    }
}

/// The usual form of a full-width letter or digit.
fn narrow(letter: char) -> char {
    const FULL_WIDTH_SHIFT: u32 = 0xFEE0;
    match letter {
        '！'..='～' => char::from_u32(u32::from(letter) - FULL_WIDTH_SHIFT).unwrap_or(letter),
        'º' | '˚' => '°',
        _ => letter,
    }
}

/// Takes at least one character.
fn token_at(text: &str, before: &[Token], unit: f64) -> (Option<Token>, usize) {
    static FIT: Pattern = pattern!(r"^(?:JS|js|[A-HJKMNPRSНa-hjkmnprs])(?:1[0-8]|[4-9])(?:/[a-z]{1,2}[0-9]{1,2})?\b");
    static CHAMFER: Pattern = pattern!(r"^C([0-9]+(?:[.,][0-9]+)?)");
    static DRILL_NUMBER: Pattern = pattern!(r"^#[0-9]+");
    let after_diameter = matches!(before, [.., Token::Word(Word::DiameterSign), Token::Figure(..)]);
    let after_figure = matches!(before, [.., Token::Figure(..) | Token::Fit(_) | Token::Angle(_)]);
    if let Some(fit) = FIT.find(text).filter(|fit| after_diameter && !fit.as_str().starts_with('M')) {
        return (Some(Token::Fit(text.starts_with(char::is_uppercase))), fit.len());
    }
    if let Some(length) = deviation(text).filter(|_| after_figure) {
        return (None, length);
    }
    let is_diameter = before.last() == Some(&Token::Word(Word::DiameterSign));
    if let Some((thread, length)) = thread_at(text).filter(|(thread, _)| !is_diameter || thread.pitch.is_some()) {
        return (Some(Token::Thread(thread)), length);
    }
    if let Some((token, length)) = figure(text, unit) {
        return (token, length);
    }
    if let Some(leg) = CHAMFER.find(text).and_then(|found| Some((words::numbers(found.as_str()).pop()?, found.len()))) {
        return ((leg.0.value > 0.0).then_some(Token::Chamfer(leg.0.value * unit)), leg.1);
    }
    if let Some((word, length)) = word_at(text) {
        // The point of `гл.10` ends the word, but that of `DEEP.25` starts the figure.
        let abbreviated =
            !text[..length].is_ascii() && text[..length].chars().count() > 1 && text[length..].starts_with('.');
        return (Some(Token::Word(word)), length + usize::from(abbreviated));
    }
    let first = text.chars().next().unwrap_or(' ');
    match first {
        '-' | '–' | '—' => (Some(Token::Dash), first.len_utf8()),
        '/' => (Some(Token::Slash), 1),
        _ if is_spaced_letter(first) => {
            let rest = text.trim_start_matches(|c: char| is_spaced_letter(c) || c.is_ascii_digit());
            (Some(Token::Unknown), text.len() - rest.len())
        }
        _ if first.is_alphabetic() => (Some(Token::Unknown), first.len_utf8()),
        _ => (None, DRILL_NUMBER.find(text).map_or(first.len_utf8(), |number| number.len())),
    }
}

/// The length of a deviation such as `+0.1`, `-0,05` or `±1°`, or of the upper limit in `0.12~0.13`.
fn deviation(text: &str) -> Option<usize> {
    static DEVIATION: Pattern = pattern!(r"^(?:[+±~][ /+-]*[0-9]*[.,]?[0-9]+°?|[-/] *[-+]?0?[.,][0-9]+|0[.,]0[0-9]*)");
    let length = DEVIATION.find(text)?.len();
    let is_depth = text.starts_with('-') && matches!(word_at(text[length..].trim_start()), Some((Word::Deep, _)));
    (!is_depth).then_some(length)
}

/// A figure of zero is a deviation, and gives no token.
fn figure(text: &str, unit: f64) -> Option<(Option<Token>, usize)> {
    static FIGURE: Pattern = pattern!(
        r"^(?:(?:[0-9]+[ -])?[0-9]?[13579]/(?:64|32|16|[248])\b|[0-9]*\.[0-9]+/[0-9]*\.[0-9]+|[0-9]*\.[0-9]+|[0-9]+(?:,[0-9]+)?)"
    );
    static SUFFIX: Pattern = pattern!(r#"^ *(?:(°|(?i:deg(?:rees)?\b)|度)|(?i:mm|мм|cm|in|inch)\b|毫米|["″”])"#);
    let spelt = FIGURE.find(text)?.as_str();
    let numbers = words::numbers(spelt);
    let number = numbers.first()?;
    // What looked like a fraction or a pair of limits may be two figures.
    let length = if numbers.len() > 1 { spelt.len() - number.after.len() } else { spelt.len() };
    let suffix = SUFFIX.captures(&text[length..]);
    let whole = length + suffix.as_ref().map_or(0, |suffix| suffix[0].len());
    if suffix.as_ref().is_some_and(|suffix| suffix.get(1).is_some()) {
        return Some((Some(Token::Angle(number.value.to_radians())), whole));
    }
    let written = suffix.and_then(|suffix| words::unit_at(suffix[0].trim_start()));
    let unit = written.map_or(unit, |written| written.millimetres());
    let counts = number.step == 1.0 && number.value <= MOST_HOLES && written.is_none();
    let mm = number.value * unit;
    // A whole figure is seldom a rounded one.
    let play = 0.51 * number.step.min(0.1) * unit;
    let token = Token::Figure(Length { mm, play }, counts.then_some(number.value as usize));
    Some(((mm > 0.0 && mm.is_finite()).then_some(token), whole))
}
