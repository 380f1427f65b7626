//! The assumption that the sheet has mistakes, and which lines it may lack.
//!
//! Stray lines and wrong linetypes need only soft constraints. A missing line also takes candidate
//! edges with it, and to propose every line that could be missing would swamp the solver.

use super::hypothesis::HiddenLines;
use crate::reconstruct::{Changes, Clues, Leniency, Terms, Unexplained};
use crate::repair::{self, Suspicion, as_if_drawn, with_implied_circles};
use crate::sheet::{Drawing, Stroke};

const MAX_ROUNDS: usize = 3;
/// The solver looks for no more faults than this share of the lines, or this number.
const MAX_FAULT_SHARE: f64 = 0.25;
const MAX_FAULTS: u64 = 24;
/// With more lines than this unexplained, it is not mistakes that stand in the way. The most that a repair has
/// explained in the corpus is 66.
const MAX_UNEXPLAINED: usize = 90;
/// Solver conflicts allowed for bettering a repair.
const BETTERING_CONFLICTS: u64 = 8_000;

/// Which lines are proposed, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proposed {
    Likeliest,
    /// Those that the stray lines of the last repair point to, for a missing line shows as the stray lines
    /// of the feature that it belongs to.
    Likely {
        round: usize,
    },
    Curved,
    AllUpright {
        view: usize,
    },
    /// A drafter who forgot one hidden line may have forgotten several.
    AnyHidden,
}

#[derive(Clone)]
pub struct Mending {
    pub proposed: Proposed,
    /// The stray lines of earlier repairs.
    suspects: Vec<Vec<Unexplained>>,
    /// Of the cheapest of them.
    best: Option<Changes>,
}

impl Mending {
    pub const FIRST: Self = Self { proposed: Proposed::Likeliest, suspects: Vec::new(), best: None };

    /// The drawing as it is understood, the one that candidates are taken from, and the terms. A repair
    /// with more than `useful` faults cannot win.
    pub fn attempt(
        &self,
        drawing: Drawing,
        hidden: HiddenLines,
        clues: &Clues,
        useful: u64,
    ) -> Option<(Drawing, Drawing, Terms)> {
        if clues.unexplained.len() > MAX_UNEXPLAINED {
            return None;
        }
        let (implied, some_show_hidden) =
            (with_implied_circles(&drawing), drawing.views.iter().any(|view| view.shows_hidden));
        let (drawing, mut source) = match hidden {
            HiddenLines::AnyOmitted => (drawing, implied),
            // Where some views draw hidden lines, a view without any most likely has none to draw.
            _ => (as_if_drawn(&drawing).filter(|_| some_show_hidden).unwrap_or(drawing), as_if_drawn(&implied)?),
        };
        let mut suspicion = Suspicion::new(&drawing);
        [&clues.unexplained].into_iter().chain(&self.suspects).for_each(|lines| suspicion.add(lines));
        let proposals = match self.proposed {
            Proposed::Likeliest => suspicion.likeliest(),
            Proposed::Likely { .. } => suspicion.likely(),
            Proposed::Curved => [suspicion.likeliest(), suspicion.curved()].concat(),
            Proposed::AllUpright { view } => suspicion.all_in(view),
            Proposed::AnyHidden => {
                source.views.iter().find(|view| view.shows_hidden)?;
                source.views.iter_mut().for_each(|view| view.shows_hidden = false);
                Vec::new()
            }
        };
        for (view, curve) in proposals.into_iter().chain(self.best.iter().flat_map(|best| best.missing.clone())) {
            source.views[view].strokes.push(Stroke::proposed(curve));
        }
        let most = ((drawing.stroke_count() as f64 * MAX_FAULT_SHARE).ceil() as u64).min(MAX_FAULTS);
        let max_faults = self.best.as_ref().map_or(most, |best| best.count.max(1)).min(useful);
        // Neither a better repair nor a last resort is worth a much larger search.
        let is_modest = self.best.is_some() || (self.proposed == Proposed::AnyHidden && some_show_hidden);
        let (max_vertices, conflicts) = match clues.vertices {
            vertices if is_modest => (3 * vertices + 1500, BETTERING_CONFLICTS),
            vertices => ((8 * vertices + 8000).min(2 * vertices + 12_000), u64::MAX),
        };
        let leniency = Leniency { curves: self.proposed == Proposed::Curved, ramps: false, ..clues.leniency };
        (max_faults > 0).then_some((
            drawing,
            source,
            Terms { max_faults, max_vertices, conflicts, ..Terms::literal(leniency) },
        ))
    }

    /// What to propose next, once these proposals have given a repair or none.
    pub fn next(&self, found: Option<&Changes>, drawing: &Drawing) -> Option<Self> {
        let price = |changes: &Changes| (changes.count, changes.strays.len());
        let cheaper = found.filter(|found| self.best.as_ref().is_none_or(|best| price(found) < price(best)));
        let (best, mut suspects) = (cheaper.or(self.best.as_ref()).cloned(), self.suspects.clone());
        let is_settled = best.as_ref().is_some_and(|best| repair::are_unrelated(&best.strays, drawing));
        let proposed = match self.proposed {
            _ if best.as_ref().is_some_and(|best| best.count < 2) => return None,
            Proposed::Likeliest => Proposed::Likely { round: 1 },
            Proposed::Likely { round } if cheaper.is_some() && round < MAX_ROUNDS => {
                Proposed::Likely { round: round + 1 }
            }
            Proposed::Likely { .. } => Proposed::Curved,
            _ if is_settled => return None,
            Proposed::Curved => Proposed::AllUpright { view: 0 },
            Proposed::AllUpright { view } if view + 1 < drawing.views.len() => Proposed::AllUpright { view: view + 1 },
            Proposed::AllUpright { .. } => Proposed::AnyHidden,
            Proposed::AnyHidden => return None,
        };
        if let (Proposed::Likely { .. }, Some(best)) = (proposed, &best) {
            suspects.push(best.strays.clone());
        }
        Some(Self { proposed, suspects, best })
    }
}
