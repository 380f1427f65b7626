//! Removes an entity from one place on the sheet, though its block may be inserted in many.

use crate::geom::Map;
use crate::read::Source;
use acadrust::entities::Insert;
use acadrust::{BlockRecord, CadDocument, EntityType, Handle};

#[derive(Default)]
pub struct Eraser {
    /// For an insert that was given a block of its own, each original entity's copy in that block.
    copies: Map<Handle, Map<Handle, Handle>>,
}

impl Eraser {
    pub fn erase(&mut self, cad: &mut CadDocument, source: &Source) -> acadrust::Result<()> {
        let mut within: Option<Handle> = None;
        for &original in &source.inserts {
            let insert = self.current(within, original);
            if let std::collections::hash_map::Entry::Vacant(copy) = self.copies.entry(insert) {
                copy.insert(give_own_block(cad, insert)?);
            }
            within = Some(insert);
        }
        let handle = self.current(within, source.handle);
        cad.remove_entity(handle);
        cad.block_records.iter_mut().for_each(|block| block.entity_handles.retain(|member| *member != handle));
        Ok(())
    }

    fn current(&self, within: Option<Handle>, original: u64) -> Handle {
        let original = Handle::new(original);
        within.and_then(|insert| self.copies.get(&insert)?.get(&original).copied()).unwrap_or(original)
    }
}

/// Points the insert at a copy of its block, unless no other insert shares that.
fn give_own_block(cad: &mut CadDocument, insert: Handle) -> acadrust::Result<Map<Handle, Handle>> {
    let mut copies = Map::default();
    let Some(shared) = cad.get_entity(insert).and_then(as_insert).and_then(|it| cad.block_records.get(&it.block_name))
    else {
        return Ok(copies);
    };
    if cad.entities().filter_map(as_insert).filter(|other| other.block_name.eq_ignore_ascii_case(&shared.name)).count()
        < 2
    {
        return Ok(copies);
    }
    let (members, base_point) = (shared.entity_handles.clone(), shared.base_point);
    let stem = shared.name.trim_start_matches('*');
    let name =
        (1..).map(|n| format!("{stem}-FIXED{n}")).find(|name| !cad.block_records.contains(name)).unwrap_or_default();
    let [handle, block_entity_handle, block_end_handle] = [(); 3].map(|()| cad.allocate_handle());
    let record = BlockRecord { handle, block_entity_handle, block_end_handle, base_point, ..BlockRecord::new(&name) };
    cad.block_records.add(record)?;
    for member in members {
        let Some(mut copy) = cad.get_entity(member).cloned() else { continue };
        let common = copy.common_mut();
        (common.handle, common.owner_handle, common.xdictionary_handle) = (Handle::NULL, handle, None);
        common.reactors.clear();
        if let EntityType::Insert(nested) = &mut copy {
            nested.attributes.iter_mut().for_each(|attribute| attribute.common.handle = cad.allocate_handle());
        }
        copies.insert(member, cad.add_entity(copy)?);
    }
    if let Some(EntityType::Insert(insert)) = cad.get_entity_mut(insert) {
        insert.block_name = name;
    }
    Ok(copies)
}

fn as_insert(entity: &EntityType) -> Option<&Insert> {
    if let EntityType::Insert(insert) = entity { Some(insert) } else { None }
}
