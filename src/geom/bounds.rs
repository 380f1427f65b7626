//! Axis-aligned boxes.

use super::{Point2, Point3, Vec2, Vec3, prelude::*};

macro_rules! bounding_box {
    ($name:ident, $point:ty, $vector:ty, $($axis:ident),+) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name {
            pub min: $point,
            pub max: $point,
        }

        impl $name {
            pub const EMPTY: Self = {
                $(let $axis = f64::INFINITY;)+
                Self { min: <$point>::new($($axis),+), max: <$point>::new($(-$axis),+) }
            };

            pub fn around(points: impl IntoIterator<Item = $point>) -> Self {
                points.into_iter().fold(Self::EMPTY, |b, p| Self { min: b.min.inf(&p), max: b.max.sup(&p) })
            }

            pub fn is_empty(&self) -> bool {
                $(self.min.$axis > self.max.$axis)||+
            }

            pub fn union(self, other: Self) -> Self {
                Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
            }

            pub fn intersection(self, other: Self) -> Self {
                Self { min: self.min.sup(&other.min), max: self.max.inf(&other.max) }
            }

            pub fn grown(self, margin: f64) -> Self {
                Self { min: self.min - <$vector>::repeat(margin), max: self.max + <$vector>::repeat(margin) }
            }

            pub fn contains(&self, p: $point) -> bool {
                $(self.min.$axis <= p.$axis && p.$axis <= self.max.$axis)&&+
            }

            pub fn overlaps(&self, other: &Self) -> bool {
                $(self.min.$axis <= other.max.$axis && other.min.$axis <= self.max.$axis)&&+
            }

            pub fn size(&self) -> $vector {
                self.max - self.min
            }

            pub fn center(&self) -> $point {
                self.min.midpoint(self.max)
            }
        }
    };
}

bounding_box!(Box2, Point2, Vec2, x, y);
bounding_box!(Box3, Point3, Vec3, x, y, z);

impl Box2 {
    /// The box as a closed polyline.
    pub fn outline(&self) -> [Point2; 5] {
        let Self { min, max } = *self;
        [min, Point2::new(max.x, min.y), max, Point2::new(min.x, max.y), min]
    }
}

impl Box3 {
    pub fn corners(&self) -> [Point3; 8] {
        let pick = |high: bool, axis: usize| if high { self.max[axis] } else { self.min[axis] };
        std::array::from_fn(|i| Point3::new(pick(i & 1 > 0, 0), pick(i & 2 > 0, 1), pick(i & 4 > 0, 2)))
    }
}
