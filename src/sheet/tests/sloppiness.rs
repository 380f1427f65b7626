use super::*;
use crate::Status;
use crate::geom::{Point2, Vec2, prelude::*};
use crate::sheet::plane;
use std::f64::consts::TAU;

fn is_hole(p: Point2) -> bool {
    p.distance(Point2::new(35., 52.)) < 1e-9
}

fn polygon(sides: u32) -> Vec<Point> {
    (0..=sides)
        .map(|i| Point2::new(40., 52.) + 5. * Vec2::from_angle(TAU * f64::from(i) / f64::from(sides)))
        .map(|p| (p.x, p.y))
        .collect()
}

#[test]
fn gaps_overshoots_and_duplicates_are_mended_and_noted() {
    let mut sketch = Sketch::block();
    sketch.change(|p| p == Point2::new(20., 55.), |_| Curve2::Line(Point2::new(20., 40.04), Point2::new(20., 70.05)));
    let drawing = assert_is_block(sketch.path(&[(10., 0.), (30., 0.)]));
    let kinds: Vec<Kind> = drawing.findings.iter().map(|finding| finding.kind).collect();
    assert_eq!(kinds, [Kind::Duplicate, Kind::Gap, Kind::Overshoot]);
}

#[test]
fn a_visible_line_wins_over_a_hidden_one() {
    assert_is_block(Sketch::block().dashed().path(&[(0., 0.), (40., 0.)]));
}

fn unsteady_block() -> Sketch {
    let mut count = 0.;
    let mut jitter = || {
        count += 1.;
        Vec2::new(f64::sin(count * 12.9), f64::sin(count * 78.2)) * 0.002
    };
    let mut sketch = Sketch::block();
    sketch.change(|p| !is_hole(p), |line| Curve2::Line(line.point(0.) + jitter(), line.point(1.) + jitter()));
    sketch
}

#[test]
fn unsteady_ends_come_back_to_round_figures() {
    let drawing = unsteady_block().drawing();
    let levels = |view: &View| {
        let ends = view.strokes.iter().flat_map(|stroke| plane::loose_ends(&stroke.curve));
        crate::geom::sorted(ends.map(|end| end.y), 0.)
    };
    assert_eq!(levels(view(&drawing, "front")), [0., 8., 20.]);
    assert_eq!(levels(view(&drawing, "right")), [0., 8., 20.]);
    assert_eq!((strokes(&drawing).len(), doubts(&drawing)), (21, vec![]));
}

#[test]
fn the_visible_and_hidden_pieces_of_an_unsteady_slant_come_onto_one_line() {
    let mut sketch = unsteady_block();
    sketch.path(&[(20., 40.), (27.313, 61.943)]).dashed().path(&[(27.313, 61.943), (30., 70.)]);
    let drawing = sketch.drawing();
    let curves = view(&drawing, "top").strokes.iter().map(|stroke| &stroke.curve);
    let slanted = curves.filter(|curve| plane::is_line(curve) && plane::axis_of(curve, 0.).is_none());
    let [first, second] = Vec::from_iter(slanted)[..] else { panic!("the slant has two pieces") };
    assert!(plane::same_carrier(first, second, 1e-9), "{first:?} {second:?}");
}

#[test]
fn an_unsteady_line_ends_where_a_free_curve_leaves_it_at_a_tangent() {
    let mut sketch = unsteady_block();
    let bend = (0..=30).map(|i| f64::from(i) / 30.).map(|t| point((10. + 10. * t, 50. + 8. * t.powi(3))));
    let drawing = sketch.path(&[(0., 50.), (10.03, 50.)]).curve(Curve2::Free(bend.collect())).drawing();
    let mut curves = view(&drawing, "top").strokes.iter().map(|stroke| &stroke.curve);
    assert!(curves.any(|curve| plane::is_line(curve) && (curve.length() - 10.).abs() < 0.003));
}

#[test]
fn a_circle_saved_as_chords_or_a_spline_is_a_circle() {
    let mut sketch = Sketch::block();
    sketch.document.entities.retain(|entity| !is_hole(entity.curve.point(0.5)));
    assert_is_block(sketch.clone().path(&polygon(48)));
    assert_is_block(sketch.curve(Curve2::Free(polygon(200).into_iter().map(point).collect())));
}

