//! Which lines, arcs and centres a dimension measures.

use super::fit::{Member, Node, Quantity, Shape, Skeleton, Unknown, ViewSkeleton};
use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use crate::read::{Angle, Measure};
use crate::sheet::{View, plane};

/// A direction whose other component is less than this runs along an axis.
const LEVEL: f64 = 1e-3;

/// What a dimension measures.
#[derive(Clone, Debug)]
pub enum Subject {
    /// The lower station first.
    Between([Unknown; 2]),
    /// A diameter of which one side is drawn.
    AboutAxis {
        axis: Unknown,
        side: Unknown,
    },
    /// From the face that a hole starts at.
    Depth {
        face: Unknown,
        floor: Unknown,
    },
    Radius(Unknown),
    Diameter(Unknown),
    /// Along a slant. `square` are the lines at right angles to it that it ends on.
    Slant {
        nodes: [Node; 2],
        along: Vec2,
        square: Vec<[Node; 2]>,
    },
    /// As an arc of radius `lever`, from where the lines are parallel. `sense` is 1 if that is counter-clockwise.
    Angle {
        lines: [[Node; 2]; 2],
        drawn: f64,
        sense: f64,
        lever: f64,
    },
}

impl Subject {
    /// For an angle, how far it has opened from how it is drawn.
    pub fn quantity(&self, skeleton: &Skeleton) -> Quantity {
        match *self {
            Self::Between([low, high]) => Quantity::between(low, high),
            Self::AboutAxis { axis, side } => {
                let twice = 2.0 * (skeleton.drawn[side] - skeleton.drawn[axis]).signum();
                Quantity::Sum(vec![(side, twice), (axis, -twice)])
            }
            Self::Depth { face, floor } => Quantity::between(face.min(floor), face.max(floor)),
            Self::Radius(radius) => Quantity::of(radius),
            Self::Diameter(radius) => Quantity::Sum(vec![(radius, 2.0)]),
            Self::Slant { nodes: [from, to], along, ref square } => {
                let run = to.at(&skeleton.drawn) - from.at(&skeleton.drawn);
                let is_direct = square.is_empty() && run.perp(&along).abs() <= skeleton.tolerance.loose;
                if is_direct {
                    Quantity::Distance([from, to])
                } else {
                    Quantity::along([from, to], along * run.dot(&along).signum())
                }
            }
            Self::Angle { lines, drawn, sense, lever } => Quantity::Turn { lines, angle: drawn, lever: sense * lever },
        }
    }
}

/// Binds dimensions in one view.
pub struct Binder<'a> {
    pub skeleton: &'a Skeleton,
    pub own: &'a ViewSkeleton,
    pub view: &'a View,
}

