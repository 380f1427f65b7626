//! Walks a space and its blocks, and hands what each entity draws to the plot.

use super::annotation::Leader;
use super::blocks::{self, DrawOrder};
use super::document::Document;
use super::error::ReadError;
use super::layers::Look;
use super::plot::{Context, PartOf, Plot};
use super::proxy::{self, Primitive};
use super::shapes::{self, plane, seen, vec3};
use super::{dimension, foreign, hatch, text, wide, wipeouts};
use crate::geom::{Affine3 as Placement, Point2, Vec3, prelude::*};
use acadrust::entities::{Dimension, Insert, MultiLeader, Solid, Table};
use acadrust::{BlockRecord, CadDocument, EntityType};
use std::rc::Rc;

const DEEPEST_NESTING: usize = 64;

pub struct Flattener<'a> {
    cad: &'a CadDocument,
    pub plot: Plot<'a>,
    order: DrawOrder<'a>,
    open_blocks: Vec<&'a str>,
}

impl<'a> Flattener<'a> {
    pub fn new(cad: &'a CadDocument, plot: Plot<'a>) -> Self {
        Self { cad, plot, order: DrawOrder::of(cad), open_blocks: Vec::new() }
    }

    pub fn finish(self) -> Document {
        Document { unit_code: self.cad.header.insertion_units, ..self.plot.finish() }
    }

    /// Adds the entities of a block or a space.
    pub fn block(&mut self, block: &'a BlockRecord, context: &Context) -> Result<(), ReadError> {
        if self.open_blocks.contains(&block.name.as_str()) {
            return Err(ReadError::Unreadable(format!("the block {:?} contains itself", block.name)));
        }
        if self.open_blocks.len() > DEEPEST_NESTING {
            return Err(ReadError::TooLarge(format!("its blocks are nested more than {DEEPEST_NESTING} deep")));
        }
        self.open_blocks.push(&block.name);
        let mut own = context.clone();
        for entity in self.order.entities(self.cad, block) {
            self.plot.spend()?;
            let common = entity.common();
            if !common.invisible {
                (own.pen, own.handle) = (Some(self.plot.pens.of(common.into(), context.pen)), common.handle.value());
                self.entity(entity, &own)?;
            }
        }
        self.open_blocks.pop();
        Ok(())
    }

    fn entity(&mut self, entity: &'a EntityType, context: &Context) -> Result<(), ReadError> {
        let (cad, placement) = (self.cad, &context.placement);
        match entity {
            EntityType::Insert(insert) => self.insert(insert, context)?,
            EntityType::Dimension(native) => self.dimension(native, context)?,
            EntityType::Table(table) => self.table(table, context)?,
            EntityType::Leader(leader) => {
                let path: Vec<Point2> = leader.vertices.iter().map(|&p| seen(placement, p)).collect();
                self.plot.curves(shapes::chain(&path, false), &Context { part_of: PartOf::Symbol, ..context.clone() });
                let note = Some(leader.annotation_handle.value()).filter(|&note| note != 0);
                self.plot.leader(Leader { path, paragraph: None, handle: context.handle }, note, context);
            }
            EntityType::MultiLeader(leader) => self.multileader(leader, context),
            EntityType::Text(own) => _ = self.plot.note(text::of_text(cad, own, placement), context),
            EntityType::MText(own) => _ = self.plot.note(text::of_paragraph(cad, own, placement), context),
            EntityType::AttributeDefinition(own) if !context.inserts.is_empty() => {
                self.plot.note(text::of_definition(cad, own, placement), context);
            }
            EntityType::Hatch(native) => {
                let (loops, boundary) = hatch::boundary(native, placement, cad.dwg_source_version.is_some());
                self.plot.hatch(loops, boundary, native.is_solid, context);
            }
            EntityType::Solid(solid) => self.solid(solid, context),
            EntityType::Wipeout(wipeout) => self.plot.wipeout(wipeouts::corners(wipeout, placement), context),
            EntityType::MLine(line) => {
                for (linetype, curves) in wide::multiline(cad, line, placement) {
                    let own = self.restyled(context, None, linetype);
                    self.plot.curves(curves, &own);
                }
            }
            EntityType::Unknown(_) | EntityType::Extended(_) => self.add_on(entity, context),
            _ => {
                self.plot.curves(shapes::curves(entity, placement), context);
                wide::arrowheads(entity, placement).into_iter().for_each(|corners| self.plot.fill(corners, context));
                self.pass_over(entity, context);
            }
        }
        Ok(())
    }

    fn pass_over(&mut self, entity: &EntityType, context: &Context) {
        self.plot.document.bodies += usize::from(foreign::is_body(entity));
        self.plot.document.attachments += usize::from(foreign::is_attachment(entity));
        if let Some(unread) = foreign::unread(self.cad, entity, &context.placement) {
            self.plot.unread(unread, context);
        }
    }

    /// The context for a part of an entity that has a layer or a linetype of its own.
    fn restyled(&mut self, context: &Context, layer: Option<&str>, linetype: Option<&str>) -> Context {
        let linetype = linetype.unwrap_or(if layer.is_some() { "ByLayer" } else { "ByBlock" });
        let look = Look { layer: layer.unwrap_or("0"), linetype, weight: acadrust::LineWeight::ByBlock };
        Context { pen: Some(self.plot.pens.of(look, context.pen)), ..context.clone() }
    }

