//! Views that draw only some hidden lines, and sections that draw only some of what lies behind their plane.

use super::callouts::plate;
use super::*;
use crate::Status;
use std::f64::consts::PI;

const BLOCK: f64 = 30. * (400. + 320.) - 200. * PI;

/// With further holes of diameter 4 through its base, which only the top view shows.
fn drilled(places: &[Point]) -> Sketch {
    let mut sketch = Sketch::block();
    places.iter().fold(&mut sketch, |sketch, &place| sketch.circle(place, 2.)).clone()
}

fn messages(outcome: &Outcome) -> String {
    outcome.findings.iter().map(|finding| finding.message.as_str()).collect()
}

#[test]
fn a_hole_without_hidden_lines_goes_through_and_is_no_stray_circle() {
    let outcome = drilled(&[(52., 64.)]).assert_volume(BLOCK - 32. * PI);
    let kinds = Vec::from_iter(outcome.solutions[0].repairs.iter().map(|repair| repair.kind));
    assert_eq!((outcome.status, kinds), (Status::Repaired, vec![Kind::Missing; 4]));
}

#[test]
fn many_omitted_hidden_lines_are_a_choice_and_no_mistake() {
    let outcome = drilled(&[(52., 64.), (27., 44.), (55., 49.)]).assert_volume(BLOCK - 96. * PI);
    assert_eq!((outcome.status, outcome.solutions[0].repairs.len()), (Status::Ambiguous, 0));
    assert!(messages(&outcome).contains("omit some hidden edges"), "{}", messages(&outcome));
}

#[test]
fn hidden_lines_that_run_on_between_two_holes_are_no_tunnel() {
    let mut sketch = Sketch::new();
    let profile = [
        (0., 0.),
        (5., 0.),
        (5., 18.),
        (35., 18.),
        (35., 0.),
        (80., 0.),
        (80., 14.),
        (40., 14.),
        (40., 30.),
        (0., 30.),
    ];
    sketch.path(&profile).path(&[(0., 30.), (0., 0.)]).rectangle((0., 50.), (80., 90.)).path(&[(40., 50.), (40., 90.)]);
    sketch
        .circle((20., 70.), 6.)
        .circle((60., 70.), 6.)
        .rectangle((100., 0.), (140., 30.))
        .path(&[(100., 14.), (140., 14.)]);
    sketch.dashed().paths(&[5., 35.].map(|x| [(x, 50.), (x, 90.)])).path(&[(100., 18.), (140., 18.)]);
    sketch.paths(&[14., 26.].map(|x| [(x, 18.), (x, 30.)])).paths(&[54., 66.].map(|x| [(x, 0.), (x, 14.)]));
    sketch.paths(&[114., 126.].map(|x| [(x, 0.), (x, 30.)]));
    sketch.assert_volume(40. * (40. * 30. - 30. * 18. + 40. * 14.) - 36. * PI * (12. + 14.));
}

#[test]
fn a_section_may_show_its_cut_faces_alone() {
    let (radii, mut sketch) = ([4., 5., 6., 7., 8., 9., 10., 11., 12.], Sketch::new());
    let steps =
        radii.iter().zip(0..).flat_map(|(&radius, i)| [(f64::from(5 * i), radius), (f64::from(5 * i + 5), radius)]);
    let wall = Vec::from_iter(steps.chain([(45., 20.), (0., 20.), (0., 4.)]));
    for side in [1., -1.] {
        let wall = Vec::from_iter(wall.iter().map(|&(x, y)| (x, side * y)));
        sketch.path(&wall).hatch(&wall[1..]);
    }
    sketch.paths(&[[(0., -4.), (0., 4.)], [(45., -12.), (45., 12.)]]).circle((85., 0.), 20.);
    radii.iter().fold(&mut sketch, |sketch, &radius| sketch.circle((85., 0.), radius));
    let bore: f64 = radii.iter().map(|radius| 5. * radius * radius).sum();
    let outcome = sketch.assert_volume(PI * (45. * 400. - bore));
    assert_eq!(outcome.status, Status::Ambiguous);
    assert!(messages(&outcome).contains("behind its cutting plane"), "{}", messages(&outcome));
}

/// A head of diameter 20 with a blind bore, on a shank 10 wide that the top view does not show.
fn headed() -> Sketch {
    let mut sketch = Sketch::new();
    for middle in [10., 60.] {
        sketch.plain().rectangle((middle - 10., 30.), (middle + 10., 38.));
        sketch.path(&[(middle - 5., 30.), (middle - 5., 0.), (middle + 5., 0.), (middle + 5., 30.)]);
        sketch.dashed().path(&[(middle - 2., 38.), (middle - 2., 34.), (middle + 2., 34.), (middle + 2., 38.)]);
    }
    sketch.plain().circle((10., 70.), 10.).circle((10., 70.), 2.).clone()
}

#[test]
fn a_shank_that_no_view_shows_from_its_end_is_round_but_not_exact() {
    let outcome = headed().assert_volume(PI * (800. - 16. + 750.));
    assert_eq!(outcome.status, Status::Ambiguous);
    let square = headed().dashed().rectangle((5., 65.), (15., 75.)).assert_volume(PI * (800. - 16.) + 3000.);
    assert_eq!(square.status, Status::Exact);
}

#[test]
fn centre_lines_place_the_counted_holes_that_are_not_drawn() {
    let first =
        || plate(&[(10., 80.)]).callout("4X Ø6 THRU", (13., 80.)).chained().path(&[(40., 37.), (40., 93.)]).clone();
    let (mut crosses, mut row, mut grid) = (first(), first(), first());
    for (x, y) in [(10., 80.), (70., 80.), (10., 50.), (62., 55.)] {
        crosses.paths(&[[(x - 5., y), (x + 5., y)], [(x, y - 5.), (x, y + 5.)]]);
    }
    row.path(&[(5., 80.), (75., 80.)]).paths(&[10., 30., 50., 70.].map(|x| [(x, 75.), (x, 85.)]));
    grid.paths(&[50., 80.].map(|y| [(4., y), (76., y)])).paths(&[10., 70.].map(|x| [(x, 44.), (x, 86.)]));
    for sketch in [&crosses, &row, &grid] {
        let outcome = sketch.assert_volume(12. * (4000. - 36. * PI));
        assert_eq!(outcome.status, Status::Ambiguous, "{}", messages(&outcome));
    }
    assert!(has(&row.path(&[(60., 75.), (60., 85.)]).drawing(), Kind::CalloutMismatch));
}

#[test]
fn the_undrawn_holes_of_a_pitch_circle_are_cut() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 40.), (80., 90.)).text("t=12", (0., 20.)).circle((55., 65.), 3.);
    let outcome = sketch
        .chained()
        .circle((40., 65.), 15.)
        .callout("6X Ø6 THRU EQS", (58., 65.))
        .assert_volume(12. * (4000. - 54. * PI));
    assert!(outcome.status == Status::Ambiguous && outcome.message.contains("5 of its holes"), "{}", outcome.message);
}
