//! Arrowheads, filled or drawn with lines.

use super::signs::Arrow;
use super::{Linework, Mark, Role};
use crate::geom::{Curve2, Index2, Point2, prelude::*};
use crate::sheet::{plane, words};

/// No arrowhead takes more of the sheet than this.
const LONGEST: f64 = 0.06;

impl Arrow {
    fn with_barbs(tip: Point2, a: Point2, b: Point2, widest: f64, grain: f64) -> Option<Self> {
        let length = tip.distance(a.midpoint(b));
        let even = (tip.distance(a) - tip.distance(b)).abs() < 0.03 * tip.distance(b) + 1.5 * grain;
        let slender = (0.05 * length..widest * length).contains(&a.distance(b));
        (even && slender).then(|| Self { tip, way: (tip - a.midpoint(b)) / length, length })
    }
}

/// Finds the arrowheads, and sets aside the lines that draw them.
pub fn find(linework: &mut Linework) -> Vec<Arrow> {
    let document = linework.document;
    let solid_hatches = document.hatches.iter().filter(|hatch| hatch.solid).flat_map(|hatch| &hatch.loops);
    let index = linework.index(is_plain_line);
    let (mut arrows, mut drawn) = (Vec::new(), Vec::new());
    for outline in document.fills.iter().chain(solid_hatches).filter(|outline| outline.len() <= 6) {
        let mut corners: Vec<Point2> = Vec::new();
        for &corner in outline {
            if corners.iter().all(|known| known.distance(corner) > linework.slack) {
                corners.push(corner);
            }
        }
        let [a, b, c] = corners[..] else { continue };
        if a.distance(b).max(a.distance(c)) > LONGEST * linework.span {
            continue;
        }
        let turns = [[a, b, c], [b, c, a], [c, a, b]];
        arrows.extend(turns.into_iter().find_map(|[tip, a, b]| Arrow::with_barbs(tip, a, b, 0.9, linework.grain)));
        drawn.extend(turns.into_iter().flat_map(|[from, to, _]| lines_between(linework, &index, from, to)));
    }
    // Only a sheet with figures on it has dimensions; elsewhere a narrow V is a notch.
    if linework.notes().next().is_some() {
        for (arrow, sides) in open_heads(linework, &index) {
            arrows.push(arrow);
            drawn.extend(sides);
        }
    }
    if linework.grain > 0.0 {
        arrows.iter_mut().for_each(|arrow| align(arrow, linework, &index));
    }
    linework.set_aside(drawn);
    arrows
}

/// Rounded corners give an arrowhead's direction poorly. The line that it lies along gives it better.
fn align(arrow: &mut Arrow, linework: &Linework, index: &Index2) {
    let (base, doubt) = (arrow.tip - arrow.way * arrow.length, linework.slack / arrow.length);
    let near = linework.near(index, base, linework.slack).map(|i| &linework.marks[i].curve);
    let shafts =
        near.filter(|line| plane::off_carrier(line, arrow.tip) <= linework.slack && line.length() > arrow.length);
    let shaft = shafts.max_by(|a, b| a.length().total_cmp(&b.length()));
    let (way, doubt) = shaft.map_or((arrow.way, doubt), |line| (line.direction(0.0), linework.slack / line.length()));
    let way = way * way.dot(&arrow.way).signum();
    arrow.way = if way.abs().min() <= doubt { plane::nearest_axis(way) } else { way };
}

pub fn is_plain_line(mark: &Mark) -> bool {
    plane::is_line(&mark.curve) && (mark.role == Role::Visible || mark.doubtful)
}

fn lines_between(linework: &Linework, index: &Index2, from: Point2, to: Point2) -> Vec<usize> {
    let reach = linework.slack.max(0.01 * from.distance(to));
    let joins = |&i: &usize| {
        let curve = &linework.marks[i].curve;
        curve.distance(to) <= reach && curve.length() <= from.distance(to) + 2.0 * reach
    };
    linework.near(index, from, reach).filter(joins).collect()
}

/// Two short lines of one length that leave a point at a narrow angle, with a shaft between them.
fn open_heads(linework: &Linework, index: &Index2) -> Vec<(Arrow, Vec<usize>)> {
    let letter = plane::quantile(linework.notes().map(|text| text.height).collect(), 0.5).unwrap_or(0.0);
    // The small print of a title block may outnumber the figures.
    let figures = linework.notes().filter(|text| words::length_in(&text.text).is_some());
    let figure = plane::quantile(figures.map(|text| text.height).collect(), 0.75).unwrap_or(0.0);
    let is_short = |curve: &Curve2| (0.3 * letter..2.5 * letter.max(figure)).contains(&curve.length());
    let far_end = |i: usize, from: Point2| {
        let [a, b] = linework.marks[i].curve.ends();
        [(a, b), (b, a)].into_iter().find(|(near, _)| near.distance(from) <= linework.slack).map(|(_, far)| far)
    };
    let mut heads = Vec::new();
    for i in linework.select(|mark| is_plain_line(mark) && is_short(&mark.curve)) {
        for tip in linework.marks[i].curve.ends() {
            for j in linework.near(index, tip, linework.slack).filter(|&j| j > i) {
                let (Some(a), Some(b)) = (far_end(i, tip), far_end(j, tip)) else { continue };
                let Some(arrow) = Arrow::with_barbs(tip, a, b, 0.75, linework.grain) else { continue };
                let base = lines_between(linework, index, a, b);
                let is_shaft = |&k: &usize| plane::in_line(linework.marks[k].curve.direction(0.0), arrow.way);
                let shaft = linework.near(index, a.midpoint(b), 0.02 * arrow.length).find(is_shaft);
                let own = |k: usize| k == i || k == j || base.contains(&k);
                let barbs_are_free = [a, b].iter().any(|&barb| linework.near(index, barb, linework.slack).all(own));
                if shaft.is_some() && barbs_are_free {
                    heads.push((arrow, [vec![i, j], base].concat()));
                }
            }
        }
    }
    heads
}
