//! Sets of numbers, as sorted lists of disjoint intervals.

pub type Interval = [f64; 2];

/// The union, with gaps up to `bridge` closed.
pub fn union(mut intervals: Vec<Interval>, bridge: f64) -> Vec<Interval> {
    intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
    intervals.dedup_by(|next, last| {
        let joins = next[0] <= last[1] + bridge;
        if joins {
            last[1] = last[1].max(next[1]);
        }
        joins
    });
    intervals
}

/// What at least `count` of the sets cover.
pub fn covered_by(sets: &[&[Interval]], count: usize) -> Vec<Interval> {
    let mut ends: Vec<(f64, bool)> =
        sets.iter().copied().flatten().flat_map(|i| [(i[0], false), (i[1], true)]).collect();
    ends.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (mut covered, mut depth, mut from) = (Vec::new(), 0, 0.0);
    for (at, closes) in ends {
        if !closes {
            depth += 1;
        }
        if depth == count {
            if closes { covered.push([from, at]) } else { from = at }
        }
        if closes {
            depth -= 1;
        }
    }
    covered
}

pub fn intersection(a: &[Interval], b: &[Interval]) -> Vec<Interval> {
    covered_by(&[a, b], 2)
}

/// The interval brought into `0..period`, in two parts if it runs across the join.
pub fn wrapped([from, to]: Interval, period: f64) -> Vec<Interval> {
    let start = from.rem_euclid(period);
    let end = start + (to - from);
    if to - from >= period {
        vec![[0.0, period]]
    } else if end > period {
        vec![[0.0, end - period], [start, period]]
    } else {
        vec![[start, end]]
    }
}

/// What the set leaves of `whole`.
pub fn complement(set: &[Interval], whole: Interval) -> Vec<Interval> {
    let starts = std::iter::once(whole[0]).chain(set.iter().map(|i| i[1].max(whole[0])));
    let ends = set.iter().map(|i| i[0].min(whole[1])).chain([whole[1]]);
    starts.zip(ends).filter(|(from, to)| from < to).map(|(from, to)| [from, to]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_combine() {
        let a = union(vec![[4.0, 6.0], [0.0, 1.0], [1.05, 2.0]], 0.1);
        assert_eq!(a, [[0.0, 2.0], [4.0, 6.0]]);
        assert_eq!(intersection(&a, &[[1.0, 5.0]]), [[1.0, 2.0], [4.0, 5.0]]);
        assert_eq!(complement(&a, [1.0, 7.0]), [[2.0, 4.0], [6.0, 7.0]]);
    }
}
