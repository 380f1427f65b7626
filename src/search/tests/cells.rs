//! Sheets that say less than their lines would need to, and sheets that fail.

use super::sketch::{Sketch, assert_volume, bottom, drawing, front, left, right, solve, top};
use crate::finding::Kind;
use crate::geom::{Curve2, Point2, Point3, Surface, Vec2, prelude::*};
use crate::goal::Goal;
use crate::reconstruct::Fit;
use crate::search::search;
use crate::sheet::{CalledHole, Counterbore, Countersink, Drawing, HoleDepth, Style};
use crate::verify::{MISTAKE, Outcome, Score, Status};
use std::f64::consts::PI;

fn solve_plain(views: impl IntoIterator<Item = Sketch>) -> Outcome {
    solve(views.into_iter().map(Sketch::without_hidden_lines))
}

pub(super) fn called(depth: HoleDepth, counterbore: Option<Counterbore>) -> CalledHole {
    CalledHole {
        slot_end: None,
        slant: None,
        center: Point2::new(12.0, 9.0),
        diameter: 4.0,
        depth,
        point_angle: None,
        is_reamed: false,
        counterbores: Vec::from_iter(counterbore),
        countersink: None,
        misdrawn: Vec::new(),
        far_side: false,
        thread: None,
        thread_depth: None,
        text: "callout".to_owned(),
        handles: Vec::new(),
    }
}

#[test]
fn a_boss_with_no_circle_in_any_view_is_round() {
    let boss = |from: f64| [[from, 0.0], [from, -6.0], [from + 10.0, -6.0], [from + 10.0, 0.0]];
    let outcome = solve_plain([
        front().block(40.0, 10.0).path(&boss(5.0)),
        top().block(40.0, 20.0),
        right().block(20.0, 10.0).path(&boss(4.0)),
    ]);
    assert_volume(&outcome, 8000.0 + 150.0 * PI);
    assert_eq!(outcome.status, Status::Ambiguous);
}

#[test]
fn a_bite_out_of_a_pin_is_a_cross_hole_and_no_groove() {
    // The mouth of the smaller is so shallow that a groove gives the same lines.
    for radius in [2.0, 1.0] {
        let (from, to) = (20.0 - radius, 20.0 + radius);
        let mut plan = top().path(&[[from, 0.0], [0.0, 0.0], [0.0, 12.0], [from, 12.0]]);
        plan = plan.path(&[[to, 0.0], [40.0, 0.0], [40.0, 12.0], [to, 12.0]]);
        for side in [-1.0, 1.0] {
            let bite = (0..=100).map(|i| Vec2::from_angle(PI * f64::from(i) / 100.0) * radius);
            let bite = bite.map(|rim| Point2::new(20.0 + rim.x, 6.0 + side * (36.0 - rim.y * rim.y).sqrt()));
            plan = plan.with(Curve2::Free(bite.collect()), Style::Visible);
        }
        let outcome =
            solve_plain([front().block(40.0, 12.0).circle([20.0, 6.0], radius), plan, right().circle([6.0, 6.0], 6.0)]);
        let solid = &outcome.solutions[0].solid;
        assert!(
            solid.faces.len() == 4 && !solid.contains(Point3::new(20.0, 6.0, 6.0)),
            "{radius}: {}",
            outcome.message
        );
    }
}

#[test]
fn the_bore_of_a_ribbed_boss_goes_through_its_base() {
    let foot = 50.0 - (18.0_f64.powi(2) - 16.0).sqrt();
    let mut side = front().block(100.0, 10.0);
    let mut plan = top().block(100.0, 50.0).circle([50.0, 25.0], 18.0).circle([50.0, 25.0], 11.0);
    let slope = |x: f64| 10.0 + x;
    for (end, way) in [(0.0, 1.0), (100.0, -1.0)] {
        let (rim, inner) = (end + way * 32.0, end + way * foot);
        side = side.path(&[[end, 10.0], [inner, slope(foot)], [inner, 10.0]]);
        side = side.path(&[[rim, slope(32.0)], [rim, 55.0], [50.0, 55.0]]);
        plan = [21.0, 29.0].iter().fold(plan, |plan, &y| plan.path(&[[end, y], [inner, y]]));
    }
    let top_of_rib = (-40..=40).map(|i| f64::from(i) / 10.0);
    let top_of_rib = top_of_rib.map(|y| Point2::new(25.0 + y, slope(50.0 - (18.0_f64.powi(2) - y * y).sqrt())));
    let end = right().block(50.0, 10.0).path(&[[7.0, 10.0], [7.0, 55.0], [43.0, 55.0], [43.0, 10.0]]);
    let end = [21.0, 29.0].iter().fold(end, |end, &y| end.path(&[[y, 10.0], [y, slope(foot)]]));
    let outcome = solve_plain([side, plan, end.with(Curve2::Free(top_of_rib.collect()), Style::Visible)]);
    let solid = &outcome.solutions[0].solid;
    assert!(!solid.contains(Point3::new(50.3, 25.2, 5.0)), "{}", outcome.message);
}

