//! Chooses between model space and a layout as the sheet.

use super::flatten::Flattener;
use super::{Document, ReadError};
use crate::geom::Set;
use acadrust::{CadDocument, EntityType};
use glam::DAffine3 as Placement;

/// Fewer curves than a single view has.
const FEW: usize = 3;

pub fn sheet_of(cad: &CadDocument) -> Result<Document, ReadError> {
    let mut model = space(cad, "model_space")?;
    let paper = space(cad, "paper_space")?;
    if model.entities.is_empty() && paper.entities.len() >= FEW {
        return Ok(Document { bodies: model.bodies, unplaced_blocks: unplaced_blocks(cad), ..paper });
    }
    if model.entities.len() < FEW {
        model.unplaced_blocks = unplaced_blocks(cad);
    }
    model.remarks = paper.texts;
    Ok(model)
}

fn space(cad: &CadDocument, name: &str) -> Result<Document, ReadError> {
    let mut flattener = Flattener::new(cad);
    let named =
        cad.block_records.iter().filter(|record| record.name.trim_start_matches(['*', '$']).eq_ignore_ascii_case(name));
    let mut space = 0;
    for record in named {
        flattener.add(cad.entities_in_block(&record.name), Placement::IDENTITY)?;
        space = record.handle.value();
    }
    Ok(Document { space, ..flattener.finish() })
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