    fn insert(&mut self, insert: &'a Insert, context: &Context) -> Result<(), ReadError> {
        // The views of Inventor and of model documentation lie on top of each other, each for its own viewport.
        if insert
            .view_rep_handle
            .is_some_and(|own| !own.is_null() && context.viewport.map(|it| it.1) != Some(own.value()))
        {
            return Ok(());
        }
        let block = self.cad.block_records.get(&insert.block_name);
        let is_external = block.is_some_and(|block| block.flags.is_xref || block.flags.is_xref_overlay);
        self.plot.document.attachments += usize::from(is_external);
        if (is_external || block.is_none()) && !context.pen.is_some_and(|pen| self.plot.pens.is_frozen(pen)) {
            self.plot.unread(foreign::missing_block(insert, block, &context.placement), context);
        }
        if let Some(block) = block {
            self.array(insert, block, context)?;
        }
        for attribute in insert.attributes.iter().filter(|attribute| !attribute.common.invisible) {
            let pen = Some(self.plot.pens.of((&attribute.common).into(), context.pen));
            let own = Context { pen, handle: attribute.common.handle.value(), ..context.clone() };
            self.plot.note(text::of_attribute(self.cad, attribute, &context.placement), &own);
        }
        Ok(())
    }

    fn array(&mut self, insert: &Insert, block: &'a BlockRecord, context: &Context) -> Result<(), ReadError> {
        let mut inner = inside(context, context.part_of);
        let first = context.placement * blocks::placement(insert, block, 0, 0);
        inner.clips.extend(blocks::clip(self.cad, insert, &first).map(Rc::new));
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.plot.spend()?;
                inner.placement = context.placement * blocks::placement(insert, block, row, column);
                inner.block = Some(self.plot.document.blocks.len());
                self.plot.document.blocks.push(insert.block_name.clone());
                self.block(block, &inner)?;
            }
        }
        Ok(())
    }

    fn is_off(&self, context: &Context) -> bool {
        context.pen.is_some_and(|pen| self.plot.pens.is_off(pen))
    }

    fn dimension(&mut self, native: &Dimension, context: &Context) -> Result<(), ReadError> {
        let first = self.plot.document.texts.len();
        if let Some(block) = self.cad.block_records.get(&native.base().block_name).filter(|_| !self.is_off(context)) {
            self.block(block, &inside(context, PartOf::Dimension))?;
        }
        let words: Vec<&str> = self.plot.document.texts[first..].iter().map(|text| text.text.as_str()).collect();
        let words = (!words.is_empty()).then(|| words.join(" "));
        if let Some(length) = dimension::length(self.cad, native, &context.placement, words.clone()) {
            self.plot.dimension(length, context);
        } else if let Some(angle) = dimension::angle(self.cad, native, &context.placement, words) {
            self.plot.angle(angle, context);
        }
        Ok(())
    }

    /// A table keeps its rules and its texts in a block, as a dimension does.
    fn table(&mut self, table: &Table, context: &Context) -> Result<(), ReadError> {
        let records = &self.cad.block_records;
        let by_handle = || records.iter().find(|block| Some(block.handle) == table.block_record_handle);
        let Some(block) = records.get(&table.block_name).or_else(by_handle).filter(|_| !self.is_off(context)) else {
            return Ok(());
        };
        let (x, z) = (vec3(table.horizontal_direction).normalize_or(Vec3::X), vec3(table.normal).normalize_or(Vec3::Z));
        let placement =
            context.placement * Placement::from_cols(x, z.cross(&x), z, shapes::point3(table.insertion_point));
        self.block(block, &Context { placement, ..inside(context, PartOf::Symbol) })
    }

    fn multileader(&mut self, leader: &MultiLeader, context: &Context) {
        let lines = text::of_multileader(self.cad, &leader.context, &context.placement);
        let has_note = !lines.is_empty();
        let paragraph = Some(self.plot.note(lines, context)).filter(|_| has_note);
        for root in &leader.context.leader_roots {
            for line in root.lines.iter().filter(|line| !line.points.is_empty()) {
                let points = line.points.iter().chain([&root.connection_point]);
                let path = points.map(|&p| seen(&context.placement, p)).collect();
                self.plot.leader(Leader { path, paragraph, handle: context.handle }, None, context);
            }
        }
    }

    fn solid(&mut self, solid: &Solid, context: &Context) {
        let own = context.placement * plane(solid.normal, 0.0);
        let corners = [solid.first_corner, solid.second_corner, solid.fourth_corner, solid.third_corner];
        let corners = corners.map(|corner| seen(&own, corner));
        match wide::trace(corners).filter(|_| solid.is_trace) {
            Some(line) => {
                self.plot.curves(vec![line], context);
                self.plot.took_liberty("wide traces were read as their middle lines", context);
            }
            None => self.plot.fill(corners.to_vec(), context),
        }
    }

    /// An add-on program's entity is read by the graphics that it saved for programs that do not know it.
    fn add_on(&mut self, entity: &EntityType, context: &Context) {
        let Some(class) = foreign::class_of(self.cad, entity) else { return self.pass_over(entity, context) };
        let part_of = if foreign::is_annotation(&class) { PartOf::Symbol } else { context.part_of };
        let context = Context { part_of, ..context.clone() };
        let graphics = proxy::graphics(self.cad, entity, &context.placement);
        if !graphics.primitives.is_empty() {
            self.plot.took_liberty("the entities of an add-on program were read from their proxy graphics", &context);
        }
        for (primitive, layer, linetype) in graphics.primitives {
            let own = self.restyled(&context, layer, linetype);
            match primitive {
                Primitive::Curves(curves) => self.plot.curves(curves, &own),
                Primitive::Fill(corners) => self.plot.fill(corners, &own),
                Primitive::Note(lines) => _ = self.plot.note(lines, &own),
            }
        }
        if !graphics.is_complete {
            self.pass_over(entity, &context);
        }
    }
}

/// The context for the entities of the block that an entity places.
fn inside(context: &Context, part_of: PartOf) -> Context {
    let mut inner = Context { part_of, ..context.clone() };
    inner.inserts.push(context.handle);
    inner
}