#[test]
fn a_chamfer_seen_from_one_side_runs_all_round() {
    let profile = [[0.0, 0.0], [40.0, 0.0], [40.0, 9.0], [39.0, 10.0], [1.0, 10.0], [0.0, 9.0], [0.0, 0.0]];
    let plan = top().block(40.0, 20.0).path(&[[1.0, 1.0], [39.0, 1.0], [39.0, 19.0], [1.0, 19.0], [1.0, 1.0]]);
    let mitres = [
        [[0.0, 0.0], [1.0, 1.0]],
        [[40.0, 0.0], [39.0, 1.0]],
        [[40.0, 20.0], [39.0, 19.0]],
        [[0.0, 20.0], [1.0, 19.0]],
    ];
    let plan =
        mitres.iter().fold(plan, |plan, mitre| plan.path(mitre)).circle([12.0, 9.0], 4.0).circle([12.0, 9.0], 4.5);
    let outcome = solve_plain([front().path(&profile).path(&[[0.0, 9.0], [40.0, 9.0]]), plan]);
    let (edges, mouth) = (60.0 - 4.0 / 3.0, 2.0 * PI * (4.0 + 0.5 / 3.0) * 0.125);
    assert_volume(&outcome, 8000.0 - edges - 160.0 * PI - mouth);
}

#[test]
fn an_unseen_chamfer_runs_on_to_the_end_of_its_step() {
    let corner = |y: f64, start: f64| Curve2::Arc { center: [34.0, y].into(), radius: 6.0, start, sweep: PI / 2.0 };
    let outline =
        front().path(&[[34.0, 0.0], [0.0, 0.0], [0.0, 30.0], [34.0, 30.0]]).path(&[[40.0, 6.0], [40.0, 24.0]]);
    let outline = outline.with(corner(6.0, -PI / 2.0), Style::Visible).with(corner(24.0, 0.0), Style::Visible);
    let profile = [[0., 0.], [40., 0.], [40., 7.], [39., 8.], [31., 8.], [30., 7.], [30., 3.], [0., 3.], [0., 0.]];
    let outcome = solve_plain([outline, top().path(&profile).path(&[[30.0, 7.0], [40.0, 7.0]])]);
    let corners = 2.0 * 36.0 * (1.0 - PI / 4.0);
    let chamfers = 0.5 * (30.0 + 2.0 * 4.0 + 18.0 + PI * (6.0 - 1.0 / 3.0)) - 2.0 / 3.0;
    assert_volume(&outcome, 1200.0 * 3.0 + 300.0 * 5.0 - corners * 8.0 - chamfers);
}

#[test]
fn a_callout_gives_a_hole_its_depth_and_its_point() {
    let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0);
    plan.0.holes.push(called(HoleDepth::Blind(5.0), None));
    let outcome = solve_plain([front().block(40.0, 10.0), plan]);
    assert_volume(&outcome, 8000.0 - 4.0 * PI * (5.0 + 2.0 / 59f64.to_radians().tan() / 3.0));
}

#[test]
fn a_callout_gives_a_counterbore_its_depth() {
    let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0).circle([12.0, 9.0], 4.0);
    plan.0.holes.push(called(HoleDepth::Through, Some(Counterbore { diameter: 8.0, depth: Some(3.0) })));
    assert_volume(&solve_plain([front().block(40.0, 10.0), plan]), 8000.0 - 40.0 * PI - 36.0 * PI);
}

