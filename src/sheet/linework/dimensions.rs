//! Dimensions and leaders that were exploded into lines, arrowheads and text.

use super::signs::Arrow;
use super::{Linework, Mark, Role, pairing};
use crate::geom::{Box2, Curve2, Index2, Point2, Set, prelude::*};
use crate::read::{Dimension, DimensionKind, Measure, Text};
use crate::sheet::{plane, words};

pub fn set_aside(linework: &mut Linework) {
    let is_loose =
        |mark: &Mark| (mark.role == Role::Visible || mark.doubtful) && !matches!(mark.curve, Curve2::Free(_));
    let index = linework.index(is_loose);
    let arrows = linework.arrows.clone();
    let tips = Index2::new(arrows.iter().map(|arrow| plane::around(arrow.tip, 1.05 * arrow.length)));
    let mut shafts: Vec<Vec<usize>> =
        arrows.iter().map(|arrow| shafts(linework, &index, arrow, &arrows, &tips)).collect();
    // A dimension on a layer of its own may lie right over an edge.
    let has_own_layer = |shafts: &[usize]| shafts.iter().any(|&i| linework.marks[i].doubtful);
    shafts.iter_mut().filter(|own| has_own_layer(own)).for_each(|own| own.retain(|&i| linework.marks[i].doubtful));
    let has_fine_lines = linework.document.paper.is_some() && shafts.iter().any(|own| has_own_layer(own));
    if has_fine_lines {
        shafts.iter_mut().for_each(|own| own.retain(|&i| linework.marks[i].doubtful));
    }
    let mut aside: Set<usize> = shafts.iter().flatten().copied().collect();
    // A native dimension brings its own extension lines, so what its arrow touches is an edge,
    // unless that ends in the open.
    let native = linework.index(|mark| linework.document.entities[mark.entities[0]].annotation);
    let is_exploded = |arrow: &Arrow| {
        let base = arrow.tip - arrow.way * arrow.length;
        linework.near(&native, base, linework.touch()).next().is_none()
    };
    let crossing = arrows.iter().zip(&shafts).flat_map(|(arrow, shafts)| {
        let mut lines = extension_lines(linework, &index, arrow);
        let has_its_pen = |i: usize| linework.marks[i].doubtful || !has_own_layer(shafts) && !has_fine_lines;
        lines.retain(|&(i, end)| is_exploded(arrow) && has_its_pen(i) || is_open(linework, &index, i, end));
        lines
    });
    let mut crossing: Vec<(usize, Point2)> = crossing.collect();
    for (tick, lines) in ticks(linework, &index) {
        aside.insert(tick);
        crossing.extend(lines);
    }
    let suspects: Set<usize> = crossing.iter().map(|(i, _)| *i).chain(aside.iter().copied()).collect();
    // An arrow may point at the part itself, but an edge ends in a corner.
    for (i, end) in crossing {
        let way = linework.marks[i].curve.direction(0.0);
        let corner = |j: usize| {
            let other = &linework.marks[j].curve;
            let parallel = plane::is_line(other) && plane::in_line(other.direction(0.0), way);
            let goes_on = || other.ends().iter().any(|tip| tip.distance(end) <= linework.slack);
            !suspects.contains(&j) && (!parallel || goes_on())
        };
        if !linework.near(&index, end, linework.touch().min(10.0 * linework.slack)).any(corner) {
            aside.insert(i);
        }
    }
    linework.set_aside(aside);
    let measured = measurements(linework, &arrows, &shafts);
    linework.dimensions.extend(measured);
    if linework.document.paper.is_some() {
        pairing::by_ratio(linework, &shafts);
    }
}

/// The lines and arcs that carry an arrowhead: they run along it, and end at it.
fn shafts(linework: &Linework, index: &Index2, arrow: &Arrow, arrows: &[Arrow], tips: &Index2) -> Vec<usize> {
    let (base, reach) = (arrow.tip - arrow.way * arrow.length, (0.03 * arrow.length).max(1.5 * linework.grain));
    let at_an_arrow = |end: Point2| {
        let mut near = tips.overlapping(Box2::around([end])).map(|k| &arrows[k]);
        near.any(|other| Curve2::Line(other.tip, other.tip - other.way * 1.02 * other.length).distance(end) <= reach)
    };
    let carries = |&i: &usize| {
        let curve = &linework.marks[i].curve;
        let Curve2::Line(..) = curve else {
            let leaves_base = |end: Point2| end.distance(base).min(end.distance(arrow.tip)) <= 0.2 * arrow.length;
            let tangent = curve.direction(curve.nearest(base).0).perp(&arrow.way).abs() < 0.2;
            return tangent
                && plane::off_carrier(curve, arrow.tip) <= 3.0 * reach
                && plane::loose_ends(curve).any(leaves_base)
                && plane::loose_ends(curve).all(|end| at_an_arrow(end) || is_open(linework, index, i, end));
        };
        if plane::off_carrier(curve, arrow.tip).max(plane::off_carrier(curve, base)) > reach {
            return false;
        }
        let [a, b] = curve.ends().map(|end| (arrow.tip - end).dot(&arrow.way));
        let (front, back) = (a.min(b), a.max(b));
        let behind = front > -reach && front <= arrow.length + reach && back > 0.9 * arrow.length;
        let through = front < 0.0 && back > -reach;
        behind || through && curve.ends().into_iter().all(|end| at_an_arrow(end) || is_open(linework, index, i, end))
    };
    index.overlapping(Box2::around([arrow.tip, base]).grown(0.2 * arrow.length)).filter(carries).collect()
}

