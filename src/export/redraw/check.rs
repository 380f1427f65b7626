//! Reads a mended drawing back, to see that it differs from the original in nothing but what was meant.

use crate::geom::{Curve2, Set};
use crate::read::{self, Document, Entity};

/// Positions are compared on a grid this much finer than the reach: far above rounding, far below any line.
const GRID: f64 = 1e-3;

/// The same for an entity however often its file is read.
#[derive(PartialEq, Eq, Hash)]
pub struct Signature([[i64; 2]; 3], String, String);

impl Signature {
    pub fn of(entity: &Entity, document: &Document, reach: f64) -> Self {
        let points = [0.0, 0.5, 1.0].map(|t| entity.curve.point(t));
        let pen = &document.pens[entity.pen];
        let on_grid = points.map(|p| [p.x, p.y].map(|value| (value / (GRID * reach)).round() as i64));
        Self(on_grid, pen.layer.to_lowercase(), pen.linetype.to_lowercase())
    }
}

/// An error if a line that was to be `kept` is gone, and a warning if one that was `drawn` does not show.
pub fn read_back(dxf: &[u8], kept: &[Signature], drawn: &[Curve2], reach: f64) -> Result<Option<String>, String> {
    let document = read::read(dxf).map_err(|error| format!("the mended drawing cannot be read back: {error}"))?;
    let found: Set<Signature> =
        document.entities.iter().map(|entity| Signature::of(entity, &document, reach)).collect();
    if !kept.iter().all(|signature| found.contains(signature)) {
        return Err("its lines cannot be mended without changing others; use --markup and mend them by hand".to_owned());
    }
    let shows =
        |curve: &&Curve2| document.entities.iter().any(|entity| entity.curve.distance(curve.point(0.5)) <= reach);
    Ok(drawn.iter().find(|curve| !shows(curve)).map(|curve| {
        let at = curve.point(0.5);
        format!("the new line at ({:.2}, {:.2}) does not show when the drawing is read again; check it", at.x, at.y)
    }))
}
