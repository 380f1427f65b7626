//! A pictorial view as a witness.

use super::cells::called;
use super::sketch::{Sketch, assert_volume, drawing, front, right, top};
use crate::effort::Effort;
use crate::geom::{Curve2, Frame, Point2, Tolerance, Vec2, Vec3};
use crate::goal::Goal;
use crate::project::{Camera, Projector};
use crate::reconstruct::{Fit, Leniency, Method, Terms, reconstruct};
use crate::search::search;
use crate::sheet::{Drawing, HoleDepth, Projection, Style, plane};
use crate::solid::Solid;
use crate::verify::{Status, witness};
use std::f64::consts::FRAC_PI_2;
use std::time::Instant;

const RECESS: [[f64; 2]; 5] = [[5.0, 4.0], [22.0, 4.0], [22.0, 16.0], [5.0, 16.0], [5.0, 4.0]];

/// As it would stand somewhere on a sheet, at three quarters of the scale.
fn isometric(solid: &Solid) -> Vec<Curve2> {
    let frame = Frame::new(Vec3::new(1.0, 1.0, 0.0).normalize(), Vec3::new(-1.0, 1.0, 2.0).normalize());
    let lines = Projector::new(solid, Tolerance::for_size(50.0)).view(&Camera::uncut(frame));
    let visible = lines.into_iter().filter(|line| line.style == Style::Visible);
    visible.map(|line| plane::moved(&line.curve, Vec2::new(130.0, -70.0), 0.75)).collect()
}

fn solid_of(drawing: Drawing) -> Solid {
    search(&[drawing], &Goal::default()).solutions.remove(0).solid
}

#[test]
fn the_depth_of_a_recess_is_read_from_the_pictorial_view() {
    let walls = [[5.0, 10.0], [5.0, 6.5], [22.0, 6.5], [22.0, 10.0]];
    let views = || [front().block(40.0, 10.0), top().block(40.0, 20.0).path(&RECESS)];
    let [elevation, plan] = views();
    let part = solid_of(drawing([elevation.hidden(&walls), plan]));
    let sheet = Drawing { pictorials: vec![isometric(&part)], ..drawing(views().map(Sketch::without_hidden_lines)) };
    assert_volume(&search(&[sheet], &Goal::default()), 8000.0 - 17.0 * 12.0 * 3.5);
}

#[test]
fn the_pictorial_view_tells_first_angle_from_third() {
    assert_eq!([6.0, 5.0, 4.0, 3.0, 2.0].map(angle_of_handed_part), [Projection::Third; 5]);
}

fn angle_of_handed_part(radius: f64) -> Projection {
    // One rounded corner in each view makes a handed part whose lines are the same from either side.
    let round = |x, y, start| Curve2::Arc { center: Point2::new(x, y), radius, start, sweep: FRAC_PI_2 };
    let elevation = [[radius, 10.0], [40.0, 10.0], [40.0, 0.0], [0.0, 0.0], [0.0, 10.0 - radius]];
    let plan = [[40.0 - radius, 20.0], [0.0, 20.0], [0.0, 0.0], [40.0, 0.0], [40.0, 20.0 - radius]];
    let views = || {
        [
            front().path(&elevation).with(round(radius, 10.0 - radius, FRAC_PI_2), Style::Visible),
            top().path(&plan).with(round(40.0 - radius, 20.0 - radius, 0.0), Style::Visible),
        ]
    };
    let third = drawing(views().map(Sketch::without_hidden_lines));
    let pictorials = vec![isometric(&solid_of(third.clone()))];
    let unstated = Drawing { projection: Projection::First, projection_stated: false, pictorials, ..third };
    search(&[unstated], &Goal::default()).solutions[0].projection
}

