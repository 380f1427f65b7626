//! Borders, title blocks and tables.

use super::{Linework, Mark, Role, projection_symbol};
use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};
use crate::sheet::plane::{self, area, holds};
use crate::sheet::words::{self, Pattern, pattern};

/// A title block's cell takes no more of the sheet than this.
const LARGEST_CELL: f64 = 0.06;

struct Component {
    marks: Vec<usize>,
    bounds: Box2,
}

pub fn set_aside(linework: &mut Linework) {
    let mut components = components_of(linework);
    components.sort_by(|a, b| area(b.bounds).total_cmp(&area(a.bounds)));
    let has_paper_border = linework.frame.is_some();
    let boxes = Index2::new(components.iter().map(|component| component.bounds));
    for (i, component) in components.iter().enumerate() {
        let ruled = is_ruled(linework, component);
        if !ruled && (i >= 4 || captions(linework, component.bounds) < 5) {
            continue;
        }
        let bounds = component.bounds;
        let inside = boxes.overlapping(bounds).filter(|&j| j != i && holds(bounds, components[j].bounds));
        let inside: Vec<&Component> = inside.map(|j| &components[j]).collect();
        // Only a handful of components can be borders, and they are the largest.
        let in_a_view = components[..i.min(16)]
            .iter()
            .any(|outer| holds(outer.bounds, bounds) && linework.marks[outer.marks[0]].is_edge());
        let border = i < 16
            && !has_paper_border
            && (!in_a_view || captions(linework, bounds) >= 5)
            && is_border(linework, component, &inside, &components);
        if border || ruled && is_table(linework, component) {
            let rules = if ruled { component.marks.clone() } else { rules_of(linework, component) };
            linework.assign(rules, Role::Frame);
            if border && linework.frame.is_none() {
                linework.frame = Some(bounds);
            }
        }
    }
    if !has_paper_border {
        set_aside_cells(linework, components_of(linework));
    }
}

/// On a plot the border is known by the page: level lines that hang together and run round most of it.
pub fn set_aside_round_page(linework: &mut Linework, page: Box2) {
    /// The share of each side of the page that a border spans at least, on paper of another proportion.
    const ROUND: f64 = 0.75;
    /// The share of the border's height that its strip of zones takes. A line from strip to strip is a centring mark.
    const MARGIN: f64 = 0.03;
    let is_plain =
        |linework: &Linework, i: usize| linework.marks[i].role == Role::Visible || linework.marks[i].doubtful;
    let is_rule =
        |i: usize| is_plain(linework, i) && plane::axis_of(&linework.marks[i].curve, 4.0 * linework.touch()).is_some();
    for rules in linework.components_of(is_rule) {
        let bounds = linework.bounds(&rules);
        if (bounds.size() - ROUND * page.size()).min() >= 0.0 {
            linework.frame = Some(linework.frame.map_or(bounds, |other| other.union(bounds)));
            rules.into_iter().for_each(|i| (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Frame, false));
        }
    }
    let border = linework.index(|mark| mark.role == Role::Frame);
    let runs_across = |mark: &Mark| {
        let (Some(frame), ends) = (linework.frame, mark.curve.ends()) else { return false };
        let is_in_margin = |end: Point2| !frame.grown(-MARGIN * frame.size().min()).contains(end);
        let mut rules = border.overlapping(mark.curve.bounds()).map(|i| &linework.marks[i].curve);
        ends.into_iter().all(is_in_margin) && rules.any(|rule| !mark.curve.crossings(rule, linework.slack).is_empty())
    };
    let across = linework.select(|mark| plane::is_line(&mark.curve) && mark.role != Role::Frame && runs_across(mark));
    linework.assign(across, Role::Frame);
    let components = linework.components_of(|i| is_plain(linework, i)).into_iter();
    let components = components.map(|marks| Component { bounds: linework.bounds(&marks), marks }).collect();
    set_aside_cells(linework, components);
}

fn set_aside_cells(linework: &mut Linework, components: Vec<Component>) {
    let Some(frame) = linework.frame else { return };
    let rules = linework.index(|mark| mark.role == Role::Frame);
    let (in_cells, open): (Vec<_>, Vec<_>) =
        components.iter().partition(|component| is_in_cell(linework, &rules, frame, component.bounds));
    // With nothing else on the sheet, what lies in the cells is the drawing.
    if !open.is_empty() {
        let marks = Vec::from_iter(in_cells.iter().flat_map(|component| component.marks.iter().copied()));
        linework.symbol = projection_symbol::among(linework, &marks);
        linework.assign(marks, Role::Frame);
    }
}

