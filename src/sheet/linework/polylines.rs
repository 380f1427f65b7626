//! Curves that were saved as chains of short chords.

use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Point2, Vec2, prelude::*, sorted};
use crate::read::spline_through;
use crate::sheet::plane;
use std::f64::consts::TAU;
use std::ops::Range;

/// The sharpest turn between chords of a curve: a circle of 16 sides.
const SHARPEST_TURN: f64 = TAU / 16.0 + 0.01;
const FEWEST_CHORDS: usize = 3;

pub fn recognise(linework: &mut Linework) {
    let levels = levels(linework);
    let mut curves = Vec::new();
    for (first, points) in chains(linework, |mark| mark.is_edge() || mark.role == Role::Centre) {
        for stretch in smooth_stretches(&points, linework.slack) {
            let corners = &points[stretch.start..=stretch.end];
            if !is_faceted(corners, &levels, linework.slack) {
                for (part, curve) in curves_along(corners, linework.slack) {
                    let from = first + stretch.start;
                    let members: Vec<usize> = (from + part.start..from + part.end).collect();
                    curves.push((members, curve, linework.marks[first].role));
                }
            }
        }
    }
    linework.replace(curves);
}

/// Runs of lines that follow each other in the file and on the sheet: the first mark, and the corners.
pub fn chains(linework: &Linework, wanted: impl Fn(&Mark) -> bool) -> Vec<(usize, Vec<Point2>)> {
    let mut chains: Vec<(usize, Vec<Point2>)> = Vec::new();
    for (i, mark) in linework.marks.iter().enumerate().filter(|(_, mark)| wanted(mark)) {
        let Curve2::Line(a, b) = mark.curve else { continue };
        match chains.last_mut() {
            Some((first, points))
                if *first + points.len() - 1 == i
                    && linework.marks[*first].pen == mark.pen
                    && points[points.len() - 1].distance(a) <= linework.slack =>
            {
                points.push(b);
            }
            _ => chains.push((i, vec![a, b])),
        }
    }
    chains.retain(|(_, points)| points.len() > FEWEST_CHORDS);
    chains
}

/// The runs of chords that bend gently and are of like length.
fn smooth_stretches(points: &[Point2], slack: f64) -> Vec<Range<usize>> {
    let chords: Vec<Vec2> = points.windows(2).map(|w| w[1] - w[0]).collect();
    let flows = |a: &Vec2, b: &Vec2| {
        let (long, short) = (a.norm().max(b.norm()), a.norm().min(b.norm()));
        a.angle_to(*b).abs() <= SHARPEST_TURN + slack / short && long < 2.5 * short
    };
    plane::runs(&chords, flows).filter(|run| run.len() >= FEWEST_CHORDS).collect()
}

/// Where the level lines are: the x of each upright one and the y of each horizontal one.
fn levels(linework: &Linework) -> [Vec<f64>; 2] {
    [0, 1].map(|axis| {
        let edges = linework.marks.iter().filter(|mark| mark.is_edge()).map(|mark| &mark.curve);
        let across = edges.filter(|curve| plane::axis_of(curve, linework.slack) == Some(1 - axis));
        let long = across.filter(|curve| curve.length() > 100.0 * linework.slack);
        sorted(long.map(|curve| curve.point(0.5)[axis]), 0.0)
    })
}

/// The corners of a true polygon are edges, which a neighbouring view shows as lines.
fn is_faceted(corners: &[Point2], levels: &[Vec<f64>; 2], slack: f64) -> bool {
    let inner = &corners[1..corners.len() - 1];
    (0..2).any(|axis| {
        let places = sorted(inner.iter().map(|p| p[axis]), 4.0 * slack);
        let shown = places.iter().filter(|&&place| plane::nearest_in(&levels[axis], place, slack).is_some()).count();
        shown >= 2 && 4 * shown >= 3 * places.len()
    })
}

/// One arc, or arcs each divided evenly, or else a free curve. Each comes with the chords it replaces.
fn curves_along(points: &[Point2], slack: f64) -> Vec<(Range<usize>, Curve2)> {
    let all = 0..points.len() - 1;
    if let Some(curve) = line_along(points, slack).or_else(|| arc_along(points, slack)) {
        return vec![(all, curve)];
    }
    let lengths: Vec<f64> = points.windows(2).map(|w| w[0].distance(w[1])).collect();
    let even =
        plane::runs(&lengths, |a, b| (a - b).abs() <= 1e-4 * a + slack / 2.0).filter(|run| run.len() >= FEWEST_CHORDS);
    let abrupt = |i: usize| i == 0 || i == lengths.len() || (lengths[i] / lengths[i - 1] - 1.0).abs() > 0.02;
    let arcs: Vec<(Range<usize>, Curve2)> = even
        .filter(|run| abrupt(run.start) && abrupt(run.end))
        .filter_map(|run| Some((run.clone(), arc_along(&points[run.start..=run.end], slack)?)))
        .collect();
    if 3 * arcs.iter().map(|(run, _)| run.len()).sum::<usize>() >= 2 * all.len() {
        return arcs;
    }
    let free = spline_through(points, [Vec2::zeros(); 2]).filter(|_| all.len() > FEWEST_CHORDS);
    free.map(|points| (all, Curve2::Free(points))).into_iter().collect()
}

/// The line that the points lie on. A curve seen edge-on may double back along it.
pub fn line_along(points: &[Point2], slack: f64) -> Option<Curve2> {
    let farthest = |from: Point2| points.iter().copied().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
    let end = farthest(points[0])?;
    let line = Curve2::Line(farthest(end)?, end);
    points.iter().all(|&p| line.distance(p) <= slack.min(0.02 * line.length())).then_some(line)
}

/// The arc that the points lie on, along which they too may double back.
pub fn arc_along(points: &[Point2], slack: f64) -> Option<Curve2> {
    let most =
        |measure: &dyn Fn(Point2) -> f64| points.iter().copied().max_by(|a, b| measure(*a).total_cmp(&measure(*b)));
    let a = most(&|p| p.distance(points[0]))?;
    let c = most(&|p| p.distance(a))?;
    let rise = |p: Point2| (c - a).normalize_or_zero().perp(&(p - a)).abs();
    let b = most(&rise)?;
    let Curve2::Arc { center, radius, .. } = Curve2::arc_through(a, b, c)? else { return None };
    // A short piece of any curve is nearly an arc, so the fit must be close beside its bulge too.
    if points.iter().any(|p| (p.distance(center) - radius).abs() > slack.min(5e-3 * rise(b))) {
        return None;
    }
    Some(plane::arc_around(center, radius, points, slack))
}