#[test]
fn a_callout_gives_each_of_two_counterbores_its_depth() {
    let mut plan = [2.0, 3.0, 4.0].iter().fold(top().block(40.0, 20.0), |plan, &r| plan.circle([12.0, 9.0], r));
    let counterbores = [(8.0, 2.0), (6.0, 7.0)].map(|(diameter, depth)| Counterbore { diameter, depth: Some(depth) });
    plan.0.holes.push(CalledHole { counterbores: counterbores.into(), ..called(HoleDepth::Through, None) });
    assert_volume(&solve_plain([front().block(40.0, 10.0), plan]), 8000.0 - PI * (32.0 + 45.0 + 12.0));
}

#[test]
fn a_hole_that_just_touches_a_face_is_named_and_not_repaired() {
    let outcome = solve([
        front().block(40.0, 10.0).bore(12.0, 4.0, [0.0, 10.0]).hidden(&[[12.0, 0.0], [12.0, 10.0]]),
        top().block(40.0, 20.0).circle([12.0, 16.0], 4.0),
        right().block(20.0, 10.0).hidden(&[[12.0, 0.0], [12.0, 10.0]]),
    ]);
    assert!(outcome.status == Status::Failed && outcome.message.contains("no thickness"), "{}", outcome.message);
}

#[test]
fn so_is_the_corner_of_a_window_that_just_touches_a_face() {
    let side = |view: Sketch, places: &[f64]| places.iter().fold(view, |view, &x| view.hidden(&[[x, 0.0], [x, 10.0]]));
    let outcome = solve([
        side(front().block(40.0, 10.0), &[8.0, 12.0, 16.0]),
        top().block(40.0, 20.0).path(&[[12.0, 20.0], [8.0, 15.0], [12.0, 10.0], [16.0, 15.0], [12.0, 20.0]]),
        side(right().block(20.0, 10.0), &[10.0, 15.0]),
    ]);
    assert!(outcome.status == Status::Failed && outcome.message.contains("no thickness"), "{}", outcome.message);
}

#[test]
fn the_walls_of_a_plotted_tube_are_in_doubt_together() {
    let bore = [[3.0, 3.0], [97.0, 3.0], [97.0, 97.0], [3.0, 97.0], [3.0, 3.0]];
    let tube = drawing([
        front().block(100.0, 130.0).bore(50.0, 47.0, [0.0, 130.0]),
        top().block(100.0, 100.0).path(&bore),
        right().block(100.0, 130.0).bore(50.0, 47.0, [0.0, 130.0]),
    ]);
    let status = |figures: &[f64]| {
        search(&[Drawing { grain: 0.06, figures: figures.to_vec(), ..tube.clone() }], &Goal::default()).status
    };
    assert_eq!([status(&[100.0]), status(&[3.0, 100.0])], [Status::Ambiguous, Status::Exact]);
}

#[test]
fn the_floor_of_a_plotted_tray_counts_by_its_larger_face() {
    let side = |view: Sketch| view.block(100.0, 5.0).hidden(&[[10.0, 5.0], [10.0, 2.0], [90.0, 2.0], [90.0, 5.0]]);
    let pocket = [[10.0, 10.0], [90.0, 10.0], [90.0, 90.0], [10.0, 90.0], [10.0, 10.0]];
    let tray = drawing([side(front()), top().block(100.0, 100.0).path(&pocket), side(right())]);
    let status =
        |grain| search(&[Drawing { grain, figures: vec![5.0, 10.0, 100.0], ..tray.clone() }], &Goal::default()).status;
    // One step on the underside is 1 % of the material at 0.031.
    assert_eq!([status(0.029), status(0.033)], [Status::Exact, Status::Ambiguous]);
}

#[test]
fn a_callout_that_hidden_lines_contradict_keeps_a_sheet_from_exact() {
    let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0);
    plan.0.holes.push(called(HoleDepth::Blind(5.0), None));
    let sides =
        [front().block(40.0, 10.0).bore(12.0, 2.0, [0.0, 10.0]), right().block(20.0, 10.0).bore(9.0, 2.0, [0.0, 10.0])];
    let outcome = solve(sides.into_iter().chain([plan]));
    assert_ne!(outcome.status, Status::Exact);
    assert!(outcome.findings.iter().any(|finding| finding.kind == Kind::CalloutMismatch), "{:?}", outcome.findings);
}

