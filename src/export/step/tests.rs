use super::step;
use crate::geom::{Curve, Point3, Surface, Vec3, prelude::*};
use crate::project::import_step;
use crate::solid::{Coedge, Edge, Face, Lump, Solid};
use std::f64::consts::TAU;

fn knuckle() -> Solid {
    import_step(include_bytes!("../../../fixtures/models/knuckle.step")).unwrap()
}

fn entities<'a>(text: &'a str, kind: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    text.lines().filter_map(|line| line.split_once(" = ")).filter(move |(_, entity)| entity.starts_with(kind))
}

#[test]
fn the_product_is_a_part_and_no_number_is_used_twice() {
    let text = step(&knuckle(), "knuckle");
    let (product, _) = entities(&text, "PRODUCT(").next().unwrap();
    assert!(text.contains(&format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part', $, ({product}));")));
    let ids: crate::geom::Set<&str> = entities(&text, "").map(|(id, _)| id).collect();
    assert_eq!(ids.len(), entities(&text, "").count());
}

#[test]
fn the_outline_is_the_outer_bound_wherever_it_is_listed() {
    let mut solid = knuckle();
    solid.faces.iter_mut().filter(|face| face.surface.is_plane()).for_each(|face| face.loops.reverse());
    let text = step(&solid, "knuckle");
    assert_eq!(entities(&text, "FACE_OUTER_BOUND").count(), solid.faces.len());
    // The importer puts the outer bound first.
    let read = import_step(text.as_bytes()).unwrap();
    let holed: Vec<&Face> = read.faces.iter().filter(|face| face.surface.is_plane() && face.loops.len() > 1).collect();
    assert!(!holed.is_empty() && holed.iter().all(|face| read.face_area(&face.within(&face.loops[0])) > 0.0));
}

#[test]
fn the_uncertainty_covers_a_corner_that_is_off_its_faces() {
    let mut solid = knuckle();
    let plane = solid.faces.iter_mut().find_map(|face| match &mut face.surface {
        Surface::Plane { offset, .. } => Some(offset),
        _ => None,
    });
    *plane.unwrap() += 0.01;
    let declared = |solid: &Solid| {
        let text = step(solid, "knuckle");
        text.split_once("LENGTH_MEASURE(").unwrap().1.split_once(')').unwrap().0.parse::<f64>().unwrap()
    };
    assert!(declared(&knuckle()) < 1e-3);
    assert!((0.0101..0.1).contains(&declared(&solid)));
}

#[test]
fn the_inner_sheet_of_a_torus_is_a_revolved_arc_that_faces_out() {
    let surface = Surface::Torus { center: Point3::origin(), axis: Vec3::Z, major: -3.0, minor: 5.0 };
    let curve = Curve::Ellipse { center: Point3::new(-3.0, 0.0, 0.0), major: Vec3::X * 5.0, minor: Vec3::Z * 5.0 };
    let (tip, seam) = (0.6_f64.acos(), Coedge { edge: 0, forward: true });
    let spindle = Solid {
        vertices: vec![curve.point(-tip), curve.point(tip)],
        edges: vec![Edge { curve, range: [-tip, tip], vertices: [0, 1] }],
        faces: vec![Face { surface, outward: true, loops: vec![vec![seam, seam.reversed()]] }],
        lumps: vec![Lump { outer: vec![0], voids: Vec::new() }],
        ..Solid::default()
    };
    let text = step(&spindle, "spindle");
    assert!(text.contains("SURFACE_OF_REVOLUTION") && !text.contains("TOROIDAL"));
    assert!(entities(&text, "ADVANCED_FACE").all(|(_, face)| face.ends_with(".T.);")));
    assert!((import_step(text.as_bytes()).unwrap().volume() / spindle.volume() - 1.0).abs() < 1e-5);
}

/// The wall of a bore of radius 1 along Z, alone, where a bore of its size comes in along Y.
fn wall_of_tee() -> Solid {
    let (bottom, middle, top) = (Point3::new(0.0, 0.0, -3.0), Point3::origin(), Point3::new(0.0, 0.0, 3.0));
    let round = |center, minor, sweep, vertices| Edge {
        curve: Curve::Ellipse { center, major: Vec3::X, minor },
        range: [0.0, sweep],
        vertices,
    };
    let upright = |from: Point3, vertices| Edge {
        curve: Curve::Line { origin: from + Vec3::X, direction: Vec3::Z },
        range: [0.0, 3.0],
        vertices,
    };
    let mitre = |z: f64| Edge {
        curve: Curve::Ellipse { center: middle, major: Vec3::new(0.0, 1.0, z), minor: Vec3::NEG_X },
        range: [-TAU / 4.0, TAU / 4.0],
        vertices: [1, 3],
    };
    let rims = [round(bottom, Vec3::Y, TAU, [0, 0]), round(top, Vec3::Y, TAU, [2, 2])];
    let edges = [rims, [upright(bottom, [0, 1]), upright(middle, [1, 2])], [mitre(1.0), mitre(-1.0)]].concat();
    let path = [(0, true), (2, true), (3, true), (1, false), (3, false), (4, true), (5, false), (2, false)];
    let loops = vec![path.map(|(edge, forward)| Coedge { edge, forward }).to_vec()];
    Solid {
        vertices: vec![bottom + Vec3::X, middle + Vec3::X, top + Vec3::X, middle - Vec3::X],
        edges,
        faces: vec![Face {
            surface: Surface::Cylinder { origin: middle, axis: Vec3::Z, radius: 1.0 },
            outward: true,
            loops,
        }],
        lumps: vec![Lump { outer: vec![0], voids: Vec::new() }],
        ..Solid::default()
    }
}

#[test]
fn a_hole_whose_tip_touches_the_seam_is_written_between_two_rims() {
    let text = step(&wall_of_tee(), "tee");
    assert_eq!(["FACE_BOUND", "FACE_OUTER_BOUND", "LINE"].map(|kind| entities(&text, kind).count()), [3, 0, 0]);
}
