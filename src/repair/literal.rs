//! The ways to read a drawing without finding fault with it.

use super::attempt::{Failure, Fits, Terms, attempt};
use super::outcome::Search;
use crate::geom::Curve2;
use crate::reconstruct::Leniency;
use crate::sheet::Drawing;
use std::time::Instant;

/// Gives the drawing as it was understood, with what fits it.
pub fn read(mut drawing: Drawing, search: &Search, deadline: Instant) -> (Drawing, Result<Fits, Failure>) {
    let result = by_conventions(&drawing, search, deadline);
    let stand_ins = match result {
        Ok((drawing, fits)) => return (drawing, Ok(fits)),
        Err(Failure::NoFit(ref clues)) if !clues.stand_ins.is_empty() => &clues.stand_ins,
        Err(failure) => return (drawing, Err(failure)),
    };
    let as_drawn = drawing.clone();
    for &(view, stroke) in stand_ins {
        let curve = &mut drawing.views[view].strokes[stroke].curve;
        *curve = Curve2::Free((0..=16).map(|i| curve.point(f64::from(i) / 16.0)).collect());
    }
    log::debug!("taking {} lines and arcs as free curves", stand_ins.len());
    let unexplained =
        |failure: &Failure| if let Failure::NoFit(clues) = failure { clues.unexplained.len() } else { usize::MAX };
    match (by_conventions(&drawing, search, deadline), result) {
        (Ok((drawing, fits)), _) => (drawing, Ok(fits)),
        (Err(second), Err(first)) if unexplained(&second) > unexplained(&first) => (as_drawn, Err(first)),
        (Err(second), _) => (drawing, Err(second)),
    }
}

fn by_conventions(drawing: &Drawing, search: &Search, deadline: Instant) -> Result<(Drawing, Fits), Failure> {
    // A drafter omits the view that adds nothing, so what only that view would show is a last resort.
    // But where all lines are upright, or every solution is asked for, it is a rival from the start.
    let two_views = drawing.views.len() == 2;
    let exhaustive = search.count || search.wireframe || search.non_manifold;
    let with_ramps =
        |ramps: bool| Terms { max_faults: 0, max_vertices: usize::MAX, leniency: Leniency { ramps, curves: false } };
    let terms = with_ramps(two_views && (exhaustive || is_all_upright(drawing)));
    let run =
        |drawing: &Drawing, terms: Terms| Ok((drawing.clone(), attempt(drawing, drawing, terms, search, deadline)?));
    // A view may have no hidden line because the part has no hidden edge.
    if let Some(Ok(found)) = with_hidden_lines(drawing).filter(|_| !search.wireframe).map(|full| run(&full, terms)) {
        return Ok(found);
    }
    run(drawing, terms).or_else(|failure| match two_views && !terms.leniency.ramps {
        true => run(drawing, with_ramps(true)).map_err(|_| failure),
        false => Err(failure),
    })
}

/// The drawing, read as if every view that is not a section drew its hidden edges. `None` if they all do.
pub fn with_hidden_lines(drawing: &Drawing) -> Option<Drawing> {
    drawing.views.iter().find(|view| !view.shows_hidden && view.section.is_none())?;
    let mut drawing = drawing.clone();
    drawing.views.iter_mut().for_each(|view| view.shows_hidden |= view.section.is_none());
    Some(drawing)
}

fn is_all_upright(drawing: &Drawing) -> bool {
    let mut strokes = drawing.views.iter().flat_map(|view| &view.strokes);
    strokes.all(|stroke| stroke.curve.bounds().size().min_element() <= drawing.tolerance.same)
}
