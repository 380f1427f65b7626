//! The reverse of a conversion: from a solid to its views.

use crate::error::Error;
use crate::export;
use crate::project::{Sheet, import_step};
use crate::settings::Projection;
use crate::stage::stage;

/// The front, top and side views of a solid, with hidden lines, laid out as a sheet.
pub struct Views(Sheet);

/// Draws the solid in a STEP file, after turning it by `degrees` about X, then Y, then Z.
///
/// # Errors
///
/// If the bytes are no STEP file, or hold a surface that is not a plane, cylinder, cone, sphere or torus.
pub fn project(step: &[u8], degrees: [f64; 3], projection: Projection) -> Result<Views, Error> {
    if !degrees.iter().all(|angle| angle.is_finite()) {
        return Err(Error::Settings("the angles of rotation must be finite".to_owned()));
    }
    let solid = stage("import", || import_step(step))?.map_err(|error| Error::Unreadable(error.to_string()))?;
    stage("project", || Views(Sheet::of(&solid, degrees, projection)))
}

impl Views {
    /// The text of a DXF file, in millimetres at full size.
    pub fn dxf(&self) -> String {
        export::sheet_dxf(&self.0)
    }

    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        export::sheet_svg(&self.0)
    }
}
