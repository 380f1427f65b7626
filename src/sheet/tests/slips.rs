use super::*;

#[track_caller]
fn assert_is_mended(sketch: &Sketch, reason: &str) {
    let second = sketch.readings("").remove(1);
    assert_eq!(strokes(&second), strokes(&Sketch::block().drawing()));
    assert_eq!(doubts(&second), [Kind::ViewsDisagree]);
    assert!(second.findings.iter().any(|finding| finding.message.ends_with(reason)), "{:?}", second.findings);
}

fn is_circle(p: Point2) -> bool {
    p.distance(point((35., 52.))) < 1e-9
}

#[test]
fn a_hole_that_every_view_misplaces_goes_to_its_centre_lines() {
    let mut sketch = Sketch::block();
    sketch.shift(is_circle, (0.18, -0.18)).shift(|p| p.x == 35. && p.y == 4. || p.x == 45., (-0.6, 0.));
    sketch.chained().paths(&[[(32., 52.), (48., 52.)], [(40., 44.), (40., 60.)]]);
    assert_is_mended(&sketch, "the centre line");
}

#[test]
fn a_circle_of_the_wrong_size_takes_that_of_its_sides() {
    assert_is_mended(
        Sketch::block().change(is_circle, |_| Curve2::circle(point((40., 52.)), 4.83)),
        "most of the lines",
    );
}

#[test]
fn a_leaning_line_is_set_straight() {
    let leaning = |_: &Curve2| Curve2::Line(point((20., 40.)), point((20.4, 70.)));
    assert_is_mended(Sketch::block().change(|p| p == point((20., 55.)), leaning), "set straight");
    let astride = |_: &Curve2| Curve2::Line(point((19.8, 40.)), point((20.3, 70.)));
    assert_is_mended(Sketch::block().change(|p| p == point((20., 55.)), astride), "set straight");
}

#[test]
fn a_small_chamfer_that_the_views_agree_on_is_no_slip() {
    let mut sketch = Sketch::new();
    sketch.path(&[(0., 0.), (60., 0.), (60., 19.9), (59.9, 20.), (0., 20.), (0., 0.)]);
    sketch.rectangle((0., 40.), (60., 70.)).path(&[(59.9, 40.), (59.9, 70.)]);
    let readings = sketch.readings("");
    assert!(readings.iter().all(|reading| reading.stroke_count() == 10 && doubts(reading).is_empty()));
}

#[test]
fn a_thin_rod_takes_the_diameter_of_its_end_view() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -0.5), (170., 0.5)).circle((200., 0.), 1.);
    let second = sketch.readings("").remove(1);
    assert_eq!((view(&second, "front").bounds().size().y, doubts(&second)), (2., vec![Kind::ViewsDisagree]));
}

#[test]
fn a_slanted_line_that_misses_its_edge_is_led_to_it() {
    let mut sketch = Sketch::new();
    sketch.path(&[(0., 0.), (60., 0.), (60., 8.), (20.8, 20.), (0., 20.), (0., 0.)]);
    sketch.rectangle((0., 40.), (60., 70.)).path(&[(20., 40.), (20., 70.)]);
    sketch.rectangle((80., 0.), (110., 20.)).path(&[(80., 8.), (110., 8.)]);
    let outcome = sketch.assert_volume(30. * (1200. - 240.));
    assert!(
        outcome.findings.iter().any(|finding| finding.message.starts_with("a slanted line")),
        "{}",
        outcome.message
    );
}
