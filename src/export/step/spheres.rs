//! Where the poles of a sphere are put. OpenCascade turns a face that covers both inside out, so it is written
//! without a seam, about an axis that leaves through a hole.

use crate::geom::{Point3, Surface, Vec3, prelude::*};
use crate::solid::{Coedge, Face, Patch, Solid};
use std::f64::consts::PI;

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

/// For a band round a ball, an axis square to `normal` with neither pole on it: the first such of the `likely` ones, or
/// else the middle one of all such. Failing that, the likeliest.
pub fn axis_off_face(solid: &Solid, face: &Face, normal: Vec3, likely: Vec<Vec3>) -> Vec3 {
    /// Two degrees apart.
    const TRIES: u32 = 90;
    let patch = Patch::new(solid, face, solid.tolerance().same);
    let is_off = |axis: &Vec3| !poles(face, *axis).iter().any(|&pole| patch.covers(pole));
    likely.iter().copied().find(is_off).unwrap_or_else(|| {
        let turned = |step: u32| {
            let (sine, cosine) = (PI * f64::from(step) / f64::from(TRIES)).sin_cos();
            likely[0] * cosine + normal.cross(&likely[0]) * sine
        };
        let off = Vec::from_iter((0..TRIES).map(turned).filter(is_off));
        off.get(off.len() / 2).copied().unwrap_or(likely[0])
    })
}

fn poles(face: &Face, axis: Vec3) -> [Point3; 2] {
    let center = face.surface.axis().0;
    [axis, -axis].map(|way| center - way * face.surface.distance(center))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Curve;
    use crate::solid::Edge;

    #[test]
    fn a_band_round_a_ball_gets_its_poles_in_its_two_openings() {
        let (center, depth) = (Point3::origin(), 1.2_f64);
        let parallel = |angle: f64, vertex| Edge {
            curve: Curve::Ellipse {
                center: center - Vec3::Z * angle.sin(),
                major: Vec3::X * angle.cos(),
                minor: Vec3::Y * angle.cos(),
            },
            range: [0.0, 2.0 * PI],
            vertices: [vertex; 2],
        };
        let seam = Edge {
            curve: Curve::Ellipse { center, major: Vec3::X, minor: Vec3::NEG_Z },
            range: [0.0, depth],
            vertices: [0, 1],
        };
        let path = [(0, true), (2, true), (0, false), (1, false)].map(|(edge, forward)| Coedge { edge, forward });
        let band = Face { surface: Surface::Sphere { center, radius: 1.0 }, outward: true, loops: vec![path.to_vec()] };
        let solid = Solid {
            vertices: vec![seam.point(0.0), seam.point(1.0)],
            edges: vec![seam, parallel(0.0, 0), parallel(depth, 1)],
            faces: vec![band.clone()],
            ..Solid::default()
        };
        let axis = axis_off_face(&solid, &band, Vec3::Y, vec![Vec3::new(-0.6, 0.0, -0.8)]);
        assert!(axis.z.abs() > 0.999, "{axis}");
    }
}