#[test]
fn a_solid_that_lacks_what_the_pictorial_view_shows_is_not_exact() {
    let plain = drawing([front().block(40.0, 10.0), top().block(40.0, 20.0), right().block(20.0, 10.0)]);
    let walls = [[5.0, 10.0], [5.0, 6.5], [22.0, 6.5], [22.0, 10.0]];
    let recessed = drawing([front().block(40.0, 10.0).hidden(&walls), top().block(40.0, 20.0).path(&RECESS)]);
    let with_picture = |of: &Drawing| Drawing { pictorials: vec![isometric(&solid_of(of.clone()))], ..plain.clone() };
    let drilled = drawing([
        front().block(40.0, 10.0).bore(9.0, 1.5, [0.0, 10.0]),
        top().block(40.0, 20.0).circle([9.0, 9.0], 1.5),
        right().block(20.0, 10.0).bore(9.0, 1.5, [0.0, 10.0]),
    ]);
    let post = drawing([front().block(5.0, 90.0), top().block(5.0, 6.0), right().block(6.0, 90.0)]);
    let statuses = [&plain, &recessed, &drilled, &post].map(|of| search(&[with_picture(of)], &Goal::default()).status);
    assert_eq!(statuses, [Status::Exact, Status::Ambiguous, Status::Ambiguous, Status::Ambiguous]);
}

#[test]
fn a_carving_that_is_unlike_the_pictorial_view_may_be_a_mirror_image() {
    let walls = [[5.0, 10.0], [5.0, 6.5], [22.0, 6.5], [22.0, 10.0]];
    let recessed = drawing([front().block(40.0, 10.0).hidden(&walls), top().block(40.0, 20.0).path(&RECESS)]);
    let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0);
    plan.0.holes.push(called(HoleDepth::Blind(5.0), None));
    let views = [front().block(40.0, 10.0), plan].map(Sketch::without_hidden_lines);
    let plain = Drawing { pictorials: vec![isometric(&solid_of(recessed))], ..drawing(views) };
    let warns = |projection_stated| {
        let findings = search(&[Drawing { projection_stated, ..plain.clone() }], &Goal::default()).findings;
        findings.iter().any(|finding| finding.message.contains("mirror image"))
    };
    assert_eq!([true, false].map(warns), [false, true]);
}

#[test]
fn faces_can_be_sought_in_the_unlikelier_projection_alone() {
    let views = [front().block(40.0, 10.0), top().block(40.0, 20.0).path(&RECESS)].map(Sketch::without_hidden_lines);
    let sheet = Drawing { projection_stated: false, ..drawing(views) };
    let found = |projection| {
        let (terms, goal) = (Terms { projection, ..Terms::literal(Leniency::default()) }, Goal::default());
        let effort = Effort::new(u64::MAX, Instant::now() + goal.time_limit);
        let fits = reconstruct(&sheet, Method::Faces { source: &sheet, terms }, &goal, &effort);
        fits.ok().map(|fits| fits.best[0].projection)
    };
    assert_eq!([None, Some(Projection::First)].map(found), [Some(Projection::Third), Some(Projection::First)]);
}

#[test]
fn the_picture_of_a_shaft_is_known_by_its_silhouettes() {
    let collar = [[30.0, 3.0], [30.0, 0.0], [90.0, 0.0], [90.0, 22.0], [30.0, 22.0], [30.0, 3.0]];
    let journal = |from: f64, to: f64| [[from, 3.0], [to, 3.0], [to, 19.0], [from, 19.0]];
    let side = |view: Sketch| view.path(&collar).path(&journal(30.0, 0.0)).path(&journal(90.0, 116.0));
    let views = [side(front()), side(top()), right().circle([11.0, 11.0], 11.0).circle([11.0, 11.0], 8.0)];
    let sheet = drawing(views);
    let fit = Fit { solid: solid_of(sheet.clone()), projection: Projection::Third };
    let witness = witness(&fit, &Drawing { pictorials: vec![isometric(&fit.solid)], ..sheet });
    assert!(witness.is_some_and(|witness| witness.agreement > 0.99));
}
