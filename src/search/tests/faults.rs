use super::sketch::{Sketch, assert_volume, bottom, drawing, front, right, solve, top};
use crate::finding::Kind;
use crate::goal::Goal;
use crate::search::search;
use crate::verify::{Outcome, Status};
use std::f64::consts::PI;

const DRILLED: f64 = 8000.0 - 160.0 * PI;

fn drilled_block() -> [Sketch; 3] {
    [
        front().block(40.0, 10.0).bore(12.0, 4.0, [0.0, 10.0]),
        top().block(40.0, 20.0).circle([12.0, 9.0], 4.0),
        right().block(20.0, 10.0).bore(9.0, 4.0, [0.0, 10.0]),
    ]
}

fn repairs(outcome: &Outcome) -> Vec<(Kind, &str)> {
    let lines = outcome.findings.iter().filter(|finding| finding.kind.is_line_fault());
    lines.map(|finding| (finding.kind, finding.view.as_deref().unwrap_or_default())).collect()
}

#[test]
fn a_missing_hidden_line_is_proposed() {
    let mut views = drilled_block();
    views[0].0.strokes.pop();
    let outcome = solve(views);
    assert_volume(&outcome, DRILLED);
    assert_eq!((outcome.status, repairs(&outcome)), (Status::Repaired, vec![(Kind::Missing, "front")]));
}

#[test]
fn a_missing_circle_is_implied_by_the_other_views() {
    let mut views = drilled_block();
    views[1].0.strokes.pop();
    let outcome = solve(views);
    assert_volume(&outcome, DRILLED);
    assert_eq!(repairs(&outcome), [(Kind::Missing, "top")]);
}

#[test]
fn faults_in_two_views_are_weighed_line_by_line() {
    let [front, top, mut right] = drilled_block();
    right.0.strokes[4].style = crate::sheet::Style::Visible;
    let outcome = solve([front.path(&[[30.0, 0.0], [30.0, 10.0]]), top, right]);
    assert_volume(&outcome, DRILLED);
    assert_eq!(repairs(&outcome), [(Kind::Stray, "front"), (Kind::WrongLinetype, "right")]);
}

#[test]
fn without_repair_the_stray_line_is_pointed_out() {
    let [front, top, right] = drilled_block();
    let drawing = drawing([front.path(&[[30.0, 0.0], [30.0, 10.0]]), top, right]);
    let outcome = search(&[drawing], &Goal { repair: false, ..Goal::default() });
    assert_eq!(outcome.status, Status::Failed);
    assert_eq!((outcome.findings[0].kind, outcome.findings[0].points[0][0]), (Kind::Trouble, 30.0));
}

#[test]
fn a_circle_is_kept_when_a_view_forgets_both_its_lines() {
    let [front, top, _] = drilled_block();
    let outcome = solve([front, top, right().block(20.0, 10.0)]);
    assert_volume(&outcome, DRILLED);
    assert_eq!(repairs(&outcome), [(Kind::Missing, "right"); 2]);
}

#[test]
fn slips_are_likelier_than_a_tiny_feature() {
    // The ball's circle runs on through the stem, whose top is drawn a little too low.
    let stem = [[25.0, 30.3], [25.0, 0.0], [35.0, 0.0], [35.0, 30.3], [25.0, 30.3]];
    let views = [
        front().circle([30.0, 60.0], 30.0).path(&stem),
        bottom().circle([30.0, -30.0], 30.0).circle([30.0, -30.0], 5.0),
    ];
    let outcome = solve(views.map(Sketch::without_hidden_lines));
    assert_eq!(outcome.status, Status::Repaired);
    assert_eq!(outcome.solutions[0].solid.faces.len(), 3);
}

#[test]
fn a_view_that_was_wrongly_projected_is_named_and_the_others_give_the_partial_solid() {
    // A wedge with a tapered window, whose corners the top view runs to the wedge's own edges.
    let wedge = [[0.0, 0.0], [60.0, 0.0], [45.0, 50.0], [15.0, 50.0], [0.0, 0.0]];
    let window = [[10.0, 10.0], [50.0, 10.0], [40.0, 35.0], [20.0, 35.0], [10.0, 10.0]];
    let front = front().path(&wedge).hidden(&[[3.0, 10.0], [57.0, 10.0]]).hidden(&[[10.5, 35.0], [49.5, 35.0]]);
    let mouth = |view: Sketch, [outer, inner]: [f64; 2]| {
        let view = view.path(&[[inner, 0.0], [inner, 60.0]]).path(&[[inner, 10.0], [outer, 10.0], [inner, 20.0]]);
        view.path(&[[inner, 50.0], [outer, 50.0], [inner, 40.0]])
    };
    let top = [[0.0, 15.0], [60.0, 45.0]].into_iter().fold(top().block(60.0, 60.0), mouth);
    let top = [10.0, 20.0, 40.0, 50.0].into_iter().fold(top, |view, y| view.hidden(&[[15.0, y], [45.0, y]]));
    let outcome = solve([front, top, right().block(60.0, 50.0).path(&window)]);
    assert!(outcome.message.contains("but the top view differs"), "{}", outcome.message);
    let hollow = 25.0 / 6.0 * (40.0 * 54.0 + 4.0 * 30.0 * 46.5 + 20.0 * 39.0);
    assert!((outcome.partial.unwrap().solution.solid.volume() - (135_000.0 - hollow)).abs() < 1e-3);
}
