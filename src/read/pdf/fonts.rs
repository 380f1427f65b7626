//! What a glyph says, where the file gives no Unicode for it or its font is one of symbols.

use crate::geom::Map;
use crate::read::lettering::in_font;
use hayro_interpret::CacheKey;
use hayro_interpret::font::{Glyph, OutlineGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{BezPath, PathEl, Point, Shape as _};
use skrifa::{FontRef, MetadataProvider};

/// In thousandths of the type size: the capitals of most fonts, and the advance of their figures.
const CAPITAL_HEIGHT: f64 = 710.0;
const USUAL_ADVANCE: f64 = 550.0;

/// In thousandths of the type size.
pub struct Shape {
    pub text: String,
    pub advance: f64,
    /// That of the font's capitals.
    pub height: f64,
}

#[derive(Default)]
pub struct Fonts(Map<(u128, u32), Shape>);

impl Fonts {
    pub fn shape(&mut self, glyph: &Glyph) -> &Shape {
        let key = match glyph {
            Glyph::Outline(outline) => outline.identifier().cache_key(),
            Glyph::Type3(drawn) => drawn.cache_key(),
        };
        self.0.entry((key, glyph.char_code())).or_insert_with(|| match glyph {
            Glyph::Outline(outline) => of_outline(outline),
            Glyph::Type3(drawn) => {
                let text = spelt(drawn.as_unicode()).or(char::from_u32(drawn.char_code()).map(String::from));
                let advance = drawn.advance_width().map_or(USUAL_ADVANCE, f64::from);
                Shape { text: text.unwrap_or_default(), advance, height: CAPITAL_HEIGHT }
            }
        })
    }
}

fn of_outline(glyph: &OutlineGlyph) -> Shape {
    let (font, ink) = (glyph.font_data(), glyph.outline());
    let in_program = || {
        let program = FontRef::new((*font.as_ref()?.data).as_ref()).ok()?;
        let mut mappings = program.charmap().mappings();
        char::from_u32(mappings.find(|(_, id)| id.to_u32() == glyph.glyph_id().to_u32())?.0).map(String::from)
    };
    let unknown = || if ink.is_empty() { " ".to_owned() } else { by_usual_order(glyph.glyph_id().to_u32()).into() };
    let text = spelt(glyph.as_unicode()).or_else(in_program).unwrap_or_else(unknown);
    let name = font.as_ref().and_then(|font| font.postscript_name.as_deref()).unwrap_or_default();
    let is_unknown_sign = text == "\u{FFFD}" && name.to_lowercase().contains("symbol");
    let like = ["n", "v", "w", "x"].into_iter().find(|sign| is_unknown_sign && is_drafting_sign(sign, &ink));
    let text = like.map_or(text, str::to_owned);
    // A subset's name has a tag before it.
    let font = if is_drafting_sign(&text, &ink) { "gdt" } else { name.rsplit('+').next().unwrap_or(name) };
    let text = in_font(&text, font);
    let is_capital =
        !ink.is_empty() && text.chars().all(|letter| letter.is_ascii_digit() || letter.is_ascii_uppercase());
    let height = if is_capital { ink.bounding_box().y1.max(CAPITAL_HEIGHT / 2.0) } else { CAPITAL_HEIGHT };
    let advance = glyph.advance_width().map(f64::from).filter(|advance| *advance > 0.0).unwrap_or(USUAL_ADVANCE);
    Shape { text, advance, height }
}

/// Print drivers drop a font's name. Its n, v, w and x are then known for Ø, ⌴, ⌵ and ↧ by their shapes.
fn is_drafting_sign(text: &str, ink: &BezPath) -> bool {
    let bounds = ink.bounding_box();
    let is_inked =
        |x: f64, y: f64| ink.contains(Point::new(bounds.x0 + x * bounds.width(), bounds.y0 + y * bounds.height()));
    let loops = ink.elements().iter().filter(|element| matches!(element, PathEl::MoveTo(_))).count();
    match text {
        "n" => loops >= 3,
        "v" => is_inked(0.02, 0.02) && is_inked(0.98, 0.02),
        "w" => is_inked(0.5, 0.05) && ![0.5, 0.7, 0.9].iter().any(|&y| is_inked(0.5, y)),
        "x" => is_inked(0.5, 0.98) && is_inked(0.5, 0.7),
        _ => false,
    }
}

fn spelt(unicode: Option<BfString>) -> Option<String> {
    let text = match unicode? {
        BfString::Char(letter) => letter.into(),
        BfString::String(text) => text,
    };
    Some(text).filter(|text: &String| !text.contains(|letter: char| letter.is_control() || letter == '\u{FFFD}'))
}

/// Most TrueType fonts keep their first glyphs in the standard Macintosh order.
fn by_usual_order(glyph: u32) -> char {
    match glyph {
        3..=97 => char::from(glyph as u8 + 29),
        131 => '°',
        145 => 'Ø',
        147 => '±',
        _ => '\u{FFFD}',
    }
}
