//! The borders of the sheets that lie side by side in one file.

use super::clusters::FEWEST_DIMENSIONS;
use crate::geom::{Box2, Curve2};
use crate::sheet::linework::{Linework, Mark, Role};
use crate::sheet::plane;

/// The ratios of the sides of ISO 216 paper, and of ANSI's two shapes.
const PAPER_SHAPES: [f64; 3] = [std::f64::consts::SQRT_2, 11.0 / 8.5, 17.0 / 11.0];
/// Margins change that ratio by up to this share.
const MARGINS: f64 = 0.01;
/// A title block has at least this many words.
const FEWEST_CAPTIONS: usize = 3;
/// The share of each side that is drawn, within the share of the size that margins take.
const DRAWN: f64 = 0.95;
const NEAR_THE_EDGE: f64 = 0.1;
/// Views take at least this share of their sheet's diagonal.
const SMALLEST_CONTENT: f64 = 0.05;

/// The outermost borders that hold something.
pub fn find(linework: &Linework) -> Vec<Box2> {
    let is_rule = |mark: &Mark| {
        (matches!(mark.role, Role::Frame | Role::Visible) || mark.doubtful)
            && plane::axis_of(&mark.curve, linework.slack).is_some()
    };
    let mut ruled: Vec<(Box2, Vec<usize>)> = linework
        .components_of(|i| is_rule(&linework.marks[i]))
        .into_iter()
        .map(|marks| (linework.bounds(&marks), marks))
        .collect();
    ruled.retain(|(bounds, marks)| is_rectangle(linework, *bounds, marks));
    ruled.sort_by(|a, b| plane::area(b.0).total_cmp(&plane::area(a.0)));
    let (edges, mut borders) = (linework.index(Mark::is_edge), Vec::<Box2>::new());
    for (bounds, marks) in ruled {
        if borders.iter().any(|outer| outer.contains(bounds.center())) {
            continue;
        }
        let room = bounds.grown(-linework.touch());
        let within = |i: &usize| !marks.contains(i) && plane::holds(room, linework.marks[*i].curve.bounds());
        let content: Vec<usize> = edges.overlapping(room).filter(within).collect();
        let is_filled = plane::diagonal(linework.bounds(&content)) > SMALLEST_CONTENT * plane::diagonal(bounds);
        // Views on a layer of annotation are found later, but their dimensions tell of them.
        let measured = linework.dimensions.iter().filter(|one| one.measure.points().iter().all(|&p| room.contains(p)));
        if (is_filled || measured.count() >= FEWEST_DIMENSIONS) && is_border(linework, bounds, &marks, &content) {
            borders.push(bounds);
        }
    }
    if borders.len() > 1 && has_view_in_line(linework, &borders) { Vec::new() } else { borders }
}

/// Whether a figure outside them all is flush with one that has no words. That is then a view of a plate which has the
/// shape of paper by chance.
fn has_view_in_line(linework: &Linework, borders: &[Box2]) -> bool {
    let wordless =
        Vec::from_iter(borders.iter().filter(|border| !linework.notes().any(|text| border.contains(text.at))));
    let is_flush = |a: &Box2, b: &Box2| {
        (0..2).any(|axis| (a.min - b.min)[axis].abs().max((a.max - b.max)[axis].abs()) <= linework.touch())
    };
    !wordless.is_empty()
        && linework.groups().iter().any(|(figure, _)| {
            borders.iter().all(|border| !border.overlaps(figure))
                && wordless.iter().any(|border| is_flush(border, figure))
        })
}

fn is_rectangle(linework: &Linework, bounds: Box2, marks: &[usize]) -> bool {
    let size = bounds.size();
    let has_side = |axis: usize, edge: f64| {
        let lines = marks.iter().map(|&i| &linework.marks[i].curve);
        let along = lines.filter(|line| {
            line.bounds().size().imax() == axis
                && (line.point(0.5)[1 - axis] - edge).abs() <= NEAR_THE_EDGE * size[1 - axis]
        });
        along.map(Curve2::length).sum::<f64>() >= DRAWN * size[axis]
    };
    marks.len() >= 4 && (0..2).all(|axis| has_side(axis, bounds.min[1 - axis]) && has_side(axis, bounds.max[1 - axis]))
}

/// The outline of a plate is a rectangle round other things too. A border has a title block, or the shape of
/// paper and nothing that touches it.
fn is_border(linework: &Linework, bounds: Box2, rules: &[usize], content: &[usize]) -> bool {
    let touch = linework.touch();
    let on_a_side = |p| bounds.grown(touch).contains(p) && !bounds.grown(-touch).contains(p);
    if linework.dimensions.iter().any(|dimension| dimension.measure.points().into_iter().all(on_a_side)) {
        return false;
    }
    let words = linework
        .notes()
        .filter(|text| bounds.contains(text.at) && text.text.chars().filter(|c| c.is_alphabetic()).count() > 1);
    let ratio = bounds.size().max() / bounds.size().min();
    let is_paper = PAPER_SHAPES.iter().any(|shape| (ratio / shape - 1.0).abs() < MARGINS);
    let is_plain = || {
        let mut ends = linework
            .marks
            .iter()
            .enumerate()
            .filter(|(i, mark)| mark.is_edge() && !rules.contains(i))
            .flat_map(|(_, mark)| plane::loose_ends(&mark.curve));
        // Holes alone are no views.
        !ends.any(on_a_side) && content.iter().any(|&i| plane::is_line(&linework.marks[i].curve))
    };
    words.count() >= FEWEST_CAPTIONS || is_paper && is_plain()
}
