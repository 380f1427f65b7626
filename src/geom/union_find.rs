/// Disjoint sets over `0..n`. The root of a set is its smallest member.
#[derive(Clone, Debug)]
pub struct UnionFind {
    sets: petgraph::unionfind::UnionFind<usize>,
    /// The smallest member of each set, at the member that petgraph lets stand for it.
    smallest: Vec<usize>,
}

impl UnionFind {
    pub fn new(n: usize) -> Self {
        Self { sets: petgraph::unionfind::UnionFind::new(n), smallest: (0..n).collect() }
    }

    pub fn root(&mut self, i: usize) -> usize {
        self.smallest[self.sets.find_mut(i)]
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let root = self.root(a).min(self.root(b));
        self.sets.union(a, b);
        self.smallest[self.sets.find_mut(a)] = root;
    }

    /// The sets that `members` fall into, in order of first appearance.
    pub fn groups(&mut self, members: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut slots = super::Map::default();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for member in members {
            let slot = *slots.entry(self.root(member)).or_insert(groups.len());
            if slot == groups.len() {
                groups.push(Vec::new());
            }
            groups[slot].push(member);
        }
        groups
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_is_the_smallest_member_in_any_order_of_joining() {
        let mut sets = UnionFind::new(6);
        [(5, 4), (3, 5), (4, 1)].into_iter().for_each(|(a, b)| sets.join(a, b));
        assert_eq!([0, 1, 2, 3, 4, 5].map(|i| sets.root(i)), [0, 1, 2, 1, 1, 1]);
        assert_eq!(sets.groups([5, 2, 1]), [vec![5, 1], vec![2]]);
    }
}
