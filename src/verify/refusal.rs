//! When the best solid is no result, and why.

use super::fault::Fault;
use super::outcome::{Limit, Outcome, Partial, Solution, Status};
use super::score::Score;
use super::verdict::Scored;
use super::{mistakes, wording};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point3, Set};
use crate::goal::Goal;
use crate::reconstruct::{Fit, Rivals};
use crate::sheet::{Drawing, Projection, Style, View};

/// More mistakes than this, slips aside but with the places where the views disagree, are a rewrite of the sheet. No corpus sheet whose repair is right has more.
const MAX_MISTAKES: usize = 8;
/// A solid that was carved is not known to need the fewest changes, so it may have fewer still.
const MAX_CARVED_MISTAKES: usize = 3;
/// Nor does any have this many wrong runs of line in one mistake.
const MAX_RUNS: usize = 10;
/// A repair keeps at least this share of the drawn lines, apart from those that are only out of place.
const LEAST_KEPT: f64 = 0.85;
/// At most this many unexplained lines are pointed out, the longest first.
const MAX_TROUBLE_SPOTS: usize = 100;

/// Why a solid is not the part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// It is on the wrong side of a point that the user gave.
    Points,
    RepairIsOff,
    /// It has faults, and a figure that may be a view was not used.
    UnusedView,
    /// What it leaves unexplained looks like a feature, not like a mistake.
    Unbuilt,
    Rewrite,
    /// It gives the lines, but rests on too large a guess.
    Unshown,
}

pub fn is_result(best: &Scored, goal: &Goal) -> bool {
    cause(best, goal).is_none()
}

pub fn cause(Scored { drawing, fits, score }: &Scored, goal: &Goal) -> Option<Cause> {
    let is_carved = fits.rivals == Rivals::NotSought && fits.best.len() == 1;
    if is_carved && !(goal.inside.is_empty() && goal.outside.is_empty()) {
        let solid = fits.best[0].true_solid();
        let is_inside = |p: &Point3| solid.contains(*p);
        if !goal.inside.iter().all(is_inside) || goal.outside.iter().any(is_inside) {
            return Some(Cause::Points);
        }
    }
    if fits.findings.iter().any(|finding| finding.kind == Kind::Trouble) && score.needs_no_repair() {
        return Some(Cause::Unshown);
    }
    if score.needs_no_repair() && !(is_carved && goal.is_exhaustive()) {
        return None;
    }
    if score.faults.len() > mistakes::MAX_GROUPED {
        return Some(Cause::Rewrite);
    }
    let size = drawing.extent().size().norm();
    let is_displaced = |stray: &Fault| score.faults.iter().any(|other| mistakes::stands_for(stray, other, size));
    let dropped: Vec<&Fault> =
        score.faults.iter().filter(|fault| fault.kind == Kind::Stray && !is_displaced(fault)).collect();
    let drawn: f64 = drawing.views.iter().flat_map(|view| &view.strokes).map(|stroke| stroke.curve.length()).sum();
    let kept = 1.0 - dropped.iter().map(|fault| fault.curve.length()).sum::<f64>() / drawn;
    let gross = score.mistakes.iter().map(|members| members.iter().filter(|&&i| !score.faults[i].is_slight).count());
    let (count, longest) = (gross.clone().filter(|&runs| runs > 0).count(), gross.max().unwrap_or(0));
    let curved = dropped
        .iter()
        .filter(|fault| {
            !matches!(fault.curve, Curve2::Line(..)) && fault.curve.length() > 4.0 * crate::repair::SLIP * size
        })
        .count();
    log::debug!(
        "{count} mistakes of up to {longest} runs; {} lines dropped, {curved} curved; {kept:.3} kept; carved {is_carved}",
        dropped.len()
    );
    let invented = score
        .faults
        .iter()
        .filter(|fault| fault.kind == Kind::Missing && fault.style == Style::Visible && !fault.is_slight)
        .count();
    log::debug!("{invented} visible edges invented");
    let is_shifted = |members: &&Vec<usize>| {
        members.iter().any(|&i| score.faults[i].kind == Kind::Stray && is_displaced(&score.faults[i]))
    };
    let unshifted = score.mistakes.iter().filter(|members| !is_shifted(members)).count();
    let has_lost_hatching = score.hatching.iter().any(|(_, hatching)| !hatching.over_nothing.is_empty());
    match () {
        () if !goal.repair => Some(Cause::RepairIsOff),
        () if count > 0 && unused_view(drawing).is_some() => Some(Cause::UnusedView),
        () if (count > 0 && count + disagreements(drawing) > MAX_MISTAKES)
            || longest > MAX_RUNS
            || kept < LEAST_KEPT =>
        {
            Some(Cause::Rewrite)
        }
        () if is_carved
            && (curved > 0
                || unshifted.max(invented) > MAX_CARVED_MISTAKES && score.excused < score.faults.len()
                || has_lost_hatching
                || goal.is_exhaustive()
                || fits.findings.iter().any(|one| one.kind == Kind::Trouble)) =>
        {
            Some(Cause::Unbuilt)
        }
        () => None,
    }
}

