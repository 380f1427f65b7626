use super::*;
use crate::geom::Vec2;
use std::f64::consts::PI;

const FLANGE: f64 = PI * 10. * (1600. - 100. - 3. * 9.);

/// The point of the face view at this radius and angle in degrees.
fn polar(radius: f64, degrees: f64) -> Point {
    let offset = Vec2::from_angle(degrees.to_radians()) * radius;
    (100. + offset.x, offset.y)
}

/// A disc with three holes, of which the section shows one on each side.
fn flange() -> Sketch {
    let mut sketch = Sketch::new();
    sketch.circle(polar(0., 0.), 40.).circle(polar(0., 0.), 10.).rectangle((0., -40.), (10., 40.));
    for degrees in [90., 210., 330.] {
        sketch.circle(polar(30., degrees), 3.);
    }
    for side in [1., -1.] {
        sketch.paths(&[10., 27., 33.].map(|y| [(0., side * y), (10., side * y)]));
        sketch.hatch_box((0., side * 10.), (10., side * 27.)).hatch_box((0., side * 33.), (10., side * 40.));
    }
    sketch
}

fn lettered() -> Sketch {
    let mut sketch = flange();
    sketch.text("A", polar(55., 86.)).text("A", polar(55., -26.)).text("A-A", (5., 47.));
    sketch
}

#[test]
fn a_cutting_line_that_bends_at_an_axis_turns_half_of_the_section() {
    let (mut whole, mut strokes) = (lettered(), lettered());
    whole.chained().path(&[polar(52., 90.), polar(0., 0.), polar(52., -30.)]);
    strokes.paths(&[90., -30.].map(|degrees| [polar(45., degrees), polar(52., degrees)]));
    for sketch in [whole, strokes] {
        let halves = Vec::from_iter(sketch.drawing().views.into_iter().filter(|view| view.section.is_some()));
        assert!((halves[0].frame.toward.dot(&halves[1].frame.toward) - 0.5).abs() < 1e-9);
        assert!(sketch.assert_volume(FLANGE).findings.iter().all(|finding| finding.severity < Severity::Error));
    }
}

#[test]
fn a_hole_on_a_pitch_circle_is_turned_into_the_section_without_a_cutting_line() {
    let second = flange().readings("").remove(1);
    assert!(second.findings.iter().any(|finding| finding.message.contains("turned by 60°")), "{:?}", second.findings);
    flange().assert_volume(FLANGE);
}
