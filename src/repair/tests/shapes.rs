use super::sketch::{assert_volume, front, right, solve, top};
use crate::repair::Status;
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
