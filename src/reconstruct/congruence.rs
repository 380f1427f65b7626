use crate::geom::{Box3, Index3, Mat3, Point3, Span, Tolerance, Vec3, prelude::*};
use crate::solid::Solid;

/// Whether shifts and quarter turns bring the edges of one solid onto those of the other.
pub fn congruent(a: &Solid, b: &Solid, tolerance: Tolerance) -> bool {
    if a.faces.len() != b.faces.len() || (a.volume() - b.volume()).abs() > 1e-4 * a.volume() {
        return false;
    }
    let (own, other, reach) = (outline(a), outline(b), 4.0 * tolerance.same);
    let (from, to) = (a.bounds().center(), b.bounds().center());
    let index = Index3::new(other.iter().map(|span| span.bounds().grown(reach)));
    let lands = |p: Point3| index.overlapping(Box3::around([p])).any(|i| other[i].nearest(p).1 <= reach);
    let ways = Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let mut turns = ways.clone().flat_map(|x| {
        ways.clone().filter(move |y| x.dot(y) == 0.0).map(move |y| Mat3::from_columns(&[x, y, x.cross(&y)]))
    });
    turns.any(|turn| {
        own.iter().all(|span| [0.2, 0.7].iter().all(|&share| lands(to + turn * (span.point(share) - from))))
    })
}

/// The edges between different faces. Where the seams lie is no part of the shape.
fn outline(solid: &Solid) -> Vec<Span> {
    let mut faces_at = vec![Vec::new(); solid.edges.len()];
    for (i, face) in solid.faces.iter().enumerate() {
        face.loops.iter().flatten().for_each(|coedge| faces_at[coedge.edge].push(i));
    }
    let between = solid.edges.iter().zip(faces_at).filter(|(_, faces)| faces.first() != faces.last());
    between.map(|(edge, _)| Span { curve: edge.curve.clone(), range: edge.range }).collect()
}
