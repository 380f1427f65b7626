//! A drafter may draw only the hidden edges that are needed, and only some of what lies behind a cutting plane
//! (ISO 128-3, GOST 2.305). So the lack of many such lines is one choice, and not as many mistakes.

use super::fault::Fault;
use super::mistakes::MAX_GROUPED;
use super::score::MISTAKE;
use crate::geom::{Curve2, parallel, prelude::*};
use crate::sheet::{Drawing, Stroke, Style, View, plane};

/// Up to this many runs of line are reported as forgotten: both sides of three holes.
const MOST_FORGOTTEN: usize = 6;
/// To omit the sides of holes that another view shows, as ISO 15786 allows. That is likelier than two mistakes.
pub const EVIDENT_OMISSION: u64 = MISTAKE + MISTAKE / 2;
/// To omit any lines. Hidden lines that run too far could be taken for a feature that is drawn in part, so this costs
/// more than the repair of the one corpus sheet that has such lines and omits others.
const ANY_OMISSION: u64 = 10 * MISTAKE;
/// For each run, so that of two solids the one that the views say more of is taken.
const RUN_COST: u64 = 10;

/// Whether the faults are lines that may be omitted, and too many to have been forgotten.
pub fn are_by_choice(faults: &[Fault]) -> bool {
    are_all(faults) && faults.iter().filter(|fault| !fault.is_slight).count() > MOST_FORGOTTEN
}

pub fn are_all(faults: &[Fault]) -> bool {
    faults.iter().all(|fault| fault.may_be_omitted)
}

/// The least that the faults can cost, and how many of them were omitted by choice for that. `mistakes` are their
/// groups, and `as_mistakes` gives what some of them cost otherwise.
pub fn cheapest(
    faults: &[Fault],
    mistakes: &[Vec<usize>],
    drawing: &Drawing,
    as_mistakes: impl Fn(&[Fault]) -> u64,
) -> (u64, usize) {
    let is_evident = |members: &&Vec<usize>| {
        faults.len() <= MAX_GROUPED
            && members.iter().all(|&i| faults[i].may_be_omitted)
            && members
                .iter()
                .any(|&i| is_side_of_a_round(&faults[i], drawing) && !goes_on_from_a_hidden_line(&faults[i], drawing))
    };
    let others = mistakes.iter().filter(|members| !is_evident(members)).flatten();
    let others = Vec::from_iter(others.map(|&i| faults[i].clone()));
    let omitting = |least: u64, count: usize| (least + RUN_COST * count as u64, count);
    let evident = (others.len() < faults.len())
        .then(|| omitting(EVIDENT_OMISSION + as_mistakes(&others), faults.len() - others.len()));
    let any = are_all(faults).then(|| omitting(ANY_OMISSION, faults.len()));
    evident.into_iter().chain(any).fold((as_mistakes(faults), 0), Ord::min)
}

/// Whether the view that looks along a line has a visible arc that turns back level with it.
fn is_side_of_a_round(fault: &Fault, drawing: &Drawing) -> bool {
    let (Curve2::Line(start, _), frame) = (&fault.curve, drawing.views[fault.view].frame) else { return false };
    let way = fault.curve.direction(0.0);
    let (along, across) = (frame.lift_vector(way), frame.lift_vector(way.quarter_turn()));
    let shows_it = |view: &View| {
        let (axis, place) = (view.frame.project_vector(across), view.frame.project(frame.lift(*start, 0.0)));
        let is_its = |stroke: &Stroke| match stroke.curve {
            Curve2::Arc { center, radius, .. } if stroke.style == Style::Visible => {
                ((place - center).dot(&axis).abs() - radius).abs() <= drawing.tolerance.loose
            }
            _ => false,
        };
        view.strokes.iter().any(is_its)
    };
    drawing.views.iter().filter(|view| parallel(view.frame.toward, along)).any(shows_it)
}

/// No one draws a hole only part of the way.
fn goes_on_from_a_hidden_line(fault: &Fault, drawing: &Drawing) -> bool {
    let reach = drawing.tolerance.loose;
    let is_before_it = |stroke: &Stroke| {
        let [a, b] = stroke.curve.ends();
        let is_in_line = [a, b].iter().all(|&end| plane::off_carrier(&fault.curve, end) <= reach);
        stroke.style == Style::Hidden && is_in_line && fault.curve.distance(a).min(fault.curve.distance(b)) <= reach
    };
    drawing.views[fault.view].strokes.iter().any(is_before_it)
}
