//! Filled areas are hatching or arrowheads, unless nothing but the fill draws their outline.

use super::document::{Document, Entity, Hatch, Unread};
use crate::geom::{Box2, Curve2, Index2, Point2, prelude::*};

/// A fill larger than this share of the sheet is no arrowhead, dot or letter.
const LARGE: f64 = 0.1;
/// A dot or a symbol is at most this many letters high, or on a sheet without text this share of it.
const SYMBOL_IN_LETTERS: f64 = 2.0;
const SYMBOL_IN_SHEETS: f64 = 0.02;
/// A fill thinner than this share of its length stands for a heavy line.
const STROKE: f64 = 0.02;
/// A line this near a boundary, as a share of the fill's size, draws it.
const NEAR: f64 = 2e-3;
/// Lines may cross a boundary by chance, but run along no more than this share of one that they do not draw.
const CHANCE: f64 = 0.2;

pub struct Area {
    pub hatch: Hatch,
    pub boundary: Vec<Entity>,
    /// Whether it is a filled triangle or quadrilateral, not a hatch.
    pub is_fill: bool,
}

impl Area {
    pub fn bounds(&self) -> Box2 {
        Box2::around(self.hatch.loops.iter().flatten().copied())
    }

    fn size(&self) -> f64 {
        self.bounds().size().norm()
    }

    fn perimeter(&self) -> f64 {
        self.boundary.iter().map(|edge| edge.curve.length()).sum()
    }

    fn is_triangle(&self) -> bool {
        self.boundary.len() == 3 && self.boundary.iter().all(|edge| matches!(edge.curve, Curve2::Line(..)))
    }

    fn is_stroke(&self) -> bool {
        let enclosed = |ring: &Vec<Point2>| ring.windows(2).map(|w| (w[0] - ring[0]).perp(&(w[1] - w[0]))).sum::<f64>();
        let mut doubled: Vec<f64> = self.hatch.loops.iter().map(|ring| enclosed(ring).abs()).collect();
        doubled.sort_by(f64::total_cmp);
        let outer = doubled.pop().unwrap_or(0.0);
        (outer - doubled.iter().sum::<f64>()).abs() / self.perimeter() < STROKE * self.size() / 2.0
    }
}

/// Adds each area to the document: as a hatch or a fill, as the outline of a filled shape, or as unread.
pub fn sort_into(areas: Vec<Area>, document: &mut Document) {
    let is_drawn = |entity: &&Entity| !entity.annotation && !document.pens[entity.pen].off;
    let lines: Vec<&Curve2> = document.entities.iter().filter(is_drawn).map(|entity| &entity.curve).collect();
    let may_be_shape = |area: &Area| area.hatch.solid || lines.is_empty();
    let index = Index2::new(lines.iter().filter(|_| areas.iter().any(may_be_shape)).map(|line| line.bounds()));
    let bare: Vec<bool> = areas.iter().map(|area| may_be_shape(area) && !is_outlined(area, &lines, &index)).collect();
    let all = lines.iter().map(|line| line.bounds()).chain(areas.iter().map(Area::bounds));
    let sheet = all.fold(Box2::EMPTY, Box2::union).size().norm();
    let mut letters: Vec<f64> = document.texts.iter().map(|text| text.height).collect();
    letters.sort_by(f64::total_cmp);
    let symbol = letters.get(letters.len() / 2).map_or(SYMBOL_IN_SHEETS * sheet, |letter| SYMBOL_IN_LETTERS * letter);
    let large = areas.iter().zip(&bare).filter(|(area, bare)| **bare && area.size() > LARGE * sheet);
    let large: Vec<Box2> = large.filter(|(area, _)| !area.is_stroke()).map(|(area, _)| area.bounds()).collect();
    let large_index = Index2::new(large.iter().copied());
    let mut outlines = Vec::new();
    for (area, bare) in areas.into_iter().zip(bare) {
        let bounds = area.bounds();
        let within = |i: usize| large[i].contains(bounds.min) && large[i].contains(bounds.max);
        let is_arrowhead = area.is_triangle() && area.size() <= LARGE * sheet;
        if bare && !is_arrowhead && large_index.overlapping(bounds).any(within) {
            outlines.extend(area.boundary);
            continue;
        }
        if let Some(edge) = area.boundary.first().filter(|_| bare && !is_arrowhead && bounds.size().max() > symbol) {
            let (what, remedy) = ("a solid fill that has no outline".to_owned(), "draw its outline");
            let (pen, handle) = (Some(edge.pen), edge.source.handle);
            document.unread.push(Unread { what, remedy, place: bounds, anywhere: false, pen, handle });
        }
        match area.is_fill {
            true => document.fills.extend(area.hatch.loops),
            false => document.hatches.push(area.hatch),
        }
    }
    if !outlines.is_empty() {
        document.liberties.insert("a hatch or fill that no lines bound was read as its outline");
    }
    document.entities.extend(without_seams(outlines));
}

fn is_outlined(area: &Area, lines: &[&Curve2], index: &Index2) -> bool {
    let reach = NEAR * area.size();
    let is_drawn = |p: Point2| index.overlapping(Box2::around([p]).grown(reach)).any(|i| lines[i].distance(p) <= reach);
    // Centre lines cross a boundary at its halves and quarters, so these are not sampled.
    let drawn = area.boundary.iter().filter(|edge| [0.3, 0.7].iter().all(|&t| is_drawn(edge.curve.point(t))));
    area.boundary.is_empty() || drawn.map(|edge| edge.curve.length()).sum::<f64>() > CHANCE * area.perimeter()
}

/// Where two tiles of one filled shape meet, a plot shows no line.
fn without_seams(edges: Vec<Entity>) -> Vec<Entity> {
    let middles = Index2::new(edges.iter().map(|edge| Box2::around([edge.curve.point(0.5)])));
    let is_seam = |i: usize| {
        let Curve2::Line(a, b) = edges[i].curve else { return false };
        let reach = 1e-9 * a.distance(b);
        let is_twin = |j: usize| j != i && edges[j].curve.ends().iter().any(|end| end.distance(a) <= reach);
        middles.overlapping(Box2::around([a.midpoint(b)]).grown(reach)).any(is_twin)
    };
    (0..edges.len()).filter(|&i| !is_seam(i)).map(|i| edges[i].clone()).collect()
}
