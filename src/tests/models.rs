//! STEP files that OpenCascade wrote, and our own, read, measured, meshed and drawn.

use super::random_part::random_part;
use super::{Expected, fixture};
use crate::export::{sheet_dxf, sheet_svg, step};
use crate::geom::{Curve2, Frame, Map, Point3, Vec3, prelude::*};
use crate::project::{Camera, Cutaway, ImportError, Projector, Sheet, import_step};
use crate::sheet::{Projection, Style};
use crate::solid::{Defect, Solid};
use std::f64::consts::PI;

fn model(name: &str) -> (Solid, Expected) {
    let (bytes, expected) = fixture(&format!("models/{name}.step"));
    (import_step(&bytes).unwrap(), expected)
}

fn text_of(name: &str) -> String {
    String::from_utf8(fixture(&format!("models/{name}.step")).0).unwrap()
}

#[test]
fn models_measure_as_in_open_cascade_and_survive_our_own_step() {
    for name in ["knuckle", "button", "assembly"] {
        let (solid, expected) = model(name);
        assert!(expected.fits(&solid, 1e-4), "{name}");
        assert!(expected.fits(&import_step(step(&solid, name).as_bytes()).unwrap(), 1e-4), "{name}");
    }
}

#[test]
fn the_units_of_the_file_count() {
    let in_metres = text_of("assembly").replace("SI_UNIT(.MILLI.,.METRE.)", "SI_UNIT($,.METRE.)");
    assert!(import_step(in_metres.as_bytes()).unwrap().bounds().size().distance(Vec3::new(17e3, 6e3, 24e3)) < 1e-6);
}

#[test]
fn a_free_form_surface_is_named() {
    let error = import_step(text_of("oval").as_bytes()).unwrap_err();
    assert!(matches!(&error, ImportError::Surface { kind, .. } if kind == "B_SPLINE_SURFACE"), "{error}");
}

#[test]
fn a_damaged_model_is_refused_or_drawn() {
    let (text, mut rng, mut refused) = (text_of("knuckle").into_bytes(), fastrand::Rng::with_seed(1), 0);
    let digits: Vec<usize> = (0..text.len()).filter(|&i| text[i].is_ascii_digit()).collect();
    for _ in 0..60 {
        let mut damaged = text.clone();
        damaged[digits[rng.usize(..digits.len())]] = rng.u8(b'0'..=b'9');
        match import_step(&damaged) {
            Ok(solid) => assert!(!Sheet::of(&solid, [0.0; 3], Projection::First).lines.is_empty()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 10);
    assert_eq!(import_step(&text[..text.len() / 2]).unwrap_err(), ImportError::Truncated);
}

#[test]
fn meshes_are_watertight_and_hold_the_volume() {
    for solid in [model("knuckle").0, model("button").0, random_part(3)] {
        let mesh = solid.mesh(0.005);
        let (mut balance, mut volume): (Map<_, i32>, f64) = Default::default();
        for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|i| mesh.points[i as usize])) {
            volume += a.coords.cross(&b.coords).dot(&c.coords) / 6.0;
            for [from, to] in [[a, b], [b, c], [c, a]].map(|side| side.map(|p| p.to_array().map(f64::to_bits))) {
                *balance.entry((from.min(to), from.max(to))).or_default() += if from < to { 1 } else { -1 };
            }
        }
        assert!(balance.values().all(|&count| count == 0));
        assert!((volume / solid.volume() - 1.0).abs() < 3e-3);
    }
}

#[test]
fn points_are_placed_in_material_holes_and_voids() {
    let knuckle = model("knuckle").0;
    let heights = [1.0, 4.0, 14.0, 21.0, 40.0, 44.0];
    assert_eq!(heights.map(|z| knuckle.contains(Point3::new(0.0, 0.0, z))), [true, false, true, false, true, false]);
}

#[test]
fn each_defect_is_found() {
    let broken = |damage: fn(&mut Solid)| {
        let mut solid = random_part(0);
        damage(&mut solid);
        solid.check(solid.tolerance()).unwrap_err()
    };
    assert!(matches!(broken(|solid| _ = solid.faces[0].loops[0].pop()), Defect::OpenLoop { .. }));
    assert!(matches!(broken(|solid| _ = solid.lumps[0].outer.pop()), Defect::UnpairedEdge { .. }));
    assert!(matches!(broken(|solid| solid.vertices[0].x += 0.1), Defect::VertexOffEdge { .. }));
    assert!(matches!(broken(|solid| solid.faces[0].surface = solid.faces[2].surface), Defect::EdgeOffSurface { .. }));
    assert!(matches!(broken(|solid| solid.faces[0].outward ^= true), Defect::InsideOut { .. }));
}

/// The lengths of visible and of hidden line that must be drawn.
fn ink(solid: &Solid, camera: &Camera) -> [f64; 2] {
    let lines = Projector::new(solid, solid.tolerance()).view(camera);
    [Style::Visible, Style::Hidden].map(|style| {
        lines.iter().filter(|line| line.style == style && !line.optional).map(|line| line.curve.length()).sum()
    })
}

#[test]
fn a_rounded_bar_shows_only_its_outline() {
    let outline = 2.0 * 12.0 + 2.0 * 2.0 + 2.0 * PI * 4.0;
    let (button, cuts) = (model("button").0, vec![Cutaway { region: None, height: 0.0 }]);
    for camera in [Camera::uncut(Frame::FRONT), Camera { frame: Frame::FRONT, cuts }] {
        let [visible, hidden] = ink(&button, &camera);
        assert!((visible - outline).abs() < 1e-3 && hidden == 0.0, "{visible} {hidden}");
    }
}

#[test]
fn a_void_is_hidden_until_it_is_cut() {
    let (knuckle, floor) = (model("knuckle").0, Frame::FRONT.project(Point3::new(1.0, 0.0, 3.0)));
    let style = |cuts: Vec<Cutaway>| {
        let lines = Projector::new(&knuckle, knuckle.tolerance()).view(&Camera { frame: Frame::FRONT, cuts });
        lines.iter().find(|line| line.curve.distance(floor) < 1e-6).map(|line| line.style)
    };
    let cut = |height: f64| vec![Cutaway { region: None, height }];
    assert_eq!(
        [style(Vec::new()), style(cut(1.0)), style(cut(-3.0))],
        [Some(Style::Hidden), Some(Style::Visible), None]
    );
}

#[test]
fn a_sheet_at_any_rotation_is_written_the_same_each_time() {
    let sheet = Sheet::of(&model("knuckle").0, [20.0, 35.0, 10.0], Projection::First);
    let balls = sheet
        .lines
        .iter()
        .filter(|(curve, _)| matches!(curve, Curve2::Arc { radius, .. } if (radius - 9.0).abs() < 1e-9));
    assert!(balls.count() >= 3);
    let dxf = sheet_dxf(&sheet);
    assert_eq!(dxf, sheet_dxf(&sheet));
    assert_eq!(dxf::Drawing::load(&mut dxf.as_bytes()).unwrap().entities().count(), sheet.lines.len());
    assert_eq!(sheet_svg(&sheet).matches("<path").count(), sheet.lines.len());
}
