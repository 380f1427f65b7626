//! The conditions on a solid that are cheaper to check afterwards than to state in advance: no faces
//! that cross, no pinch at a vertex, and one piece of material.

use super::logic::{Lit, Logic};
use crate::effort::Effort;
use crate::geom::{Box3, Index3, Map, UnionFind};
use crate::reconstruct::candidates::Candidates;
use crate::reconstruct::shells;

pub struct Soundness<'a> {
    candidates: &'a Candidates,
    effort: &'a Effort,
    faces: Vec<Lit>,
    non_manifold: bool,
    /// Without hidden lines or a section, nothing on a sheet could show a void.
    voids: bool,
    crossings: Map<(usize, usize), bool>,
    all_crossings_forbidden: bool,
}

impl<'a> Soundness<'a> {
    pub fn new(
        candidates: &'a Candidates,
        faces: Vec<Lit>,
        non_manifold: bool,
        voids: bool,
        effort: &'a Effort,
    ) -> Self {
        Self {
            candidates,
            effort,
            faces,
            non_manifold,
            voids,
            crossings: Map::default(),
            all_crossings_forbidden: false,
        }
    }

    /// Pays off where very many solutions are to be checked.
    pub fn forbid_all_crossings(&mut self, logic: &mut Logic) {
        let possible: Vec<usize> = (0..self.faces.len()).filter(|&face| logic.possible(self.faces[face])).collect();
        self.forbid_crossings(logic, &possible);
        self.all_crossings_forbidden = true;
    }

    pub fn chosen(&self, logic: &Logic) -> Vec<usize> {
        (0..self.faces.len()).filter(|&face| logic.value(self.faces[face])).collect()
    }

    /// Whether the solver's solution is sound. If not, it is ruled out, with others that share its defect.
    pub fn accept(&mut self, logic: &mut Logic) -> bool {
        let chosen = self.chosen(logic);
        self.effort.spend(2 * chosen.len() + self.faces.len() / 30);
        let crossing = !self.all_crossings_forbidden && self.forbid_crossings(logic, &chosen);
        !crossing
            && (self.non_manifold || !(self.forbid_pinches(logic, &chosen) || self.forbid_loose_pieces(logic, &chosen)))
    }

    fn forbid(&self, logic: &mut Logic, faces: &[usize], unless: Option<Lit>) {
        logic.require(faces.iter().map(|&face| !self.faces[face]).chain(unless));
    }

    fn forbid_crossings(&mut self, logic: &mut Logic, chosen: &[usize]) -> bool {
        let candidates = self.candidates;
        let index = Index3::new(chosen.iter().map(|&face| candidates.inner_bounds(face)));
        let mut found = false;
        for &a in chosen {
            for b in index.overlapping(candidates.inner_bounds(a)).map(|i| chosen[i]).filter(|&b| b > a) {
                if *self.crossings.entry((a, b)).or_insert_with(|| {
                    self.effort.spend(8);
                    candidates.cross(a, b)
                }) {
                    log::trace!("faces {a} and {b} cross");
                    self.forbid(logic, &[a, b], None);
                    found = true;
                }
            }
        }
        found
    }

    fn forbid_pinches(&self, logic: &mut Logic, chosen: &[usize]) -> bool {
        let candidates = self.candidates;
        // The ends of edges, joined wherever a face turns from one into another.
        let mut fans = UnionFind::new(2 * candidates.uses.len());
        let mut corners = Vec::new();
        for &face in chosen {
            for ring in &candidates.faces[face].loops {
                for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                    let end = usize::from(from.forward);
                    fans.join(2 * from.edge + end, 2 * to.edge + usize::from(!to.forward));
                    corners.push((candidates.edge(from.edge).vertices[end], 2 * from.edge + end, face));
                }
            }
        }
        corners.sort_unstable();
        let mut found = false;
        for around in corners.chunk_by(|a, b| a.0 == b.0) {
            let first = fans.root(around[0].1);
            if around.iter().any(|corner| fans.root(corner.1) != first) {
                log::trace!("pinched at {}", candidates.wire_frame.vertices[around[0].0]);
                self.forbid(logic, &around.iter().map(|corner| corner.2).collect::<Vec<_>>(), None);
                found = true;
            }
        }
        found
    }

    /// Every shell but the largest must be a void, with material all around it.
    fn forbid_loose_pieces(&self, logic: &mut Logic, chosen: &[usize]) -> bool {
        let candidates = self.candidates;
        let mut shells = shells::connected(candidates, chosen, true);
        let girth = |shell: &Vec<usize>| {
            shell.iter().fold(Box3::EMPTY, |all, &face| all.union(candidates.faces[face].bounds)).size().norm()
        };
        shells.sort_by(|a, b| girth(b).total_cmp(&girth(a)));
        let mut unsound = Vec::new();
        for shell in shells.iter().skip(1) {
            let before = shells::faces_before(candidates, shell, &(0..self.faces.len()).collect::<Vec<_>>());
            let others: Vec<Lit> = before.map_or(Vec::new(), |(_, _, faces)| {
                faces.into_iter().filter(|face| !shell.contains(face)).map(|face| self.faces[face]).collect()
            });
            if !self.voids || others.iter().filter(|&&lit| logic.value(lit)).count() % 2 == 0 {
                unsound.push((shell, others));
            }
        }
        for (shell, others) in &unsound {
            log::trace!("a loose piece of {} faces", shell.len());
            let buried = self.voids.then(|| logic.odd(others.iter().copied()));
            self.forbid(logic, shell, buried);
        }
        !unsound.is_empty()
    }
}
