//! Gathers what entities draw, less what layers, clipping and viewports hide.

use super::annotation::{Angle, Dimension, Leader, Text};
use super::document::{Document, Entity, Hatch, Source, Unread};
use super::error::ReadError;
use super::fills::{self, Area};
use super::layers::{Pens, Viewports};
use super::region::{Region, Side};
use super::wipeouts::{self, Wipeout};
use crate::geom::{Affine3 as Placement, Box2, Curve2, Map, Point2};
use std::rc::Rc;

/// The most entities, and points of curves, that blocks may expand to.
const MOST_ENTITIES: usize = 1_000_000;
const MOST_POINTS: usize = 20_000_000;
/// Beyond this a coordinate has no useful precision left.
const FARTHEST: f64 = 1e12;

/// What an entity takes from the references and the viewport that place it.
#[derive(Clone, Default)]
pub struct Context {
    pub placement: Placement,
    /// The entity's own pen and handle; for the entities of a block, at first those of its reference.
    pub pen: Option<usize>,
    pub handle: u64,
    pub inserts: Vec<u64>,
    pub block: Option<usize>,
    pub part_of: PartOf,
    /// Only what lies inside all of these is drawn.
    pub clips: Vec<Rc<Region>>,
    /// The place among the layout's viewports, and the handle, of the one that it is seen through.
    pub viewport: Option<(usize, u64)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum PartOf {
    #[default]
    Drawing,
    Dimension,
    /// A leader, a table or a symbol, whose lines are annotation but whose texts are notes.
    Symbol,
}

impl Context {
    fn pen(&self) -> usize {
        self.pen.unwrap_or_default()
    }
}

pub struct Plot<'a> {
    pub pens: Pens<'a>,
    pub document: Document,
    /// When the sheet is model space, what each viewport of the layout in use covers of it.
    coverage: Vec<Option<Region>>,
    areas: Vec<Area>,
    wipeouts: Vec<Wipeout>,
    /// Leaders, by their place in the document, with the handles of their notes.
    links: Vec<(usize, u64)>,
    paragraphs: usize,
    visited: usize,
    points: usize,
    unusable: usize,
}

impl<'a> Plot<'a> {
    pub fn new(pens: Pens<'a>, coverage: Vec<Option<Region>>) -> Self {
        let (document, areas, wipeouts, links) = Default::default();
        Self { pens, document, coverage, areas, wipeouts, links, paragraphs: 0, visited: 0, points: 0, unusable: 0 }
    }

    pub fn finish(self) -> Document {
        let Self { pens, mut document, mut areas, wipeouts, links, unusable, .. } = self;
        document.pens = pens.into_list();
        let notes: Map<u64, usize> = document.texts.iter().map(|text| (text.handle, text.paragraph)).collect();
        links.into_iter().for_each(|(leader, note)| document.leaders[leader].paragraph = notes.get(&note).copied());
        wipeouts::apply(&wipeouts, &mut document, &mut areas);
        fills::sort_into(areas, &mut document);
        if unusable > 0 {
            document.damage.push(format!("{unusable} curves have infinite or absurd coordinates and were left out"));
        }
        document
    }

    /// Counts one more entity towards the limits.
    pub fn spend(&mut self) -> Result<(), ReadError> {
        self.visited += 1;
        if self.visited > MOST_ENTITIES || self.points > MOST_POINTS {
            let limit = format!("it expands to more than {MOST_ENTITIES} entities or {MOST_POINTS} curve points");
            return Err(ReadError::TooLarge(limit));
        }
        Ok(())
    }

    /// Whether a viewport shows the pen at that place. Where no viewport looks, any one will do.
    fn is_thawed(&self, context: &Context, p: Point2) -> bool {
        let frozen = self.pens.frozen_within(context.pen());
        let viewports = |wanted: &dyn Fn(&Option<Region>) -> bool| -> Viewports {
            self.coverage.iter().enumerate().filter(|(_, region)| wanted(region)).map(|(i, _)| 1 << i).sum()
        };
        let looking = match context.viewport {
            _ if frozen == 0 => return true,
            Some((viewport, _)) => 1 << viewport,
            None => match viewports(&|region| region.as_ref().is_some_and(|region| region.has(Side::Inside, p))) {
                0 => viewports(&|_| true),
                covering => covering,
            },
        };
        looking == 0 || looking & !frozen != 0
    }

    fn shows(&self, context: &Context, p: Point2) -> bool {
        !self.pens.is_off(context.pen())
            && self.is_thawed(context, p)
            && context.clips.iter().all(|clip| clip.has(Side::Inside, p))
    }

    pub fn curves(&mut self, curves: Vec<Curve2>, context: &Context) {
        let mut entities = self.entities(curves, context);
        self.document.entities.append(&mut entities);
    }

