use super::*;
use crate::geom::{Frame, Point2, Vec3, prelude::*};
use crate::sheet::{Form, Projection, SheetError};
use std::f64::consts::PI;

#[test]
fn three_views_share_one_box_at_the_origin() {
    let drawing = Sketch::block().shift(|_| true, (1234.5, -77.)).drawing();
    let seen =
        |name| (view(&drawing, name).frame, view(&drawing, name).bounds().min, view(&drawing, name).bounds().max);
    assert_eq!(seen("front"), (Frame::FRONT, Point2::origin(), Point2::new(60., 20.)));
    assert_eq!(seen("top"), (Frame::TOP, Point2::origin(), Point2::new(60., 30.)));
    assert_eq!(seen("right"), (Frame::RIGHT, Point2::origin(), Point2::new(30., 20.)));
    assert_eq!(view(&drawing, "top").to_sheet.transform_point(&Point2::origin()), Point2::new(1234.5, -37.));
    assert_eq!((drawing.projection, drawing.projection_stated), (Projection::Third, false));
    assert_eq!(strokes(&drawing).len(), 21);
}

#[test]
fn a_plan_below_the_front_view_suggests_first_angle() {
    let mut sketch = Sketch::block();
    let mirrored = Curve2::circle(Point2::new(40., 58.), 5.);
    sketch.change(|p| p == Point2::new(35., 52.), |_| mirrored.clone()).shift(|p| p.y > 30., (0., -90.));
    let drawing = sketch.drawing();
    assert_eq!((drawing.projection, doubts(&drawing)), (Projection::First, vec![]));
    assert_eq!(view(&drawing, "bottom").name(Projection::First), "top");
}

#[test]
fn a_side_view_on_the_wrong_side_is_known_by_its_lines() {
    let drawing = Sketch::block().shift(|p| p.x > 70., (-130., 0.)).drawing();
    assert_eq!(doubts(&drawing), [Kind::MisalignedView]);
}

#[test]
fn the_side_view_of_a_bar_with_two_bends_fits_the_wrong_side_only_by_chance() {
    let arc = |center: Point, radius, start: f64, sweep: f64| Curve2::Arc {
        center: point(center),
        radius,
        start: start * PI,
        sweep: sweep * PI,
    };
    let mut sketch = Sketch::new();
    for (x, y) in [(38., 76.), (102., 16.)] {
        sketch.curve(arc((x, y), 8., 1.5, 0.5)).curve(arc((x, y), 16., 1.5, 0.5));
        sketch.paths(&[[(x + 8., y), (x + 8., y + 28.)], [(x + 16., y), (x + 16., y + 28.)]]);
    }
    sketch.path(&[(50., 0.), (0., 0.), (0., 8.), (50., 8.)]).path(&[(54., 4.), (54., 44.), (46., 44.), (46., 8.)]);
    sketch.path(&[(38., 60.), (0., 60.), (0., 68.), (38., 68.)]).circle((50., 104.), 4.);
    sketch.paths(&[[(74., 0.), (102., 0.)], [(74., 8.), (102., 8.)], [(110., 44.), (118., 44.)]]);
    sketch.curve(arc((50., 4.), 4., 1.5, 1.)).curve(arc((74., 4.), 4., 0.5, 1.));
    sketch.dashed().curve(arc((50., 4.), 4., 0.5, 1.)).curve(arc((74., 4.), 4., 1.5, 1.)).path(&[(46., 4.), (46., 8.)]);
    assert_eq!(doubts(&sketch.drawing()), [Kind::MisalignedView]);
    let outcome = sketch.assert_volume(16. * PI * (82. + 12. * PI));
    assert!(outcome.findings.iter().all(|finding| finding.kind != Kind::MisalignedView));
}

#[test]
fn the_end_view_of_a_long_strip_is_no_part_of_its_side_view() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (1200., 6.)).rectangle((0., 60.), (1200., 90.)).rectangle((1225., 0.), (1255., 6.));
    assert_eq!(sketch.drawing().views.len(), 3);
}

#[test]
fn a_view_that_looks_pictorial_is_placed_by_a_length_in_line() {
    let mut sketch = Sketch::new();
    sketch.path(&[(0., 0.), (50., 0.), (83., 33.), (77., 36.), (47., 6.), (3., 6.), (0., 0.)]);
    sketch.rectangle((0., 60.), (82.995, 68.));
    assert_eq!(sketch.drawing().views.len(), 2);
}

