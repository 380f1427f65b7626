use super::*;
use crate::export::step;
use crate::solid::Smooth;
use std::f64::consts::{PI, TAU};

fn ellipse(from: f64, to: f64) -> Curve2 {
    let angles = (0..=200).map(|i| from + (to - from) * f64::from(i) / 200.);
    Curve2::Free(angles.map(|angle| Point2::new(30. * angle.cos(), 15. * angle.sin())).collect())
}

/// How many faces the file has, and how many of them are of this kind.
fn written(outcome: &Outcome, kind: &str) -> [usize; 2] {
    let text = step(&outcome.solutions[0].solid, "part");
    let uncertainty: f64 = text.split_once("LENGTH_MEASURE(").unwrap().1.split_once(')').unwrap().0.parse().unwrap();
    assert!(uncertainty <= 0.005, "{uncertainty}");
    ["ADVANCED_FACE", kind].map(|entity| text.matches(entity).count())
}

#[test]
fn an_oval_plate_has_two_extruded_spline_faces() {
    let mut sketch = Sketch::new();
    sketch.curve(ellipse(0., TAU)).circle((8., 0.), 4.).text("THICKNESS 5", (0., -30.));
    let outcome = sketch.assert_volume(5. * PI * (450. - 16.));
    assert_eq!(written(&outcome, "SURFACE_OF_LINEAR_EXTRUSION"), [5, 2]);
    assert_eq!(outcome.findings.iter().filter(|finding| finding.message.contains("spline face")).count(), 1);
}

#[test]
fn a_turned_nose_is_one_revolved_spline_face_that_closes_on_its_axis() {
    let mut sketch = Sketch::new();
    sketch.curve(ellipse(-PI / 2., PI / 2.)).path(&[(0., 15.), (-20., 15.), (-20., -15.), (0., -15.)]);
    sketch.dimension((-20., -15.), (-20., 15.), 1., Some("Ø30")).chained().path(&[(-24., 0.), (34., 0.)]);
    let outcome = sketch.assert_volume(PI * 225. * 40.);
    assert_eq!(written(&outcome, "SURFACE_OF_REVOLUTION"), [3, 1]);
    let smooth = Smooth::of(outcome.solutions[0].solid.clone());
    let corners = smooth.faces().flat_map(|(_, face)| face.coedges()).map(|coedge| smooth.solid.ends(coedge)[0]);
    let tip = corners.map(|corner| smooth.solid.vertices[corner].x).fold(0., f64::max);
    assert!((tip - 50.).abs() < 1e-3, "{tip}");
}

#[test]
fn a_wavy_outline_about_an_axis_is_turned_and_not_extruded() {
    let radius = |x: f64| 12. + 4. * (x * TAU / 60.).sin();
    let mut sketch = Sketch::new();
    for side in [1., -1.] {
        sketch.curve(Curve2::Free(
            (0..=120).map(|i| f64::from(i) / 2.).map(|x| Point2::new(x, side * radius(x))).collect(),
        ));
    }
    sketch.paths(&[[(0., -12.), (0., 12.)], [(60., -12.), (60., 12.)]]);
    sketch.dimension((0., -12.), (0., 12.), 1., Some("Ø24")).chained().path(&[(-4., 0.), (64., 0.)]);
    assert_eq!(written(&sketch.assert_volume(PI * 60. * 152.), "SURFACE_OF_REVOLUTION"), [3, 1]);
}

#[test]
fn a_hidden_spline_that_roughly_follows_a_visible_circle_is_covered_by_it() {
    let rough = |i: i32| {
        let angle = f64::from(i) * 0.05;
        Point2::new(40., 52.) + crate::geom::Vec2::from_angle(angle) * (5. + 0.02 * (4. * angle).sin())
    };
    assert_is_block(Sketch::block().dashed().curve(Curve2::Free((0..60).map(rough).collect())));
}

#[test]
fn a_spline_that_cuts_inside_a_drawn_circle_is_its_arc_only_if_both_its_ends_are_on_it() {
    let has_spline = |at_ends: f64| {
        let place = |angle: f64| {
            point((20., 20.))
                + crate::geom::Vec2::from_angle(angle) * (2. - at_ends - 0.018 * (2. * angle).sin().powi(2))
        };
        let mut sketch = Sketch::new();
        sketch.rectangle((0., 0.), (150., 40.)).text("THICKNESS 5", (0., -10.));
        sketch.curve(Curve2::Arc { center: point((20., 20.)), radius: 2., start: PI, sweep: PI });
        let drawing = sketch.curve(Curve2::Free((0..=40).map(|i| place(f64::from(i) * PI / 40.)).collect())).drawing();
        drawing.views[0].strokes.iter().any(|stroke| matches!(stroke.curve, Curve2::Free(_)))
    };
    assert_eq!([0., 0.004].map(has_spline), [false, true]);
}
