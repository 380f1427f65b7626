//! What a chamfer or a fillet takes away along an outline.

use super::walls::{swept, turned};
use super::{BoundedSurface, Crossing, Ray, swept_box};
use crate::geom::intervals::Interval;
use crate::geom::{Box2, Box3, Curve2, Frame, Point2, Point3, Side, Surface, Vec2, prelude::*};

/// Sides that meet at a smaller sine than this run on smoothly.
const SMOOTH: f64 = 0.01;
/// A mitre reaches at most this many widths from its corner, which is that of a corner of 39 degrees.
const MITRE_REACH: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BevelShape {
    Chamfer,
    /// It leaves its lower edge upright and reaches its upper one level.
    Round,
    /// It leaves its lower edge level, as a fillet does at the foot of a wall.
    Hollow,
}

/// One stretch of a bevel's lower edge. The upper edge lies `width` to its left.
#[derive(Clone, Debug)]
pub struct BevelSide {
    pub side: Side,
    pub width: f64,
}

/// All that lies over a sloping band, which is mitred at its corners.
#[derive(Clone, Debug)]
pub struct Bevel {
    /// `toward` points away from the material, so the frame may be left-handed.
    frame: Frame,
    path: Vec<BevelSide>,
    /// The region of the view that each side may reach.
    reaches: Vec<Box2>,
    /// The way across the band at each end, from its lower edge to its upper. `None` if it closes.
    ends: Option<[Vec2; 2]>,
    /// Of the lower and the upper edge.
    heights: Interval,
    shape: BevelShape,
    pub(super) walls: Vec<BoundedSurface>,
}

impl Bevel {
    /// `ceiling` is a height above all material.
    pub fn new(
        frame: Frame,
        path: Vec<BevelSide>,
        ends: Option<[Vec2; 2]>,
        heights: Interval,
        shape: BevelShape,
        [ceiling, same]: [f64; 2],
    ) -> Self {
        let reaches = path.iter().map(|one| one.side.curve.bounds().grown(MITRE_REACH * one.width)).collect();
        let mut bevel = Self { frame, path, reaches, ends, heights, shape, walls: Vec::new() };
        for (one, &reach) in bevel.path.iter().zip(&bevel.reaches) {
            let upper = Curve2::offset(&one.side, one.width);
            let mut add = |surface, heights| {
                bevel.walls.push(BoundedSurface { surface, domain: swept_box(&frame, reach, heights).grown(same) });
            };
            add(slope(one, &frame, heights, shape, same), heights);
            add(swept(&one.side.curve, &frame), [heights[0], ceiling]);
            if let Some(upper) = upper.filter(|curve| curve.length() > same) {
                add(swept(&upper, &frame), [heights[1], ceiling]);
            }
        }
        for (i, corner, across) in bevel.caps().into_iter().flatten() {
            let surface = swept(&Curve2::Line(corner, corner + across), &frame);
            let region = Box2::around([corner]).grown(MITRE_REACH * bevel.path[i].width);
            bevel.walls.push(BoundedSurface { surface, domain: swept_box(&frame, region, [heights[0], ceiling]) });
        }
        bevel
    }

    /// The side, the corner and the way across at each end.
    fn caps(&self) -> Option<[(usize, Point2, Vec2); 2]> {
        let last = self.path.len() - 1;
        self.ends.map(|[first_way, last_way]| {
            [(0, self.path[0].side.start(), first_way), (last, self.path[last].side.end(), last_way)]
        })
    }

    pub(super) fn bounds(&self, room: Box3) -> Box3 {
        let region = self.reaches.iter().copied().fold(Box2::EMPTY, Box2::union);
        swept_box(&self.frame, region, [self.heights[0], room.range_along(self.frame.toward)[1]]).intersection(room)
    }

    pub(super) fn contains(&self, p: Point3) -> bool {
        let risen = (self.frame.height(p) - self.heights[0]) / (self.heights[1] - self.heights[0]);
        risen > 0.0
            && self.across(self.frame.project(p)).is_some_and(|across| match self.shape {
                BevelShape::Chamfer => risen > across,
                BevelShape::Round => risen > (across * (2.0 - across)).sqrt(),
                BevelShape::Hollow => risen > 1.0 - (1.0 - across * across).sqrt(),
            })
    }

