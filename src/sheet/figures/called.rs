//! Callouts and chamfer notes that give a drawn circle or chamfer another size.

use super::Stated;
use super::binding::{Binder, Subject};
use super::fit::{Member, Shape};
use super::sizing::{Sizing, Source, Standing};
use crate::finding::Severity;
use crate::geom::{Curve2, Vec2, prelude::*};
use crate::sheet::words::figure;
use crate::sheet::{CalledHole, Drawing, EdgeNote, EdgeShape, Size, plane};
use std::f64::consts::FRAC_PI_4;

/// A slanted line more than this many times the size of a note, or as much smaller, is not its chamfer.
const MOST_OUT_OF_SCALE: f64 = 3.0;

/// `dimensions` are the figures that are bound already.
pub fn sizings(drawing: &Drawing, binders: &[Binder], size: &Size, dimensions: &[Sizing]) -> Vec<Sizing> {
    let is_new =
        |handles: &[u64]| dimensions.iter().all(|known| known.source.handles.iter().all(|one| !handles.contains(one)));
    let mut found = Vec::new();
    for binder in binders {
        let holes = binder.view.holes.iter().filter(|hole| hole.thread.is_none() && is_new(&hole.handles));
        found.extend(holes.filter_map(|hole| bore(hole, drawing, binder, size)));
    }
    let notes = drawing.edge_notes.iter().filter(|note| is_new(&note.handles));
    found.extend(notes.filter_map(|note| chamfer(note, drawing, &binders[note.place?.view], size)));
    found
}

/// Gives the holes whose callouts differ from their circles the size of the circles.
pub fn keep_as_drawn(drawing: &mut Drawing, sizings: &[Sizing]) {
    for hole in drawing.views.iter_mut().flat_map(|view| &mut view.holes) {
        let own =
            sizings.iter().find(|sizing| sizing.standing == Standing::Called && sizing.source.handles == hole.handles);
        hole.diameter = own.map_or(hole.diameter, |sizing| sizing.drawn);
    }
}

fn bore(hole: &CalledHole, drawing: &Drawing, binder: &Binder, size: &Size) -> Option<Sizing> {
    let mut circles = binder.own.members.iter().zip(&binder.view.strokes).filter(|(member, stroke)| {
        matches!(member.curve, Curve2::Arc { center, .. } if center.distance(hole.center) <= drawing.tolerance.loose)
            && stroke.handles.iter().any(|handle| hole.handles.contains(handle))
    });
    let (circle, _) = circles.next()?;
    let Shape::Arc { radius, .. } = circle.shape else { return None };
    let sizing = sizing(Subject::Diameter(radius), hole.diameter, Standing::Called, drawing, binder, size);
    let source = Source { text: hole.text.clone(), handles: hole.handles.clone(), ..sizing.source };
    Some(Sizing { source, ..sizing })
}

fn chamfer(note: &EdgeNote, drawing: &Drawing, binder: &Binder, size: &Size) -> Option<Sizing> {
    let (EdgeShape::Chamfer { leg, angle }, point) = (note.shape, note.place?.point) else { return None };
    let is_chamfer = |edge: &&Member| {
        let legs = edge.curve.bounds().size();
        edge.is_edge
            && plane::in_line(legs.normalize_or_zero(), Vec2::from_angle(FRAC_PI_4))
            && (leg / MOST_OUT_OF_SCALE..=leg * MOST_OUT_OF_SCALE).contains(&legs.x)
    };
    let near = binder.own.near(point, drawing.tolerance.loose).filter(is_chamfer);
    let [from, to] = near
        .filter_map(Member::slanted)
        .find(|_| plane::in_line(Vec2::from_angle(angle), Vec2::from_angle(FRAC_PI_4)))?;
    let (a, b) = (from.unknowns[0], to.unknowns[0]);
    let sizing =
        sizing(Subject::Between([a.min(b), a.max(b)]), leg, Standing::Differs(Severity::Error), drawing, binder, size);
    let points = [from, to].map(|end| binder.view.to_sheet.transform_point(&end.at(&binder.skeleton.drawn))).to_vec();
    let source = Source { text: note.text.clone(), handles: note.handles.clone(), points, ..sizing.source };
    Some(Sizing { source, ..sizing })
}

/// Its source has no text, place or handles yet.
fn sizing(
    subject: Subject,
    called: f64,
    if_other: Standing,
    drawing: &Drawing,
    binder: &Binder,
    size: &Size,
) -> Sizing {
    let (quantity, stated) = (subject.quantity(binder.skeleton), Stated::exactly(called, size));
    let drawn = quantity.value(&binder.skeleton.drawn);
    let (target, standing) = if stated.admits(drawn) { (drawn, Standing::Agrees) } else { (called, if_other) };
    let (text, points, handles) = Default::default();
    let view = binder.view.name(drawing.projection).to_owned();
    let source = Source { text, measures: figure(drawn / stated.unit), unit: stated.unit, view, points, handles };
    Sizing { subject, quantity, drawn, target, standing, source }
}
