//! The user's own drawing, marked up or mended, and saved again as DXF.

mod canvas;
mod erase;
mod markup;
mod mend;
mod refit;

pub use markup::mark_up;
pub use mend::mend;

use acadrust::{CadDocument, DxfVersion, DxfWriter};

/// A drawing older than R2000 is saved as R2000, the oldest version that has all that we add.
pub fn save(mut cad: CadDocument) -> acadrust::Result<Vec<u8>> {
    if cad.version < DxfVersion::AC1015 {
        cad.version = DxfVersion::AC1015;
    }
    cad.assign_table_entry_handles();
    DxfWriter::new(&cad).write_to_vec()
}
