//! Boolean gates over a SAT solver. Gates are shared, and fold away what is already known.

use crate::effort::Effort;
use crate::geom::Map;
pub use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// The conflicts or the effort allowed ran out.
    GaveUp,
}

/// A conflict, or a call that has none, takes a unit of effort for this many variables.
const VARIABLES_PER_UNIT: usize = 150;

/// Conflicts are counted, which unlike time gives the same result on every machine.
struct Budget {
    spent: u64,
    limit: u64,
    effort: Effort,
    /// The effort of one conflict.
    rate: usize,
    exhausted: bool,
}

impl Budget {
    fn charge(&mut self) {
        self.spent += 1;
        self.effort.spend(self.rate);
        self.exhausted = self.effort.is_exhausted();
    }
}

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.charge();
        }
    }

    fn stop(&self) -> bool {
        self.exhausted || self.spent > self.limit
    }
}

pub struct Logic {
    solver: Solver<Budget>,
    gates: Map<Vec<Lit>, Lit>,
    pub always: Lit,
}

impl Logic {
    pub fn new(effort: &Effort) -> Self {
        let mut solver = Solver::new(
            SolverOpts::default(),
            Budget { spent: 0, limit: u64::MAX, effort: effort.clone(), rate: 0, exhausted: false },
        );
        let always = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![always]);
        Self { solver, gates: Map::default(), always }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.always } else { !self.always }
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// The value that the literal has in every solution, as far as propagation has shown.
    pub fn known(&self, lit: Lit) -> Option<bool> {
        let value = self.solver.value_lvl_0(lit);
        (value != lbool::UNDEF).then_some(value == lbool::TRUE)
    }

    pub fn possible(&self, lit: Lit) -> bool {
        self.known(lit) != Some(false)
    }

    /// Requires at least one of the literals.
    pub fn require(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut lits.into_iter().collect());
    }

    /// Draws the direct consequences of what is required. False if there is a contradiction.
    pub fn propagate(&mut self) -> bool {
        self.solver.simplify()
    }

    pub fn and(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut open = Vec::new();
        for lit in lits {
            match self.known(lit) {
                Some(false) => return !self.always,
                Some(true) => {}
                None => open.push(lit),
            }
        }
        open.sort_unstable();
        open.dedup();
        if open.windows(2).any(|w| w[0] == !w[1]) {
            return !self.always;
        }
        if open.len() < 2 {
            return open.first().copied().unwrap_or(self.always);
        }
        if let Some(&gate) = self.gates.get(&open) {
            return gate;
        }
        // A gate follows from its inputs, so the solver need never guess it.
        let gate = Lit::new(self.solver.new_var(lbool::UNDEF, false), true);
        open.iter().for_each(|&lit| self.require([!gate, lit]));
        self.require(open.iter().map(|&lit| !lit).chain([gate]));
        self.solver.cb_mut().effort.spend(1 + open.len() / 8);
        self.gates.insert(open, gate);
        gate
    }

    pub fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(|lit| !lit))
    }

    pub fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let cases = [self.and([condition, then]), self.and([!condition, otherwise])];
        self.or(cases)
    }

    /// True if an odd number of the literals are.
    pub fn odd(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        lits.into_iter().fold(!self.always, |sum, lit| self.choose(lit, !sum, sum))
    }

    /// Entry `k` is true if more than `k` of the literals are, for `k` below `limit`.
    pub fn more_than(&mut self, lits: &[Lit], limit: usize) -> Vec<Lit> {
        if lits.len() < 2 {
            return lits.to_vec();
        }
        let (left, right) = lits.split_at(lits.len() / 2);
        let (left, right) = (self.more_than(left, limit), self.more_than(right, limit));
        let sum = |k: usize| {
            let mut ways: Vec<Lit> = left.get(k).into_iter().chain(right.get(k)).copied().collect();
            for (i, &low) in left.iter().enumerate().take(k) {
                ways.extend(right.get(k - 1 - i).map(|&high| self.and([low, high])));
            }
            self.or(ways)
        };
        (0..lits.len().min(limit)).map(sum).collect()
    }

    /// Allows this many more conflicts.
    pub fn allow_conflicts(&mut self, conflicts: u64) {
        let budget = self.solver.cb_mut();
        budget.limit = budget.spent.saturating_add(conflicts);
    }

    pub fn solve(&mut self, assumptions: &[Lit]) -> Answer {
        let rate = 3 + self.solver.num_vars() as usize / VARIABLES_PER_UNIT;
        let budget = self.solver.cb_mut();
        budget.rate = rate;
        budget.charge();
        if budget.stop() {
            return Answer::GaveUp;
        }
        match self.solver.solve_limited(assumptions) {
            answer if answer == lbool::TRUE => Answer::Yes,
            answer if answer == lbool::FALSE => Answer::No,
            _ => Answer::GaveUp,
        }
    }

    /// After [`Answer::Yes`].
    pub fn value(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit) == lbool::TRUE
    }

    /// After [`Answer::Yes`]: each literal or its negation, whichever holds.
    pub fn values(&self, lits: impl Iterator<Item = Lit>) -> Vec<Lit> {
        lits.map(|lit| if self.value(lit) { lit } else { !lit }).collect()
    }

    /// After [`Answer::No`]: assumptions that cannot all hold.
    pub fn core(&self) -> Vec<Lit> {
        self.solver.unsat_core().iter().map(|&lit| !lit).collect()
    }
}