impl Binder<'_> {
    /// A dimension's points are picked by hand, and tidying has moved the lines.
    fn reach(&self) -> f64 {
        self.skeleton.tolerance.loose
    }

    pub fn in_view(&self, p: Point2) -> Point2 {
        self.view.to_sheet.inverse().transform_point(&p)
    }

    /// True millimetres for each unit of the sheet.
    pub fn scale(&self) -> f64 {
        self.view.to_sheet.transform_vector(&Vec2::X).norm().recip()
    }

    /// `diameter` is the figure, if it has a diameter sign.
    pub fn length(&self, measure: Measure, diameter: Option<f64>) -> Option<Subject> {
        let [a, b] = measure.points().map(|p| self.in_view(p));
        match measure {
            Measure::Radius { .. } => self.arc(a, a.distance(b)).map(Subject::Radius),
            Measure::Diameter { .. } => {
                // The circle may have been redrawn to a typed figure, with the dimension left as it was.
                let mut sizes = [a.distance(b)].into_iter().chain(diameter);
                sizes.find_map(|size| self.arc(a.midpoint(b), size / 2.0)).map(Subject::Diameter)
            }
            Measure::Length { along, .. } => {
                let along = self.view.to_sheet.inverse().transform_vector(&along).try_unit()?;
                let across = || self.arc(a.midpoint(b), (b - a).dot(&along).abs() / 2.0).map(Subject::Diameter);
                match (0..2).find(|&axis| along[1 - axis].abs() < LEVEL) {
                    Some(axis) => self.level([a, b], axis, diameter),
                    None => across().or_else(|| self.slant([a, b], along)),
                }
            }
        }
    }

    fn level(&self, ends: [Point2; 2], axis: usize, diameter: Option<f64>) -> Option<Subject> {
        let (skeleton, drawn) = (self.skeleton, &self.skeleton.drawn);
        let stations = ends.map(|at| skeleton.station_at(self.own, axis, at, self.reach()));
        let length = (ends[1] - ends[0])[axis].abs();
        let is_axis = |station: &Unknown| skeleton.station(*station).is_axis;
        match (stations, diameter) {
            ([Some(a), Some(b)], Some(figure)) if (figure - 2.0 * length).abs() < (figure - length).abs() / 2.0 => {
                let about =
                    |(axis, side): (Unknown, Unknown)| is_axis(&axis).then_some(Subject::AboutAxis { axis, side });
                [(a, b), (b, a)].into_iter().find_map(about).or(Some(Subject::Between([a.min(b), a.max(b)])))
            }
            ([Some(a), Some(b)], _) => (a != b).then_some(Subject::Between([a.min(b), a.max(b)])),
            // In a half section the other end lies in the open: opposite the first, or anywhere past the axis.
            ([Some(side), None] | [None, Some(side)], Some(figure)) => {
                let middle = skeleton.station_at(self.own, axis, ends[0].midpoint(ends[1]), self.reach());
                let [from, to] = ends.map(|end| end[axis] * self.own.signs[axis]);
                let passed =
                    self.own.stations[axis].iter().copied().filter(|&at| (drawn[at] - from) * (drawn[at] - to) < 0.0);
                let misfit = |axis: &Unknown| (2.0 * (drawn[*axis] - drawn[side]).abs() - figure).abs();
                let likeliest = passed.filter(is_axis).min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
                let axis = middle.filter(is_axis).or(likeliest).filter(|&axis| axis != side)?;
                Some(Subject::AboutAxis { axis, side })
            }
            _ => None,
        }
    }

    /// The radius of the arc about a point that is nearest to a size.
    pub fn arc(&self, centre: Point2, size: f64) -> Option<Unknown> {
        let misfit = |member: &Member| match (member.shape, &member.curve) {
            (Shape::Arc { radius: unknown, .. }, Curve2::Arc { center, radius, .. }) => {
                Some((center.distance(centre).max((radius - size).abs()), unknown))
            }
            _ => None,
        };
        let nearest = self.own.members.iter().filter_map(misfit).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.filter(|(misfit, _)| *misfit <= self.reach()).map(|(_, radius)| radius)
    }

    fn slant(&self, ends: [Point2; 2], along: Vec2) -> Option<Subject> {
        let drawn = &self.skeleton.drawn;
        let is_abreast = |p: Point2, end: Point2| (p - end).dot(&along).abs() <= self.reach();
        let node = |end: Point2| {
            let nodes = self.own.edges().flat_map(Member::nodes).filter(|node| is_abreast(node.at(drawn), end));
            nodes.min_by(|a, b| a.at(drawn).distance(end).total_cmp(&b.at(drawn).distance(end)))
        };
        let nodes = [node(ends[0])?, node(ends[1])?];
        let is_square = |line: &[Node; 2]| {
            nodes.iter().any(|node| line.contains(node)) && is_abreast(line[0].at(drawn), line[1].at(drawn))
        };
        let square = self.own.edges().filter_map(Member::slanted).filter(is_square).collect();
        (nodes[0] != nodes[1]).then_some(Subject::Slant { nodes, along, square })
    }

    pub fn angle(&self, angle: &Angle) -> Option<Subject> {
        let values = &self.skeleton.drawn;
        let sides = angle.sides.map(|side| side.map(|p| self.in_view(p)));
        let lines = [self.line(sides[0])?, self.line(sides[1])?];
        let [first, second] = lines.map(|[from, to]| to.at(values) - from.at(values));
        let drawn = first.angle_to(second);
        // The dimension spans the angle between the lines as they run, or one of those beside it.
        let is_between =
            (drawn.abs() - angle.measured).abs() <= (std::f64::consts::PI - drawn.abs() - angle.measured).abs();
        let is_reflex = angle.measured > std::f64::consts::PI;
        let sense = drawn.signum() * if is_between { 1.0 } else { -1.0 };
        (!is_reflex).then_some(Subject::Angle { lines, drawn, sense, lever: first.norm().min(second.norm()) })
    }

    /// The edge that lies along two points. A level one stands in for a level centre line or extension line.
    fn line(&self, [a, b]: [Point2; 2]) -> Option<[Node; 2]> {
        let way = (b - a).try_unit()?;
        let is_level = way.abs().min() < LEVEL;
        let lies_along = |edge: &&Member| match plane::is_line(&edge.curve) {
            true if is_level => edge.curve.direction(0.0).perp(&way).abs() < LEVEL,
            true => edge.curve.ends().iter().all(|end| (end - a).perp(&way).abs() <= self.reach()),
            false => false,
        };
        let edges = self.own.edges().filter(lies_along);
        match edges.min_by(|p, q| p.curve.distance(a).total_cmp(&q.curve.distance(a)))?.shape {
            Shape::Line(line) => Some(line),
            _ => None,
        }
    }
}
