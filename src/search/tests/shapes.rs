use super::sketch::{Sketch, assert_volume, drawing, front, right, solve, top};
use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use crate::goal::Goal;
use crate::search::search;
use crate::sheet::{Cut, Drawing, Section, Style};
use crate::verify::Status;
use std::f64::consts::{PI, TAU};

/// The curve through the points that a whole turn of the angle gives.
fn traced(point: impl Fn(f64) -> Point2) -> Curve2 {
    Curve2::Free((0..=400).map(|i| point(TAU * f64::from(i) / 400.0)).collect())
}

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
fn two_bores_with_a_common_tangent_plane_meet_in_a_figure_of_eight() {
    let half_chord = |y: f64| (64.0 - (y - 20.0).powi(2)).max(0.0).sqrt();
    let eight = traced(|t| {
        let (sin, cos) = (2.0 * t).sin_cos();
        Point2::new(25.0 + 4.0 * sin, 15.0 + half_chord(24.0 + 4.0 * cos).copysign(t.sin()))
    });
    let across = |view: Sketch, at: f64| view.hidden(&[[0.0, at], [50.0, at]]);
    let side = [7.0, 23.0].into_iter().fold(front().block(50.0, 30.0), across).with(eight, Style::Hidden);
    let side = side.bore(25.0, 4.0, [0.0, 15.0 - half_chord(24.0)]).bore(25.0, 4.0, [15.0 + half_chord(24.0), 30.0]);
    let plan = [12.0, 28.0].into_iter().fold(top().block(50.0, 40.0), across).circle([25.0, 24.0], 4.0);
    let end = right().block(40.0, 30.0).circle([20.0, 15.0], 8.0).hidden(&[[28.0, 0.0], [28.0, 30.0]]);
    let outcome = solve([side, plan, end.hidden(&[[20.0, 0.0], [20.0, 7.0]]).hidden(&[[20.0, 23.0], [20.0, 30.0]])]);
    let slice = |i: i32| {
        let (sin, cos) = (PI * f64::from(i) / 200.0).sin_cos();
        64.0 * sin * sin * half_chord(24.0 + 4.0 * cos) * PI / 200.0
    };
    assert_volume(&outcome, 60_000.0 - 3680.0 * PI + (0..200).map(slice).sum::<f64>());
    assert_eq!(outcome.status, Status::Exact);
}

