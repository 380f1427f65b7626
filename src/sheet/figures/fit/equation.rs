//! The unknowns of a fit, and what can be said of them.

use crate::geom::{Point2, Vec2, prelude::*};
use std::f64::consts::{PI, TAU};
use std::ops::{Index, IndexMut};

/// The step of a central difference, in millimetres. Rounding and curvature both err by about 1e-9 with it.
const NUDGE: f64 = 1e-5;

/// A station, a coordinate of a circle's centre, or a radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unknown(pub usize);

/// A value for each unknown, in millimetres.
#[derive(Clone, Debug, Default)]
pub struct Values(pub Vec<f64>);

impl Index<Unknown> for Values {
    type Output = f64;

    fn index(&self, unknown: Unknown) -> &f64 {
        &self.0[unknown.0]
    }
}

impl IndexMut<Unknown> for Values {
    fn index_mut(&mut self, unknown: Unknown) -> &mut f64 {
        &mut self.0[unknown.0]
    }
}

/// A point of a view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub unknowns: [Unknown; 2],
    /// -1 where the view runs against the axis of space.
    pub signs: Vec2,
}

impl Node {
    pub fn at(self, values: &Values) -> Point2 {
        Point2::new(values[self.unknowns[0]] * self.signs.x, values[self.unknowns[1]] * self.signs.y)
    }
}

fn run([from, to]: [Node; 2], values: &Values) -> Vec2 {
    to.at(values) - from.at(values)
}

/// A length that depends on the unknowns.
#[derive(Clone, Debug)]
pub enum Quantity {
    /// Unknowns, each times a factor.
    Sum(Vec<(Unknown, f64)>),
    Distance([Node; 2]),
    /// How much greater the first is than the second, whatever their signs.
    Excess(Box<[Quantity; 2]>),
    OffCircle {
        node: Node,
        centre: Node,
        radius: Unknown,
    },
    OffLine {
        node: Node,
        line: [Node; 2],
    },
    /// The gap between a circle and a line that passes it.
    Clearance {
        centre: Node,
        radius: Unknown,
        line: [Node; 2],
    },
    /// How far the angle from one line to another exceeds `angle`, as an arc of radius `lever`.
    Turn {
        lines: [[Node; 2]; 2],
        angle: f64,
        lever: f64,
    },
}

impl Quantity {
    pub fn of(unknown: Unknown) -> Self {
        Self::Sum(vec![(unknown, 1.0)])
    }

    pub fn between(low: Unknown, high: Unknown) -> Self {
        Self::Sum(vec![(high, 1.0), (low, -1.0)])
    }

    /// How far the second node lies beyond the first, along a unit vector.
    pub fn along([from, to]: [Node; 2], way: Vec2) -> Self {
        let term = |node: Node, axis: usize, sign: f64| (node.unknowns[axis], sign * node.signs[axis] * way[axis]);
        Self::Sum(vec![term(to, 0, 1.0), term(to, 1, 1.0), term(from, 0, -1.0), term(from, 1, -1.0)])
    }

    pub fn value(&self, values: &Values) -> f64 {
        let off_line =
            |node: Node, line: [Node; 2]| run(line, values).normalize_or_zero().perp(&run([line[0], node], values));
        match *self {
            Self::Sum(ref terms) => terms.iter().map(|&(unknown, factor)| factor * values[unknown]).sum(),
            Self::Distance(line) => run(line, values).norm(),
            Self::Excess(ref pair) => pair[0].value(values).abs() - pair[1].value(values).abs(),
            Self::OffCircle { node, centre, radius } => run([centre, node], values).norm() - values[radius],
            Self::OffLine { node, line } => off_line(node, line),
            Self::Clearance { centre, radius, line } => off_line(centre, line).abs() - values[radius],
            Self::Turn { lines: [first, second], angle, lever } => {
                lever * ((run(first, values).angle_to(run(second, values)) - angle + PI).rem_euclid(TAU) - PI)
            }
        }
    }

    /// Each once.
    pub fn unknowns(&self) -> Vec<Unknown> {
        let (nodes, mut unknowns) = match *self {
            Self::Sum(ref terms) => (Vec::new(), terms.iter().map(|(unknown, _)| *unknown).collect()),
            Self::Distance(line) => (line.to_vec(), Vec::new()),
            Self::Turn { lines, .. } => (lines.concat(), Vec::new()),
            Self::Excess(ref pair) => (Vec::new(), pair.iter().flat_map(Self::unknowns).collect()),
            Self::OffCircle { node, centre, radius } => (vec![node, centre], vec![radius]),
            Self::OffLine { node, line: [from, to] } => (vec![node, from, to], Vec::new()),
            Self::Clearance { centre, radius, line: [from, to] } => (vec![centre, from, to], vec![radius]),
        };
        unknowns.extend(nodes.iter().flat_map(|node| node.unknowns));
        unknowns.sort_unstable();
        unknowns.dedup();
        unknowns
    }

    /// Leaves the values as they were.
    pub fn slope(&self, by: Unknown, values: &mut Values) -> f64 {
        if let Self::Sum(terms) = self {
            return terms.iter().filter(|(unknown, _)| *unknown == by).map(|(_, factor)| factor).sum();
        }
        let own = values[by];
        let [below, above] = [-NUDGE, NUDGE].map(|nudge| {
            values[by] = own + nudge;
            self.value(values)
        });
        values[by] = own;
        (above - below) / (2.0 * NUDGE)
    }

    pub fn equals(self, target: f64) -> Equation {
        Equation { quantity: self, target }
    }

    pub fn stays(self, drawn: &Values) -> Equation {
        Equation { target: self.value(drawn), quantity: self }
    }
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub quantity: Quantity,
    pub target: f64,
}

impl Equation {
    pub fn shortfall(&self, values: &Values) -> f64 {
        self.target - self.quantity.value(values)
    }
}
