//! The user's own drawing, marked up or mended, and saved again as DXF.

mod canvas;
mod erase;
mod markup;
mod mend;
mod refit;

pub use markup::mark_up;
pub use mend::mend;

use acadrust::objects::ObjectType;
use acadrust::{CadDocument, DxfVersion, DxfWriter, EntityType};

/// R12 stays R12, unless the file states its units, which that writer would drop. Other old versions become R2000.
pub fn save(mut cad: CadDocument) -> acadrust::Result<Vec<u8>> {
    if cad.version == DxfVersion::AC1009 && cad.header.insertion_units == 0 {
        return DxfWriter::new(&cad).with_version(DxfVersion::AC1009).write_to_vec();
    }
    cad.version = cad.version.max(DxfVersion::AC1015);
    cad.assign_table_entry_handles();
    DxfWriter::new(&cad).write_to_vec().or_else(|error| {
        log::warn!("records of unknown kinds are left out of the drawing, since they cannot be saved: {error}");
        drop_unknown_records(&mut cad);
        DxfWriter::new(&cad).write_to_vec()
    })
}

fn drop_unknown_records(cad: &mut CadDocument) {
    cad.objects.retain(|_, object| !matches!(object, ObjectType::Unknown { raw_dxf_codes: None, .. }));
    let unknown =
        cad.entities().filter(|entity| matches!(entity, EntityType::Unknown(it) if it.raw_dxf_codes.is_none()));
    for handle in Vec::from_iter(unknown.map(|entity| entity.common().handle)) {
        cad.remove_entity(handle);
    }
}
