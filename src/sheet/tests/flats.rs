use super::*;
use std::f64::consts::PI;

const ROUND_END: f64 = PI * 225. * 50.;

/// A shaft of Ø30 × 50 with a step 25 long, whose outline and further lines are this far from the axis.
fn shaft(outline: f64, lines: &[f64]) -> Sketch {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -15.), (50., 15.)).path(&[(50., outline), (75., outline), (75., -outline), (50., -outline)]);
    for &y in lines {
        sketch.path(&[(50., y), (75., y)]);
    }
    sketch.dimension((0., -15.), (0., 15.), 1., Some("Ø30")).chained().path(&[(-4., 0.), (79., 0.)]).plain();
    sketch
}

fn crossed(mut sketch: Sketch, half: f64) -> Sketch {
    sketch.paths(&[[(50., -half), (75., half)], [(50., half), (75., -half)]]);
    sketch
}

/// What a flat 8 from the axis takes off a bar of radius 10.
fn segment() -> f64 {
    100. * 0.8_f64.acos() - 48.
}

#[test]
fn a_square_sign_makes_a_step_square() {
    let mut sharp = shaft(8., &[]);
    sharp.dimension((75., -8.), (75., 8.), 1., Some("□16")).assert_volume(ROUND_END + 25. * 256.);
    assert_eq!(doubts(&sharp.drawing()), []);
    let mut blunt = crossed(shaft(8., &[-6., 6.]), 6.);
    blunt
        .dimension((75., -8.), (75., 8.), 1., Some("□16"))
        .assert_volume(ROUND_END + 25. * (100. * PI - 4. * segment()));
}

#[test]
fn crossed_diagonals_alone_are_flats_with_a_warning() {
    let pair = crossed(shaft(10., &[-6., 6.]), 6.);
    pair.assert_volume(ROUND_END + 25. * (100. * PI - 2. * segment()));
    assert_eq!(doubts(&pair.drawing()), [Kind::Assumption]);
    crossed(shaft(8., &[]), 8.).assert_volume(ROUND_END + 25. * 256.);
}

#[test]
fn a_figure_across_flats_makes_a_hexagon() {
    let area = 2. * 3_f64.sqrt() * 8.5 * 8.5;
    shaft(8.5, &[0.]).dimension((75., -8.5), (75., 8.5), 1., Some("SW17")).assert_volume(ROUND_END + 25. * area);
}

#[test]
fn flats_that_the_lines_do_not_give_are_a_trouble() {
    let drawing = shaft(8., &[]).dimension((75., -8.), (75., 8.), 1., Some("SW16")).drawing();
    assert_eq!((doubts(&drawing), drawing.views.len()), (vec![Kind::Trouble], 1));
}

#[test]
fn the_diagonals_of_a_pyramid_stay_its_edges() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 50.), (40., 80.)).paths(&[[(0., 50.), (40., 80.)], [(0., 80.), (40., 50.)]]);
    sketch.path(&[(0., 0.), (40., 0.), (20., 25.), (0., 0.)]).path(&[(60., 0.), (90., 0.), (75., 25.), (60., 0.)]);
    sketch.assert_volume(40. * 30. * 25. / 3.);
}
