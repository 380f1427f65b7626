//! The ways to read a drawing without finding fault with it, the plainest first.

use super::attempt::{Failure, Fits, Terms, attempt};
use super::hidden_lines::{as_if_drawn, with_implied_circles};
use super::outcome::Search;
use crate::geom::Curve2;
use crate::reconstruct::{Grounds, Leniency};
use crate::sheet::Drawing;
use std::time::Instant;

/// The drawing as it was understood, with what fits it.
pub type Reading = (Drawing, Result<Fits, Failure>);

pub fn read(drawing: Drawing, search: &Search, deadline: Instant) -> Reading {
    // A drafter omits the view that adds nothing, so what only that view would show is a last resort.
    // But where all lines are upright, or every solution is asked for, it is a rival from the start.
    let two_views = drawing.views.len() == 2;
    let exhaustive = search.count || search.wireframe || search.non_manifold;
    let ramps = two_views && (exhaustive || is_all_upright(&drawing));
    let reader = Reader { search, deadline, terms: Terms::literal(Leniency { ramps, ..Leniency::default() }) };

    // A view may have no hidden line because the part has no hidden edge.
    if let Some(full) = as_if_drawn(&drawing).filter(|_| !search.wireframe) {
        if let found @ (_, Ok(_)) = reader.read(&full, &|drawing| drawing.clone()) {
            return found;
        }
        let plain = |drawing: &Drawing| as_if_drawn(&with_implied_circles(drawing)).unwrap_or(drawing.clone());
        if plain(&drawing).stroke_count() > drawing.stroke_count()
            && let found @ (_, Ok(_)) = reader.read(&drawing, &plain)
        {
            return found;
        }
    }
    let as_drawn = reader.read(&drawing, &with_implied_circles);
    if let (understood, Err(Failure::NoFit(clues))) = &as_drawn
        && two_views
        && !ramps
    {
        let terms = Terms { tried: Some(clues.surfaces), ..Terms::literal(Leniency { ramps: true, ..clues.leniency }) };
        if let Ok(fits) = attempt(understood, &with_implied_circles(understood), terms, search, deadline) {
            return (as_drawn.0, Ok(fits));
        }
    }
    as_drawn
}

struct Reader<'a> {
    search: &'a Search,
    deadline: Instant,
    terms: Terms,
}

impl Reader<'_> {
    /// `propose` gives the drawing that the candidates are taken from. Doubtful surfaces are
    /// left out unless they are needed.
    fn read(&self, drawing: &Drawing, propose: &dyn Fn(&Drawing) -> Drawing) -> Reading {
        let run = |drawing: Drawing, terms: Terms| {
            let result = attempt(&drawing, &propose(&drawing), terms, self.search, self.deadline);
            (drawing, result)
        };
        let with_stand_ins = |first: Reading, terms: Terms| match &first {
            (_, Err(Failure::NoFit(clues))) if !clues.stand_ins.is_empty() => {
                let second = run(freed(drawing, &clues.stand_ins), terms);
                better(second, first)
            }
            _ => first,
        };
        let (mut best, mut tried) = ((drawing.clone(), Err(Failure::NothingNew)), None);
        for grounds in [Grounds::Confirmed, Grounds::Outlined, Grounds::Hinted] {
            let terms = Terms { leniency: Leniency { grounds, ..self.terms.leniency }, ..self.terms };
            let first = run(drawing.clone(), Terms { tried, ..terms });
            match &first.1 {
                Err(Failure::NoFit(clues)) => tried = Some(clues.surfaces),
                Err(Failure::NothingNew) => continue,
                _ => return better(first, best),
            }
            best = better(best, with_stand_ins(first, terms));
            if best.1.is_ok() {
                break;
            }
        }
        best
    }
}

/// The one that fits or comes nearer to it, and else the first.
fn better(first: Reading, second: Reading) -> Reading {
    let rank = |(_, result): &Reading| match result {
        Ok(_) => (0, (false, 0)),
        Err(Failure::NoFit(clues)) => (1, clues.shortfall()),
        Err(_) => (2, (false, 0)),
    };
    if rank(&second) < rank(&first) { second } else { first }
}

/// The drawing with these strokes taken as free curves.
fn freed(drawing: &Drawing, stand_ins: &[(usize, usize)]) -> Drawing {
    log::debug!("taking {} lines and arcs as free curves", stand_ins.len());
    let mut drawing = drawing.clone();
    for &(view, stroke) in stand_ins {
        let curve = &mut drawing.views[view].strokes[stroke].curve;
        *curve = Curve2::Free((0..=16).map(|i| curve.point(f64::from(i) / 16.0)).collect());
    }
    drawing
}

fn is_all_upright(drawing: &Drawing) -> bool {
    let mut strokes = drawing.views.iter().flat_map(|view| &view.strokes);
    strokes.all(|stroke| stroke.curve.bounds().size().min() <= drawing.tolerance.same)
}