/// Takes for a border whatever holds whole views, regardless of its shape.
pub fn set_aside_outermost(linework: &mut Linework) {
    let mut components = components_of(linework);
    components.sort_by(|a, b| area(b.bounds).total_cmp(&area(a.bounds)));
    let Some(largest) = components.first().map(|component| component.bounds) else { return };
    let borders = components.iter().take_while(|component| area(component.bounds) > 0.6 * area(largest)).count();
    let is_view =
        |inner: &Component| plane::diagonal(inner.bounds) > 0.1 * plane::diagonal(largest) && branches(linework, inner);
    if components[borders..].iter().take(16).any(|inner| holds(largest, inner.bounds) && is_view(inner)) {
        linework
            .assign(components[..borders].iter().flat_map(|component| component.marks.iter().copied()), Role::Frame);
    }
}

fn components_of(linework: &Linework) -> Vec<Component> {
    linework.components().into_iter().map(|marks| Component { bounds: linework.bounds(&marks), marks }).collect()
}

/// Parts a border from a view or a logo that touches it: its rules are the long lines near its edge,
/// and the level lines that hang on those or stand beside a text.
fn rules_of(linework: &Linework, component: &Component) -> Vec<usize> {
    let (touch, inner) = (linework.touch(), component.bounds.grown(-0.1 * component.bounds.size().min()));
    let curve = |i: usize| &linework.marks[i].curve;
    let level = component
        .marks
        .iter()
        .copied()
        .filter(|&i| linework.marks[i].role == Role::Visible && plane::axis_of(curve(i), touch).is_some());
    let is_side =
        |&i: &usize| curve(i).length() > 0.5 * component.bounds.size().min() && !inner.contains(curve(i).point(0.5));
    let (mut rules, mut rest): (Vec<usize>, Vec<usize>) = level.partition(is_side);
    let notes: Vec<_> = linework.notes().take(500).collect();
    for round in 0..4 {
        let rests = |end: &&Point2| rules.iter().any(|&rule| curve(rule).distance(**end) <= touch);
        let hangs = |&i: &usize| {
            let captioned = notes.iter().any(|text| curve(i).distance(text.at) < 2.0 * text.height);
            let bounds_a_block = round == 0 && curve(i).length() > 0.15 * linework.span;
            curve(i).ends().iter().filter(rests).count() + usize::from(captioned || bounds_a_block) >= 2
        };
        let (more, left): (Vec<usize>, Vec<usize>) = rest.iter().take(5000).partition(|i| hangs(i));
        rules.extend(more);
        rest = left;
    }
    rules
}

/// Whether it is all continuous, and nearly all level and upright lines.
fn is_ruled(linework: &Linework, component: &Component) -> bool {
    let marks = || component.marks.iter().copied();
    let level = marks().filter(|&i| plane::axis_of(&linework.marks[i].curve, linework.touch()).is_some());
    let hidden = marks().filter(|&i| linework.marks[i].role == Role::Hidden);
    let length = linework.length(marks());
    component.marks.len() >= 4 && linework.length(level) > 0.9 * length && linework.length(hidden) < 0.02 * length
}

fn is_dimensioned(linework: &Linework, component: &Component) -> bool {
    let on_it = |p: Point2| component.marks.iter().any(|&i| linework.marks[i].curve.distance(p) <= linework.touch());
    linework.dimensions.iter().any(|dimension| dimension.measure.points().into_iter().all(on_it))
}

/// How many texts in a box are words, not a label or a number.
fn captions(linework: &Linework, bounds: Box2) -> usize {
    static ROUGHNESS: Pattern = pattern!(r"^R[az] ?[0-9]");
    let wordy = |text: &str| {
        text.chars().filter(|c| c.is_alphabetic()).count() >= 2
            && words::length_in(text).is_none()
            && !ROUGHNESS.is_match(text)
    };
    linework.notes().filter(|text| bounds.contains(text.at) && wordy(&text.text)).count()
}

fn is_table(linework: &Linework, component: &Component) -> bool {
    let (bounds, rules) = (component.bounds, component.marks.len());
    let snug = |height: f64| bounds.size().min() < 3.0 * height;
    let boxed_note =
        || linework.notes().any(|text| bounds.contains(text.at) && snug(text.height) && text.text.len() > 1);
    let filled = || {
        let captions = captions(linework, bounds);
        let in_a_row = |text: &&crate::read::Text| {
            let level = component
                .marks
                .iter()
                .map(|&i| &linework.marks[i].curve)
                .filter(|rule| plane::axis_of(rule, linework.touch()) == Some(0));
            let near = level
                .filter(|rule| rule.distance(text.at) < 2.0 * text.height)
                .map(|rule| rule.point(0.5).y > text.at.y);
            near.fold(0, |sides, above| sides | (1 + u8::from(above))) == 3
        };
        let entries = || linework.notes().filter(|text| bounds.contains(text.at)).take(50).filter(in_a_row).count();
        (captions >= 3 || entries() >= 3) && rules > 4 || captions >= 6
    };
    (filled() || rules <= 8 && boxed_note() && plane::diagonal(bounds) < 0.15 * linework.span)
        && !is_dimensioned(linework, component)
}

