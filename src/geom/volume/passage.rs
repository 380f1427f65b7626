//! Where a line passes through a volume.

use super::walls::turned;
use super::{Volume, in_profile};
use crate::geom::{Area, Box2, Curve2, Frame, Point2, Point3, Vec3};

/// The whole line `origin + direction * t`, with a unit direction.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: Point3,
    pub direction: Vec3,
}

/// Where a ray enters or leaves a volume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub t: f64,
    /// The position of the surface among [`Volume::walls`]. It means nothing if `t` is infinite.
    pub wall: usize,
}

const ENDLESS: [Crossing; 2] = [Crossing { t: f64::NEG_INFINITY, wall: 0 }, Crossing { t: f64::INFINITY, wall: 0 }];
/// A ray that climbs or drifts by less than this share of its length runs along a wall.
const ALONG: f64 = 1e-9;

impl Ray {
    pub fn point(&self, t: f64) -> Point3 {
        self.origin + self.direction * t
    }
}

impl Volume {
    /// Where the ray enters and leaves, by turns and in rising order.
    pub fn passages(&self, ray: &Ray, same: f64) -> Vec<Crossing> {
        match self {
            Self::Prism { frame, area } => through_prism(frame, area, ray),
            Self::Slab { direction, range } => {
                let (height, climb) = (ray.origin.coords.dot(direction), ray.direction.dot(direction));
                if climb.abs() < ALONG {
                    return endless_if(self.contains(ray.origin));
                }
                let [a, b] = [0, 1].map(|wall| Crossing { t: (range[wall] - height) / climb, wall });
                if climb > 0.0 { vec![a, b] } else { vec![b, a] }
            }
            Self::Turned { origin, axis, profile } => {
                let reached = reached_in_profile(ray, *origin, *axis).grown(2.0 * same);
                if !reached.overlaps(&profile.bounds) {
                    return Vec::new();
                }
                let mut hits = Vec::new();
                let may_meet = |curve: &Curve2| !matches!(curve, Curve2::Line(..)) || reached.overlaps(&curve.bounds());
                for (wall, side) in profile.sides().enumerate().filter(|(_, side)| may_meet(&side.curve)) {
                    let on_side =
                        |t: &f64| side.curve.distance(in_profile(ray.point(*t), *origin, *axis)) <= 2.0 * same;
                    let own = turned(&side.curve, *origin, *axis, same).hits(ray.origin, ray.direction);
                    hits.extend(own.into_iter().filter(on_side).map(|t| Crossing { t, wall }));
                }
                self.sifted(hits, ray)
            }
            Self::Bevel(bevel) => self.sifted(bevel.hits(ray), ray),
            Self::Outside(inner) => complement(inner.passages(ray, same)),
            Self::All(parts) | Self::Any(parts) => {
                let needed = if matches!(self, Self::All(_)) { 2 } else { 1 };
                let (mut passages, mut before) = (endless_if(needed == 2), 0);
                for part in parts {
                    let mut own = part.passages(ray, same);
                    if own.is_empty() && needed == 2 {
                        return own;
                    }
                    own.iter_mut().for_each(|crossing| crossing.wall += before);
                    before += part.wall_count();
                    if !own.is_empty() {
                        passages = covered(&passages, &own, needed);
                    }
                }
                passages
            }
        }
    }

    /// Of the places where the ray meets a wall, those at which it enters or leaves.
    fn sifted(&self, mut hits: Vec<Crossing>, ray: &Ray) -> Vec<Crossing> {
        hits.sort_by(|a, b| a.t.total_cmp(&b.t));
        let mut passages: Vec<Crossing> = Vec::new();
        let (Some(&first), Some(&last)) = (hits.first(), hits.last()) else { return passages };
        let stops = [&ENDLESS[..1], &hits, &ENDLESS[1..]].concat();
        for w in stops.windows(2).filter(|w| w[0].t < w[1].t) {
            let middle = w[0].t.max(first.t - 1.0).midpoint(w[1].t.min(last.t + 1.0));
            match passages.last_mut() {
                _ if !self.contains(ray.point(middle)) => {}
                Some(exit) if exit.t == w[0].t => *exit = w[1],
                _ => passages.extend(w),
            }
        }
        passages
    }
}

/// The box round the ray's distances from an axis and its heights along it.
fn reached_in_profile(ray: &Ray, origin: Point3, axis: Vec3) -> Box2 {
    let (aside, start) = (axis.cross(&ray.direction), in_profile(ray.origin, origin, axis));
    let [nearest, farthest] = match aside.norm() {
        drift if drift < ALONG => [start.x; 2],
        drift => [(ray.origin - origin).dot(&aside).abs() / drift, f64::INFINITY],
    };
    let is_level = axis.dot(&ray.direction).abs() < ALONG;
    let [low, high] = if is_level { [start.y; 2] } else { [f64::NEG_INFINITY, f64::INFINITY] };
    Box2 { min: Point2::new(nearest, low), max: Point2::new(farthest, high) }
}

fn endless_if(inside: bool) -> Vec<Crossing> {
    if inside { ENDLESS.to_vec() } else { Vec::new() }
}

fn through_prism(frame: &Frame, area: &Area, ray: &Ray) -> Vec<Crossing> {
    let (origin, drift) = (frame.project(ray.origin), frame.project_vector(ray.direction));
    let speed = drift.norm();
    if speed < ALONG {
        return endless_if(area.contains(origin));
    }
    let mut passages = Vec::new();
    area.crossings(origin, drift / speed, &mut |t, wall| passages.push(Crossing { t: t / speed, wall }));
    passages.sort_by(|a, b| a.t.total_cmp(&b.t));
    passages.truncate(passages.len() & !1);
    passages
}

fn complement(passages: Vec<Crossing>) -> Vec<Crossing> {
    let stops = [&ENDLESS[..1], &passages, &ENDLESS[1..]].concat();
    stops.chunks_exact(2).filter(|w| w[0].t < w[1].t).flatten().copied().collect()
}

/// What `needed` of the two cover: one for their union, two for what they share.
fn covered(a: &[Crossing], b: &[Crossing], needed: usize) -> Vec<Crossing> {
    let (mut result, mut i, mut j) = (Vec::new(), 0, 0);
    while i < a.len() || j < b.len() {
        let from_first = j == b.len() || (i < a.len() && a[i].t <= b[j].t);
        let crossing = if from_first { a[i] } else { b[j] };
        (i, j) = if from_first { (i + 1, j) } else { (i, j + 1) };
        if (i % 2 + j % 2 >= needed) != (result.len() % 2 == 1) {
            result.push(crossing);
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::prelude::*;
    use std::rc::Rc;

    #[test]
    fn a_ray_passes_twice_through_a_countersunk_disc() {
        let countersink = Area::polygon(&[[0.0, 0.0], [1.0, 0.0], [3.0, 2.0], [0.0, 2.0]].map(Point2::from));
        let disc = Volume::All(vec![
            Volume::prism(Frame::TOP, Area::disc(Point2::origin(), 5.0)),
            Volume::Turned { origin: Point3::origin(), axis: Vec3::Z, profile: Rc::new(countersink) }.outside(),
        ]);
        let passages = disc.passages(&Ray { origin: Point3::new(0.0, 0.0, 1.0), direction: Vec3::X }, 1e-6);
        let found: Vec<(f64, usize)> = passages.iter().map(|one| ((one.t * 1e6).round() / 1e6, one.wall)).collect();
        assert_eq!(found, [(-5.0, 0), (-2.0, 2), (2.0, 2), (5.0, 0)]);
    }
}