#[test]
fn a_polygon_whose_edges_another_view_shows_stays_one() {
    let mut sketch = Sketch::block_outline();
    sketch.document.entities.retain(|entity| !is_hole(entity.curve.point(0.5)));
    sketch.path(&polygon(20)).dashed();
    polygon(20).into_iter().for_each(|(x, _)| _ = sketch.path(&[(x, 0.), (x, 8.)]));
    assert_eq!(view(&sketch.drawing(), "top").strokes.len(), 25);
}

#[test]
fn where_views_disagree_the_dimension_decides_and_then_the_rounder_figure() {
    let mut sketch = Sketch::block();
    sketch.shift(|p| p.x == 35. && p.y == 4. || p.x == 45., (0.73, 0.));
    let second = sketch.readings("").remove(1);
    assert_eq!(strokes(&second), strokes(&Sketch::block().drawing()));
    assert_eq!(doubts(&second), [Kind::ViewsDisagree]);

    let second = sketch.dimension((0., 0.), (35.73, 0.), 1., None).readings("").remove(1);
    let hole = view(&second, "top").strokes.iter().find(|stroke| matches!(stroke.curve, Curve2::Arc { .. })).unwrap();
    assert!((hole.curve.bounds().min.x - 35.73).abs() < 1e-9);
}

#[test]
fn a_stated_tolerance_closes_wider_gaps() {
    let mut sketch = Sketch::block();
    sketch.change(|p| p == Point2::new(20., 55.), |_| Curve2::Line(Point2::new(20., 40.4), Point2::new(20., 70.)));
    let block = strokes(&Sketch::block().drawing());
    assert_ne!(strokes(&sketch.drawing()), block);
    assert_eq!(strokes(&sketch.readings("tolerance = 0.5")[0]), block);
}

/// A flange whose flanks touch its boss and its two ears, so that its upper face runs out in the side views.
fn oval_flange() -> Sketch {
    let (sin, cos) = (14. / 38., (1. - (14_f64 / 38.).powi(2)).sqrt());
    let mut sketch = Sketch::new();
    sketch.circle((0., 90.), 24.).path(&[(-24., 10.), (-24., 35.), (24., 35.), (24., 10.)]);
    sketch.path(&[(-24. * sin, 10.), (-48., 10.), (-48., 0.), (48., 0.), (48., 10.), (24. * sin, 10.)]);
    sketch.rectangle((75., 0.), (123., 35.)).path(&[(99. - 24. * cos, 10.), (99. + 24. * cos, 10.)]);
    for (side, facing) in [(1., 0.), (-1., std::f64::consts::PI)] {
        let flank =
            |up: f64| [(side * 24. * sin, 90. + up * 24. * cos), (side * (38. + 10. * sin), 90. + up * 10. * cos)];
        let ear = Curve2::Arc {
            center: point((side * 38., 90.)),
            radius: 10.,
            start: facing - sin.acos(),
            sweep: 2. * sin.acos(),
        };
        sketch.paths(&[flank(1.), flank(-1.)]).curve(ear);
    }
    sketch
}

const OVAL_FLANGE: f64 = 75_995.;

#[test]
fn edges_that_run_out_in_a_row_are_no_dashes() {
    oval_flange().rectangle((-150., -50.), (270., 247.)).assert_volume(OVAL_FLANGE);
}

#[test]
fn unsteady_lines_that_nearly_touch_an_arc_are_its_tangents() {
    for seed in 0..6 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut shaken = |p: Point2| p + (crate::geom::Vec2::new(rng.f64(), rng.f64()) * 0.03).add_scalar(-0.015);
        let shake = |curve: &Curve2| match *curve {
            Curve2::Line(a, b) => Curve2::Line(shaken(a), shaken(b)),
            _ => curve.clone(),
        };
        oval_flange().change(|_| true, shake).assert_volume(OVAL_FLANGE);
    }
}

#[test]
fn a_circle_with_a_crack_in_it_is_closed() {
    let cracked = Curve2::Arc { center: Point2::new(40., 52.), radius: 5., start: 0.4, sweep: TAU - 0.005 };
    let drawing = assert_is_block(Sketch::block().change(is_hole, |_| cracked.clone()));
    assert!(has(&drawing, Kind::Gap));
}

