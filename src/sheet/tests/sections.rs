use super::*;
use crate::geom::Point2;
use crate::sheet::plane::{encloses, signed_area};

/// The block with its front view cut through the hole, not yet hatched.
fn cut_open() -> Sketch {
    let mut sketch = Sketch::block_outline();
    sketch.paths(&Sketch::HOLE_LINES[..2]).dashed().paths(&Sketch::HOLE_LINES[2..]).plain();
    sketch
}

fn hatched() -> Sketch {
    let mut sketch = cut_open();
    sketch.hatch(&[(0., 0.), (35., 0.), (35., 8.), (20., 8.), (20., 20.), (0., 20.)]).hatch_box((45., 0.), (60., 8.));
    sketch
}

fn heights(drawing: &Drawing) -> Vec<Option<f64>> {
    view(drawing, "front").section.as_ref().unwrap().cuts.iter().map(|cut| cut.height).collect()
}

#[test]
fn a_cutting_plane_line_gives_the_height() {
    assert_eq!(heights(&hatched().drawing()), [None]);
    let mut lettered = hatched();
    lettered.text("A", (-9., 56.)).text("A", (69., 56.)).text("A-A", (30., 25.));
    assert_eq!(heights(&lettered.clone().chained().path(&[(-8., 52.), (68., 52.)]).drawing()), [Some(-12.)]);
    let ends_only = lettered.paths(&[[(-9., 52.), (-3., 52.)], [(63., 52.), (69., 52.)]]).drawing();
    assert_eq!((heights(&ends_only), strokes(&ends_only).len()), (vec![Some(-12.)], 21));
}

#[test]
fn a_cutting_line_is_found_beside_arrowheads_that_are_filled_with_lines() {
    let mut sketch = hatched();
    sketch.text("A", (-6., 43.)).text("A", (66., 43.)).text("A-A", (30., 25.)).layer("DIM", &[]);
    for x in [-6., 66.] {
        sketch.arrow((x, 51.85), (0., 1.));
        for step in (-20..=20).map(f64::from) {
            sketch.path(&[(x + 0.018 * step, 49.35), (x + 0.018 * step, 51.7 - 0.11 * step.abs())]);
        }
    }
    assert_eq!(heights(&sketch.chained().path(&[(-9., 52.), (69., 52.)]).drawing()), [Some(-12.)]);
}

#[test]
fn under_its_caption_two_lines_hatch_a_face() {
    let mut sketch = cut_open();
    sketch.layer("thin", &[]).paths(&[[(4., 0.), (20., 16.)], [(48., 0.), (56., 8.)]]);
    assert!(view(&sketch.drawing(), "front").section.is_none());
    assert!(view(&sketch.text("A-A", (30., -8.)).drawing(), "front").section.is_some());
}

#[test]
fn an_offset_section_has_a_cut_for_each_step() {
    let mut sketch = hatched();
    sketch.text("B", (-9., 66.)).text("B", (69., 56.)).chained().path(&[
        (-8., 62.),
        (27., 62.),
        (27., 52.),
        (68., 52.),
    ]);
    let drawing = sketch.drawing();
    assert_eq!(heights(&drawing), [Some(-22.), Some(-12.)]);
    let first = view(&drawing, "front").section.as_ref().unwrap().cuts[0].region.clone().unwrap();
    assert!(encloses(&first, Point2::new(26., 4.)) && !encloses(&first, Point2::new(28., 4.)));
}

#[test]
fn loose_hatch_lines_fill_the_faces_they_lie_in() {
    let mut sketch = cut_open();
    for (left, right, low, high) in [(0., 20., 0., 20.), (45., 60., 0., 8.)] {
        for offset in (-10..30).map(|i| 0.7 + 3. * f64::from(i)) {
            let (from, to) = (f64::max(left, low + offset), f64::min(right, high + offset));
            let crosses_over = right == 20. && to == 20. && to - offset < 8.;
            if from < to && !crosses_over {
                sketch.path(&[(from, from - offset), (to, to - offset)]);
            }
        }
    }
    let drawing = sketch.drawing();
    let section = view(&drawing, "front").section.as_ref().unwrap();
    let areas: Vec<f64> = section.hatched.iter().map(|area| signed_area(&area[0]).round()).collect();
    assert_eq!((areas, strokes(&drawing)), (vec![120., 520.], strokes(&cut_open().drawing())));
}

