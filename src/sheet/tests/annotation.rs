use super::*;
use crate::geom::Point2;
use crate::sheet::{Projection, Role};

fn framed() -> Sketch {
    let mut sketch = Sketch::block();
    sketch.rectangle((-40., -70.), (170., 100.)).path(&[(70., -70.), (70., -40.), (170., -40.)]);
    sketch.path(&[(70., -55.), (170., -55.)]).path(&[(120., -70.), (120., -40.)]);
    sketch.text("BRACKET", (95., -48.)).text("STEEL", (95., -62.)).text("SHEET 1", (145., -48.));
    sketch
}

#[test]
fn a_frame_and_its_title_block_are_set_aside() {
    assert_is_block(&framed());
    assert_eq!(framed().analysis().roles.iter().filter(|&&role| role == Role::Frame).count(), 8);
    assert_is_block(Sketch::block().rectangle((-40., -70.), (170., 100.)));
    assert_is_block(Sketch::block().circle((55., 35.), 120.));
}

#[test]
fn the_projection_symbol_states_the_convention() {
    for (circles, projection) in [(160., Projection::First), (130., Projection::Third)] {
        let mut sketch = framed();
        sketch.path(&[(140., -64.), (150., -66.), (150., -58.), (140., -60.), (140., -64.)]);
        let drawing = assert_is_block(sketch.circle((circles, -62.), 4.).circle((circles, -62.), 2.));
        assert_eq!((drawing.projection, drawing.projection_stated), (projection, true));
    }
}

#[test]
fn a_projection_symbol_may_stand_outside_the_title_block_and_a_note_may_belie_it() {
    let mut sketch = framed();
    sketch.path(&[(140., 83.), (150., 81.), (150., 89.), (140., 87.), (140., 83.)]);
    let drawing = assert_is_block(sketch.circle((130., 85.), 4.).circle((130., 85.), 2.));
    assert_eq!((drawing.projection, drawing.projection_stated), (Projection::Third, true));
    let belied = sketch.text("FIRST ANGLE PROJECTION", (0., -30.)).drawing();
    assert_eq!((belied.projection_stated, doubts(&belied)), (false, vec![Kind::Assumption]));
}

#[test]
fn a_small_hole_at_the_ends_of_two_extension_lines_is_no_dimensions_dot() {
    let mut sketch = Sketch::block();
    sketch.circle((10., 55.), 0.8).paths(&[[(10., 55.), (10., 85.)], [(10., 55.), (-20., 55.)]]);
    sketch.path(&[(10.8, 55.), (14., 55.)]).arrow((10.8, 55.), (-1., 0.)).text("Ø1.6", (16., 58.));
    let drawing = sketch.drawing();
    assert!(view(&drawing, "top").strokes.iter().any(|stroke| stroke.curve.as_circle().is_some_and(|it| it.1 < 1.)));
}

#[test]
fn dashes_that_run_only_through_centres_on_a_plot_are_centre_marks() {
    let mut sketch = Sketch::block_outline();
    sketch.chained().path(&[(40., 44.), (40., 60.)]).dashed().path(&[(20., 52.), (60., 52.)]);
    assert!(sketch.plotted().drawing().views.iter().all(|view| !view.shows_hidden));
}

#[test]
fn dashes_that_stick_out_at_both_ends_on_a_plot_are_an_axis_among_hidden_lines() {
    let mut sketch = Sketch::block();
    let plain = strokes(&sketch.plotted().drawing());
    assert_eq!(strokes(&sketch.dashed().path(&[(10., 37.), (10., 73.)]).drawing()), plain);
}

#[test]
fn exploded_dimensions_go_whatever_their_arrowheads() {
    let mut bare = Sketch::block();
    bare.paths(&[[(0., 0.), (0., -12.)], [(60., -1.), (60., -12.)], [(0., -10.), (60., -10.)]]).text("60", (30., -8.));
    assert_is_block(bare.clone().arrow((0., -10.), (-1., 0.)).arrow((60., -10.), (1., 0.)));
    assert_is_block(bare.clone().path(&[(3., -9.5), (0., -10.), (3., -10.5)]).path(&[
        (57., -9.5),
        (60., -10.),
        (57., -10.5),
    ]));
    assert_is_block(bare.clone().paths(&[[(-1., -11.), (1., -9.)], [(59., -11.), (61., -9.)]]));
}

#[test]
fn an_edge_that_an_arrow_points_at_stays() {
    let mut sketch = Sketch::block();
    sketch
        .path(&[(0., 18.), (20., 18.)])
        .arrow((0., 18.), (-1., 0.))
        .arrow((20., 18.), (1., 0.))
        .text("20", (10., 15.));
    assert_is_block(&sketch);
}

