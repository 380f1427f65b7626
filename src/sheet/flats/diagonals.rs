//! Two lines from corner to corner of a face, which say that it is flat.

use crate::geom::{Box2, Curve2, Index2};
use crate::sheet::linework::{Linework, Role};
use crate::sheet::{Drawing, Style, View, plane};

/// A diagonal may stop this share of the face's shorter side from the corner, as one drawn by eye does.
const SHORT_OF_CORNER: f64 = 0.1;

/// The reading in which crossed diagonals are no edges. In the other they may be those of a pyramid.
pub fn set_aside(linework: &Linework, drawing: &Drawing) -> Option<Drawing> {
    let mut reading = drawing.clone();
    let required =
        |drawing: &Drawing| drawing.views.iter().flat_map(|view| &view.strokes).filter(|one| !one.optional).count();
    reading.views.iter_mut().for_each(|view| drop(take_from(linework, view, drawing.tolerance.loose)));
    (required(&reading) < required(drawing)).then_some(reading)
}

/// Takes the diagonals out of the view, and returns the box of each pair.
pub fn take_from(linework: &Linework, view: &mut View, reach: f64) -> Vec<Box2> {
    let (to_view, room) = (view.to_sheet.inverse(), view.sheet_bounds().grown(linework.touch()));
    let marks =
        linework.marks.iter().filter(|mark| matches!(mark.role, Role::Visible | Role::Annotation | Role::Centre));
    let slanted = marks.map(|mark| &mark.curve).filter(|line| {
        plane::is_line(line) && plane::axis_of(line, linework.touch()).is_none() && plane::holds(room, line.bounds())
    });
    let lines = Vec::from_iter(
        slanted.map(|line| line.ends().map(|end| to_view.transform_point(&end))).map(|[a, b]| Curve2::Line(a, b)),
    );
    let rises = |line: &Curve2| line.direction(0.0).product() > 0.0;
    let middles = Index2::new(lines.iter().map(|line| Box2::around([line.point(0.5)])));
    let mut crosses: Vec<Box2> = Vec::new();
    for rising in lines.iter().filter(|line| rises(line)) {
        let (face, play) = (rising.bounds(), (SHORT_OF_CORNER * rising.bounds().size().min()).max(reach));
        let is_partner = |other: &&Curve2| !rises(other) && (other.bounds().size() - face.size()).amax() <= play;
        let mut near = middles.overlapping(plane::around(face.center(), play)).map(|i| &lines[i]);
        if let Some(falling) = near.find(is_partner).filter(|_| is_outlined(view, face, play)) {
            let is_diagonal = |curve: &Curve2| {
                plane::holds(face.grown(play), curve.bounds())
                    && [rising, falling].iter().any(|line| plane::same_carrier(line, curve, reach))
            };
            view.strokes.retain(|stroke| !is_diagonal(&stroke.curve));
            crosses.push(face);
        }
    }
    crosses
}

/// Whether edges run along three sides of the box. The fourth may be curved, where a flat runs out on a chamfer.
fn is_outlined(view: &View, face: Box2, play: f64) -> bool {
    let is_drawn = |side: &[crate::geom::Point2]| {
        let side = Curve2::Line(side[0], side[1]);
        let edges = || {
            view.strokes
                .iter()
                .filter(|stroke| stroke.style == Style::Visible && plane::axis_of(&stroke.curve, play).is_some())
        };
        [0.3, 0.5, 0.7].iter().all(|&t| edges().any(|edge| edge.curve.distance(side.point(t)) <= play))
    };
    face.outline().windows(2).filter(|side| is_drawn(side)).count() >= 3
}
