//! Reconstruction by faces: every choice among the candidate faces that gives the views, the likeliest first.

use super::assemble::assemble;
use super::candidates::Candidates;
use super::congruence::congruent;
use super::evidence::{Evidence, Leniency};
use super::fits::{Clues, Failure, Fit, Fits, Rivals};
use super::solve::{Changes, Choice, Rules, Solver, unexplained};
use super::stand_ins::stand_ins;
use super::surfaces::candidate_surfaces;
use crate::effort::{Effort, Exhausted};
use crate::goal::Goal;
use crate::sheet::{Drawing, Projection};
use crate::solid::Solid;

/// After this many solutions with defects, the rest are taken to share them.
const MAX_UNSOUND: usize = 64;

/// How freely the drawing is read.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// How many lines may be at fault.
    pub max_faults: u64,
    /// If given, only what lies this near to other lines may be at fault.
    pub slip: Option<f64>,
    /// With more candidate vertices than this, the attempt is given up.
    pub max_vertices: usize,
    /// Solver conflicts allowed for finding the fewest faults.
    pub conflicts: u64,
    pub leniency: Leniency,
    /// The extent of some candidate surfaces that were tried in vain, and need not be again.
    pub tried: Option<f64>,
    /// The only one to try, whatever the sheet suggests.
    pub projection: Option<Projection>,
}

impl Terms {
    /// The drawing is taken at its word.
    pub fn literal(leniency: Leniency) -> Self {
        let (max_vertices, conflicts) = (usize::MAX, u64::MAX);
        Self { max_faults: 0, slip: None, max_vertices, conflicts, leniency, tried: None, projection: None }
    }
}

/// The candidates come from `proposed`, which is `drawing` with any lines that it may lack.
pub fn solve(
    drawing: &Drawing,
    proposed: &Drawing,
    terms: Terms,
    goal: &Goal,
    effort: &Effort,
) -> Result<Fits, Failure> {
    for (i, view) in proposed.views.iter().enumerate() {
        view.section.iter().for_each(|section| log::trace!("view {i} is cut: {:.4?}", section.cuts));
        view.strokes.iter().for_each(|stroke| log::trace!("view {i}: {:?} {:.4?}", stroke.style, stroke.curve));
    }
    let wireframe = goal.wireframe || drawing.is_wireframe;
    let [evidence, generous] = [drawing, proposed].map(|one| Evidence::new(one, terms.leniency, wireframe, effort));
    let bounded = candidate_surfaces(&generous);
    effort.spend(3 * (proposed.stroke_count() + bounded.bounded.len()));
    let surfaces = bounded.extent();
    if terms.tried.is_some_and(|tried| (tried - surfaces).abs() < drawing.tolerance.same) {
        return Err(Failure::NothingNew);
    }
    let candidates = Candidates::new(bounded, &generous, terms.max_vertices);
    let candidates =
        candidates.ok_or_else(|| if effort.is_exhausted() { Failure::Exhausted } else { Failure::TooComplex })?;
    let settled = drawing.projection_stated || wireframe || drawing.views.len() < 2;
    let only = terms.projection.or(settled.then_some(drawing.projection));
    let mut rules = Rules {
        projections: only.map_or(vec![drawing.projection, drawing.projection.other()], |only| vec![only]),
        max_faults: terms.max_faults,
        conflicts: terms.conflicts,
        slip: terms.slip,
        wireframe,
        non_manifold: goal.non_manifold,
        ribs: terms.max_faults > 0,
        sparse_sections: terms.leniency.sparse_sections,
        material: goal.inside.iter().map(|&p| (p, true)).chain(goal.outside.iter().map(|&p| (p, false))).collect(),
    };
    loop {
        let mut solver = Solver::new(&candidates, &evidence, &rules);
        log::trace!("constraints stated");
        let vertices = candidates.wire_frame.vertices.len();
        let mut fits = Fits {
            best: Vec::new(),
            changes: Changes::default(),
            count: 0,
            rivals: Rivals::CutShort,
            is_hurried: false,
            findings: Vec::new(),
        };
        let searched = collect(&mut fits, &mut solver, &candidates, goal);
        if !fits.best.is_empty() {
            return Ok(fits);
        } else if searched.is_err() || effort.is_exhausted() {
            return Err(Failure::Exhausted);
        } else if rules.max_faults > 0 {
            return Err(Failure::NoFit(Clues::default()));
        } else if rules.ribs || !drawing.has_section() {
            let (unexplained, lack_edges) = unexplained(&candidates, &evidence);
            let (stand_ins, leniency) = (stand_ins(&candidates, &evidence), terms.leniency);
            return Err(Failure::NoFit(Clues { unexplained, stand_ins, vertices, lack_edges, leniency, surfaces }));
        }
        rules.ribs = true;
    }
}

fn collect(fits: &mut Fits, solver: &mut Solver, candidates: &Candidates, goal: &Goal) -> Result<(), Exhausted> {
    // A runner-up is wanted even for one solid, to say where the two differ.
    let wanted = goal.max_solutions.max(2);
    let mut unsound = 0;
    while fits.best.len() < wanted {
        if unsound > MAX_UNSOUND && !goal.count {
            fits.rivals = Rivals::Unsound;
            return Ok(());
        }
        let Some(Choice { faces, projection, changes }) = solver.next(fits.best.len() < goal.max_solutions)? else {
            fits.rivals = Rivals::None;
            return Ok(());
        };
        let Some(solid) = assemble(candidates, &faces) else { continue };
        // A drawing may call for a tiny feature, but a repair may not.
        let check = if changes.count > 0 { Solid::check_strictly } else { Solid::check };
        if let Err(defect) = check(&solid, candidates.tolerance) {
            log::debug!("a solution is unsound: {defect}");
            unsound += 1;
            continue;
        }
        let fit = Fit { solid, projection };
        // A symmetrical part is the same in either convention.
        let is_twin = |known: &Fit| {
            known.projection != projection && congruent(&known.true_solid(), &fit.true_solid(), candidates.tolerance)
        };
        if !fits.best.iter().any(is_twin) {
            if fits.best.is_empty() {
                fits.changes = changes;
                if goal.count {
                    solver.keep_to(projection);
                }
            }
            fits.best.push(fit);
            fits.count += 1;
        }
    }
    if goal.count {
        solver.count_rest(&mut fits.count)?;
    }
    fits.rivals = if goal.count { Rivals::None } else { Rivals::NotSought };
    Ok(())
}
