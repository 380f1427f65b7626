//! Chooses among the candidate faces with one SAT solver, for solving, ranking and repair alike.

mod edges;
mod faults;
mod labels;
mod lines;
mod logic;
mod objective;
mod preference;
mod sections;
mod soundness;
mod tracks;
mod unexplained;

pub use faults::Changes;
pub use unexplained::{Unexplained, unexplained};

use super::candidates::Candidates;
use super::evidence::Evidence;
use crate::effort::Exhausted;
use crate::geom::{Point3, Vec3};
use crate::sheet::Projection;
use edges::Edges;
use faults::{Agreement, Faults};
use lines::ViewRules;
use logic::{Answer, Lit, Logic};
use objective::Objective;
use preference::Doubts;
use sections::Cutaway;
use soundness::Soundness;

/// Conflicts allowed for ranking the solids that fit. Past that, any of them is taken.
const RANKING_CONFLICTS: u64 = 20_000;

/// What counts as a solution.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The conventions to try, the likeliest first.
    pub projections: Vec<Projection>,
    /// How many lines may be at fault.
    pub max_faults: u64,
    /// Solver conflicts allowed for finding the fewest faults.
    pub conflicts: u64,
    /// If given, only what lies this near to other lines may be at fault.
    pub slip: Option<f64>,
    pub wireframe: bool,
    pub non_manifold: bool,
    /// Whether a section may leave cut material unhatched.
    pub ribs: bool,
    /// Whether it may omit edges behind its plane.
    pub sparse_sections: bool,
    /// Points of the written solid, and whether each is in the material.
    pub material: Vec<(Point3, bool)>,
}

/// The faces of one solid that fits.
#[derive(Clone, Debug)]
pub struct Choice {
    pub faces: Vec<usize>,
    pub projection: Projection,
    pub changes: Changes,
}

pub struct Solver<'a> {
    logic: Logic,
    evidence: &'a Evidence<'a>,
    edges: Edges<'a>,
    soundness: Soundness<'a>,
    reversed: Lit,
    likeliest: Projection,
    faults: Faults,
    /// Until the least number of faults is known.
    max_faults: Option<u64>,
    /// Whether the faults are slips, which are weighed against simplicity and not just counted.
    slips: bool,
    /// For each optional stroke, whether the solid explains it.
    optional: Vec<Lit>,
    preference: Option<Objective>,
    ranking_gave_up: bool,
}

impl<'a> Solver<'a> {
    pub fn new(candidates: &'a Candidates, evidence: &'a Evidence<'a>, rules: &Rules) -> Self {
        let mut logic = Logic::new(&evidence.effort);
        logic.allow_conflicts(rules.conflicts);
        let edges = Edges::new(candidates, &mut logic, rules.non_manifold);
        logic.require(edges.faces.iter().copied());
        let reversed = match rules.projections[..] {
            [only] => logic.constant(only == Projection::First),
            _ => logic.variable(),
        };
        let voids = evidence.views.iter().any(|indexed| indexed.complete || indexed.view.section.is_some());
        let soundness = Soundness::new(candidates, edges.faces.clone(), rules.non_manifold, voids, &evidence.effort);
        let mut solver = Self {
            logic,
            evidence,
            edges,
            soundness,
            reversed,
            likeliest: rules.projections[0],
            faults: Faults::default(),
            max_faults: Some(rules.max_faults).filter(|&most| most > 0 && rules.slip.is_none()),
            slips: rules.slip.is_some(),
            optional: Vec::new(),
            preference: None,
            ranking_gave_up: false,
        };
        solver.follow_lines(evidence, rules);
        labels::require_corners(&mut solver.logic, &solver.edges, evidence);
        rules.material.iter().for_each(|&(point, inside)| solver.fix_material(point, inside));
        solver
    }

