//! Work, counted so that a slower machine gives the same result.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// The stages charge for their steps so that one unit takes about a microsecond on the machine of
/// docs/performance.md.
pub const UNITS_PER_SECOND: u64 = 1_000_000;

/// An allowance of work. Its clones and shares draw on one meter.
#[derive(Clone)]
pub struct Effort {
    meter: Rc<Meter>,
    /// The reading of the meter at which this allowance ends.
    limit: u64,
    /// Only a backstop, for a machine on which the units take far longer than they should.
    deadline: Instant,
}

struct Meter {
    spent: Cell<u64>,
    late: Cell<bool>,
}

/// The allowance ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Effort {
    pub fn new(units: u64, deadline: Instant) -> Self {
        Self { meter: Rc::new(Meter { spent: Cell::new(0), late: Cell::new(false) }), limit: units, deadline }
    }

    #[cfg(test)]
    pub fn ample() -> Self {
        Self::new(u64::MAX, Instant::now() + Duration::from_secs(3600))
    }

    /// At most `units` of what is left.
    pub fn share(&self, units: u64) -> Self {
        Self { limit: self.limit.min(self.spent().saturating_add(units)), ..self.clone() }
    }

    /// What is left, or `units` if that is more: for work without which there would be no result at all.
    pub fn at_least(&self, units: u64) -> Self {
        let deadline = self.deadline.max(Instant::now() + Duration::from_secs(1));
        Self { meter: self.meter.clone(), limit: self.limit.max(self.spent().saturating_add(units)), deadline }
    }

    pub fn spend(&self, units: usize) {
        self.meter.spent.set(self.spent().saturating_add(units as u64));
    }

    /// By all that draw on the meter.
    pub fn spent(&self) -> u64 {
        self.meter.spent.get()
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent())
    }

    pub fn is_exhausted(&self) -> bool {
        let is_late = self.left() > 0 && Instant::now() > self.deadline;
        self.meter.late.set(self.is_late() || is_late);
        self.left() == 0 || is_late
    }

    /// Whether the clock, and not the count, has stopped some work.
    pub fn is_late(&self) -> bool {
        self.meter.late.get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_ends_before_the_whole_and_draws_on_it() {
        let whole = Effort::ample().share(100);
        let share = whole.share(30);
        share.spend(40);
        assert_eq!((share.is_exhausted(), whole.is_exhausted(), whole.left()), (true, false, 60));
    }
}
