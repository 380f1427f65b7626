//! One run of the reconstructor on one reading of the sheet.

use super::congruence::congruent;
use super::outcome::Search;
use crate::geom::Vec3;
use crate::reconstruct::{
    Candidates, Changes, Choice, Evidence, Leniency, OutOfTime, Rules, Solver, Unexplained, assemble,
    candidate_surfaces, stand_ins, unexplained,
};
use crate::sheet::{Drawing, Projection};
use crate::solid::Solid;
use std::time::Instant;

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
    pub effort: u64,
    pub leniency: Leniency,
    /// The extent of some candidate surfaces that were tried in vain, and need not be again.
    pub tried: Option<f64>,
}

impl Terms {
    /// The drawing is taken at its word.
    pub fn literal(leniency: Leniency) -> Self {
        Self { max_faults: 0, slip: None, max_vertices: usize::MAX, effort: u64::MAX, leniency, tried: None }
    }
}

/// A solid that fits, in the drawing's own coordinates.
pub struct Fit {
    pub solid: Solid,
    pub projection: Projection,
}

impl Fit {
    /// The solid as it is written: a first-angle reading is mirrored (see [`Drawing`]).
    pub fn true_solid(&self) -> Solid {
        match self.projection {
            Projection::First => self.solid.turned(|p| Vec3::new(p.x, -p.y, p.z)),
            Projection::Third => self.solid.clone(),
        }
    }
}

pub struct Fits {
    /// The likeliest first. Never empty.
    pub best: Vec<Fit>,
    /// What the first needs. The others need as many.
    pub changes: Changes,
    pub count: u64,
    pub count_is_complete: bool,
}

pub enum Failure {
    NoFit(Clues),
    /// These candidates were tried before.
    NothingNew,
    TooComplex,
    OutOfTime,
}

/// What may be wrong with a drawing that no solid fits.
#[derive(Clone, Default)]
pub struct Clues {
    pub unexplained: Vec<Unexplained>,
    /// The view and the stroke of each line or arc that may stand in for a free curve.
    pub stand_ins: Vec<(usize, usize)>,
    /// How many candidate vertices there were.
    pub vertices: usize,
    /// Whether the unexplained lines have no candidate edge at all.
    pub lack_edges: bool,
    pub leniency: Leniency,
    /// The extent of the candidate surfaces.
    pub surfaces: f64,
}

impl Clues {
    /// The less, the nearer the candidates came to explaining the drawing.
    pub fn shortfall(&self) -> (bool, usize) {
        (self.lack_edges, self.unexplained.len())
    }
}

/// The candidates come from `proposed`, which is `drawing` with any lines that it may lack.
pub fn attempt(
    drawing: &Drawing,
    proposed: &Drawing,
    terms: Terms,
    search: &Search,
    deadline: Instant,
) -> Result<Fits, Failure> {
    log::debug!("trying {terms:?}");
    for (i, view) in proposed.views.iter().enumerate() {
        view.section.iter().for_each(|section| log::trace!("view {i} is cut: {:.4?}", section.cuts));
        view.strokes.iter().for_each(|stroke| log::trace!("view {i}: {:?} {:.4?}", stroke.style, stroke.curve));
    }
    let [evidence, generous] =
        [drawing, proposed].map(|one| Evidence::new(one, terms.leniency, search.wireframe, deadline));
    if evidence.is_late() {
        return Err(Failure::OutOfTime);
    }
    let sheaths = candidate_surfaces(&generous);
    let surfaces = sheaths.extent();
    if terms.tried.is_some_and(|tried| (tried - surfaces).abs() < drawing.tolerance.same) {
        return Err(Failure::NothingNew);
    }
    let candidates = Candidates::new(sheaths, &generous, terms.max_vertices);
    let candidates =
        candidates.ok_or_else(|| if evidence.is_late() { Failure::OutOfTime } else { Failure::TooComplex })?;
    let other = if drawing.projection == Projection::First { Projection::Third } else { Projection::First };
    let settled = drawing.projection_stated || search.wireframe || drawing.views.len() < 2;
    let mut rules = Rules {
        projections: if settled { vec![drawing.projection] } else { vec![drawing.projection, other] },
        max_faults: terms.max_faults,
        effort: terms.effort,
        slip: terms.slip,
        wireframe: search.wireframe,
        non_manifold: search.non_manifold,
        ribs: terms.max_faults > 0,
        material: search.inside.iter().map(|&p| (p, true)).chain(search.outside.iter().map(|&p| (p, false))).collect(),
    };
    loop {
        let mut solver = Solver::new(&candidates, &evidence, &rules);
        log::trace!("constraints stated");
        let vertices = candidates.wire_frame.vertices.len();
        let mut fits = Fits { best: Vec::new(), changes: Changes::default(), count: 0, count_is_complete: false };
        let searched = collect(&mut fits, &mut solver, &candidates, search);
        if !fits.best.is_empty() {
            return Ok(fits);
        } else if searched.is_err() || evidence.is_late() {
            return Err(Failure::OutOfTime);
        } else if rules.max_faults > 0 {
            return Err(Failure::NoFit(Clues::default()));
        } else if rules.ribs || drawing.views.iter().all(|view| view.section.is_none()) {
            let (unexplained, lack_edges) = unexplained(&candidates, &evidence);
            let (stand_ins, leniency) = (stand_ins(&candidates, &evidence), terms.leniency);
            return Err(Failure::NoFit(Clues { unexplained, stand_ins, vertices, lack_edges, leniency, surfaces }));
        }
        rules.ribs = true;
    }
}

fn collect(fits: &mut Fits, solver: &mut Solver, candidates: &Candidates, search: &Search) -> Result<(), OutOfTime> {
    // A runner-up is wanted even for one solid, to say where the two differ.
    let wanted = search.max_solutions.max(2);
    let mut unsound = 0;
    while fits.best.len() < wanted {
        if unsound > MAX_UNSOUND && !search.count {
            return Ok(());
        }
        let Some(Choice { faces, projection, changes }) = solver.next(fits.best.len() < search.max_solutions)? else {
            fits.count_is_complete = true;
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
                if search.count {
                    solver.keep_to(projection);
                }
            }
            fits.best.push(fit);
            fits.count += 1;
        }
    }
    if search.count {
        solver.count_rest(&mut fits.count)?;
    }
    fits.count_is_complete = search.count;
    Ok(())
}
