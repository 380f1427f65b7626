//! One small sheet for each drawing convention.

mod aligned;
mod annotation;
mod callouts;
mod contradictions;
mod displaced;
mod figures;
mod flats;
mod free_curves;
mod layouts;
mod notes;
mod omissions;
mod parts;
mod sections;
mod shafts;
mod sizes;
mod slips;
mod sloppiness;
mod symbols;
mod wordings;

use super::{Analysis, Drawing, Style, View, analyse};
use crate::finding::{Kind, Severity};
use crate::geom::{Curve2, Point2, prelude::*};
use crate::read::{Dimension, DimensionKind, Document, Entity, Hatch, Measure, Pen, Source, Text};
use crate::settings::Settings;
use crate::verify::Outcome;

type Point = (f64, f64);

fn point((x, y): Point) -> Point2 {
    Point2::new(x, y)
}

/// A sheet in millimetres, drawn with one pen at a time.
#[derive(Clone)]
struct Sketch {
    document: Document,
    pen: usize,
}

impl Sketch {
    fn new() -> Self {
        let mut sketch = Self { document: Document { unit_code: 4, ..Document::default() }, pen: 0 };
        sketch.plain();
        sketch
    }

    /// A stepped block 60 × 30 × 20 with a hole of diameter 10, in third angle, without its hidden lines.
    fn block_outline() -> Self {
        let mut sketch = Self::new();
        sketch.path(&[(0., 0.), (60., 0.), (60., 8.), (20., 8.), (20., 20.), (0., 20.), (0., 0.)]);
        sketch.rectangle((0., 40.), (60., 70.)).path(&[(20., 40.), (20., 70.)]).circle((40., 52.), 5.);
        sketch.rectangle((80., 0.), (110., 20.)).path(&[(80., 8.), (110., 8.)]);
        sketch
    }

    const HOLE_LINES: [[Point; 2]; 4] =
        [[(35., 0.), (35., 8.)], [(45., 0.), (45., 8.)], [(87., 0.), (87., 8.)], [(97., 0.), (97., 8.)]];

    fn block() -> Self {
        let mut sketch = Self::block_outline();
        sketch.dashed().paths(&Self::HOLE_LINES).plain();
        sketch
    }

    fn pen(&mut self, pen: Pen) -> &mut Self {
        self.pen = self.document.pens.iter().position(|known| *known == pen).unwrap_or(self.document.pens.len());
        self.document.pens.extend((self.pen == self.document.pens.len()).then_some(pen));
        self
    }

    fn layer(&mut self, layer: &str, pattern: &[f64]) -> &mut Self {
        self.pen(Pen { layer: layer.to_owned(), pattern: pattern.to_vec(), ..Pen::default() })
    }

    fn plain(&mut self) -> &mut Self {
        self.layer("0", &[])
    }

    fn dashed(&mut self) -> &mut Self {
        self.layer("0", &[2., -1.])
    }

    fn chained(&mut self) -> &mut Self {
        self.layer("0", &[6., -1., 1., -1.])
    }

    fn curve(&mut self, curve: Curve2) -> &mut Self {
        let source = Source { handle: self.document.entities.len() as u64 + 1, inserts: Vec::new() };
        self.document.entities.push(Entity { curve, pen: self.pen, source, block: None, annotation: false });
        self
    }

    fn path(&mut self, points: &[Point]) -> &mut Self {
        points.windows(2).fold(self, |sketch, pair| sketch.curve(Curve2::Line(point(pair[0]), point(pair[1]))))
    }

    fn paths(&mut self, lines: &[[Point; 2]]) -> &mut Self {
        lines.iter().fold(self, |sketch, line| sketch.path(line))
    }

    fn rectangle(&mut self, low: Point, high: Point) -> &mut Self {
        self.path(&[low, (high.0, low.1), high, (low.0, high.1), low])
    }

    fn circle(&mut self, centre: Point, radius: f64) -> &mut Self {
        self.curve(Curve2::circle(point(centre), radius))
    }

    fn text(&mut self, text: &str, at: Point) -> &mut Self {
        self.document.texts.push(Text::new(text, point(at), 2.5));
        self
    }

    /// As on a page of A4.
    fn plotted(&mut self) -> &mut Self {
        let bounds = crate::geom::Box2::around([point((-90., -70.)), point((207., 140.))]);
        self.document.paper = Some(crate::read::Paper { bounds, grain: 0.01, pages: 1 });
        self
    }

