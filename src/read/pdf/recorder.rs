//! Runs the drawing operators of each page, and keeps what they paint. Nothing else in the file is run.

use super::clip::Clip;
use super::fonts::Fonts;
use super::lettering::{self, Letter};
use super::masks::Mask;
use super::trace::{Trace, point};
use crate::geom::{Box2, Map, Point2, Vec2, prelude::*};
use crate::read::annotation::Text;
use crate::read::document::Pen;
use crate::read::error::ReadError;
use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict};
use hayro_interpret::hayro_syntax::{Pdf, page::Page};
use hayro_interpret::kurbo::{Affine, BezPath, Rect};
use hayro_interpret::pattern::Pattern;
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, RenderContent, SoftMask, StrokeProps, TransformExt, interpret_page,
};
use std::f64::consts::FRAC_PI_2;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const MM_A_POINT: f64 = 25.4 / 72.0;
/// Path segments, letters, pictures and clips in the whole file. A crowded sheet has some ten thousand.
const MOST_MARKS: usize = 2_000_000;
/// Ink this light, or this transparent, only clears the ground.
const WHITE: u8 = 250;
const CLEAR: u8 = 5;
/// A sheet lies on its side if this share of its letters do. Upright dimensions never reach that.
const MOSTLY: f64 = 0.7;

#[derive(Clone)]
pub struct Stroke {
    pub trace: Trace,
    pub pen: usize,
    pub clip: Clip,
}

pub struct Fill {
    pub rings: Vec<Trace>,
    /// One of no width, with the fill's layer and colour.
    pub pen: usize,
    /// Whether it is filled with a repeated pattern, as hatching may be.
    pub is_patterned: bool,
}

/// What a page paints, in order.
pub struct Recording {
    pub page: Box2,
    pub pens: Vec<Pen>,
    pub strokes: Vec<Stroke>,
    pub fills: Vec<Fill>,
    pub letters: Vec<Letter>,
    /// The texts that AutoCAD attaches to lettering that it draws with lines.
    pub comments: Vec<Text>,
    pub pictures: Vec<Box2>,
    pub masks: Vec<Mask>,
}

impl Recording {
    pub fn blank(page: Box2) -> Self {
        let (pens, strokes, fills, letters, comments, pictures, masks) = Default::default();
        Self { page, pens, strokes, fills, letters, comments, pictures, masks }
    }
}

/// Unwinds the interpreter, which has no other way to be stopped.
struct TooMuch;

pub fn record(pdf: &Pdf) -> Result<Vec<Recording>, ReadError> {
    let (cache, mut fonts, mut marks) = (InterpreterCache::new(), Fonts::default(), 0);
    let pages = AssertUnwindSafe(|| {
        let mut upright = |page| {
            let recording = record_page(page, 0.0, &cache, &mut fonts, &mut marks);
            match (turn_to_upright(&recording.letters), fonts.respell()) {
                (None, false) => recording,
                (turn, _) => record_page(page, turn.unwrap_or(0.0), &cache, &mut fonts, &mut marks),
            }
        };
        pdf.pages().iter().map(&mut upright).collect()
    });
    catch_unwind(pages).map_err(|cause| match cause.is::<TooMuch>() {
        true => ReadError::TooLarge(format!("its pages have more than {MOST_MARKS} path segments and letters")),
        false => ReadError::Pdf("it is damaged, so that its pages cannot be drawn; copy or export it again"),
    })
}

/// A print driver may put a sheet on its side without saying so.
fn turn_to_upright(letters: &[Letter]) -> Option<f64> {
    [1.0, 2.0, 3.0].map(|quarters| quarters * FRAC_PI_2).into_iter().find(|turn| {
        let level = letters.iter().filter(|letter| letter.along.dot(&Vec2::from_angle(-turn)) > 0.99);
        level.count() as f64 > MOSTLY * letters.len() as f64
    })
}