#[test]
fn the_arm_of_a_lever_that_runs_out_on_both_bosses_is_no_axis() {
    let mut sketch = Sketch::new();
    for x in [0., 70.] {
        sketch.circle((x, 60.), 10.).circle((x, 60.), 4.).dashed();
        sketch.paths(&[[(x - 4., 0.), (x - 4., 20.)], [(x + 4., 0.), (x + 4., 20.)]]).plain();
    }
    for (outer, inner) in [(-10., 10.), (80., 60.)] {
        sketch.path(&[(inner, 6.), (inner, 0.), (outer, 0.), (outer, 20.), (inner, 20.), (inner, 14.)]);
    }
    sketch.paths(&[6., 14., 50., 70.].map(|y| [(0., y), (70., y)]));
    sketch.assert_volume(2. * 20. * 84. * PI + 8. * (1400. - 100. * PI));
}

#[test]
fn a_view_out_of_line_is_moved_and_noted() {
    let drawing = assert_is_block(Sketch::block().shift(|p| p.y > 30., (3., 0.)));
    assert!(has(&drawing, Kind::MisalignedView));
}

#[test]
fn a_rear_view_is_reached_through_the_side_view() {
    let mut sketch = Sketch::block();
    sketch.path(&[(130., 0.), (190., 0.), (190., 20.), (170., 20.), (170., 8.), (130., 8.), (130., 0.)]);
    let drawing = sketch.drawing();
    let rear = drawing.views.iter().find(|view| view.to_sheet.transform_point(&view.bounds().center()).x > 130.);
    let front = drawing
        .views
        .iter()
        .find(|view| view.to_sheet.transform_point(&view.bounds().center()) == Point2::new(30., 10.));
    assert_eq!((drawing.views.len(), rear.unwrap().frame.toward), (4, -front.unwrap().frame.toward));
}

#[test]
fn an_isometric_is_a_note_and_another_figure_a_warning() {
    let mut sketch = Sketch::block();
    let (x, y) = (15. * 3_f64.sqrt(), 15.);
    sketch.path(&[(100., 40.), (100. + x, 40. + y), (100. + x, 62. + y), (100., 62. + 2. * y), (100. - x, 62. + y)]);
    sketch.path(&[(100. - x, 62. + y), (100. - x, 40. + y), (100., 40.), (100., 62.), (100. + x, 62. + y)]);
    assert!(has(&assert_is_block(sketch.path(&[(100., 62.), (100. - x, 62. + y)])), Kind::UnplacedView));
    assert_eq!(doubts(&Sketch::block().rectangle((130., 50.), (171., 87.)).drawing()), [Kind::UnplacedView]);
}

#[test]
fn regions_name_views_wherever_they_stand() {
    let mut sketch = Sketch::block();
    sketch.shift(|p| p.y > 30., (-300., -200.)).shift(|p| p.x > 70., (0., 400.));
    let settings = "views = [{ name = 'top', region = [-310, -170, -230, -120] },
        { name = 'front', region = [-1, -1, 61, 21] }, { name = 'right', region = [70, 390, 120, 430] }]";
    assert_eq!(strokes(&sketch.readings(settings)[0]), strokes(&Sketch::block().drawing()));
}

#[test]
fn a_lone_outline_needs_a_thickness() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (80., 50.)).circle((20., 25.), 9.).circle((60., 25.), 9.);
    assert_eq!(sketch.analysis().readings.unwrap_err(), SheetError::OneView);
    assert_eq!(sketch.readings("thickness = 2")[0].form, Form::Plate { thickness: 2. });
    for (note, thickness) in
        [("t=2,5", 2.5), ("6061 T=3", 3.), ("1/8\" THK", 3.175), ("Dicke: 4 mm", 4.), ("2 PLATES 5 mm THICK", 5.)]
    {
        assert_eq!(sketch.clone().text(note, (20., -20.)).drawing().form, Form::Plate { thickness }, "{note}");
    }
}

#[test]
fn a_lone_view_with_an_axis_is_turned() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -10.), (20., 10.)).rectangle((20., -5.), (70., 5.)).chained().path(&[(-3., 0.), (73., 0.)]);
    assert_eq!(doubts(&sketch.drawing()), [Kind::Assumption]);
    let drawing = sketch.dimension((0., -10.), (0., 10.), 1., Some("Ø20")).drawing();
    assert!(
        matches!(drawing.form, Form::Turned { origin, axis } if axis == Vec3::X && origin.z == 10.)
            && doubts(&drawing).is_empty()
    );
}

