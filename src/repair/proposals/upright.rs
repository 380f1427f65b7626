//! Horizontal and vertical lines that a view may lack. Each sign of trouble votes for the lines that
//! would explain it. A proposal runs across its whole view, and the other views decide how much of it counts.

use super::Proposal;
use super::ends::Ends;
use crate::geom::{Box2, Box3, Curve2, Point2, Vec3, clusters, parallel, perpendicular, sorted};
use crate::reconstruct::Unexplained;
use crate::sheet::{Drawing, View};

/// The line of a view on which the coordinate `axis` is `at`.
#[derive(Clone, Copy)]
struct Vote {
    view: usize,
    axis: usize,
    at: f64,
    weight: f64,
}

pub struct Votes<'a> {
    drawing: &'a Drawing,
    bounds: Box3,
    reach: f64,
    votes: Vec<Vote>,
}

impl<'a> Votes<'a> {
    pub fn new(drawing: &'a Drawing, ends: &[Ends]) -> Self {
        let mut votes =
            Self { drawing, bounds: drawing.extent(), reach: 2.0 * drawing.tolerance.same, votes: Vec::new() };
        for (view, ends) in ends.iter().enumerate() {
            for (&(point, heading), axis) in ends.loose.iter().flat_map(|end| [(end, 0), (end, 1)]) {
                // A line more often loses the one that it runs into than its own continuation.
                let weight = if heading[axis].abs() > 1e-3 { 2.0 } else { 0.5 };
                votes.votes.push(Vote { view, axis, at: point[axis], weight });
            }
            votes.for_unmatched_lines(view);
        }
        votes
    }

    /// A face that is square to an axis shows as a line in each view across that axis.
    fn for_unmatched_lines(&mut self, view: usize) {
        let own = &self.drawing.views[view];
        for (axis, direction) in axes(own) {
            let (lines, stations) = (levels(own, direction, self.reach), stations(own, direction));
            for at in
                self.beside(view, direction).flat_map(|other| levels(other, direction, self.reach)).collect::<Vec<_>>()
            {
                let has = |sorted: &[f64]| {
                    sorted.get(sorted.partition_point(|&x| x < at - self.reach)).is_some_and(|&x| x <= at + self.reach)
                };
                if !has(&lines) {
                    self.votes.push(Vote { view, axis, at, weight: if has(&stations) { 0.4 } else { 2.0 } });
                }
            }
        }
    }

    pub fn add(&mut self, unexplained: &[Unexplained]) {
        // The more lines are unexplained, the less each says of the cause.
        let weight = (4.0 / unexplained.len() as f64).min(1.0);
        for Unexplained { view: source, piece, .. } in unexplained.iter().take(200) {
            let from = &self.drawing.views[*source];
            for (view, other) in self.drawing.views.iter().enumerate() {
                for (axis, direction) in axes(other) {
                    let place = |p: Point2| from.frame.lift(p, 0.0).coords.dot(&direction);
                    let ats = if perpendicular(direction, from.frame.toward) {
                        extremities(piece).into_iter().map(place).collect()
                    } else {
                        self.depths(from, piece, direction)
                    };
                    let weight = weight * 2.0 / ats.len().max(2) as f64;
                    self.votes.extend(ats.into_iter().map(|at| Vote { view, axis, at, weight }));
                }
            }
        }
    }

    /// How far along the line of sight the other views have corners that may belong to the piece.
    fn depths(&self, from: &View, piece: &Curve2, direction: Vec3) -> Vec<f64> {
        let mut depths = Vec::new();
        for other in self.drawing.views.iter().filter(|other| perpendicular(other.frame.toward, direction)) {
            let shared = other.frame.toward.cross(&from.frame.toward);
            let [a, b] = piece.ends().map(|end| from.frame.lift(end, 0.0).coords.dot(&shared));
            let corners = other.strokes.iter().flat_map(|stroke| stroke.curve.ends()).map(|p| other.frame.lift(p, 0.0));
            let in_line =
                corners.filter(|p| (a - b).abs() <= self.reach && (p.coords.dot(&shared) - a).abs() <= self.reach);
            depths.extend(in_line.map(|p| p.coords.dot(&direction)));
        }
        depths
    }

