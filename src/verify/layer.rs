//! A set of curves in a view, and the parts of another curve that it does not have.

use crate::geom::intervals::{self, Interval};
use crate::geom::{Box2, Curve2, Index2, Tolerance};
use crate::project::Line;
use crate::sheet::Stroke;

/// How many tolerances a line may be from its edge: each may be off by one, and a corner by another.
const EXACT_REACH: f64 = 3.0;
/// Curves within about 25 degrees of each other run together.
const ALIGNED: f64 = 0.45;

#[derive(Clone, Copy)]
pub struct Trace<'a> {
    curve: &'a Curve2,
    /// Whether it is only held to the loose tolerance.
    approximate: bool,
}

impl<'a> From<&'a Stroke> for Trace<'a> {
    fn from(stroke: &'a Stroke) -> Self {
        Self { curve: &stroke.curve, approximate: matches!(stroke.curve, Curve2::Free(_)) }
    }
}

impl<'a> From<&'a Line> for Trace<'a> {
    fn from(line: &'a Line) -> Self {
        Self { curve: &line.curve, approximate: line.approximate }
    }
}

/// What the layer has at one point of a curve. Later is less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cover {
    /// A curve that may stand for this one.
    Shared,
    /// A different curve, too near to tell apart: where they part at a tangent, for one.
    Grazed,
    Bare,
}

pub struct Layer<'a> {
    traces: Vec<Trace<'a>>,
    index: Index2,
    tolerance: Tolerance,
    /// How far a line or an arc may be from its edge.
    exact_reach: f64,
}

impl<'a> Layer<'a> {
    pub fn new(traces: Vec<Trace<'a>>, tolerance: Tolerance, grain: f64) -> Self {
        let exact_reach = (EXACT_REACH * tolerance.same).max(grain);
        Self { index: Index2::new(traces.iter().map(|trace| trace.curve.bounds())), traces, tolerance, exact_reach }
    }

    /// The runs of the trace that none of the curves that `count` runs along, in rising order.
    pub fn lacks(&self, trace: Trace, count: impl Fn(usize) -> bool) -> Vec<Interval> {
        let near = self.near(trace.curve.bounds()).filter(|&i| count(i)).map(|i| self.traces[i]);
        let shared = near.flat_map(|other| trace.curve.shared_with(other.curve, self.reach(trace, other)));
        let gaps = intervals::complement(&intervals::union(shared.collect(), 0.0), [0.0, 1.0]);
        gaps.into_iter().flat_map(|gap| self.bare_runs(trace, gap, &count)).collect()
    }

    /// Whether some curve or other passes within `reach` of this one all along.
    pub fn stays_near(&self, curve: &Curve2, reach: f64) -> bool {
        [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|t| curve.point(t)).into_iter().all(|p| {
            self.index.overlapping(Box2::around([p]).grown(reach)).any(|i| self.traces[i].curve.distance(p) <= reach)
        })
    }

    fn near(&self, region: Box2) -> impl Iterator<Item = usize> {
        self.index.overlapping(region.grown(self.tolerance.loose.max(self.exact_reach)))
    }

    fn reach(&self, a: Trace, b: Trace) -> f64 {
        if a.approximate || b.approximate { self.tolerance.loose.max(self.exact_reach) } else { self.exact_reach }
    }

    /// Goes along a gap point by point, since curves need not join and part at their ends.
    fn bare_runs(&self, trace: Trace, [from, to]: Interval, count: impl Fn(usize) -> bool) -> Vec<Interval> {
        let (length, shortest) = (trace.curve.part(from, to).length(), 2.0 * self.reach(trace, trace));
        if length <= shortest {
            return Vec::new();
        }
        let steps = (length / self.tolerance.loose).clamp(8.0, 200.0) as usize;
        let at = |step: f64| from + (to - from) * step / steps as f64;
        let covers: Vec<(usize, Cover)> =
            (0..steps).map(|i| (i, self.cover(trace, at(i as f64 + 0.5), &count))).collect();
        let runs = covers.chunk_by(|a, b| (a.1 == Cover::Shared) == (b.1 == Cover::Shared));
        let bare_length = |run: &[(usize, Cover)]| {
            run.iter().filter(|(_, cover)| *cover == Cover::Bare).count() as f64 * length / steps as f64
        };
        let runs = runs.filter(|run| bare_length(run) > shortest);
        runs.map(|run| [at(run[0].0 as f64), at(run[run.len() - 1].0 as f64 + 1.0)]).collect()
    }

    fn cover(&self, trace: Trace, t: f64, count: impl Fn(usize) -> bool) -> Cover {
        let (point, way) = (trace.curve.point(t), trace.curve.direction(t));
        let by = |other: Trace| match other.curve.nearest(point) {
            (_, gap) if gap > self.reach(trace, other) => Cover::Bare,
            (t, _)
                if (trace.approximate || other.approximate) && other.curve.direction(t).perp(&way).abs() < ALIGNED =>
            {
                Cover::Shared
            }
            _ => Cover::Grazed,
        };
        self.near(Box2::around([point])).filter(|&i| count(i)).map(|i| by(self.traces[i])).min().unwrap_or(Cover::Bare)
    }
}
