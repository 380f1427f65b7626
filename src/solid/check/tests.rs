use super::Defect;
use crate::geom::{Curve, Point3, Surface, Vec3, prelude::*};
use crate::solid::{Coedge, Edge, Face, Lump, Solid};
use std::f64::consts::TAU;

fn square(low: f64, high: f64) -> Vec<[f64; 2]> {
    vec![[low, low], [high, low], [high, high], [low, high]]
}

fn hole(low: f64, high: f64) -> Vec<[f64; 2]> {
    square(low, high).into_iter().rev().collect()
}

fn add_line(solid: &mut Solid, vertices: [usize; 2]) -> Coedge {
    let [origin, end] = vertices.map(|vertex| solid.vertices[vertex]);
    let curve = Curve::Line { origin, direction: (end - origin).normalize() };
    solid.edges.push(Edge { curve, range: [0.0, origin.distance(end)], vertices });
    Coedge { edge: solid.edges.len() - 1, forward: true }
}

/// The outlines swept from one height to another. The material is on their left.
fn prism(outlines: &[Vec<[f64; 2]>], heights: [f64; 2]) -> Solid {
    let cap = |z: f64, outward| Face { surface: Surface::Plane { normal: Vec3::Z, offset: z }, outward, loops: vec![] };
    let mut solid = Solid { faces: vec![cap(heights[0], false), cap(heights[1], true)], ..Solid::default() };
    for outline in outlines {
        let (first, count) = (solid.vertices.len(), outline.len());
        solid.vertices.extend(heights.iter().flat_map(|&z| outline.iter().map(move |&[x, y]| Point3::new(x, y, z))));
        let corner = |level: usize, i: usize| first + level * count + i % count;
        let [low, high, posts] = [(0, 0, 1), (1, 1, 1), (0, 1, 0)].map(|(from, to, step)| {
            Vec::from_iter((0..count).map(|i| add_line(&mut solid, [corner(from, i), corner(to, i + step)])))
        });
        for i in 0..count {
            let [from, to] = [i, i + 1].map(|i| solid.vertices[corner(0, i)]);
            let surface = Surface::plane_through(from, (to - from).cross(&Vec3::Z).normalize());
            let ring = vec![low[i], posts[(i + 1) % count], high[i].reversed(), posts[i].reversed()];
            solid.faces.push(Face { surface, outward: true, loops: vec![ring] });
        }
        solid.faces[0].loops.push(low.into_iter().rev().map(Coedge::reversed).collect());
        solid.faces[1].loops.push(high);
    }
    solid.lumps = vec![Lump { outer: (0..solid.faces.len()).collect(), voids: Vec::new() }];
    solid
}

/// A square plate, 10 wide and 1 thick, with a hole of radius 2 whose centre is at `x`.
fn drilled(x: f64) -> Solid {
    let (mut solid, origin) = (prism(&[square(0.0, 10.0)], [0.0, 1.0]), Point3::new(x, 5.0, 0.0));
    let (vertex, edge) = (solid.vertices.len(), solid.edges.len());
    for level in 0..2 {
        let curve =
            Curve::Ellipse { center: origin + Vec3::Z * level as f64, major: Vec3::X * 2.0, minor: Vec3::Y * 2.0 };
        solid.vertices.push(curve.point(0.0));
        solid.edges.push(Edge { curve, range: [0.0, TAU], vertices: [vertex + level; 2] });
        solid.faces[level].loops.push(vec![Coedge { edge: edge + level, forward: level == 0 }]);
    }
    let seam = add_line(&mut solid, [vertex, vertex + 1]);
    let ring = vec![Coedge { edge, forward: false }, seam, Coedge { edge: edge + 1, forward: true }, seam.reversed()];
    let surface = Surface::Cylinder { origin, axis: Vec3::Z, radius: 2.0 };
    solid.lumps[0].outer.push(solid.faces.len());
    solid.faces.push(Face { surface, outward: false, loops: vec![ring] });
    solid
}

/// A cube of side 10, and a smaller one turned inside out as its void.
fn hollowed(low: f64, high: f64) -> Solid {
    let (mut solid, mut void) = (prism(&[square(0.0, 10.0)], [0.0, 10.0]), prism(&[square(low, high)], [low, high]));
    void.edges.iter_mut().flat_map(|edge| &mut edge.vertices).for_each(|vertex| *vertex += solid.vertices.len());
    for face in &mut void.faces {
        face.loops.iter_mut().flatten().for_each(|coedge| coedge.edge += solid.edges.len());
        face.outward ^= true;
        face.reverse_loops();
    }
    solid.lumps[0].voids.push((6..12).collect());
    solid.vertices.append(&mut void.vertices);
    solid.edges.append(&mut void.edges);
    solid.faces.append(&mut void.faces);
    solid
}