    fn follow_lines(&mut self, evidence: &Evidence, rules: &Rules) {
        let (logic, edges, candidates, faulty) =
            (&mut self.logic, &self.edges, self.edges.candidates, rules.max_faults > 0);
        let mut views = Vec::new();
        // Depth is left to a second pass, by when most faces are settled and need no test.
        for (camera, indexed) in evidence.views.iter().enumerate() {
            if !logic.propagate() || evidence.effort.is_exhausted() {
                return logic.require([]);
            }
            let possible: Vec<usize> = (0..candidates.uses.len()).filter(|&edge| edges.possible(logic, edge)).collect();
            evidence.effort.spend(2 * possible.len());
            let tracks = tracks::tracks(candidates, camera, indexed, &possible, faulty);
            let cutaway = indexed.view.section.as_ref().map(|section| Cutaway {
                section,
                tolerance: indexed.tolerance,
                ribs: rules.ribs,
                is_sparse: rules.sparse_sections,
            });
            let mut view = ViewRules {
                edges,
                indexed,
                camera,
                reversed: self.reversed,
                cutaway,
                drawn: vec![None; candidates.uses.len()],
            };
            let mut matched = Vec::new();
            for track in &tracks {
                for piece in &track.pieces {
                    let matches = view.matches(logic, track, piece);
                    let is_soft = faulty && rules.slip.is_none_or(|slip| view.is_slight(track, piece, slip));
                    matched.push(is_soft.then_some(matches));
                    if !is_soft {
                        logic.require([matches]);
                    }
                }
            }
            views.push((view, tracks, matched));
        }
        for (mut view, tracks, matched) in views {
            if !logic.propagate() {
                return;
            }
            let cover =
                candidates.cover(view.camera, (0..edges.faces.len()).filter(|&face| logic.possible(edges.faces[face])));
            let mut matched = matched.into_iter();
            for track in tracks {
                if evidence.effort.is_exhausted() {
                    return logic.require([]);
                }
                self.optional.extend(view.explains_optional(logic, &track));
                let mut agreements = Vec::new();
                for piece in &track.pieces {
                    evidence.effort.spend(2 + 2 * piece.sightings.len());
                    let looks_right =
                        if rules.wireframe { logic.always } else { view.looks_right(logic, &cover, &track, piece) };
                    let matches = matched.next().flatten().unwrap_or_else(|| {
                        logic.require([looks_right]);
                        logic.always
                    });
                    agreements.push(Agreement { matches, right: logic.and([matches, looks_right]) });
                }
                if faulty {
                    self.faults.allow(logic, view.camera, track, agreements, evidence.tolerance.loose);
                }
            }
        }
    }

    /// A point is in the material if an odd number of faces lie over it.
    fn fix_material(&mut self, point: Point3, inside: bool) {
        let candidates = self.edges.candidates;
        let (cover, frame) = (candidates.cover(0, 0..candidates.faces.len()), candidates.frame(0));
        let [direct, mirrored] = [point, Point3::new(point.x, -point.y, point.z)].map(|point| {
            // Users give round numbers, which tend to lie in line with edges.
            let point = point + Vec3::new(7.3, 5.1, 11.7) * candidates.tolerance.same;
            let over = cover.at(frame.project(point)).filter(|&(_, height)| height > frame.height(point));
            self.logic.odd(over.map(|(face, _)| self.edges.faces[face]))
        });
        let material = self.logic.choose(self.reversed, mirrored, direct);
        self.logic.require([if inside { material } else { !material }]);
    }

    /// From now on, gives only solutions in this convention.
    pub fn keep_to(&mut self, projection: Projection) {
        self.logic.require([if projection == Projection::First { self.reversed } else { !self.reversed }]);
    }

