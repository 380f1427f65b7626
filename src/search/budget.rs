//! How the effort is shared out, so that no kind of hypothesis starves another, and a hopeless sheet is soon refused.

use super::hypothesis::{Approach, Hypothesis, Mistakes};
use crate::sheet::Drawing;

#[derive(Clone, Copy)]
enum Work {
    /// By faces, taking the lines at their word or with slips.
    Literal,
    Carving,
    Mending,
    /// By faces and by cells, with views that may omit edges.
    Sparse,
    SparseCarving,
}

/// Shares of the whole effort: the most for one hypothesis, and for all of its kind.
struct Shares {
    each: f64,
    all: f64,
}

pub struct Budget {
    whole: u64,
    /// On each kind of work.
    spent: [u64; 5],
    /// What the first hypothesis by faces took. It has the fewest candidates, so others seldom do with less.
    least_by_faces: Option<u64>,
}

impl Work {
    fn of(hypothesis: &Hypothesis) -> Self {
        match hypothesis.approach {
            Approach::Cells(_) if hypothesis.is_sparse() => Self::SparseCarving,
            _ if hypothesis.is_sparse() => Self::Sparse,
            Approach::Cells(_) => Self::Carving,
            Approach::Faces { mistakes: Mistakes::Any(_), .. } | Approach::WithoutView(_) => Self::Mending,
            Approach::Faces { .. } => Self::Literal,
        }
    }

    /// Each is a little more than any corpus sheet needed to come out right that way. The solver's work grows with
    /// what the views leave open, so it seldom pays without hidden lines.
    fn shares(self, drawing: &Drawing) -> Shares {
        let complete = drawing.views.iter().filter(|view| view.is_complete()).count();
        let (each, all) = match (self, drawing.shows_inside()) {
            (Self::Carving, _) => (0.2, 0.35),
            (Self::Sparse, _) => (0.08, 0.08),
            (Self::SparseCarving, _) => (0.2, 0.2),
            (Self::Literal, true) => (0.1, 0.15),
            (Self::Literal, false) => (0.03, 0.07),
            (Self::Mending, true) if complete > 2 => (0.1, 0.2),
            (Self::Mending, true) => (0.04, 0.08),
            (Self::Mending, false) => (0.02, 0.05),
        };
        Shares { each, all }
    }
}

/// A large part that is drawn without a fault is the first literal hypothesis, which may take this share.
const FIRST_LITERAL: f64 = 0.85;
/// The same for all readings of a plot or a section together. Twice what the largest such corpus sheet needs.
const DOUBTFUL_LITERAL: f64 = 0.25;
/// Up to this share, a hypothesis by faces is tried whatever its kind has spent. Most that win take less.
const TRIFLE: f64 = 0.005;
/// A kind of work may go this far beyond its share on such trifles.
const TRIFLES: f64 = 0.04;
/// Once there is a solid, the search for a better one ends when this share is spent in all. No corpus sheet comes
/// right later.
const BETTERING: f64 = 0.48;
/// A carving takes all that it is given, so it gets only this share of what is left of that. The rest does for a repair.
const CARVING_AGAIN: f64 = 0.6;

impl Budget {
    pub fn new(whole: u64) -> Self {
        Self { whole, spent: [0; 5], least_by_faces: None }
    }

    pub fn allowance(&self, hypothesis: &Hypothesis, drawing: &Drawing) -> u64 {
        let (work, units) = (Work::of(hypothesis), |share: f64| (share * self.whole as f64) as u64);
        let (Shares { each, all }, spent) = (work.shares(drawing), self.spent[work as usize]);
        let allowance = units(each).min(units(all).saturating_sub(spent));
        let or_trifle = allowance.max(units(TRIFLE));
        match work {
            Work::Literal if hypothesis.is_plainest() && drawing.shows_inside() => {
                match drawing.has_section() || drawing.grain > 0.0 {
                    true => units(DOUBTFUL_LITERAL).saturating_sub(spent).max(units(TRIFLE)),
                    false => units(FIRST_LITERAL),
                }
            }
            Work::Carving | Work::SparseCarving => allowance,
            _ if spent >= units(all + TRIFLES) || Some(or_trifle) <= self.least_by_faces => 0,
            _ => or_trifle,
        }
    }

    /// The most that a hypothesis may take once there is a solid.
    pub fn for_bettering(&self, hypothesis: &Hypothesis) -> u64 {
        let left = (BETTERING * self.whole as f64 - self.spent.iter().sum::<u64>() as f64).max(0.0);
        (left * if let Work::Carving = Work::of(hypothesis) { CARVING_AGAIN } else { 1.0 }) as u64
    }

    pub fn charge(&mut self, hypothesis: &Hypothesis, units: u64) {
        self.spent[Work::of(hypothesis) as usize] += units;
        if hypothesis.is_plainest() {
            self.least_by_faces.get_or_insert(units);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::hypothesis::{HiddenLines, Lines};
    use crate::search::reading::ReadingId;
    use crate::search::tests::sketch::{drawing, front, top};

    fn literal(reading: usize) -> Hypothesis {
        let approach = Approach::Faces { lines: Lines::with(HiddenLines::AnyOmitted), mistakes: Mistakes::None };
        Hypothesis::new(ReadingId(reading), 0, approach)
    }

    #[test]
    fn a_trifle_is_not_granted_where_the_first_hypothesis_needed_more() {
        let drawing = drawing([front().block(4.0, 2.0), top().block(4.0, 3.0)]);
        let allowance_after = |first: u64| {
            let mut budget = Budget::new(1000);
            budget.charge(&literal(0), first);
            budget.charge(&literal(1), 150);
            budget.allowance(&literal(2), &drawing)
        };
        assert_eq!([4, 6].map(allowance_after), [5, 0]);
    }
}
