//! Geometric questions about candidate faces.

use super::{Candidates, Use, Wire};
use crate::geom::{
    ASKEW, Box2, Box3, Curve, Curve2, Frame, Index2, Index3, Point2, Point3, Span, Surface, Vec3, prelude::*,
};

/// A face with more holes than this gets an index of them.
const FEW_HOLES: usize = 6;

impl Candidates {
    pub fn edge(&self, edge: usize) -> &Wire {
        &self.wire_frame.edges[edge]
    }

    pub fn surface_of(&self, face: usize) -> &Surface {
        &self.surfaces[self.faces[face].surface]
    }

    pub fn frame(&self, camera: usize) -> &Frame {
        self.shadows.frame(camera)
    }

    pub fn shadow(&self, camera: usize, edge: usize) -> Option<&Curve2> {
        self.shadows.of(&self.wire_frame, camera, edge)
    }

    /// Which way the surface's own normal points as the camera sees it: 1 at it, -1 away, 0 edge-on.
    pub fn facing(&self, face: usize, camera: usize) -> i8 {
        let toward = self.frame(camera).toward;
        match self.surface_of(face).is_extruded_along(toward) {
            true => 0,
            false => self.faces[face].normal.dot(&toward).signum() as i8,
        }
    }

    /// At the middle of the edge, the surface's normal and the direction into the face.
    pub fn bearing(&self, edge: usize, using: Use) -> (Vec3, Vec3) {
        let span = &self.edge(edge).span;
        let normal = self.surface_of(using.face).normal(span.point(0.5));
        let inward = normal.cross(&span.curve.velocity(span.parameter(0.5))).normalize_or_zero();
        (normal, if using.forward { inward } else { -inward })
    }

    /// The height at which the face's patch lies over a point of the camera's view.
    fn height_of(&self, face: usize, camera: usize, p: Point2) -> Option<f64> {
        let (region, frame) = (&self.faces[face], self.frame(camera));
        let hits = self.surfaces[region.surface].hits(frame.lift(p, 0.0), frame.toward);
        let badness = |&height: &f64| {
            let point = frame.lift(p, height);
            let astray = self.patches[region.surface].at(point) != region.patch;
            point.distance(point.sup(&region.bounds.min).inf(&region.bounds.max))
                + f64::from(astray) * self.tolerance.loose
        };
        if hits.len() == 1 { Some(hits[0]) } else { hits.into_iter().min_by(|a, b| badness(a).total_cmp(&badness(b))) }
    }

    /// The positions in `loops` of the holes that may reach into `region`.
    fn holes_near(&self, face: usize, region: Box3) -> Vec<usize> {
        let loops = &self.faces[face].loops;
        if loops.len() <= FEW_HOLES {
            return (1..loops.len()).collect();
        }
        let around = |ring: &Vec<crate::solid::Coedge>| {
            ring.iter().fold(Box3::EMPTY, |all, c| all.union(self.edge_bounds[c.edge]))
        };
        let index = self.hole_indexes[face].get_or_init(|| Box::new(Index3::new(loops[1..].iter().map(around))));
        index.overlapping(region.grown(self.tolerance.loose)).map(|i| i + 1).collect()
    }

    /// The height at which the face covers a point of the camera's view, if it does.
    pub fn covers(&self, face: usize, camera: usize, p: Point2) -> Option<f64> {
        let encloses = |ring: usize| self.shadows.encloses(&self.wire_frame, camera, &self.faces[face].loops[ring], p);
        let height = encloses(0).then(|| self.height_of(face, camera, p))??;
        let point = self.frame(camera).lift(p, height);
        (!self.holes_near(face, Box3::around([point])).into_iter().any(encloses)).then_some(height)
    }

