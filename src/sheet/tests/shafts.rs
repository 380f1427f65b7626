use super::*;
use crate::geom::{Box2, Vec3};
use crate::read::Paper;
use crate::sheet::{Form, Projection};
use std::f64::consts::PI;

/// A shaft of Ø30 × 60 and Ø20 × 50 with a keyway 6 wide that faces the viewer in the thin end.
fn shaft() -> Sketch {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -15.), (60., 15.)).path(&[(60., 10.), (110., 10.), (110., -10.), (60., -10.)]);
    sketch.rectangle((70., -3.), (100., 3.)).chained().path(&[(-3., 0.), (113., 0.)]).plain();
    sketch
}

/// The shaft's section through the keyway, which points along `way`.
fn with_section(mut sketch: Sketch, centre: Point, way: Point, scale: f64) -> Sketch {
    let (way, opening) = (point(way).coords, 0.3_f64.asin());
    let rim = Curve2::Arc {
        center: point(centre),
        radius: 10. * scale,
        start: way.to_angle() + opening,
        sweep: std::f64::consts::TAU - 2. * opening,
    };
    let floor = [-3., 3.].map(|side| point(centre) + (way * 6.5 + way.quarter_turn() * side) * scale);
    let pair = |p: Point2| (p.x, p.y);
    let outline: Vec<Point> = rim.polyline(0.01).into_iter().chain(floor).map(pair).collect();
    sketch.path(&[rim.point(1.), floor[0], floor[1], rim.point(0.)].map(pair)).curve(rim).hatch(&outline);
    sketch
}

fn lettered(caption: &str) -> Sketch {
    let mut sketch = shaft();
    sketch.paths(&[[(85., 13.), (85., 18.)], [(85., -13.), (85., -18.)]]);
    sketch.text("A", (82., 19.)).text("A", (82., -19.)).text(caption, (20., -32.));
    sketch
}

#[track_caller]
fn assert_keyway_faces_the_viewer(sketch: &Sketch) {
    let drawing = sketch.drawing();
    let (Form::Turned { origin, .. }, [main, section]) = (drawing.form, &drawing.views[..]) else {
        panic!("{drawing:?}")
    };
    assert_eq!(
        (doubts(&drawing), main.section.is_none(), section.partial, drawing.projection),
        (vec![], true, true, Projection::Third)
    );
    let height = section.section.as_ref().unwrap().cuts[0].height.unwrap();
    let is_floor = |curve: &&Curve2| (curve.length() - 6.).abs() < 1e-6;
    let floor = section.strokes.iter().map(|stroke| &stroke.curve).find(is_floor).unwrap();
    assert!((section.frame.lift(floor.point(0.5), height) - origin - Vec3::new(85., -6.5, 0.)).norm() < 1e-6);
}

#[test]
fn a_lettered_section_is_turned_to_its_keyway_however_it_is_drawn() {
    for way in [(1., 0.), (-1., 0.), (0., 1.)] {
        assert_keyway_faces_the_viewer(&with_section(lettered("A-A"), (20., -50.), way, 1.));
    }
}

#[test]
fn the_fit_of_a_plot_keeps_a_removed_section_on_the_axis() {
    let mut sketch = with_section(lettered("A-A"), (20., -50.), (1., 0.), 1.);
    let bounds = Box2::around([point((-90., -120.)), point((207., 90.))]);
    sketch.document.paper = Some(Paper { bounds, grain: 0.01, pages: 1 });
    let drawing = sketch.drawing();
    let (Form::Turned { origin, .. }, [_, section]) = (drawing.form, &drawing.views[..]) else { panic!("{drawing:?}") };
    let depths = section.strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, .. } => Some(section.frame.lift(center, 0.).y),
        _ => None,
    });
    assert_eq!(Vec::from_iter(depths.map(|depth| (depth - origin.y).abs() < 1e-6)), [true]);
}

#[test]
fn a_removed_section_may_be_enlarged() {
    assert_keyway_faces_the_viewer(&with_section(lettered("A-A (2:1)"), (20., -60.), (1., 0.), 2.));
    assert_keyway_faces_the_viewer(&with_section(lettered("A-A"), (20., -60.), (1., 0.), 2.));
}

#[test]
fn a_section_without_letters_stands_on_its_cutting_plane() {
    assert_keyway_faces_the_viewer(&with_section(shaft(), (85., -40.), (1., 0.), 1.));
}

#[test]
fn a_revolved_section_is_taken_out_of_its_view() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -10.), (100., 10.)).chained().paths(&[[(-3., 0.), (103., 0.)], [(40., -13.), (40., 13.)]]);
    let rhombus = [(34., 0.), (40., -10.), (46., 0.), (40., 10.), (34., 0.)];
    let drawing = sketch.plain().path(&rhombus).hatch(&rhombus[..4]).drawing();
    let [bar, section] = &drawing.views[..] else { panic!("{drawing:?}") };
    assert_eq!((bar.strokes.len(), bar.section.is_none(), drawing.form), (4, true, Form::General));
    assert_eq!(section.bounds().size().map(f64::round), crate::geom::Vec2::new(12., 20.));
}

#[test]
fn shoulders_suggest_an_axis_and_a_diameter_states_it() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -15.), (60., 15.)).path(&[(60., 10.), (110., 10.), (110., -10.), (60., -10.)]);
    sketch.path(&[(110., 6.), (130., 6.), (130., -6.), (110., -6.)]);
    assert!(matches!(sketch.drawing().form, Form::Turned { axis, .. } if axis == Vec3::X));
    assert_eq!(doubts(&sketch.drawing()), [Kind::Assumption]);
    assert_eq!(doubts(&sketch.dimension((0., -15.), (0., 15.), 1., Some("Ø30")).drawing()), []);
}