fn verdict(solid: &Solid) -> Result<(), Defect> {
    solid.check(solid.tolerance())
}

fn plate(outlines: &[Vec<[f64; 2]>]) -> Result<(), Defect> {
    verdict(&prism(outlines, [0.0, 1.0]))
}

#[test]
fn an_outline_may_not_cross_itself() {
    assert_eq!(plate(&[vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [1.0, 9.0]]]), Ok(()));
    let twisted = plate(&[vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [2.0, 9.0], [2.0, -1.0]]]);
    assert!(matches!(twisted, Err(Defect::CrossingEdges { at }) if at.distance(Point3::new(2.0, 0.0, 0.0)) < 1e-9));
}

#[test]
fn a_hole_may_touch_the_outline_but_not_cross_it() {
    assert_eq!([3.0, 2.0, 2.0 - 1e-6].map(|x| verdict(&drilled(x))), [Ok(()); 3]);
    for x in [1.99, 1.0] {
        assert!(matches!(verdict(&drilled(x)), Err(Defect::CrossingEdges { .. })));
    }
}

#[test]
fn a_rough_tolerance_excuses_a_hairline_but_no_crossing_and_no_gaping_corner() {
    let rough = crate::geom::Tolerance { same: 0.5, loose: 1.0 };
    assert!(matches!(drilled(1.99).check(rough), Err(Defect::CrossingEdges { .. })));
    let gaping = |gap: f64| {
        let mut solid = drilled(5.0);
        solid.vertices[0].x += gap;
        solid.check(rough)
    };
    assert_eq!(gaping(0.01), Ok(()));
    assert!(matches!(gaping(0.2), Err(Defect::VertexOffEdge { .. })));
}

#[test]
fn holes_lie_inside_the_outline_and_outside_each_other() {
    assert_eq!(plate(&[square(0.0, 10.0), hole(1.0, 6.0), hole(7.0, 8.0)]), Ok(()));
    for third in [hole(11.0, 12.0), hole(2.0, 3.0), square(2.0, 3.0), square(7.0, 8.0), square(11.0, 12.0)] {
        assert!(matches!(plate(&[square(0.0, 10.0), hole(1.0, 6.0), third]), Err(Defect::StrayLoop { .. })));
    }
}

#[test]
fn a_foil_has_volume_but_a_film_of_rounding_noise_has_none() {
    assert_eq!(verdict(&prism(&[square(0.0, 100.0)], [0.0, 0.01])), Ok(()));
    assert!(matches!(verdict(&prism(&[square(0.0, 100.0)], [0.0, 1e-6])), Err(Defect::NoVolume { .. })));
}

#[test]
fn an_edge_needs_a_length() {
    let nicked = |nick: f64| plate(&[vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [nick, 9.0], [0.0, 9.0 - nick]]]);
    assert_eq!(nicked(1e-3), Ok(()));
    assert!(matches!(nicked(1e-8), Err(Defect::Collapsed { .. })));
}

#[test]
fn a_void_is_a_shell_of_its_own_inside_the_part() {
    let mut solid = hollowed(2.0, 4.0);
    assert_eq!(verdict(&solid), Ok(()));
    assert!(matches!(verdict(&hollowed(12.0, 14.0)), Err(Defect::StrayVoid { .. })));
    solid.lumps = vec![Lump { outer: (0..12).collect(), voids: Vec::new() }];
    assert!(matches!(verdict(&solid), Err(Defect::SplitShell { .. })));
}

/// A plate on whose top face a hole shares vertex 4 with the outline.
fn pinched() -> Solid {
    let mut solid = prism(&[square(0.0, 10.0), vec![[0.0, 0.0], [2.0, 4.0], [4.0, 2.0]]], [0.0, 1.0]);
    solid.edges.iter_mut().flat_map(|edge| &mut edge.vertices).filter(|v| **v == 11).for_each(|v| *v = 4);
    solid
}

#[test]
fn the_edges_meet_exactly_where_two_loops_share_a_corner() {
    let moved = |vertex: usize| {
        let mut solid = pinched();
        solid.vertices[vertex].x += 1e-5;
        super::loose_pinch::check(&solid, solid.tolerance().same)
    };
    assert_eq!(moved(5), Ok(()));
    assert!(matches!(moved(4), Err(Defect::PinchedLoop { .. })));
}

#[test]
fn a_hole_that_touches_the_outline_needs_a_loop_of_its_own() {
    let mut solid = pinched();
    assert_eq!(verdict(&solid), Ok(()));
    solid.faces[1].loops = vec![solid.faces[1].loops.concat()];
    assert!(matches!(verdict(&solid), Err(Defect::PinchedLoop { .. })));
}

