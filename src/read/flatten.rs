//! Expands blocks and resolves what entities inherit from them and from their layers.

use super::shapes::{self, plane, seen, vec3};
use super::{Document, Entity, Pen, ReadError, Source, Text, dimension, hatch};
use crate::geom::{Affine3 as Placement, Curve2, Map, Point2, Vec2, Vec3, prelude::*};
use acadrust::entities::{EntityCommon, Insert, MText};
use acadrust::{CadDocument, EntityType, LineWeight};

/// The most entities, and points of curves, that blocks may expand to.
const MOST_ENTITIES: usize = 1_000_000;
const MOST_POINTS: usize = 20_000_000;
const DEEPEST_NESTING: usize = 64;
/// Beyond this a coordinate has no useful precision left.
const FARTHEST: f64 = 1e12;

/// What the entities of a block take from the reference that places it.
#[derive(Clone, Default)]
struct Context {
    placement: Placement,
    pen: Option<usize>,
    inserts: Vec<u64>,
    block: Option<usize>,
    annotation: bool,
}

pub struct Flattener<'a> {
    cad: &'a CadDocument,
    document: Document,
    pens: Map<(&'a str, &'a str, i16, Option<usize>), usize>,
    open_blocks: Vec<&'a str>,
    visited: usize,
    points: usize,
    unusable: usize,
}

impl<'a> Flattener<'a> {
    pub fn new(cad: &'a CadDocument) -> Self {
        let document = Document { unit_code: cad.header.insertion_units, ..Document::default() };
        Self { cad, document, pens: Map::default(), open_blocks: Vec::new(), visited: 0, points: 0, unusable: 0 }
    }

    /// Adds the entities of a space.
    pub fn add(
        &mut self,
        entities: impl Iterator<Item = &'a EntityType>,
        placement: Placement,
    ) -> Result<(), ReadError> {
        let context = Context { placement, ..Context::default() };
        entities.into_iter().try_for_each(|entity| self.entity(entity, &context))
    }

    pub fn document(&mut self) -> &mut Document {
        &mut self.document
    }

    pub fn finish(mut self) -> Document {
        if self.unusable > 0 {
            let count = self.unusable;
            self.document.damage.push(format!("{count} curves have infinite or absurd coordinates and were left out"));
        }
        self.document
    }

    fn spend(&mut self) -> Result<(), ReadError> {
        self.visited += 1;
        if self.visited > MOST_ENTITIES || self.points > MOST_POINTS {
            let limit = format!("it expands to more than {MOST_ENTITIES} entities or {MOST_POINTS} curve points");
            return Err(ReadError::TooLarge(limit));
        }
        Ok(())
    }

    fn entity(&mut self, entity: &'a EntityType, context: &Context) -> Result<(), ReadError> {
        self.spend()?;
        let common = entity.common();
        if common.invisible {
            return Ok(());
        }
        let pen = self.pen(common, context.pen);
        let placement = &context.placement;
        match entity {
            EntityType::Insert(insert) => self.insert(insert, pen, context)?,
            EntityType::Dimension(native) => {
                let inner = Context { annotation: true, ..self.inside(common, pen, context) };
                let first = self.document.texts.len();
                self.block(&native.base().block_name, &inner)?;
                let words: Vec<&str> = self.document.texts[first..].iter().map(|text| text.text.as_str()).collect();
                let words = (!words.is_empty()).then(|| words.join(" "));
                self.document.dimensions.extend(dimension::flatten(self.cad, native, placement, words));
            }
            EntityType::Leader(leader) => {
                let points: Vec<Point2> = leader.vertices.iter().map(|&p| seen(placement, p)).collect();
                self.curves(
                    shapes::chain(&points, false),
                    common,
                    pen,
                    &Context { annotation: true, ..context.clone() },
                );
            }
            EntityType::MultiLeader(leader) => {
                let note = &leader.context;
                let at = seen(placement, note.text_location);
                self.text(&note.text_string, at, Vec2::X * note.text_height, Vec2::new(0.0, 1.0), context);
            }
            EntityType::Text(text) => {
                let own = *placement * plane(text.normal, 0.0);
                let anchor = anchor(text.horizontal_alignment as usize, text.vertical_alignment as usize);
                let at = text.alignment_point.filter(|_| anchor != Vec2::zeros()).unwrap_or(text.insertion_point);
                self.text(&text.value, seen(&own, at), run(&own, text.rotation, text.height), anchor, context);
            }
            EntityType::MText(text) => self.paragraph(text, context),
            EntityType::Hatch(_) | EntityType::Solid(_) if context.annotation => {}
            EntityType::Hatch(native) => self.document.hatches.push(hatch::flatten(native, placement, pen)),
            EntityType::Solid(fill) => {
                let own = *placement * plane(fill.normal, 0.0);
                let corners = [fill.first_corner, fill.second_corner, fill.fourth_corner, fill.third_corner];
                self.document.fills.push(corners.map(|corner| seen(&own, corner)).to_vec());
            }
            EntityType::Solid3D(_)
            | EntityType::Body(_)
            | EntityType::Surface(_)
            | EntityType::Mesh(_)
            | EntityType::Face3D(_)
            | EntityType::PolyfaceMesh(_)
            | EntityType::PolygonMesh(_) => self.document.bodies += 1,
            EntityType::RasterImage(_) | EntityType::Underlay(_) => self.document.attachments += 1,
            _ => self.curves(shapes::curves(entity, placement), common, pen, context),
        }
        Ok(())
    }

