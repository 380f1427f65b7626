use super::hypothesis::Hypothesis;
use std::collections::BTreeMap;

/// A second try at a faulty solid waits for the hypotheses up to this cost: the other projection and a few readings.
const LONGEST_WAIT: u64 = 125;
/// A solid that costs up to this many times as much as the best may be worth another try.
const PROMISING: u64 = 2;

/// Hypotheses by the least that they can cost, and those of one cost in the order in which they came.
/// Last resorts follow the rest.
#[derive(Default)]
pub struct Queue {
    waiting: BTreeMap<(bool, [u64; 2], usize), Hypothesis>,
    arrivals: usize,
}

impl Queue {
    pub fn of(hypotheses: Vec<Hypothesis>) -> Self {
        let mut queue = Self::default();
        queue.extend(hypotheses);
        queue
    }

    pub fn extend(&mut self, hypotheses: impl IntoIterator<Item = Hypothesis>) {
        for hypothesis in hypotheses {
            self.arrivals += 1;
            let turn = [hypothesis.least_cost().max(hypothesis.to_better.min(LONGEST_WAIT)), hypothesis.to_better];
            self.waiting.insert((hypothesis.is_last_resort, turn, self.arrivals), hypothesis);
        }
    }

    /// The next that may cost less than `bound`.
    pub fn pop_below(&mut self, bound: u64) -> Option<Hypothesis> {
        std::iter::from_fn(|| self.waiting.pop_first())
            .map(|(_, hypothesis)| hypothesis)
            .find(|next| next.least_cost() < bound && next.to_better / PROMISING <= bound)
    }
}
