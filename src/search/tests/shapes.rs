use super::sketch::{Sketch, assert_volume, drawing, front, right, solve, top};
use crate::geom::{Curve2, Point2};
use crate::goal::Goal;
use crate::search::search;
use crate::sheet::{Cut, Drawing, Section, Style};
use crate::verify::Status;
use std::f64::consts::PI;

#[test]
fn a_hole_lies_within_its_faces() {
    let outcome = solve([
        front().block(40.0, 10.0).bore(12.0, 4.0, [0.0, 10.0]),
        top().block(40.0, 20.0).circle([12.0, 9.0], 4.0),
        right().block(20.0, 10.0).bore(9.0, 4.0, [0.0, 10.0]),
    ]);
    assert_volume(&outcome, 8000.0 - 160.0 * PI);
    assert_eq!(outcome.status, Status::Exact);
    let mut loops: Vec<usize> = outcome.solutions[0].solid.faces.iter().map(|face| face.loops.len()).collect();
    loops.sort_unstable();
    assert_eq!(loops, [1, 1, 1, 1, 1, 2, 2]);
}

#[test]
fn a_closed_cavity_is_a_void() {
    let cavity = [[3.0, 3.0], [7.0, 3.0], [7.0, 7.0], [3.0, 7.0], [3.0, 3.0]];
    let outcome = solve([front(), top(), right()].map(|view| view.block(10.0, 10.0).hidden(&cavity)));
    assert_volume(&outcome, 936.0);
    assert_eq!(outcome.solutions[0].solid.lumps[0].voids.len(), 1);
}

#[test]
fn three_circles_are_a_sphere() {
    let outcome = solve([front(), top(), right()].map(|view| view.circle([5.0, 5.0], 5.0)));
    assert_volume(&outcome, 500.0 * PI / 3.0);
}

#[test]
fn two_triangles_and_a_circle_are_a_cone() {
    let triangle = [[0.0, 0.0], [10.0, 0.0], [5.0, 12.0], [0.0, 0.0]];
    let outcome = solve([front().path(&triangle), top().circle([5.0, 5.0], 5.0), right().path(&triangle)]);
    assert_volume(&outcome, 100.0 * PI);
}

#[test]
fn without_hidden_lines_a_hole_goes_through_and_the_assumption_is_named() {
    let views =
        [front().block(40.0, 10.0), top().block(40.0, 20.0).circle([12.0, 9.0], 4.0), right().block(20.0, 10.0)];
    let outcome = solve(views.map(|view| view.without_hidden_lines()));
    assert_volume(&outcome, 8000.0 - 160.0 * PI);
    assert_eq!(outcome.status, Status::Ambiguous);
}

#[test]
fn a_bore_that_only_the_section_shows_is_round() {
    let wall = [[0.0, 0.0], [8.0, 0.0], [8.0, 6.0], [15.0, 6.0], [15.0, 10.0], [0.0, 10.0]];
    let walls = [wall, wall.map(|[x, z]| [40.0 - x, z])];
    let mut section = front().block(40.0, 10.0).path(&[[8.0, 0.0], [8.0, 6.0], [32.0, 6.0], [32.0, 0.0]]);
    section = section.path(&[[15.0, 6.0], [15.0, 10.0]]).path(&[[25.0, 6.0], [25.0, 10.0]]);
    let cuts = vec![Cut { region: None, height: Some(-20.0) }];
    section.0.section =
        Some(Section { cuts, hatched: vec![walls.map(|ring| ring.map(Point2::from).to_vec()).to_vec()] });
    let plan = top().circle([20.0, 20.0], 20.0).circle([20.0, 20.0], 5.0);
    let outcome = solve([section, plan].map(|view| view.without_hidden_lines()));
    assert_volume(&outcome, PI * (4000.0 - 144.0 * 6.0 - 25.0 * 4.0));
}