fn is_open(linework: &Linework, index: &Index2, mark: usize, end: Point2) -> bool {
    linework.near(index, end, 2.0 * linework.slack).all(|other| other == mark)
}

/// The lines that cross an arrow's tip and stop soon after, each with that end.
fn extension_lines(linework: &Linework, index: &Index2, arrow: &Arrow) -> Vec<(usize, Point2)> {
    let across = |i: usize| {
        let curve = &linework.marks[i].curve;
        let square = plane::is_line(curve) && curve.direction(0.0).dot(&arrow.way).abs() < 0.1;
        let end = curve.ends().into_iter().min_by(|a, b| a.distance(arrow.tip).total_cmp(&b.distance(arrow.tip)))?;
        (square && end.distance(arrow.tip) <= 2.5 * arrow.length).then_some((i, end))
    };
    linework.near(index, arrow.tip, (0.002 * arrow.length).max(linework.slack)).filter_map(across).collect()
}

/// The oblique strokes and the dots that some styles put for arrowheads, each with the two lines that
/// cross and end there.
fn ticks(linework: &Linework, index: &Index2) -> Vec<(usize, Vec<(usize, Point2)>)> {
    let figures = linework.notes().filter(|text| words::length_in(&text.text).is_some());
    let Some(letter) = plane::quantile(figures.map(|text| text.height).collect(), 0.5) else { return Vec::new() };
    let tick = |i: usize| {
        let (curve, bounds) = (&linework.marks[i].curve, linework.marks[i].curve.bounds());
        let (size, middle) = (bounds.size(), bounds.center());
        let widest = if plane::is_line(curve) { 2.0 * letter } else { 0.7 * letter };
        let shaped = (size.x - size.y).abs() < 0.05 * size.x && size.x < widest;
        if !shaped || !plane::loose_ends(curve).all(|end| is_open(linework, index, i, end)) {
            return None;
        }
        let end_near = |j: usize| {
            let ends = linework.marks[j].curve.ends().into_iter().filter(|_| plane::is_line(&linework.marks[j].curve));
            Some((
                j,
                ends.filter(|end| end.distance(middle) < 2.0 * letter)
                    .min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?,
            ))
        };
        let lines: Vec<(usize, Point2)> =
            linework.near(index, middle, 2.0 * linework.slack).filter(|&j| j != i).filter_map(end_near).collect();
        // Extension lines end at the centre of a small hole too, but that has the outline's pen, or an arrow on it.
        let carries =
            |line: &Mark| line.curve.length() > 4.0 * letter && (linework.marks[i].doubtful || !line.doubtful);
        let is_pointed_at = || linework.arrows.iter().any(|arrow| curve.distance(arrow.tip) <= linework.slack);
        (lines.len() >= 2 && lines.iter().any(|(j, _)| carries(&linework.marks[*j])) && !is_pointed_at())
            .then_some((i, lines))
    };
    linework.select(|mark| mark.role == Role::Visible || mark.doubtful).into_iter().filter_map(tick).collect()
}

/// Pairs opposed arrows with the figure written beside them.
fn measurements(linework: &Linework, arrows: &[Arrow], shafts: &[Vec<usize>]) -> Vec<Dimension> {
    let figures: Vec<&Text> = linework.notes().filter(|text| words::length_in(&text.text).is_some()).collect();
    let places = Index2::new(figures.iter().map(|text| plane::around(text.at, 2.0 * text.height + text.width() / 2.0)));
    let carried: Vec<usize> = (0..arrows.len()).filter(|&i| !shafts[i].is_empty()).take(2000).collect();
    let partner = |i: usize| {
        let (own, reach) = (&arrows[i], 0.03 * arrows[i].length);
        let opposed = carried.iter().copied().filter(|&j| {
            arrows[j].way.dot(&own.way) < -0.999 && (arrows[j].tip - own.tip).perp(&own.way).abs() <= reach
        });
        let apart = |j: &usize| arrows[*j].tip.distance(own.tip);
        let joined = |j: &usize| shafts[*j].iter().any(|shaft| shafts[i].contains(shaft));
        opposed
            .filter(|j| apart(j) > reach)
            .min_by(|a, b| joined(b).cmp(&joined(a)).then(apart(a).total_cmp(&apart(b))))
    };
    let measurement = |i: usize| {
        let j = partner(i).filter(|&j| j > i)?;
        let (ends, along) = ([arrows[i].tip, arrows[j].tip], arrows[i].way);
        let near = places.overlapping(Box2::around(ends).grown(3.0 * arrows[i].length)).map(|k| figures[k]);
        let away = |text: &&Text| text.at.distance(ends[0].midpoint(ends[1]));
        let text = near.min_by(|a, b| away(a).total_cmp(&away(b)))?;
        let (shown, diametral) = (Some(text.text.clone()), words::has_diameter_sign(&text.text));
        let handle = linework.handles(shafts[i][0])[0];
        Some(Dimension {
            kind: DimensionKind::Exploded,
            measure: Measure::Length { ends, along },
            factor: 1.0,
            typed: None,
            diametral,
            shown,
            handle,
        })
    };
    carried.iter().copied().filter_map(measurement).collect()
}
