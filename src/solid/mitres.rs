//! Fillets that run into each other in a sharp edge.

use super::Solid;
use crate::geom::Surface;

impl Solid {
    /// Whether two cylinders that each run smoothly into a flat face meet in a curve.
    pub fn has_mitred_fillets(&self) -> bool {
        let (sides, same) = (self.faces_by_edge(), self.tolerance().same);
        let is_fillet = |&face: &usize| {
            let own = &self.faces[face].surface;
            let runs_into_a_flat = |edge: usize| {
                let mut flats =
                    sides[edge].iter().map(|&other| &self.faces[other].surface).filter(|one| one.is_plane());
                flats.any(|flat| own.touches_along(flat, &self.edges[edge].span(), same))
            };
            matches!(own, Surface::Cylinder { .. })
                && self.faces[face].coedges().any(|side| runs_into_a_flat(side.edge))
        };
        let mut edges = self.edges.iter().zip(&sides);
        edges.any(|(edge, faces)| faces.len() == 2 && edge.span().is_traced() && faces.iter().all(is_fillet))
    }
}
