use petgraph::unionfind::UnionFind;

/// Which of `0..n` face the same way, given that for pairs of neighbours.
///
/// Each thing has two sides, and a tie joins each side of one to a side of the other.
pub struct Senses(UnionFind<usize>);

impl Senses {
    pub fn new(n: usize) -> Self {
        Self(UnionFind::new(2 * n))
    }

    pub fn tie(&mut self, a: usize, b: usize, alike: bool) {
        self.0.union(2 * a, 2 * b + usize::from(!alike));
        self.0.union(2 * a + 1, 2 * b + usize::from(alike));
    }

    /// `None` if no chain of ties links the two, or if the chains contradict each other.
    pub fn are_alike(&self, a: usize, b: usize) -> Option<bool> {
        let (alike, opposed) = (self.0.equiv(2 * a, 2 * b), self.0.equiv(2 * a, 2 * b + 1));
        (alike != opposed).then_some(alike)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_reversals_cancel_and_a_one_sided_band_has_no_sense() {
        let mut senses = Senses::new(4);
        senses.tie(0, 1, false);
        senses.tie(1, 2, false);
        assert_eq!([1, 2, 3].map(|other| senses.are_alike(0, other)), [Some(false), Some(true), None]);
        senses.tie(2, 0, false);
        assert_eq!(senses.are_alike(0, 1), None);
    }
}
