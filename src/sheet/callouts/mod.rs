//! Callouts of holes and notes on edges: read from the sheet's words, and bound to its lines.

mod binding;
mod circles;
mod edges;
mod ellipses;
mod grammar;
mod hole_table;
mod holes;
mod leaders;
mod notes;
mod patterns;
mod phrases;
mod remarks;
mod side_view;
mod sizes;
mod slots;
mod thread;
mod tokens;
mod vocabulary;
mod witnesses;

use super::linework::Linework;
use super::size::Size;
use super::title_block::Revisions;
use super::{CalledHole, Drawing, HoleDepth, View, plane};
use crate::geom::{Curve2, prelude::*};
use crate::read::{DimensionKind, Text};
use binding::Binder;
use grammar::HoleCallout;
use leaders::{Anchor, Leaders};
use notes::Note;
use std::cell::LazyCell;

/// The notes of a sheet that may speak of holes or edges, with what they point at.
pub struct Callouts<'a> {
    linework: &'a Linework<'a>,
    of_holes: Vec<Note<'a>>,
    of_edges: Vec<Note<'a>>,
    /// Those that have a leader, and may give shape in words that are not understood.
    others: Vec<Note<'a>>,
    /// What the plain dimensions of diameters measure.
    diameters: Vec<Anchor>,
}

impl<'a> Callouts<'a> {
    pub fn of(linework: &'a Linework<'a>) -> Self {
        let mut callouts =
            Self { linework, of_holes: Vec::new(), of_edges: Vec::new(), others: Vec::new(), diameters: Vec::new() };
        let document = linework.document;
        if document.texts.is_empty() && document.remarks.is_empty() && document.dimensions.is_empty() {
            return callouts;
        }
        let leaders = Leaders::of(linework);
        for mut note in notes::gather(linework) {
            let is_bare_figure = note.text.chars().all(|letter| letter.is_ascii_digit() || ".,".contains(letter));
            let callout = if is_bare_figure { HoleCallout::default() } else { HoleCallout::parse(&note.text, 1.0) };
            let of_hole = callout.is_more_than_a_size();
            let of_edge =
                !callout.has_size() && (note.dimension.is_some() || !is_bare_figure && edges::may_be_note(&note.text));
            if note.dimension.is_none() && (of_hole || of_edge || callout.has_size()) {
                note.anchors = leaders.anchors(&note);
            }
            if of_hole && is_callout(&callout, &note) {
                callouts.of_holes.push(note);
            } else if callout.has_size()
                || note.text.is_empty() && note.dimension.is_some_and(|it| it.kind == DimensionKind::Diameter)
            {
                callouts.diameters.extend(note.anchors);
            } else if of_edge {
                callouts.of_edges.push(note);
            } else if note.dimension.is_none() && remarks::may_give_shape(&note.text) {
                note.anchors = leaders.anchors(&note);
                callouts.others.extend((!note.anchors.is_empty()).then_some(note));
            }
        }
        if !callouts.of_holes.is_empty() {
            hole_table::anchor(&Vec::from_iter(linework.notes()), &mut callouts.of_holes);
        }
        let revisions = LazyCell::new(|| Revisions::of(document));
        for notes in [&mut callouts.of_holes, &mut callouts.of_edges] {
            notes.retain(|note| !note.anchors.is_empty() || !note.pieces.iter().any(|piece| revisions.hold(piece)));
        }
        callouts
            .of_holes
            .iter()
            .for_each(|note| log::debug!("the callout {:?} points at {:.2?}", note.text, note.anchors));
        callouts
    }

    /// Whether the text is part of a hole's callout, which is checked or else reported.
    pub fn has_hole_with(&self, text: &Text) -> bool {
        self.of_holes.iter().flat_map(|note| &note.pieces).any(|piece| std::ptr::eq(*piece, text))
    }

    /// Gives the views their holes and the drawing its edge notes, with findings for what does not fit.
    pub fn attach(&self, drawing: &mut Drawing, size: &Size) {
        let unread = self.others.iter().filter_map(|note| remarks::unread(note, &drawing.views, self.linework.touch()));
        drawing.findings.extend(Vec::from_iter(unread));
        if self.of_holes.is_empty() && self.of_edges.is_empty() {
            return;
        }
        let unit = size.mm_per_figure(None);
        let binder = Binder::new(self.linework, &drawing.views, size.mm_per_unit, drawing.tolerance);
        let callouts = self.of_holes.iter().map(|note| (note, HoleCallout::parse(&note.text, unit))).collect();
        let outcome = holes::allot(&binder, callouts, &self.diameters);
        for note in &self.of_edges {
            let found = edges::of_note(&binder, note, unit);
            found.iter().for_each(|found| log::debug!("edge note: {found:?}"));
            drawing.findings.extend(found.is_empty().then(|| edges::unbound(&binder, note, unit)).flatten());
            drawing.edge_notes.extend(found);
        }
        drawing.findings.extend(outcome.findings);
        outcome.implied.into_iter().for_each(|(view, circle)| drawing.views[view].strokes.push(circle));
        for (view, mut hole) in outcome.holes {
            if !slots::complete(&mut hole, &drawing.views[view], drawing.tolerance.loose) {
                continue;
            }
            log::debug!("called hole in view {view}: {hole:?}");
            if hole.thread.is_some() {
                set_aside_thread(&hole, &mut drawing.views[view], drawing.tolerance.loose);
            }
            drawing.views[view].holes.push(hole);
        }
    }
}

/// An open arc that a callout points at is the thread, if it is wider than the hole.
fn set_aside_thread(hole: &CalledHole, view: &mut View, slack: f64) {
    for stroke in
        view.strokes.iter_mut().filter(|stroke| stroke.handles.iter().any(|handle| hole.handles.contains(handle)))
    {
        stroke.optional |= !plane::is_circle(&stroke.curve)
            && matches!(stroke.curve, Curve2::Arc { center, radius, .. } if center.distance(hole.center) <= slack && 2.0 * radius > hole.diameter + slack);
    }
}

/// Tells a callout from a title such as `M30 NUT` and from prose such as `CASE HARDEN 0.5 DEEP`.
fn is_callout(callout: &HoleCallout, note: &Note) -> bool {
    /// What a row of a revision table says of a hole.
    const REVISED: &[&str] = &[
        "added",
        "removed",
        "deleted",
        "changed",
        "hinzu",
        "geändert",
        "entfällt",
        "добавл",
        "изменен",
        "增加",
        "改为",
        "追加",
        "変更",
    ];
    let points = !note.anchors.is_empty();
    match (callout.has_size(), callout.tells_shape()) {
        _ if !points && super::words::mentions(&note.text, REVISED) => false,
        (true, true) => true,
        (true, false) => points || callout.unknown_words == 0 && note.pieces.iter().all(|piece| piece.tag.is_none()),
        (false, _) if points => callout.unknown_words <= 1,
        (false, _) => callout.unknown_words == 0 && matches!(callout.depth, HoleDepth::Blind(_)),
    }
}
