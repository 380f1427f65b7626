//! What a text says: no formatting codes, stacks kept apart from their figures, and signs as Unicode.

use acadrust::entities::mtext_format::{MTextParagraph, StackingData, StackingType, parse_mtext};
use regex::{Captures, Regex};
use std::sync::LazyLock;

/// The signs that drafting-symbol fonts (`gdt.shx`, AMGDT, AIGDT, SWGDT and their like) put on a to z.
const DRAFTING_SIGNS: [char; 26] = [
    '∠', '⟂', '⏥', '⌓', '○', '∥', '⌭', '↗', '⌯', '⌖', '⌒', 'Ⓛ', 'Ⓜ', 'Ø', '□', 'Ⓟ', '℄', '◎', 'Ⓢ', '⌰', '⏤', '⌴', '⌵',
    '↧', '⌲', '⌳',
];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
/// Other spellings of the signs and fractions, among them the tags that SolidWorks leaves in its exports.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 22] = [
    ("∅", "Ø"), ("⌀", "Ø"), ("−", "-"), ("\u{A0}", " "), ("⊔", "⌴"), ("◻", "□"), ("☐", "□"),
    ("<MOD-DIAM>", "Ø"), ("<MOD-DEG>", "°"), ("<MOD-PM>", "±"), ("<MOD-BOX>", "□"),
    ("<HOLE-SPOT>", "⌴"), ("<HOLE-SINK>", "⌵"), ("<HOLE-DEPTH>", "↧"),
    ("½", " 1/2"), ("¼", " 1/4"), ("¾", " 3/4"), ("⅛", " 1/8"), ("⅜", " 3/8"), ("⅝", " 5/8"), ("⅞", " 7/8"), ("⁄", "/"),
];

/// The lines of a text. `font` is that of its style.
///
/// A stacked fraction reads `1 1/2`, stacked deviations `10 (+0.1/-0.2)` and stacked limits `10.1/9.8`.
pub fn plain(value: &str, font: &str) -> String {
    let lines = if value.contains(['\\', '{', '%']) {
        Vec::from_iter(parse_mtext(value, true).paragraphs.iter().map(|paragraph| line(paragraph, font))).join("\n")
    } else {
        in_font(value, font)
    };
    with_usual_signs(lines)
}

fn line(paragraph: &MTextParagraph, style_font: &str) -> String {
    let mut line = String::new();
    let mut height = None;
    let mut after_stack = false;
    for span in &paragraph.spans {
        let own_font = span.properties.font.as_ref().map(|font| font.name.as_str()).filter(|name| !name.is_empty());
        let words = match &span.stacking {
            Some(stack) => stacked(stack, &line),
            None => in_font(&span.text, own_font.unwrap_or(style_font)),
        };
        if words.is_empty() {
            continue;
        }
        // Small raised digits are a deviation too, though they are not stacked.
        let apart = after_stack || span.properties.height != height;
        if apart && line.ends_with(|c: char| c.is_ascii_digit()) && words.starts_with(|c: char| c.is_ascii_digit()) {
            line.push(' ');
        }
        line.push_str(&words);
        (height, after_stack) = (span.properties.height, span.stacking.is_some());
    }
    line
}

