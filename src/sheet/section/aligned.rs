//! Aligned sections (ISO 128-3): one half is cut at a slant, and turned about an axis into the plane of the other.
//!
//! Each half becomes a partial view of its own, and the turned one looks squarely at its own plane.

use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Affine2, Box2, Curve2, Frame, Point2, Point3, Tolerance, Vec2, Vec3, perpendicular, prelude::*};
use crate::sheet::linework::Linework;
use crate::sheet::words::figure;
use crate::sheet::{Cut, Drawing, Section, Stroke, View, plane};

/// Where a cutting plane bends.
struct Bend {
    /// The position of the section among the views.
    section: usize,
    on_axis: Point3,
    axis: Vec3,
    /// Unit vectors from the axis into the turned half: as it is drawn, and as it lies in the part.
    drawn: Vec3,
    actual: Vec3,
}

/// Splits each section whose cutting line bends. `letters` are those of the views' captions.
pub fn split_stated(linework: &Linework, views: &mut Vec<View>, letters: &[Option<char>], tolerance: Tolerance) {
    for line in &linework.bent_lines {
        let Some(section) = letters.iter().position(|&letter| letter == Some(line.letter)) else { continue };
        let is_face = |view: &&View| is_across(view, &views[section]) && view.sheet_bounds().contains(line.centre);
        let Some(face) = views.iter().find(is_face).filter(|_| views[section].section.is_some()) else { continue };
        let [straight, actual] = match line.legs.map(|leg| face.frame.lift_vector(leg)) {
            [first, second] if is_in_plane(first, &views[section]) => [first, second],
            [first, second] => [second, first],
        };
        let (drawn, centre) = (-straight.map(f64::round), face.to_sheet.inverse().transform_point(&line.centre));
        if is_in_plane(straight, &views[section]) {
            // The lines were tidied since the bend was found among them.
            let centre = nearest(circles(face).map(|(own, _)| own), centre, tolerance.loose).unwrap_or(centre);
            let actual = through_hole(face, centre, face.frame.project_vector(actual), tolerance.loose);
            let (on_axis, actual) = (face.frame.lift(centre, 0.0), face.frame.lift_vector(actual));
            split(views, &Bend { section, on_axis, axis: face.frame.toward, drawn, actual }, tolerance);
        }
    }
}

/// The reading in which a hole on a pitch circle is drawn in a section that passes beside it, as is usual for flanges.
pub fn with_hole_turned(drawing: &Drawing) -> Option<Drawing> {
    let (views, reach) = (&drawing.views, drawing.tolerance.loose);
    let is_whole = |view: &View| !view.partial && view.section.as_ref().is_some_and(|section| !section.is_partial());
    let sections = (0..views.len()).filter(|&i| is_whole(&views[i]));
    let mut pairs =
        sections.flat_map(|i| views.iter().filter(move |face| is_across(face, &views[i])).map(move |face| (i, face)));
    let (bend, hole) = pairs.find_map(|(section, face)| turned_hole(section, &views[section], face, reach))?;
    let mut reading = drawing.clone();
    let (view, degrees) = (&views[bend.section], bend.drawn.angle(&bend.actual).to_degrees());
    let message = format!("a hole was taken to be turned by {}° into the plane of the section", figure(degrees));
    let finding = Finding::new(Kind::Assumption, Severity::Note, message).in_view(view.name(drawing.projection));
    reading.findings.push(finding.at([view.to_sheet.transform_point(&view.frame.project(hole))]));
    split(&mut reading.views, &bend, drawing.tolerance);
    Some(reading)
}

/// A hole that the section shows where the face view has none, and the bend that takes it to the nearest of its
/// size on the same circle.
fn turned_hole(section: usize, view: &View, face: &View, reach: f64) -> Option<(Bend, Point3)> {
    let (centre, _) = circles(face).max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (on_axis, axis, cut) = (face.frame.lift(centre, 0.0), face.frame.toward, view.section.as_ref()?);
    if cut.cuts[0].height.is_some_and(|height| (height - view.frame.height(on_axis)).abs() > reach) {
        return None;
    }
    let along = view.frame.project_vector(axis).abs().imax();
    let sideways = axis.cross(&view.frame.toward);
    [sideways, -sideways].into_iter().find_map(|drawn| {
        let way = face.frame.project_vector(drawn);
        let is_shown = |&(hole, radius): &(Point2, f64)| {
            let level = |offset: f64| view.frame.project(on_axis + drawn * (hole.distance(centre) + offset))[1 - along];
            let wall = |offset: f64| {
                let mut walls = view
                    .strokes
                    .iter()
                    .map(|stroke| &stroke.curve)
                    .filter(|line| plane::axis_of(line, reach) == Some(along));
                walls
                    .find(|line| (line.point(0.5)[1 - along] - level(offset)).abs() <= reach)
                    .map(|line| line.point(0.5))
            };
            let is_open = |(a, b): (Point2, Point2)| !cut.is_hatched(a.midpoint(b));
            let turned = centre + way * hole.distance(centre);
            hole.distance(centre) > radius
                && nearest(circles(face).map(|(own, _)| own), turned, reach).is_none()
                && wall(-radius).zip(wall(radius)).is_some_and(is_open)
        };
        let toward_hole = circles(face).filter(is_shown).map(|(hole, _)| hole - centre);
        let offset = toward_hole.max_by(|a, b| a.normalize().dot(&way).total_cmp(&b.normalize().dot(&way)))?;
        let actual = face.frame.lift_vector(offset.normalize());
        let middle = view.frame.lift(view.bounds().center(), 0.0);
        let hole = on_axis + drawn * offset.norm() + axis * (middle - on_axis).dot(&axis);
        (actual.dot(&drawn) > 0.0).then_some((Bend { section, on_axis, axis, drawn, actual }, hole))
    })
}