    /// A solution with the fewest faults that has not been given yet; if `ranked`, the likeliest.
    pub fn next(&mut self, ranked: bool) -> Result<Option<Choice>, Exhausted> {
        let (logic, soundness) = (&mut self.logic, &mut self.soundness);
        let mut accept = |logic: &mut Logic| soundness.accept(logic);
        if let Some(max_faults) = self.max_faults.take() {
            let mut objective = Objective::default();
            self.faults.starts.iter().for_each(|&start| objective.charge(logic, start, 1));
            match objective.minimise(logic, max_faults, &mut accept) {
                Answer::Yes => objective.hold(logic),
                Answer::No => logic.require([]),
                Answer::GaveUp => return Err(Exhausted),
            }
            logic.allow_conflicts(u64::MAX);
            log::debug!("at least {} faults", objective.bound);
        }
        let mut answer = if logic.propagate() { Answer::GaveUp } else { Answer::No };
        if ranked && !self.ranking_gave_up && answer != Answer::No {
            let unlikely = if self.likeliest == Projection::First { !self.reversed } else { self.reversed };
            let preference = self.preference.get_or_insert_with(|| {
                let (strays, slips) =
                    if self.slips { (&[][..], &self.faults.starts[..]) } else { (&self.faults.strays[..], &[][..]) };
                preference::objective(
                    logic,
                    &self.edges,
                    &Doubts {
                        unlikely_projection: unlikely,
                        strays,
                        slips,
                        optional: &self.optional,
                        evidence: self.evidence,
                    },
                )
            });
            logic.allow_conflicts(RANKING_CONFLICTS);
            answer = preference.minimise(logic, u64::MAX, &mut accept);
            logic.allow_conflicts(u64::MAX);
            self.ranking_gave_up = answer == Answer::GaveUp;
            log::debug!("ranking: {answer:?} at {}", preference.bound);
        }
        if answer == Answer::GaveUp {
            answer = Objective::default().minimise(logic, 0, &mut accept);
        }
        match answer {
            Answer::GaveUp => Err(Exhausted),
            Answer::No => Ok(None),
            Answer::Yes => {
                let projection = if logic.value(self.reversed) { Projection::First } else { Projection::Third };
                let mut changes = self.faults.changes(logic);
                // Only the search for slips looks for rivals with more of them.
                changes.are_trifles &= self.slips;
                let choice = Choice { faces: soundness.chosen(logic), projection, changes };
                let given = logic.values(self.edges.faces.iter().copied().chain([self.reversed]));
                // A rival may not add slips of its own, beyond trifles.
                let kept: Vec<Lit> =
                    self.faults.sizable.iter().copied().filter(|&right| self.slips && logic.value(right)).collect();
                kept.into_iter().for_each(|right| logic.require([right]));
                logic.require(given.into_iter().map(|lit| !lit));
                Ok(Some(choice))
            }
        }
    }

    /// Adds the number of solutions that have not been given yet.
    pub fn count_rest(&mut self, count: &mut u64) -> Result<(), Exhausted> {
        let logic = &mut self.logic;
        self.soundness.forbid_all_crossings(logic);
        let mut open: Vec<Lit> = self.edges.faces.iter().copied().filter(|&lit| logic.known(lit).is_none()).collect();
        open.sort_unstable();
        open.dedup();
        let (head, tail) = open.split_at(open.len() / 3);
        let mut find = |logic: &mut Logic, assumptions: &[Lit]| loop {
            match logic.solve(assumptions) {
                Answer::Yes if !self.soundness.accept(logic) => {}
                Answer::GaveUp => return Err(Exhausted),
                answer => return Ok(answer == Answer::Yes),
            }
        };
        // Counted solutions are ruled out one by one, which slows the solver. So they are counted in
        // families that agree on some faces, and a finished family needs just one clause.
        while find(logic, &[])? {
            let (family, current) = (logic.values(head.iter().copied()), logic.variable());
            let assumptions: Vec<Lit> = family.iter().copied().chain([current]).collect();
            while find(logic, &assumptions)? {
                *count += 1;
                logic.require(logic.values(tail.iter().copied()).into_iter().chain([current]).map(|lit| !lit));
            }
            logic.require([!current]);
            logic.require(family.into_iter().map(|lit| !lit));
            logic.propagate();
        }
        Ok(())
    }
}
