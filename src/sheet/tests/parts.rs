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
