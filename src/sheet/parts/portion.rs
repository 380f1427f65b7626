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

/// For each place, what lies nearer to it than to the others, and the border and general notes that all share.
pub fn nearest(linework: &Linework, places: &[Box2]) -> Vec<Document> {
    let document = linework.document;
    let gap = |place: usize, p: Point2| plane::distance_to_box(places[place], p);
    // What all share has no owner.
    let owner = |p: Point2| (0..places.len()).min_by(|&a, &b| gap(a, p).total_cmp(&gap(b, p)));
    let mut of_entities = Vec::from_iter(document.entities.iter().map(|entity| owner(entity.curve.point(0.5))));
    // A figure is never cut in two.
    for (bounds, marks) in linework.groups() {
        let of_figure = owner(bounds.center());
        marks.iter().flat_map(|&i| &linework.marks[i].entities).for_each(|&i| of_entities[i] = of_figure);
    }
    let frame = linework.marks.iter().filter(|mark| mark.role == Role::Frame);
    frame.flat_map(|mark| &mark.entities).for_each(|&i| of_entities[i] = None);
    let rules = linework.index(|mark| mark.role == Role::Frame);
    let of_texts = Vec::from_iter(document.texts.iter().map(|text| {
        let is_far = (0..places.len()).all(|place| gap(place, text.at) > NOTE_REACH * plane::diagonal(places[place]));
        let in_cell = || linework.near(&rules, text.at, CELL_REACH * text.height).next().is_some();
        owner(text.at).filter(|_| text.annotation || linework.frame.is_none() || !(is_far || in_cell()))
    }));
    let rest = Document { texts: Vec::new(), ..of(document, |_| true) };
    let share = |place: usize| Document {
        entities: owned(&document.entities, &of_entities, place),
        texts: owned(&document.texts, &of_texts, place),
        ..of(&rest, |p| owner(p) == Some(place))
    };
    (0..places.len()).map(share).collect()
}

fn owned<T: Clone>(items: &[T], owners: &[Option<usize>], place: usize) -> Vec<T> {
    let own = items.iter().zip(owners).filter(|(_, owner)| owner.is_none_or(|owner| owner == place));
    own.map(|(item, _)| item.clone()).collect()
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
        tones: kept(&document.tones, |rings| rings.first().is_some_and(holds_ring)),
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