#[test]
fn a_large_pocket_whose_depth_no_view_gives_is_no_result() {
    let pocket = [[4.0, 3.0], [36.0, 3.0], [36.0, 17.0], [4.0, 17.0], [4.0, 3.0]];
    let outcome =
        solve_plain([front().block(40.0, 10.0), top().block(40.0, 20.0).path(&pocket).circle([12.0, 9.0], 2.0)]);
    assert_eq!(outcome.status, Status::Failed);
    assert!(outcome.message.contains("no view gives the depth"), "{}", outcome.message);
    assert_eq!(outcome.partial.map(|partial| partial.explained), Some(1.0));
}

#[test]
fn a_sheet_that_fails_keeps_its_body() {
    let scribble = |i: i32| {
        let from = Point2::new(22.0 + 1.3 * f64::from(i), 2.0 + 0.1 * f64::from(i));
        Curve2::Line(from, Point2::new(from.x + 0.5, 7.0 + 0.2 * f64::from(i)))
    };
    let spoilt = (0..12)
        .fold(front().block(40.0, 10.0).bore(12.0, 4.0, [0.0, 10.0]), |view, i| view.with(scribble(i), Style::Visible));
    let outcome = solve([
        spoilt,
        top().block(40.0, 20.0).circle([12.0, 9.0], 4.0),
        right().block(20.0, 10.0).bore(9.0, 4.0, [0.0, 10.0]),
    ]);
    assert_eq!((outcome.status, outcome.solutions.len()), (Status::Failed, 0));
    assert!(!outcome.message.contains("--time-limit"), "{}", outcome.message);
    assert_eq!(outcome.findings.iter().filter(|finding| finding.kind == Kind::Trouble).count(), 12);
    let solid = outcome.partial.unwrap().solution.solid;
    assert!((solid.volume() - (8000.0 - 160.0 * PI)).abs() < 1e-3);
    assert!(solid.faces.iter().any(|face| matches!(face.surface, Surface::Cylinder { .. })));
}

#[test]
fn a_search_that_the_clock_ends_says_so_and_is_not_exact() {
    let views = [front().block(40.0, 10.0), top().block(40.0, 20.0), right().block(20.0, 10.0)];
    let outcome = search(&[drawing(views)], &Goal { time_limit: std::time::Duration::ZERO, ..Goal::default() });
    assert_volume(&outcome, 8000.0);
    assert_eq!(outcome.status, Status::Ambiguous);
    assert!(outcome.message.contains("the time limit of 0 s ran out"), "{}", outcome.message);
}

#[test]
fn a_forgotten_circle_is_one_mistake_however_long() {
    let profile = [[-20.0, 0.0], [20.0, 0.0], [20.0, 3.0], [19.0, 4.0], [-19.0, 4.0], [-20.0, 3.0], [-20.0, 0.0]];
    let side = || front().path(&profile).path(&[[-20.0, 3.0], [20.0, 3.0]]);
    let plan = || top().circle([0.0, 0.0], 20.0);
    let outcome = solve([side(), plan().circle([0.0, 0.0], 19.0)]);
    assert_volume(&outcome, PI * (1200.0 + (400.0 + 380.0 + 361.0) / 3.0));
    let flawed = drawing([side(), plan()]);
    let fit = Fit { solid: outcome.solutions[0].solid.clone(), projection: flawed.projection };
    assert_eq!(Score::of(&fit, &flawed, false).cost, MISTAKE);
}

#[test]
fn a_chamfered_hole_stays_open_beside_a_called_one() {
    let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0).circle([28.0, 10.0], 6.0).circle([28.0, 10.0], 6.5);
    plan.0.holes.push(called(HoleDepth::Through, None));
    let outcome = solve_plain([front().block(40.0, 3.0), plan]);
    assert!(!outcome.solutions[0].solid.contains(Point3::new(28.0, 10.0, 1.5)));
}

#[test]
fn a_shank_on_a_square_head_is_round_though_its_shoulder_may_be_a_thread_line() {
    let shank = [[[0.0, 2.0], [-12.0, 2.0]], [[0.0, 12.0], [-12.0, 12.0]]];
    let mut side = shank.iter().fold(front().block(8.0, 14.0), |view, flank| view.path(flank));
    side = side.path(&[[-12.0, 2.0], [-12.0, 12.0]]);
    side.0.strokes.last_mut().unwrap().optional = true;
    side.0.centre_lines.push(Curve2::Line(Point2::new(-14.0, 7.0), Point2::new(10.0, 7.0)));
    assert_volume(&solve_plain([side, right().block(14.0, 14.0)]), 8.0 * 196.0 + 300.0 * PI);
}

