//! The pens of a plot, which seldom has layers: that of the dimensions draws no edges, nor does any finer one.

use super::{Linework, Mark, Role};
use crate::geom::{Index2, Map, sorted};
use crate::sheet::plane;

/// Widths within this factor are one width, rounded.
const SAME_WIDTH: f64 = 1.1;
/// The share of the arrows that must point at the other lines, for those to be the part.
const BORNE: f64 = 0.4;
/// Without arrows, the lines that close must be this long, as a share of the sheet's span.
const LEAST_OUTLINE: f64 = 0.3;
/// Cutting lines and boxes are drawn at least this many times as wide as the outline, if they are wider at all.
const HEAVIER: f64 = 1.2;

/// Sets aside, on suspicion, the continuous lines that are not drawn with the outline's pen.
pub fn demote(linework: &mut Linework) {
    let weight = |pen: usize| f64::from(linework.document.pens[pen].weight.unwrap_or(0));
    let shaft_pens = shaft_pens(linework);
    let Some(finest) = commonest(shaft_pens.iter().map(|&pen| (pen, 1.0))).or_else(|| pen_of_loose_lines(linework))
    else {
        return;
    };
    let by_width = |pen: usize| weight(pen) <= SAME_WIDTH * weight(finest);
    let by_colour = |pen: usize| pen == finest;
    let Some(is_fine) = [&by_width as &dyn Fn(usize) -> bool, &by_colour].into_iter().find(|is_fine| {
        is_the_part(linework, &linework.select(|mark| mark.role == Role::Visible && !is_fine(mark.pen)))
    }) else {
        return;
    };
    let mut demoted = linework.select(|mark| mark.role == Role::Visible && is_fine(mark.pen));
    let heavy = linework.marks.iter().filter(|mark| mark.role == Role::Visible && !is_fine(mark.pen));
    // An outline has more corners and curves than a box or a cutting line, however long those are.
    if let Some(outline) = commonest(heavy.map(|mark| (mark.pen, mark.curve.length().sqrt()))) {
        let is_heavier = |i: usize| {
            linework.marks[i].role == Role::Visible && weight(linework.marks[i].pen) >= HEAVIER * weight(outline)
        };
        let is_ruled = |marks: &Vec<usize>| marks.iter().all(|&i| plane::is_line(&linework.marks[i].curve));
        demoted.extend(linework.components_of(is_heavier).into_iter().filter(is_ruled).flatten());
    }
    demoted.into_iter().for_each(|i| (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Annotation, true));
}

fn commonest(votes: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
    let mut totals: Map<usize, f64> = Map::default();
    votes.for_each(|(pen, weight)| *totals.entry(pen).or_default() += weight);
    totals.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pen, _)| pen)
}

/// For each arrow, the finest pen of the lines that it lies along.
fn shaft_pens(linework: &Linework) -> Vec<usize> {
    let lines = linework.index(super::arrows::is_plain_line);
    let pens = linework.arrows.iter().filter_map(|arrow| {
        let near =
            linework.near(&lines, arrow.tip - arrow.way * arrow.length, linework.slack).map(|i| &linework.marks[i]);
        let along = near.filter(|mark| plane::in_line(mark.curve.direction(0.0), arrow.way));
        along.map(|mark| mark.pen).min_by_key(|&pen| linework.document.pens[pen].weight)
    });
    pens.collect()
}

fn has_open_end(linework: &Linework, index: &Index2, mark: &Mark) -> bool {
    plane::loose_ends(&mark.curve).any(|end| linework.near(index, end, linework.slack).nth(1).is_none())
}

fn pen_of_loose_lines(linework: &Linework) -> Option<usize> {
    let index = linework.index(|mark| mark.role == Role::Visible);
    let loose = linework.marks.iter().filter(|mark| mark.role == Role::Visible && has_open_end(linework, &index, mark));
    commonest(loose.map(|mark| (mark.pen, mark.curve.length())))
}

/// Whether the arrows point at these lines, or stand abreast of their ends.
fn is_the_part(linework: &Linework, marks: &[usize]) -> bool {
    let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
    if linework.arrows.is_empty() {
        return linework.length(marks.iter().copied()) > LEAST_OUTLINE * linework.span;
    }
    let stations =
        [0, 1].map(|axis| {
            let ends = curves().flat_map(plane::loose_ends).map(|end| end[axis]);
            sorted(
                ends.chain(curves().flat_map(|curve| {
                    [curve.bounds().min[axis], curve.bounds().center()[axis], curve.bounds().max[axis]]
                })),
                0.0,
            )
        });
    let index = Index2::new(curves().map(|curve| curve.bounds()));
    let borne = linework.arrows.iter().filter(|arrow| {
        let axis = arrow.way.iamax();
        let mut near = index.overlapping(plane::around(arrow.tip, linework.slack));
        near.any(|k| linework.marks[marks[k]].curve.distance(arrow.tip) <= linework.slack)
            || plane::nearest_in(&stations[axis], arrow.tip[axis], linework.slack).is_some()
    });
    borne.count() as f64 >= BORNE * linework.arrows.len() as f64
}