#[test]
fn both_sides_of_a_seam_are_in_one_loop() {
    let solid = drilled(5.0);
    let bore = solid.faces.last().unwrap();
    let parted = Face { loops: bore.loops[0].chunks(2).map(<[_]>::to_vec).collect(), ..bore.clone() };
    assert_eq!([bore, &parted].map(|face| super::pinched_loop::check(&solid, face).is_ok()), [true, false]);
}

#[test]
fn a_hole_may_touch_a_line_but_not_a_circle_of_all_but_its_own_size() {
    let mut solid = drilled(2.0);
    assert_eq!(solid.check_strictly(solid.tolerance()), Ok(()));
    let curve = Curve::Ellipse { center: Point3::new(2.05, 5.0, 1.0), major: Vec3::X * 2.05, minor: Vec3::Y * 2.05 };
    solid.vertices.push(curve.point(0.0));
    solid.edges.push(Edge { curve, range: [0.0, TAU], vertices: [solid.vertices.len() - 1; 2] });
    solid.faces[1].loops[0] = vec![Coedge { edge: solid.edges.len() - 1, forward: true }];
    assert!(matches!(super::sliver::check(&solid, &solid.faces[1], 1e-4), Err(Defect::Sliver { .. })));
}

#[test]
fn a_face_may_not_reach_the_axis_of_a_torus_with_all_but_no_eye() {
    let mut solid = prism(&[square(0.0, 10.0)], [0.0, 1.0]);
    let mut with_major = |major: f64| {
        solid.faces[0].surface = Surface::Torus { center: Point3::origin(), axis: Vec3::Z, major, minor: 5.0 };
        super::closed_torus::check(&solid, &solid.faces[0], 1e-6)
    };
    assert_eq!(with_major(4.0), Ok(()));
    assert!(matches!(with_major(4.99), Err(Defect::ClosedTorus { .. })));
}

#[test]
fn a_face_may_not_hold_the_dimple_of_a_torus_that_is_all_but_a_sphere() {
    let dome = |major: f64| {
        let rim = major + 5.0;
        let curve = Curve::Ellipse { center: Point3::origin(), major: Vec3::X * rim, minor: Vec3::Y * rim };
        let (vertices, edge) = (vec![curve.point(0.0)], Edge { curve, range: [0.0, TAU], vertices: [0; 2] });
        let surface = Surface::Torus { center: Point3::origin(), axis: Vec3::Z, major, minor: 5.0 };
        let face = Face { surface, outward: true, loops: vec![vec![Coedge { edge: 0, forward: true }]] };
        let solid = Solid { vertices, edges: vec![edge], faces: vec![face], ..Solid::default() };
        super::closed_torus::check(&solid, &solid.faces[0], 1e-6)
    };
    assert_eq!(dome(2.0), Ok(()));
    assert!(matches!(dome(0.03), Err(Defect::ClosedTorus { .. })));
}

/// A plate whose hole has two of its corners, and runs through this point between them.
fn holed_between_corners(middle: [f64; 2]) -> (Solid, Face) {
    let mut solid = prism(&[square(0.0, 10.0)], [0.0, 1.0]);
    solid.vertices.extend([Point3::new(middle[0], middle[1], 1.0), Point3::new(5.0, 6.0, 1.0)]);
    let ring = [[4, 9], [9, 5], [5, 8], [8, 4]].map(|vertices| add_line(&mut solid, vertices));
    let face = Face { loops: vec![solid.faces[1].loops[0].clone(), ring.to_vec()], ..solid.faces[1].clone() };
    (solid, face)
}

#[test]
fn a_hole_may_not_touch_the_outline_twice() {
    let (solid, face) = holed_between_corners([5.0, 2.0]);
    assert!(matches!(super::parted_face::check(&solid, &face), Err(Defect::PinchedLoop { .. })));
}

#[test]
fn a_hole_may_not_run_along_the_outline() {
    let slivers = [2.0, 1e-5].map(|y| {
        let (solid, face) = holed_between_corners([5.0, y]);
        super::sliver::check(&solid, &face, 1e-4).is_err()
    });
    assert_eq!(slivers, [false, true]);
}

#[test]
fn a_short_edge_may_not_have_both_corners_at_one_point() {
    let mut solid = prism(&[vec![[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [1e-4, 10.0], [0.0, 10.0 - 1e-4]]], [0.0, 1.0]);
    assert_eq!(super::collapsed::check(&solid, solid.tolerance()), Ok(()));
    solid.vertices[3] = solid.vertices[4];
    assert!(matches!(super::collapsed::check(&solid, solid.tolerance()), Err(Defect::Collapsed { .. })));
}