    /// Up to `count` of the lines with more votes than `least`.
    pub fn best(&self, count: usize, least: f64) -> Vec<Proposal> {
        let alike = |a: &Vote, b: &Vote| (a.view, a.axis) == (b.view, b.axis) && (a.at - b.at).abs() <= self.reach;
        let groups = clusters(&self.votes, |vote| vote.at, self.reach, alike);
        let total = |group: &Vec<usize>| Vote {
            weight: group.iter().map(|&i| self.votes[i].weight).sum(),
            ..self.votes[group[0]]
        };
        let mut totals: Vec<Vote> = groups.iter().map(total).filter(|vote| vote.weight > least).collect();
        totals.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let lines = totals.into_iter().map(|vote| self.line(vote.view, vote.axis, vote.at));
        let undrawn = |(view, line): &Proposal| {
            let drawn = |curve: &Curve2| line.ends().iter().all(|&end| curve.distance(end) <= self.reach);
            !self.drawing.views[*view]
                .strokes
                .iter()
                .any(|stroke| matches!(stroke.curve, Curve2::Line(..)) && drawn(&stroke.curve))
        };
        lines.filter(undrawn).take(count).collect()
    }

    pub fn all_in(&self, view: usize) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for (axis, direction) in axes(&self.drawing.views[view]) {
            let ats = sorted(self.beside(view, direction).flat_map(|other| stations(other, direction)), self.reach);
            proposals.extend(ats.into_iter().map(|at| self.line(view, axis, at)));
        }
        proposals
    }

    /// The views that share this direction with the given one and look another way.
    fn beside(&self, view: usize, direction: Vec3) -> impl Iterator<Item = &'a View> + use<'a> {
        let toward = self.drawing.views[view].frame.toward;
        self.drawing
            .views
            .iter()
            .filter(move |other| perpendicular(other.frame.toward, direction) && !parallel(other.frame.toward, toward))
    }

    fn line(&self, view: usize, axis: usize, at: f64) -> Proposal {
        let Box2 { mut min, mut max } =
            Box2::around(self.bounds.corners().map(|p| self.drawing.views[view].frame.project(p)));
        (min[axis], max[axis]) = (at, at);
        (view, Curve2::Line(min, max))
    }
}

fn axes(view: &View) -> impl Iterator<Item = (usize, Vec3)> + use<> {
    [view.frame.right, view.frame.up].into_iter().enumerate()
}

/// The ends of a curve, and for an arc or a free curve the corners of its box.
fn extremities(curve: &Curve2) -> Vec<Point2> {
    let bounds = curve.bounds();
    let corners = [bounds.min, bounds.max].into_iter().filter(|_| !matches!(curve, Curve2::Line(..)));
    curve.ends().into_iter().chain(corners).collect()
}

/// The sorted positions along `direction` at which the view's lines end or turn back.
pub fn stations(view: &View, direction: Vec3) -> Vec<f64> {
    let points = view.strokes.iter().flat_map(|stroke| extremities(&stroke.curve));
    let mut stations: Vec<f64> = points.map(|p| view.frame.lift(p, 0.0).coords.dot(&direction)).collect();
    stations.sort_by(f64::total_cmp);
    stations
}

/// The sorted positions of the view's lines that run square to `direction`.
pub fn levels(view: &View, direction: Vec3, reach: f64) -> Vec<f64> {
    let lines = view.strokes.iter().filter(|stroke| matches!(stroke.curve, Curve2::Line(..)));
    let spans = lines.map(|stroke| stroke.curve.ends().map(|p| view.frame.lift(p, 0.0).coords.dot(&direction)));
    sorted(spans.filter(|[a, b]| (a - b).abs() <= reach).map(|[a, _]| a), reach)
}