#[test]
fn leaders_and_datum_boxes_go() {
    let mut sketch = Sketch::block();
    sketch.path(&[(43., 56.), (64., 78.), (72., 78.)]).text("DEBURR", (79., 78.));
    assert_is_block(sketch.path(&[(10., 70.), (10., 76.)]).rectangle((7.5, 76.), (12.5, 81.)).text("A", (10., 78.5)));
}

#[test]
fn centre_lines_go_in_any_linetype() {
    let marks = [[(32., 52.), (48., 52.)], [(40., 44.), (40., 60.)], [(40., -3.), (40., 11.)]];
    for pattern in [&[][..], &[2., -1.], &[6., -1., 1., -1.]] {
        let drawing = assert_is_block(Sketch::block().layer("0", pattern).paths(&marks));
        assert_eq!(view(&drawing, "top").centre_lines.len(), 2);
        assert_eq!(has(&drawing, Kind::UnmarkedAxis), pattern.len() < 4);
    }
}

#[test]
fn the_arms_of_a_centre_mark_go_even_where_they_touch_an_edge() {
    let arms = [[(45., 52.), (47., 52.)], [(33., 52.), (35., 52.)], [(40., 57.), (40., 59.)], [(40., 49.), (40., 40.)]];
    assert_is_block(Sketch::block().plain().paths(&arms));
}

#[test]
fn a_pitch_circle_may_be_drawn_from_hole_to_hole() {
    let turn = |i: u8| f64::from(i) * std::f64::consts::FRAC_PI_2;
    let holes = [0, 1, 2, 3].map(|i| (40. + 15. * turn(i).cos(), 65. + 15. * turn(i).sin()));
    let mut sketch = super::callouts::plate(&holes);
    for i in 0..4 {
        sketch.curve(Curve2::Arc { center: point((40., 65.)), radius: 15., start: turn(i) + 0.3, sweep: 0.9 });
    }
    assert_eq!(view(&sketch.drawing(), "top").strokes.len(), 8);
}

#[test]
fn hidden_lines_are_known_by_their_layer_in_other_languages() {
    for layer in ["Verdeckt", "невидимые", "虚线", "PH-2A1"] {
        assert_is_block(Sketch::block_outline().layer(layer, &[]).paths(&Sketch::HOLE_LINES));
    }
}

#[test]
fn an_unnamed_inner_layer_is_offered_as_hidden_and_settings_confirm_it() {
    let (mut sketch, block) = (Sketch::block_outline(), strokes(&Sketch::block().drawing()));
    sketch.layer("7", &[]).paths(&Sketch::HOLE_LINES);
    let second = &sketch.readings("")[1];
    assert_eq!((strokes(second), doubts(second)), (block.clone(), vec![Kind::Assumption]));
    assert_eq!(strokes(&sketch.readings("layers = { 7 = 'hidden' }")[0]), block);
}

#[test]
fn exploded_dashes_become_one_hidden_line() {
    let mut sketch = Sketch::block_outline();
    for [(x, _), _] in Sketch::HOLE_LINES {
        sketch.paths(&[0., 3., 6.].map(|y| [(x, y), (x, y + 2.)]));
    }
    assert_is_block(&sketch);
}

#[test]
fn the_tips_of_teeth_are_no_dashes() {
    let mut sketch = Sketch::new();
    let teeth = (0..6).map(f64::from).flat_map(|i| [(6. * i, 5.), (6. * i, 9.), (6. * i + 4., 9.), (6. * i + 4., 5.)]);
    sketch.path(&teeth.chain([(34., 0.), (0., 0.), (0., 5.)]).collect::<Vec<_>>());
    assert!(!sketch.readings("thickness = 1")[0].views[0].shows_hidden);
}

#[test]
fn floors_between_ribs_are_no_dashes_of_a_line_that_runs_just_beside_them() {
    let mut sketch = Sketch::new();
    let ribs = (0..6).map(f64::from).flat_map(|i| [(6. * i, 5.), (6. * i, 9.), (6. * i + 2., 9.), (6. * i + 2., 5.)]);
    sketch.path(&ribs.chain([(32., 0.), (0., 0.), (0., 5.)]).collect::<Vec<_>>());
    let alone = sketch.readings("thickness = 1")[0].views[0].strokes.len();
    sketch.paths(&[[(-5.5, 4.97), (-1., 4.97)], [(33., 4.97), (37.5, 4.97)]]);
    let view = &sketch.readings("thickness = 1")[0].views[0];
    assert!(!view.shows_hidden && view.strokes.len() >= alone);
}

