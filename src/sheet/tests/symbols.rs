use super::*;

#[test]
fn surface_texture_and_datum_symbols_are_set_aside() {
    let mut sketch = Sketch::block();
    let leg = |length: f64, side: f64| (40. + side * length / 2., 8. + length * 0.75_f64.sqrt());
    sketch.path(&[leg(4., 1.), leg(4., -1.), (40., 8.), leg(9., 1.), (54., leg(9., 1.).1)]).text("Ra 3.2", (49., 13.));
    sketch.path(&[(8., 0.), (10., -3.), (12., 0.)]).path(&[(10., -3.), (10., -8.)]);
    assert_is_block(sketch.rectangle((7.5, -13.), (12.5, -8.)).text("A", (10., -10.5)));
}

#[test]
fn lettering_and_a_square_sign_drawn_with_lines_are_set_aside() {
    let mut sketch = Sketch::block();
    sketch.path(&[(3., 62.), (3., 60.), (4.2, 60.)]).path(&[(6.2, 62.), (5., 62.), (5., 60.), (6.2, 60.)]);
    sketch.path(&[(7., 62.), (7.6, 60.), (8.2, 62.)]);
    assert_is_block(sketch.rectangle((5., 46.), (7., 48.)).text("30", (10., 47.)));
}

#[test]
fn a_revision_cloud_is_set_aside() {
    let mut sketch = Sketch::block();
    let cusps = [(50., 3.), (57., 2.5), (65., 3.), (66., 12.), (58., 13.), (49., 12.), (50., 3.)].map(point);
    for pair in cusps.windows(2) {
        let bulge = pair[0].midpoint(pair[1]) - (pair[1] - pair[0]).quarter_turn() / 4.;
        sketch.curve(Curve2::arc_through(pair[0], bulge, pair[1]).unwrap());
    }
    assert_is_block(&sketch);
}

#[test]
fn a_continuous_circle_through_holes_is_their_pitch_circle() {
    let mut sketch = Sketch::new();
    sketch.circle((0., 0.), 30.).rectangle((50., -30.), (55., 30.));
    for hole in [(20., 0.), (0., 20.), (-20., 0.), (0., -20.)] {
        sketch.circle(hole, 3.);
    }
    assert_eq!(strokes(&sketch.clone().circle((0., 0.), 20.).drawing()), strokes(&sketch.drawing()));
}

#[test]
fn a_dashed_axis_through_two_views_neither_ties_them_nor_shows_hidden_lines() {
    let mut sketch = Sketch::block_outline();
    let drawing = sketch.dashed().path(&[(40., -5.), (40., 75.)]).drawing();
    assert_eq!(strokes(&drawing), strokes(&Sketch::block_outline().drawing()));
    assert!(drawing.views.iter().all(|view| !view.shows_hidden));
}

#[test]
fn hidden_lines_that_all_overrun_the_outline_are_trimmed() {
    let mut sketch = Sketch::block_outline();
    sketch.dashed().paths(&Sketch::HOLE_LINES.map(|[foot, top]| [(foot.0, -4.), top]));
    assert!(has(&assert_is_block(&sketch), Kind::Overshoot));
}

#[test]
fn uneven_dashes_are_one_hidden_line() {
    let mut sketch = Sketch::block_outline();
    for [(x, _), _] in Sketch::HOLE_LINES {
        sketch.paths(&[[0., 2.], [2.6, 4.9], [6., 8.]].map(|[from, to]| [(x, from), (x, to)]));
    }
    assert_is_block(&sketch);
}

#[test]
fn the_strokes_of_an_offset_cutting_line_are_no_edges() {
    let mut sketch = Sketch::block();
    sketch.hatch_box((0., 0.), (20., 20.)).text("А-А", (30., 26.)).text("A", (-9., 68.)).text("A", (69., 58.));
    sketch.paths(&[[(-10., 62.), (-4., 62.)], [(64., 52.), (70., 52.)]]);
    sketch.path(&[(24., 62.), (27., 62.), (27., 59.)]).path(&[(27., 55.), (27., 52.), (30., 52.)]);
    let drawing = assert_is_block(&sketch);
    let cuts = &view(&drawing, "front").section.as_ref().unwrap().cuts;
    assert_eq!(cuts.iter().map(|cut| cut.height).collect::<Vec<_>>(), [Some(-22.), Some(-12.)]);
}

#[test]
fn the_dot_at_the_end_of_a_leader_is_no_hole() {
    let mut sketch = Sketch::block();
    sketch.circle((10., 60.), 0.4).path(&[(10., 60.), (22., 80.), (40., 80.)]).text("POLISH", (31., 82.));
    assert_is_block(&sketch);
}

#[test]
fn a_small_hole_that_a_leader_runs_across_is_no_dot() {
    let mut sketch = Sketch::block();
    let with_hole = strokes(&sketch.circle((10., 60.), 0.5).drawing());
    sketch.layer("DIM", &[]).path(&[(9.7, 59.6), (25., 80.), (40., 80.)]).text("Ø1", (31., 82.));
    assert_eq!(strokes(&sketch.drawing()), with_hole);
}

#[test]
fn a_surface_texture_symbol_in_a_groove_leaves_the_groove() {
    let mut sketch = Sketch::new();
    sketch.path(&[
        (0., 0.),
        (60., 0.),
        (60., 20.),
        (32., 20.),
        (32., 17.),
        (28., 17.),
        (28., 20.),
        (0., 20.),
        (0., 0.),
    ]);
    sketch.rectangle((0., 50.), (60., 70.)).paths(&[28., 32.].map(|x| [(x, 50.), (x, 70.)]));
    let plain = strokes(&sketch.drawing());
    sketch
        .path(&[(27.5, 21.33), (30., 17.), (36., 27.39)])
        .path(&[(27.5, 21.33), (32.5, 21.33)])
        .text("3.2", (30., 24.));
    assert_eq!(strokes(&sketch.drawing()), plain);
}
