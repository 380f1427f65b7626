//! The outlines of letters in the standard fonts that the interpreter brings with it.

use super::trace::Trace;
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::kurbo::{Affine, BezPath, Rect};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, interpret_page,
};

/// The rings of each ASCII letter, in thousandths of the type size. A font is reached only through a page.
pub fn outlines(font: &str, letters: &str) -> Vec<Vec<Trace>> {
    let codes = String::from_iter(letters.bytes().map(|code| format!("{code:02x}")));
    let file = page_of(&format!("BT /F 1 Tf <{codes}> Tj ET"), font);
    let (pdf, mut specimen) = (Pdf::new(file).expect("the specimen is well formed"), Specimen(Vec::new()));
    let cache = InterpreterCache::new();
    let mut context = Context::new(Affine::IDENTITY, Rect::ZERO, &cache, pdf.xref(), InterpreterSettings::default());
    interpret_page(&pdf.pages()[0], &mut context, &mut specimen);
    specimen.0
}

/// A PDF file of one page, whose content may use the standard font as `/F`.
pub fn page_of(content: &str, font: &str) -> Vec<u8> {
    format!(
        "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n\
         2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj\n\
         3 0 obj << /Type /Page /Parent 2 0 R /Contents 4 0 R \
         /Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /{font} /Encoding /WinAnsiEncoding >> >> >> >> endobj\n\
         4 0 obj << /Length {} >> stream\n{content}\nendstream endobj\ntrailer << /Root 1 0 R >>\n%%EOF\n",
        content.len()
    )
    .into_bytes()
}

struct Specimen(Vec<Vec<Trace>>);

impl<'a> Device<'a> for Specimen {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs() {
            if let Glyph::Outline(glyph) = &**glyph {
                self.0.push(Trace::all_of(&glyph.outline(), Affine::IDENTITY));
            }
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