fn record_page<'a>(
    page: &Page<'a>,
    turn: f64,
    cache: &InterpreterCache<'a>,
    fonts: &mut Fonts,
    marks: &mut usize,
) -> Recording {
    let unit = MM_A_POINT * page.raw().get::<f64>("UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0);
    let (width, height) = page.render_dimensions();
    let turned = Affine::new(Affine::rotate(turn).as_coeffs().map(f64::round)) * Affine::scale(unit);
    let paper = turned.transform_rect_bbox(Rect::new(0.0, 0.0, width.into(), height.into()));
    let placement = Affine::translate((-paper.x0, -paper.y0)) * turned * page.initial_transform(false).to_kurbo();
    let paper = paper.with_origin((0.0, 0.0));
    let recording = Recording { comments: comments(page, placement), ..Recording::blank(bounds(paper)) };
    let (clips, layers, groups, known_pens) = Default::default();
    let mut recorder = Recorder { recording, clips, layers, groups, known_pens, fonts, marks };
    let settings = InterpreterSettings { render_content: RenderContent::PAGE, ..InterpreterSettings::default() };
    interpret_page(page, &mut Context::new(placement, paper, cache, page.xref(), settings), &mut recorder);
    recorder.recording
}

fn bounds(rect: Rect) -> Box2 {
    Box2::around([Point2::new(rect.x0, rect.y0), Point2::new(rect.x1, rect.y1)])
}

fn string(dictionary: &Dict, key: &str) -> Option<String> {
    let text = dictionary.get::<object::String>(key)?;
    // A byte-order mark overrules the code page.
    Some(encoding_rs::WINDOWS_1252.decode(text.as_bytes()).0.trim_end_matches('\0').to_owned())
}

fn comments(page: &Page, placement: Affine) -> Vec<Text> {
    let comment = |annotation: Dict| {
        string(&annotation, "T").filter(|author| author == "AutoCAD SHX Text")?;
        let [x0, y0, x1, y1] = annotation.get::<[f64; 4]>("Rect")?;
        let place = bounds(placement.transform_rect_bbox(Rect::new(x0, y0, x1, y1)));
        lettering::in_box(&string(&annotation, "Contents")?, place)
    };
    page.raw().get::<Array>("Annots").map_or(Vec::new(), |all| all.iter::<Dict>().filter_map(comment).collect())
}

/// A pen's layer, width and colour, and the bits of its pattern.
type PenKey = (String, Option<i16>, [u8; 3], Vec<u64>);

struct Recorder<'r> {
    recording: Recording,
    clips: Vec<Clip>,
    /// For each level of marked content, the layer that it is on.
    layers: Vec<String>,
    /// For each level of transparency group, whether what lies under it is hidden.
    groups: Vec<bool>,
    known_pens: Map<PenKey, usize>,
    fonts: &'r mut Fonts,
    marks: &'r mut usize,
}

impl Recorder<'_> {
    fn spend(&mut self, marks: usize) {
        *self.marks += marks;
        if *self.marks > MOST_MARKS {
            resume_unwind(Box::new(TooMuch));
        }
    }

    fn clip(&self) -> Clip {
        self.clips.last().cloned().unwrap_or_default()
    }

    /// Whether a fill in this paint leaves bare paper, whatever was there.
    fn erases(&self, props: &DrawProps) -> bool {
        let Paint::Color(colour) = &props.paint else { return false };
        colour.to_rgba().to_rgba8().into_iter().all(|channel| channel >= WHITE)
            && is_opaque(&props.soft_mask, props.blend_mode)
            && !self.groups.contains(&false)
    }

    /// `None` for ink that does not show.
    fn pen(&mut self, props: &DrawProps, stroke: Option<&StrokeProps>) -> Option<usize> {
        let [red, green, blue, alpha] = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().to_rgba8(),
            Paint::Pattern(_) => [0, 0, 0, u8::MAX],
        };
        if red.min(green).min(blue) >= WHITE || alpha <= CLEAR {
            return None;
        }
        let scale = props.transform.determinant().abs().sqrt();
        let weight = stroke.map(|stroke| (100.0 * scale * f64::from(stroke.line_width)).round() as i16);
        let pattern = stroke.map_or(Vec::new(), |stroke| pattern(&stroke.dash_array, scale));
        let layer = self.layers.last().cloned().unwrap_or_default();
        let (pens, colour) = (&mut self.recording.pens, [red, green, blue]);
        let key = (layer.clone(), weight, colour, pattern.iter().map(|length| length.to_bits()).collect());
        Some(*self.known_pens.entry(key).or_insert_with(|| {
            pens.push(Pen { layer, pattern, weight, colour: Some(colour), ..Pen::default() });
            pens.len() - 1
        }))
    }
}

