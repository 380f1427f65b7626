//! Hash tables with a fixed hasher, so that the same input gives the same bytes.

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<K> = rustc_hash::FxHashSet<K>;
