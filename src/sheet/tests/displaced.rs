use super::*;
use crate::geom::{Frame, Vec3};

/// The block, with its view from behind far from the others.
fn with_rear_view() -> Sketch {
    let mut sketch = Sketch::block();
    sketch.path(&[(130., -60.), (190., -60.), (190., -40.), (170., -40.), (170., -52.), (130., -52.), (130., -60.)]);
    sketch
}

#[test]
fn a_view_out_of_projection_is_placed_by_its_lines_or_its_caption() {
    let drawing = with_rear_view().drawing();
    assert_eq!(view(&drawing, "rear").frame, Frame::new(Vec3::NEG_X, Vec3::Z));
    assert_eq!(doubts(&drawing), [Kind::MisalignedView]);
    assert_eq!(doubts(&with_rear_view().text("REAR VIEW", (160., -66.)).drawing()), []);
}

#[test]
fn an_arrow_view_is_seen_from_where_its_arrow_stands() {
    let mut sketch = Sketch::block();
    sketch.rectangle((130., -60.), (160., -40.)).text("VIEW B", (145., -34.));
    let drawing = sketch.arrow((-4., 10.), (1., 0.)).text("B", (-9., 13.)).drawing();
    assert_eq!((view(&drawing, "left").frame, doubts(&drawing)), (Frame::new(Vec3::NEG_Y, Vec3::Z), vec![]));
}

#[test]
fn an_arrow_view_of_one_face_is_partial() {
    let mut sketch = Sketch::block();
    sketch.rectangle((130., -60.), (160., -52.)).text("VIEW B", (145., -46.));
    let drawing = sketch.arrow((-4., 10.), (1., 0.)).text("B", (-9., 13.)).drawing();
    assert_eq!(
        drawing.views.iter().filter(|view| view.partial).map(|view| view.name(drawing.projection)).collect::<Vec<_>>(),
        ["left"]
    );
}

#[test]
fn a_side_view_may_stand_upright_beside_the_plan() {
    let drawing = Sketch::block().shift(|p| p.x > 70., (0., 45.)).drawing();
    assert_eq!(strokes(&drawing), strokes(&Sketch::block().drawing()));
}

#[test]
fn a_section_looks_where_its_arrows_point() {
    let mut sketch = Sketch::block();
    sketch.rectangle((0., 90.), (60., 120.)).hatch_box((0., 90.), (60., 120.)).text("A-A", (30., 125.));
    sketch.chained().path(&[(-6., 4.), (66., 4.)]).plain();
    for x in [-6., 66.] {
        sketch.path(&[(x, 4.), (x, 9.)]).arrow((x, 11.5), (0., 1.)).text("A", (x, 15.));
    }
    let drawing = sketch.readings("projection = \"third\"").remove(0);
    let section = drawing.views.iter().find(|view| view.section.is_some()).unwrap();
    assert_eq!((drawing.views.len(), section.frame.toward), (4, Vec3::NEG_Z));
}

#[test]
fn a_pictorial_view_is_kept_as_a_witness() {
    let mut sketch = Sketch::block();
    let corner = |i: i32| {
        (100. + 20. * f64::from(60 * i + 30).to_radians().cos(), 70. + 20. * f64::from(60 * i + 30).to_radians().sin())
    };
    sketch.path(&(0..=6).map(corner).collect::<Vec<_>>()).paths(&[0, 2, 4].map(|i| [(100., 70.), corner(i)]));
    assert_eq!(assert_is_block(&sketch).pictorials.iter().map(Vec::len).collect::<Vec<_>>(), [9]);
}

#[test]
fn a_figure_on_the_pictorial_view_is_the_thickness_of_a_plate() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., 0.), (60., 40.)).circle((15., 15.), 4.).circle((45., 22.), 6.);
    sketch.path(&[(100., 30.), (152., 0.), (152., 40.), (100., 70.), (100., 30.)]);
    sketch.path(&[(100., 70.), (102.6, 71.5), (154.6, 41.5), (154.6, 1.5), (152., 0.)]);
    let drawing = sketch.arrow((98., 74.), (0.866, 0.5)).text("3", (96., 78.)).drawing();
    assert_eq!((drawing.form, doubts(&drawing)), (crate::sheet::Form::Plate { thickness: 3. }, vec![Kind::Assumption]));
}

#[test]
fn an_isometric_with_a_chamfered_corner_is_a_picture() {
    let mut sketch = Sketch::block();
    let at = |x: f64, y: f64, z: f64| (120. + (x + y) * 0.75_f64.sqrt(), 70. + (y - x) / 2. + z);
    let corners = [(0., 20.), (20., 20.), (20., 8.), (12., 0.), (0., 0.), (0., 20.)];
    sketch.path(&corners.map(|(x, y)| at(x, y, 12.)));
    sketch.path(&Vec::from_iter(corners[1..5].iter().map(|&(x, y)| at(x, y, 0.))));
    sketch.paths(&Vec::from_iter(corners[1..5].iter().map(|&(x, y)| [at(x, y, 0.), at(x, y, 12.)])));
    assert_eq!(assert_is_block(&sketch).pictorials.len(), 1);
}
