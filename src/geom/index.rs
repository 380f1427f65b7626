//! Spatial indexes from boxes to their positions in the list they were built from.

use super::{Box2, Box3, prelude::*};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

macro_rules! box_index {
    ($name:ident, $bounds:ty, $dimension:literal) => {
        pub struct $name(RTree<GeomWithData<Rectangle<[f64; $dimension]>, usize>>);

        impl $name {
            /// Empty and non-finite boxes are never found.
            pub fn new(boxes: impl IntoIterator<Item = $bounds>) -> Self {
                let items = boxes
                    .into_iter()
                    .enumerate()
                    .filter(|(_, b)| b.min.is_finite() && b.max.is_finite() && !b.is_empty())
                    .map(|(i, b)| GeomWithData::new(Rectangle::from_corners(b.min.to_array(), b.max.to_array()), i));
                Self(RTree::bulk_load(items.collect()))
            }

            pub fn overlapping(&self, query: $bounds) -> impl Iterator<Item = usize> + '_ {
                let envelope = AABB::from_corners(query.min.to_array(), query.max.to_array());
                self.0.locate_in_envelope_intersecting(envelope).map(|item| item.data)
            }
        }
    };
}

box_index!(Index2, Box2, 2);
box_index!(Index3, Box3, 3);
