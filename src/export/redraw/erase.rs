//! Removes an entity from one place on the sheet, though its block may be inserted in many.

use super::dxf::{Dxf, RecordId};
use super::groups::{EXTENDED, FLAGS, Group, HANDLE, MEMBER, NAME, OWNER, Record};
use crate::geom::Map;
use std::collections::hash_map::Entry;

/// A block repeats its name under this code.
const SECOND_NAME: i32 = 3;
/// The flag of a block whose name starts with `*`.
const ANONYMOUS: i64 = 1;

#[derive(Default)]
pub struct Eraser {
    /// For an insert that was given a block of its own, each original record's copy in that block.
    copies: Map<RecordId, Map<RecordId, RecordId>>,
}

impl Eraser {
    /// `path` has the inserts that place the entity, outermost first, and then the entity.
    pub fn erase(&mut self, dxf: &mut Dxf, path: &[RecordId]) {
        let mut current = path[0];
        for inner in &path[1..] {
            if let Entry::Vacant(copies) = self.copies.entry(current) {
                copies.insert(give_own_block(dxf, current).unwrap_or_default());
            }
            current = *self.copies[&current].get(inner).unwrap_or(inner);
        }
        let handle = dxf[current].handle();
        erase(dxf, current);
        handle.into_iter().for_each(|handle| forget(dxf, handle));
    }
}

pub fn erase(dxf: &mut Dxf, entity: RecordId) {
    dxf.with_parts(entity).into_iter().for_each(|part| dxf[part] = Record::default());
}

/// Takes an erased entity out of its groups, and erases the objects that it owned.
fn forget(dxf: &mut Dxf, handle: u64) {
    if dxf.in_order().into_iter().any(|id| dxf[id].handle() == Some(handle)) {
        return;
    }
    let (objects, mut erased) = (dxf.members(&["OBJECTS"]), vec![handle]);
    while let Some(handle) = erased.pop() {
        for &id in &objects {
            let object = &mut dxf[id];
            if object.is("GROUP") {
                object.groups.retain(|group| group.code != MEMBER || group.as_handle() != Some(handle));
            } else if object.get(OWNER).and_then(Group::as_handle) == Some(handle) {
                erased.extend(std::mem::take(object).handle());
            }
        }
    }
}

/// Points the insert at a copy of its block, and gives each record's copy. `None` if no other insert shares it.
fn give_own_block(dxf: &mut Dxf, insert: RecordId) -> Option<Map<RecordId, RecordId>> {
    let shared = dxf[insert].text(NAME).to_vec();
    dxf.in_order().into_iter().find(|id| *id != insert && dxf[*id].is("INSERT") && dxf[*id].is_named(&shared))?;
    let (block, blocks) = (dxf.block(&shared)?, dxf.section("BLOCKS")?);
    let stem = shared.strip_prefix(b"*").unwrap_or(&shared);
    let name =
        (1..).map(|n| [stem, format!("-FIXED{n}").as_bytes()].concat()).find(|name| dxf.block(name).is_none())?;

    let table = dxf.table("BLOCK_RECORD");
    let entry = table.iter().flat_map(|table| &table.members).copied().find(|id| dxf[*id].is_named(&shared));
    let originals = [&[block.start][..], &block.members, &[block.end]].concat();
    let old_handles = Vec::from_iter(entry.iter().chain(&originals).filter_map(|id| dxf[*id].handle()));
    let handles: Map<u64, u64> = old_handles.into_iter().map(|old| (old, dxf.new_handle())).collect();
    if let Some((table, entry)) = table.zip(entry) {
        let mut copy = relinked(&dxf[entry], &handles);
        // Its extended data would tie the copy to a dynamic block, which would draw it afresh.
        copy.groups.retain(|group| group.code < EXTENDED);
        copy.replace(Group::new(NAME, &*name));
        dxf.add_entry(&table, copy);
    }
    let copy = |id: RecordId| (id, dxf.insert_before(blocks.end, relinked(&dxf[id], &handles)));
    let copies: Map<RecordId, RecordId> = originals.into_iter().map(copy).collect();
    let start = &mut dxf[copies[&block.start]];
    start.replace(Group::whole(FLAGS, start.number(FLAGS) as i64 & !ANONYMOUS));
    start.replace(Group::new(NAME, &*name));
    start.replace(Group::new(SECOND_NAME, &*name));
    dxf[insert].replace(Group::new(NAME, name));
    Some(copies)
}

fn relinked<'a>(record: &Record<'a>, handles: &Map<u64, u64>) -> Record<'a> {
    let mut copy = record.detached();
    for link in copy.groups.iter_mut().filter(|group| [HANDLE, OWNER, MEMBER].contains(&group.code)) {
        if let Some(new) = link.as_handle().and_then(|old| handles.get(&old)) {
            *link = Group::link(link.code, *new);
        }
    }
    copy
}
