//! Every edge and face that the part may have. A solid is a choice among these faces.

mod carriers;
mod faces;
mod material;
mod patch;
mod queries;
mod shadows;
mod wire_frame;

pub use faces::Region;
pub use material::Material;
pub use queries::Cover;
pub use wire_frame::Wire;

use super::evidence::Evidence;
use super::surfaces::Surfaces;
use crate::geom::BoundedSurface;
use crate::geom::{Box3, Map, Point3, Surface, Tolerance, Vec3, prelude::*};
use patch::Patches;
use shadows::Shadows;
use wire_frame::WireFrame;

/// More than this many candidate surfaces or vertices, and a sheet is refused. The largest corpus
/// parts need a few hundred and a few thousand.
const MAX_SURFACES: usize = 20_000;
const MAX_VERTICES: usize = 100_000;
/// For tracing the faces at an edge.
const EFFORT_PER_EDGE: usize = 4;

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
    /// The faces that the views allow. `None` if there are too many, or the effort runs out.
    pub fn new(Surfaces { bounded, first_guess }: Surfaces, evidence: &Evidence, max_vertices: usize) -> Option<Self> {
        let cuts = evidence.views.iter().flat_map(|indexed| {
            let heights = indexed.view.section.iter().flat_map(|section| &section.cuts).filter_map(|cut| cut.height);
            heights.map(|offset| Surface::Plane { normal: indexed.frame.toward, offset })
        });
        let mut candidates = Self::traced(bounded, cuts.collect(), evidence, max_vertices, None)?;
        let faces = drop_dangling(std::mem::take(&mut candidates.faces), candidates.edge_bounds.len());
        Some(Self { first_guess, ..candidates.with_faces(faces) })
    }

    /// The faces that part the material from the rest of space, all of which lie on these surfaces.
    pub fn bounding(bounded: Vec<BoundedSurface>, evidence: &Evidence, material: &Material) -> Option<Self> {
        let mut candidates = Self::traced(bounded, Vec::new(), evidence, MAX_VERTICES, Some(material))?;
        let bounds = |face: usize| {
            candidates.inner_point(face).is_some_and(|(p, _)| material.ends_at(candidates.surface_of(face), p))
        };
        let mut kept = Vec::from_iter((0..candidates.faces.len()).map(bounds)).into_iter();
        let mut faces = std::mem::take(&mut candidates.faces);
        faces.retain(|_| kept.next() == Some(true));
        Some(candidates.with_faces(faces))
    }

    /// `cutters` split faces but bear none. With `material`, only the edges on its boundary are kept.
    fn traced(
        mut bounded: Vec<BoundedSurface>,
        cutters: Vec<Surface>,
        evidence: &Evidence,
        max_vertices: usize,
        material: Option<&Material>,
    ) -> Option<Self> {
        let (same, first_cutter) = (evidence.tolerance.same, bounded.len());
        if first_cutter > MAX_SURFACES {
            return None;
        }
        bounded.iter().enumerate().for_each(|(i, wall)| log::trace!("surface {i}: {wall:.4?}"));
        let frames = Shadows::frames(evidence.views.iter().map(|indexed| indexed.frame));
        let directions: Vec<Vec3> = frames.iter().map(|frame| frame.toward).collect();
        let surfaces: Vec<Surface> = bounded.iter().map(|wall| wall.surface).collect();
        let patches: Vec<Patches> = surfaces.iter().map(|&surface| Patches::new(surface, &directions)).collect();
        bounded.extend(cutters.into_iter().map(|surface| BoundedSurface { surface, domain: evidence.bounds }));
        // There are seldom fewer vertices than carriers.
        let max_vertices = max_vertices.min(MAX_VERTICES);
        let carriers = carriers::carriers(&bounded, first_cutter, &patches, evidence, max_vertices)?;
        let mut wire_frame = WireFrame::new(&carriers, &surfaces, same, max_vertices, &evidence.effort)?;
        if let Some(material) = material {
            wire_frame = material.outline(wire_frame, &carriers, &surfaces, &evidence.effort)?;
        }
        evidence.effort.spend(EFFORT_PER_EDGE * wire_frame.edges.len());

        let shadows = Shadows::new(&frames, wire_frame.edges.len(), same);
        let edge_bounds: Vec<Box3> = wire_frame.edges.iter().map(|wire| wire.span.bounds()).collect();
        let tracer = faces::Tracer { wire_frame: &wire_frame, shadows: &shadows, edge_bounds: &edge_bounds, same };
        let faces = drop_twins(tracer.all_regions(&surfaces, &patches), &surfaces, &wire_frame, same);
        let (bounds, tolerance, uses, hole_indexes) = (evidence.bounds, evidence.tolerance, Vec::new(), Vec::new());
        let (first_guess, no_faces) = (surfaces.len(), Vec::new());
        let bare = Self {
            surfaces,
            first_guess,
            wire_frame,
            faces: no_faces,
            uses,
            bounds,
            tolerance,
            patches,
            shadows,
            hole_indexes,
            edge_bounds,
        };
        Some(bare.with_faces(faces))
    }

    fn with_faces(self, faces: Vec<Region>) -> Self {
        let (WireFrame { vertices, edges }, uses) = (&self.wire_frame, uses_of(&faces, self.edge_bounds.len()));
        for (i, (wire, uses)) in edges.iter().zip(&uses).enumerate().filter(|_| log::log_enabled!(log::Level::Trace)) {
            let sides = Vec::from_iter(uses.iter().map(|using| (using.face, faces[using.face].surface)));
            log::trace!("edge {i}: {:.4?} on {:?}, faces {sides:?}", wire.vertices.map(|v| vertices[v]), wire.surfaces);
        }
        log::debug!(
            "{} surfaces, {} vertices, {} edges, {} faces",
            self.surfaces.len(),
            vertices.len(),
            edges.len(),
            faces.len()
        );
        Self { hole_indexes: faces.iter().map(|_| Default::default()).collect(), faces, uses, ..self }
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
fn drop_dangling(faces: Vec<Region>, edge_count: usize) -> Vec<Region> {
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
    faces.into_iter().zip(alive).filter_map(|(face, alive)| alive.then_some(face)).collect()
}