#[test]
fn a_hole_at_a_compound_angle_is_known_by_its_silhouettes() {
    let (low, high) = (Point2::new(20.0, 14.0), Point2::new(32.0, 23.0));
    // It leans by 3 in 4, so its mouths are 5 / 4 as long as they are wide.
    let (way, across) = (Vec2::new(0.8, 0.6), Vec2::new(-0.6, 0.8));
    let mouth = |center: Point2| traced(|t| center + way * 5.0 * t.cos() + across * 4.0 * t.sin());
    let flanks = |view: Sketch, [a, b]: [Point2; 2], half: Vec2| {
        [half, -half].iter().fold(view, |view, side| view.with(Curve2::Line(a + side, b + side), Style::Hidden))
    };
    let side = |view: Sketch, k: usize| {
        flanks(
            view,
            [Point2::new(low[k], 0.0), Point2::new(high[k], 20.0)],
            Vec2::X * (5.0 * way[k]).hypot(4.0 * across[k]),
        )
    };
    let plan = top().block(60.0, 40.0).with(mouth(high), Style::Visible).with(mouth(low), Style::Hidden);
    let plan = flanks(plan, [low, high], across * 4.0);
    let outcome = solve([side(front().block(60.0, 20.0), 0), plan, side(right().block(40.0, 20.0), 1)]);
    assert_volume(&outcome, 48_000.0 - 400.0 * PI);
    assert_eq!(outcome.status, Status::Exact);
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

#[test]
fn fillets_in_two_views_may_go_on_round_the_corners() {
    let rounded = |view: Sketch, width: f64, height: f64| {
        let centres =
            [[width - 4.0, height - 4.0], [4.0, height - 4.0], [4.0, 4.0], [width - 4.0, 4.0]].map(Point2::from);
        (0..4).fold(view, |view, i| {
            let corner = Curve2::Arc { center: centres[i], radius: 4.0, start: i as f64 * PI / 2.0, sweep: PI / 2.0 };
            let side = Curve2::Line(corner.point(1.0), corner.point(1.0) + (centres[(i + 1) % 4] - centres[i]));
            view.with(corner, Style::Visible).with(side, Style::Visible)
        })
    };
    let outcome = solve([rounded(front(), 60.0, 20.0), rounded(top(), 60.0, 40.0)]);
    let faces = 2.0 * (52.0 * 32.0 + 52.0 * 12.0 + 32.0 * 12.0);
    assert_volume(&outcome, 52.0 * 32.0 * 12.0 + 4.0 * faces + 16.0 * PI * 96.0 + 256.0 * PI / 3.0);
    assert_eq!(outcome.status, Status::Ambiguous);
}

#[test]
fn a_chamfered_hexagon_needs_no_end_view() {
    let (corner, flat) = (10.0, 75_f64.sqrt());
    // The chamfer starts at radius 8, and falls by 1 in 2.
    let fall = |radius: f64| (radius - 8.0) / 2.0;
    let view = |view: Sketch, half: f64, turn: f64| {
        let at = |i: i32| Vec2::from_angle(turn + f64::from(i) * PI / 3.0) * corner;
        let mut view = view.path(&[[30.0, 6.0], [30.0, -6.0]]).path(&[[8.0, half], [8.0, -half]]);
        view = view.path(&[[fall(half), half], [0.0, 8.0], [0.0, -8.0], [fall(half), -half]]);
        for i in (0..6).filter(|&i| (at(i) + at(i + 1)).x > 1.0) {
            let along = (0..=200).map(|k| at(i).lerp(&at(i + 1), f64::from(k) / 200.0));
            view = view.with(Curve2::Free(along.map(|p| Point2::new(fall(p.norm()), p.y)).collect()), Style::Visible);
        }
        let inner = if turn == 0.0 { 0.0 } else { corner / 2.0 };
        view.0.centre_lines.push(Curve2::Line(Point2::new(-2.0, 0.0), Point2::new(32.0, 0.0)));
        [[fall(half), 8.0, half], [1.0, 8.0, inner], [8.0, 30.0, 6.0]]
            .into_iter()
            .flat_map(|[from, to, y]| {
                [y, -y].map(|y| [[from, y], [to, y]]).into_iter().take(if y == 0.0 { 1 } else { 2 })
            })
            .fold(view, |view, line| view.path(&line))
    };
    let outcome = solve([view(front(), flat, 0.0), view(top(), corner, PI / 6.0)]);
    assert_eq!(outcome.solutions[0].solid.faces.len(), 11, "{}", outcome.message);
}

#[test]
fn a_slanted_hole_follows_its_silhouettes_where_its_mouths_are_rough() {
    let mouth = |x: f64| traced(|t| Point2::new(x + 5.0 * t.cos(), 20.008 + 4.008 * t.sin()));
    let side = front().block(60.0, 20.0).hidden(&[[15.0, 0.0], [30.0, 20.0]]).hidden(&[[25.0, 0.0], [40.0, 20.0]]);
    let plan = top().block(60.0, 40.0).with(mouth(35.0), Style::Visible).with(mouth(20.0), Style::Hidden);
    let plan = plan.hidden(&[[20.0, 16.0], [35.0, 16.0]]).hidden(&[[20.0, 24.0], [35.0, 24.0]]);
    assert_volume(&solve([side, plan]), 48_000.0 - 400.0 * PI);
}

#[test]
fn hidden_edges_may_be_drawn_like_visible_ones() {
    let bore = |view: Sketch, x: f64| view.path(&[[x - 4.0, 10.0], [x - 4.0, 3.0], [x + 4.0, 3.0], [x + 4.0, 10.0]]);
    let views = [
        bore(front().block(40.0, 10.0), 12.0),
        top().block(40.0, 20.0).circle([12.0, 9.0], 4.0),
        bore(right().block(20.0, 10.0), 9.0),
    ];
    let outcome = solve(views.map(Sketch::without_hidden_lines));
    assert_eq!(outcome.status, Status::Ambiguous);
    assert!(outcome.message.contains("drawn like visible ones"), "{}", outcome.message);
    assert_volume(&outcome, 8000.0 - 112.0 * PI);
}
