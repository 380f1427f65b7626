use super::{Box2, Point2, Vec2, prelude::*};
use std::f64::consts::{FRAC_PI_2, TAU};

/// A bounded plane curve, with a parameter that runs from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Curve2 {
    Line(Point2, Point2),
    /// Counter-clockwise from `start` through `sweep`, which is positive and at most a full turn.
    Arc {
        center: Point2,
        radius: f64,
        start: f64,
        sweep: f64,
    },
    /// Two or more points on an ellipse, a spline or a curve drawn by eye. Each chord takes an equal
    /// share of the parameter.
    Free(Vec<Point2>),
}

impl Curve2 {
    pub fn circle(center: Point2, radius: f64) -> Self {
        Self::Arc { center, radius, start: 0.0, sweep: TAU }
    }

    /// The arc from `a` through `b` to `c`, or its reverse. `None` if they are in line.
    pub fn arc_through(a: Point2, b: Point2, c: Point2) -> Option<Self> {
        let (u, v) = (b - a, c - a);
        let turn = u.perp(&v);
        if turn.abs() <= 1e-12 * u.norm() * v.norm() {
            return None;
        }
        let center = a + (u.quarter_turn() * v.norm_squared() - v.quarter_turn() * u.norm_squared()) / (2.0 * turn);
        let (from, to) = if turn > 0.0 { (a, c) } else { (c, a) };
        let start = (from - center).to_angle();
        let sweep = ((to - center).to_angle() - start).rem_euclid(TAU);
        Some(Self::Arc { center, radius: center.distance(a), start, sweep })
    }

    pub fn point(&self, t: f64) -> Point2 {
        match self {
            Self::Line(a, b) => a.lerp(b, t),
            Self::Arc { center, radius, start, sweep } => center + Vec2::from_angle(start + sweep * t) * *radius,
            Self::Free(points) => {
                let (i, share) = chord_at(points, t);
                points[i].lerp(&points[i + 1], share)
            }
        }
    }

    pub fn ends(&self) -> [Point2; 2] {
        [self.point(0.0), self.point(1.0)]
    }

    /// The unit tangent, or zero on a chord of no length.
    pub fn direction(&self, t: f64) -> Vec2 {
        match self {
            Self::Line(a, b) => (b - a).normalize_or_zero(),
            Self::Arc { start, sweep, .. } => Vec2::from_angle(start + sweep * t).quarter_turn(),
            Self::Free(points) => {
                let (i, _) = chord_at(points, t);
                (points[i + 1] - points[i]).normalize_or_zero()
            }
        }
    }

    pub fn length(&self) -> f64 {
        match self {
            Self::Line(a, b) => a.distance(*b),
            Self::Arc { radius, sweep, .. } => radius * sweep,
            Self::Free(points) => points.windows(2).map(|w| w[0].distance(w[1])).sum(),
        }
    }

    /// The angle that its direction turns through, in radians, whichever way.
    pub fn turning(&self) -> f64 {
        match self {
            Self::Line(..) => 0.0,
            Self::Arc { sweep, .. } => *sweep,
            Self::Free(points) => points.windows(3).map(|w| (w[1] - w[0]).angle_to(w[2] - w[1]).abs()).sum(),
        }
    }

    pub fn bounds(&self) -> Box2 {
        match self {
            Self::Line(a, b) => Box2::around([*a, *b]),
            Self::Arc { center, radius, start, sweep } => {
                let extremes = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
                    .into_iter()
                    .enumerate()
                    .filter(|(k, _)| (*k as f64 * FRAC_PI_2 - start).rem_euclid(TAU) <= *sweep)
                    .map(|(_, way)| center + way * *radius);
                Box2::around(extremes.chain(self.ends()))
            }
            Self::Free(points) => Box2::around(points.iter().copied()),
        }
    }

    /// The parameter of the point nearest to `p`, and its distance.
    pub fn nearest(&self, p: Point2) -> (f64, f64) {
        match self {
            Self::Line(a, b) => nearest_on_chord(*a, *b, p),
            Self::Arc { center, radius, start, sweep } => {
                let angle = ((p - center).to_angle() - start).rem_euclid(TAU);
                if angle <= *sweep {
                    return (angle / sweep, (p.distance(*center) - radius).abs());
                }
                let t = if angle - sweep < TAU - angle { 1.0 } else { 0.0 };
                (t, self.point(t).distance(p))
            }
            Self::Free(points) => {
                let mut best = (0.0, f64::INFINITY);
                for (i, w) in points.windows(2).enumerate() {
                    let share = share_of_chord(w[0], w[1], p);
                    let squared = (w[0] + (w[1] - w[0]) * share - p).norm_squared();
                    if squared < best.1 {
                        best = (i as f64 + share, squared);
                    }
                }
                (best.0 / (points.len().max(2) - 1) as f64, best.1.sqrt())
            }
        }
    }

    pub fn distance(&self, p: Point2) -> f64 {
        match self {
            Self::Arc { center, radius, sweep, .. } if *sweep >= TAU => (p.distance(*center) - radius).abs(),
            _ => self.nearest(p).1,
        }
    }

    /// The part from `from` to `to`, where `from < to`.
    pub fn part(&self, from: f64, to: f64) -> Self {
        match self {
            Self::Line(..) => Self::Line(self.point(from), self.point(to)),
            &Self::Arc { center, radius, start, sweep } => {
                Self::Arc { center, radius, start: start + sweep * from, sweep: sweep * (to - from) }
            }
            Self::Free(points) => {
                let (first, last) = (chord_at(points, from).0, chord_at(points, to).0);
                let mut part = vec![self.point(from)];
                part.extend(&points[first + 1..=last.max(first)]);
                part.push(self.point(to));
                Self::Free(part)
            }
        }
    }

    /// Points along the curve whose chords stay within `accuracy` of it.
    pub fn polyline(&self, accuracy: f64) -> Vec<Point2> {
        match self {
            Self::Line(a, b) => vec![*a, *b],
            Self::Arc { radius, sweep, .. } => {
                let step = (8.0 * accuracy / radius).sqrt().min(0.5);
                let count = (sweep / step).ceil().clamp(1.0, 4096.0) as usize;
                (0..=count).map(|i| self.point(i as f64 / count as f64)).collect()
            }
            Self::Free(points) => points.clone(),
        }
    }

    /// A number that pieces of one line or circle share, and other curves seldom do.
    pub fn carrier_key(&self) -> f64 {
        // No likely line or circle is placed evenly about this point.
        const PIVOT: Point2 = Point2::new(-0.347, -0.577);
        match self {
            Self::Line(a, _) => self.direction(0.0).perp(&(PIVOT - a)).abs(),
            Self::Arc { center, radius, .. } => center.coords.dot(&PIVOT.coords) + radius,
            Self::Free(_) => self.bounds().center().coords.dot(&PIVOT.coords),
        }
    }
}

fn chord_at(points: &[Point2], t: f64) -> (usize, f64) {
    let along = t * (points.len() - 1) as f64;
    let i = (along.max(0.0) as usize).min(points.len() - 2);
    (i, along - i as f64)
}

fn nearest_on_chord(a: Point2, b: Point2, p: Point2) -> (f64, f64) {
    let t = share_of_chord(a, b, p);
    (t, (a + (b - a) * t).distance(p))
}

fn share_of_chord(a: Point2, b: Point2, p: Point2) -> f64 {
    ((p - a).dot(&(b - a)) / (b - a).norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}
