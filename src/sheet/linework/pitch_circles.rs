//! Pitch circles drawn as continuous lines. An edge would stop at the holes that such a circle runs through.

use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Point2, prelude::*};
use crate::sheet::plane;

/// Fewer holes may lie on an edge's circle by chance.
const FEWEST_HOLES: usize = 3;

pub fn set_aside(linework: &mut Linework) {
    let is_circle = |mark: &Mark| mark.role == Role::Visible && plane::is_circle(&mark.curve);
    let index = linework.index(is_circle);
    let circle = |i: usize| match linework.marks[i].curve {
        Curve2::Arc { center, radius, .. } => (center, radius),
        _ => (Point2::origin(), 0.0),
    };
    let is_pitch_circle = |&i: &usize| {
        let (centre, radius) = circle(i);
        let others = index.overlapping(plane::around(centre, radius)).map(circle);
        let on_it = |&(at, size): &(Point2, f64)| {
            size < radius / 2.0 && (at.distance(centre) - radius).abs() <= 2.0 * linework.slack
        };
        let holes: Vec<(Point2, f64)> = others.filter(on_it).collect();
        holes.iter().filter(|hole| (hole.1 - holes[0].1).abs() <= linework.slack).count() >= FEWEST_HOLES
    };
    let found: Vec<usize> = linework.select(is_circle).into_iter().filter(is_pitch_circle).collect();
    linework.assign(found, Role::Centre);
}
