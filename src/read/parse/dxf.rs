//! Reads text DXF: strictly if that works, and otherwise by whichever means loses least.

use super::parsed::{Parsed, bears_on_the_plot};
use super::records::{Record, records};
use super::{format, groups, handles, lines};
use crate::read::error::ReadError;
use acadrust::objects::{MLineStyleFlags, ObjectType};
use acadrust::{CadDocument, DxfReader, DxfReaderConfiguration, ReadDiagnostic, ReadOutcome};
use std::io::Cursor;
use std::panic::catch_unwind;

pub fn read(bytes: &[u8]) -> Result<Parsed, ReadError> {
    let groups = groups::tidy(&lines::decode(bytes)).ok_or_else(|| format::unrecognised(bytes))??;
    let records = records(&groups.text);
    let (mended, caps) = (handles::mended(&records), multiline_caps(&records));
    drop(records);
    let mut parsed = read_tidy(mended.unwrap_or(groups.text).into_bytes().into(), groups.entities > Some(0))?;
    for (handle, flags) in caps {
        if let Some(ObjectType::MLineStyle(style)) = parsed.cad.objects.get_mut(&handle.into()) {
            style.flags = MLineStyleFlags::from_bits(flags);
        }
    }
    if let Some(code_page) = groups.code_page {
        parsed.cad.header.code_page = code_page;
    }
    Ok(parsed)
}

/// The handle and the flags of each multiline style. The parser leaves out the flags, which give the end caps.
fn multiline_caps(records: &[Record]) -> Vec<(u64, i32)> {
    let styles = records.iter().filter(|record| record.name == "MLINESTYLE");
    styles.filter_map(|style| Some((style.handle()?, style.value("70")?.parse().ok()?))).collect()
}

/// Shared, since the parser wants to own what it reads.
type Bytes = std::rc::Rc<[u8]>;

fn read_tidy(bytes: Bytes, has_entities: bool) -> Result<Parsed, ReadError> {
    let fault = match load(&bytes) {
        Ok(cad) if !has_entities || placed_entities(&cad) > 0 => return Ok(Parsed { cad, damage: Vec::new() }),
        Ok(cad) => {
            let rescued = resaved(&bytes).filter(|rescued| placed_entities(rescued) > 0);
            let damage = rescued.iter().map(|_| rescue_note("its entities belong to no model space")).collect();
            return Ok(Parsed { cad: rescued.unwrap_or(cad), damage });
        }
        Err(fault) => fault,
    };
    let by_skipping = match load_with_faults(&bytes, true) {
        Ok(ReadOutcome { document, stats })
            if !stats.diagnostics.is_empty() && stats.diagnostics.iter().all(holds_no_shape) =>
        {
            log::info!("an object that holds no shape was skipped: {fault}");
            return Ok(Parsed { cad: document, damage: Vec::new() });
        }
        outcome => outcome.ok().map(|outcome| (outcome.document, format!("a damaged part was skipped ({fault})"))),
    };
    let by_rescue = resaved(&bytes).map(|cad| (cad, rescue_note(&fault)));
    let readings = by_rescue.into_iter().chain(by_skipping).filter(|(cad, _)| placed_entities(cad) > 0);
    let (cad, loss) = readings.max_by_key(|(cad, _)| placed_entities(cad)).ok_or(ReadError::Unreadable(fault))?;
    Ok(Parsed { cad, damage: vec![loss] })
}

fn rescue_note(fault: &str) -> String {
    format!("the file is faulty ({fault}), and was read by a second parser that leaves out hatches and viewports")
}

/// Whether all that the fault cost is one object, of a type that no plot depends on.
fn holds_no_shape(fault: &ReadDiagnostic) -> bool {
    fault.code == "record-read-failed"
        && fault.section.as_deref() == Some("OBJECTS")
        && fault.record_type.as_deref().is_some_and(|object_type| !bears_on_the_plot(object_type))
}

fn load(bytes: &Bytes) -> Result<CadDocument, String> {
    load_with_faults(bytes, false).map(|outcome| outcome.document)
}

fn load_with_faults(bytes: &Bytes, failsafe: bool) -> Result<ReadOutcome, String> {
    let configuration = DxfReaderConfiguration { failsafe, ..DxfReaderConfiguration::default() };
    let read =
        || DxfReader::from_reader(Cursor::new(bytes.clone()))?.with_configuration(configuration).read_with_stats();
    catch_unwind(read).map_err(|_| "a record has values that cannot be right")?.map_err(|error| error.to_string())
}

/// The `dxf` crate reads some files that the main parser refuses. Saving them again spares a second adapter.
fn resaved(bytes: &[u8]) -> Option<CadDocument> {
    let saved = catch_unwind(|| {
        let mut drawing = dxf::Drawing::load_with_encoding(&mut Cursor::new(bytes), encoding_rs::UTF_8).ok()?;
        // Older versions have no ellipses, splines or units.
        drawing.header.version = dxf::enums::AcadVersion::R2007;
        let mut saved = Vec::new();
        drawing.save(&mut saved).ok().map(|()| saved)
    });
    load(&saved.ok()??.into()).ok()
}

/// How many entities lie in model space or in a layout.
fn placed_entities(cad: &CadDocument) -> usize {
    let is_space = |name: &str| name.starts_with(['*', '$']) && name.to_ascii_lowercase().contains("_space");
    cad.block_records.iter().filter(|block| is_space(&block.name)).map(|block| block.entity_handles.len()).sum()
}
