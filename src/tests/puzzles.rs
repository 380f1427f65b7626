//! The ambiguous drawings of Wesley and Markowsky, and the ways to choose among solutions.

use super::{bytes, convert_with};
use crate::geom::Point3;
use crate::goal::Goal;
use crate::verify::{Outcome, Status};
use std::time::Duration;

fn solve(name: &str, search: Goal) -> Outcome {
    convert_with(&bytes(&format!("puzzles/{name}.dxf")), &Goal { time_limit: Duration::from_secs(3600), ..search })
}

fn counting(wireframe: bool) -> Goal {
    Goal { count: true, wireframe, non_manifold: true, ..Goal::default() }
}

fn count(name: &str, search: Goal) -> u64 {
    let outcome = solve(name, search);
    assert!(outcome.count_is_complete, "{}", outcome.message);
    outcome.solution_count
}

#[test]
fn wire_frames_have_the_published_counts() {
    let counts = ["cube", "cube-two-views", "two-wedges", "octahedron"].map(|name| count(name, counting(true)));
    assert_eq!(counts, [1, 5, 2, 35]);
}

#[test]
fn drawings_with_depth_have_the_published_counts() {
    assert_eq!(["octahedron", "three-xs"].map(|name| count(name, counting(false))), [35, 10]);
}

/// The paper has 38,065. See docs/papers.md and scripts/count_three_xs.py.
#[test]
fn the_three_xs_as_a_wire_frame_agree_with_a_brute_force() {
    assert_eq!(count("three-xs", counting(true)), 36_539);
}

#[test]
fn by_default_only_stable_solids_are_offered() {
    let outcome = solve("octahedron", Goal { count: true, max_solutions: 35, ..Goal::default() });
    assert!((1..35).contains(&outcome.solution_count));
    assert!(outcome.solutions.iter().all(|solution| solution.solid.lumps.len() == 1));
}

#[test]
fn vertex_labels_settle_an_ambiguity() {
    let outcome = solve("wedge-labelled", counting(true));
    assert_eq!((outcome.solution_count, outcome.status), (1, Status::Exact));
    assert!((outcome.solutions[0].solid.volume() - 13_500.0).abs() < 1e-3);
}

#[test]
fn the_suggested_point_separates_the_first_two_solids() {
    let both = solve("cube-two-views", Goal { max_solutions: 2, ..Goal::default() });
    let place = both.message.split("differ around ").nth(1).and_then(|rest| rest.split(':').next()).unwrap();
    let point = Point3::from_slice(&place.split(',').map(|number| number.parse().unwrap()).collect::<Vec<f64>>());
    assert_ne!(both.solutions[0].solid.contains(point), both.solutions[1].solid.contains(point));

    let inside = solve("cube-two-views", Goal { inside: vec![point], count: true, ..Goal::default() });
    let outside = solve("cube-two-views", Goal { outside: vec![point], count: true, ..Goal::default() });
    assert!(inside.solutions[0].solid.contains(point) && !outside.solutions[0].solid.contains(point));
    assert_eq!(inside.solution_count + outside.solution_count, 5);
}
