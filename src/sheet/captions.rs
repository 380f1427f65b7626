//! The texts that name a view: `A-A` over a section, `VIEW B`, `TOP VIEW`, and the letters that point to them.

use crate::settings::ViewName;
use regex::Regex;
use std::sync::LazyLock;

/// Cyrillic capitals, and the Latin ones that look the same. Drafters type either.
const LOOKALIKES: [&str; 2] = ["АВЕКМНОРСТХ", "ABEKMHOPCTX"];

#[rustfmt::skip]
const VIEW_NAMES: [(ViewName, &str); 6] = [
    (ViewName::Front, "front|elevation|vorderansicht|спереди|主视图|正面図"),
    (ViewName::Top, "top|plan|draufsicht|сверху|俯视图|平面図"),
    (ViewName::Bottom, "bottom|untersicht|снизу|仰视图|下面図"),
    (ViewName::Left, "left|von links|слева|左视图|左側面図"),
    (ViewName::Right, "right|von rechts|справа|右视图|右側面図"),
    (ViewName::Rear, "rear|back|rückansicht|сзади|后视图|背面図"),
];

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns in this file are valid")
}

fn latin(letter: char) -> char {
    LOOKALIKES[0].chars().zip(LOOKALIKES[1].chars()).find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1)
}

/// The letter that a text consists of, as at the end of a cutting line.
pub fn letter(text: &str) -> Option<char> {
    let mut letters = text.trim().trim_end_matches(['\'', '′']).chars();
    letters.next().filter(|letter| letter.is_alphabetic() && letters.next().is_none()).map(latin)
}

/// The letter of a caption such as `A-A`, `SECTION AA` or `剖面B—B (2:1)`.
pub fn section_letter(text: &str) -> Option<char> {
    static PAIR: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"(?:^|[^\p{Lu}\p{Ll}\d])([\p{Lu}\p{Ll}])(?: *[-–—－] *)?([\p{Lu}\p{Ll}])(?:$|[^\p{Lu}\p{Ll}\d])")
    });
    let mut pairs = PAIR.captures_iter(text).filter(|found| !found[0].to_lowercase().replace('м', "m").contains("mm"));
    pairs.find_map(|found| letter(&found[1]).filter(|first| letter(&found[2]) == Some(*first)))
}

/// The letter of a caption such as `VIEW B`, `Вид Б`, `B向` or, as ISO 128 has it, just `B`.
pub fn view_letter(text: &str) -> Option<char> {
    static VIEW: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"^(?i:view|ansicht|vue|вид|视图|矢視)? *"?(\p{Lu})"? *(?:向|矢視図?)? *(?:\(.*\))?$"#)
    });
    letter(&VIEW.captures(text.trim())?[1])
}

/// Whether a text is the caption of a section, a detail or an arrow view.
pub fn is_view_caption(text: &str) -> bool {
    static WORDS: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)\b(detail|view|ansicht|einzelheit|вид)\b|[视详大]图|向$|\(\d+ *: *\d+\)"));
    section_letter(text).is_some() || WORDS.is_match(text.trim())
}

/// The view that a caption such as `TOP VIEW` or `Вид слева` names.
pub fn view_name(text: &str) -> Option<ViewName> {
    static CAPTIONS: LazyLock<[(ViewName, Regex); 6]> = LazyLock::new(|| {
        let caption =
            |words| format!(r"^(?i)(?:вид |(?:seiten)?ansicht )?(?:{words})(?:[ -](?:hand|side|view|elevation))*$");
        VIEW_NAMES.map(|(name, words)| (name, pattern(&caption(words))))
    });
    CAPTIONS.iter().find(|(_, caption)| caption.is_match(text.trim())).map(|(name, _)| *name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn captions_give_their_letters_and_names() {
        for caption in ["A-A", "SECTION AA", "А-А (2:1)", "剖面A—A", "Schnitt A - A"] {
            assert_eq!(section_letter(caption), Some('A'), "{caption}");
        }
        for text in ["A-B", "10 mm", "ALL OVER", "5AA"] {
            assert_eq!(section_letter(text), None, "{text}");
        }
        assert_eq!(["VIEW B", "B向", "B (2:1)", "BORE"].map(view_letter), [Some('B'), Some('B'), Some('B'), None]);
        assert_eq!(["Left side view", "top plate"].map(view_name), [Some(ViewName::Left), None]);
    }
}
