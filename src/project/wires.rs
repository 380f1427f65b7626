//! The space curves that a view may show: edges, silhouettes and the outlines of cuts.

use super::{Camera, contours};
use crate::geom::{PARALLEL, Point3, Span, Surface, TANGENT, Vec3, prelude::*};
use crate::solid::{Edge, Face, Skin, Solid};

/// Where along an edge its faces are compared.
const SHARES: [f64; 3] = [0.5, 0.13, 0.87];
/// How far from an edge the lie of its face is probed, in tolerances.
const PROBE: f64 = 10.0;

pub struct Wire {
    pub span: Span,
    pub optional: bool,
    /// A surface that holds the wire and is seen edge-on, so that the shadow is a line or an arc.
    pub wall: Option<Surface>,
    /// The cut that it is an outline of.
    pub cut: Option<usize>,
}

/// How faces meet at an edge.
pub struct Joint {
    /// Each face, and whether it runs forward along the edge. A seam has none.
    faces: Vec<(usize, bool)>,
    tangent: bool,
}

pub fn joints(solid: &Solid) -> Vec<Joint> {
    let mut faces = vec![Vec::new(); solid.edges.len()];
    for (index, face) in solid.faces.iter().enumerate() {
        face.border().iter().for_each(|coedge| faces[coedge.edge].push((index, coedge.forward)));
    }
    let joint = |(faces, edge): (Vec<(usize, bool)>, &Edge)| {
        let tangent = <[_; 2]>::try_from(&faces[..]).is_ok_and(|pair| {
            let [a, b] = pair.map(|(face, _)| &solid.faces[face]);
            let limit = if a.surface.is_plane() && b.surface.is_plane() { PARALLEL } else { TANGENT };
            SHARES.iter().map(|&share| edge.point(share)).all(|p| a.normal(p).distance(b.normal(p)) < limit)
        });
        Joint { faces, tangent }
    };
    faces.into_iter().zip(&solid.edges).map(joint).collect()
}

pub fn wires(skin: &Skin, joints: &[Joint], camera: &Camera) -> Vec<Wire> {
    let (solid, toward) = (skin.solid, camera.frame.toward);
    let wall = |face: &Face| Some(face.surface).filter(|surface| surface.is_extruded_along(toward));
    let mut wires = Vec::new();
    for (edge, joint) in solid.edges.iter().zip(joints).filter(|(_, joint)| !joint.faces.is_empty()) {
        let in_plane =
            |height: f64| SHARES.iter().all(|&s| (edge.point(s).coords.dot(&toward) - height).abs() <= skin.same);
        let optional = if camera.cuts.iter().any(|cut| in_plane(cut.height)) {
            !outlines_cut(skin, edge, joint, toward)
        } else {
            joint.tangent && !folds(skin, edge, joint, toward)
        };
        let wall = joint.faces.iter().find_map(|&(face, _)| wall(&solid.faces[face]));
        wires.push(Wire { span: edge.span(), optional, wall, cut: None });
    }
    for (patch, &bounds) in skin.patches.iter().zip(&skin.boxes) {
        let silhouettes = contours::silhouettes(patch, bounds, toward, skin.same);
        wires.extend(silhouettes.into_iter().map(|span| Wire { span, optional: false, wall: None, cut: None }));
        for (index, cut) in camera.cuts.iter().enumerate() {
            for span in contours::section(patch, bounds, toward, cut.height, skin.same) {
                let optional = patch.face.normal(span.point(0.5)).cross(&toward).norm() < TANGENT;
                wires.push(Wire { span, optional, wall: wall(patch.face), cut: Some(index) });
            }
        }
    }
    wires
}

/// Whether a tangent edge is also a silhouette, or borders a face that is seen edge-on.
fn folds(skin: &Skin, edge: &Edge, joint: &Joint, toward: Vec3) -> bool {
    SHARES.iter().all(|&share| {
        let facings = joint.faces.iter().map(|&(face, forward)| {
            let face = &skin.solid.faces[face];
            let facing = face.normal(beside(edge, share, face, forward, skin.same)).dot(&toward);
            if facing.abs() < PARALLEL { 0.0 } else { facing }
        });
        facings.product::<f64>() <= 0.0
    })
}

/// Whether an edge in a cutting plane has cut material on just one side.
fn outlines_cut(skin: &Skin, edge: &Edge, joint: &Joint, toward: Vec3) -> bool {
    let recedes = |&&(face, forward): &&(usize, bool)| {
        let face = &skin.solid.faces[face];
        let step = beside(edge, 0.5, face, forward, skin.same) - nearest_on(face, edge.point(0.5));
        step.dot(&toward) < -PARALLEL * PROBE * skin.same
    };
    joint.faces.iter().filter(recedes).count() % 2 == 1
}

/// A point of the face, a little way in from its edge.
fn beside(edge: &Edge, share: f64, face: &Face, forward: bool, same: f64) -> Point3 {
    let t = edge.range[0] + (edge.range[1] - edge.range[0]) * share;
    let (p, heading) = (edge.curve.point(t), edge.curve.velocity(t).normalize_or_zero());
    nearest_on(face, p + face.normal(p).cross(&heading) * same * if forward { PROBE } else { -PROBE })
}

fn nearest_on(face: &Face, p: Point3) -> Point3 {
    let (distance, normal) = face.surface.locate(p);
    p - normal * distance
}
