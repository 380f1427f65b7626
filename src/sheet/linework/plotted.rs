//! The pens of a plot, which seldom has layers: that of the dimensions draws no edges, nor does any finer one.

use super::{Linework, Mark, Role, stroked_signs};
use crate::geom::{Box2, Index2, Map, Point2, sorted};
use crate::sheet::plane;

/// Widths within this factor are one width, rounded.
const SAME_WIDTH: f64 = 1.1;
/// The share of the arrows that must point at the other lines, for those to be the part.
const BORNE: f64 = 0.4;
/// Without arrows, the lines that close must be this long, as a share of the sheet's span.
const LEAST_OUTLINE: f64 = 0.3;
/// Cutting lines and boxes are drawn over this many times as wide as the outline, if they are wider at all.
const HEAVIER: f64 = 1.2;

/// In letter heights: how far the stroke of a diameter sign sticks out.
const SIGN_MARGIN: f64 = 0.3;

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
    let heavy = linework.select(|mark| mark.role == Role::Visible && !is_fine(mark.pen));
    if let Some(outline) = outline_pen(linework, heavy) {
        let is_heavier = |i: usize| {
            linework.marks[i].role == Role::Visible && weight(linework.marks[i].pen) > HEAVIER * weight(outline)
        };
        let is_ruled = |marks: &Vec<usize>| marks.iter().all(|&i| plane::is_line(&linework.marks[i].curve));
        demoted.extend(linework.components_of(is_heavier).into_iter().filter(is_ruled).flatten());
    }
    demoted.into_iter().for_each(|i| (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Annotation, true));
}

/// The pen that most arrows point at. An outline also has more corners than a box or a cutting line.
fn outline_pen(linework: &Linework, mut marks: Vec<usize>) -> Option<usize> {
    /// More pens than this are colours of a picture.
    const MOST_PENS: usize = 32;
    marks.sort_by_key(|&i| linework.marks[i].pen);
    let by_pen = marks.chunk_by(|&a, &b| linework.marks[a].pen == linework.marks[b].pen).take(MOST_PENS);
    by_pen.max_by_key(|own| (arrows_at(linework, own), own.len())).map(|own| linework.marks[own[0]].pen)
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

fn is_the_part(linework: &Linework, marks: &[usize]) -> bool {
    match linework.arrows.len() {
        0 => linework.length(marks.iter().copied()) > LEAST_OUTLINE * linework.span,
        all => arrows_at(linework, marks) as f64 >= BORNE * all as f64,
    }
}

/// How many arrows point at these lines, or stand abreast of their ends.
fn arrows_at(linework: &Linework, marks: &[usize]) -> usize {
    let curves = || marks.iter().map(|&i| &linework.marks[i].curve);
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
    borne.count()
}

/// Once hatching and break lines are known. What is left in the dimensions' own colour or layer is no edge either,
/// and nor is a sign that is drawn before a figure.
pub fn dismiss_annotation(linework: &mut Linework) {
    let pens = &linework.document.pens;
    let edges = linework.marks.iter().filter(|mark| mark.role == Role::Visible);
    let outline = commonest(edges.map(|mark| (mark.pen, mark.curve.length().sqrt())));
    let shafts = linework.marks.iter().filter(|mark| mark.role == Role::Annotation && !mark.doubtful);
    let Some((outline, shafts)) = outline.zip(commonest(shafts.map(|mark| (mark.pen, 1.0)))) else { return };
    let has_own_colour = pens[shafts].colour != pens[outline].colour;
    let mut dismissed = linework.select(|mark| {
        mark.doubtful && (has_own_colour && mark.pen == shafts || super::pens::is_for_annotation(&pens[mark.pen]))
    });
    let index = linework.index(|mark| mark.doubtful);
    for text in linework.notes() {
        let (_, start) = stroked_signs::before(text, f64::INFINITY, linework, &index);
        let baseline = stroked_signs::Baseline::of(text);
        let room = Box2 {
            min: Point2::new(start - SIGN_MARGIN, -1.0 - SIGN_MARGIN),
            max: Point2::new(SIGN_MARGIN, 1.0 + SIGN_MARGIN),
        };
        let is_within = |&i: &usize| {
            [0.0, 0.3, 0.6, 1.0].iter().all(|&t| room.contains(baseline.local(linework.marks[i].curve.point(t))))
        };
        dismissed.extend(index.overlapping(baseline.bounds(room)).filter(|_| start < 0.0).filter(is_within));
    }
    linework.set_aside(dismissed);
}
