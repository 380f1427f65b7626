//! Chooses between model space and a layout as the sheet.

use super::document::{Document, Unread};
use super::error::ReadError;
use super::flatten::Flattener;
use super::plot::{Context, Plot};
use super::viewports::{self, Window};
use super::{upright, wipeouts};
use crate::geom::{Affine3 as Placement, Box2, Set};
use acadrust::tables::BlockRecord;
use acadrust::{CadDocument, EntityType};

/// Fewer curves than a single view has.
const FEW: usize = 3;

struct Layout<'a> {
    block: &'a BlockRecord,
    windows: Vec<Window<'a>>,
    /// How many entities it has besides viewports.
    content: usize,
    /// Whether it was the last layout to be worked on.
    is_current: bool,
    /// Whether the file opens on it.
    is_open: bool,
}

impl<'a> Layout<'a> {
    fn of(cad: &'a CadDocument, block: &'a BlockRecord) -> Self {
        let content = cad.entities_in_block(&block.name).filter(|it| !matches!(it, EntityType::Viewport(_))).count();
        let is_current = block.name[1..].eq_ignore_ascii_case("paper_space");
        let is_open = is_current && !cad.header.show_model_space;
        Self { block, windows: viewports::windows(cad, block), content, is_current, is_open }
    }

    fn has_view_blocks(&self, cad: &CadDocument, models: &[&BlockRecord]) -> bool {
        self.windows.iter().any(|window| window.has_view_block(cad, models))
    }

    /// The layout in use ranks highest. Every drawing has layouts that nobody set up, and many have old ones.
    fn rank(&self) -> impl Ord + use<> {
        let (shows_model, has_content) = (!self.windows.is_empty(), self.content > 0);
        let is_set_up = shows_model && (has_content || self.windows.len() > 1);
        (self.is_open && shows_model, is_set_up, has_content, self.is_current, self.content)
    }
}

/// Model space is the sheet, unless it is empty or only a layout's viewports put its views in order.
pub fn sheet_of(cad: &CadDocument) -> Result<Document, ReadError> {
    let is_model = |block: &&BlockRecord| is_named(block, "model_space") || is_renamed_model(cad, block);
    let models: Vec<&BlockRecord> = cad.block_records.iter().filter(is_model).collect();
    let layouts = cad.block_records.iter().filter(|block| is_named(block, "paper_space"));
    let mut layouts: Vec<Layout> = layouts.map(|block| Layout::of(cad, block)).collect();
    layouts.sort_by_key(|layout| std::cmp::Reverse(layout.rank()));
    let in_use = layouts.first();
    let mut model = model_space(cad, &models, in_use.map_or(&[], |layout| &layout.windows))?;
    if let Some(sheet) = of_view_blocks(cad, &layouts, &models, model.entities.len() < FEW)? {
        return Ok(sheet);
    }
    let Some(layout) = in_use else { return Ok(with_unplaced_blocks(cad, model)) };
    if layout.has_view_blocks(cad, &models) {
        model
            .assumptions
            .push("the sheet was taken to be model space, and the views on a layout were not read".to_owned());
        return Ok(model);
    }
    if let Some(sheet) = viewports::compose(cad, layout.block, &layout.windows, &models, false)? {
        return Ok(sheet);
    }
    if model.entities.is_empty() {
        let fullest = layouts.iter().max_by_key(|layout| (layout.is_open && layout.content >= FEW, layout.content));
        let fullest = fullest.unwrap_or(layout);
        let mut paper = paper_space(cad, fullest)?;
        for other in layouts.iter().filter(|other| other.content >= FEW && other.block.handle != fullest.block.handle) {
            paper.other_sheets.push(paper_space(cad, other)?);
        }
        if paper.entities.len() >= FEW {
            let unread = [paper.unread.clone(), unread_elsewhere(&model)].concat();
            return Ok(Document { bodies: model.bodies, unplaced_blocks: unplaced_blocks(cad), unread, ..paper });
        }
    }
    let paper = paper_space(cad, layout)?;
    note_overlays(cad, layout, &paper, &mut model);
    let texts = paper.texts;
    *if layout.is_open || !layout.windows.is_empty() { &mut model.remarks } else { &mut model.idle_remarks } = texts;
    Ok(with_unplaced_blocks(cad, model))
}

