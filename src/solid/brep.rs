use crate::geom::{Curve, Point3, Surface, Swept};

/// A boundary representation. Its parts refer to each other by position in these lists.
#[derive(Clone, Debug, Default)]
pub struct Solid {
    pub vertices: Vec<Point3>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// The separate pieces. There is one, unless non-manifold solids were asked for.
    pub lumps: Vec<Lump>,
    pub free_forms: Vec<FreeForm>,
}

/// Faces that only follow a free curve, and the surface that the curve itself makes.
#[derive(Clone, Debug)]
pub struct FreeForm {
    pub faces: Vec<usize>,
    pub surface: Swept,
}

/// A closed edge has the same vertex at both ends.
#[derive(Clone, Debug)]
pub struct Edge {
    pub curve: Curve,
    /// Rising parameters of the two ends. On a periodic curve they may lie outside the first period.
    pub range: [f64; 2],
    pub vertices: [usize; 2],
}

/// An edge as one loop runs along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Coedge {
    pub edge: usize,
    pub forward: bool,
}

/// A face that wraps around its surface is cut open by seam edges, which its loop runs along once
/// each way. A seam may end at an apex or a pole, where there is a vertex but no degenerate edge.
#[derive(Clone, Debug)]
pub struct Face {
    pub surface: Surface,
    /// Whether the surface's own normal points out of the material.
    pub outward: bool,
    /// Seen from outside the material, the face lies to the left of each. The outer loop is first.
    pub loops: Vec<Vec<Coedge>>,
}

/// One piece of material. Each shell lists its faces.
#[derive(Clone, Debug, Default)]
pub struct Lump {
    pub outer: Vec<usize>,
    pub voids: Vec<Vec<usize>>,
}