fn is_across(face: &View, section: &View) -> bool {
    perpendicular(face.frame.toward, section.frame.toward)
}

/// To within what a leg that was drawn level leans.
fn is_in_plane(leg: Vec3, section: &View) -> bool {
    leg.dot(&section.frame.toward).abs() < 0.01
}

fn circles(view: &View) -> impl Iterator<Item = (Point2, f64)> {
    view.strokes.iter().filter_map(|stroke| stroke.curve.as_circle())
}

fn nearest(points: impl Iterator<Item = Point2>, to: Point2, reach: f64) -> Option<Point2> {
    points.filter(|p| p.distance(to) <= reach).min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))
}

/// The leg as it is meant: through the middle of a hole that it nearly halves.
fn through_hole(face: &View, centre: Point2, leg: Vec2, reach: f64) -> Vec2 {
    let holes = circles(face).map(|(hole, radius)| (hole - centre, radius));
    let mut halved = holes
        .filter(|(offset, radius)| offset.dot(&leg) > *radius && offset.perp(&leg).abs() <= reach.max(radius / 10.0));
    halved.next().map_or(leg, |(offset, _)| offset.normalize())
}

fn split(views: &mut Vec<View>, bend: &Bend, tolerance: Tolerance) {
    let whole = &views[bend.section];
    let (middle, way) = (whole.frame.project(bend.on_axis), whole.frame.project_vector(bend.drawn));
    let [straight, mut turned] =
        [-way, way].map(|side| half(whole, middle, side, whole.frame.height(bend.on_axis), tolerance));
    let (sin, cos) = (bend.drawn.cross(&bend.actual).dot(&bend.axis), bend.drawn.dot(&bend.actual));
    let turn = |v: Vec3| v * cos + bend.axis.cross(&v) * sin + bend.axis * bend.axis.dot(&v) * (1.0 - cos);
    let frame = Frame::new(turn(whole.frame.right), turn(whole.frame.up));
    // Every frame has its origin at that of space, which is not on the axis.
    let shift = frame.project(bend.on_axis) - middle;
    turned.strokes.iter_mut().for_each(|stroke| stroke.curve = plane::moved(&stroke.curve, shift, 1.0));
    turned.centre_lines.iter_mut().for_each(|line| *line = plane::moved(line, shift, 1.0));
    if let Some(Section { cuts, hatched }) = &mut turned.section {
        cuts[0].height = Some(frame.height(bend.on_axis));
        hatched.iter_mut().flatten().chain(&mut cuts[0].region).flatten().for_each(|p| *p += shift);
    }
    let (names, to_sheet) =
        (whole.names.clone().map(|name| format!("turned {name}")), whole.to_sheet * Affine2::from_translation(-shift));
    views[bend.section] = straight;
    views.push(View { names, frame, to_sheet, ..turned });
}

/// What lies on one side of the axis, which passes through `middle`.
fn half(whole: &View, middle: Point2, side: Vec2, height: f64, tolerance: Tolerance) -> View {
    let (across, size) = (side.iamax(), plane::diagonal(whole.bounds()));
    let mut room: Box2 = whole.bounds().grown(size);
    let limit = if side[across] > 0.0 { &mut room.min } else { &mut room.max };
    limit[across] = middle[across];
    let axis = Curve2::Line(middle - side.quarter_turn() * 4.0 * size, middle + side.quarter_turn() * 4.0 * size);
    let parts = |curve: &Curve2| {
        let stops = crate::geom::sorted(curve.crossings(&axis, tolerance.same).into_iter().chain([0.0, 1.0]), 1e-9);
        let parts = stops.windows(2).map(|w| curve.part(w[0], w[1]));
        Vec::from_iter(parts.filter(|part| (part.point(0.5) - middle).dot(&side) > tolerance.same))
    };
    let strokes = whole
        .strokes
        .iter()
        .flat_map(|stroke| parts(&stroke.curve).into_iter().map(|curve| Stroke { curve, ..stroke.clone() }));
    let is_own = |line: &&Curve2| (line.point(0.5) - middle).dot(&side) > -tolerance.loose;
    let cuts = vec![Cut { region: Some(plane::corners(room)), height: Some(height) }];
    let clamped = |ring: &Vec<Point2>| ring.iter().map(|p| p.sup(&room.min).inf(&room.max)).collect::<Vec<_>>();
    let own_rings = |area: &Vec<Vec<Point2>>| {
        Vec::from_iter(area.iter().map(clamped).filter(|ring| plane::signed_area(ring).abs() > tolerance.loose.powi(2)))
    };
    let hatched =
        whole.section.iter().flat_map(|section| &section.hatched).map(own_rings).filter(|area| !area.is_empty());
    View {
        strokes: strokes.collect(),
        centre_lines: whole.centre_lines.iter().filter(is_own).cloned().collect(),
        partial: true,
        section: Some(Section { cuts, hatched: hatched.collect() }),
        labels: Vec::new(),
        ..whole.clone()
    }
}
