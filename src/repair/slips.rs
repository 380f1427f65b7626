//! Slips of the pen: faults that stay close to other lines. Several of them are likelier than one gross
//! fault, and with all other lines trusted they are quick to search.

use super::attempt::{Clues, Fits, Terms, attempt};
use super::compare::compare;
use super::hidden_lines::{as_if_drawn, with_implied_circles};
use super::outcome::Search;
use crate::geom::{Box2, Index2, Tolerance};
use crate::reconstruct::{Unexplained, extent};
use crate::sheet::{Drawing, View};
use std::time::Instant;

/// How far a line may be out of place, as a share of the part's diagonal.
const SLIP: f64 = 0.005;
const MAX_SLIPS: u64 = 24;

fn slip(drawing: &Drawing) -> f64 {
    SLIP * extent(drawing).size().norm()
}

/// The drawing as it was understood, and the solids that fit it but for slips.
pub fn overlook(drawing: &Drawing, clues: &Clues, search: &Search, deadline: Instant) -> Option<(Drawing, Fits)> {
    let slip = slip(drawing);
    let is_gross = |Unexplained { view, stroke, piece }: &Unexplained| {
        let mut others = drawing.views[*view].strokes.iter().enumerate().filter(|(i, _)| i != stroke);
        others.all(|(_, other)| other.curve.distance(piece.point(0.5)) > slip)
    };
    if clues.unexplained.iter().any(is_gross) {
        return None;
    }
    let full = as_if_drawn(drawing).unwrap_or(drawing.clone());
    let terms = Terms { max_faults: MAX_SLIPS, slip: Some(slip), ..Terms::literal(clues.leniency) };
    // With a section, views that rule no edge out leave too many candidates.
    let has_section = drawing.views.iter().any(|view| view.section.is_some());
    let source = with_implied_circles(if has_section { &full } else { drawing });
    let fits = attempt(&full, &source, terms, search, deadline).ok()?;
    (fits.changes.count <= MAX_SLIPS && are_all(&full, &fits)).then_some((full, fits))
}

/// Without hidden lines, some solid fits almost any sheet. One that makes a tiny feature of a line
/// out of place is less likely than a solid with fewer faces and a slip.
pub fn plainer(drawing: &Drawing, literal: &Fits, search: &Search, deadline: Instant) -> Option<(Drawing, Fits)> {
    let telling = drawing.views.iter().any(|view| view.shows_hidden || view.section.is_some());
    let reach = [2.0 * drawing.tolerance.same, slip(drawing)];
    if !search.repair || search.wireframe || telling || !drawing.views.iter().any(|view| has_near_miss(view, reach)) {
        return None;
    }
    let (drawing, fits) = overlook(drawing, &Clues::default(), search, deadline)?;
    (fits.best[0].solid.faces.len() < literal.best[0].solid.faces.len()).then_some((drawing, fits))
}

/// Whether a line ends between these distances from another.
fn has_near_miss(view: &View, [least, most]: [f64; 2]) -> bool {
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds().grown(most)));
    view.strokes.iter().flat_map(|stroke| stroke.curve.ends()).any(|end| {
        index.overlapping(Box2::around([end])).any(|i| (least..most).contains(&view.strokes[i].curve.distance(end)))
    })
}

/// Whether slips are all that the first solid finds in the drawing.
pub fn are_all(drawing: &Drawing, fits: &Fits) -> bool {
    let tolerance = Tolerance { same: slip(drawing) / 3.0, loose: slip(drawing) };
    compare(&fits.best[0].solid, &Drawing { tolerance, ..drawing.clone() }, fits.best[0].projection, false).is_empty()
}
