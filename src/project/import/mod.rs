//! Reads a solid with analytic faces from a STEP file.

mod assembly;
mod curves;
mod node;
mod orientation;
mod placings;
mod space;
mod surfaces;
mod syntax;
#[cfg(test)]
mod tests;

use crate::geom::{Map, Point3};
use crate::solid::{Coedge, Edge, Face, Lump, Solid};
use node::{Node, Result};
use space::Space;

/// Why a STEP file cannot be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// It is some other kind of file.
    #[error("this is not a STEP file: it does not begin with ISO-10303-21")]
    NotStep,
    /// Its end is missing.
    #[error("the STEP file breaks off before its end")]
    Truncated,
    /// It breaks the rules of ISO 10303-21.
    #[error("the STEP file has a syntax error on line {line}")]
    Syntax {
        /// Counted from one.
        line: usize,
    },
    /// An entity makes no sense.
    #[error("entity #{id}, a {kind}, has a missing or impossible value")]
    Malformed {
        /// The entity's number.
        id: u64,
        /// Its type.
        kind: String,
    },
    /// A face lies on a surface that is not analytic.
    #[error("surface #{id} is a {kind}; only planes, cylinders, cones, spheres and tori can be drawn")]
    Surface {
        /// The entity's number.
        id: u64,
        /// Its type.
        kind: String,
    },
    /// An edge lies on a curve that is not known.
    #[error("curve #{id} is a {kind}; only lines, conics and B-splines with knots can be drawn")]
    Curve {
        /// The entity's number.
        id: u64,
        /// Its type.
        kind: String,
    },
    /// Beside its solids, the file has a body that cannot be drawn.
    #[error(
        "body #{id} is a {kind}; only solids and closed shells with exact faces can be drawn, so export the model without it"
    )]
    Body {
        /// The entity's number.
        id: u64,
        /// Its type.
        kind: String,
    },
    /// A part is placed in a way that may scale or mirror it.
    #[error("placement #{id} is a {kind}; only parts that are placed by their axes can be drawn")]
    Placement {
        /// The entity's number.
        id: u64,
        /// Its type.
        kind: String,
    },
    /// There are only loose surfaces, meshes or wires.
    #[error("the STEP file holds no solid body; export the part as a solid, not as surfaces or a mesh")]
    NoSolid,
    /// An assembly is too large, or contains itself.
    #[error("the assembly places more than {0} bodies, or contains itself")]
    TooManyBodies(usize),
    /// The faces bound no solid.
    #[error("the model is not a valid solid: {0}")]
    Invalid(String),
}

/// Every solid body of the file, where its assembly puts it, in millimetres.
pub fn import_step(bytes: &[u8]) -> Result<Solid> {
    let file = syntax::entities(bytes)?;
    let mut solid = Solid::default();
    for (body, space) in assembly::bodies(&Node::all(&file).collect::<Vec<_>>())? {
        Builder { solid: &mut solid, space, vertices: Map::default(), edges: Map::default() }.add_body(body)?;
    }
    if solid.faces.is_empty() {
        return Err(ImportError::NoSolid);
    }
    orientation::face_inner_sheets(&mut solid);
    solid.fitting_tolerance().map_err(|defect| ImportError::Invalid(defect.to_string()))?;
    Ok(solid)
}

struct Builder<'a> {
    solid: &'a mut Solid,
    space: Space,
    vertices: Map<u64, usize>,
    /// How our edge runs along each of the file's.
    edges: Map<u64, Coedge>,
}

impl Builder<'_> {
    fn add_body(&mut self, body: Node) -> Result<()> {
        let outer = self.shell(if body.kind().ends_with("CLOSED_SHELL") { body } else { body.node(1)? })?;
        let voids = if body.kind() == "BREP_WITH_VOIDS" { body.nodes(2)? } else { Vec::new() };
        let voids = voids.into_iter().map(|void| self.shell(void)).collect::<Result<_>>()?;
        self.solid.lumps.push(Lump { outer, voids });
        Ok(())
    }

    fn shell(&mut self, shell: Node) -> Result<Vec<usize>> {
        let oriented = shell.kind() == "ORIENTED_CLOSED_SHELL";
        let (shell, as_given) = if oriented { (shell.node(2)?, shell.flag(3)?) } else { (shell, true) };
        let first = self.solid.faces.len();
        for node in shell.nodes(1)? {
            let oriented = node.kind() == "ORIENTED_FACE";
            let (node, as_given) = if oriented { (node.node(2)?, node.flag(3)? == as_given) } else { (node, as_given) };
            let mut face = self.face(node)?;
            if !as_given {
                face.outward = !face.outward;
                face.reverse_loops();
            }
            self.solid.faces.push(face);
        }
        orientation::mend(&mut self.solid.faces[first..]);
        Ok((first..self.solid.faces.len()).collect())
    }

    fn face(&mut self, face: Node) -> Result<Face> {
        let mut loops = Vec::new();
        for bound in face.nodes(1)? {
            let (ring, as_given) = (bound.node(1)?, bound.flag(2)?);
            if ring.kind() == "VERTEX_LOOP" {
                continue;
            }
            let mut coedges = ring.nodes(1)?.into_iter().map(|used| self.coedge(used)).collect::<Result<Vec<_>>>()?;
            if !as_given {
                coedges = coedges.into_iter().rev().map(Coedge::reversed).collect();
            }
            loops.insert(if bound.kind() == "FACE_OUTER_BOUND" { 0 } else { loops.len() }, coedges);
        }
        let samples: Vec<Point3> =
            loops.iter().flatten().map(|coedge| self.solid.edges[coedge.edge].point(0.4)).collect();
        let (surface, agrees) = surfaces::surface(face.node(2)?, &self.space, &samples)?;
        Ok(Face { surface, outward: face.flag(3)? == agrees, loops })
    }

    fn coedge(&mut self, used: Node) -> Result<Coedge> {
        let edge = used.node(3)?;
        if !self.edges.contains_key(&edge.id) {
            let mut vertices = [self.vertex(edge.node(1)?)?, self.vertex(edge.node(2)?)?];
            let (ends, closed) = (vertices.map(|vertex| self.solid.vertices[vertex]), vertices[0] == vertices[1]);
            let (span, forward) = curves::span(edge.node(3)?, &self.space, ends, edge.flag(4)?, closed)?;
            if !forward {
                vertices.reverse();
            }
            self.edges.insert(edge.id, Coedge { edge: self.solid.edges.len(), forward });
            self.solid.edges.push(Edge { curve: span.curve, range: span.range, vertices });
        }
        Ok(if used.flag(4)? { self.edges[&edge.id] } else { self.edges[&edge.id].reversed() })
    }

    fn vertex(&mut self, vertex: Node) -> Result<usize> {
        if !self.vertices.contains_key(&vertex.id) {
            self.vertices.insert(vertex.id, self.solid.vertices.len());
            self.solid.vertices.push(self.space.point(vertex.node(1)?)?);
        }
        Ok(self.vertices[&vertex.id])
    }
}
