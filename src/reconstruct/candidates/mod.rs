//! Every edge and face that the part may have. A solid is a choice among these faces.

mod carriers;
mod faces;
mod patch;
mod queries;
mod shadows;
mod wire_frame;

pub use carriers::TANGENT;
pub use faces::Region;
pub use queries::Cover;
pub use wire_frame::Wire;

use super::evidence::Evidence;
use super::surfaces::{Sheath, Surfaces};
use crate::geom::{Box3, Map, Point3, Surface, Tolerance, Vec3, prelude::*};
use patch::Patches;
use shadows::Shadows;
use wire_frame::WireFrame;

/// More than this many candidate surfaces or vertices, and a sheet is refused. The largest corpus
/// parts need a few hundred and a few thousand.
const MAX_SURFACES: usize = 20_000;
const MAX_VERTICES: usize = 100_000;

/// A face's use of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub face: usize,
    pub forward: bool,
}

pub struct Candidates {
    pub surfaces: Vec<Surface>,
    /// The surfaces from this one on rest on no drawn line of their own.
    pub first_guess: usize,
    pub wire_frame: WireFrame,
    pub faces: Vec<Region>,
    /// For each edge. Empty for one that no solid can have.
    pub uses: Vec<Vec<Use>>,
    pub bounds: Box3,
    pub tolerance: Tolerance,
    patches: Vec<Patches>,
    shadows: Shadows,
    hole_indexes: Vec<std::cell::OnceCell<Box<crate::geom::Index3>>>,
    edge_bounds: Vec<Box3>,
}

impl Candidates {
    /// `None` if there are too many, or the time runs out.
    pub fn new(
        Surfaces { mut sheaths, first_guess }: Surfaces,
        evidence: &Evidence,
        max_vertices: usize,
    ) -> Option<Self> {
        let (same, first_cutter) = (evidence.tolerance.same, sheaths.len());
        if first_cutter > MAX_SURFACES {
            return None;
        }
        sheaths.iter().enumerate().for_each(|(i, sheath)| log::trace!("surface {i}: {sheath:.4?}"));
        let frames = Shadows::frames(evidence.inks.iter().map(|ink| ink.frame));
        let directions: Vec<Vec3> = frames.iter().map(|frame| frame.toward).collect();
        let surfaces: Vec<Surface> = sheaths.iter().map(|sheath| sheath.surface).collect();
        let patches: Vec<Patches> = surfaces.iter().map(|&surface| Patches::new(surface, &directions)).collect();
        for ink in &evidence.inks {
            let heights = ink.view.section.iter().flat_map(|section| &section.cuts).filter_map(|cut| cut.height);
            let planes = heights.map(|offset| Surface::Plane { normal: ink.frame.toward, offset });
            sheaths.extend(planes.map(|surface| Sheath { surface, domain: evidence.bounds }));
        }
        // There are seldom fewer vertices than carriers.
        let max_vertices = max_vertices.min(MAX_VERTICES);
        let carriers = carriers::carriers(&sheaths, first_cutter, &patches, evidence, max_vertices)?;
        log::trace!("{} carriers", carriers.len());
        let give_up = |vertices: usize| vertices > max_vertices || evidence.is_late();
        let wire_frame = WireFrame::new(&carriers, &surfaces, same, give_up)?;

        let shadows = Shadows::new(&frames, wire_frame.edges.len(), same);
        let edge_bounds: Vec<Box3> = wire_frame.edges.iter().map(|wire| wire.span.bounds()).collect();
        let tracer = faces::Tracer { wire_frame: &wire_frame, shadows: &shadows, edge_bounds: &edge_bounds, same };
        let faces = drop_twins(tracer.all_regions(&surfaces, &patches), &surfaces, &wire_frame, same);
        if log::log_enabled!(log::Level::Trace) {
            for (i, (wire, uses)) in wire_frame.edges.iter().zip(uses_of(&faces, edge_bounds.len())).enumerate() {
                let (ends, faces) = (
                    wire.vertices.map(|v| wire_frame.vertices[v].to_array()),
                    uses.iter().map(|using| (using.face, faces[using.face].surface)),
                );
                log::trace!("edge {i}: {ends:.4?} on {:?}, faces {:?}", wire.surfaces, Vec::from_iter(faces));
            }
        }
        let (faces, uses) = drop_dangling(faces, wire_frame.edges.len());
        log::debug!(
            "{} surfaces, {} vertices, {} edges, {} faces",
            surfaces.len(),
            wire_frame.vertices.len(),
            wire_frame.edges.len(),
            faces.len()
        );
        let hole_indexes = faces.iter().map(|_| Default::default()).collect();
        let (bounds, tolerance) = (evidence.bounds, evidence.tolerance);
        Some(Self {
            surfaces,
            first_guess,
            wire_frame,
            faces,
            uses,
            bounds,
            tolerance,
            patches,
            shadows,
            hole_indexes,
            edge_bounds,
        })
    }
}

fn uses_of(faces: &[Region], edge_count: usize) -> Vec<Vec<Use>> {
    let mut uses = vec![Vec::new(); edge_count];
    for (face, region) in faces.iter().enumerate() {
        for coedge in region.loops.iter().flatten() {
            uses[coedge.edge].push(Use { face, forward: coedge.forward });
        }
    }
    uses
}

/// A very narrow face may lie on two surfaces at once. The one on the more curved surface is kept.
fn drop_twins(mut faces: Vec<Region>, surfaces: &[Surface], wire_frame: &WireFrame, same: f64) -> Vec<Region> {
    let mut by_edges: Map<Vec<usize>, usize> = Map::default();
    let mut alive = vec![true; faces.len()];
    for (i, face) in faces.iter().enumerate().filter(|(_, face)| face.loops.len() == 1) {
        let mut edges: Vec<usize> = face.loops[0].iter().map(|coedge| coedge.edge).collect();
        let middle = Point3::mean(edges.iter().map(|&edge| wire_frame.edges[edge].span.point(0.5)));
        edges.sort_unstable();
        if let Some(j) = by_edges.insert(edges, i) {
            let together = [i, j].iter().all(|&k| surfaces[faces[k].surface].distance(middle).abs() <= 2.0 * same);
            alive[if surfaces[face.surface].is_plane() { i } else { j }] &= !together;
        }
    }
    let mut alive = alive.into_iter();
    faces.retain(|_| alive.next() == Some(true));
    faces
}

/// A face that is alone at one of its edges can close no solid, and its loss may leave others alone.
fn drop_dangling(faces: Vec<Region>, edge_count: usize) -> (Vec<Region>, Vec<Vec<Use>>) {
    let mut uses = uses_of(&faces, edge_count);
    let mut alive = vec![true; faces.len()];
    let mut lonely: Vec<usize> = (0..edge_count).collect();
    while let Some(edge) = lonely.pop() {
        let [Use { face, .. }] = uses[edge][..] else { continue };
        log::trace!("face {face} on {} is alone at edge {edge}", faces[face].surface);
        alive[face] = false;
        for coedge in faces[face].loops.iter().flatten() {
            uses[coedge.edge].retain(|other| other.face != face);
            lonely.push(coedge.edge);
        }
    }
    let faces: Vec<Region> = faces.into_iter().zip(alive).filter_map(|(face, alive)| alive.then_some(face)).collect();
    let uses = uses_of(&faces, edge_count);
    (faces, uses)
}