#[test]
fn a_hole_may_bend() {
    let bend = |radius: f64| Curve2::Arc { center: Point2::new(20.0, 20.0), radius, start: PI, sweep: PI / 2.0 };
    let mut side = front().block(24.0, 24.0).with(bend(8.0), Style::Hidden).with(bend(16.0), Style::Hidden);
    for at in [4.0, 12.0] {
        side = side.hidden(&[[at, 20.0], [at, 24.0]]).hidden(&[[20.0, at], [24.0, at]]);
    }
    let plan = top().block(24.0, 12.0).circle([8.0, 6.0], 4.0).hidden(&[[8.0, 2.0], [24.0, 2.0]]);
    let end = right().block(12.0, 24.0).circle([6.0, 8.0], 4.0).bore(6.0, 4.0, [8.0, 24.0]);
    let outcome = solve([side, plan.hidden(&[[8.0, 10.0], [24.0, 10.0]]), end]);
    assert_volume(&outcome, 6912.0 - 16.0 * PI * (8.0 + 6.0 * PI));
}

#[test]
fn two_faces_that_cross_are_never_both_chosen() {
    // Either diagonal of the omitted view may be a face, and both together would explain the lines as well.
    let goal = Goal { count: true, wireframe: true, non_manifold: true, max_solutions: 9, ..Goal::default() };
    let outcome = search(&[drawing([front(), top()].map(|view| view.block(2.0, 2.0)))], &goal);
    let mut faces: Vec<usize> = outcome.solutions.iter().map(|solution| solution.solid.faces.len()).collect();
    faces.sort_unstable();
    assert_eq!(faces, [5, 5, 5, 5, 6]);
}

#[test]
fn a_nut_is_sunk_in_a_hexagon_that_the_section_cuts_away() {
    let (half, shoulder) = (3f64.sqrt() * 1.5, 6.5);
    let mut section = front().block(12.0, 10.0).circle([6.0, 5.0], 1.0);
    let hatched = vec![vec![
        [[0.0, 0.0], [12.0, 0.0], [12.0, 10.0], [0.0, 10.0]].map(Point2::from).to_vec(),
        Curve2::circle(Point2::new(6.0, 5.0), 1.0).polyline(1e-3),
    ]];
    section.0.section = Some(Section { cuts: vec![Cut { region: None, height: Some(-10.0) }], hatched });
    let slot = [[6.0 - half, 2.0], [6.0 + half, 2.0], [6.0 + half, 5.0], [6.0 - half, 5.0], [6.0 - half, 2.0]];
    let plan = top().block(12.0, 14.0).hidden(&slot).hidden(&[[6.0, 2.0], [6.0, 5.0]]);
    let side = right().block(14.0, 10.0).hidden(&[[2.0, 0.0], [2.0, 8.0], [5.0, 8.0], [5.0, 0.0]]);
    let side = [4.0, 6.0].iter().fold(side.hidden(&[[2.0, shoulder], [5.0, shoulder]]), |side, &z| {
        side.hidden(&[[0.0, z], [2.0, z]]).hidden(&[[5.0, z], [14.0, z]])
    });
    let outcome = solve([section, plan.bore(6.0, 1.0, [0.0, 2.0]).bore(6.0, 1.0, [5.0, 14.0]), side]);
    assert_volume(&outcome, 1680.0 - 11.0 * PI - 3.0 * 2.0 * half * (shoulder + 0.75));
    assert_eq!(outcome.solutions[0].solid.faces.len(), 14);
}

#[test]
fn a_thin_wall_on_a_plot_is_exact_only_if_a_figure_gives_it() {
    let plate = drawing([front().block(40.0, 2.0), top().block(40.0, 20.0), right().block(20.0, 2.0)]);
    let status = |figures: &[f64]| {
        search(&[Drawing { grain: 0.06, figures: figures.to_vec(), ..plate.clone() }], &Goal::default()).status
    };
    assert_eq!([status(&[2.0, 20.0, 40.0]), status(&[20.0, 40.0])], [Status::Exact, Status::Ambiguous]);
}

#[test]
fn the_pitch_of_many_fine_steps_is_no_slip() {
    let steps = (0..300).map(f64::from);
    let profile =
        Vec::from_iter(steps.flat_map(|i| [[i, i], [i + 1.0, i]]).chain([[300.0, 300.0], [0.0, 300.0], [0.0, 0.0]]));
    let may_hide_one = |view: Sketch| crate::repair::may_hide_a_slip(&drawing([view.without_hidden_lines()]));
    assert!(!may_hide_one(front().path(&profile)));
    assert!(may_hide_one(front().path(&profile).path(&[[0.4, 200.0], [100.0, 200.0]])));
}