#[test]
fn a_rod_that_a_head_hides_is_round_about_its_centre_line() {
    let mut side = front().block(8.0, 12.0).path(&[[8.0, 4.0], [60.0, 4.0], [60.0, 8.0], [8.0, 8.0]]);
    side.0.centre_lines.push(Curve2::Line(Point2::new(-2.0, 6.0), Point2::new(62.0, 6.0)));
    assert_volume(&solve_plain([side, left().block(-12.0, 12.0)]), 8.0 * 144.0 + 52.0 * 4.0 * PI);
}

#[test]
fn an_ellipse_on_a_slanted_face_is_the_mouth_of_a_hole() {
    let mouth = |center: [f64; 2], [wide, high]: [f64; 2]| {
        let point = |i: u32| (f64::from(i) * PI / 100.0).sin_cos();
        Curve2::Free(
            (0..=200).map(point).map(|(s, c)| Point2::new(center[0] + wide * c, center[1] + high * s)).collect(),
        )
    };
    // A strip at 45 degrees, whose two faces are 5 √2 apart.
    let strip = [[0.0, 0.0], [10.0, 0.0], [40.0, 30.0], [30.0, 30.0], [0.0, 0.0]];
    let plan = top().block(40.0, 20.0).path(&[[30.0, 0.0], [30.0, 20.0]]);
    let plan = plan.with(mouth([15.0, 10.0], [2f64.sqrt(), 2.0]), Style::Visible);
    assert_volume(&solve_plain([front().path(&strip), plan]), 6000.0 - 4.0 * PI * 5.0 * 2f64.sqrt());
}

#[test]
fn a_reamed_hole_has_a_flat_floor() {
    let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0);
    plan.0.holes.push(CalledHole { is_reamed: true, ..called(HoleDepth::Blind(5.0), None) });
    assert_volume(&solve_plain([front().block(40.0, 10.0), plan]), 8000.0 - 20.0 * PI);
}

#[test]
fn a_hole_called_through_stops_before_a_wall_that_it_would_enter_askew() {
    // A channel whose lower leg is a wedge, under a level upper leg 4 thick.
    let channel =
        [[0.0, 0.0], [24.0, 0.0], [24.0, 2.0], [4.0, 12.0], [4.0, 20.0], [24.0, 20.0], [24.0, 24.0], [0.0, 24.0]];
    let mut plan = top().block(24.0, 20.0).circle([12.0, 9.0], 2.0);
    plan.0.holes.push(called(HoleDepth::Through, None));
    let outcome = solve_plain([front().path(&channel).path(&[[0.0, 24.0], [0.0, 0.0]]), plan]);
    assert_volume(&outcome, 20.0 * (96.0 + 80.0 + 140.0) - 16.0 * PI);
}

#[test]
fn a_through_hole_that_the_far_side_does_not_show_stops_in_the_first_wall() {
    let bore = [[2.0, 2.0], [198.0, 2.0], [198.0, 98.0], [2.0, 98.0], [2.0, 2.0]];
    let mut plan = top().block(200.0, 150.0).circle([12.0, 9.0], 2.0);
    plan.0.holes.push(called(HoleDepth::Through, None));
    let outcome = solve_plain([front().block(200.0, 100.0).path(&bore), plan, bottom().block(200.0, -150.0)]);
    let solid = &outcome.solutions[0].solid;
    assert_eq!([99.0, 1.0].map(|z| solid.contains(Point3::new(12.0, 9.0, z))), [false, true]);
}