    fn arrow(&mut self, tip: Point, way: Point) -> &mut Self {
        let (tip, way) = (point(tip), point(way).coords);
        self.document.fills.push(vec![
            tip,
            tip - 2.5 * way + 0.4 * way.quarter_turn(),
            tip - 2.5 * way - 0.4 * way.quarter_turn(),
        ]);
        self
    }

    fn dimension(&mut self, from: Point, to: Point, factor: f64, typed: Option<&str>) -> &mut Self {
        let ends = [point(from), point(to)];
        let measure = Measure::Length { ends, along: (ends[1] - ends[0]).normalize() };
        let typed = typed.map(str::to_owned);
        self.document.dimensions.push(Dimension {
            kind: DimensionKind::Aligned,
            measure,
            factor,
            typed,
            diametral: false,
            shown: None,
            handle: 0xD1,
        });
        self
    }

    fn hatch(&mut self, outline: &[Point]) -> &mut Self {
        let loops = vec![outline.iter().map(|&p| point(p)).collect()];
        self.document.hatches.push(Hatch { loops, solid: false, pen: self.pen });
        self
    }

    fn hatch_box(&mut self, low: Point, high: Point) -> &mut Self {
        self.hatch(&[low, (high.0, low.1), high, (low.0, high.1)])
    }

    /// Changes the curves whose middle lies where `wanted` says.
    fn change(&mut self, wanted: impl Fn(Point2) -> bool, mut change: impl FnMut(&Curve2) -> Curve2) -> &mut Self {
        let curves = self.document.entities.iter_mut().map(|entity| &mut entity.curve);
        curves.filter(|curve| wanted(curve.point(0.5))).for_each(|curve| *curve = change(curve));
        self
    }

    fn shift(&mut self, wanted: impl Fn(Point2) -> bool, by: Point) -> &mut Self {
        self.change(wanted, |curve| super::plane::moved(curve, point(by).coords, 1.))
    }

    fn analysis(&self) -> Analysis {
        analyse(&self.document, &Settings::default())
    }

    fn readings(&self, settings: &str) -> Vec<Drawing> {
        analyse(&self.document, &Settings::from_toml(settings).unwrap()).readings.unwrap()
    }

    fn drawing(&self) -> Drawing {
        self.readings("").remove(0)
    }

    fn solve(&self) -> Outcome {
        crate::search::search(&self.readings(""), &crate::goal::Goal::default())
    }

    #[track_caller]
    fn assert_volume(&self, expected: f64) -> Outcome {
        let outcome = self.solve();
        let volume = outcome.solutions.first().map(|solution| solution.solid.volume());
        assert!(volume.is_some_and(|volume| (volume / expected - 1.).abs() < 1e-3), "{volume:?}: {}", outcome.message);
        outcome
    }
}

/// Every stroke of every view, in an order and a form that does not depend on how it was drawn.
fn strokes(drawing: &Drawing) -> Vec<String> {
    let describe = |view: &View, curve: &Curve2, style: Style| {
        let (bounds, round) = (curve.bounds(), matches!(curve, Curve2::Arc { .. }));
        let corners = [bounds.min, bounds.max].map(|p| p.to_array().map(|value| (value * 1e4).round() as i64));
        format!("{} {style:?} {round} {corners:?}", view.names[1])
    };
    let all = drawing.views.iter().flat_map(|view| view.strokes.iter().map(move |stroke| (view, stroke)));
    let certain = all.filter(|(_, stroke)| !stroke.optional);
    let mut strokes: Vec<String> = certain.map(|(view, stroke)| describe(view, &stroke.curve, stroke.style)).collect();
    strokes.sort();
    strokes
}

/// The kinds of the findings that keep a sheet from being exact.
fn doubts(drawing: &Drawing) -> Vec<Kind> {
    drawing.findings.iter().filter(|finding| finding.severity > Severity::Note).map(|finding| finding.kind).collect()
}

fn has(drawing: &Drawing, kind: Kind) -> bool {
    drawing.findings.iter().any(|finding| finding.kind == kind)
}

fn view<'a>(drawing: &'a Drawing, third_angle_name: &str) -> &'a View {
    drawing.views.iter().find(|view| view.names[1] == third_angle_name).unwrap()
}

#[track_caller]
fn assert_is_block(sketch: &Sketch) -> Drawing {
    let drawing = sketch.drawing();
    assert_eq!(strokes(&drawing), strokes(&Sketch::block().drawing()));
    assert_eq!(doubts(&drawing), []);
    drawing
}
