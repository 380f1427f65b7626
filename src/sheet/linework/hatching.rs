//! The hatched areas, from native hatches and from loose lines.

use super::arrows::is_plain_line;
use super::faces::Faces;
use super::signs::Area;
use super::{Linework, Mark, Role};
use crate::geom::{Box2, Curve2, Index2, Point2, Vec2, prelude::*, sorted};
use crate::read::Text;
use crate::sheet::words::mentions;
use crate::sheet::{captions, plane};
use std::f64::consts::PI;

/// Hatching is drawn at a multiple of 15°, mostly at 45°.
const STANDARD_SLOPE: f64 = PI / 12.0;
/// In millimetres: lines closer than this run together, and fill an arrowhead.
const CLOSEST_ON_PAPER: f64 = 0.3;
/// In letter heights: two rows of dimensions may stand between a section and its caption.
const CAPTION_REACH: f64 = 8.0;
const HATCH_LAYERS: &[&str] =
    &["hatch", "schraff", "hachur", "šraf", "штриховка", "剖面", "ハッチ", "해칭", "rayado", "tratteggio"];

pub fn native(linework: &Linework) -> Vec<Area> {
    let document = linework.document;
    let shown = document.hatches.iter().filter(|hatch| !document.pens[hatch.pen].off);
    // Thin walls are filled solid, but so are arrowheads and symbols.
    let extent = |area: &Area| plane::diagonal(Box2::around(area.iter().flatten().copied()));
    shown
        .filter(|hatch| !hatch.solid || extent(&hatch.loops) > 0.1 * linework.span)
        .map(|hatch| hatch.loops.clone())
        .collect()
}

/// Finds the hatch lines among a group of edges, and adds the faces that they fill to the hatched areas.
pub fn recognise(linework: &mut Linework, edges: &Index2, group: &[usize], bounds: Box2) {
    let slanted = |&i: &usize| {
        let mark = &linework.marks[i];
        is_plain_line(mark) && mark.curve.direction(0.0).abs().min() > 0.15
    };
    let angle = |i: usize| linework.marks[i].curve.direction(0.0).to_angle().rem_euclid(PI);
    // On a plot, the fine lines are no longer among the edges.
    let is_fine = |mark: &Mark| mark.doubtful && mark.role == Role::Annotation && linework.document.paper.is_some();
    let fine =
        linework.select(|mark| is_fine(mark) && plane::holds(bounds.grown(linework.touch()), mark.curve.bounds()));
    let mut lines: Vec<usize> = group.iter().copied().chain(fine).filter(slanted).collect();
    lines.sort_by(|&a, &b| linework.marks[a].pen.cmp(&linework.marks[b].pen).then(angle(a).total_cmp(&angle(b))));
    let families = match linework.document.paper {
        Some(_) => rounded_families(linework, lines),
        None => Vec::from_iter(
            lines
                .chunk_by(|&a, &b| linework.marks[a].pen == linework.marks[b].pen && angle(b) - angle(a) < 0.004)
                .map(<[usize]>::to_vec),
        ),
    };
    let mut hatch = Vec::from_iter(families.iter().flat_map(|family| hatch_lines(linework, edges, family, bounds)));
    if hatch.is_empty() {
        hatch.extend(families.iter().filter(|family| is_sparse_hatching(linework, edges, family, bounds)).flatten());
    }
    if hatch.is_empty() {
        return;
    }
    hatch.iter().for_each(|&i| (linework.marks[i].role, linework.marks[i].doubtful) = (Role::Hatch, false));
    let tips: Vec<Point2> = hatch.iter().flat_map(|&i| linework.marks[i].curve.ends()).collect();
    // In a half section the axis bounds the hatching, and in a broken-out one a thin line does.
    let bounds_hatching = |mark: &&Mark| {
        let resting = || tips.iter().filter(|&&tip| mark.curve.distance(tip) <= linework.slack).count();
        let aside = mark.role == Role::Centre || mark.role == Role::Annotation && mark.doubtful;
        mark.curve.bounds().overlaps(&bounds) && (mark.role == Role::Visible || aside && resting() >= 3)
    };
    let walls: Vec<&Curve2> = linework.marks.iter().filter(bounds_hatching).map(|mark| &mark.curve).collect();
    let size = plane::diagonal(bounds);
    let faces = Faces::of(
        &walls,
        (1e-4 * size).max(if linework.document.paper.is_some() { 1.0 } else { 4.0 } * linework.slack),
        2e-5 * size,
    );
    let mut filled: Vec<usize> = hatch.iter().filter_map(|&i| faces.at(linework.marks[i].curve.point(0.5))).collect();
    filled.sort_unstable();
    filled.dedup();
    linework.hatched.extend(filled.into_iter().map(|face| faces.outlines(face)));
}

