use super::{Point3, Vec3, prelude::*};

/// A point that a spline passes through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub t: f64,
    pub point: Point3,
    /// The derivative by `t`.
    pub velocity: Vec3,
}

/// A cubic Hermite spline through two or more knots of rising `t`, which is roughly arc length.
/// It is periodic if the last point equals the first.
#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    pub knots: Vec<Knot>,
}

impl Knot {
    /// The same place on the curve that runs the other way.
    pub fn reversed(&self) -> Self {
        Self { t: -self.t, point: self.point, velocity: -self.velocity }
    }
}

impl Spline {
    pub fn range(&self) -> [f64; 2] {
        [self.knots[0].t, self.knots[self.knots.len() - 1].t]
    }

    pub fn period(&self) -> Option<f64> {
        let [from, to] = self.range();
        (self.knots[0].point == self.knots[self.knots.len() - 1].point).then_some(to - from)
    }

    /// The spline after a rigid motion, which is given for points and for vectors.
    pub fn moved(&self, place: impl Fn(Point3) -> Point3, turn: impl Fn(Vec3) -> Vec3) -> Self {
        let moved = |k: &Knot| Knot { t: k.t, point: place(k.point), velocity: turn(k.velocity) };
        Self { knots: self.knots.iter().map(moved).collect() }
    }

    /// The point and the derivative at `t`.
    pub fn evaluate(&self, t: f64) -> (Point3, Vec3) {
        let first = self.knots[0].t;
        let t = self.period().map_or(t, |period| first + (t - first).rem_euclid(period));
        let i = self.knots.partition_point(|k| k.t <= t).clamp(1, self.knots.len() - 1);
        let (a, b) = (&self.knots[i - 1], &self.knots[i]);
        let span = b.t - a.t;
        let s = (t - a.t) / span;
        let (start, end, chord) = (a.velocity * span, b.velocity * span, b.point - a.point);
        let (square, cube) = (chord * 3.0 - start * 2.0 - end, start + end - chord * 2.0);
        (a.point + (start + (square + cube * s) * s) * s, (start + (square * 2.0 + cube * 3.0 * s) * s) / span)
    }

    /// The knots of the part from `from` to `to`, which may run across the join of a periodic spline.
    pub fn knots_between(&self, from: f64, to: f64) -> Vec<Knot> {
        let at = |t: f64| {
            let (point, velocity) = self.evaluate(t);
            Knot { t, point, velocity }
        };
        let margin = 1e-4 * (to - from);
        let shifts = self.period().map_or(vec![0.0], |period| {
            let turn = ((from - self.knots[0].t) / period).floor();
            vec![turn * period, (turn + 1.0) * period]
        });
        let mut knots = vec![at(from)];
        for shift in shifts {
            let inner = self.knots[1..].iter().map(|k| Knot { t: k.t + shift, ..*k });
            knots.extend(inner.filter(|k| k.t > from + margin && k.t < to - margin));
        }
        knots.push(at(to));
        knots
    }

    /// The parameter of the point nearest to `p`, sought in `range` and the steps next to it.
    pub fn nearest(&self, p: Point3, range: [f64; 2]) -> f64 {
        let [from, to] = self.range();
        let [first, last] = range.map(|t| self.knots.partition_point(|knot| knot.t < t));
        let within = from <= range[0] && range[1] <= to;
        let knots =
            if within { &self.knots[first.saturating_sub(2)..self.knots.len().min(last + 2)] } else { &self.knots };
        let (mut t, mut least) = (0.0, f64::INFINITY);
        for w in near_stretches(knots, p).flat_map(|stretch| stretch.windows(2)) {
            let chord = w[1].point - w[0].point;
            let share = ((p - w[0].point).dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
            let distance = (w[0].point + chord * share).distance_squared(p);
            if distance < least {
                (t, least) = (w[0].t + (w[1].t - w[0].t) * share, distance);
            }
        }
        for _ in 0..4 {
            let (point, velocity) = self.evaluate(t);
            let step = (p - point).dot(&velocity) / velocity.norm_squared().max(f64::MIN_POSITIVE);
            t = self.period().map_or((t + step).clamp(from, to), |period| from + (t + step - from).rem_euclid(period));
            if step.abs() < 1e-6 * (to - from) {
                break;
            }
        }
        t
    }
}

/// The runs of knots that may hold the point nearest to `p`.
fn near_stretches(knots: &[Knot], p: Point3) -> impl Iterator<Item = &[Knot]> {
    /// Balances the pass over the stretches against that within each, for the hundred knots of a usual curve.
    const STEPS: usize = 8;
    /// The speed changes by far less than this factor within a stretch.
    const SPEEDING: f64 = 1.5;
    let stretches = (0..knots.len() - 1).step_by(STEPS).map(|first| &knots[first..knots.len().min(first + STEPS + 1)]);
    let middle = |stretch: &[Knot]| stretch[stretch.len() / 2];
    let nearest =
        stretches.clone().map(|stretch| middle(stretch).point.distance_squared(p)).fold(f64::INFINITY, f64::min).sqrt();
    stretches.filter(move |stretch| {
        let (first, own, last) = (stretch[0], middle(stretch), stretch[stretch.len() - 1]);
        let speed = [first, own, last].map(|knot| knot.velocity.norm_squared()).into_iter().fold(0.0, f64::max).sqrt();
        let reach = nearest + SPEEDING * speed * (own.t - first.t).max(last.t - own.t);
        own.point.distance_squared(p) <= reach * reach
    })
}
