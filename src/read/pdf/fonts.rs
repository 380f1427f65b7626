//! What a glyph says, where the file gives no Unicode for it, or the wrong one, or its font is one of symbols.

use super::likeness::{LEAST, Look};
use super::trace::Trace;
use crate::geom::Box2;
use crate::read::lettering::in_font;
use hayro_interpret::CacheKey;
use hayro_interpret::font::{Glyph, OutlineGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{Affine, Shape as _};
use skrifa::{FontRef, MetadataProvider};
use std::collections::BTreeMap;

/// In thousandths of the type size: the capitals of most fonts, and the advance of their figures.
const CAPITAL_HEIGHT: f64 = 710.0;
const USUAL_ADVANCE: f64 = 550.0;
/// A glyph belies the letter that the file gives for it if it is this much more like another, or less like it than this.
const CLEARLY: f64 = 0.12;
const UNLIKE: f64 = 0.6;
/// In thousandths of the type size: less than this is a mark, too small to bear out or belie anything.
const SMALLEST_WITNESS: f64 = 300.0;
/// So many of a font's glyphs are enough to tell whether it is scrambled.
const MOST_WITNESSES: usize = 12;

/// In thousandths of the type size.
pub struct Shape {
    pub text: String,
    pub advance: f64,
    /// That of the font's capitals.
    pub height: f64,
    /// Whether the text is known only by the ink.
    pub is_guessed: bool,
    /// Its font's key, or its own where the font has none.
    font: u128,
    /// With capitals 1 high.
    ink: Vec<Trace>,
}

#[derive(Default)]
pub struct Fonts(BTreeMap<(u128, u32), Shape>);

impl Fonts {
    pub fn shape(&mut self, glyph: &Glyph) -> &Shape {
        let key = match glyph {
            Glyph::Outline(outline) => outline.identifier().cache_key(),
            Glyph::Type3(drawn) => drawn.cache_key(),
        };
        self.0.entry((key, glyph.char_code())).or_insert_with(|| match glyph {
            Glyph::Outline(outline) => of_outline(outline, key),
            Glyph::Type3(drawn) => {
                let text = spelt(drawn.as_unicode()).or(char::from_u32(drawn.char_code()).map(String::from));
                let advance = drawn.advance_width().map_or(USUAL_ADVANCE, f64::from);
                Shape {
                    text: text.unwrap_or_default(),
                    advance,
                    height: CAPITAL_HEIGHT,
                    is_guessed: false,
                    font: key,
                    ink: Vec::new(),
                }
            }
        })
    }

    /// Print drivers number a font's glyphs anew, and leave out what the numbers mean. Reads such fonts by their
    /// shapes, and says whether that changed any.
    pub fn respell(&mut self) -> bool {
        let mut shapes = Vec::from_iter(self.0.values_mut());
        shapes.sort_by_key(|shape| shape.font);
        let scrambled = shapes.chunk_by_mut(|a, b| a.font == b.font).filter(|glyphs| is_scrambled(glyphs));
        scrambled.flatten().filter(|shape| !shape.is_guessed).map(|shape| shape.respell()).count() > 0
    }
}

/// One odd letter proves nothing, unless it is a drafting sign: a font of symbols may have been used for just that.
fn is_scrambled(glyphs: &[&mut Shape]) -> bool {
    let verdicts = glyphs.iter().filter_map(|shape| Some((shape, shape.is_belied()?))).take(MOST_WITNESSES);
    let (belied, borne_out): (Vec<_>, Vec<_>) = verdicts.partition(|(_, is_belied)| *is_belied);
    let is_telling = |shape: &Shape| shape.text.contains(is_meaningless) || !shape.look().likeliest().0.is_ascii();
    glyphs.iter().any(|shape| shape.is_guessed)
        || belied.len() > borne_out.len() && (belied.len() > 1 || is_telling(belied[0].0))
}

/// Windows puts the glyphs of a font that it knows nothing of in Unicode's area for private use.
fn is_meaningless(letter: char) -> bool {
    matches!(letter, '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER)
}

impl Shape {
    fn look(&self) -> Look {
        Look::of(&Vec::from_iter(self.ink.iter().map(Trace::points)))
    }

    /// `None` where its ink says nothing of its text.
    fn is_belied(&self) -> Option<bool> {
        let size = Box2::around(self.ink.iter().flat_map(Trace::corners)).size().max();
        let letter = self.text.parse::<char>().ok().filter(|_| size * CAPITAL_HEIGHT > SMALLEST_WITNESS)?;
        let look = self.look();
        let (_, best) = look.likeliest();
        match look.likeness_to(letter) {
            Some(own) => Some(own < UNLIKE || best >= LEAST && own < best - CLEARLY),
            None => (is_meaningless(letter) && best >= LEAST).then_some(true),
        }
    }

    fn respell(&mut self) {
        let letter = match self.look().likeliest() {
            _ if self.ink.is_empty() => ' ',
            (letter, LEAST..) => letter,
            _ => char::REPLACEMENT_CHARACTER,
        };
        (self.text, self.height, self.is_guessed) = (letter.into(), CAPITAL_HEIGHT, true);
    }
}

fn of_outline(glyph: &OutlineGlyph, key: u128) -> Shape {
    let (font, ink) = (glyph.font_data(), glyph.outline());
    let in_program = || {
        let program = FontRef::new((*font.as_ref()?.data).as_ref()).ok()?;
        let mut mappings = program.charmap().mappings();
        char::from_u32(mappings.find(|(_, id)| id.to_u32() == glyph.glyph_id().to_u32())?.0).map(String::from)
    };
    let unknown = || if ink.is_empty() { " ".to_owned() } else { by_usual_order(glyph.glyph_id().to_u32()).into() };
    let is_blank = |text: &String| ink.is_empty() && text.contains(is_meaningless);
    let text = spelt(glyph.as_unicode()).or_else(in_program).filter(|text| !is_blank(text)).unwrap_or_else(unknown);
    let name = font.as_ref().and_then(|font| font.postscript_name.as_deref()).unwrap_or_default();
    // A subset's name has a tag before it.
    let text = in_font(&text, name.rsplit('+').next().unwrap_or(name));
    let is_capital =
        !ink.is_empty() && text.chars().all(|letter| letter.is_ascii_digit() || letter.is_ascii_uppercase());
    let height = if is_capital { ink.bounding_box().y1.max(CAPITAL_HEIGHT / 2.0) } else { CAPITAL_HEIGHT };
    let advance = glyph.advance_width().map(f64::from).filter(|advance| *advance > 0.0).unwrap_or(USUAL_ADVANCE);
    let ink = Trace::all_of(&ink, Affine::scale(CAPITAL_HEIGHT.recip()));
    Shape { text, advance, height, is_guessed: false, font: font.map_or(key, |font| font.cache_key), ink }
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
