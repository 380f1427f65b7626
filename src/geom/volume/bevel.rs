//! What a chamfer or a fillet takes away along an outline.

use super::walls::{swept, turned};
use super::{BoundedSurface, Crossing, Extent, Ray, swept_box};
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
    /// Of each wall.
    pub(super) extents: Vec<Extent>,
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
        let mut bevel = Self { frame, path, reaches, ends, heights, shape, walls: Vec::new(), extents: Vec::new() };
        for (i, (one, &reach)) in bevel.path.iter().zip(&bevel.reaches).enumerate() {
            let upper = Curve2::offset(&one.side, one.width);
            let overruns = bevel.joints(i).map(|joint| joint.map_or(MITRE_REACH * one.width, overrun));
            let mut add = |surface, heights| {
                bevel.walls.push(BoundedSurface { surface, domain: swept_box(&frame, reach, heights).grown(same) });
                bevel.extents.push(Extent::Abreast { frame, side: one.side.clone(), width: one.width, overruns });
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
            bevel.extents.push(Extent::Whole);
        }
        bevel
    }

    /// The two sides that meet at the start of a side, and at its end. `None` at an end of the path.
    fn joints(&self, i: usize) -> [Option<[&BevelSide; 2]>; 2] {
        let (count, is_closed) = (self.path.len(), self.ends.is_none());
        [(is_closed || i > 0).then_some((i + count - 1) % count), (is_closed || i + 1 < count).then_some(i)]
            .map(|before| before.map(|before| [&self.path[before], &self.path[(before + 1) % count]]))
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
        let own = &self.path[i];
        let is_near = |corner: Point2| corner.distance(p) <= MITRE_REACH * own.width;
        let mut caps = self.caps().into_iter().flatten().zip([-1.0, 1.0]);
        let beyond_end = caps
            .any(|((at, corner, way), inward)| at == i && is_near(corner) && way.perp(&(p - corner)) * inward < 0.0);
        if gap > MITRE_REACH * own.width || beyond_end {
            return None;
        }
        let share = |one: &BevelSide| one.side.offset_of(p) / one.width;
        let mut across = share(own);
        for [from, to] in self.joints(i).into_iter().flatten() {
            let (corner, turn) = (from.side.end(), from.side.direction(1.0).perp(&to.side.direction(0.0)));
            // Between sides of one width the mitre is where the nearest side changes.
            if turn > SMOOTH && is_near(corner) && from.width != to.width {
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

/// How far past a joint the faces of its sides may reach: twice what a mitre between lines needs, since arcs bend away.
fn overrun([from, to]: [&BevelSide; 2]) -> f64 {
    let turn = from.side.direction(1.0).angle_to(to.side.direction(0.0)).abs();
    let widths = if from.width == to.width { 2.0 * (turn / 2.0).tan() } else { MITRE_REACH };
    from.width.max(to.width) * widths.min(MITRE_REACH) + from.side.end().distance(to.side.start())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chamfer_follows_two_arcs_past_the_point_where_their_circles_cross_again() {
        // A slightly convex joint, from a round end into a hollow fillet.
        let round = Curve2::Arc { center: Point2::origin(), radius: 17.5, start: -1.0, sweep: 1.0 };
        let center = Point2::new(17.5, 0.0) + Vec2::from_angle(0.064);
        let hollow = Curve2::Arc { center, radius: 1.0, start: std::f64::consts::PI - 0.5, sweep: 0.564 };
        let path = [(round, true), (hollow.clone(), false)]
            .map(|(curve, forward)| BevelSide { side: Side { curve, forward }, width: 0.5 });
        let ends = Some([path[0].side.direction(0.0), path[1].side.direction(1.0)].map(|way| way.quarter_turn()));
        let bevel = Bevel::new(Frame::TOP, path.to_vec(), ends, [4.5, 5.0], BevelShape::Chamfer, [6.0, 1e-4]);
        let beside = path[1].side.beside(0.8, 0.01);
        assert!(beside.coords.norm() > 17.5 && bevel.contains(beside.extend(4.9)));
    }
}
