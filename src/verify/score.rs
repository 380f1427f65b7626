//! How far a solid is from giving the sheet.

use super::conventions::Conventions;
use super::fault::Fault;
use super::hatching::{self, Hatching};
use super::lines::{Comparison, camera};
use super::{callouts, mistakes, omissions, wording};
use crate::finding::{Finding, Kind};
use crate::geom::principal;
use crate::project::Projector;
use crate::reconstruct::Fit;
use crate::repair::SLIP;
use crate::sheet::{Drawing, Style};

/// The cost of one run of wrong line. Those of assumptions are set against it.
pub const MISTAKE: u64 = 1000;
/// Two dozen slips, with the assumption that there are some, are still likelier than one mistake.
const SLIP_COST: u64 = 12;
/// Drafters forget lines more often than they invent them.
const STRAY_COST: u64 = 10;
/// A line out of place is stray in one place and missing in another, but little worse than one of those.
const DISPLACED_REBATE: u64 = 800;
/// Up to this share of wrong line, faults are only counted. Past it their length counts too, so that a
/// solid that drops the part cannot win by having few long faults.
const FEW_FAULTS: f64 = 0.15;
/// The cost if all lines, or all hatching, are wrong.
const ALL_WRONG: f64 = 200.0 * MISTAKE as f64;

/// An auxiliary view of a plot is not fitted to the others, so its rounding, theirs and that of its slant add up.
const AUXILIARY_GRAINS: f64 = 3.0;

pub struct Score {
    pub cost: u64,
    /// The share of the drawn lines, by length, that the solid gives.
    pub explained: f64,
    pub(super) faults: Vec<Fault>,
    /// The positions in `faults` of those of each mistake.
    pub(super) mistakes: Vec<Vec<usize>>,
    /// For each section, with its view's position.
    pub(super) hatching: Vec<(usize, Hatching)>,
    /// For the callouts that the solid does not bear out.
    pub(super) unmet: Vec<Finding>,
    /// The hidden edges and those behind cutting planes that are not drawn, if that is taken for the drafter's choice.
    pub(super) omitted: Vec<Fault>,
    /// How many runs of line the cost takes as left out by choice, whether they are reported as faults or not.
    pub excused: usize,
    /// Whether the solid has hidden edges that no view draws.
    pub(super) has_unseen_edges: bool,
    /// Whether lines were taken as rough drawings of the curves in which its faces meet, or as blurred by a plot's grain.
    pub(super) has_rough_curves: bool,
    /// A thin line that the solid does not give. It is no fault, but may be the edge of a fillet or a shallow recess.
    /// It only bars `exact`, so none is sought once there is a fault.
    pub(super) idle_line: Option<Fault>,
}

impl Score {
    /// With `wireframe`, visibility does not count.
    pub fn of(Fit { solid, projection }: &Fit, drawing: &Drawing, wireframe: bool) -> Self {
        let wireframe = wireframe || drawing.is_wireframe;
        let (projector, size) = (Projector::new(solid, drawing.tolerance), drawing.extent().size().norm());
        let (mut faults, mut hatching, mut has_unseen_edges) = (Vec::new(), Vec::new(), false);
        let (mut unmet, mut has_rough_curves, mut blurs, mut idle_line) = (Vec::new(), false, 0, None);
        for (i, view) in drawing.views.iter().enumerate() {
            let camera = camera(view, *projection, &projector);
            let (lines, conventions) = (
                projector.view(&camera),
                Conventions::new(view, &camera, &projector.skin, drawing.tolerance, wireframe),
            );
            let grain = drawing.grain * if principal(view.frame.toward).is_some() { 1.0 } else { AUXILIARY_GRAINS };
            let comparison = Comparison::new(i, view, &lines, &conventions, SLIP * size, grain);
            let (own, rough) = comparison.faults();
            let (blurred, own): (Vec<Fault>, Vec<Fault>) =
                own.into_iter().partition(|fault| comparison.is_within_grain(fault));
            faults.extend(own);
            if faults.is_empty() && idle_line.is_none() {
                idle_line = comparison.idle_lines().next();
            }
            blurs += blurred.len() as u64;
            has_rough_curves |= !rough.is_empty() || !blurred.is_empty();
            let is_met = |hole| callouts::is_met(hole, camera.frame, &projector.skin, drawing.tolerance.loose);
            let holes = view.holes.iter().filter(|&hole| !is_met(hole));
            unmet.extend(holes.map(|hole| wording::unmet(hole, view, *projection)));
            has_unseen_edges =
                has_unseen_edges || (!wireframe && !drawing.shows_inside() && comparison.omits_hidden_edges());
            hatching.extend(
                view.section
                    .iter()
                    .map(|section| (i, hatching::compare(view, section, &camera, &projector.skin, SLIP * size))),
            );
        }
        let strokes = drawing.views.iter().flat_map(|view| &view.strokes).filter(|stroke| !stroke.optional);
        let drawn: f64 = strokes.map(|stroke| stroke.curve.length()).sum();
        let explained = 1.0 - length(faults.iter().filter(|fault| fault.kind != Kind::Missing)) / drawn;
        let mut mistakes = mistakes::group(&faults, size, 2.0 * drawing.tolerance.loose);
        let (of_lines, excused) =
            omissions::cheapest(&faults, &mistakes, drawing, |faults| cost_as_mistakes(faults, drawn, size));
        let cost = of_lines
            + hatching.iter().map(|(_, hatching)| hatching_cost(hatching)).sum::<u64>()
            + SLIP_COST * blurs
            + MISTAKE * unmet.len() as u64;
        let mut omitted = Vec::new();
        if omissions::are_by_choice(&faults) {
            omitted.append(&mut faults);
            mistakes.clear();
        }
        Self {
            cost,
            explained: explained.max(0.0),
            faults,
            mistakes,
            hatching,
            unmet,
            omitted,
            excused,
            has_unseen_edges,
            has_rough_curves,
            idle_line,
        }
    }

