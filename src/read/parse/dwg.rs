//! Reads DWG, and says which of the drawing's records were lost.

use super::parsed::{Parsed, bears_on_the_plot};
use crate::read::error::ReadError;
use acadrust::{CadDocument, DwgReadOptions, DwgReader, ReadDiagnostic};
use std::io::Cursor;

/// The most that a file's compressed sections may unpack to.
const MOST_UNPACKED: usize = 512 << 20;
/// R11 and R12 share the oldest version that the parser knows, and R2018 to date the newest.
const VERSIONS: std::ops::RangeInclusive<&[u8]> = b"AC1009"..=b"AC1032";
/// The fixed type numbers of GROUP, XRECORD, ACDBPLACEHOLDER, VBA_PROJECT and ACAD_PROXY_OBJECT.
const SHAPELESS_TYPES: [i16; 5] = [0x48, 0x4F, 0x50, 0x51, 0x1F3];

/// The parser's lenient mode differs from its strict one only in going on after a fault, and it lists
/// each fault. So one lenient reading serves for sound and damaged files alike.
pub fn read(bytes: &[u8]) -> Result<Parsed, ReadError> {
    let version = bytes.get(..6).ok_or_else(|| ReadError::Truncated("it ends within its DWG header".to_owned()))?;
    if !VERSIONS.contains(&version) {
        let version = version.escape_ascii();
        return Err(ReadError::Unreadable(format!(
            "DWG version {version} is not supported; save it as R2018 or as DXF"
        )));
    }
    // Meshes are not used, so none of their faces need be kept.
    let (max_mesh_faces, max_decompressed_bytes) = (Some(0), Some(MOST_UNPACKED));
    let options = DwgReadOptions { max_mesh_faces, max_decompressed_bytes, ..DwgReadOptions::failsafe() };
    let outcome = DwgReader::from_stream_with_options(Cursor::new(bytes), options).read_with_stats();
    let outcome = outcome.map_err(|error| broken(&error.to_string()))?;
    let (cad, stats) = (outcome.document, outcome.stats);
    if !stats.has_usable_drawing_data() {
        return Err(broken(stats.diagnostics.first().map_or("it has no objects", |first| &first.message)));
    }
    let losses: Vec<&ReadDiagnostic> = stats.diagnostics.iter().filter(|fault| may_matter(fault, &cad)).collect();
    let damage = losses.first().map(|first| {
        format!("{} of the file's records or sections could not be read; the first: {}", losses.len(), first.message)
    });
    Ok(Parsed { cad, damage: Vec::from_iter(damage) })
}

fn broken(cause: &str) -> ReadError {
    let cause = cause.trim_start_matches("Failsafe: ").replace(", returning partial document", "");
    ReadError::Unreadable(format!("it is a DWG file that is cut short, damaged or locked with a password ({cause})"))
}

/// Most faults concern objects that add-on programs keep in a drawing, and cost it no line.
fn may_matter(fault: &ReadDiagnostic, cad: &CadDocument) -> bool {
    log::debug!("DWG fault {}: {}", fault.code, fault.message);
    let number = fault.record_type.as_ref().and_then(|number| number.parse::<i16>().ok());
    let class = cad.classes.iter().find(|class| Some(class.class_number) == number);
    !["auxiliary-object-preserved", "mesh-face-budget"].contains(&&*fault.code)
        && number.is_none_or(|number| !SHAPELESS_TYPES.contains(&number))
        && class.is_none_or(|class| class.is_an_entity || bears_on_the_plot(&class.dxf_name))
}
