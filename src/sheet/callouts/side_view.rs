//! Holes and shanks that a view does not face: two flanks, or an ellipse.

use super::grammar::HoleCallout;
use crate::geom::{Curve2, Index2, Point2, Vec2, prelude::*};
use crate::sheet::{View, plane};

/// Two parallel lines as far apart as a callout says, or one that is half as far from a centre line.
#[derive(Clone, Copy, Debug)]
pub struct Flanks {
    /// On the axis.
    pub middle: Point2,
    pub along: Vec2,
    /// Of the longer line.
    pub length: f64,
    pub apart: f64,
}

/// A view with more is not searched to the end.
const MOST_FLANKS: usize = 500;

pub fn flanks(view: &View, callout: &HoleCallout, slack: f64) -> Vec<Flanks> {
    let lines = Vec::from_iter(view.strokes.iter().map(|stroke| &stroke.curve).filter(|curve| plane::is_line(curve)));
    let index = Index2::new(lines.iter().map(|line| line.bounds()));
    let reach = 1.1 * callout.width() + slack;
    let pairs = lines.iter().enumerate().flat_map(|(i, &line)| {
        let others = index.overlapping(line.bounds().grown(reach)).filter(move |&j| j > i).map(|j| (lines[j], 1.0));
        let axes = view.centre_lines.iter().filter(|axis| plane::is_line(axis)).map(|axis| (axis, 2.0));
        others.chain(axes).filter_map(move |(other, factor)| {
            let along = line.direction(0.0);
            let offset = along.perp(&(other.point(0.5) - line.point(0.5))) * factor;
            let [from, to] = plane::stretch(line, other);
            let abreast = to.min(line.length()) - from.max(0.0) > slack;
            let length = if factor > 1.0 { line.length() } else { line.length().max(other.length()) };
            (plane::in_line(along, other.direction(0.0)) && abreast && callout.admits(offset.abs(), slack)).then(|| {
                Flanks {
                    middle: line.point(0.5) + along.quarter_turn() * offset / 2.0,
                    along,
                    length,
                    apart: offset.abs(),
                }
            })
        })
    });
    pairs.take(MOST_FLANKS).collect()
}

impl Flanks {
    /// Whether a leader that ends here points at them, at their axis or at their mouth.
    pub fn are_at(&self, p: Point2, width: f64) -> bool {
        let offset = p - self.middle;
        self.along.perp(&offset).abs() <= 0.6 * width && self.along.dot(&offset).abs() <= self.length / 2.0 + width
    }
}

/// Whether the point is at the mouth of a hole that runs at a slant to the view, or into a curved face.
pub fn is_at_ellipse(view: &View, p: Point2, width: f64) -> bool {
    /// At 60° to the line of sight, a mouth in a face square to the view is twice as long as the hole is wide.
    const LONGEST: f64 = 2.5;
    view.strokes.iter().any(|stroke| {
        let is_small = plane::diagonal(stroke.curve.bounds()) <= LONGEST * width;
        matches!(stroke.curve, Curve2::Free(_)) && is_small && stroke.curve.distance(p) <= width / 2.0
    })
}
