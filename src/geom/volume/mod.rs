//! Parts of space, built from swept areas by Boolean rules.

mod bevel;
mod extent;
mod passage;
mod walls;

pub use bevel::{Bevel, BevelShape, BevelSide};
pub use extent::Extent;
pub use passage::{Crossing, Ray};
pub use walls::BoundedSurface;

use super::intervals::Interval;
use super::{Area, Box2, Box3, Frame, Point2, Point3, Vec3, prelude::*};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Volume {
    /// An area of a view, swept without end along the line of sight.
    Prism {
        frame: Frame,
        area: Rc<Area>,
    },
    /// Where `point · direction` lies within the range, whose ends may be infinite.
    Slab {
        direction: Vec3,
        range: Interval,
    },
    /// An area turned about an axis. Its `y` runs along the axis from `origin`, and only positive `x` counts.
    Turned {
        origin: Point3,
        axis: Vec3,
        profile: Rc<Area>,
    },
    Bevel(Rc<Bevel>),
    Outside(Box<Volume>),
    /// What they all share.
    All(Vec<Volume>),
    Any(Vec<Volume>),
}

impl Volume {
    pub fn prism(frame: Frame, area: Area) -> Self {
        Self::Prism { frame, area: Rc::new(area) }
    }

    pub fn block(bounds: Box3) -> Self {
        let slab = |k: usize| Self::Slab { direction: Vec3::AXES[k], range: [bounds.min[k], bounds.max[k]] };
        Self::All((0..3).map(slab).collect())
    }

    pub fn outside(self) -> Self {
        Self::Outside(Box::new(self))
    }

    pub fn contains(&self, p: Point3) -> bool {
        match self {
            Self::Prism { frame, area } => area.contains(frame.project(p)),
            Self::Slab { direction, range: [low, high] } => (*low..*high).contains(&p.coords.dot(direction)),
            Self::Turned { origin, axis, profile } => profile.contains(in_profile(p, *origin, *axis)),
            Self::Bevel(bevel) => bevel.contains(p),
            Self::Outside(inner) => !inner.contains(p),
            Self::All(parts) => parts.iter().all(|part| part.contains(p)),
            Self::Any(parts) => parts.iter().any(|part| part.contains(p)),
        }
    }

    /// A box round as much of the volume as lies within `room`.
    pub fn bounds(&self, room: Box3) -> Box3 {
        match self {
            Self::Prism { frame, area } => {
                swept_box(frame, area.bounds, room.range_along(frame.toward)).intersection(room)
            }
            Self::Slab { direction, range } => {
                let (frame, [low, high]) = (Frame::along(*direction), room.range_along(*direction));
                let heights = [range[0].max(low), range[1].min(high)];
                if heights[0] > heights[1] {
                    return Box3::EMPTY;
                }
                swept_box(&frame, room.seen_in(&frame), heights).intersection(room)
            }
            Self::Turned { origin, axis, profile } => {
                let Box2 { min, max } = profile.bounds;
                drum(*origin, *axis, max.x, [min.y, max.y]).intersection(room)
            }
            Self::Bevel(bevel) => bevel.bounds(room),
            Self::Outside(_) => room,
            Self::All(parts) => {
                parts.iter().fold(room, |room, part| if room.is_empty() { room } else { part.bounds(room) })
            }
            Self::Any(parts) => {
                parts.iter().map(|part| part.bounds(room)).filter(|own| !own.is_empty()).fold(Box3::EMPTY, Box3::union)
            }
        }
    }
}

impl Box3 {
    /// The least and the greatest `point · direction`.
    pub fn range_along(&self, direction: Vec3) -> Interval {
        let (middle, half) = (self.center().coords.dot(&direction), self.size().dot(&direction.abs()) / 2.0);
        [middle - half, middle + half]
    }

    /// The box round its picture in a view.
    pub fn seen_in(&self, frame: &Frame) -> Box2 {
        let ([left, right], [bottom, top]) = (self.range_along(frame.right), self.range_along(frame.up));
        Box2 { min: Point2::new(left, bottom), max: Point2::new(right, top) }
    }
}

/// How far `p` is from an axis, and how far along it.
fn in_profile(p: Point3, origin: Point3, axis: Vec3) -> Point2 {
    Point2::new((p - origin).reject_from_normalized(axis).norm(), (p - origin).dot(&axis))
}

/// The box round a region of a view between two heights.
fn swept_box(frame: &Frame, region: Box2, heights: Interval) -> Box3 {
    let local = Box3 { min: region.min.extend(heights[0]), max: region.max.extend(heights[1]) };
    Box3::around(local.corners().map(|corner| frame.lift(corner.xy(), corner.z)))
}

/// The box round all that lies within `radius` of an axis and between two heights along it.
pub fn drum(origin: Point3, axis: Vec3, radius: f64, heights: Interval) -> Box3 {
    let spread = axis.map(|part| (1.0 - part * part).max(0.0).sqrt()) * radius;
    Box3::around(heights.into_iter().flat_map(|height| [-spread, spread].map(|aside| origin + axis * height + aside)))
}
