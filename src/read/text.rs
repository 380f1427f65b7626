//! Where the lines of a text stand on the sheet.

use super::annotation::Text;
use super::lettering::plain;
use super::shapes::{plane, seen, vec3};
use crate::geom::{Affine3 as Placement, Point2, Vec2, Vec3, prelude::*};
use acadrust::entities::{AttributeDefinition, AttributeEntity, MText, MultiLeaderAnnotContext};
use acadrust::tables::TextStyle;
use acadrust::{CadDocument, Vector3};

/// From baseline to baseline, in letter heights.
const LINE_SPACING: f64 = 5.0 / 3.0;

/// How a text is set.
pub struct Setting {
    pub at: Point2,
    /// Points along the text, and is as long as a letter is high.
    pub run: Vec2,
    /// Where in the text's box `at` lies, from (0, 0) at the lower left to (1, 1).
    pub anchor: Vec2,
    pub stretch: f64,
}

impl Setting {
    /// `words` has no formatting codes.
    pub fn lines(&self, words: &str) -> Vec<Text> {
        let Self { at, run, anchor, stretch } = *self;
        let stretch = if stretch.is_finite() && stretch > 0.0 { stretch } else { 1.0 };
        let depth = 1.0 + LINE_SPACING * words.lines().count().saturating_sub(1) as f64;
        let rows = words.lines().map(str::trim).enumerate().filter(|(_, line)| !line.is_empty());
        let placed = rows.map(|(row, line)| {
            let unit = Text { stretch, angle: run.to_angle(), ..Text::new(line, at, 1.0) };
            let up = (1.0 - anchor.y) * depth - 0.5 - LINE_SPACING * row as f64;
            let at = at + run * (0.5 - anchor.x) * unit.width() + run.quarter_turn() * up;
            Text { at, height: run.norm(), ..unit }
        });
        placed.filter(|text| text.at.is_finite()).collect()
    }
}

/// The font of a style, by all the names that it goes by.
pub fn font(style: Option<&TextStyle>) -> String {
    style
        .map_or(String::new(), |style| format!("{}.{}", style.font_file, style.true_type_font).trim_matches('.').into())
}

/// What a one-line text and an attribute have in common.
struct OneLine<'a> {
    value: &'a str,
    style: &'a str,
    start: Vector3,
    alignment: Option<Vector3>,
    /// The DXF codes.
    justification: [usize; 2],
    normal: Vector3,
    rotation: f64,
    height: f64,
    stretch: f64,
}

macro_rules! one_line {
    ($text:expr, $value:ident, $style:ident) => {
        OneLine {
            value: &$text.$value,
            style: &$text.$style,
            start: $text.insertion_point,
            alignment: Option::from($text.alignment_point),
            justification: [$text.horizontal_alignment as usize, $text.vertical_alignment as usize],
            normal: $text.normal,
            rotation: $text.rotation,
            height: $text.height,
            stretch: $text.width_factor,
        }
    };
}

impl OneLine<'_> {
    fn lines(&self, cad: &CadDocument, placement: &Placement) -> Vec<Text> {
        let own = placement * plane(self.normal, 0.0);
        let anchor = match self.justification {
            [4, _] => Vec2::new(0.5, 0.5),
            [3 | 5, _] => Vec2::X,
            [horizontal, vertical] => Vec2::new(horizontal as f64, vertical.saturating_sub(1) as f64) / 2.0,
        };
        let at = seen(&own, self.alignment.filter(|_| anchor != Vec2::zeros()).unwrap_or(self.start));
        let run = (own * Vec2::from_angle(self.rotation).push(0.0)).xy() * self.height;
        Setting { at, run, anchor, stretch: self.stretch }
            .lines(&plain(self.value, &font(cad.text_styles.get(self.style))))
    }
}

pub fn of_text(cad: &CadDocument, text: &acadrust::entities::Text, placement: &Placement) -> Vec<Text> {
    one_line!(text, value, style).lines(cad, placement)
}

pub fn of_paragraph(cad: &CadDocument, text: &MText, placement: &Placement) -> Vec<Text> {
    let attachment = (text.attachment_point as usize).saturating_sub(1);
    let anchor = Vec2::new((attachment % 3) as f64 / 2.0, 1.0 - (attachment / 3) as f64 / 2.0);
    let run = (placement * direction(text)).xy() * text.height;
    let words = plain(&text.value, &font(cad.text_styles.get(&text.style)));
    Setting { at: seen(placement, text.insertion_point), run, anchor, stretch: 1.0 }.lines(&words)
}

/// The unit vector that a paragraph runs along.
pub fn direction(text: &MText) -> Vec3 {
    text.dwg_x_direction.and_then(|way| vec3(way).try_unit()).unwrap_or(Vec2::from_angle(text.rotation).push(0.0))
}

/// `$ATTMODE` hides all attributes, shows all, or leaves it to each.
fn is_displayed(cad: &CadDocument, invisible: bool) -> bool {
    match cad.header.attribute_visibility {
        0 => false,
        2 => true,
        _ => !invisible,
    }
}

fn tagged(lines: Vec<Text>, tag: &str) -> Vec<Text> {
    lines.into_iter().map(|line| Text { tag: Some(tag.to_owned()), ..line }).collect()
}

pub fn of_attribute(cad: &CadDocument, attribute: &AttributeEntity, placement: &Placement) -> Vec<Text> {
    let lines = match &attribute.embedded_mtext {
        _ if !is_displayed(cad, attribute.flags.invisible) => Vec::new(),
        Some(paragraph) if !paragraph.value.is_empty() => of_paragraph(cad, paragraph, placement),
        _ => one_line!(attribute, value, text_style).lines(cad, placement),
    };
    tagged(lines, &attribute.tag)
}

/// A constant attribute has no value but its definition's, which every reference shows.
pub fn of_definition(cad: &CadDocument, definition: &AttributeDefinition, placement: &Placement) -> Vec<Text> {
    let lines = match &definition.embedded_mtext {
        _ if !definition.flags.constant || !is_displayed(cad, definition.flags.invisible) => Vec::new(),
        Some(paragraph) if !paragraph.value.is_empty() => of_paragraph(cad, paragraph, placement),
        _ => one_line!(definition, default_value, text_style).lines(cad, placement),
    };
    tagged(lines, &definition.tag)
}

pub fn of_multileader(cad: &CadDocument, note: &MultiLeaderAnnotContext, placement: &Placement) -> Vec<Text> {
    let style = cad.text_styles.iter().find(|style| Some(style.handle) == note.text_style_handle);
    let run = (placement * vec3(note.text_direction).normalize_or(Vec3::X)).xy() * note.text_height;
    let anchor = Vec2::new((note.text_attachment_point as usize).saturating_sub(1) as f64 / 2.0, 1.0);
    let at = seen(placement, note.text_location);
    Setting { at, run, anchor, stretch: 1.0 }.lines(&plain(&note.text_string, &font(style)))
}
