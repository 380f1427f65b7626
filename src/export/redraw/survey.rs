//! Which record draws each line of the sheet. Handles alone do not say: old files have none, and some repeat them.

use super::dxf::{Dxf, RecordId};
use super::groups::{Group, HANDLE, IN_PAPER_SPACE};
use crate::geom::{Map, Set};
use crate::read::{self, Document, Source};

/// The sheet, read again from a copy of the file in which every entity has a handle of its own.
#[derive(Default)]
pub struct Survey {
    pub document: Document,
    records: Map<u64, RecordId>,
}

/// Far above the handles that a parser gives to what a file lacks.
const FIRST_SPARE_HANDLE: u64 = 1 << 24;

impl Survey {
    /// Empty if the copy cannot be read.
    pub fn of(dxf: &Dxf) -> Self {
        let mut copy = dxf.clone();
        let others = dxf.members(&["TABLES", "OBJECTS"]);
        let others: Set<u64> = others.into_iter().filter_map(|id| dxf[id].handle()).collect();
        let mut records = Map::default();
        for id in dxf.members(&["BLOCKS", "ENTITIES"]).into_iter().filter(|id| !dxf[*id].groups.is_empty()) {
            let own = dxf[id].handle().filter(|handle| !others.contains(handle) && !records.contains_key(handle));
            let handle = own.unwrap_or_else(|| {
                let spare = copy.new_handle() + FIRST_SPARE_HANDLE;
                copy[id].groups.retain(|group| group.code != HANDLE);
                copy[id].groups.insert(1, Group::link(HANDLE, spare));
                spare
            });
            records.insert(handle, id);
        }
        read::read(&copy.to_bytes()).map(|document| Self { document, records }).unwrap_or_default()
    }

    /// The inserts that place the entity, outermost first, and then the entity.
    pub fn path(&self, source: &Source) -> Option<Vec<RecordId>> {
        source.inserts.iter().chain([&source.handle]).map(|handle| self.records.get(handle).copied()).collect()
    }

    pub fn record(&self, source: &Source) -> Option<RecordId> {
        self.records.get(&source.handle).copied()
    }

    pub fn is_on_paper(&self, dxf: &Dxf) -> bool {
        let mut paths = self.document.entities.iter().filter_map(|entity| self.path(&entity.source));
        self.document.viewport_scale.is_some() || paths.any(|path| dxf[path[0]].number(IN_PAPER_SPACE) == 1.0)
    }
}