#[test]
fn a_gear_in_section_is_its_blank() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -42.), (20., 42.)).chained().path(&[(-3., 0.), (23., 0.)]);
    for side in [1., -1.] {
        sketch.chained().path(&[(-2., 40. * side), (22., 40. * side)]).plain();
        sketch.paths(&[37.5, 10.].map(|radius| [(0., radius * side), (20., radius * side)]));
        sketch.hatch_box((0., 10. * side), (20., 37.5 * side));
    }
    let drawing = sketch.text("Module", (80., 40.)).text("2", (95., 40.)).drawing();
    let front = &drawing.views[0];
    assert!(front.section.as_ref().unwrap().is_hatched(Point2::new(10., 83.)));
    assert_eq!(front.strokes.len(), 6);
    let gear = drawing.findings.iter().find(|finding| finding.kind == Kind::Gear).unwrap();
    assert!(gear.message.ends_with("tip diameter 84; its data: Module 2"), "{}", gear.message);
}

#[test]
fn a_line_along_the_teeth_is_no_edge_of_the_blank() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -42.), (20., 42.)).path(&[(0., -41.), (20., -41.)]).chained().path(&[(-3., 0.), (23., 0.)]);
    sketch.path(&[(-2., 40.), (22., 40.)]).dimension((0., -42.), (0., 42.), 1., Some("Ø84"));
    let outcome = sketch.text("Module", (80., 40.)).text("2", (95., 40.)).assert_volume(PI * 42. * 42. * 20.);
    assert_eq!(outcome.status, crate::Status::Ambiguous, "{}", outcome.message);
}

#[test]
fn a_face_view_that_is_broken_off_is_completed() {
    let mut sketch = Sketch::new();
    sketch.rectangle((0., -40.), (10., 40.)).circle((70., 0.), 8.).circle((95., 0.), 3.);
    let mut stumps = Vec::new();
    for radius in [40., 36.] {
        let half = (-15_f64 / radius).acos();
        let arc = Curve2::Arc { center: point((70., 0.)), radius, start: -half, sweep: 2. * half };
        stumps.extend(arc.ends());
        sketch.curve(arc);
    }
    let wave = (1..20).map(|i| Point2::new(55. + (f64::from(i) * 0.6).sin(), f64::from(i - 10) * 3.));
    sketch.curve(Curve2::Free([stumps[0], stumps[2]].into_iter().chain(wave).chain([stumps[3], stumps[1]]).collect()));
    let drawing = sketch.chained().path(&[(70., -43.), (70., 43.)]).drawing();
    let face = drawing.views.iter().find(|view| view.strokes.len() == 5 && !view.partial).unwrap();
    assert_eq!(face.strokes.iter().filter(|stroke| crate::sheet::plane::is_circle(&stroke.curve)).count(), 5);
    assert_eq!(doubts(&drawing), [Kind::Assumption]);
}

#[test]
fn a_keyway_that_meets_its_bore_at_the_bores_outline_is_no_mistake() {
    let (opening, flank) = (0.3_f64.asin(), 91_f64.sqrt());
    let (start, sweep) = (std::f64::consts::FRAC_PI_2 + opening, std::f64::consts::TAU - 2. * opening);
    let mut sketch = Sketch::new();
    sketch.circle((70., 0.), 20.).curve(Curve2::Arc { center: point((70., 0.)), radius: 10., start, sweep });
    sketch.path(&[(67., flank), (67., 13.), (73., 13.), (73., flank)]).rectangle((0., -20.), (25., 20.));
    sketch.paths(&[-10., 10., 13.].map(|y| [(0., y), (25., y)]));
    sketch.hatch_box((0., -20.), (25., -10.)).hatch_box((0., 13.), (25., 20.));
    let keyway = 6. * 13. - 3. * flank - 100. * opening;
    let outcome = sketch.assert_volume(25. * (300. * std::f64::consts::PI - keyway));
    assert!(outcome.findings.iter().all(|finding| finding.severity < Severity::Error), "{}", outcome.message);
}

#[test]
fn a_keyway_is_gauged_from_the_bore_though_its_figure_ends_on_the_chamfer() {
    let floor_with = |gauge: f64| {
        let (mut sketch, floor) = (Sketch::new(), gauge - 11.);
        for radius in [10_f64, 11.] {
            let opening = (3. / radius).asin();
            let (start, sweep) = (std::f64::consts::FRAC_PI_2 + opening, std::f64::consts::TAU - 2. * opening);
            sketch.curve(Curve2::Arc { center: point((70., 0.)), radius, start, sweep });
        }
        sketch.circle((70., 0.), 20.).rectangle((0., -20.), (25., 20.));
        sketch.path(&[(67., 91_f64.sqrt()), (67., floor), (73., floor), (73., 91_f64.sqrt())]);
        let drawing = sketch.dimension((70., -11.), (70., floor), 1., None).drawing();
        let face = drawing.views.iter().find(|view| view.strokes.len() > 4).unwrap();
        let level = face.strokes.iter().find(|stroke| stroke.curve.bounds().size().y < 1e-9).unwrap();
        (level.curve.point(0.5).y - face.bounds().center().y, has(&drawing, Kind::DimensionMismatch))
    };
    for (gauge, expected, is_reported) in [(22.8, 12.8, true), (24., 13., false)] {
        let (floor, has_finding) = floor_with(gauge);
        assert!((floor - expected).abs() < 1e-6 && has_finding == is_reported, "{gauge}: {floor}");
    }
}
