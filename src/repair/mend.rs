//! Looks for the fewest changes that make a solid fit, proposing more lines round by round.
//!
//! Stray lines and wrong linetypes need only soft constraints. A missing line also takes candidate
//! edges with it, and to propose every line that could be missing would swamp the search.

use super::attempt::{Clues, Fits, Terms, attempt};
use super::hidden_lines::{as_if_drawn, with_implied_circles};
use super::outcome::Search;
use super::proposals::{Proposal, Suspicion};
use crate::geom::prelude::*;
use crate::reconstruct::{Leniency, Unexplained};
use crate::sheet::{Drawing, Stroke};
use std::time::Instant;

const MAX_ROUNDS: usize = 3;
/// A sheet that needs more changes than this share of its lines is being rewritten, not repaired.
const MAX_FAULT_SHARE: f64 = 0.25;
const MAX_FAULTS: u64 = 24;

/// Solver conflicts allowed for one attempt to better a repair.
const BETTERING_EFFORT: u64 = 8_000;

/// Gives the drawing as it was understood, and the solids that need the fewest changes to it. They must
/// be fewer than `rival`, the changes of a repair that is known already.
pub fn mend(
    drawing: &Drawing,
    clues: &Clues,
    rival: Option<u64>,
    search: &Search,
    deadline: Instant,
) -> Option<(Drawing, Fits)> {
    let limit = ((drawing.stroke_count() as f64 * MAX_FAULT_SHARE).ceil() as u64).min(MAX_FAULTS);
    let max_faults = rival.map_or(limit, |count| count.saturating_sub(1));
    let implied = with_implied_circles(drawing);
    let mut readings = vec![(drawing.clone(), implied.clone())];
    if let (Some(full), Some(plain)) = (as_if_drawn(drawing), as_if_drawn(&implied)) {
        // Where some views draw hidden lines, a view without any most likely has none to draw.
        let others_do = drawing.views.iter().any(|view| view.shows_hidden);
        readings.insert(0, (if others_do { full } else { drawing.clone() }, plain));
    }
    let mut best: Option<(Drawing, Fits)> = None;
    for (drawing, source) in readings {
        let max_faults = best.as_ref().map_or(max_faults, |(_, fits)| fits.changes.count.saturating_sub(2));
        let has_rival = rival.is_some() || best.is_some();
        let mut mender =
            Mender { drawing: &drawing, has_rival, source, clues, max_faults, search, deadline, best: None };
        mender.search();
        if let Some(fits) = mender.best {
            best = Some((drawing, fits));
        }
    }
    best
}

struct Mender<'a> {
    drawing: &'a Drawing,
    /// The drawing that candidates are taken from, before any line is proposed.
    source: Drawing,
    clues: &'a Clues,
    max_faults: u64,
    search: &'a Search,
    deadline: Instant,
    best: Option<Fits>,
    /// Whether another reading has a repair.
    has_rival: bool,
}

impl Mender<'_> {
    fn search(&mut self) {
        if self.max_faults == 0 {
            return;
        }
        let mut suspicion = Suspicion::new(self.drawing);
        suspicion.add(&self.clues.unexplained);
        self.try_with(suspicion.likeliest(), false);
        // A missing line shows as the stray lines of the feature that it belongs to.
        for _ in 0..MAX_ROUNDS {
            suspicion.add(self.best.as_ref().map_or(&[], |fits| &fits.changes.strays));
            if self.is_cheapest() || !self.try_with(suspicion.likely(), false) {
                break;
            }
        }
        if !self.is_cheapest() {
            self.try_with([suspicion.likeliest(), suspicion.curved()].concat(), true);
        }
        for view in 0..self.drawing.views.len() {
            if !self.is_settled() {
                self.try_with(suspicion.all_in(view), false);
            }
        }
        // A drafter who forgot one hidden line may have forgotten several.
        if !self.is_settled() && self.source.views.iter().any(|view| view.shows_hidden) {
            self.source.views.iter_mut().for_each(|view| view.shows_hidden = false);
            self.try_with(Vec::new(), false);
        }
    }

    fn is_cheapest(&self) -> bool {
        self.best.as_ref().is_some_and(|fits| fits.changes.count < 2)
    }

    /// Whether there is a repair, and its stray lines have nothing to do with each other.
    fn is_settled(&self) -> bool {
        let Some(strays) = self.best.as_ref().map(|fits| &fits.changes.strays) else { return false };
        let reach = self.drawing.tolerance.loose;
        let related = |a: &Unexplained, b: &Unexplained| {
            let [own, other] = [a, b].map(|stray| self.drawing.views[stray.view].frame);
            let corners = |stray: &Unexplained| [stray.piece.bounds().min, stray.piece.bounds().max];
            let Some(shared) = own.toward.cross(&other.toward).try_unit() else {
                return a.piece.bounds().grown(reach).overlaps(&b.piece.bounds())
                    || (a.piece.length() - b.piece.length()).abs() <= reach;
            };
            let (own, other) = (
                corners(a).map(|p| own.lift(p, 0.0).coords.dot(&shared)),
                corners(b).map(|p| other.lift(p, 0.0).coords.dot(&shared)),
            );
            own.iter().any(|x| other.iter().any(|y| (x - y).abs() <= reach))
        };
        strays.iter().enumerate().all(|(i, a)| strays[..i].iter().all(|b| !related(a, b)))
    }

    /// Whether these lines, with those that the best repair so far adds, allow a cheaper one.
    fn try_with(&mut self, proposals: Vec<Proposal>, curves: bool) -> bool {
        let mut proposed = self.source.clone();
        let kept = self.best.iter().flat_map(|fits| fits.changes.missing.iter().cloned());
        log::debug!("proposing {} lines", proposals.len());
        for (view, curve) in proposals.into_iter().chain(kept) {
            proposed.views[view].strokes.push(Stroke::proposed(curve));
        }
        // Neither a better repair nor a last resort is worth a much larger search.
        let vertices = self.clues.vertices;
        let is_open = self.source.views.iter().all(|view| !view.shows_hidden)
            && self.drawing.views.iter().any(|view| view.shows_hidden);
        let is_modest = self.best.is_some() || self.has_rival || is_open;
        let max_vertices =
            if is_modest { 3 * vertices + 1500 } else { (8 * vertices + 8000).min(2 * vertices + 12_000) };
        let effort = if is_modest { BETTERING_EFFORT } else { u64::MAX };
        let leniency = Leniency { curves, ramps: false, ..self.clues.leniency };
        let terms = Terms { max_faults: self.max_faults, max_vertices, effort, ..Terms::literal(leniency) };
        match attempt(self.drawing, &proposed, terms, self.search, self.deadline) {
            Ok(fits) => {
                let cost = |fits: &Fits| (fits.changes.count, fits.changes.strays.len());
                let cheaper = self.best.as_ref().is_none_or(|best| cost(&fits) < cost(best));
                self.max_faults = fits.changes.count.max(1);
                if cheaper || fits.count > 1 {
                    self.best = Some(fits);
                }
                cheaper
            }
            Err(_) => false,
        }
    }
}
