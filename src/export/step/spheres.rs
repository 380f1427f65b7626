//! Faces that cover both poles of their sphere. OpenCascade turns such a face inside out, so it is
//! written without a seam, about an axis that leaves through a hole.

use crate::geom::{Point3, Surface, Vec3, prelude::*};
use crate::solid::{Coedge, Face, Patch, Solid};

pub fn covers_both_poles(solid: &Solid, face: &Face, same: f64) -> bool {
    matches!(face.surface, Surface::Sphere { .. }) && {
        let patch = Patch::new(solid, face, same);
        poles(face, face.surface.axis().1).iter().all(|&pole| patch.covers(pole))
    }
}

/// An axis for a face with no seam: one pole is off the face, and both are far from its edges.
pub fn open_axis(solid: &Solid, face: &Face, clearest: Vec3) -> Vec3 {
    let (patch, center) = (Patch::new(solid, face, solid.tolerance().same), face.surface.axis().0);
    let is_open = |axis: &Vec3| !poles(face, *axis).iter().all(|&pole| patch.covers(pole));
    if is_open(&clearest) {
        return clearest;
    }
    let ways = |ring: &Vec<Coedge>| {
        let points =
            ring.iter().flat_map(|coedge| (0..16).map(|i| solid.edges[coedge.edge].point(f64::from(i) / 16.0)));
        points.map(|p| (p - center).normalize()).collect::<Vec<_>>()
    };
    let rings: Vec<Vec<Vec3>> = face.loops.iter().map(ways).collect();
    // The middle of a hole, or of a chord across it in case it is bent.
    let middles = rings.iter().flat_map(|ring| {
        let chords = (0..8).map(|i| ring[i * ring.len() / 16] + ring[(i + 8) * ring.len() / 16]);
        chords.chain([ring.iter().sum()]).filter_map(Vec3::try_unit)
    });
    let nearness = |axis: &Vec3| rings.iter().flatten().map(|way| way.dot(axis).abs()).fold(0.0, f64::max);
    middles.filter(is_open).take(64).min_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap_or(clearest)
}

fn poles(face: &Face, axis: Vec3) -> [Point3; 2] {
    let center = face.surface.axis().0;
    [axis, -axis].map(|way| center - way * face.surface.distance(center))
}
