//! Walking a solid's faces and edges, and turning it over.

use super::{Chart, Coedge, Edge, Face, Solid};
use crate::geom::{Box3, Curve, Point2, Point3, Set, Span, Surface, Tolerance, Vec3, prelude::*};

impl Edge {
    pub fn span(&self) -> Span {
        Span { curve: self.curve.clone(), range: self.range }
    }

    /// The point at this share of the range.
    pub fn point(&self, share: f64) -> Point3 {
        self.curve.point(self.range[0] + (self.range[1] - self.range[0]) * share)
    }
}

impl Coedge {
    pub fn reversed(self) -> Self {
        Self { forward: !self.forward, ..self }
    }
}

impl Face {
    pub fn coedges(&self) -> impl Iterator<Item = Coedge> + '_ {
        self.loops.iter().flatten().copied()
    }

    /// The coedges that are not seams. With them alone, it does not matter where a face is cut open, or whether.
    pub fn border(&self) -> Vec<Coedge> {
        let all: Set<Coedge> = self.coedges().collect();
        self.coedges().filter(|coedge| !all.contains(&coedge.reversed())).collect()
    }

    /// The unit normal that points out of the material.
    pub fn normal(&self, p: Point3) -> Vec3 {
        if self.outward { self.surface.normal(p) } else { -self.surface.normal(p) }
    }

    /// The face that one of its loops would bound alone.
    pub fn within(&self, ring: &[Coedge]) -> Self {
        Self { loops: vec![ring.to_vec()], ..*self }
    }

    pub fn reverse_loops(&mut self) {
        for ring in &mut self.loops {
            *ring = ring.iter().rev().map(|coedge| coedge.reversed()).collect();
        }
    }
}

impl Solid {
    /// The vertices that a coedge runs from and to.
    pub fn ends(&self, coedge: Coedge) -> [usize; 2] {
        let [from, to] = self.edges[coedge.edge].vertices;
        if coedge.forward { [from, to] } else { [to, from] }
    }

    /// Whether a flat face has a straight edge that is so short.
    pub fn has_flat_narrower_than(&self, width: f64) -> bool {
        let is_short = |edge: &Edge| matches!(edge.curve, Curve::Line { .. }) && edge.range[1] - edge.range[0] < width;
        let flats = self.faces.iter().filter(|face| face.surface.is_plane());
        flats.flat_map(Face::coedges).any(|side| is_short(&self.edges[side.edge]))
    }

    /// The faces of each outer shell and of each void.
    pub fn shells(&self) -> impl Iterator<Item = &Vec<usize>> {
        self.lumps.iter().flat_map(|lump| std::iter::once(&lump.outer).chain(&lump.voids))
    }

    /// A point of a face, to name it by.
    pub fn place_of(&self, face: &Face) -> Point3 {
        let on_edge = face.coedges().next().map(|coedge| self.edges[coedge.edge].point(0.5));
        on_edge.unwrap_or_else(|| Chart::of(self, face).point(Point2::origin()))
    }

    /// The faces that each edge borders. A seam borders none.
    pub fn faces_by_edge(&self) -> Vec<Vec<usize>> {
        let mut faces = vec![Vec::new(); self.edges.len()];
        for (index, face) in self.faces.iter().enumerate() {
            face.border().iter().for_each(|coedge| faces[coedge.edge].push(index));
        }
        faces
    }

    /// For each vertex, how far the curves that end there miss it at most.
    pub fn vertex_gaps(&self) -> Vec<f64> {
        let mut gaps = vec![0.0_f64; self.vertices.len()];
        for edge in &self.edges {
            for (vertex, share) in edge.vertices.into_iter().zip([0.0, 1.0]) {
                gaps[vertex] = gaps[vertex].max(edge.point(share).distance(self.vertices[vertex]));
            }
        }
        gaps
    }

    /// The tolerance of a clean drawing of this solid.
    pub fn tolerance(&self) -> Tolerance {
        let wires = self.edges.iter().fold(Box3::EMPTY, |all, edge| all.union(edge.curve.bounds(edge.range)));
        let edgeless = self.faces.iter().filter(|face| face.coedges().next().is_none());
        let sizes = edgeless.map(|face| match face.surface {
            Surface::Sphere { radius, .. } => 2.0 * radius,
            Surface::Torus { major, minor, .. } => 2.0 * (major + minor),
            _ => 0.0,
        });
        Tolerance::for_size(sizes.fold(if wires.is_empty() { 0.0 } else { wires.size().norm() }, f64::max))
    }

    /// The solid after a rotation or reflection about the origin. Seams turn with it.
    pub fn turned(&self, turn: impl Fn(Vec3) -> Vec3) -> Self {
        let mirrored = turn(Vec3::X).cross(&turn(Vec3::Y)).dot(&turn(Vec3::Z)) < 0.0;
        let mut solid = self.clone();
        solid.vertices.iter_mut().for_each(|vertex| *vertex = turn(vertex.coords).into());
        solid.edges.iter_mut().for_each(|edge| edge.curve = edge.curve.turned(&turn));
        solid.free_forms.iter_mut().for_each(|form| form.surface = form.surface.turned(&turn));
        for face in &mut solid.faces {
            face.surface = face.surface.turned(&turn);
            if mirrored {
                face.reverse_loops();
            }
        }
        solid
    }
}
