//! Candidate faces: the regions into which the wire frame cuts each surface.

use super::patch::Patches;
use super::shadows::Shadows;
use super::wire_frame::WireFrame;
use crate::geom::{Box3, Curve, Index3, Map, Point3, Span, Surface, Vec3, basis, prelude::*};
use crate::solid::Coedge;

/// Later rounds find few false edges.
const MAX_RETRACINGS: usize = 3;

/// A candidate face. It lies within one patch of its surface.
pub struct Region {
    pub surface: usize,
    pub patch: u32,
    /// Counter-clockwise about the surface's own normal, the outer one first.
    pub loops: Vec<Vec<Coedge>>,
    pub bounds: Box3,
    /// The surface's normal at some point of the face.
    pub normal: Vec3,
}

pub struct Tracer<'a> {
    pub wire_frame: &'a WireFrame,
    pub shadows: &'a Shadows,
    pub edge_bounds: &'a [Box3],
    pub same: f64,
}

impl Tracer<'_> {
    /// The faces of all the surfaces. An edge that has faces on just one surface is false. It is taken out
    /// and the surface is traced again, since a false edge that stops short may have spoilt a true face.
    pub fn all_regions(&self, surfaces: &[Surface], patches: &[Patches]) -> Vec<Region> {
        let wires = &self.wire_frame.edges;
        let mut edges_on = vec![Vec::new(); surfaces.len()];
        for (i, wire) in wires.iter().enumerate() {
            wire.surfaces.iter().for_each(|&surface| edges_on[surface].push(i));
        }
        let trace = |i: usize, edges: &[usize]| self.regions(i, &surfaces[i], &patches[i], edges);
        let mut regions: Vec<Vec<Region>> = edges_on.iter().enumerate().map(|(i, edges)| trace(i, edges)).collect();
        for _ in 0..MAX_RETRACINGS {
            let (mut first_surface, mut is_shared) = (vec![None; wires.len()], vec![false; wires.len()]);
            for region in regions.iter().flatten() {
                for coedge in region.loops.iter().flatten() {
                    is_shared[coedge.edge] |=
                        *first_surface[coedge.edge].get_or_insert(region.surface) != region.surface;
                }
            }
            let mut changed = false;
            for (i, edges) in edges_on.iter_mut().enumerate() {
                let is_false = |edge: usize| !is_shared[edge] && !wires[edge].is_seam;
                if edges.iter().any(|&edge| is_false(edge) && first_surface[edge] == Some(i)) {
                    edges.retain(|&edge| !is_false(edge));
                    (regions[i], changed) = (trace(i, edges), true);
                }
            }
            if !changed {
                break;
            }
        }
        regions.into_iter().flatten().collect()
    }

    /// The faces that `edges` bound on the surface with this index.
    fn regions(&self, index: usize, surface: &Surface, patches: &Patches, edges: &[usize]) -> Vec<Region> {
        let coedge = |half: usize| Coedge { edge: edges[half / 2], forward: half.is_multiple_of(2) };
        let next = self.successors(surface, edges);
        let mut loop_of = vec![usize::MAX; next.len()];
        let (mut faces, mut holes) = (Vec::new(), Vec::new());
        for first in 0..next.len() {
            let (mut ring, mut half) = (Vec::new(), first);
            while loop_of[half] == usize::MAX {
                loop_of[half] = first;
                ring.push(half);
                half = next[half];
            }
            let coedges: Vec<Coedge> = ring.iter().map(|&half| coedge(half)).collect();
            let Some((patch, normal)) = self.common_patch(&coedges, surface, patches) else { continue };
            // An edge that the loop runs along both ways encloses nothing, exactly.
            let origin = self.wire_frame.vertices[self.wire_frame.edges[coedges[0].edge].vertices[0]];
            let enclosing = ring.iter().filter(|&&half| loop_of[half ^ 1] != first);
            let area: Vec3 = enclosing.map(|&half| self.swept_area(coedge(half), origin)).sum();
            let bounds = coedges.iter().fold(Box3::EMPTY, |all, c| all.union(self.edge_bounds[c.edge]));
            let k = normal.abs().imax();
            let area = area[k] * normal[k].signum();
            let region = Region { surface: index, patch, loops: vec![coedges], bounds, normal };
            if area > 0.0 { faces.push((area, region)) } else { holes.push(region) }
        }
        if !faces.is_empty() && !holes.is_empty() {
            self.place_holes(&mut faces, holes);
        }
        faces.into_iter().map(|(_, region)| region).collect()
    }

    /// For each half edge, the one that follows it around the face on its left. Half `2i` runs along
    /// `edges[i]`, and `2i + 1` against it.
    fn successors(&self, surface: &Surface, edges: &[usize]) -> Vec<usize> {
        let wire = |half: usize| &self.wire_frame.edges[edges[half / 2]];
        let mut halves: Vec<(usize, usize)> =
            (0..2 * edges.len()).map(|half| (wire(half).vertices[half % 2], half)).collect();
        halves.sort_unstable();
        let mut next = vec![0; halves.len()];
        for fan in halves.chunk_by(|a, b| a.0 == b.0) {
            let mut order: Vec<(f64, usize)> = fan.iter().map(|&(_, half)| (0.0, half)).collect();
            if fan.len() > 2 {
                // Chords of one length sort edges that leave in the same direction by how they curve.
                let length = |half: usize| wire(half).span.point(0.0).distance(wire(half).span.point(1.0));
                let step =
                    fan.iter().map(|&(_, half)| length(half)).fold(f64::INFINITY, f64::min).min(3000.0 * self.same)
                        / 2.0;
                let chords: Vec<[Point3; 2]> =
                    fan.iter().map(|&(_, half)| chord(&wire(half).span, half % 2, step)).collect();
                let normal = chords.iter().map(|chord| surface.normal(chord[1])).sum::<Vec3>().normalize_or(Vec3::Z);
                let (x, y) = basis(normal);
                for (entry, [from, to]) in order.iter_mut().zip(chords) {
                    entry.0 = (to - from).dot(&y).atan2((to - from).dot(&x));
                }
                order.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            for (i, &(_, half)) in order.iter().enumerate() {
                next[half ^ 1] = order[(i + order.len() - 1) % order.len()].1;
            }
        }
        next
    }

    /// The patch just inside the loop and a normal there, unless the loop strays over several.
    fn common_patch(&self, coedges: &[Coedge], surface: &Surface, patches: &Patches) -> Option<(u32, Vec3)> {
        if coedges.is_empty() || surface.is_plane() {
            return coedges.first().map(|_| (0, surface.axis().1));
        }
        let mut votes: Map<u32, (f64, Vec3)> = Map::default();
        for coedge in coedges {
            let span = &self.wire_frame.edges[coedge.edge].span;
            let (middle, length) = (span.point(0.5), span.point(0.0).distance(span.point(1.0)));
            let heading = span.curve.velocity(span.parameter(0.5)).normalize_or_zero();
            let inside =
                middle + surface.normal(middle).cross(&heading) * self.same * if coedge.forward { 1.5 } else { -1.5 };
            let vote = votes.entry(patches.at(inside)).or_default();
            *vote = (vote.0 + length, vote.1 + surface.normal(inside) * length);
        }
        let (&patch, &(most, normal)) = votes.iter().max_by(|a, b| a.1.0.total_cmp(&b.1.0))?;
        // The side of a very short edge is uncertain.
        let astray = votes.values().map(|vote| vote.0).sum::<f64>() - most;
        (astray < 8.0 * self.same).then_some((patch, normal.try_unit()?))
    }

    /// The vector area of the fan from `origin` to the edge.
    fn swept_area(&self, coedge: Coedge, origin: Point3) -> Vec3 {
        let wire = &self.wire_frame.edges[coedge.edge];
        let [a, b] = wire.vertices.map(|v| self.wire_frame.vertices[v] - origin);
        let bulge = match &wire.span.curve {
            Curve::Line { .. } => Vec3::zeros(),
            Curve::Ellipse { major, minor, .. } => {
                let sweep = wire.span.range[1] - wire.span.range[0];
                major.cross(minor) * (sweep - sweep.sin())
            }
            Curve::Spline(_) => {
                let points: Vec<Point3> = (0..=16).map(|i| wire.span.point(f64::from(i) / 16.0)).collect();
                points.windows(2).map(|w| (w[0] - points[0]).cross(&(w[1] - points[0]))).sum()
            }
        };
        (a.cross(&b) + bulge) * if coedge.forward { 0.5 } else { -0.5 }
    }

    /// Gives each clockwise loop to the smallest face around it.
    fn place_holes(&self, faces: &mut [(f64, Region)], holes: Vec<Region>) {
        let index = Index3::new(faces.iter().map(|(_, face)| face.bounds.grown(self.same)));
        for mut hole in holes {
            let edge = hole.loops[0][0].edge;
            let point = self.wire_frame.edges[edge].span.point(0.5);
            let surrounds = |&i: &usize| {
                let face = &faces[i].1;
                let camera = self.shadows.facing(face.normal);
                let flat = self.shadows.frame(camera).project(point);
                face.patch == hole.patch
                    && face.loops[0].iter().all(|coedge| coedge.edge != edge)
                    && self.shadows.encloses(self.wire_frame, camera, &face.loops[0], flat)
            };
            let around = index.overlapping(Box3::around([point])).filter(surrounds);
            if let Some(i) = around.min_by(|&i, &j| faces[i].0.total_cmp(&faces[j].0)) {
                faces[i].1.loops.append(&mut hole.loops);
            }
        }
    }
}

/// The chord of about length `step` from one end of the span into it.
fn chord(span: &Span, end: usize, step: f64) -> [Point3; 2] {
    let t = span.range[end];
    let advance = (step / span.curve.velocity(t).norm()).min(span.range[1] - span.range[0]);
    [span.curve.point(t), span.curve.point(if end == 0 { t + advance } else { t - advance })]
}
