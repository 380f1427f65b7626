//! Revision clouds: a closed chain of arcs, drawn round what was changed.

use super::{Linework, Role};
use crate::geom::{Curve2, Point2, UnionFind, prelude::*};
use crate::sheet::plane;

const FEWEST_ARCS: usize = 6;
/// The sweep of a cloud's arcs, in radians. AutoCAD draws them with about 110 degrees.
const SWEEP: std::ops::Range<f64> = 1.0..3.3;
/// The lobes of a knob all lie at one distance from its middle, within this share.
const REGULAR: f64 = 0.01;

pub fn set_aside(linework: &mut Linework) {
    let is_lobe = |curve: &Curve2| matches!(curve, Curve2::Arc { sweep, .. } if SWEEP.contains(sweep));
    let arcs = linework.select(|mark| mark.role == Role::Visible && is_lobe(&mark.curve));
    let index = linework.index(|mark| mark.role == Role::Visible);
    let curve = |i: usize| &linework.marks[i].curve;
    // Arcs run counter-clockwise, so in a cloud each starts where another ends.
    let next = |i: usize| {
        let end = curve(i).point(1.0);
        linework
            .near(&index, end, linework.slack)
            .find(|&j| is_lobe(curve(j)) && curve(j).point(0.0).distance(end) <= linework.slack)
    };
    let ends_in_cusp = |&&i: &&usize| {
        next(i).is_some_and(|j| curve(i).direction(1.0).dot(&curve(j).direction(0.0)) < SWEEP.start.cos())
    };
    let mut chains = UnionFind::new(linework.marks.len());
    arcs.iter().filter_map(|&i| Some((i, next(i)?))).for_each(|(i, j)| chains.join(i, j));
    let is_cloud = |chain: &Vec<usize>| {
        if chain.len() < FEWEST_ARCS
            || chain.iter().filter(ends_in_cusp).count() < 2
            || chain.iter().any(|&i| next(i).is_none())
        {
            return false;
        }
        let (middle, bounds) = (Point2::mean(chain.iter().map(|&i| curve(i).point(0.0))), linework.bounds(chain));
        let reach = |i: usize| curve(i).point(0.0).distance(middle);
        let regular = chain.iter().all(|&i| (reach(i) / reach(chain[0]) - 1.0).abs() < REGULAR);
        let cuts_through = index.overlapping(bounds).filter(|j| !chain.contains(j)).any(|j| {
            !plane::holds(bounds, curve(j).bounds())
                && chain.iter().any(|&i| !curve(i).crossings(curve(j), linework.slack).is_empty())
        });
        !regular && (cuts_through || linework.document.texts.iter().any(|text| bounds.contains(text.at)))
    };
    let clouds: Vec<usize> = chains.groups(arcs).into_iter().filter(is_cloud).flatten().collect();
    linework.set_aside(clouds);
}