fn is_opaque(mask: &Option<SoftMask>, blend: BlendMode) -> bool {
    mask.is_none() && blend == BlendMode::Normal
}

/// Dashes and gaps, to a hundredth of a millimetre.
fn pattern(lengths: &[f32], scale: f64) -> Vec<f64> {
    let count = lengths.len() * (1 + lengths.len() % 2);
    let signed = lengths.iter().cycle().take(count).zip([1.0, -1.0].into_iter().cycle());
    let pattern =
        Vec::from_iter(signed.map(|(length, sign)| sign * (100.0 * scale * f64::from(*length)).round() / 100.0));
    if pattern.iter().any(|length| *length < 0.0) { pattern } else { Vec::new() }
}

impl<'a> Device<'a> for Recorder<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.spend(path.elements().len());
        let (traces, clip) = (Trace::all_of(path, props.transform), self.clip());
        let is_filled = matches!(mode, DrawMode::Fill(_) | DrawMode::FillAndStroke(..));
        if is_filled && self.erases(&props) {
            let mask = Mask::over(&self.recording, &traces, &clip);
            self.recording.masks.extend(mask);
        }
        if is_filled
            && let Some(pen) = self.pen(&props, None)
            && traces.iter().any(|ring| clip.shows(Point2::mean(ring.corners())))
        {
            let is_patterned = matches!(&props.paint, Paint::Pattern(kind) if matches!(**kind, Pattern::Tiling(_)));
            self.recording.fills.push(Fill { rings: traces.clone(), pen, is_patterned });
        }
        if let DrawMode::Stroke(stroke) | DrawMode::FillAndStroke(_, stroke) = mode
            && let Some(pen) = self.pen(&props, Some(stroke))
        {
            self.recording.strokes.extend(traces.into_iter().map(|trace| Stroke { trace, pen, clip: clip.clone() }));
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        self.spend(run.glyphs().len());
        let (clip, page) = (self.clip(), self.recording.page);
        for glyph in run.glyphs() {
            let (placement, shape) = (props.transform * glyph.transform(), self.fonts.shape(glyph));
            let [start, right, up] =
                [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)].map(|p| point(placement * hayro_interpret::kurbo::Point::from(p)));
            let Some(along) = (right - start).try_unit() else { continue };
            let (advance, height) =
                (shape.advance * start.distance(right), shape.height * along.perp(&(up - start)).abs());
            let middle = start + (along * advance + along.quarter_turn() * height) / 2.0;
            if height > 0.0 && page.contains(middle) && clip.shows(middle) {
                let (text, is_guessed) = (shape.text.clone(), shape.is_guessed);
                self.recording.letters.push(Letter { text, start, along, advance, height, is_guessed });
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.spend(1);
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let shown = self.clip().crop(bounds(props.transform.transform_rect_bbox(pixels)));
        self.recording.pictures.extend(Some(shown).filter(|shown| !shown.is_empty()));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.spend(clip.path.elements().len());
        self.clips.push(self.clip().within(&Trace::all_of(&clip.path, Affine::IDENTITY), self.recording.page));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.spend(1);
        let own = properties.filter(|_| tag == b"OC").and_then(|layer| string(layer, "Name"));
        self.layers.push(own.or(self.layers.last().cloned()).unwrap_or_default());
    }

    fn end_marked_content(&mut self) {
        self.layers.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        self.groups.push(opacity >= 1.0 && is_opaque(&mask, blend));
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
