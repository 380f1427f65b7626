//! Words that say otherwise than lines which give a solid by themselves.

use super::callouts::plate;
use super::*;
use crate::Status;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

/// The plate with one hole, whose hidden lines run through these radii and heights in both side views.
fn drilled(profile: &[Point]) -> Sketch {
    let mut sketch = plate(&[(70., 80.)]);
    if profile[0].0 > 3. {
        sketch.circle((70., 80.), profile[0].0);
    }
    for middle in [70., 150.] {
        for side in [1., -1.] {
            sketch.dashed().path(&Vec::from_iter(profile.iter().map(|&(x, y)| (middle + side * x, y))));
        }
        for &(x, y) in profile[1..].iter().filter(|(x, y)| *x > 0. && *y > 0.) {
            sketch.path(&[(middle - x, y), (middle + x, y)]);
        }
    }
    sketch.plain().clone()
}

#[track_caller]
fn assert_only_first_is_exact(sketch: &Sketch, tip: Point, callouts: &[&str]) {
    let is_exact = |callout: &&str| sketch.clone().callout(callout, tip).solve().status == Status::Exact;
    assert_eq!(Vec::from_iter(callouts.iter().copied().filter(is_exact)), callouts[..1]);
}

#[test]
fn the_angles_of_a_countersink_and_of_a_drill_point_are_checked() {
    let sunk = drilled(&[(6., 12.), (3., 9.), (3., 0.)]);
    assert_only_first_is_exact(&sunk, (76., 80.), &["Ø6 THRU ⌵Ø12 X 90°", "Ø6 THRU ⌵Ø12 X 82°"]);
    let blind = drilled(&[(3., 12.), (3., 6.), (0., 3.)]);
    assert_only_first_is_exact(&blind, (73., 80.), &["Ø6 ↧6", "Ø6 ↧6 FLAT BOTTOM"]);
}

#[test]
fn a_depth_on_a_hole_that_is_drawn_through_does_not_thin_the_part() {
    let drawing = drilled(&[(3., 12.), (3., 0.)]).callout("Ø6 ↧10", (73., 80.)).drawing();
    assert_eq!(drawing.extent().size().z, 12.);
}

#[test]
fn a_pitch_circle_and_an_equal_spacing_are_checked() {
    let ring = |last: f64| {
        let mut sketch = Sketch::new();
        sketch.text("t=3", (0., -30.)).rectangle((0., 40.), (80., 90.));
        for angle in [0., FRAC_PI_2, PI, last] {
            sketch.circle((40. + 15. * angle.cos(), 65. + 15. * angle.sin()), 3.);
        }
        sketch
    };
    assert_only_first_is_exact(&ring(-FRAC_PI_2), (58., 65.), &["4X Ø6 THRU EQS ON Ø30", "4X Ø6 THRU EQS ON Ø31"]);
    assert_only_first_is_exact(&ring(-1.5), (58., 65.), &["4X Ø6 THRU", "4X Ø6 THRU EQS"]);
}

#[test]
fn a_noted_thickness_must_be_in_the_views() {
    let status = |note: &str| Sketch::block().text(note, (130., 60.)).solve().status;
    assert_eq!(["t=8", "t=9"].map(status), [Status::Exact, Status::Ambiguous]);
}

#[test]
fn a_note_on_a_corner_gives_its_radius_and_must_name_its_shape() {
    let mut sketch = Sketch::new();
    sketch.text("t=3", (0., -30.)).path(&[(55., 40.), (0., 40.), (0., 0.), (60., 0.), (60., 35.)]);
    let chamfered = sketch.clone().path(&[(60., 35.), (55., 40.)]).clone();
    assert_only_first_is_exact(&chamfered, (57.5, 37.5), &["5 X 45°", "5 X 30°"]);
    sketch.curve(Curve2::Arc { center: point((55., 35.)), radius: 5., start: 0., sweep: FRAC_PI_2 });
    let tip = (55. + 5. * FRAC_PI_4.cos(), 35. + 5. * FRAC_PI_4.sin());
    assert_only_first_is_exact(&sketch, tip, &["R5", "R6", "C5"]);
    sketch.callout("R7", tip).assert_volume(3. * (2400. - 49. * (1. - FRAC_PI_4)));
}

#[test]
fn a_dimension_that_is_a_name_or_a_broken_bound_is_never_exact() {
    let is_exact = |typed: &&str| {
        let mut sketch = Sketch::block();
        sketch.dimension((0., 0.), (0., 20.), 1., None).dimension((80., 0.), (110., 0.), 1., None);
        sketch.dimension((0., 0.), (60., 0.), 1., Some(typed)).solve().status == Status::Exact
    };
    let typed = ["3×20=60", "65 MAX", "≈61", "EQ", "L", "L1", "SEE TABLE", "L=70", "55 MAX", "65 MIN", "≈70"];
    assert_eq!(Vec::from_iter(typed.into_iter().filter(is_exact)), typed[..4]);
}

#[test]
fn a_spotface_that_has_no_depth_and_no_circle_is_never_exact() {
    assert_only_first_is_exact(&drilled(&[(3., 12.), (3., 0.)]), (73., 80.), &["Ø6 THRU", "Ø6 THRU SPOTFACE Ø12"]);
}