#[test]
fn a_traced_sheet_is_fitted_and_never_exact() {
    let mut count = 0.;
    let mut jitter = || {
        count += 1.;
        Vec2::new(f64::sin(count * 12.9), f64::sin(count * 78.2)) * 0.06
    };
    let mut sketch = Sketch::block();
    sketch.change(
        |_| true,
        |curve| match *curve {
            Curve2::Line(a, b) => Curve2::Line(a + jitter(), b + jitter()),
            _ => plane::moved(curve, jitter(), 1.),
        },
    );
    let outcome = sketch.assert_volume(Sketch::block().solve().solutions[0].solid.volume());
    assert!(outcome.status == Status::Ambiguous && outcome.message.contains("unsteady"), "{}", outcome.message);
}

#[test]
fn views_whose_level_lines_were_each_placed_by_eye_are_fitted_to_each_other() {
    let by_eye = |p: Point2| {
        let view = f64::from(p.x > 70.) + 2. * f64::from(p.y > 30.);
        p.map(|at| at + 0.06 * f64::sin(12.9 * at + 78.2 * view + 1.))
    };
    let mut sketch = Sketch::block();
    sketch.change(
        |_| true,
        |curve| match *curve {
            Curve2::Line(a, b) => Curve2::Line(by_eye(a), by_eye(b)),
            _ => curve.clone(),
        },
    );
    let outcome = sketch.assert_volume(Sketch::block().solve().solutions[0].solid.volume());
    assert!(outcome.status == Status::Ambiguous && outcome.message.contains("unsteady"), "{}", outcome.message);
}

#[test]
fn walls_with_a_draft_are_no_sign_of_an_unsteady_hand() {
    let mut sketch = Sketch::new();
    let fin = |i: u8| {
        // One degree, with each corner rounded its own way.
        let (at, draft) = (10. * f64::from(i) + 5., 0.349 + 2e-4 * f64::from(i));
        [(at, 5.), (at + draft, 25.), (at + 5. - draft - 1e-4, 25.), (at + 5., 5.)]
    };
    let outline = [(0., 0.), (0., 5.)].into_iter().chain((0..6).flat_map(fin)).chain([(65., 5.), (65., 0.), (0., 0.)]);
    let outcome = sketch.path(&Vec::from_iter(outline)).text("t=3", (0., -30.)).assert_volume(3. * (325. + 6. * 93.));
    assert_eq!(outcome.status, Status::Exact, "{}", outcome.message);
}

#[test]
fn two_dashes_are_a_hidden_line_where_dashing_by_hand_is_the_habit() {
    let with = |rows: u8| {
        let mut sketch = Sketch::block_outline();
        for y in (0..rows).map(|row| 44. + 4. * f64::from(row)) {
            sketch.paths(&[(25., 29.), (30.5, 35.5), (36.5, 40.), (41.8, 47.)].map(|(from, to)| [(from, y), (to, y)]));
        }
        let drawing = sketch.paths(&[[(5., 45.), (5., 49.)], [(5., 50.), (5., 55.)]]).drawing();
        let strokes = view(&drawing, "top").strokes.clone();
        strokes.iter().any(|stroke| stroke.style == Style::Hidden && stroke.curve.length() == 10.)
    };
    assert_eq!([1, 4].map(with), [false, true]);
}

#[test]
fn an_extension_line_that_crosses_the_outline_leaves_no_stub() {
    let mut sketch = Sketch::block();
    assert_is_block(sketch.paths(&[26., 30., 54.].map(|x| [(x, 64.), (x, 85.)])));
}

#[test]
fn lines_that_were_never_trimmed_meet_at_their_corners() {
    let mut count = 0.;
    let mut play = || {
        count += 1.;
        0.5 * f64::sin(count * 12.9)
    };
    let mut sketch = Sketch::block();
    sketch.change(|p| !is_hole(p), |line| plane::along(line, [-play().abs(), line.length() + play().abs()]));
    let outcome = sketch.assert_volume(Sketch::block().solve().solutions[0].solid.volume());
    assert!(outcome.status == Status::Ambiguous && outcome.message.contains("corners"), "{}", outcome.message);
}