/// A border and the outline of a plate are both a rectangle round other things. A border has words or
/// whole views in it, and no neighbour of its own width or height.
fn is_border(linework: &Linework, component: &Component, inside: &[&Component], all: &[Component]) -> bool {
    let (bounds, touch) = (component.bounds, linework.touch());
    let size = bounds.size();
    let long_sides = |axis: usize| {
        let lines = component.marks.iter().map(|&i| &linework.marks[i].curve);
        let along = lines.filter(|curve| plane::axis_of(curve, touch) == Some(axis));
        let edge_distance = |at: f64| (at - bounds.min[1 - axis]).min(bounds.max[1 - axis] - at);
        let outer = along.filter(|curve| edge_distance(curve.point(0.5)[1 - axis]) < 0.1 * size[1 - axis]);
        outer.map(Curve2::length).sum::<f64>() > 1.7 * size[axis]
    };
    if !long_sides(0) || !long_sides(1) || size.max() > 6.0 * size.min() {
        return false;
    }
    let captions = captions(linework, bounds);
    let is_neighbour = |other: &Component| {
        let matches = (0..2).any(|k| (other.bounds.size()[k] - size[k]).abs() <= 0.02 * size[k]);
        matches && area(other.bounds) > 0.0 && !other.bounds.overlaps(&bounds.grown(-touch))
    };
    if is_dimensioned(linework, component) || captions < 5 && all.iter().any(is_neighbour) {
        return false;
    }
    let is_view = |other: &&Component| plane::diagonal(other.bounds) > 0.08 * size.norm() && branches(linework, other);
    let measured_within = linework.dimensions.iter().flat_map(|dimension| dimension.measure.points());
    let measured_within = measured_within.filter(|&p| bounds.grown(-touch).contains(p)).count();
    let all_within = measured_within > 0 && measured_within == 2 * linework.dimensions.len();
    let paper_shaped = (size.max() / size.min() - 2_f64.sqrt()).abs() < 0.005;
    captions >= 3
        || !inside.is_empty() && (inside.iter().any(is_view) || all_within || paper_shaped && inside.len() < 4)
}

/// Whether it is more than the one closed loop that a hole in a plate is.
fn branches(linework: &Linework, component: &Component) -> bool {
    let marks = || component.marks.iter().map(|&i| &linework.marks[i]);
    let meeting = |p: Point2| marks().filter(|mark| mark.curve.distance(p) <= linework.slack).count();
    marks().any(|mark| mark.role == Role::Hidden)
        || marks().take(200).any(|mark| plane::loose_ends(&mark.curve).any(|end| meeting(end) > 2))
        || marks().take(200).any(|mark| {
            let inner = |end: Point2| mark.curve.ends().iter().all(|own| own.distance(end) > linework.touch());
            let mut ends = marks().take(200).flat_map(|other| plane::loose_ends(&other.curve));
            ends.any(|end| inner(end) && mark.curve.distance(end) <= linework.slack)
        })
}

/// Whether rules hem it in closely, as they do a logo or a zone mark.
fn is_in_cell(linework: &Linework, rules: &Index2, frame: Box2, bounds: Box2) -> bool {
    let middle = bounds.center();
    if !frame.contains(middle) {
        return false;
    }
    let mut cell = frame;
    for axis in 0..2 {
        let mut ray = Box2::around([middle]);
        (ray.min[axis], ray.max[axis]) = (frame.min[axis], frame.max[axis]);
        for rule in rules.overlapping(ray).map(|i| &linework.marks[i].curve) {
            if plane::axis_of(rule, linework.touch()) == Some(1 - axis) {
                let at = rule.point(0.5)[axis];
                if at < middle[axis] {
                    cell.min[axis] = cell.min[axis].max(at);
                } else {
                    cell.max[axis] = cell.max[axis].min(at);
                }
            }
        }
    }
    area(cell) < LARGEST_CELL * area(frame) && holds(cell.grown(0.2 * bounds.size().min() + linework.touch()), bounds)
}
