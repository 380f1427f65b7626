//! Pitch circles in the linetype of an edge, whole or in pieces. An edge would stop at the holes that such a circle
//! runs through, and would not end in the open.

use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Index2, Point2, prelude::*};
use crate::sheet::plane;

/// Fewer holes may lie on an edge's circle by chance.
const FEWEST_HOLES: usize = 3;
/// A short arc gives its centre only to this share of its radius, though it keeps to its circle.
const CENTRE_PLAY: f64 = 0.25;

struct Holes<'a> {
    linework: &'a Linework<'a>,
    index: Index2,
}

pub fn set_aside(linework: &mut Linework) {
    let index = linework.index(|mark| mark.role == Role::Visible && plane::is_circle(&mark.curve));
    let (holes, arcs) = (Holes { linework, index }, linework.select(Mark::is_edge).into_iter());
    let arcs = Vec::from_iter(arcs.filter_map(|i| Some((i, holes.along(&linework.marks[i].curve)?))));
    if arcs.is_empty() {
        return;
    }
    let edges = linework.index(Mark::is_edge);
    let is_no_edge = |(i, centres): &&(usize, Vec<Point2>)| {
        let curve = &linework.marks[*i].curve;
        centres.iter().any(|&centre| curve.distance(centre) <= linework.touch())
            || plane::loose_ends(curve).any(|end| linework.near(&edges, end, linework.touch()).nth(1).is_none())
    };
    let patterns = Vec::from_iter(arcs.iter().filter(is_no_edge).map(|(_, centres)| centres));
    let found = Vec::from_iter(arcs.iter().filter(|(_, centres)| patterns.contains(&centres)).map(|(i, _)| *i));
    linework.assign(found, Role::Centre);
}

impl Holes<'_> {
    /// The centres and radii of those that reach into a square.
    fn near(&self, middle: Point2, reach: f64) -> impl Iterator<Item = (Point2, f64)> {
        self.index.overlapping(plane::around(middle, reach)).filter_map(|i| match self.linework.marks[i].curve {
            Curve2::Arc { center, radius, .. } => Some((center, radius)),
            _ => None,
        })
    }

    /// The centres of the like holes on an arc's circle, if there are enough.
    fn along(&self, arc: &Curve2) -> Option<Vec<Point2>> {
        let (&Curve2::Arc { center, radius, .. }, slack) = (arc, self.linework.slack) else { return None };
        let about = |hub: Point2| {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|t| arc.point(t).distance(hub));
            let is_on_it =
                |&(at, size): &(Point2, f64)| size < middle / 2.0 && (at.distance(hub) - middle).abs() <= 2.0 * slack;
            let is_hub = (from - middle).abs().max((to - middle).abs()) <= slack;
            let holes = Vec::from_iter(is_hub.then(|| self.near(hub, middle))?.filter(is_on_it));
            let like = holes.iter().filter(|hole| (hole.1 - holes[0].1).abs() <= slack).map(|hole| hole.0);
            Some(Vec::from_iter(like)).filter(|like| like.len() >= FEWEST_HOLES)
        };
        let hubs = self.near(center, CENTRE_PLAY * radius).map(|(hub, _)| hub).filter(|_| !plane::is_circle(arc));
        [center].into_iter().chain(hubs).find_map(about)
    }
}
