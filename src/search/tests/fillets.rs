//! Fillets and chamfers that only a view from the side shows.

use super::sketch::{Sketch, assert_volume, front, right, solve, top};
use crate::geom::{Curve2, Point2};
use crate::sheet::{Cut, Section, Style};
use crate::verify::{Outcome, Status};
use std::f64::consts::{FRAC_PI_2, PI};

/// The area of a fillet of radius 1, and how far its centre of gravity lies from the wall.
const AREA: f64 = 1.0 - PI / 4.0;
const LEVER: f64 = (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI);

fn with_arc(view: Sketch, center: [f64; 2], radius: f64, [first, count]: [f64; 2]) -> Sketch {
    let arc = Curve2::Arc { center: center.into(), radius, start: first * FRAC_PI_2, sweep: count * FRAC_PI_2 };
    view.with(arc, Style::Visible)
}

fn plain<const N: usize>(views: [Sketch; N]) -> Outcome {
    solve(views.map(Sketch::without_hidden_lines))
}

#[test]
fn the_fillets_at_the_foot_and_the_top_of_a_boss_run_all_round_it() {
    let side = |view: Sketch, width: f64| {
        let (near, far) = (12.0, width - 12.0);
        let view = view.block(width, 6.0).path(&[[near + 2.0, 20.0], [far - 2.0, 20.0]]);
        let view = view.path(&[[near, 9.0], [near, 18.0]]).path(&[[far, 9.0], [far, 18.0]]);
        let arcs = [
            ([near - 3.0, 9.0], 3.0, 3.0),
            ([far + 3.0, 9.0], 3.0, 2.0),
            ([near + 2.0, 18.0], 2.0, 1.0),
            ([far - 2.0, 18.0], 2.0, 0.0),
        ];
        arcs.into_iter().fold(view, |view, (center, radius, first)| with_arc(view, center, radius, [first, 1.0]))
    };
    let plan = top().block(60.0, 40.0).path(&[[20.0, 12.0], [40.0, 12.0]]).path(&[[20.0, 28.0], [40.0, 28.0]]);
    let plan = with_arc(with_arc(plan, [20.0, 20.0], 8.0, [1.0, 2.0]), [40.0, 20.0], 8.0, [3.0, 2.0]);
    let fillet =
        |radius: f64, outward: f64| AREA * radius * radius * (40.0 + 2.0 * PI * (8.0 + outward * LEVER * radius));
    let sharp = 14400.0 + 14.0 * (320.0 + 64.0 * PI);
    assert_volume(
        &plain([side(front(), 60.0), plan, side(right(), 40.0)]),
        sharp + fillet(3.0, 1.0) - fillet(2.0, -1.0),
    );
}

#[test]
fn a_rib_leaves_the_fillet_beside_it() {
    let outline = [[5.0, 45.0], [0.0, 45.0], [0.0, 0.0], [45.0, 0.0], [45.0, 5.0], [9.0, 5.0]];
    let side = front().path(&outline).path(&[[5.0, 9.0], [5.0, 45.0], [45.0, 5.0]]);
    let plan = top().block(45.0, 40.0).path(&[[5.0, 0.0], [5.0, 40.0]]);
    let end = right().block(40.0, 45.0).path(&[[0.0, 5.0], [40.0, 5.0]]);
    let [plan, end] = [17.0, 23.0]
        .into_iter()
        .fold([plan, end], |[plan, end], y| [plan.path(&[[5.0, y], [45.0, y]]), end.path(&[[y, 5.0], [y, 45.0]])]);
    let outcome = plain([with_arc(side, [9.0, 9.0], 4.0, [2.0, 1.0]), plan, end]);
    assert_volume(&outcome, 425.0 * 40.0 + 800.0 * 6.0 + AREA * 16.0 * 34.0);
}

#[test]
fn a_chamfer_on_the_side_that_a_section_cuts_away_runs_round_its_outline() {
    let corners = [[0.0, 0.0], [40.0, 0.0], [40.0, 10.0], [10.0, 10.0], [10.0, 30.0], [0.0, 30.0], [0.0, 0.0]];
    let mut section = front().path(&corners);
    let (cuts, hatched) =
        (vec![Cut { region: None, height: Some(-10.0) }], corners[..6].iter().map(|&p| Point2::from(p)));
    section.0.section = Some(Section { cuts, hatched: vec![vec![hatched.collect()]] });
    // Both arms of the L are chamfered along the front face.
    let plan = [[1.0, 0.0], [39.0, 0.0], [40.0, 1.0], [40.0, 20.0], [0.0, 20.0], [0.0, 1.0], [1.0, 0.0]];
    let plan = top().path(&plan).path(&[[0.0, 1.0], [40.0, 1.0]]).path(&[[9.0, 0.0], [10.0, 1.0], [10.0, 20.0]]);
    let end = [[0.0, 1.0], [0.0, 29.0], [1.0, 30.0], [20.0, 30.0], [20.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    let end = right().path(&end).path(&[[1.0, 0.0], [1.0, 30.0]]).path(&[[0.0, 9.0], [1.0, 10.0], [20.0, 10.0]]);
    assert_volume(&plain([section, plan, end]), 600.0 * 20.0 - 140.0 / 2.0 + 4.0 / 3.0);
}

#[test]
fn a_thin_line_that_is_no_edge_and_no_centre_mark_denies_exact() {
    let status_with = |from: [f64; 2], to: [f64; 2]| {
        let mut plan = top().block(40.0, 20.0).circle([20.0, 10.0], 3.0).path(&[from, to]);
        let thin = plan.0.strokes.last_mut().unwrap();
        (thin.optional, thin.handles) = (true, vec![1]);
        let [front, right] = [(front(), 40.0), (right(), 20.0)]
            .map(|(view, width)| view.block(width, 5.0).bore(width / 2.0, 3.0, [0.0, 5.0]));
        solve([front, plan, right]).status
    };
    assert_eq!(status_with([0.0, 2.0], [40.0, 2.0]), Status::Ambiguous);
    assert_eq!(status_with([17.0, 10.0], [23.0, 10.0]), Status::Exact);
}
