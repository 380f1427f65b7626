//! Figures: the groups of lines that may each be a view.

use super::ruler::Ruler;
use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};
use crate::sheet::linework::{Linework, Mark, Role};
use crate::sheet::plane::{self, diagonal};
use std::f64::consts::PI;

#[derive(Clone, Debug)]
pub struct Figure {
    pub marks: Vec<usize>,
    pub bounds: Box2,
    /// The box without the lines that stick out and end in the open.
    pub core: Box2,
    /// What it shows along the sheet's x and y.
    pub rulers: [Ruler; 2],
    /// The share of its line ends that meet another line.
    pub closure: f64,
    pub hatched: bool,
    /// Whether it looks like an isometric or other pictorial view.
    pub pictorial: bool,
}

impl Figure {
    pub fn new(linework: &Linework, index: &Index2, marks: Vec<usize>) -> Self {
        let bounds = linework.bounds(&marks);
        let core = core(linework, index, &marks, bounds);
        let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
        let rulers = [0, 1].map(|axis| Ruler::new(curves(), axis, [bounds, core], linework.slack));
        let hatched = linework.is_hatched(bounds);
        let ends = marks.iter().flat_map(|&i| plane::loose_ends(&linework.marks[i].curve).map(move |end| (i, end)));
        let open = ends.filter(|&(i, end)| linework.near(index, end, 2.0 * linework.touch()).all(|j| j == i)).count();
        let closure = 1.0 - open as f64 / (2 * marks.len() + 1) as f64;
        Self { bounds, core, rulers, closure, hatched, pictorial: is_pictorial(linework, &marks), marks }
    }

    pub fn size(&self) -> f64 {
        diagonal(self.core)
    }
}

/// The figures that enclose an area, largest first.
pub fn find(linework: &Linework) -> Vec<Figure> {
    let mut groups = linework.groups();
    let index = linework.index(Mark::is_edge);
    groups.retain(|(bounds, marks)| {
        let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
        let closes = marks.len() >= 3 || curves().any(|curve| !plane::is_line(curve));
        closes && bounds.size().min() > 2.0 * linework.slack
    });
    groups.into_iter().map(|(_, marks)| Figure::new(linework, &index, marks)).collect()
}

/// Trims the lines that reach the figure's box back to where they last meet another.
fn core(linework: &Linework, index: &Index2, marks: &[usize], bounds: Box2) -> Box2 {
    let touch = linework.touch();
    let mut trimmed: crate::geom::Map<usize, Box2> = Default::default();
    let mut core = bounds;
    for _ in 0..3 {
        let inner = core.grown(-touch);
        let mut changes = Vec::new();
        for &i in marks.iter().filter(|i| !trimmed.contains_key(i)) {
            let curve = &linework.marks[i].curve;
            let stands = |j: &usize| *j != i && trimmed.get(j).is_none_or(|left| diagonal(*left) > touch);
            let free = |end: Point2| !inner.contains(end) && !linework.near(index, end, touch).any(|j| stands(&j));
            if plane::is_line(curve) && curve.ends().into_iter().any(free) {
                let others = index.overlapping(curve.bounds().grown(touch)).filter(stands);
                let meetings = others.flat_map(|j| curve.crossings(&linework.marks[j].curve, touch));
                changes.push((i, Box2::around(meetings.map(|t| curve.point(t)))));
            }
        }
        if changes.is_empty() {
            break;
        }
        trimmed.extend(changes);
        let left = marks.iter().map(|i| trimmed.get(i).copied().unwrap_or_else(|| linework.marks[*i].curve.bounds()));
        core = left.fold(Box2::EMPTY, Box2::union);
    }
    if core.size().min() > touch { core } else { bounds }
}

/// A square-on view has circles, or lines at right angles to each other. A pictorial one has neither.
fn is_pictorial(linework: &Linework, marks: &[usize]) -> bool {
    let mut by_degree = [0.0; 180];
    let mut round = 0.0;
    for mark in marks.iter().map(|&i| &linework.marks[i]).filter(|mark| mark.role == Role::Visible) {
        match &mark.curve {
            Curve2::Line(a, b) => {
                by_degree[((b - a).to_angle().rem_euclid(PI).to_degrees().round() as usize) % 180] += a.distance(*b)
            }
            Curve2::Arc { .. } => round += mark.curve.length(),
            Curve2::Free(_) => {}
        }
    }
    let total = linework.length(marks.iter().copied());
    let square = (0..90).map(|degree| f64::min(by_degree[degree], by_degree[degree + 90])).fold(0.0, f64::max);
    let level = by_degree[0] + by_degree[90];
    square < 0.06 * total && round < 0.25 * total && level < 0.8 * total
        || by_degree[0] < 0.02 * total && by_degree[30].min(by_degree[150]) > 0.02 * total && round < 0.1 * total
}
