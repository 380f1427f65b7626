//! Without hidden lines, some solid fits almost any sheet. One that turns a line drawn slightly out of
//! place into a tiny feature is less likely than a plain solid and a slip.

use super::attempt::{Clues, Fit, Fits};
use super::compare::compare;
use super::hidden_lines::as_if_drawn;
use super::mend::mend;
use super::outcome::Search;
use crate::geom::Tolerance;
use crate::sheet::Drawing;
use std::time::Instant;

/// How far a line may be out of place, as a share of the part's diagonal.
const SLIP: f64 = 0.005;
const MAX_SLIPS: u64 = 8;

/// A solid with fewer faces and no tiny edge that fits but for slips, if `fits` has such an edge.
pub fn plainer(drawing: &Drawing, fits: &Fits, search: &Search, deadline: Instant) -> Option<(Drawing, Fits)> {
    let literal = &fits.best[0];
    let slip = SLIP * literal.solid.bounds().size().length();
    let is_fussy = |fit: &Fit| fit.solid.edges.iter().any(|edge| edge.span().bounds().size().length() < slip);
    let telling = drawing.views.iter().any(|view| view.shows_hidden || view.section.is_some());
    if !search.repair || search.wireframe || telling || !is_fussy(literal) {
        return None;
    }
    let (_, mended) = mend(&as_if_drawn(drawing)?, &Clues::default(), MAX_SLIPS, search, deadline)?;
    let plain = &mended.best[0];
    let roughly = Drawing { tolerance: Tolerance { same: slip / 3.0, loose: slip }, ..drawing.clone() };
    let fits_roughly = compare(&plain.solid, &roughly, plain.projection, false).is_empty();
    (plain.solid.faces.len() < literal.solid.faces.len() && !is_fussy(plain) && fits_roughly)
        .then(|| (drawing.clone(), mended))
}
