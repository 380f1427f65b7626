//! Chooses between model space and a layout as the sheet.

use super::flatten::Flattener;
use super::{Document, ReadError, viewports};
use crate::geom::{Affine3 as Placement, Set};
use acadrust::tables::BlockRecord;
use acadrust::{CadDocument, EntityType};

/// Fewer curves than a single view has.
const FEW: usize = 3;

/// Model space is the sheet, unless it is empty or only a layout's viewports put its views in order.
pub fn sheet_of(cad: &CadDocument) -> Result<Document, ReadError> {
    let models: Vec<&BlockRecord> = spaces(cad, "model_space").collect();
    let layouts = spaces(cad, "paper_space");
    let layout = layouts.reduce(|a, b| if b.entity_handles.len() > a.entity_handles.len() { b } else { a });
    if let Some(layout) = layout
        && let Some(sheet) = viewports::compose(cad, layout, &models)?
    {
        return Ok(sheet);
    }
    let mut model = flat(cad, &models)?;
    let paper = flat(cad, layout.as_slice())?;
    if model.entities.is_empty() && paper.entities.len() >= FEW {
        return Ok(Document { bodies: model.bodies, unplaced_blocks: unplaced_blocks(cad), ..paper });
    }
    if model.entities.len() < FEW {
        model.unplaced_blocks = unplaced_blocks(cad);
    }
    model.remarks = paper.texts;
    Ok(model)
}

fn spaces<'a>(cad: &'a CadDocument, kind: &'a str) -> impl Iterator<Item = &'a BlockRecord> {
    let is_named =
        move |name: &str| name.strip_prefix(['*', '$']).is_some_and(|name| name.to_lowercase().starts_with(kind));
    cad.block_records.iter().filter(move |record| is_named(&record.name))
}

fn flat(cad: &CadDocument, records: &[&BlockRecord]) -> Result<Document, ReadError> {
    let mut flattener = Flattener::new(cad);
    flattener.add(records.iter().flat_map(|record| cad.entities_in_block(&record.name)), Placement::identity())?;
    let fullest = records.iter().max_by_key(|record| record.entity_handles.len());
    Ok(Document { space: fullest.map_or(0, |record| record.handle.value()), ..flattener.finish() })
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
