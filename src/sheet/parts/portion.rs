//! The share of a document that belongs to one part.

use crate::geom::{Box2, Point2, prelude::*};
use crate::read::{Document, Hatch};
use crate::sheet::linework::{Linework, Role};
use crate::sheet::plane;

/// The share of its size by which trimming marks and zone letters lie outside a border.
const OUTSIDE_THE_BORDER: f64 = 0.01;
/// In letter heights: a text this near to a rule fills a cell of the title block.
const CELL_REACH: f64 = 2.0;
/// In sizes of its views: a note farther than this from every part is a general one.
const NOTE_REACH: f64 = 0.5;

/// What lies within a border.
pub fn within(document: &Document, border: Box2) -> Document {
    let room = border.grown(OUTSIDE_THE_BORDER * plane::diagonal(border));
    let mut own = of(document, |p| room.contains(p));
    own.entities = document.entities.iter().filter(|entity| room.contains(entity.curve.point(0.5))).cloned().collect();
    // The layout's title block can only be one of theirs, and each has its own.
    own.remarks.clear();
    own
}

/// What lies nearer to one of the places than to the others, and the border and general notes that all share.
pub fn nearest(linework: &Linework, places: &[Box2], wanted: usize) -> Document {
    let document = linework.document;
    let is_own = |p: Point2| {
        let gap = |i: &usize| plane::distance_to_box(places[*i], p);
        (0..places.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))) == Some(wanted)
    };
    // A figure is never cut in two.
    let mut owned: Vec<bool> = document.entities.iter().map(|entity| is_own(entity.curve.point(0.5))).collect();
    for (bounds, marks) in linework.groups() {
        marks.iter().flat_map(|&i| &linework.marks[i].entities).for_each(|&i| owned[i] = is_own(bounds.center()));
    }
    linework
        .marks
        .iter()
        .filter(|mark| mark.role == Role::Frame)
        .flat_map(|mark| &mark.entities)
        .for_each(|&i| owned[i] = true);
    let entities = document.entities.iter().zip(owned).filter(|(_, owned)| *owned);
    let rules = linework.index(|mark| mark.role == Role::Frame);
    let texts = document.texts.iter().filter(|text| {
        let is_far =
            places.iter().all(|place| plane::distance_to_box(*place, text.at) > NOTE_REACH * plane::diagonal(*place));
        let in_cell = || linework.near(&rules, text.at, CELL_REACH * text.height).next().is_some();
        is_own(text.at) || !text.annotation && linework.frame.is_some() && (is_far || in_cell())
    });
    Document {
        entities: entities.map(|(entity, _)| entity.clone()).collect(),
        texts: texts.cloned().collect(),
        ..of(document, is_own)
    }
}

/// All but the entities, as far as it lies in a region.
fn of(document: &Document, holds: impl Fn(Point2) -> bool) -> Document {
    let holds_ring = |ring: &Vec<Point2>| ring.first().is_some_and(|&p| holds(p));
    let hatch = |hatch: &Hatch| Hatch { loops: kept(&hatch.loops, holds_ring), ..hatch.clone() };
    Document {
        entities: Vec::new(),
        texts: kept(&document.texts, |text| holds(text.at)),
        dimensions: kept(&document.dimensions, |dimension| holds(Point2::mean(dimension.measure.points()))),
        angles: kept(&document.angles, |angle| holds(angle.on_arc)),
        leaders: kept(&document.leaders, |leader| holds_ring(&leader.path)),
        hatches: document.hatches.iter().map(hatch).filter(|hatch| !hatch.loops.is_empty()).collect(),
        fills: kept(&document.fills, holds_ring),
        unread: kept(&document.unread, |unread| {
            unread.anywhere || unread.place.is_empty() || holds(unread.place.center())
        }),
        other_sheets: Vec::new(),
        ..document.clone()
    }
}

fn kept<T: Clone>(items: &[T], wanted: impl Fn(&T) -> bool) -> Vec<T> {
    items.iter().filter(|item| wanted(item)).cloned().collect()
}