/// How often the views were reconciled before any solid was sought.
fn disagreements(drawing: &Drawing) -> usize {
    let mended = drawing.findings.iter().filter(|finding| finding.kind == Kind::ViewsDisagree);
    Set::from_iter(mended.map(|finding| &finding.message)).len()
}

fn unused_view(drawing: &Drawing) -> Option<&Finding> {
    drawing.findings.iter().find(|finding| finding.kind == Kind::UnplacedView && finding.severity > Severity::Note)
}

pub fn with_partial(
    Scored { drawing, fits, score }: &Scored,
    cause: Cause,
    cut_short: Option<Limit>,
    goal: &Goal,
) -> Outcome {
    let (fit, mut faults) = (&fits.best[0], Vec::from_iter(&score.faults));
    if faults.iter().any(|fault| fault.kind != Kind::Missing) {
        faults.retain(|fault| fault.kind != Kind::Missing);
    }
    faults.sort_by(|a, b| b.curve.length().total_cmp(&a.curve.length()));
    let spots = faults.iter().take(MAX_TROUBLE_SPOTS).map(|fault| wording::trouble(fault, drawing, fit.projection));
    let hatching = score
        .hatching
        .iter()
        .flat_map(|(view, hatching)| wording::hatching(hatching, &drawing.views[*view], fit.projection));
    let spots: Vec<Finding> = spots.chain(hatching).collect();
    let place = spots.first().map_or(String::new(), |spot| format!(", and {}", spot.message));
    let best = format!("the best solid gives {} % of the lines{place}", (100.0 * score.explained).floor());
    let message = match cause {
        Cause::Points => "no solid fits the sheet and the points given; check --inside and --outside".to_owned(),
        Cause::RepairIsOff => format!("no solid fits the sheet as drawn: {best}; try without --no-repair"),
        Cause::UnusedView => {
            format!("a figure lines up with no view, and without it {best}; if it is a view, say where with --view")
        }
        Cause::Unbuilt => format!(
            "the sheet shows a shape that could not be built: {best}; --partial writes that solid to finish by hand"
        ),
        Cause::Unshown => {
            let open = fits
                .findings
                .iter()
                .filter(|finding| finding.kind == Kind::Trouble)
                .take(1)
                .map(|finding| &*finding.message);
            format!(
                "the sheet leaves the shape open: {}; --partial writes a solid with a guess there",
                String::from_iter(open)
            )
        }
        Cause::Rewrite if let Some(view) = odd_view(drawing, score) => format!(
            "the other views agree on a solid, but the {} view differs by more than a few mistakes: {best}; check how it \
             was projected from them; --partial writes that solid",
            view.name(fit.projection)
        ),
        Cause::Rewrite => format!(
            "no solid fits the sheet, even with a few mistakes mended: {best}; check that the views show one part and that \
             annotation was set aside (--html shows both); --partial writes that solid"
        ),
    };
    // More effort helps only where the lines alone fix the solid.
    let message = match cut_short.filter(|&limit| limit == Limit::Time || drawing.shows_inside()) {
        Some(limit) => format!("{message}; the search did not finish: {}", limit.ended(goal)),
        None => message,
    };
    let findings = [&drawing.findings[..], &spots, &score.unmet, &fits.findings].concat();
    Outcome { partial: Some(partial(fit, score)), ..failed(message, findings) }
}

/// The view that has all the faults, where two others are left to give a solid.
fn odd_view<'a>(drawing: &'a Drawing, score: &Score) -> Option<&'a View> {
    let first = score.faults.first()?.view;
    let is_alone =
        drawing.views.len() > 2 && drawing.shows_inside() && score.faults.iter().all(|fault| fault.view == first);
    is_alone.then(|| &drawing.views[first])
}

fn partial(fit: &Fit, score: &Score) -> Partial {
    let solution = Solution { solid: fit.true_solid(), projection: fit.projection, repairs: Vec::new() };
    Partial { solution, explained: score.explained }
}

/// For a sheet that is right as it is drawn, but of a solid that touches itself at this point.
pub fn with_wall_of_no_thickness(
    Scored { drawing, fits, score }: &Scored,
    projection: Projection,
    at: Point3,
) -> Outcome {
    let marks = Vec::from_iter(drawing.views.iter().map(|view| wording::touch(at, view, projection)));
    let message = format!(
        "the sheet shows a wall of no thickness: {}; change a size there, or give --non-manifold for the solid as drawn",
        marks[0].message
    );
    Outcome {
        partial: Some(partial(&fits.best[0], score)),
        ..failed(message, [&drawing.findings[..], &marks].concat())
    }
}

/// For a sheet of which not even a block could be made.
pub fn without_solid(drawing: &Drawing, cut_short: Option<Limit>, goal: &Goal) -> Outcome {
    let message = match cut_short {
        Some(limit) => format!("no solid was found: {}", limit.ended(goal)),
        None => "the views leave no room for a solid: along one direction, none of them has a length".to_owned(),
    };
    failed(message, drawing.findings.clone())
}

fn failed(message: String, findings: Vec<Finding>) -> Outcome {
    Outcome {
        status: Status::Failed,
        message,
        solutions: Vec::new(),
        partial: None,
        solution_count: 0,
        count_is_complete: false,
        findings,
    }
}
