//! What a choice of faces makes of each edge: whether it is there, and whether a view draws it.

use super::logic::{Lit, Logic};
use crate::geom::TANGENT;
use crate::geom::UnionFind;
use crate::reconstruct::candidates::{Candidates, Use};

/// Unit vectors that differ by less than this are under 50 degrees apart.
const KEEN: f64 = 0.85;

/// How two faces meet at an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    /// They are one face of the solid.
    Seamless,
    Tangent,
}

/// Whether a view has a line for an edge.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub must: Lit,
    /// Also true for a tangent edge, which drafters draw or leave out as they please.
    pub may: Lit,
}

pub struct Edges<'a> {
    pub candidates: &'a Candidates,
    /// For each candidate face, whether the solid has it.
    pub faces: Vec<Lit>,
    /// For each edge, the pairs of its uses that meet smoothly.
    smooth: Vec<Vec<(usize, usize, Joint)>>,
    non_manifold: bool,
}

impl<'a> Edges<'a> {
    /// Requires that the chosen faces close: two at each edge or none, or any even number if
    /// `non_manifold`. Faces that close and do not cross always bound a solid.
    pub fn new(candidates: &'a Candidates, logic: &mut Logic, non_manifold: bool) -> Self {
        let mut together = UnionFind::new(candidates.faces.len());
        for uses in &candidates.uses {
            if let [a, b] = uses[..] {
                together.join(a.face, b.face);
            }
        }
        let mut faces: Vec<Lit> = Vec::new();
        for face in 0..candidates.faces.len() {
            let root = together.root(face);
            faces.push(if root == face { logic.variable() } else { faces[root] });
        }
        for uses in candidates.uses.iter().filter(|uses| uses.len() > 2) {
            let lits: Vec<Lit> = uses.iter().map(|using| faces[using.face]).collect();
            if non_manifold {
                let open = logic.odd(lits);
                logic.require([!open]);
                continue;
            }
            for (i, &lit) in lits.iter().enumerate() {
                logic.require(lits[..i].iter().chain(&lits[i + 1..]).copied().chain([!lit]));
                for j in 0..i {
                    (0..j).for_each(|k| logic.require([!lit, !lits[j], !lits[k]]));
                }
            }
        }
        let smooth = (0..candidates.uses.len()).map(|edge| smooth_pairs(candidates, edge)).collect();
        Self { candidates, faces, smooth, non_manifold }
    }

    fn lit(&self, edge: usize, position: usize) -> Lit {
        self.faces[self.candidates.uses[edge][position].face]
    }

    /// Whether any face that `counts` is chosen at the edge.
    pub fn has(&self, logic: &mut Logic, edge: usize, counts: impl Fn(usize) -> bool) -> Lit {
        logic.or((0..self.candidates.uses[edge].len()).filter(|&i| counts(i)).map(|i| self.lit(edge, i)))
    }

    pub fn possible(&self, logic: &Logic, edge: usize) -> bool {
        self.candidates.uses[edge].iter().any(|using| logic.possible(self.faces[using.face]))
    }

    /// Whether the edge has faces, other than just a smooth pair that `excuses` it.
    fn present_unless(&self, logic: &mut Logic, edge: usize, excuses: impl Fn(usize, usize, Joint) -> bool) -> Lit {
        let excused: Vec<(usize, usize)> =
            self.smooth[edge].iter().filter(|&&(i, j, joint)| excuses(i, j, joint)).map(|&(i, j, _)| (i, j)).collect();
        let count = self.candidates.uses[edge].len();
        if let [(i, j)] = excused[..] {
            return self.has(logic, edge, |k| k != i && k != j);
        }
        let mut conditions = vec![self.has(logic, edge, |_| true)];
        for (i, j) in excused {
            let others = (0..count).filter(|&k| self.non_manifold && k != i && k != j).map(|k| !self.lit(edge, k));
            conditions.push(!logic.and(others.chain([self.lit(edge, i), self.lit(edge, j)])));
        }
        logic.and(conditions)
    }

    /// Whether it is an edge of the finished solid.
    pub fn real(&self, logic: &mut Logic, edge: usize) -> Lit {
        self.present_unless(logic, edge, |_, _, joint| joint == Joint::Seamless)
    }

    /// Whether two faces meet in it at no angle, and so make a knife edge or a crevice. A chamfer that runs into a bore
    /// counts as one.
    pub fn is_cusp(&self, logic: &mut Logic, edge: usize) -> Lit {
        let uses = &self.candidates.uses[edge];
        let is_round = |using: &Use| !self.candidates.surface_of(using.face).is_plane();
        let is_rim = self.candidates.edge(edge).span.curve.radius().is_some();
        let keenest =
            |i: usize, j: usize| if is_rim && is_round(&uses[i]) && is_round(&uses[j]) { KEEN } else { TANGENT };
        let count = if uses.iter().any(is_round) { uses.len() } else { 0 };
        let inward = Vec::from_iter(uses[..count].iter().map(|&using| self.candidates.bearing(edge, using).1));
        let pairs = (0..count).flat_map(|j| (0..j).map(move |i| [i, j]));
        let cusps = pairs.filter(|&[i, j]| (inward[i] - inward[j]).norm() < keenest(i, j));
        let cusps = Vec::from_iter(cusps.map(|pair| logic.and(pair.map(|k| self.lit(edge, k)))));
        logic.or(cusps)
    }

    pub fn drawn(&self, logic: &mut Logic, edge: usize, camera: usize) -> Drawn {
        let uses = &self.candidates.uses[edge];
        // A smooth surface has a silhouette where it folds away from the viewer.
        let folds = |i: usize, j: usize| {
            let facing = |k: usize| self.candidates.facing(uses[k].face, camera) * if uses[k].forward { 1 } else { -1 };
            facing(i) * facing(j) > 0
        };
        Drawn {
            must: self.present_unless(logic, edge, |i, j, _| !folds(i, j)),
            may: self.present_unless(logic, edge, |i, j, joint| joint == Joint::Seamless && !folds(i, j)),
        }
    }
}

fn smooth_pairs(candidates: &Candidates, edge: usize) -> Vec<(usize, usize, Joint)> {
    let uses = &candidates.uses[edge];
    let inward: Vec<_> = uses.iter().map(|&using| candidates.bearing(edge, using).1).collect();
    let joint = |i: usize, j: usize| {
        let [a, b] = [i, j].map(|k| uses[k].face);
        if candidates.faces[a].surface == candidates.faces[b].surface {
            return Some((i, j, Joint::Seamless));
        }
        let flat = candidates.surface_of(a).is_plane() && candidates.surface_of(b).is_plane();
        (!flat && (inward[i] + inward[j]).norm() < TANGENT).then_some((i, j, Joint::Tangent))
    };
    (0..uses.len()).flat_map(|j| (0..j).filter_map(move |i| joint(i, j))).collect()
}
