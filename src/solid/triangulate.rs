//! Fills one face with triangles, by constrained Delaunay triangulation in its chart.
//!
//! A face that wraps around its surface is not cut open. Its border is laid out several times, a turn
//! apart, and the triangles of one turn are kept.

use super::Chart;
use crate::geom::{Box2, Index2, Map, Point2, Point3, Surface, Vec2, prelude::*};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Triangulation};
use std::collections::VecDeque;
use std::f64::consts::TAU;

/// Slants the chart, so that no rectangle leaves a tie that could fall differently in each turn.
const SHEAR: f64 = 1.3e-4;
/// Where the kept turn starts, in radians before the border's own start: no round number.
const LEAD_IN: f64 = 0.012_345;
/// The widest angle that a triangle may span, as for the chords of an edge.
const MAX_STEP: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Corner {
    pub place: Point2,
    pub point: Point3,
}

struct Node {
    position: spade::Point2<f64>,
    corner: Corner,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> spade::Point2<f64> {
        self.position
    }
}

/// The triangles to the left of the `border` polylines, counter-clockwise in the chart.
pub fn triangulate(chart: &Chart, border: &[Vec<Corner>], accuracy: f64, same: f64) -> Vec<[Point3; 3]> {
    let extent = Box2::around(border.iter().flatten().map(|corner| corner.place));
    let mut net = Net::new(chart, cell(chart, extent, accuracy));
    let chords: Vec<[Corner; 2]> = border.iter().flat_map(|line| line.windows(2)).map(|w| [w[0], w[1]]).collect();
    let laid: Vec<[Corner; 2]> = chords.iter().flat_map(|chord| net.copies(*chord)).collect();
    let sides: Vec<_> = laid.iter().filter_map(|&[from, to]| Some([net.insert(from)?, net.insert(to)?])).collect();
    for corner in inner_corners(&net, &laid, same) {
        net.copies([corner]).into_iter().for_each(|[copy]| _ = net.insert(copy));
    }
    let mut walls = Vec::new();
    for [from, to] in sides.into_iter().filter(|[from, to]| from != to) {
        walls.extend(net.mesh.try_add_constraint(from, to));
    }
    // Spread from both sides of the border at once, so that neither can leak around the last copy.
    let mut inside = vec![None; net.mesh.num_all_faces()];
    let mut front: VecDeque<_> = walls.iter().flat_map(|&wall| [(wall, true), (wall.rev(), false)]).collect();
    while let Some((edge, side)) = front.pop_front() {
        let Some(face) = net.mesh.directed_edge(edge).face().as_inner() else { continue };
        if inside[face.index()].is_none() && net.is_within(face.vertices().map(|v| v.data().corner), 1.0) {
            inside[face.index()] = Some(side);
            let open = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            front.extend(open.map(|edge| (edge.rev().fix(), side)));
        }
    }
    let kept = net.mesh.inner_faces().filter(|face| inside[face.index()].unwrap_or(border.is_empty()));
    let triangles = kept.map(|face| face.vertices().map(|vertex| vertex.data().corner));
    triangles.filter(|&corners| net.is_within(corners, 0.0)).map(|corners| corners.map(|corner| corner.point)).collect()
}

/// The size in the chart of a triangle that is accurate enough.
fn cell(chart: &Chart, extent: Box2, accuracy: f64) -> Vec2 {
    let step = |radius: f64| TAU / (TAU / (8.0 * accuracy / radius).sqrt().min(MAX_STEP)).ceil().min(1024.0);
    match (chart.surface, chart.tube()) {
        (_, Some((major, minor))) => Vec2::new(step(major + minor), step(minor)),
        // So tall that triangles follow the rulings.
        (Surface::Cylinder { radius, .. }, _) => Vec2::new(step(radius), 4.0 * extent.size().y),
        (Surface::Cone { slope, .. }, _) => Vec2::new(step(slope * extent.max.y), 4.0 * extent.max.y),
        _ => Vec2::repeat(1.0),
    }
}