    /// A point well inside the face, and the camera that sees the face best.
    pub fn inner_point(&self, face: usize) -> Option<(Point3, usize)> {
        let region = &self.faces[face];
        let camera = self.shadows.facing(region.normal);
        let widest_through = |coedge: &crate::solid::Coedge| {
            let start = self.frame(camera).project(self.edge(coedge.edge).span.point(0.437));
            let mut stops = Vec::new();
            for ring in &region.loops {
                self.shadows.crossings(&self.wire_frame, camera, ring, start, &mut |t| stops.push(t));
            }
            stops.sort_by(f64::total_cmp);
            let widths = stops.chunks_exact(2).map(|w| (w[1] - w[0], start + ASKEW * (w[0] + 0.473 * (w[1] - w[0]))));
            widths.max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (_, p) = region.loops[0].iter().take(4).filter_map(widest_through).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((self.frame(camera).lift(p, self.height_of(face, camera, p)?), camera))
    }

    /// The face's box without its rim, so that the boxes of faces that only share an edge seldom overlap.
    pub fn inner_bounds(&self, face: usize) -> Box3 {
        let (bounds, same) = (self.faces[face].bounds, self.tolerance.same);
        let margin = bounds.size().map(|size| if size > 8.0 * same { 3.0 * same } else { -same });
        Box3 { min: bounds.min + margin, max: bounds.max - margin }
    }

    /// Whether the faces pass through each other. The papers add a cutting edge there, which no solid
    /// may have; it comes to the same to allow only one of the two faces.
    pub fn cross(&self, first: usize, second: usize) -> bool {
        let (a, b, same) = (&self.faces[first], &self.faces[second], self.tolerance.same);
        let region = self.inner_bounds(first).intersection(self.inner_bounds(second));
        if a.surface == b.surface || region.is_empty() {
            return false;
        }
        let region = region.grown(8.0 * same);
        let rims = [first, second].map(|face| {
            let rings = std::iter::once(0).chain(self.holes_near(face, region));
            let edges = rings.flat_map(|ring| &self.faces[face].loops[ring]).map(|coedge| coedge.edge);
            edges.filter(|&edge| self.edge_bounds[edge].overlaps(&region)).collect::<Vec<usize>>()
        });
        let within = |face: usize, rim: &[usize], p: Point3| {
            let camera = self.shadows.facing(self.faces[face].normal);
            let frame = self.frame(camera);
            self.covers(face, camera, frame.project(p))
                .is_some_and(|height| (height - frame.height(p)).abs() < self.tolerance.loose)
                && rim.iter().all(|&edge| self.edge(edge).span.nearest(p).1 > 3.0 * same)
        };
        let runs_inside = |curve: &Curve, range: [f64; 2]| {
            let span = Span { curve: curve.clone(), range };
            let meetings = rims.iter().flatten().flat_map(|&edge| span.common_points(&self.edge(edge).span, same));
            let mut stops: Vec<f64> = meetings.map(|p| span.nearest(p).0).chain(range).collect();
            stops.sort_by(f64::total_cmp);
            let mut middles = stops.windows(2).map(|w| curve.point((w[0] + w[1]) / 2.0));
            middles.any(|p| within(first, &rims[0], p) && within(second, &rims[1], p))
        };
        let curves = self.surfaces[a.surface].meet(&self.surfaces[b.surface], region, same);
        curves.iter().any(|curve| curve.within(region).into_iter().any(|range| runs_inside(curve, range)))
    }

    pub fn cover(&self, camera: usize, faces: impl Iterator<Item = usize>) -> Cover<'_> {
        let faces: Vec<usize> = faces.filter(|&face| self.facing(face, camera) != 0).collect();
        let flat =
            |&face: &usize| Box2::around(self.faces[face].bounds.corners().map(|p| self.frame(camera).project(p)));
        Cover { index: Index2::new(faces.iter().map(flat)), candidates: self, camera, faces }
    }
}

/// Some of the candidate faces, indexed as one camera sees them.
pub struct Cover<'a> {
    candidates: &'a Candidates,
    camera: usize,
    faces: Vec<usize>,
    index: Index2,
}

impl Cover<'_> {
    /// The faces over a point of the view, each with its height.
    pub fn at(&self, p: Point2) -> impl Iterator<Item = (usize, f64)> {
        self.among(p, |_| true)
    }

    /// Like [`Cover::at`], for the faces that are `wanted`.
    pub fn among(&self, p: Point2, wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = (usize, f64)> {
        let near = self.index.overlapping(Box2::around([p])).map(|i| self.faces[i]).filter(move |&face| wanted(face));
        near.filter_map(move |face| Some((face, self.candidates.covers(face, self.camera, p)?)))
    }
}
