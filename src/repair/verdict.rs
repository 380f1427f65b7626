//! Decides the status of a result, by checking the finished solid against the sheet.

use super::attempt::{Clues, Failure, Fit, Fits};
use super::compare::compare;
use super::outcome::{Outcome, Search, Solution, Status};
use crate::finding::{Finding, Kind, Severity};
use crate::reconstruct::Unexplained;
use crate::sheet::Drawing;

/// At most this many unexplained lines are pointed out.
const MAX_TROUBLE_SPOTS: usize = 12;

pub fn of_fits(drawing: &Drawing, fits: Fits, search: &Search) -> Outcome {
    let solution = |fit: &Fit| Solution {
        solid: fit.true_solid(),
        projection: fit.projection,
        repairs: compare(&fit.solid, drawing, fit.projection, search.wireframe),
    };
    let solutions: Vec<Solution> = fits.best.iter().take(search.max_solutions.max(1)).map(solution).collect();
    let mut findings = drawing.findings.clone();
    findings.extend(solutions[0].repairs.iter().cloned());
    findings.extend(hidden_edges_assumed(&fits.best[0], drawing, &solutions[0].repairs, search));
    if fits.changes.are_sizable() && solutions[0].repairs.is_empty() {
        let message = "a solid fits only if slight differences in the lines or the hatching are overlooked";
        findings.push(Finding::new(Kind::Assumption, Severity::Warning, message));
    }
    if drawing.views.iter().any(|view| view.section.is_some())
        && findings.iter().any(|finding| finding.kind == Kind::Stray)
    {
        let message = "a line that seems stray may belong to a shape whose outline the section cuts away";
        findings.push(Finding::new(Kind::Assumption, Severity::Note, message));
    }
    if let Some(rival) = fits.best.get(1) {
        findings.push(super::ambiguity::describe(&fits, &solutions[0].solid, rival, drawing));
    }
    let gravest = |severity: Severity| findings.iter().find(|finding| finding.severity == severity);
    let changes =
        findings.iter().filter(|finding| finding.kind.is_line_fault() || finding.kind == Kind::ViewsDisagree).count();
    let (status, message) = match (gravest(Severity::Error), gravest(Severity::Warning)) {
        (Some(only), _) if changes == 1 && solutions[0].repairs.len() < 2 => {
            (Status::Repaired, solutions[0].repairs.first().unwrap_or(only).message.clone())
        }
        _ if changes > 0 => {
            (Status::Repaired, format!("no solid fits the sheet as drawn; this one needs {changes} changes"))
        }
        (Some(doubt), _) | (None, Some(doubt)) => (Status::Ambiguous, doubt.message.clone()),
        (None, None) if !fits.count_is_complete => {
            (Status::Ambiguous, "a solid fits, but the time ran out before others were ruled out".to_owned())
        }
        (None, None) => (Status::Exact, "one solid fits the sheet".to_owned()),
    };
    Outcome {
        status,
        message,
        solutions,
        solution_count: fits.count,
        count_is_complete: fits.count_is_complete,
        findings,
    }
}

/// Where fewer than two views show hidden edges, the solid's hidden edges are a guess.
fn hidden_edges_assumed(fit: &Fit, drawing: &Drawing, repairs: &[Finding], search: &Search) -> Option<Finding> {
    let telling = drawing.views.iter().filter(|view| view.shows_hidden || view.section.is_some()).count();
    if search.wireframe || telling >= drawing.views.len().min(2) {
        return None;
    }
    let undrawn = compare(&fit.solid, &super::hidden_lines::as_if_drawn(drawing)?, fit.projection, false);
    let message = "the views omit hidden lines, so holes are taken to go through and unseen faces to be plain";
    (undrawn.len() > repairs.len()).then(|| Finding::new(Kind::Assumption, Severity::Warning, message))
}

pub fn of_failure(drawing: &Drawing, failure: Failure, late: bool, search: &Search) -> Outcome {
    let mut findings = drawing.findings.clone();
    let message = match failure {
        Failure::TooComplex | Failure::NothingNew => {
            "the views suggest too many edges and faces to search; leave out views or layers that are not the part"
                .to_owned()
        }
        Failure::OutOfTime => {
            format!("no solid was found in {} s; try a longer --time-limit", search.time_limit.as_secs_f64())
        }
        Failure::NoFit(Clues { mut unexplained, .. }) => {
            unexplained.sort_by(|a, b| b.piece.length().total_cmp(&a.piece.length()));
            let spots = unexplained.iter().take(MAX_TROUBLE_SPOTS).map(|Unexplained { view, stroke, piece }| {
                let view = &drawing.views[*view];
                let (name, at) = (view.name(drawing.projection), view.to_sheet.transform_point(&piece.point(0.5)));
                let message = format!(
                    "the line at ({:.2}, {:.2}) in the {name} view matches nothing in the other views",
                    at.x, at.y
                );
                let points =
                    piece.polyline(drawing.tolerance.loose).into_iter().map(|p| view.to_sheet.transform_point(&p));
                Finding::new(Kind::Trouble, Severity::Error, message)
                    .in_view(name)
                    .at(points)
                    .of_entities(view.strokes[*stroke].handles.iter().copied())
            });
            findings.extend(spots);
            let place =
                findings.get(drawing.findings.len()).map_or("the views contradict each other", |spot| &spot.message);
            let (extent, advice) = match search {
                _ if !search.inside.is_empty() || !search.outside.is_empty() => {
                    ("and the points given", "check --inside and --outside")
                }
                _ if search.repair && late => {
                    ("as drawn, and the time for repair ran out", "try a longer --time-limit")
                }
                _ if search.repair => (
                    "even with some lines changed",
                    "check that the views show one part and that annotation was set aside (--html shows both)",
                ),
                _ => ("as drawn", "try without --no-repair"),
            };
            format!("no solid fits the sheet {extent}: {place}; {advice}")
        }
    };
    Outcome {
        status: Status::Failed,
        message,
        solutions: Vec::new(),
        solution_count: 0,
        count_is_complete: false,
        findings,
    }
}
