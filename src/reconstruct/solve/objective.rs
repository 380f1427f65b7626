//! Weighted soft constraints, minimised by relaxing unsatisfiable cores (the OLL algorithm).

use super::logic::{Answer, Lit, Logic};
use crate::geom::Map;

#[derive(Default)]
pub struct Objective {
    wishes: Vec<Wish>,
    positions: Map<Lit, usize>,
    /// No solution costs less.
    pub bound: u64,
}

struct Wish {
    lit: Lit,
    weight: u64,
    /// If the wish is that no more than a number of these literals hold: them, and that number.
    tally: Option<(Vec<Lit>, usize)>,
}

impl Objective {
    /// Makes a solution cost `weight` more if `lit` holds in it.
    pub fn charge(&mut self, logic: &Logic, lit: Lit, weight: u64) {
        match logic.known(lit) {
            Some(true) => self.bound += weight,
            Some(false) => {}
            None => self.add(Wish { lit: !lit, weight, tally: None }),
        }
    }

    fn add(&mut self, wish: Wish) {
        match self.positions.get(&wish.lit) {
            Some(&i) if wish.tally.is_none() || self.wishes[i].tally == wish.tally => {
                self.wishes[i].weight += wish.weight
            }
            // Another wish has the same literal, and a core must lead back to just one.
            Some(_) => self.wishes.push(wish),
            None => {
                self.positions.insert(wish.lit, self.wishes.len());
                self.wishes.push(wish);
            }
        }
    }

    /// Leaves the solver at a cheapest solution that `accept` agrees to, or says no if all cost more
    /// than `limit`. When `accept` refuses a solution, it must rule it out. More may be required
    /// between calls.
    pub fn minimise(&mut self, logic: &mut Logic, limit: u64, accept: &mut impl FnMut(&mut Logic) -> bool) -> Answer {
        let mut level = self.level_below(u64::MAX);
        // Cores are relaxed only once no more can be found, which keeps them small and disjoint.
        let mut relaxations: Vec<(Vec<Lit>, usize, u64)> = Vec::new();
        let answer = loop {
            if self.bound > limit {
                break Answer::No;
            }
            let wanted = self.wishes.iter().filter(|wish| wish.weight >= level && logic.known(wish.lit) != Some(true));
            let assumptions: Vec<Lit> = wanted.map(|wish| wish.lit).collect();
            match logic.solve(&assumptions) {
                Answer::No if !logic.core().is_empty() => {
                    let core = trimmed_core(logic);
                    if core.is_empty() {
                        break Answer::No;
                    }
                    self.pay_for(&core, level, logic, &mut relaxations);
                }
                Answer::Yes if !relaxations.is_empty() => self.relax(&mut relaxations, logic),
                Answer::Yes if self.wishes.iter().any(|wish| (1..level).contains(&wish.weight)) => {
                    level = self.level_below(level)
                }
                Answer::Yes if !accept(logic) => {}
                answer => break answer,
            }
        };
        self.relax(&mut relaxations, logic);
        answer
    }

    /// Weighty wishes are settled first, about a factor of two at a time.
    fn level_below(&self, level: u64) -> u64 {
        self.wishes
            .iter()
            .map(|wish| wish.weight)
            .filter(|&weight| weight < level)
            .max()
            .unwrap_or(1)
            .div_ceil(2)
            .max(1)
    }

    fn pay_for(&mut self, core: &[Lit], level: u64, logic: &mut Logic, relaxations: &mut Vec<(Vec<Lit>, usize, u64)>) {
        let member = |lit: &Lit| {
            (self.positions[lit]..self.wishes.len())
                .find(|&i| self.wishes[i].lit == *lit && self.wishes[i].weight >= level)
        };
        let members: Vec<usize> = core.iter().filter_map(member).collect();
        let weight = members.iter().map(|&i| self.wishes[i].weight).min().unwrap_or(0);
        self.bound += weight;
        for i in members {
            self.wishes[i].weight -= weight;
            relaxations.extend(self.wishes[i].tally.clone().map(|(lits, allowed)| (lits, allowed + 1, weight)));
        }
        let broken: Vec<Lit> = core.iter().map(|&lit| !lit).collect();
        logic.require(broken.iter().copied());
        relaxations.push((broken, 1, weight));
    }

    fn relax(&mut self, relaxations: &mut Vec<(Vec<Lit>, usize, u64)>, logic: &mut Logic) {
        for (lits, allowed, weight) in relaxations.drain(..).filter(|(lits, allowed, _)| *allowed < lits.len()) {
            let lit = !logic.more_than(&lits, allowed + 1)[allowed];
            self.add(Wish { lit, weight, tally: Some((lits, allowed)) });
        }
    }

    /// After a minimum is found, rules out every dearer solution.
    pub fn hold(&self, logic: &mut Logic) {
        self.wishes.iter().filter(|wish| wish.weight > 0).for_each(|wish| logic.require([wish.lit]));
    }
}

fn trimmed_core(logic: &mut Logic) -> Vec<Lit> {
    let mut core = logic.core();
    for _ in 0..3 {
        if core.len() < 3 || logic.solve(&core) != Answer::No || logic.core().len() == core.len() {
            break;
        }
        core = logic.core();
    }
    core
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_lightest_cover_of_a_ring_and_then_the_next() {
        let mut logic = Logic::new(&crate::effort::Effort::ample());
        let corners: Vec<Lit> = (0..5).map(|_| logic.variable()).collect();
        let mut objective = Objective::default();
        for (i, weight) in [1, 5, 2, 7, 3].into_iter().enumerate() {
            logic.require([corners[i], corners[(i + 1) % 5]]);
            objective.charge(&logic, corners[i], weight);
        }
        assert_eq!(objective.minimise(&mut logic, u64::MAX, &mut |_| true), Answer::Yes);
        assert_eq!(corners.iter().map(|&lit| logic.value(lit)).collect::<Vec<_>>(), [true, false, true, false, true]);
        logic.require([!corners[0]]);
        assert_eq!(objective.minimise(&mut logic, u64::MAX, &mut |_| true), Answer::Yes);
        assert_eq!(objective.bound, 10);
    }
}