#[test]
fn layers_that_are_off_are_left_out_and_views_found_only_there_are_in_doubt() {
    let mut sketch = Sketch::block();
    assert_is_block(sketch.clone().pen(Pen { off: true, ..Pen::default() }).path(&[(0., 0.), (20., 20.)]));
    sketch.document.pens.iter_mut().for_each(|pen| pen.off = true);
    assert_eq!(doubts(&sketch.drawing()), [Kind::Assumption]);
}

#[test]
fn projector_lines_go_in_their_own_pen_or_the_outline_s() {
    let projectors = [[(0., 0.), (0., 70.)], [(60., 0.), (60., 70.)], [(0., 0.), (110., 0.)], [(0., 20.), (110., 20.)]];
    assert_is_block(Sketch::block().layer("aux", &[]).paths(&projectors));
    assert_is_block(Sketch::block().paths(&projectors));
}

#[test]
fn thin_lines_among_heavy_ones_are_optional() {
    let mut sketch = Sketch::block();
    sketch.document.pens[0].weight = Some(50);
    let drawing =
        assert_is_block(sketch.pen(Pen { weight: Some(18), ..Pen::default() }).path(&[(10., 40.), (10., 70.)]));
    assert_eq!(view(&drawing, "top").strokes.iter().filter(|stroke| stroke.optional).count(), 1);
}

#[test]
fn a_thread_leaves_its_bore() {
    let flanks = [[(34., 0.), (34., 8.)], [(46., 0.), (46., 8.)]];
    let arc = Curve2::Arc { center: Point2::new(40., 52.), radius: 6., start: 1.4, sweep: 4.7 };
    let iso = Sketch::block().curve(arc).dashed().paths(&flanks).drawing();
    let asme = Sketch::block().dashed().circle((40., 52.), 6.).paths(&flanks).text("M12", (70., 80.)).drawing();
    for drawing in [iso, asme] {
        assert_eq!((strokes(&drawing), doubts(&drawing)), (strokes(&Sketch::block().drawing()), vec![Kind::Thread]));
    }
}

#[test]
fn a_whole_circle_is_a_thread_only_at_the_root_of_a_called_one() {
    let plain = strokes(&Sketch::block().drawing()).len();
    for (radius, left) in [(4.3866, 0), (4.3, 1)] {
        let drawing = Sketch::block().circle((40., 52.), radius).text("M10x1-6g", (70., 80.)).drawing();
        assert_eq!((strokes(&drawing).len(), doubts(&drawing).contains(&Kind::Thread)), (plain + left, left == 0));
    }
}

#[test]
fn a_stray_line_reaches_the_reconstructor() {
    let drawing = Sketch::block().path(&[(5., 45.), (5., 62.)]).drawing();
    assert_eq!(strokes(&drawing).len(), 22);
}

#[test]
fn a_whole_circle_with_flanks_abreast_of_the_bore_may_be_a_thread() {
    let is_threaded = |bore_top: f64| {
        let mut sketch = Sketch::block_outline();
        sketch.circle((40., 52.), 6.).dashed().paths(&Sketch::HOLE_LINES.map(|[foot, top]| [foot, (top.0, bore_top)]));
        sketch.paths(&[34., 46., 86., 98.].map(|x| [(x, 3.), (x, 8.)]));
        sketch.readings("").iter().any(|reading| has(reading, Kind::Thread))
    };
    assert!(is_threaded(8.), "the bore goes on within the circle's lines");
    assert!(!is_threaded(3.), "the bore ends where a counterbore begins");
}

#[test]
fn a_closed_spline_that_is_all_but_round_is_a_circle() {
    let mut sketch = Sketch::block();
    let wobbly = |i: u8| {
        let angle = f64::from(i) * std::f64::consts::TAU / 96.;
        point((40., 52.)) + crate::geom::Vec2::from_angle(angle) * (5. + 0.001 * (4. * angle).sin())
    };
    sketch.change(|p| p.distance(point((40., 52.))) < 6., |_| Curve2::Free((0..=96).map(wobbly).collect()));
    let drawing = sketch.drawing();
    let radii = view(&drawing, "top").strokes.iter().filter_map(|stroke| stroke.curve.as_circle());
    assert_eq!(Vec::from_iter(radii.map(|(_, radius)| (radius * 100.).round())), [500.]);
}

#[test]
fn a_long_thin_line_to_a_small_end_view_is_no_edge() {
    let mut sketch = Sketch::new();
    sketch.pen(Pen { weight: Some(50), ..Pen::default() }).rectangle((0., -1.), (170., 1.)).circle((210., 0.), 1.);
    sketch.pen(Pen { weight: Some(18), ..Pen::default() }).path(&[(176., 0.), (210., 0.)]);
    assert_eq!(strokes(&sketch.drawing()).len(), 5);
}
