use super::*;
use crate::geom::Vec2;

/// Millimetres for each unit, and whether that is in doubt.
fn size(sketch: &Sketch) -> (f64, bool) {
    let analysis = sketch.analysis();
    (analysis.size.mm_per_unit, analysis.findings.iter().any(|finding| finding.kind == Kind::DoubtfulUnits))
}

fn block_in(unit_code: i16, drawn: f64) -> Sketch {
    let mut sketch = Sketch::block();
    sketch.change(|_| true, |curve| crate::sheet::plane::moved(curve, Vec2::zeros(), drawn)).document.unit_code =
        unit_code;
    sketch
}

#[test]
fn the_header_s_unit_is_believed_if_it_is_plausible() {
    assert_eq!(size(&block_in(1, 0.05)), (25.4, false));
    assert_eq!(size(&block_in(1, 1.)), (1., true));
    assert_eq!(size(&block_in(0, 1.)), (1., true));
}

#[test]
fn a_note_or_the_paper_settles_the_unit() {
    assert_eq!(size(block_in(1, 1.).text("ALL DIMENSIONS IN MM", (0., -30.))), (1., false));
    assert_eq!(size(block_in(0, 1.).rectangle((-90., -70.), (207., 140.))), (1., false));
}

#[test]
fn dimensions_outweigh_the_title_block() {
    let titled =
        |factor: f64| size(Sketch::block().text("SCALE 2:1", (0., -30.)).dimension((0., 0.), (60., 0.), factor, None));
    assert_eq!(titled(0.5), (0.5, false));
    assert_eq!(titled(1.), (1., false));
    assert_eq!(titled(0.2), (0.2, true));
}

#[test]
fn a_stray_factor_is_outvoted() {
    let mut sketch = Sketch::block();
    sketch.dimension((0., 0.), (60., 0.), 1., None).dimension((0., 0.), (0., 20.), 1., None);
    assert_eq!(size(sketch.dimension((80., 0.), (110., 0.), 0.37, None)), (1., false));
}

#[test]
fn exploded_dimensions_give_the_scale() {
    let mut sketch = Sketch::block();
    sketch.path(&[(0., -10.), (60., -10.)]).arrow((0., -10.), (-1., 0.)).arrow((60., -10.), (1., 0.));
    assert_eq!(size(sketch.text("120", (30., -8.)).text("1:2", (90., -30.))), (2., false));
}

#[test]
fn typed_text_that_the_lines_contradict_is_an_error() {
    let mut sketch = Sketch::block();
    sketch.dimension((0., 0.), (0., 20.), 1., Some("20.0")).dimension((80., 0.), (110., 0.), 1., None);
    assert_eq!(doubts(&sketch.drawing()), []);
    assert_eq!(doubts(&sketch.dimension((0., 0.), (60., 0.), 1., Some("65")).drawing()), [Kind::DimensionMismatch]);
}

#[test]
fn settings_override_units_and_scale() {
    let drawing = block_in(0, 1.).readings("units = 'cm'\nscale = '2:1'").remove(0);
    assert_eq!((view(&drawing, "front").bounds().max.x, doubts(&drawing)), (300., vec![]));
}

#[test]
fn every_unit_of_the_header_is_known() {
    for (code, millimetres) in [(7, 1e6), (8, 25.4e-6), (9, 0.0254), (10, 914.4), (12, 1e-6), (13, 1e-3), (14, 100.)] {
        assert_eq!(size(&block_in(code, 1. / millimetres)), (millimetres, false), "{code}");
    }
    assert_eq!(size(&block_in(13, 1.)), (1., true));
}

#[test]
fn a_note_alone_does_not_outweigh_the_header_or_the_frame() {
    let noted = |sketch: &mut Sketch| size(sketch.text("DIMENSIONS ARE IN INCHES", (0., -30.)));
    assert_eq!(noted(&mut Sketch::block()), (1., false));
    assert_eq!(noted(Sketch::block().dimension((0., 0.), (60., 0.), 1., None)), (1., true));
    assert_eq!(noted(block_in(0, 1.).rectangle((-90., -70.), (207., 140.))), (1., false));
}

#[test]
fn a_note_and_the_figures_that_it_describes_outweigh_a_template_s_header() {
    let mut sketch = block_in(1, 0.1);
    assert_eq!(size(sketch.text("UNITS: MM", (0., -30.)).dimension((0., 0.), (6., 0.), 1., None)), (1., false));
}

#[test]
fn figures_in_millimetres_on_a_scaled_inch_sheet_convert() {
    let mut sketch = block_in(1, 5. / 25.4);
    sketch.text("DIMENSIONS IN MM", (0., -30.)).text("SCALE 5:1", (0., -40.));
    sketch.dimension((0., 0.), (300. / 25.4, 0.), 1., Some("60.00"));
    assert_eq!((size(&sketch), doubts(&sketch.drawing())), ((25.4 / 5., false), vec![]));
}

#[test]
fn a_thickness_may_stand_beside_or_below_its_label() {
    let thickness = |value: &str, at: Point| {
        let mut sketch = Sketch::new();
        sketch.text("THICKNESS", (0., 0.)).text("QTY", (60., 0.)).text("4", (60., -5.)).text(value, at);
        crate::sheet::title::thickness(&sketch.document).map(|(value, _)| value)
    };
    assert_eq!([thickness("10 mm", (25., 0.)), thickness("3", (-5., -5.))], [Some(10.), Some(3.)]);
    assert_eq!([thickness("S235", (25., 0.)), thickness("10", (0., 9.))], [None, None]);
}