/// A small or thin cut face has too few lines to show a spacing. Its caption tells them, if they are at 45° and
/// run from one outline to another in a pen of their own.
fn is_sparse_hatching(linework: &Linework, edges: &Index2, family: &[usize], bounds: Box2) -> bool {
    let is_hatch_line = |&i: &usize| {
        let Mark { curve, pen, .. } = &linework.marks[i];
        let rests_on_outline = |&end: &Point2| {
            let mut near = linework.near(edges, end, 2.0 * linework.slack).filter(|&j| j != i).peekable();
            near.peek().is_some() && near.all(|j| linework.marks[j].pen != *pen)
        };
        let size = curve.bounds().size();
        (size.x - size.y).abs() <= 2.0 * linework.slack && curve.ends().iter().all(rests_on_outline)
    };
    family.len() > 1 && family.iter().all(is_hatch_line) && is_bare_section(linework, bounds, CAPTION_REACH)
}

/// Whether a figure has no hatching yet, but a section's caption over or under it, within `reach` letter heights.
pub fn is_bare_section(linework: &Linework, figure: Box2, reach: f64) -> bool {
    let is_its_caption = |text: &Text| {
        plane::distance_to_box(figure, text.at) < reach * text.height
            && (figure.min.x..figure.max.x).contains(&text.at.x)
            && captions::section_letter(&text.text).is_some()
    };
    !linework.is_hatched(figure) && linework.notes().any(is_its_caption)
}

/// The parallel lines of each pen, where rounding has turned the short ones.
fn rounded_families(linework: &Linework, mut lines: Vec<usize>) -> Vec<Vec<usize>> {
    let (marks, mut families): (_, Vec<Vec<usize>>) = (&linework.marks, Vec::new());
    lines.sort_by(|&a, &b| marks[b].curve.length().total_cmp(&marks[a].curve.length()));
    for line in lines {
        let Mark { curve, pen, .. } = &marks[line];
        let is_parallel = |longest: &Mark| {
            longest.pen == *pen
                && longest.curve.direction(0.0).perp(&curve.direction(0.0)).abs() * curve.length()
                    <= 1.5 * linework.slack
        };
        match families.iter_mut().find(|family| is_parallel(&marks[family[0]])) {
            Some(family) => family.push(line),
            None => families.push(vec![line]),
        }
    }
    families
}

/// Of parallel lines, those that are evenly spaced and end in the middle of other lines, where edges
/// would end in corners.
fn hatch_lines(linework: &Linework, edges: &Index2, family: &[usize], bounds: Box2) -> Vec<usize> {
    let curve = |i: usize| &linework.marks[i].curve;
    let named = mentions(&linework.document.pens[linework.marks[family[0]].pen].layer, HATCH_LAYERS);
    if named || family.len() < 4 {
        return if named { family.to_vec() } else { Vec::new() };
    }
    let longest =
        family.iter().map(|&i| curve(i)).fold(curve(family[0]), |a, b| if b.length() > a.length() { b } else { a });
    // Rounding turns even the longest line, and the offsets of lines far apart would show that.
    let standard = Vec2::from_angle((longest.direction(0.0).to_angle() / STANDARD_SLOPE).round() * STANDARD_SLOPE);
    let is_standard = standard.perp(&longest.direction(0.0)).abs() * longest.length() < 2.0 * linework.grain;
    let way = if is_standard { standard } else { longest.direction(0.0) };
    let offset = |i: usize| way.perp(&curve(i).point(0.5).coords);
    // How many other lines end where this one does.
    let company = |i: usize, end: Point2| {
        let ends_here = |j: usize| plane::loose_ends(curve(j)).any(|other| other.distance(end) <= 2.0 * linework.slack);
        edges.overlapping(plane::around(end, 2.0 * linework.slack)).filter(|&j| j != i && ends_here(j)).count()
    };
    let butting: Vec<usize> =
        family.iter().copied().filter(|&i| curve(i).ends().iter().all(|&end| company(i, end) == 0)).collect();
    let offsets = sorted(butting.iter().map(|&i| offset(i)), 4.0 * linework.slack);
    let steps: Vec<f64> = offsets.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let Some(step) = plane::quantile(steps.clone(), 0.3) else { return Vec::new() };
    let play = 0.02 * step + 2.0 * linework.slack;
    let even = steps.iter().filter(|other| (*other - step).abs() <= play).count();
    if even < 3 || 2 * even < steps.len() || 2 * butting.len() < family.len() || step > 0.15 * plane::diagonal(bounds) {
        return Vec::new();
    }
    if linework.document.paper.is_some() && step < CLOSEST_ON_PAPER {
        return Vec::new();
    }
    let in_step = |at: f64| {
        [-2.0, -1.0, 0.0, 1.0, 2.0].iter().any(|k| plane::nearest_in(&offsets, at + k * step, play).is_some())
    };
    // A chamfer that happens to be in step is the only line that goes on from each of its corners.
    let is_chamfer = |i: usize| curve(i).ends().iter().all(|&end| company(i, end) == 1);
    family.iter().copied().filter(|&i| in_step(offset(i)) && !is_chamfer(i)).collect()
}
