//! Says what was lost, guessed or left unread in reading the file.

use super::linework::{Linework, draws_the_part};
use super::plane;
use crate::finding::{Finding, Kind, Severity};
use crate::geom::Box2;
use crate::read::{Document, Unread};
use crate::settings::Settings;

/// A thing so many times the size of a view is a frame or a backdrop, not part of the view.
const BACKDROP: f64 = 1.5;
/// So many handles are listed for things of one kind.
const MOST_HANDLES: usize = 20;

/// `views` are the boxes of the views that the solid is built from.
pub fn findings(document: &Document, settings: &Settings, views: &[Box2]) -> Vec<Finding> {
    let damage = document.damage.iter().map(|damage| Finding::new(Kind::DamagedFile, Severity::Warning, damage));
    let guesses = document.assumptions.iter().map(|guess| Finding::new(Kind::Assumption, Severity::Warning, guess));
    let notes = document.liberties.iter().map(|liberty| Finding::new(Kind::Assumption, Severity::Note, *liberty));
    let lies_in = |unread: &Unread, view: &Box2| {
        view.overlaps(&unread.place) && plane::diagonal(unread.place) <= BACKDROP * plane::diagonal(*view)
    };
    let placed =
        document.unread.iter().filter(|unread| unread.anywhere || views.iter().any(|view| lies_in(unread, view)));
    let mut unread: Vec<&Unread> =
        placed.filter(|unread| unread.pen.is_none_or(|pen| draws_the_part(document, pen, settings))).collect();
    unread.sort_by_key(|unread| &unread.what);
    damage.chain(guesses).chain(unread.chunk_by(|a, b| a.what == b.what).map(of_one_kind)).chain(notes).collect()
}

/// A picture on a plot that a dimension measures and that no lines are drawn over, as a shaded view may be.
pub fn pictured_view<'a>(linework: &Linework<'a>) -> Option<&'a Unread> {
    /// The share of its size by which a dimension's arrows stand off a view.
    const STAND_OFF: f64 = 0.3;
    let edges = linework.index(|mark| mark.is_edge());
    linework.document.unread.iter().filter(|_| linework.document.paper.is_some()).find(|picture| {
        let room = picture.place.grown(STAND_OFF * plane::diagonal(picture.place));
        let mut lengths = linework.dimensions.iter().map(|dimension| dimension.measure.points());
        edges.overlapping(picture.place).next().is_none()
            && lengths.any(|ends| {
                ends.iter()
                    .all(|&end| room.contains(end) && linework.near(&edges, end, linework.touch()).next().is_none())
            })
    })
}

pub fn of_one_kind(all: &[&Unread]) -> Finding {
    let Unread { what, remedy, place, .. } = all[0];
    let times = if all.len() > 1 { format!(" ({} times)", all.len()) } else { String::new() };
    let message = format!("{what} could not be read{times}, so any shape that it shows is not in the solid; {remedy}");
    let finding = Finding::new(Kind::Unread, Severity::Warning, message);
    let finding = finding.of_entities(all.iter().take(MOST_HANDLES).map(|unread| unread.handle));
    match plane::diagonal(*place) {
        _ if place.is_empty() => finding,
        0.0 => finding.at([place.min]),
        _ => finding.at(place.outline()),
    }
}
