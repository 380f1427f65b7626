//! Spatial indexes from boxes to their positions in the list they were built from.

use super::{Box2, Box3, prelude::*};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Up to this many boxes, to look at each is quicker than to build a tree and walk it, by instruction counts.
const MOST_WITHOUT_TREE: usize = 128;

macro_rules! box_index {
    ($name:ident, $bounds:ty, $dimension:literal) => {
        pub struct $name {
            few: Vec<(usize, $bounds)>,
            tree: Option<RTree<GeomWithData<Rectangle<[f64; $dimension]>, usize>>>,
        }

        impl $name {
            /// Empty and non-finite boxes are never found.
            pub fn new(boxes: impl IntoIterator<Item = $bounds>) -> Self {
                let boxes = boxes.into_iter().enumerate();
                let all =
                    Vec::from_iter(boxes.filter(|(_, b)| b.min.is_finite() && b.max.is_finite() && !b.is_empty()));
                if all.len() <= MOST_WITHOUT_TREE {
                    return Self { few: all, tree: None };
                }
                let items = all
                    .into_iter()
                    .map(|(i, b)| GeomWithData::new(Rectangle::from_corners(b.min.to_array(), b.max.to_array()), i));
                Self { few: Vec::new(), tree: Some(RTree::bulk_load(items.collect())) }
            }

            pub fn overlapping(&self, query: $bounds) -> impl Iterator<Item = usize> + '_ {
                let envelope = AABB::from_corners(query.min.to_array(), query.max.to_array());
                let (low, high) = (envelope.lower(), envelope.upper());
                let meets = move |b: &$bounds| (0..$dimension).all(|k| b.min[k] <= high[k] && low[k] <= b.max[k]);
                let listed = self.few.iter().filter(move |(_, b)| meets(b)).map(|(i, _)| *i);
                let found = self.tree.iter().flat_map(move |tree| tree.locate_in_envelope_intersecting(envelope));
                listed.chain(found.map(|item| item.data))
            }
        }
    };
}

box_index!(Index2, Box2, 2);
box_index!(Index3, Box3, 3);
