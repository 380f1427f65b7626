//! Fillets and chamfers along outlines, on sheets without hidden lines or tangent edges.

use super::sketch::{Sketch, assert_volume, front, right, solve, top};
use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use crate::sheet::Style;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The outline that runs `radius` outside a convex polygon, with its area and its length.
fn rounded(view: Sketch, corners: &[[f64; 2]], radius: f64) -> (Sketch, f64, f64) {
    let corner = |i: usize| Point2::from(corners[i % corners.len()]);
    let outward = |i: usize| -(corner(i + 1) - corner(i)).normalize().quarter_turn();
    let (mut view, mut area, mut length) = (view, 0.0, 0.0);
    for i in 0..corners.len() {
        let (from, to, aside) = (corner(i), corner(i + 1), outward(i) * radius);
        let arc = Curve2::Arc { center: to, radius, start: aside.to_angle(), sweep: aside.angle_to(outward(i + 1)) };
        view = view.with(Curve2::Line(from + aside, to + aside), Style::Visible).with(arc, Style::Visible);
        area += from.coords.perp(&to.coords) / 2.0;
        length += from.distance(to);
    }
    (view, area + length * radius + PI * radius * radius, length + TAU * radius)
}

fn within(size: Vec2, radius: f64) -> [[f64; 2]; 4] {
    [[radius, radius], [size.x - radius, radius], [size.x - radius, size.y - radius], [radius, size.y - radius]]
}

#[test]
fn a_fillet_runs_on_round_the_rounded_corners_of_a_slanted_side() {
    let side = |view, width| rounded(view, &within(Vec2::new(width, 10.0), 0.5), 0.5).0;
    for radius in [1.0, 2.0, 3.0] {
        let [near, wide, high] = [radius, 45.5 - radius, 34.0 - radius];
        let (plan, area, length) =
            rounded(top(), &[[near, near], [wide, near], [wide, 11.6], [21.7, high], [near, high]], radius);
        let outcome = solve([side(front(), 45.5), plan, side(right(), 34.0)].map(Sketch::without_hidden_lines));
        // By Pappus's rule.
        let (section, inset) = (0.25 * (1.0 - PI / 4.0), 0.5 * (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI));
        assert_volume(&outcome, 10.0 * area - 2.0 * section * (length - TAU * inset));
        assert!(outcome.solutions[0].repairs.is_empty(), "radius {radius}: {}", outcome.message);
    }
}

#[test]
fn corners_that_one_view_rounds_stay_sharp_in_the_others() {
    let side = |view: Sketch, width: f64| {
        let tangent_edges = [1.0, width - 1.0].map(|x| [[x, 0.0], [x, 5.5]]);
        tangent_edges.iter().fold(view.block(width, 5.5), |view, edge| view.path(edge))
    };
    let (plan, area, _) = rounded(top(), &within(Vec2::new(67.0, 38.5), 1.0), 1.0);
    let outcome = solve([side(front(), 67.0), plan, side(right(), 38.5)].map(Sketch::without_hidden_lines));
    assert_volume(&outcome, 5.5 * area);
}

#[test]
fn the_steps_behind_a_round_flange_are_round() {
    let half = |sign: f64| {
        [[0.0, 0.0], [0.0, 32.0], [7.0, 32.0], [7.0, 14.5], [29.0, 14.5], [29.0, 15.5]].map(|[x, z]| [x, sign * z])
    };
    let end = |sign: f64| [[29.5, sign * 16.0], [43.5, sign * 16.0], [43.5, 0.0]];
    let fillet =
        |sign: f64, start| Curve2::Arc { center: Point2::new(29.5, sign * 15.5), radius: 0.5, start, sweep: FRAC_PI_2 };
    let side = front().path(&half(1.0)).path(&half(-1.0)).path(&end(1.0)).path(&end(-1.0));
    let side = side.with(fillet(1.0, FRAC_PI_2), Style::Visible).with(fillet(-1.0, PI), Style::Visible);
    let side = side.path(&[[7.0, -14.5], [7.0, 14.5]]).path(&[[29.0, -14.5], [29.0, 14.5]]);
    let outcome = solve([side, super::sketch::left().circle([0.0, 0.0], 32.0)].map(Sketch::without_hidden_lines));
    let volume = outcome.solutions[0].solid.volume();
    assert!((volume / (PI * (7.0 * 1024.0 + 22.0 * 210.25 + 14.5 * 256.0)) - 1.0).abs() < 1e-3, "{volume}");
}
