//! Random parts: a block with cut or rounded corners, and bosses, pockets and holes on any side.

use crate::geom::{Box3, Curve, Frame, Point2, Point3, Surface, Vec2, Vec3, prelude::*};
use crate::solid::{Coedge, Edge, Face, Lump, Solid};
use fastrand::Rng;
use std::f64::consts::TAU;

/// Corners are cut by less than this, and features keep this far from the block's edges.
const MARGIN: f64 = 7.0;

/// Convex and counter-clockwise: the start of each side, and its centre if it is an arc.
type Outline = Vec<(Point2, Option<Point2>)>;

pub fn random_part(seed: u64) -> Solid {
    let mut rng = Rng::with_seed(seed);
    let half = Vec3::new(between(&mut rng, 30.0, 45.0), between(&mut rng, 22.0, 29.0), between(&mut rng, 14.0, 21.0));
    let mut solid = Solid::default();
    let outline = rectangle(&mut rng, Point2::origin(), half.xy(), MARGIN - 1.0);
    let [bottom, top] = add_walls(&mut solid, Frame::TOP, &outline, [-half.z, half.z], true);
    add_cap(&mut solid, Vec3::NEG_Z, half.z, reversed(bottom));
    add_cap(&mut solid, Vec3::Z, half.z, top);
    let mut taken = Vec::new();
    for _ in 0..5 {
        add_feature(&mut solid, &mut rng, half, &mut taken);
    }
    solid.lumps = vec![Lump { outer: (0..solid.faces.len()).collect(), voids: Vec::new() }];
    solid
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Adds nothing if the feature would come near one of those that have `taken` their place.
fn add_feature(solid: &mut Solid, rng: &mut Rng, half: Vec3, taken: &mut Vec<Box3>) {
    let axis = rng.usize(..3);
    let frame = Frame::new(Vec3::AXES[axis] * if rng.bool() { 1.0 } else { -1.0 }, Vec3::AXES[(axis + 1) % 3]);
    let (level, room) = (half.dot(&frame.toward).abs(), frame.project_vector(half).abs().add_scalar(-MARGIN));
    let size = Vec2::new(between(rng, 3.0, 6.5), between(rng, 3.0, 6.5));
    let center =
        Point2::from((room - size).component_mul(&Vec2::new(between(rng, -1.0, 1.0), between(rng, -1.0, 1.0))));
    let end = [level + between(rng, 3.0, 9.0), level - between(rng, 3.0, 12.0), -level][rng.usize(..3)];
    let bounds = Box3::around([frame.lift(center - size, level), frame.lift(center + size, end)]);
    if taken.iter().any(|other| other.overlaps(&bounds.grown(1.0))) {
        return;
    }
    taken.push(bounds);
    let circle = vec![(center + Vec2::X * size.min(), Some(center))];
    let outline = if rng.bool() { circle } else { rectangle(rng, center, size, 2.5) };
    let [low, high] = add_walls(solid, frame, &outline, [level.min(end), level.max(end)], end > level);
    let (mouth, far) = if end > level { (low, high) } else { (high, low) };
    let mut pierce = |normal: Vec3, ring: Vec<Coedge>| {
        let side = |face: &&mut Face| {
            face.surface.distance((normal * level).into()).abs() < 1e-9
                && face.normal(Point3::origin()).dot(&normal) > 0.99
        };
        solid.faces.iter_mut().filter(|face| face.surface.is_plane()).find(side).unwrap().loops.push(ring);
    };
    pierce(frame.toward, reversed(mouth));
    if end == -level { pierce(-frame.toward, far) } else { add_cap(solid, frame.toward, end, far) }
}

fn rectangle(rng: &mut Rng, center: Point2, half: Vec2, widest_cut: f64) -> Outline {
    let mut outline = Vec::new();
    for arriving in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
        let (corner, cut) =
            (center + (arriving - arriving.quarter_turn()).component_mul(&half), between(rng, 1.5, widest_cut));
        let (before, after) = (corner - arriving * cut, corner + arriving.quarter_turn() * cut);
        match rng.u8(..4) {
            0 => outline.extend([(before, None), (after, None)]),
            1 => outline.extend([(before, Some(before + (after - corner))), (after, None)]),
            _ => outline.push((corner, None)),
        }
    }
    outline
}

/// The faces swept between two rising heights, and their lower and upper rims.
fn add_walls(solid: &mut Solid, frame: Frame, outline: &Outline, heights: [f64; 2], filled: bool) -> [Vec<Coedge>; 2] {
    let (first, count) = (solid.vertices.len(), outline.len());
    solid
        .vertices
        .extend(heights.iter().flat_map(|&height| outline.iter().map(move |side| frame.lift(side.0, height))));
    let vertex = |level: usize, i: usize| first + level * count + i % count;
    let rims = [0, 1].map(|level| {
        let center = |i: usize| outline[i].1.map(|center| (frame.lift(center, heights[level]), frame.toward));
        (0..count).map(|i| add_edge(solid, [vertex(level, i), vertex(level, i + 1)], center(i))).collect::<Vec<_>>()
    });
    let posts: Vec<Coedge> = (0..count).map(|i| add_edge(solid, [vertex(0, i), vertex(1, i)], None)).collect();
    for (i, &(start, center)) in outline.iter().enumerate() {
        let surface = match center {
            Some(center) => Surface::Cylinder {
                origin: frame.lift(center, 0.0),
                axis: frame.toward,
                radius: center.distance(start),
            },
            None => Surface::plane_through(
                frame.lift(start, 0.0),
                frame.lift_vector((start - outline[(i + 1) % count].0).normalize().quarter_turn()),
            ),
        };
        let ring = vec![rims[0][i], posts[(i + 1) % count], rims[1][i].reversed(), posts[i].reversed()];
        solid.faces.push(Face { surface, outward: filled, loops: vec![if filled { ring } else { reversed(ring) }] });
    }
    rims
}

/// A line, or an arc about this centre and axis.
fn add_edge(solid: &mut Solid, vertices: [usize; 2], about: Option<(Point3, Vec3)>) -> Coedge {
    let [from, to] = vertices.map(|vertex| solid.vertices[vertex]);
    let curve = match about {
        Some((center, axis)) => Curve::Ellipse { center, major: from - center, minor: axis.cross(&(from - center)) },
        None => Curve::Line { origin: from, direction: (to - from).normalize() },
    };
    solid.edges.push(Edge { range: [0.0, if from == to { TAU } else { curve.nearest(to) }], curve, vertices });
    Coedge { edge: solid.edges.len() - 1, forward: true }
}

fn add_cap(solid: &mut Solid, normal: Vec3, offset: f64, ring: Vec<Coedge>) {
    solid.faces.push(Face { surface: Surface::Plane { normal, offset }, outward: true, loops: vec![ring] });
}

fn reversed(ring: Vec<Coedge>) -> Vec<Coedge> {
    ring.into_iter().rev().map(Coedge::reversed).collect()
}
