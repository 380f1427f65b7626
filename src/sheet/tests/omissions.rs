//! Views that draw only some hidden lines, and sections that draw only some of what lies behind their plane.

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
