use super::*;
use crate::sheet::Sorted;
use crate::sheet::{SheetError, parts};

/// The block, and the same again at half the size and moved.
fn two_blocks(by: Point) -> Sketch {
    let mut sketch = Sketch::block();
    for mut entity in Sketch::block().document.entities {
        entity.curve = crate::sheet::plane::moved(&entity.curve, point(by).coords * 2., 0.5);
        sketch.document.entities.push(entity);
    }
    sketch
}

fn scales(sketch: &Sketch) -> Vec<(usize, f64)> {
    let settings = Settings::default();
    let analyses = parts(&Sorted::of(&sketch.document, &settings), &settings)
        .into_iter()
        .map(|part| analyse(&part.document, &settings));
    analyses.map(|analysis| (analysis.readings.unwrap()[0].views.len(), analysis.size.scale)).collect()
}

fn parts_list(sketch: &mut Sketch, (x, y): Point) {
    sketch.text("ITEM", (x, y)).text("QTY", (x + 20., y));
    for row in 1..4 {
        sketch.text(&row.to_string(), (x, y + 5. * f64::from(row)));
    }
}

#[test]
fn bare_parts_are_told_apart_by_their_views() {
    assert_eq!(scales(&Sketch::block()), []);
    assert_eq!(scales(&two_blocks((200., 0.))), [(3, 1.), (3, 1.)]);
}

#[test]
fn each_framed_part_has_its_own_scale() {
    let mut sketch = two_blocks((340., 0.));
    sketch.rectangle((-40., -70.), (257., 140.)).rectangle((300., -70.), (597., 140.)).text("SCALE 1:2", (560., -60.));
    assert_eq!(scales(sketch.dimension((340., 0.), (370., 0.), 2., None)), [(3, 1.), (3, 0.5)]);
}

#[test]
fn an_assembly_is_known_by_its_parts_list() {
    let mut alone = Sketch::block();
    parts_list(&mut alone, (150., -50.));
    assert_eq!(alone.analysis().readings.unwrap_err(), SheetError::Assembly);
    let mut set = two_blocks((340., 0.));
    parts_list(set.rectangle((-40., -70.), (257., 140.)).rectangle((300., -70.), (597., 140.)), (150., -50.));
    let found = parts(&Sorted::of(&set.document, &Settings::default()), &Settings::default());
    assert_eq!(found.iter().map(|part| part.is_assembly).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn each_layout_is_a_part() {
    let mut sketch = Sketch::block();
    sketch.document.other_sheets.push(Sketch::block().document);
    assert_eq!(scales(&sketch), [(3, 1.), (3, 1.)]);
}

#[test]
fn fold_lines_do_not_make_one_figure_of_the_views() {
    assert_is_block(Sketch::block().paths(&[
        [(-20., 30.), (130., 30.)],
        [(70., -20.), (70., 90.)],
        [(70., 30.), (115., 75.)],
    ]));
}

#[test]
fn a_fold_line_that_one_line_of_a_view_runs_into_is_still_one() {
    let mut sketch = Sketch::block();
    sketch.paths(&[
        [(-20., 30.), (70., 30.)],
        [(70., 30.), (130., 30.)],
        [(70., -20.), (70., 90.)],
        [(60., 8.), (70., 8.)],
    ]);
    assert_eq!(sketch.drawing().views.len(), 3);
}

#[test]
fn an_assembly_without_a_title_is_known_by_the_parts_that_it_repeats() {
    let stairs = |sketch: &mut Sketch, x: f64, run: f64| {
        let steps =
            (0..4).map(f64::from).flat_map(|i| [(x + run * i, 40. - 10. * i), (x + run * (i + 1.), 40. - 10. * i)]);
        sketch.path(&Vec::from_iter([(x, 0.)].into_iter().chain(steps).chain([(x + 4. * run, 0.), (x, 0.)])));
    };
    let mut sketch = Sketch::new();
    for x in [0., 340., 680.] {
        sketch.rectangle((x - 40., -70.), (x + 257., 140.));
    }
    [(0., 10.), (340., 13.), (680., 10.), (720., 13.)].into_iter().for_each(|(x, run)| stairs(&mut sketch, x, run));
    let found = parts(&Sorted::of(&sketch.document, &Settings::default()), &Settings::default());
    assert_eq!(Vec::from_iter(found.iter().map(|part| part.is_assembly)), [false, false, true]);
}

#[test]
fn views_that_stand_close_stay_apart_in_a_large_file() {
    let mut sketch = Sketch::new();
    for (x, y, long) in [(0., 0., 200.), (1500., 50., 210.), (3000., 100., 220.)] {
        sketch.rectangle((x, y), (x + long, y + 190.)).rectangle((x, y - 110.), (x + long, y - 20.));
        sketch.rectangle((x - 100., y), (x - 10., y + 190.));
    }
    assert_eq!(parts(&Sorted::of(&sketch.document, &Settings::default()), &Settings::default()).len(), 3);
}

#[test]
fn opposite_views_of_a_plate_with_the_shape_of_paper_are_no_borders() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (44., 5.));
    for y in [20., -50.] {
        sketch.rectangle((0., y), (44., y + 34.)).rectangle((10., y + 10.), (20., y + 24.));
    }
    assert_eq!(scales(&sketch), []);
}