#[test]
fn teeth_that_the_side_view_looks_between_are_not_turned_away() {
    let corner = |i: u32| {
        let (radius, step) = (if i % 4 < 2 { 10.0 } else { 8.0 }, [-4.0, 4.0, 10.0, 26.0][i as usize % 4]);
        let (sin, cos) = (36.0 * f64::from(i / 4 % 10) + step).to_radians().sin_cos();
        [radius * cos, radius * sin]
    };
    let teeth = Vec::from_iter((0..=40).map(corner));
    let reach = teeth.iter().map(|[_, y]| *y).fold(0.0, f64::max);
    let half = |sign: f64| {
        [[0.0, 0.0], [0.0, 3.0], [4.0, 3.0], [4.0, reach], [24.0, reach], [24.0, 0.0]].map(|[x, z]| [x, sign * z])
    };
    let mut side = front().path(&half(1.0)).path(&half(-1.0)).path(&[[4.0, -3.0], [4.0, 3.0]]);
    side.0.centre_lines.push(Curve2::Line(Point2::new(-2.0, 0.0), Point2::new(26.0, 0.0)));
    let drawing = drawing([side, left().path(&teeth).circle([0.0, 0.0], 3.0)].map(Sketch::without_hidden_lines));
    let survey = crate::features::Survey::new(&drawing, drawing.projection, None);
    let (tip, beside_journal) = (Point3::new(14.0, 9.9, 0.0), Point3::new(2.0, 2.8, 2.8));
    let turnings =
        crate::features::of_body(&survey).into_iter().filter(|one| one.feature == crate::features::Feature::Turning);
    let of_journal = Vec::from_iter(turnings.filter(|one| one.volume.contains(beside_journal)));
    assert!(!of_journal.is_empty() && of_journal.iter().all(|one| !one.volume.contains(tip)));
}

#[test]
fn a_counterbore_does_not_pass_for_a_countersink() {
    let with = |hole: CalledHole| {
        let mut plan = top().block(40.0, 20.0).circle([12.0, 9.0], 2.0).circle([12.0, 9.0], 4.0);
        plan.0.holes.push(hole);
        drawing([front().block(40.0, 10.0), plan].map(Sketch::without_hidden_lines))
    };
    let countersink = Some(Countersink { diameter: 8.0, angle: PI / 2.0 });
    let sunk = with(CalledHole { countersink, ..called(HoleDepth::Through, None) });
    let bored = with(called(HoleDepth::Through, Some(Counterbore { diameter: 8.0, depth: Some(2.0) })));
    let unmet = |sheet: &Drawing| {
        let solid = search(std::slice::from_ref(sheet), &Goal::default()).solutions.remove(0).solid;
        Score::of(&Fit { solid, projection: sunk.projection }, &sunk, false).unmet_count()
    };
    assert_eq!([unmet(&sunk), unmet(&bored)], [0, 1]);
}

#[test]
fn a_later_reading_that_belies_a_callout_costs_a_mistake() {
    let first = drawing([front().block(40.0, 10.0), top().block(40.0, 20.0)]);
    let belied = crate::finding::Finding::new(Kind::CalloutMismatch, crate::finding::Severity::Error, "");
    let later = Drawing { findings: vec![belied], ..first.clone() };
    let is_dear = |drawings: &[Drawing]| crate::search::reading::all(drawings)[1].cost > MISTAKE;
    assert_eq!([is_dear(&[first, later.clone()]), is_dear(&[later.clone(), later])], [true, false]);
}

#[test]
fn a_hole_in_a_slanted_face_stops_at_the_bore() {
    let around = (0..=200).map(|i| (f64::from(i) * PI / 100.0).sin_cos());
    let mouth = around.map(|(sin, cos)| Point2::new(32.0 + 2f64.sqrt() * cos, 10.0 + 2.0 * sin));
    let outline = [[0.0, 0.0], [40.0, 0.0], [40.0, 24.0], [24.0, 40.0], [0.0, 40.0], [0.0, 0.0]];
    let plan = top().block(40.0, 20.0).path(&[[24.0, 0.0], [24.0, 20.0]]);
    let plan = plan.with(Curve2::Free(mouth.collect()), Style::Visible);
    let outcome = solve_plain([front().path(&outline).circle([20.0, 20.0], 10.0), plan]);
    let on_axis = |at: f64| outcome.solutions[0].solid.contains(Point3::new(at, 10.0, at));
    assert_eq!([28.0, 8.0].map(on_axis), [false, true]);
}

