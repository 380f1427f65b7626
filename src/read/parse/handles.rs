//! Gives each record a handle of its own. The parser keeps one entity for each handle, and scripts that
//! paste entities into a file seldom renumber them.

use super::records::{Record, handle};
use crate::geom::Set;
use std::fmt::Write;

/// Whether the parser files the record under its handle.
fn is_filed(record: &Record) -> bool {
    match record.section {
        "BLOCKS" | "ENTITIES" => !matches!(record.name, "SECTION" | "ENDSEC" | "EOF"),
        "TABLES" => matches!(record.name, "BLOCK_RECORD" | "LAYER") && record.handle().is_some(),
        _ => false,
    }
}

/// Renumbers the records whose handle is taken or missing; `None` if the file has no handles at all. Entities
/// of the ENTITIES section that name an ordinary block as their owner are disowned: R14 files may call
/// their model space anything.
pub fn mended(records: &[Record]) -> Option<String> {
    let mut highest = records.iter().filter_map(Record::handle).max()?;
    let is_space = |name: &str| name.starts_with(['*', '$']) && name.to_ascii_lowercase().contains("_space");
    let blocks = records.iter().filter(|record| record.name == "BLOCK_RECORD");
    let (spaces, blocks): (Vec<_>, Vec<_>) = blocks.partition(|record| record.value("2").is_some_and(is_space));
    let mut blocks: Set<u64> = blocks.into_iter().filter_map(Record::handle).collect();
    blocks.retain(|block| spaces.iter().all(|space| space.handle() != Some(*block)));
    let is_false_owner = |record: &Record, (code, value): (&str, &str)| {
        code == "330" && record.section == "ENTITIES" && handle(value).is_some_and(|owner| blocks.contains(&owner))
    };
    let mut taken = Set::default();
    let mut mended = String::new();
    for record in records {
        let renumbered = is_filed(record) && !record.handle().is_some_and(|handle| taken.insert(handle));
        mended.extend(["0\n", record.name, "\n"]);
        if renumbered {
            highest += 1;
            let _ = writeln!(mended, "5\n{highest:X}");
        }
        for (code, value) in record.groups().filter(|&group| !is_false_owner(record, group)) {
            if !(renumbered && code == "5") {
                mended.extend([code, "\n", value, "\n"]);
            }
        }
    }
    Some(mended)
}
