//! A DWG file as DXF, and what is lost on the way.

use super::dxf::Dxf;
use super::groups::{EXTENDED, Group, OWNER, Record};
use crate::geom::Map;
use acadrust::entities::BoundaryEdge;
use acadrust::objects::ObjectType;
use acadrust::{CadDocument, DwgReadOptions, DwgReader, DxfVersion, DxfWriter, EntityType};
use std::collections::BTreeMap;
use std::io::Cursor;

/// The limit under which the file was first read.
const MOST_UNPACKED: usize = 512 << 20;
/// So many kinds are named in one warning.
const KINDS_NAMED: usize = 6;

/// The DXF text, and a sentence for each loss. R13 and R14 become R2000.
pub fn as_dxf(bytes: &[u8]) -> acadrust::Result<(Vec<u8>, Vec<String>)> {
    // The sheet was read without the faces of meshes, so that reading cannot be used.
    let options = DwgReadOptions { max_decompressed_bytes: Some(MOST_UNPACKED), ..DwgReadOptions::failsafe() };
    let outcome = DwgReader::from_stream_with_options(Cursor::new(bytes), options).read_with_stats()?;
    let mut cad = outcome.document;
    cad.version = cad.version.max(DxfVersion::AC1015);
    cad.header.code_page = windows_code_page(&cad.header.code_page).to_owned();
    cad.assign_table_entry_handles();
    turn_clockwise_arcs(&mut cad);

    let contents = contents(&cad);
    let text = DxfWriter::new(&cad).write_to_vec().or_else(|_| {
        drop_unknown_records(&mut cad);
        DxfWriter::new(&cad).write_to_vec()
    })?;
    let mut losses = Dxf::open(&text).map(|dxf| losses(&contents, &dxf)).unwrap_or_default();
    let faults =
        Vec::from_iter(outcome.stats.diagnostics.iter().filter(|fault| fault.code != "auxiliary-object-preserved"));
    losses.extend(faults.first().map(|first| {
        format!(
            "{} of the DWG file's records could not be read, and are left out; the first: {}",
            faults.len(),
            first.message
        )
    }));
    Ok((text, losses))
}

/// DWG numbers its code pages, and the parser calls some by names that programs do not know in DXF. Any
/// character that the Windows code page lacks is written as an escape.
fn windows_code_page(name: &str) -> &str {
    match name {
        "GB2312" => "ANSI_936",
        "BIG5" => "ANSI_950",
        "KOREAN" | "JOHAB" => "ANSI_949",
        "DOS852" | "ISO8859-2" => "ANSI_1250",
        "DOS855" | "DOS866" | "ISO8859-5" => "ANSI_1251",
        "DOS869" | "ISO8859-7" => "ANSI_1253",
        "DOS857" | "ISO8859-9" => "ANSI_1254",
        "ISO8859-8" => "ANSI_1255",
        "DOS864" | "ISO8859-6" => "ANSI_1256",
        _ if name.starts_with("ANSI_") => name,
        _ => "ANSI_1252",
    }
}

/// Both formats store a hatch's clockwise arc with its angles negated. The DWG reader leaves them so, but the
/// DXF writer negates those of circular arcs itself.
fn turn_clockwise_arcs(cad: &mut CadDocument) {
    for entity in cad.entities_mut() {
        let EntityType::Hatch(hatch) = entity else { continue };
        for edge in hatch.paths.iter_mut().flat_map(|path| &mut path.edges) {
            if let BoundaryEdge::CircularArc(arc) = edge
                && !arc.counter_clockwise
            {
                [arc.start_angle, arc.end_angle] =
                    [arc.start_angle, arc.end_angle].map(|angle| std::f64::consts::TAU - angle);
            }
        }
    }
}

fn drop_unknown_records(cad: &mut CadDocument) {
    cad.objects.retain(|_, object| !matches!(object, ObjectType::Unknown { raw_dxf_codes: None, .. }));
    let unknown =
        cad.entities().filter(|entity| matches!(entity, EntityType::Unknown(it) if it.raw_dxf_codes.is_none()));
    for handle in Vec::from_iter(unknown.map(|entity| entity.common().handle)) {
        cad.remove_entity(handle);
    }
}

/// An entity or an object of the DWG file.
struct Item {
    handle: u64,
    kind: String,
    is_entity: bool,
    /// How many programs keep extended data on it.
    extensions: usize,
}

fn contents(cad: &CadDocument) -> Vec<Item> {
    let entities = cad.entities().filter(|entity| !matches!(entity, EntityType::Block(_) | EntityType::BlockEnd(_)));
    let entities = entities.map(|entity| Item {
        handle: entity.common().handle.value(),
        kind: match entity {
            EntityType::Unknown(unknown) => unknown.dxf_name.clone(),
            _ => entity.as_entity().entity_type().to_owned(),
        },
        is_entity: true,
        extensions: entity.common().extended_data.raw_dwg_eed.len(),
    });
    let objects = cad.objects.iter().map(|(handle, object)| Item {
        handle: handle.value(),
        kind: if let ObjectType::Unknown { type_name, .. } = object { type_name.clone() } else { "other".to_owned() },
        is_entity: false,
        extensions: 0,
    });
    entities.chain(objects).collect()
}

fn losses(contents: &[Item], dxf: &Dxf) -> Vec<String> {
    let written: Map<u64, _> =
        dxf.in_order().into_iter().filter_map(|id| Some((dxf[id].handle()?, &dxf[id]))).collect();
    // A CAD system discards a record whose owner is gone.
    let is_orphan = |record: &&Record| {
        record.get(OWNER).and_then(Group::as_handle).is_some_and(|owner| !written.contains_key(&owner))
    };
    let is_lost = |item: &Item| written.get(&item.handle).is_none_or(|record| !item.is_entity && is_orphan(record));
    let is_stripped = |item: &Item| {
        let extensions = |record: &&Record| record.groups.iter().filter(|group| group.code == EXTENDED + 1).count();
        written.get(&item.handle).is_some_and(|record| extensions(record) < item.extensions)
    };
    let tell = |what: &str, lost: &dyn Fn(&Item) -> bool| {
        let mut counts = BTreeMap::<&str, usize>::new();
        contents.iter().filter(|item| lost(item)).for_each(|item| *counts.entry(&item.kind).or_default() += 1);
        let named = Vec::from_iter(counts.iter().take(KINDS_NAMED).map(|(kind, count)| format!("{count} {kind}")));
        let more = if counts.len() > KINDS_NAMED { " and more" } else { "" };
        (!counts.is_empty()).then(|| format!("DXF cannot keep {what}: {}{more}", named.join(", ")))
    };
    let sentences = [
        tell("these entities of the DWG file", &|item| item.is_entity && is_lost(item)),
        tell("these objects of the DWG file, which draw nothing", &|item| !item.is_entity && is_lost(item)),
        tell("all the extended data of these entities", &is_stripped),
    ];
    sentences.into_iter().flatten().collect()
}
