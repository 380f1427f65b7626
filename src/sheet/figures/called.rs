//! Callouts and notes on edges that give a drawn circle, floor, chamfer or fillet another size.

use super::Stated;
use super::binding::{Binder, Subject};
use super::called_depths::{self, Floor};
use super::fit::{Member, Shape, Unknown};
use super::sizing::{Sizing, Source, Standing};
use crate::finding::Severity;
use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use crate::sheet::words::figure;
use crate::sheet::{CalledHole, Drawing, EdgeNote, EdgeShape, HoleDepth, Misdrawn, Size, plane};
use std::f64::consts::FRAC_PI_4;

/// A slanted line more than this many times the size of a note, or as much smaller, is not its chamfer.
const MOST_OUT_OF_SCALE: f64 = 3.0;
/// The same for an arc. A corner of the outline is seldom less than this many times as round as its edges are.
const MOST_OFF_RADIUS: f64 = 1.5;

/// `dimensions` are the figures that are bound already.
pub fn sizings(drawing: &Drawing, binders: &[Binder], size: &Size, dimensions: &[Sizing]) -> Vec<Sizing> {
    let is_new =
        |handles: &[u64]| dimensions.iter().all(|known| known.source.handles.iter().all(|one| !handles.contains(one)));
    let mut found = Vec::new();
    for binder in binders {
        for hole in &binder.view.holes {
            let bore = bore(hole, drawing, binder, size);
            let drawn_bore = bore.as_ref().map_or(hole.diameter, |bore| bore.drawn);
            found.extend(bore.filter(|_| hole.thread.is_none() && is_new(&hole.handles)));
            // A plot has been fitted to its callouts already.
            if size.coarseness.is_none() {
                found.extend(hole.misdrawn.iter().filter_map(|ring| recess(hole, ring, drawing, binder, size)));
                let floors = called_depths::floors(hole, binder.view.frame, drawn_bore, binders);
                found.extend(floors.into_iter().map(|floor| depth(hole, floor, drawing, size)));
            }
        }
    }
    let notes = drawing.edge_notes.iter().filter(|note| is_new(&note.handles));
    found.extend(notes.filter_map(|note| {
        let binder = &binders[note.place?.view];
        chamfer(note, drawing, binder, size).or_else(|| fillet(note, drawing, binder, size))
    }));
    found
}

/// Gives the holes whose callouts differ from their lines the sizes of the lines.
pub fn keep_as_drawn(drawing: &mut Drawing, sizings: &[Sizing]) {
    for hole in drawing.views.iter_mut().flat_map(|view| &mut view.holes) {
        let own =
            || sizings.iter().filter(|sizing| sizing.is_to_be_followed() && sizing.source.handles == hole.handles);
        let redraw = |called: &mut f64, is_diameter: bool| {
            let is_it = |sizing: &&Sizing| {
                sizing.target == *called && matches!(sizing.subject, Subject::Diameter(_)) == is_diameter
            };
            *called = own().find(is_it).map_or(*called, |sizing| sizing.drawn);
        };
        redraw(&mut hole.diameter, true);
        hole.countersink.iter_mut().for_each(|sink| redraw(&mut sink.diameter, true));
        for step in &mut hole.counterbores {
            redraw(&mut step.diameter, true);
            step.depth.iter_mut().for_each(|depth| redraw(depth, false));
        }
        if let HoleDepth::Blind(depth) = &mut hole.depth {
            redraw(depth, false);
        }
    }
}

fn bore(hole: &CalledHole, drawing: &Drawing, binder: &Binder, size: &Size) -> Option<Sizing> {
    let mut circles = binder.own.members.iter().zip(&binder.view.strokes).filter(|(member, stroke)| {
        matches!(member.curve, Curve2::Arc { center, .. } if center.distance(hole.center) <= drawing.tolerance.loose)
            && stroke.handles.iter().any(|handle| hole.handles.contains(handle))
    });
    let (circle, _) = circles.next()?;
    let Shape::Arc { radius, .. } = circle.shape else { return None };
    Some(of_hole(hole, sizing(Subject::Diameter(radius), hole.diameter, Standing::Called, drawing, binder, size)))
}

fn recess(hole: &CalledHole, ring: &Misdrawn, drawing: &Drawing, binder: &Binder, size: &Size) -> Option<Sizing> {
    let radius = binder.arc(hole.center, ring.drawn / 2.0)?;
    Some(of_hole(hole, sizing(Subject::Diameter(radius), ring.called, Standing::Called, drawing, binder, size)))
}

fn depth(
    hole: &CalledHole,
    Floor { binder, subject, called, points }: Floor,
    drawing: &Drawing,
    size: &Size,
) -> Sizing {
    let mut sizing = sizing(subject, called, Standing::Differs(Severity::Error), drawing, binder, size);
    sizing.source.points = points.map(|p| binder.view.to_sheet.transform_point(&p)).to_vec();
    sizing.source.measures += " deep";
    of_hole(hole, sizing)
}

fn of_hole(hole: &CalledHole, sizing: Sizing) -> Sizing {
    Sizing { source: Source { text: hole.text.clone(), handles: hole.handles.clone(), ..sizing.source }, ..sizing }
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
    Some(of_note(note, points, sizing))
}

/// A note at a whole circle, or at an arc that is far larger, is for the edge that runs along it.
fn fillet(note: &EdgeNote, drawing: &Drawing, binder: &Binder, size: &Size) -> Option<Sizing> {
    let (EdgeShape::Fillet { radius: called }, point) = (note.shape, note.place?.point) else { return None };
    let drawn = &binder.skeleton.drawn;
    let radius_of = |edge: &Member| match edge.shape {
        Shape::Arc { radius, ends: Some(_), .. } if size.coarseness.is_none() => Some(radius),
        _ => None,
    };
    let misfit = |radius: &Unknown| (drawn[*radius] / called).ln().abs();
    let arcs = binder.own.near(point, drawing.tolerance.loose).filter_map(radius_of);
    let radius =
        arcs.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).filter(|own| misfit(own) <= MOST_OFF_RADIUS.ln())?;
    let sizing = sizing(Subject::Radius(radius), called, Standing::Differs(Severity::Error), drawing, binder, size);
    Some(of_note(note, vec![binder.view.to_sheet.transform_point(&point)], sizing))
}

fn of_note(note: &EdgeNote, points: Vec<Point2>, sizing: Sizing) -> Sizing {
    let source = Source { text: note.text.clone(), handles: note.handles.clone(), points, ..sizing.source };
    Sizing { source, ..sizing }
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