/// A bush 40 long, with its end view.
fn bush() -> Sketch {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -15.), (40., 15.)).circle((75., 0.), 15.).circle((75., 0.), 8.);
    sketch.chained().path(&[(-3., 0.), (43., 0.)]).plain();
    sketch
}

#[test]
fn hatching_on_one_side_of_the_axis_is_a_half_section() {
    let readings = bush().path(&[(0., 8.), (40., 8.)]).hatch_box((0., 8.), (40., 15.)).readings("");
    let cut = |reading: usize| view(&readings[reading], "front").section.as_ref().unwrap().cuts[0].clone();
    let region = cut(0).region.unwrap();
    assert!(encloses(&region, Point2::new(20., 16.)) && !encloses(&region, Point2::new(20., 14.)));
    assert_eq!((cut(0).height, cut(1).region), (Some(-15.), None));
}

#[test]
fn a_freehand_line_bounds_a_broken_out_section() {
    let wave = |y: f64| (12. + (y / 2.).sin(), y);
    let along = |from: i32, to: i32| (from..=to).map(|i| wave(f64::from(i) / 2.)).collect::<Vec<Point>>();
    let mut sketch = bush();
    sketch.curve(Curve2::Free(along(-30, 30).into_iter().map(point).collect()));
    sketch.paths(&[[(0., 8.), wave(8.)], [(0., -8.), wave(-8.)]]);
    sketch
        .hatch(&[along(16, 30), vec![(0., 15.), (0., 8.)]].concat())
        .hatch(&[along(-30, -16), vec![(0., -8.), (0., -15.)]].concat());
    let drawing = sketch.drawing();
    let front = view(&drawing, "front");
    let region = front.section.as_ref().unwrap().cuts[0].region.clone().unwrap();
    assert!(encloses(&region, Point2::new(5., 15.)) && !encloses(&region, Point2::new(20., 15.)));
    assert!(front.strokes.iter().all(|stroke| stroke.optional == matches!(stroke.curve, Curve2::Free(_))));
}

#[test]
fn a_cutting_line_beside_the_centre_line_may_mean_the_axis() {
    let mut sketch = hatched();
    sketch
        .text("A", (-9., 57.))
        .text("A", (69., 57.))
        .text("A-A", (30., 25.))
        .chained()
        .path(&[(-8., 53.), (68., 53.)]);
    let outcome = sketch.assert_volume(30. * (400. + 320.) - 200. * std::f64::consts::PI);
    assert!(outcome.findings.iter().all(|finding| finding.severity < Severity::Error), "{}", outcome.message);
}

#[test]
fn the_limit_line_of_a_slanted_thread_is_no_edge() {
    let mut sketch = hatched();
    let at = |along: f64, aside: f64| (2. + 0.6 * along - 0.8 * aside, 20. - 0.8 * along - 0.6 * aside);
    sketch.path(&[at(-1.5, 2.), at(12., 2.), at(12., -2.), at(1.5, -2.)]).path(&[at(8., 2.5), at(8., -2.5)]);
    let drawing = sketch.drawing();
    let limit = view(&drawing, "front").strokes.iter().find(|stroke| (stroke.curve.length() - 5.).abs() < 1e-6);
    assert!(limit.is_some_and(|stroke| stroke.optional) && has(&drawing, Kind::Thread));
}

#[test]
fn a_chain_line_that_bounds_the_hatching_from_end_to_end_is_an_edge() {
    let (mut sketch, plain) = (hatched(), strokes(&hatched().drawing()));
    let chained = sketch.chained().pen;
    sketch.document.entities[1..5]
        .iter_mut()
        .filter(|line| line.curve.length() < 30.)
        .for_each(|line| line.pen = chained);
    assert_eq!(strokes(&sketch.drawing()), plain);
}
