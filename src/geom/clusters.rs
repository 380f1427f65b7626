/// Groups the positions of items that are `alike` to the first of their group, without comparing
/// every pair: alike items must have keys within `window` of each other. Groups and their members
/// keep the order of the items.
pub fn clusters<T>(
    items: &[T],
    key: impl Fn(&T) -> f64,
    window: f64,
    alike: impl Fn(&T, &T) -> bool,
) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut buckets: super::Map<i64, Vec<usize>> = super::Map::default();
    for (i, item) in items.iter().enumerate() {
        let bucket = (key(item) / window).floor() as i64;
        let near = (-1..=1).filter_map(|step| buckets.get(&bucket.saturating_add(step))).flatten();
        match near.copied().find(|&group| alike(&items[groups[group][0]], item)) {
            Some(group) => groups[group].push(i),
            None => {
                buckets.entry(bucket).or_default().push(groups.len());
                groups.push(vec![i]);
            }
        }
    }
    groups
}

/// The values in order, without those that are at most `apart` above the last one kept.
pub fn sorted(values: impl IntoIterator<Item = f64>, apart: f64) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.dedup_by(|next, last| *next - *last <= apart);
    values
}
