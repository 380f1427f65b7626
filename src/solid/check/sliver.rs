use super::{Defect, Solid};
use crate::geom::{Index3, Span};
use crate::solid::Face;

/// An edge runs beside another if it stays within this share of its own size of it.
const BESIDE: f64 = 0.05;

/// No two loops of a face touch, without a corner there, and then run side by side, as circles of all but one size
/// do. Nor does an edge of one lie on the other. Other systems read the sliver between them as a crossing.
pub fn check(solid: &Solid, face: &Face, play: f64) -> Result<(), Defect> {
    if face.loops.len() < 2 {
        return Ok(());
    }
    let rings = face.loops.iter().enumerate();
    let edges = Vec::from_iter(rings.flat_map(|(ring, all)| all.iter().map(move |one| (ring, &solid.edges[one.edge]))));
    let boxes = Vec::from_iter(edges.iter().map(|(_, edge)| edge.span().bounds().grown(play)));
    let index = Index3::new(boxes.iter().copied());
    for ((ring, edge), bounds) in edges.iter().zip(&boxes) {
        for (_, other) in index.overlapping(*bounds).map(|i| edges[i]).filter(|(own, _)| own != ring) {
            let shares_a_corner = edge.vertices.iter().any(|vertex| other.vertices.contains(vertex));
            if shares_a_corner && !std::ptr::eq(*edge, other) && lies_on(&edge.span(), &other.span(), play) {
                return Err(Defect::Sliver { at: edge.point(0.5) });
            }
            if !shares_a_corner
                && runs_beside(&edge.span(), &other.span())
                && let Some(&at) = edge.span().common_points(&other.span(), play).first()
            {
                return Err(Defect::Sliver { at });
            }
        }
    }
    Ok(())
}

fn lies_on(edge: &Span, other: &Span, play: f64) -> bool {
    [0.0, 0.5, 1.0].into_iter().all(|share| other.nearest(edge.point(share)).1 <= play)
}

fn runs_beside(edge: &Span, other: &Span) -> bool {
    let reach = BESIDE * edge.bounds().size().norm();
    [0.0, 0.25, 0.5, 0.75].into_iter().all(|share| other.nearest(edge.point(share)).1 <= reach)
}