/// A grid over a sphere or a torus, clear of the border, and a row of corners for each pole.
fn inner_corners(net: &Net, border: &[[Corner; 2]], same: f64) -> Vec<Corner> {
    let (chart, cell, poles) = (net.chart, net.cell, net.chart.poles());
    if poles.is_empty() && !chart.is_ring() {
        return Vec::new();
    }
    let row = |y: f64| (0..(TAU / cell.x).round() as u32).map(move |i| Point2::new((f64::from(i) + 0.31) * cell.x, y));
    let mut corners = Vec::new();
    for &y in &poles {
        let pole = chart.point(Point2::new(0.0, y));
        let vertex = border.iter().flatten().map(|corner| corner.point).find(|p| p.distance(pole) < 2.0 * same);
        corners.extend(row(y).map(|place| Corner { place, point: vertex.unwrap_or(pole) }));
    }
    if chart.tube().is_some() {
        let walls = Index2::new(border.iter().map(|chord| Box2::around(chord.map(|corner| corner.place))));
        let (from, to) = if let [from, to] = poles[..] { (from, to) } else { (0.0, TAU) };
        let rows = ((to - from) / cell.y).round().max(2.0) as u32;
        let heights = (u32::from(!chart.is_ring())..rows).map(|i| from + (to - from) * f64::from(i) / f64::from(rows));
        let clear =
            |place: &Point2| walls.overlapping(Box2::around([place - cell * 0.3, place + cell * 0.3])).count() == 0;
        corners.extend(heights.flat_map(row).filter(clear).map(|place| Corner { place, point: chart.point(place) }));
    }
    corners
}

struct Net<'a> {
    chart: &'a Chart,
    cell: Vec2,
    /// 1 for each coordinate that is periodic, else 0.
    periodic: Vec2,
    mesh: ConstrainedDelaunayTriangulation<Node>,
    /// A point reached along two edges has places that differ by rounding, and must be one node.
    nodes: Map<[u64; 3], Vec<FixedVertexHandle>>,
}

impl<'a> Net<'a> {
    fn new(chart: &'a Chart, cell: Vec2) -> Self {
        let periodic = Vec2::new(f64::from(!chart.surface.is_plane()), f64::from(chart.is_ring()));
        Self { chart, cell, periodic, mesh: ConstrainedDelaunayTriangulation::new(), nodes: Map::default() }
    }

    /// Whether the middle of the corners is within `margin` radians of the turn that is kept.
    fn is_within<const N: usize>(&self, corners: [Corner; N], margin: f64) -> bool {
        let middle = Point2::mean(corners.iter().map(|corner| corner.place));
        let turned = middle.coords.add_scalar(LEAD_IN).component_mul(&self.periodic);
        turned.min() >= -margin && turned.max() < TAU + margin
    }

    /// The copies, whole turns apart, that lie in or near the turn that is kept.
    fn copies<const N: usize>(&self, corners: [Corner; N]) -> Vec<[Corner; N]> {
        let turns = |periodic: f64| if periodic > 0.0 { -2..=2 } else { 0..=0 };
        let shifts = turns(self.periodic.x)
            .flat_map(|x| turns(self.periodic.y).map(move |y| Vec2::new(f64::from(x), f64::from(y)) * TAU));
        let shifted = shifts.map(|shift| corners.map(|corner| Corner { place: corner.place + shift, ..corner }));
        shifted.filter(|&copy| self.is_within(copy, 2.5)).collect()
    }

    /// `None` if the place is not finite.
    fn insert(&mut self, corner: Corner) -> Option<FixedVertexHandle> {
        let twins = self.nodes.entry(corner.point.to_array().map(f64::to_bits)).or_default();
        let known =
            twins.iter().find(|&&twin| self.mesh.vertex(twin).data().corner.place.distance(corner.place) < 1e-9);
        if let Some(&twin) = known {
            return Some(twin);
        }
        let scaled = corner.place.coords.component_div(&self.cell);
        let position =
            spade::mitigate_underflow(spade::Point2::new(scaled.x + SHEAR * self.periodic.x * scaled.y, scaled.y));
        let node = self.mesh.insert(Node { position, corner }).ok()?;
        twins.push(node);
        Some(node)
    }
}