/// A stack as it reads after the words `before` it.
fn stacked(stack: &StackingData, before: &str) -> String {
    static FIGURE_AT_END: LazyLock<Regex> = LazyLock::new(|| pattern(r#"[0-9]\s?(?:[\p{L}"°]{1,2}[0-9]{0,2})?\s*$"#));
    let [upper, lower] = [&stack.numerator, &stack.denominator].map(|part| part.trim().replace("%%p", "±"));
    let is_whole = |part: &str| part.bytes().all(|letter| letter.is_ascii_digit());
    let is_deviation = |part: &str| !part.contains(char::is_alphabetic);
    let shifted =
        |part: &str, digits: [char; 10]| part.bytes().map(|digit| digits[usize::from(digit - b'0')]).collect();
    let gap = if before.ends_with(|c: char| c.is_alphanumeric() || c == '"') { " " } else { "" };
    match (&*upper, &*lower) {
        (part, "") if is_whole(part) => shifted(part, SUPERSCRIPTS),
        ("", part) if is_whole(part) => shifted(part, SUBSCRIPTS),
        _ if stack.stacking_type != StackingType::Limit && is_whole(&upper) && is_whole(&lower) => {
            format!("{gap}{upper}/{lower}")
        }
        (part, "") | ("", part) if part.starts_with(['+', '-', '±']) && FIGURE_AT_END.is_match(before) => {
            format!("{gap}({part})")
        }
        _ if FIGURE_AT_END.is_match(before) && is_deviation(&upper) && is_deviation(&lower) => {
            format!("{gap}({upper}/{lower})")
        }
        (part, "") | ("", part) => format!("{gap}{part}"),
        _ => format!("{gap}{upper}/{lower}"),
    }
}

/// The characters that a font shows for these.
pub fn in_font(text: &str, font: &str) -> String {
    let font = font.to_lowercase();
    let sign: fn(char) -> char = match font.split('.').next() {
        _ if font.contains("gdt") || font.contains("y14.5") => drafting_sign,
        _ if font.replace(' ', "").starts_with("solidedge") && font.contains("symbols") => solid_edge_sign,
        Some("symbol" | "symbolmt") => symbol_sign,
        _ => return text.to_owned(),
    };
    // Windows keeps the glyphs of a symbol font from U+F000 on.
    let unshifted =
        |c: char| u32::from(c).checked_sub(0xF000).and_then(|low| u8::try_from(low).ok()).map_or(c, char::from);
    text.chars().map(unshifted).map(sign).collect()
}

fn drafting_sign(letter: char) -> char {
    match letter {
        'a'..='z' => DRAFTING_SIGNS[letter as usize - 'a' as usize],
        '`' => '±',
        '~' => '°',
        _ => letter,
    }
}

/// The symbol fonts of Solid Edge.
fn solid_edge_sign(letter: char) -> char {
    match letter {
        'O' => 'Ø',
        'c' => '⌴',
        '`' => '↧',
        'u' => '±',
        'v' => '°',
        _ => letter,
    }
}

/// Adobe's Symbol font.
fn symbol_sign(letter: char) -> char {
    match letter {
        'Æ' | 'f' | 'F' | 'j' => 'Ø',
        '´' => '×',
        'd' => 'δ',
        'm' => 'µ',
        _ => letter,
    }
}

pub fn with_usual_signs(mut text: String) -> String {
    /// Letters that look like the diameter sign stand for it before a figure.
    static LOOKALIKE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(^|[\P{L}xXхS])[øΦφϕФф]( ?[0-9.])"));
    for (spelling, sign) in SPELLINGS {
        if text.contains(spelling) {
            text = text.replace(&format!(" {spelling}"), &format!(" {}", sign.trim_start())).replace(spelling, sign);
        }
    }
    LOOKALIKE.replace_all(&text, |found: &Captures| format!("{}Ø{}", &found[1], &found[2])).into_owned()
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is well formed")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stack_is_never_glued_to_its_number() {
        let cases = [
            (r"10{\H0.7x;\S0^ -0.2;} mm", "10 (0/-0.2) mm"),
            (r"%%c50H7{\H0.7x;\S+0.025^0;}", "Ø50H7 (+0.025/0)"),
            (r"10\S+0.1^;", "10 (+0.1)"),
            (r"10\S0^;", "10⁰"),
            (r"1{\H0.7x;\S1/2;} THICK", "1 1/2 THICK"),
            (r"2\S3#4;", "2 3/4"),
            (r"{\H0.5x;\S80,20^ 79,90;}", "80,20/79,90"),
            (r"%%c30\SH7/g6;", "Ø30 H7/g6"),
            (r"10{\H0.5x;\A2;0}", "10 0"),
            ("1½", "1 1/2"),
        ];
        for (value, read) in cases {
            assert_eq!(plain(value, "txt"), read);
        }
    }

    #[test]
    fn symbol_fonts_give_their_signs() {
        assert_eq!(plain(r"{\fAIGDT|b0|i0;n}6 in {\Fgdt;v}{\Famgdt.shx;x}3\P{\fSymbol;Æ}8", ""), "Ø6 in ⌴↧3\nØ8");
        assert_eq!(plain("wn12 o8", "gdt.shx"), "⌵Ø12 □8");
        assert_eq!(plain("4xφ6 ⌀8 %%p0.1 45%%d Фаска", "arial.ttf"), "4xØ6 Ø8 ±0.1 45° Фаска");
    }
}