#[test]
fn sheets_without_views_say_why() {
    let reason = |sketch: &Sketch| sketch.analysis().readings.unwrap_err();
    let mut sketch = Sketch::new();
    assert_eq!(reason(&sketch), SheetError::Blank);
    assert_eq!(reason(sketch.clone().path(&[(0., 0.), (9., 9.)])), SheetError::NoOutline);
    let unrelated = reason(sketch.clone().rectangle((0., 0.), (30., 20.)).circle((90., 70.), 12.));
    assert_eq!(unrelated, SheetError::NothingLinesUp(2));
    sketch.document.unplaced_blocks = 3;
    assert_eq!(reason(&sketch), SheetError::UnplacedBlocks(3));
}

#[test]
fn a_broken_view_takes_its_length_from_its_dimension() {
    let mut sketch = Sketch::new();
    sketch.path(&[(40., 0.), (0., 0.), (0., 20.), (40., 20.)]).path(&[(46., 0.), (90., 0.), (90., 20.), (46., 20.)]);
    for x in [40., 46.] {
        sketch.path(&[(x, -2.), (x, 8.), (x + 2., 9.), (x - 2., 11.), (x, 12.), (x, 22.)]);
    }
    sketch.circle((120., 10.), 10.);
    assert_eq!(doubts(&sketch.drawing()), [Kind::BrokenView]);
    let drawing = sketch.dimension((0., 0.), (90., 0.), 1., Some("500")).drawing();
    assert_eq!((view(&drawing, "front").bounds().max.x, doubts(&drawing)), (500., vec![]));
    // A row of holes may go on in what is left out.
    assert_eq!(doubts(&sketch.circle((10., 10.), 2.).circle((25., 10.), 2.).drawing()), [Kind::BrokenView]);
}

#[test]
fn wavy_lines_between_two_bores_are_no_break() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (90., 20.)).circle((120., 10.), 10.).dashed();
    for (edge, x) in [(0., 40.), (90., 46.)] {
        let wave = (0..=24).map(|i| Point2::new(x + (f64::from(i) / 4.).sin(), 7. + f64::from(i) / 4.));
        let wave: Vec<Point2> = wave.collect();
        sketch.paths(&[[(edge, 7.), (wave[0].x, 7.)], [(edge, 13.), (wave[24].x, 13.)]]).curve(Curve2::Free(wave));
    }
    assert!(!doubts(&sketch.drawing()).contains(&Kind::BrokenView));
}

#[test]
fn names_at_corners_of_two_views_are_labels() {
    let mut sketch = Sketch::block();
    sketch
        .text("a,b", (-3., -2.))
        .text("c", (62., -2.))
        .text("a", (-2., 38.))
        .text("b", (-2., 72.))
        .text("c", (62., 38.));
    let labels = view(&sketch.drawing(), "top").labels.clone();
    assert_eq!(labels[1], ("b".to_owned(), Point2::new(0., 30.)));
}

#[test]
fn an_auxiliary_view_lines_up_though_its_parent_hides_its_holes() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (28., 40.)).path(&[(12., 0.), (12., 40.)]);
    sketch.path(&[(0., 100.), (12., 100.), (28., 112.), (28., 120.), (0., 120.), (0., 100.)]);
    let at = |across: f64, away: f64| (0.8 * across + 0.6 * away, 0.6 * across - 0.8 * away);
    sketch.path(&[at(60., -20.), at(94.4, -20.), at(94.4, 20.), at(60., 20.), at(60., -20.)]);
    sketch.paths(&[69.6, 89.6].map(|across| [at(across, -20.), at(across, 20.)]));
    for (across, away) in [(74., -10.), (79., 0.), (84., 10.)] {
        sketch.circle(at(across, away), 1.1);
    }
    assert_eq!(view(&sketch.drawing(), "auxiliary").strokes.len(), 9);
}

#[test]
fn a_detail_may_have_its_scale_under_its_letter() {
    let mut sketch = Sketch::block();
    sketch.path(&[(150., 92.), (150., 60.), (182., 60.)]).text("B", (150., 22.)).text("(4:1)", (150., 18.));
    sketch.circle((150., 60.), 32.).layer("DIM", &[]).circle((20., 8.), 8.).text("B", (30., 14.));
    assert_is_block(&sketch);
}