#[test]
fn the_top_of_a_chamfered_boss_is_not_gouged_behind_its_rim() {
    let side = |length: f64| {
        let boss = [[2.0, 11.0], [2.0, 18.5], [2.5, 19.0], [27.5, 19.0], [28.0, 18.5], [28.0, 11.0]];
        move |view: Sketch| view.block(length, 11.0).path(&boss).path(&[[2.0, 18.5], [28.0, 18.5]])
    };
    let plan = [13.0, 12.5, 7.5, 7.0].iter().fold(top().block(122.0, 30.0), |plan, &r| plan.circle([15.0, 15.0], r));
    let outcome = solve_plain([side(122.0)(front()), plan, side(30.0)(right())]);
    // Each chamfer is a triangle of an eighth, turned about the axis.
    let chamfers = 2.0 * PI * (13.0 - 0.5 / 3.0 + 7.0 + 0.5 / 3.0) / 8.0;
    assert_volume(&outcome, 122.0 * 30.0 * 11.0 + PI * (169.0 * 8.0 - 49.0 * 19.0) - chamfers);
}

#[test]
fn holes_that_lie_behind_each_other_have_the_same_point() {
    let tip = 5.0 - 2.0 / 59f64.to_radians().tan();
    let elevation = front().block(40.0, 10.0).bore(12.0, 2.0, [5.0, 10.0]);
    let elevation = elevation.hidden(&[[10.0, 5.0], [14.0, 5.0], [12.0, tip], [10.0, 5.0]]);
    let mut plan = top().block(40.0, 20.0);
    for y in [5.0, 15.0] {
        plan = plan.circle([12.0, y], 2.0);
        plan.0.holes.push(CalledHole { center: Point2::new(12.0, y), ..called(HoleDepth::Blind(5.0), None) });
    }
    let outcome = solve([elevation, plan.without_hidden_lines()]);
    assert_volume(&outcome, 8000.0 - 8.0 * PI * (5.0 + (5.0 - tip) / 3.0));
}

#[test]
fn a_chamfer_that_two_views_show_only_as_lines_is_no_step() {
    let round = |x: f64, y: f64, radius: f64, quarter: u8| Curve2::Arc {
        center: Point2::new(x, y),
        radius,
        start: f64::from(quarter) * PI / 2.0,
        sweep: PI / 2.0,
    };
    let mut plan = top().circle([20.0, 20.0], 3.0).hidden(&[[38.0, 0.0], [38.0, 6.0], [42.0, 6.0], [42.0, 0.0]]);
    for inset in [0.0, 0.5] {
        let corners = [(56.0, 36.0), (4.0, 36.0), (4.0, 4.0), (56.0, 4.0)].into_iter().zip(0..);
        plan = corners.fold(plan, |plan, ((x, y), i)| plan.with(round(x, y, 4.0 - inset, i), Style::Visible));
        plan = [inset, 40.0 - inset].iter().fold(plan, |plan, &y| plan.path(&[[4.0, y], [56.0, y]]));
        plan = [inset, 60.0 - inset].iter().fold(plan, |plan, &x| plan.path(&[[x, 4.0], [x, 36.0]]));
    }
    let elevation = front().block(60.0, 9.5).path(&[[0.0, 9.5], [0.5, 10.0], [59.5, 10.0], [60.0, 9.5]]);
    let outcome = solve([elevation.bore(20.0, 3.0, [0.0, 10.0]).circle([40.0, 5.0], 2.0), plan]);
    let chamfer = (2.0 * (52.0 + 32.0) + 2.0 * PI * (4.0 - 0.5 / 3.0)) / 8.0;
    assert_volume(&outcome, (2400.0 - 64.0 + 16.0 * PI - 9.0 * PI) * 10.0 - 24.0 * PI - chamfer);
}

#[test]
fn small_recesses_that_lie_far_apart_are_no_large_guess() {
    let square = |[x, y]: [f64; 2]| [[x, y], [x + 4.0, y], [x + 4.0, y + 4.0], [x, y + 4.0], [x, y]];
    let plan = [[3.0, 3.0], [53.0, 33.0]].into_iter().fold(top().block(60.0, 40.0), |plan, at| plan.path(&square(at)));
    let below = bottom().path(&[[0.0, 0.0], [60.0, 0.0], [60.0, -40.0], [0.0, -40.0], [0.0, 0.0]]);
    let outcome = solve_plain([front().block(60.0, 10.0), plan, below]);
    assert_eq!(outcome.status, Status::Ambiguous, "{}", outcome.message);
}