    fn curves(&mut self, curves: Vec<Curve2>, common: &EntityCommon, pen: usize, context: &Context) {
        self.visited += curves.len().saturating_sub(1);
        for curve in curves {
            self.points += if let Curve2::Free(points) = &curve { points.len() } else { 2 };
            let (length, bounds) = (curve.length(), curve.bounds());
            if !length.is_finite() || !bounds.min.iter().chain(bounds.max.iter()).all(|value| value.abs() < FARTHEST) {
                self.unusable += 1;
            } else if length > 0.0 {
                let source = Source { handle: common.handle.value(), inserts: context.inserts.clone() };
                let Context { block, annotation, .. } = *context;
                self.document.entities.push(Entity { curve, pen, source, block, annotation });
            }
        }
    }

    fn inside(&self, common: &EntityCommon, pen: usize, context: &Context) -> Context {
        let mut inner = Context { pen: Some(pen), ..context.clone() };
        inner.inserts.push(common.handle.value());
        inner
    }

    fn insert(&mut self, insert: &'a Insert, pen: usize, context: &Context) -> Result<(), ReadError> {
        let Some(record) = self.cad.block_records.get(&insert.block_name) else { return Ok(()) };
        self.document.attachments += usize::from(record.flags.is_xref);
        let turned = context.placement
            * plane(insert.normal, 0.0)
            * Placement::from_translation(vec3(insert.insert_point))
            * Placement::from_rotation_z(insert.rotation);
        let scaled = Placement::from_scale(Vec3::new(insert.x_scale(), insert.y_scale(), insert.z_scale()))
            * Placement::from_translation(-vec3(record.base_point));
        let mut inner = self.inside(&insert.common, pen, context);
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.spend()?;
                let step =
                    Vec3::new(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing, 0.0);
                inner.placement = turned * Placement::from_translation(step) * scaled;
                inner.block = Some(self.document.blocks.len());
                self.document.blocks.push(insert.block_name.clone());
                self.block(&insert.block_name, &inner)?;
            }
        }
        for attribute in &insert.attributes {
            let own = context.placement * plane(attribute.normal, 0.0);
            let (at, run) = (seen(&own, attribute.insertion_point), run(&own, attribute.rotation, attribute.height));
            self.text(&attribute.value, at, run, Vec2::zeros(), context);
        }
        Ok(())
    }

    fn block(&mut self, name: &'a str, context: &Context) -> Result<(), ReadError> {
        if self.open_blocks.iter().any(|open| open.eq_ignore_ascii_case(name)) {
            return Err(ReadError::Unreadable(format!("the block {name:?} contains itself")));
        }
        if self.open_blocks.len() == DEEPEST_NESTING {
            return Err(ReadError::TooLarge(format!("its blocks are nested more than {DEEPEST_NESTING} deep")));
        }
        self.open_blocks.push(name);
        self.cad.entities_in_block(name).try_for_each(|entity| self.entity(entity, context))?;
        self.open_blocks.pop();
        Ok(())
    }

    fn pen(&mut self, common: &'a EntityCommon, parent: Option<usize>) -> usize {
        let (cad, pens) = (self.cad, &mut self.document.pens);
        *self.pens.entry((&common.layer, &common.linetype, common.line_weight.value(), parent)).or_insert_with(|| {
            let pen = resolve(cad, common, parent.map(|parent| &pens[parent]));
            pens.push(pen);
            pens.len() - 1
        })
    }

    fn paragraph(&mut self, text: &MText, context: &Context) {
        let attachment = (text.attachment_point as usize).saturating_sub(1);
        let anchor = Vec2::new((attachment % 3) as f64 / 2.0, 1.0 - (attachment / 3) as f64 / 2.0);
        let placement = &context.placement;
        let run = run(placement, text.rotation, text.height);
        self.text(&text.value, seen(placement, text.insertion_point), run, anchor, context);
    }

    /// `run` points along the text and is as long as a letter is high. `anchor` says where in the
    /// text's box `at` lies, from (0, 0) at the lower left to (1, 1).
    fn text(&mut self, value: &str, at: Point2, run: Vec2, anchor: Vec2, context: &Context) {
        const LINE_SPACING: f64 = 5.0 / 3.0;
        let value = plain(value);
        let depth = 1.0 + LINE_SPACING * value.lines().count().saturating_sub(1) as f64;
        for (row, line) in value.lines().map(str::trim).enumerate().filter(|(_, line)| !line.is_empty()) {
            let across = (0.5 - anchor.x) * Text::LETTER_WIDTH * line.chars().count() as f64;
            let up = (1.0 - anchor.y) * depth - 0.5 - LINE_SPACING * row as f64;
            let at = at + run * across + run.quarter_turn() * up;
            if at.is_finite() {
                let (height, angle, annotation) = (run.norm(), run.to_angle(), context.annotation);
                self.document.texts.push(Text { text: line.to_owned(), at, height, angle, annotation });
            }
        }
    }
}