    fn entities(&mut self, curves: Vec<Curve2>, context: &Context) -> Vec<Entity> {
        self.visited += curves.len().saturating_sub(1);
        let mut shown = Vec::with_capacity(curves.len());
        for curve in curves {
            self.points += if let Curve2::Free(points) = &curve { points.len() } else { 2 };
            let (length, Box2 { min, max }) = (curve.length(), curve.bounds());
            if !length.is_finite() || !min.iter().chain(max.iter()).all(|value| value.abs() < FARTHEST) {
                self.unusable += 1;
            } else if !self.is_thawed(context, curve.point(0.5)) {
                self.took_liberty("lines on layers that the layout's viewports keep frozen were left out", context);
            } else if length > 0.0 {
                shown.push(curve);
            }
        }
        for clip in &context.clips {
            shown = shown.into_iter().flat_map(|curve| clip.parts(Side::Inside, curve)).collect();
        }
        let source = Source { handle: context.handle, inserts: context.inserts.clone() };
        let (pen, block, annotation) = (context.pen(), context.block, context.part_of != PartOf::Drawing);
        shown.into_iter().map(|curve| Entity { curve, pen, source: source.clone(), block, annotation }).collect()
    }

    /// Adds the lines of one note, and gives its [`Text::paragraph`].
    pub fn note(&mut self, lines: Vec<Text>, context: &Context) -> usize {
        self.paragraphs += 1;
        for line in lines {
            if self.shows(context, line.at) {
                let (annotation, handle) = (context.part_of == PartOf::Dimension, context.handle);
                self.document.texts.push(Text { annotation, paragraph: self.paragraphs, handle, ..line });
            }
        }
        self.paragraphs
    }

    pub fn dimension(&mut self, dimension: Dimension, context: &Context) {
        if dimension.measure.points().iter().all(|&p| self.shows(context, p)) {
            self.document.dimensions.push(dimension);
        }
    }

    pub fn angle(&mut self, angle: Angle, context: &Context) {
        if self.shows(context, angle.on_arc) {
            self.document.angles.push(angle);
        }
    }

    /// `note` is the handle of its text, if that is an entity of its own.
    pub fn leader(&mut self, leader: Leader, note: Option<u64>, context: &Context) {
        if leader.path.first().is_some_and(|&tip| self.shows(context, tip)) {
            self.links.extend(note.map(|note| (self.document.leaders.len(), note)));
            self.document.leaders.push(leader);
        }
    }

    pub fn hatch(&mut self, loops: Vec<Vec<Point2>>, boundary: Vec<Curve2>, solid: bool, context: &Context) {
        self.area(Hatch { loops, solid, pen: context.pen() }, boundary, false, context);
    }

    /// A filled triangle or quadrilateral.
    pub fn fill(&mut self, corners: Vec<Point2>, context: &Context) {
        let boundary = super::shapes::chain(&corners, true);
        self.area(Hatch { loops: vec![corners], solid: true, pen: context.pen() }, boundary, true, context);
    }

    fn area(&mut self, mut hatch: Hatch, boundary: Vec<Curve2>, is_fill: bool, context: &Context) {
        let middle = Box2::around(hatch.loops.iter().flatten().copied()).center();
        if context.part_of != PartOf::Drawing || self.pens.is_off(hatch.pen) || !self.is_thawed(context, middle) {
            return;
        }
        hatch.loops = context.clips.iter().fold(hatch.loops, |loops, clip| clip.area_on(Side::Inside, loops));
        if !hatch.loops.is_empty() {
            let unusable = self.unusable;
            let boundary = self.entities(boundary, context);
            self.unusable = unusable;
            self.areas.push(Area { hatch, boundary, is_fill });
        }
    }

    /// Masks all that was drawn so far.
    pub fn wipeout(&mut self, corners: Vec<Point2>, context: &Context) {
        let middle = Box2::around(corners.iter().copied()).center();
        if context.part_of != PartOf::Drawing || self.pens.is_off(context.pen()) || !self.is_thawed(context, middle) {
            return;
        }
        let loops = context.clips.iter().fold(vec![corners], |loops, clip| clip.area_on(Side::Inside, loops));
        for region in loops.into_iter().filter_map(Region::new) {
            self.wipeouts.push(Wipeout::over(region, &self.document, self.areas.len()));
        }
    }

    pub fn took_liberty(&mut self, liberty: &'static str, context: &Context) {
        if context.part_of == PartOf::Drawing && !self.pens.is_off(context.pen()) {
            self.document.liberties.insert(liberty);
        }
    }

    pub fn unread(&mut self, unread: Unread, context: &Context) {
        let (pen, handle) = (context.pen(), context.handle);
        let clipped = !unread.anywhere && context.clips.iter().any(|clip| !clip.bounds.overlaps(&unread.place));
        let hidden = self.pens.is_off(pen) || clipped || !self.is_thawed(context, unread.place.center());
        if context.part_of == PartOf::Drawing && !hidden {
            self.document.unread.push(Unread { pen: Some(pen), handle, ..unread });
        }
    }
}
