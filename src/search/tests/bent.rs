//! A plate at 45 degrees, seen edge-on from the front and foreshortened from above, without hidden lines.

use super::sketch::{Sketch, assert_volume, front, solve, top};
use crate::geom::{Curve2, Point2, Surface};
use crate::sheet::Style;
use crate::verify::Outcome;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

const LENGTH: f64 = 50.0;
const WIDTH: f64 = 30.0;
const THICKNESS: f64 = 4.0;

/// In the front view: a point so far up the slope, and so far below the upper face.
fn edge_on(along: f64, depth: f64) -> [f64; 2] {
    [(along + depth) * FRAC_1_SQRT_2, (along + THICKNESS - depth) * FRAC_1_SQRT_2]
}

/// In the top view: points along and across the plate, at this depth.
fn from_above(points: impl IntoIterator<Item = [f64; 2]>, depth: f64) -> Vec<[f64; 2]> {
    points.into_iter().map(|[along, across]| [edge_on(along, depth)[0], across]).collect()
}

fn with_arc(view: Sketch, [x, y]: [f64; 2], radius: f64, [from, to]: [f64; 2], depth: f64) -> Sketch {
    let angles = (0..=60).map(|i| from + (to - from) * f64::from(i) / 60.0);
    let points = from_above(angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]), depth);
    view.with(Curve2::Free(points.into_iter().map(Point2::from).collect()), Style::Visible)
}

fn solved(plan: Sketch) -> Outcome {
    let corners = [[0.0, 0.0], [LENGTH, 0.0], [LENGTH, THICKNESS], [0.0, THICKNESS], [0.0, 0.0]];
    solve([front().path(&corners.map(|[along, depth]| edge_on(along, depth))), plan].map(Sketch::without_hidden_lines))
}

#[test]
fn the_round_end_of_a_slanted_plate_is_one_cylinder_square_to_it() {
    let (radius, turn) = (WIDTH / 2.0, [-FRAC_PI_2, FRAC_PI_2]);
    let (center, far) = ([LENGTH - radius, radius], LENGTH - radius + THICKNESS);
    let plan = top().path(&from_above([[far, 0.0], [0.0, 0.0], [0.0, WIDTH], [far, WIDTH]], 0.0));
    let outcome =
        solved([0.0, THICKNESS].into_iter().fold(plan, |plan, depth| with_arc(plan, center, radius, turn, depth)));
    assert_volume(&outcome, THICKNESS * (center[0] * WIDTH + PI * radius * radius / 2.0));
    let faces = &outcome.solutions[0].solid.faces;
    assert_eq!(faces.iter().filter(|face| matches!(face.surface, Surface::Cylinder { .. })).count(), 1);
}

#[test]
fn a_slot_goes_square_through_a_slanted_plate() {
    let end = LENGTH + THICKNESS;
    let mut plan = top().path(&from_above([[0.0, 0.0], [end, 0.0], [end, WIDTH], [0.0, WIDTH], [0.0, 0.0]], 0.0));
    plan = plan.path(&from_above([[LENGTH, 0.0], [LENGTH, WIDTH]], 0.0));
    // It is as wide as the plate is thick, so its wall hides the other mouth.
    for (along, across, turn) in [(23.0, 20.0, [0.0, PI]), (27.0, 10.0, [PI, 2.0 * PI])] {
        plan = with_arc(plan.path(&from_above([[along, 10.0], [along, 20.0]], 0.0)), [25.0, across], 2.0, turn, 0.0);
    }
    assert_volume(&solved(plan), THICKNESS * (LENGTH * WIDTH - 40.0 - 4.0 * PI));
}