/// Lines and wipeouts that a layout puts over a viewport change what the plot shows of model space.
fn note_overlays(cad: &CadDocument, layout: &Layout, paper: &Document, model: &mut Document) {
    let Some(to_sheet) = model.lie.to_space.try_inverse().filter(|_| !layout.windows.is_empty()) else { return };
    let drawn = paper.entities.iter().filter(|entity| !entity.annotation && !paper.pens[entity.pen].off);
    let lines = drawn.map(|it| ("a line", it.curve.bounds(), Some(model.pens.len() + it.pen), it.source.handle));
    let masks = cad.entities_in_block(&layout.block.name).filter_map(|entity| {
        let EntityType::Wipeout(mask) = entity else { return None };
        Some((
            "a wipeout",
            Box2::around(wipeouts::corners(mask, &Placement::identity())),
            None,
            mask.common.handle.value(),
        ))
    });
    for (what, bounds, pen, handle) in lines.chain(masks) {
        if let Some(place) = layout.windows.iter().find_map(|window| window.beneath(bounds, &to_sheet)) {
            let what = format!("{what} that the layout puts over a viewport");
            model.unread.push(Unread { what, remedy: "move it to model space", place, anywhere: false, pen, handle });
        }
    }
    model.pens.extend(paper.pens.iter().cloned());
}

/// What could not be read of a space that is not the sheet, as far as it may hold the views.
fn unread_elsewhere(other: &Document) -> Vec<Unread> {
    let unread = other.unread.iter().filter(|unread| unread.anywhere).cloned();
    unread.map(|unread| Unread { pen: None, place: Box2::EMPTY, ..unread }).collect()
}

/// The layout that places the views of Inventor or of model documentation, unless the drafter works in model space.
fn of_view_blocks<'a>(
    cad: &'a CadDocument,
    layouts: &[Layout<'a>],
    models: &[&'a BlockRecord],
    model_is_bare: bool,
) -> Result<Option<Document>, ReadError> {
    let mut sheets = layouts.iter().filter(|layout| layout.has_view_blocks(cad, models));
    let Some(layout) = sheets.next().filter(|layout| layout.is_open || model_is_bare) else { return Ok(None) };
    let mut sheet = viewports::compose(cad, layout.block, &layout.windows, models, true)?;
    if let Some(sheet) = &mut sheet {
        for other in sheets {
            sheet.other_sheets.extend(viewports::compose(cad, other.block, &other.windows, models, true)?);
        }
    }
    Ok(sheet)
}

fn is_named(block: &BlockRecord, space: &str) -> bool {
    block.name.strip_prefix(['*', '$']).is_some_and(|name| name.to_lowercase().starts_with(space))
}

/// A DWG file's header points at model space, whatever that is called.
fn is_renamed_model(cad: &CadDocument, block: &BlockRecord) -> bool {
    cad.dwg_source_version.is_some()
        && block.handle == cad.header.model_space_block_handle
        && !is_named(block, "paper_space")
}

/// Model space set upright, without the layers that the viewports freeze.
fn model_space<'a>(
    cad: &'a CadDocument,
    models: &[&'a BlockRecord],
    windows: &[Window<'a>],
) -> Result<Document, ReadError> {
    let upright::Upright { placement, side_is_guessed } = upright::of(cad, models, windows.iter().map(|it| it.camera));
    let coverage = windows.iter().map(|window| window.coverage(&placement)).collect();
    let mut flattener = Flattener::new(cad, Plot::new(viewports::pens(cad, windows), coverage));
    models.iter().try_for_each(|model| flattener.block(model, &Context { placement, ..Context::default() }))?;
    let space = models.iter().max_by_key(|model| model.entity_handles.len()).map_or(0, |model| model.handle.value());
    let mut document = Document { space, lie: upright::lie(&placement), ..flattener.finish() };
    if placement != Placement::identity() {
        document.liberties.insert("the sheet is drawn in a turned plane and was set upright; places are given so");
    }
    if side_is_guessed {
        let guess = "the sheet is drawn in a plane that stands on edge, and no saved view says from which side it is \
                     seen, so the solid may be its mirror image";
        document.assumptions.push(guess.to_owned());
    }
    Ok(document)
}

fn paper_space(cad: &CadDocument, layout: &Layout) -> Result<Document, ReadError> {
    let mut flattener = Flattener::new(cad, Plot::new(viewports::pens(cad, &[]), Vec::new()));
    flattener.block(layout.block, &Context::default())?;
    Ok(Document { space: layout.block.handle.value(), ..flattener.finish() })
}

fn with_unplaced_blocks(cad: &CadDocument, model: Document) -> Document {
    Document { unplaced_blocks: if model.entities.len() < FEW { unplaced_blocks(cad) } else { 0 }, ..model }
}

fn unplaced_blocks(cad: &CadDocument) -> usize {
    let placed = cad.entities().filter_map(|entity| match entity {
        EntityType::Insert(insert) => Some(insert.block_name.to_lowercase()),
        EntityType::Dimension(dimension) => Some(dimension.base().block_name.to_lowercase()),
        _ => None,
    });
    let placed: Set<String> = placed.collect();
    let unplaced = |name: &String| !placed.contains(name) && !name.contains("_space") && !name.starts_with('_');
    let names = cad.block_records.iter().map(|record| record.name.to_lowercase());
    names.filter(unplaced).filter(|name| cad.entities_in_block(name).count() >= FEW).count()
}
