//! Outlines that are neither lines nor arcs. They are carved as arcs, and each remembers which.

use crate::geom::{Curve2, Frame, Point2, Point3, Spline, Surface, Sweep, Swept, Vec3, perpendicular, prelude::*};

/// A surface continues a free curve if their directions differ by less than this sine: about three degrees, which
/// covers what the chords of a flattened spline leave uncertain.
const SMOOTH: f64 = 0.05;
/// Each half of a closed curve goes on by this share of it, so that any arc lies wholly within one.
const OVERLAP: f64 = 0.2;

#[derive(Clone)]
pub struct FreeCurve {
    pub frame: Frame,
    pub points: Vec<Point2>,
    /// The lines and arcs that follow it.
    pub arcs: Vec<Curve2>,
}

impl FreeCurve {
    /// The motion by which one of the arcs makes the surface, if one does.
    pub fn sweep_of(&self, surface: &Surface, same: f64) -> Option<Sweep> {
        let ((origin, axis), toward) = (surface.axis(), self.frame.toward);
        let sweep = if surface.is_extruded_along(toward) {
            Sweep::Along(toward)
        } else {
            perpendicular(axis, toward).then_some(Sweep::About { origin, axis })?
        };
        self.makes(surface, sweep, same).then_some(sweep)
    }

    /// Whether one of the arcs makes the surface by this motion.
    pub fn makes(&self, surface: &Surface, sweep: Sweep, same: f64) -> bool {
        let lies_on = |arc: &Curve2| {
            matches!(arc, Curve2::Line(..)) == is_straight(surface, sweep)
                && [0.5, 0.0, 1.0].iter().all(|&t| surface.distance(self.lifted(arc.point(t), sweep)).abs() <= same)
        };
        sweep.keeps(surface, same) && self.arcs.iter().any(lies_on)
    }

    /// Whether the surface goes on from one end of the curve without a kink.
    pub fn runs_into(&self, surface: &Surface, sweep: Sweep, reach: f64) -> bool {
        let is_tangent = |(end, way): (Point2, Vec3)| {
            let (distance, normal) = surface.locate(self.lifted(end, sweep));
            distance.abs() <= reach && normal.dot(&way).abs() <= SMOOTH
        };
        sweep.keeps(surface, reach) && self.ends().into_iter().any(is_tangent)
    }

    /// Whether the two are drawn end to end without a kink.
    pub fn joins(&self, other: &Self, reach: f64) -> bool {
        let meet =
            |a: &(Point2, Vec3), b: &(Point2, Vec3)| a.0.distance(b.0) <= reach && a.1.cross(&b.1).norm() <= SMOOTH;
        self.frame == other.frame && self.ends().iter().any(|own| other.ends().iter().any(|end| meet(own, end)))
    }

    /// How far the drawn curve strays from the arcs.
    pub fn misfit(&self) -> f64 {
        let off = |&p: &Point2| self.arcs.iter().map(|arc| arc.distance(p)).fold(f64::INFINITY, f64::min);
        self.points.iter().map(off).fold(0.0, f64::max)
    }

    /// The surfaces that the curve itself makes by this motion: one for each side of an axis that it crosses, and
    /// two that overlap for a closed curve.
    pub fn swept(&self, sweep: Sweep, accuracy: f64) -> Vec<Swept> {
        let mut points = Vec::from_iter(self.points.iter().map(|&p| self.lifted(p, sweep)));
        let last = points.len() - 1;
        if points[0].distance(points[last]) <= accuracy {
            points[last] = points[0];
        }
        let Some(whole) = Spline::through(&points, accuracy) else { return Vec::new() };
        let ([from, to], [first, end]) = (whole.range(), [0, whole.knots.len() - 1].map(|i| whole.knots[i]));
        let mut stops = match sweep {
            Sweep::Along(_) => Vec::new(),
            Sweep::About { .. } => crossings(&whole, |p| self.frame.toward.dot(&sweep.velocity(p)), accuracy),
        };
        let ranges = match whole.period().filter(|_| stops.is_empty()) {
            Some(period) => {
                let (overlap, middle) = (OVERLAP * period, from + period / 2.0);
                let past_join = if first.velocity == end.velocity { overlap } else { 0.0 };
                vec![[from - past_join, middle + overlap], [middle - overlap, to + past_join]]
            }
            None => {
                stops.insert(0, from);
                stops.push(to);
                stops.windows(2).map(|w| [w[0], w[1]]).filter(|[from, to]| to - from > accuracy).collect()
            }
        };
        let swept = |[from, to]: [f64; 2]| {
            let mut knots = whole.knots_between(from, to);
            if from == first.t {
                // A corner at the join has two directions.
                knots[0] = first;
            }
            knots.last_mut().into_iter().filter(|_| to == end.t).for_each(|knot| *knot = end);
            Swept { profile: Spline { knots }, sweep }
        };
        ranges.into_iter().map(swept).collect()
    }

    fn lifted(&self, p: Point2, sweep: Sweep) -> Point3 {
        match sweep {
            Sweep::Along(_) => self.frame.lift(p, 0.0),
            Sweep::About { origin, .. } => self.frame.lift(p, self.frame.height(origin)),
        }
    }

    /// Each with the curve's direction there.
    fn ends(&self) -> [(Point2, Vec3); 2] {
        let last = self.points.len() - 1;
        [[0, 1], [last, last - 1]].map(|[end, next]| {
            let chord = self.points[next] - self.points[end];
            let at_end = |arc: &&Curve2| arc.distance(self.points[end]) <= 1e-6 * chord.norm();
            let way = match self.arcs.iter().find(at_end) {
                Some(Curve2::Arc { center, .. }) => (self.points[end] - center).quarter_turn(),
                _ => chord,
            };
            (self.points[end], self.frame.lift_vector(way).normalize_or_zero())
        })
    }
}

/// Whether a line makes such a surface by this motion.
fn is_straight(surface: &Surface, sweep: Sweep) -> bool {
    match sweep {
        Sweep::Along(_) => surface.is_plane(),
        Sweep::About { .. } => !matches!(surface, Surface::Sphere { .. } | Surface::Torus { .. }),
    }
}

/// The parameters at which `side` changes its sign, other than by less than `margin` at an end.
fn crossings(spline: &Spline, side: impl Fn(Point3) -> f64, margin: f64) -> Vec<f64> {
    let clear = Vec::from_iter(spline.knots.iter().filter(|knot| side(knot.point).abs() > margin));
    let changes = clear.windows(2).filter(|w| side(w[0].point) * side(w[1].point) < 0.0);
    let halved = |[low, high]: [f64; 2], _| {
        let middle = (low + high) / 2.0;
        let is_crossed = side(spline.evaluate(low).0) * side(spline.evaluate(middle).0) <= 0.0;
        if is_crossed { [low, middle] } else { [middle, high] }
    };
    changes.map(|w| (0..f64::MANTISSA_DIGITS).fold([w[0].t, w[1].t], halved)[0]).collect()
}
