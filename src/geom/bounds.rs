//! Axis-aligned boxes.

use super::{Vec2, Vec3};

macro_rules! bounding_box {
    ($name:ident, $point:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name {
            pub min: $point,
            pub max: $point,
        }

        impl $name {
            pub const EMPTY: Self = Self { min: <$point>::INFINITY, max: <$point>::NEG_INFINITY };

            pub fn around(points: impl IntoIterator<Item = $point>) -> Self {
                points.into_iter().fold(Self::EMPTY, |b, p| Self { min: b.min.min(p), max: b.max.max(p) })
            }

            pub fn is_empty(&self) -> bool {
                self.min.cmpgt(self.max).any()
            }

            pub fn union(self, other: Self) -> Self {
                Self { min: self.min.min(other.min), max: self.max.max(other.max) }
            }

            pub fn intersection(self, other: Self) -> Self {
                Self { min: self.min.max(other.min), max: self.max.min(other.max) }
            }

            pub fn grown(self, margin: f64) -> Self {
                Self { min: self.min - margin, max: self.max + margin }
            }

            pub fn contains(&self, p: $point) -> bool {
                self.min.cmple(p).all() && p.cmple(self.max).all()
            }

            pub fn overlaps(&self, other: &Self) -> bool {
                self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
            }

            pub fn size(&self) -> $point {
                self.max - self.min
            }

            pub fn center(&self) -> $point {
                (self.min + self.max) / 2.0
            }
        }
    };
}

bounding_box!(Box2, Vec2);
bounding_box!(Box3, Vec3);

impl Box3 {
    pub fn corners(&self) -> [Vec3; 8] {
        let pick = |high: bool, axis: usize| if high { self.max[axis] } else { self.min[axis] };
        std::array::from_fn(|i| Vec3::new(pick(i & 1 > 0, 0), pick(i & 2 > 0, 1), pick(i & 4 > 0, 2)))
    }
}