fn run(placement: &Placement, rotation: f64, height: f64) -> Vec2 {
    placement.transform_vector(&(Vec2::from_angle(rotation).push(0.0) * height)).xy()
}

/// Where a text's alignment point lies in its box, from the DXF justification codes.
fn anchor(horizontal: usize, vertical: usize) -> Vec2 {
    match (horizontal, vertical) {
        (4, _) => Vec2::repeat(0.5),
        (3 | 5, _) => Vec2::new(1.0, 0.0),
        _ => Vec2::new(horizontal as f64 / 2.0, vertical.saturating_sub(1) as f64 / 2.0),
    }
}

/// The text without its formatting codes.
pub fn plain(text: &str) -> String {
    if text.contains(['\\', '{', '%']) {
        acadrust::entities::mtext_format::parse_mtext(text, true).to_plain_text()
    } else {
        text.to_owned()
    }
}

fn resolve(cad: &CadDocument, common: &EntityCommon, parent: Option<&Pen>) -> Pen {
    let name = parent.filter(|_| common.layer == "0").map_or(&common.layer, |parent| &parent.layer);
    let layer = cad.layers.get(name);
    let linetype = match common.linetype.to_ascii_lowercase().as_str() {
        "" | "bylayer" => layer.map(|layer| &layer.line_type),
        "byblock" => parent.map(|parent| &parent.linetype),
        _ => Some(&common.linetype),
    };
    let linetype = linetype.map_or("Continuous", String::as_str).to_owned();
    let weight = match (common.line_weight, layer.map(|layer| layer.line_weight)) {
        (LineWeight::Value(weight), _) | (LineWeight::ByLayer, Some(LineWeight::Value(weight))) => Some(weight),
        (LineWeight::ByBlock, _) => parent.and_then(|parent| parent.weight),
        _ => None,
    };
    let elements = cad.line_types.get(&linetype).map_or(&[][..], |linetype| &linetype.elements);
    let frozen = |name: &str| cad.layers.get(name).is_some_and(|layer| layer.flags.frozen);
    let off = layer.is_some_and(|layer| layer.flags.off || layer.flags.frozen)
        || parent.is_some_and(|parent| frozen(&parent.layer));
    Pen { layer: name.clone(), linetype, pattern: elements.iter().map(|element| element.length).collect(), weight, off }
}