    /// How far across the band a point of the view lies, from 0 to 1, if it is in the band.
    fn across(&self, p: Point2) -> Option<f64> {
        let near = (0..self.path.len()).filter(|&i| self.reaches[i].contains(p));
        let (i, gap) = near.map(|i| (i, self.path[i].side.curve.distance(p))).min_by(|a, b| a.1.total_cmp(&b.1))?;
        let (own, count) = (&self.path[i], self.path.len());
        let is_near = |corner: Point2| corner.distance(p) <= MITRE_REACH * own.width;
        let mut caps = self.caps().into_iter().flatten().zip([-1.0, 1.0]);
        let beyond_end = caps
            .any(|((at, corner, way), inward)| at == i && is_near(corner) && way.perp(&(p - corner)) * inward < 0.0);
        if gap > MITRE_REACH * own.width || beyond_end {
            return None;
        }
        let share = |one: &BevelSide| one.side.offset_of(p) / one.width;
        let mut across = share(own);
        let closed = self.ends.is_none();
        let joints = [(closed || i > 0).then_some((i + count - 1) % count), (closed || i + 1 < count).then_some(i)];
        for before in joints.into_iter().flatten() {
            let (from, to) = (&self.path[before], &self.path[(before + 1) % count]);
            let (corner, turn) = (from.side.end(), from.side.direction(1.0).perp(&to.side.direction(0.0)));
            if turn > SMOOTH && is_near(corner) {
                across = across.min(share(from)).min(share(to));
            } else if turn < -SMOOTH
                && corner.distance(p) <= gap * (1.0 + 1e-6) + from.side.end().distance(to.side.start())
            {
                across = share(from).max(share(to));
            }
        }
        (0.0..=1.0).contains(&across).then_some(across)
    }

    /// Wherever the ray meets a wall near the band.
    pub(super) fn hits(&self, ray: &Ray) -> Vec<Crossing> {
        let mut hits = Vec::new();
        for (wall, BoundedSurface { surface, domain }) in self.walls.iter().enumerate() {
            let misses =
                |k: usize| ray.direction[k] == 0.0 && !(domain.min[k]..=domain.max[k]).contains(&ray.origin[k]);
            if !(0..3).any(misses) {
                let own = surface.hits(ray.origin, ray.direction).into_iter();
                hits.extend(own.filter(|&t| domain.contains(ray.point(t))).map(|t| Crossing { t, wall }));
            }
        }
        hits
    }
}

impl Curve2 {
    /// The line or arc that runs `width` to the left of a side. `None` if an arc has no room for it.
    fn offset(side: &Side, width: f64) -> Option<Self> {
        match side.curve {
            Self::Arc { center, radius, start, sweep } => {
                let radius = if side.forward { radius - width } else { radius + width };
                (radius > 0.0).then_some(Self::Arc { center, radius, start, sweep })
            }
            _ => Some(Self::Line(side.beside(0.0, width), side.beside(1.0, width))),
        }
    }
}

/// The surface of the bevel along one side.
fn slope(
    BevelSide { side, width }: &BevelSide,
    frame: &Frame,
    [low, high]: Interval,
    shape: BevelShape,
    same: f64,
) -> Surface {
    // The cross-section, with `x` from the place of the lower edge and `y` upward.
    let section = |lower: f64, inward: f64| match shape {
        BevelShape::Chamfer => Curve2::Line(Point2::new(lower, low), Point2::new(lower + inward, high)),
        BevelShape::Round => Curve2::circle(Point2::new(lower + inward, low), *width),
        BevelShape::Hollow => Curve2::circle(Point2::new(lower, high), *width),
    };
    match side.curve {
        Curve2::Arc { center, radius, .. } => {
            let profile = section(radius, if side.forward { -width } else { *width });
            turned(&profile, frame.lift(center, 0.0), frame.toward, same)
        }
        _ => {
            let left = side.direction(0.0).quarter_turn();
            swept(
                &section(side.point(0.5).coords.dot(&left), *width),
                &Frame::new(frame.lift_vector(left), frame.toward),
            )
        }
    }
}
