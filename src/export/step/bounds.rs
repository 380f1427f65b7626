//! Which loop of a face is its outer bound.

use crate::geom::{Point3, Surface};
use crate::solid::{Chart, Coedge, Face, Smooth, Solid};
use std::f64::consts::PI;

/// Into how many stretches an edge is cut to follow it, so that none makes half a turn.
const STRETCHES: u32 = 8;

/// Whether each bound is an outer one, in the order in which they are written.
pub fn outer_bounds(smooth: &Smooth) -> Vec<bool> {
    let solid = &smooth.solid;
    let lumps = solid.lumps.iter().filter(|lump| !lump.outer.is_empty());
    let mut bounds = Vec::new();
    for face in lumps.flat_map(|lump| lump.outer.iter().chain(lump.voids.iter().flatten())) {
        let (is_swept, face) = (smooth.support(*face).analytic().is_none(), &solid.faces[*face]);
        let (outer, first) = (if is_swept { Some(0) } else { outer_loop(solid, face) }, bounds.len());
        bounds.extend((0..face.loops.len()).filter(|&i| !face.loops[i].is_empty()).map(|i| Some(i) == outer));
        // A face with no edges is bounded by one vertex.
        bounds.resize(bounds.len().max(first + 1), false);
    }
    bounds
}

/// The position of the loop that surrounds the others. With no seam, none does on a ball, or between two rims.
fn outer_loop(solid: &Solid, face: &Face) -> Option<usize> {
    let mut rings = (0..face.loops.len()).filter(|&i| !face.loops[i].is_empty());
    if face.surface.is_plane() {
        return rings.find(|&i| solid.face_area(&face.within(&face.loops[i])) > 0.0);
    }
    let seamed = rings.clone().find(|&i| face.within(&face.loops[i]).border().len() < face.loops[i].len());
    let is_open =
        || matches!(face.surface, Surface::Sphere { .. }) || face.loops.iter().any(|ring| is_rim(solid, face, ring));
    seamed.or_else(|| rings.next().filter(|_| face.loops.len() == 1 || !is_open()))
}

/// Whether the loop runs around the axis, or around the tube of a torus.
fn is_rim(solid: &Solid, face: &Face, ring: &[Coedge]) -> bool {
    let along = |coedge: &Coedge| {
        let (edge, forward) = (&solid.edges[coedge.edge], coedge.forward);
        (0..=STRETCHES)
            .map(move |i| edge.point(f64::from(if forward { i } else { STRETCHES - i }) / f64::from(STRETCHES)))
    };
    let points: Vec<Point3> = ring.iter().flat_map(along).collect();
    let places = Chart::of(solid, face).unroll(&points, 0.0);
    places.first().zip(places.last()).is_some_and(|(first, last)| (last - first).amax() > PI)
}