    /// Whether the solid gives the sheet's lines as they are drawn, and no others.
    pub fn is_faultless(&self) -> bool {
        self.needs_no_repair() && self.omitted.is_empty()
    }

    pub(super) fn needs_no_repair(&self) -> bool {
        self.faults.is_empty() && self.hatching.iter().all(|(_, hatching)| hatching.over_nothing.is_empty())
    }

    /// Whether nothing is wrong but the lack of lines that may be omitted.
    pub fn only_omits(&self) -> bool {
        omissions::are_all(&self.faults)
    }

    /// Whether a line that is drawn solid is no edge of the solid, or a hidden one.
    pub fn belies_a_visible_line(&self) -> bool {
        let drawn = [(Kind::Stray, Style::Visible), (Kind::WrongLinetype, Style::Hidden)];
        self.faults.iter().any(|fault| drawn.contains(&(fault.kind, fault.style)))
    }

    pub fn slip_count(&self) -> u64 {
        self.faults.iter().filter(|fault| fault.is_slight).count() as u64
    }

    pub fn unmet_count(&self) -> u64 {
        self.unmet.len() as u64
    }

    pub fn has_only_slips(&self) -> bool {
        self.faults.iter().all(|fault| fault.is_slight) && self.omitted.is_empty()
    }

    /// The changes that the sheet needs. Those of one mistake stand together, the longest first, and share its number.
    pub(super) fn repairs(&self, drawing: &Drawing, fit: &Fit) -> Vec<Finding> {
        let of_mistake = |(members, number): (&Vec<usize>, u32)| {
            let mut faults: Vec<&Fault> = members.iter().map(|&i| &self.faults[i]).collect();
            faults.sort_by(|a, b| b.curve.length().total_cmp(&a.curve.length()));
            faults
                .into_iter()
                .map(move |fault| Finding { mistake: Some(number), ..wording::repair(fault, drawing, fit.projection) })
        };
        self.mistakes.iter().zip(1..).flat_map(of_mistake).collect()
    }
}

fn length<'a>(faults: impl Iterator<Item = &'a Fault>) -> f64 {
    faults.map(|fault| fault.curve.length()).sum()
}

/// `drawn` is the length of all lines, and `size` the part's diagonal.
fn cost_as_mistakes(faults: &[Fault], drawn: f64, size: f64) -> u64 {
    let gross = || faults.iter().filter(|fault| !fault.is_slight);
    // One forgotten circle may be as long as half of all that is drawn.
    let forgotten = gross().filter(|fault| fault.kind == Kind::Missing);
    let longest = forgotten.map(|fault| fault.curve.length()).fold(0.0, f64::max);
    faults.iter().map(fault_cost).sum::<u64>() - DISPLACED_REBATE * mistakes::displaced_count(faults, size)
        + (ALL_WRONG * ((length(gross()) - longest) / drawn - FEW_FAULTS).max(0.0)) as u64
}

fn fault_cost(fault: &Fault) -> u64 {
    match fault.kind {
        _ if fault.is_slight => SLIP_COST,
        // No one draws a whole circle by accident.
        Kind::Stray if fault.curve.as_circle().is_some() => 2 * MISTAKE + STRAY_COST,
        Kind::Stray => MISTAKE + STRAY_COST,
        _ => MISTAKE,
    }
}

/// A rib is no mistake, but a solid without one is likelier.
fn hatching_cost(Hatching { over_nothing, left_blank, samples }: &Hatching) -> u64 {
    let lost = over_nothing.len() as f64 / (*samples).max(1) as f64;
    u64::from(lost > 0.0) * MISTAKE
        + (ALL_WRONG * (lost - FEW_FAULTS).max(0.0)) as u64
        + u64::from(!left_blank.is_empty())
}
