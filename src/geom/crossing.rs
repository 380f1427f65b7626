//! Where plane curves cross.

use super::{Box2, Curve2, Point2, Profile, Vec2, prelude::*};
use std::f64::consts::TAU;

impl Curve2 {
    /// The parameters on this curve at which `other` crosses it, touches it or ends on it, within
    /// `same`. They are in no order and may repeat.
    pub fn crossings(&self, other: &Curve2, same: f64) -> Vec<f64> {
        let mut points = other.ends().to_vec();
        let (own, near) = (self.simple_parts(other.bounds().grown(same)), self.bounds().grown(same));
        for (part, profile) in other.simple_parts(near) {
            let reach = part.bounds().grown(same);
            for (_, own_profile) in own.iter().filter(|(own, _)| own.bounds().overlaps(&reach)) {
                points.extend(own_profile.meet(&profile, same).into_iter().filter(|&p| part.distance(p) <= same));
            }
        }
        let on_self = points.into_iter().filter(|&p| near.contains(p)).map(|p| self.nearest(p));
        on_self.filter(|(_, distance)| *distance <= same).map(|(t, _)| t).collect()
    }

    /// The lines and arcs that make up the curve within `region`.
    fn simple_parts(&self, region: Box2) -> Vec<(Curve2, Profile)> {
        let chord = |a: Point2, b: Point2| {
            let normal = (b - a).try_unit().filter(|_| Box2::around([a, b]).overlaps(&region))?.quarter_turn();
            Some((Self::Line(a, b), Profile::Line { normal, offset: a.coords.dot(&normal) }))
        };
        match self {
            Self::Line(a, b) => chord(*a, *b).into_iter().collect(),
            &Self::Arc { center, radius, .. } => vec![(self.clone(), Profile::Circle { center, radius })],
            Self::Free(points) => points.windows(2).filter_map(|w| chord(w[0], w[1])).collect(),
        }
    }

    /// Calls `found` with each `t` at which the line `origin + way * t` crosses the curve. `way` is a
    /// unit vector.
    pub fn line_crossings(&self, origin: Point2, way: Vec2, found: &mut impl FnMut(f64)) {
        let mut chord = |a: Point2, b: Point2| {
            let (from, to) = (way.perp(&(a - origin)), way.perp(&(b - origin)));
            if (from > 0.0) != (to > 0.0) {
                found((a.lerp(&b, from / (from - to)) - origin).dot(&way));
            }
        };
        match self {
            Self::Line(a, b) => chord(*a, *b),
            Self::Free(points) => points.windows(2).for_each(|w| chord(w[0], w[1])),
            Self::Arc { center, radius, start, sweep } => {
                let (rise, middle) = (way.perp(&(center - origin)), way.dot(&(center - origin)));
                if rise.abs() < *radius {
                    let run = (radius * radius - rise * rise).sqrt();
                    for t in [middle - run, middle + run] {
                        if *sweep >= TAU || ((origin + way * t - center).to_angle() - start).rem_euclid(TAU) < *sweep {
                            found(t);
                        }
                    }
                }
            }
        }
    }
}
