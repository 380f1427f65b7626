//! Where plane curves cross.

use super::{Box2, Curve2, Profile, Vec2};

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
        let chord = |a: Vec2, b: Vec2| {
            let normal = (b - a).try_normalize().filter(|_| Box2::around([a, b]).overlaps(&region))?.perp();
            Some((Self::Line(a, b), Profile::Line { normal, offset: a.dot(normal) }))
        };
        match self {
            Self::Line(a, b) => chord(*a, *b).into_iter().collect(),
            &Self::Arc { center, radius, .. } => vec![(self.clone(), Profile::Circle { center, radius })],
            Self::Free(points) => points.windows(2).filter_map(|w| chord(w[0], w[1])).collect(),
        }
    }

    /// Calls `found` with each `x` at which the curve crosses the level `y`.
    pub fn level_crossings(&self, y: f64, found: &mut impl FnMut(f64)) {
        let mut chord = |a: Vec2, b: Vec2| {
            if (a.y > y) != (b.y > y) {
                found(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
            }
        };
        match self {
            Self::Line(a, b) => chord(*a, *b),
            Self::Free(points) => points.windows(2).for_each(|w| chord(w[0], w[1])),
            Self::Arc { center, radius, start, sweep } => {
                let rise = y - center.y;
                if rise.abs() < *radius {
                    let angle = (rise / radius).asin();
                    let run = (radius * radius - rise * rise).sqrt();
                    for (angle, x) in [(angle, run), (std::f64::consts::PI - angle, -run)] {
                        if (angle - start).rem_euclid(std::f64::consts::TAU) < *sweep {
                            found(center.x + x);
                        }
                    }
                }
            }
        }
    }
}
