//! The status that the best solid has earned.

use super::outcome::{Limit, Outcome, Solution, Status};
use super::score::Score;
use super::{ambiguity, edge_notes, pictorial, refusal, thin_walls, unseen_squares, wording};
use crate::finding::{Finding, Kind, Severity};
use crate::goal::Goal;
use crate::reconstruct::{Fit, Fits, Rivals};
use crate::sheet::Drawing;

/// A solid, with the drawing as it was understood and the score of the two.
pub struct Scored {
    pub drawing: Drawing,
    pub fits: Fits,
    pub score: Score,
}

/// `cut_short` is the limit that ended a hypothesis that might have done better, if one did.
pub fn verdict(best: Scored, cut_short: Option<Limit>, goal: &Goal) -> Outcome {
    if let Some(cause) = refusal::cause(&best, goal) {
        return refusal::with_partial(&best, cause, cut_short, goal);
    }
    let Scored { drawing, fits, score } = &best;
    let solution = |fit: &Fit, score: &Score| Solution {
        solid: fit.true_solid(),
        projection: fit.projection,
        repairs: score.repairs(drawing, fit),
    };
    let mut solutions = vec![solution(&fits.best[0], score)];
    let others = fits.best.iter().take(goal.max_solutions).skip(1);
    solutions.extend(others.map(|fit| solution(fit, &Score::of(fit, drawing, goal.wireframe))));
    let mut findings =
        [&drawing.findings[..], &solutions[0].repairs, &score.unmet, &fits.findings, &assumptions(&best)].concat();
    number_disagreements(&mut findings, score.mistakes.len());
    findings.extend(fits.best.get(1).map(|rival| ambiguity::describe(fits, &solutions[0].solid, rival, drawing)));
    let may_be_exact = fits.rivals == Rivals::None && findings.iter().all(|one| one.severity == Severity::Note);
    if may_be_exact {
        // Threads and gears have thin lines too, but warnings of their own.
        findings.extend(score.idle_line.as_ref().map(|line| wording::idle(line, drawing, fits.best[0].projection)));
        findings.extend(pictorial::dissent(&fits.best[0], drawing));
    } else if fits.rivals == Rivals::NotSought && drawing.may_be_mirrored() {
        // A carving is of one projection, so nothing else says that it may be a mirror image.
        findings.extend(pictorial::doubt_of_hand(&fits.best[0], drawing));
    }
    let (status, message) = status(&findings, fits.rivals, cut_short, goal);
    let count_is_complete = fits.rivals == Rivals::None;
    Outcome { status, message, solutions, partial: None, solution_count: fits.count, count_is_complete, findings }
}

fn assumptions(Scored { drawing, fits, score }: &Scored) -> Vec<Finding> {
    let has_stray = score.faults.iter().any(|fault| fault.kind == Kind::Stray);
    // What is within the grain of a plot is no fault, but may be a step that the solid lacks.
    let is_overlooked =
        fits.changes.are_sizable() || score.has_rough_curves || (drawing.grain > 0.0 && fits.changes.count > 0);
    let assumed = [
        (
            score.has_unseen_edges,
            Severity::Warning,
            "the views omit hidden lines, so holes are taken to go through and unseen faces to be plain",
        ),
        (
            is_overlooked && score.faults.is_empty(),
            Severity::Warning,
            "a solid fits only if slight differences in the lines or the hatching are overlooked",
        ),
        (
            drawing.has_section() && has_stray,
            Severity::Note,
            "a line that seems stray may belong to a shape whose outline the section cuts away",
        ),
    ];
    let assumed = assumed
        .into_iter()
        .filter(|(holds, ..)| *holds)
        .map(|(_, severity, message)| Finding::new(Kind::Assumption, severity, message));
    let hatching = score
        .hatching
        .iter()
        .flat_map(|(view, hatching)| wording::hatching(hatching, &drawing.views[*view], fits.best[0].projection));
    let Fit { solid, projection } = &fits.best[0];
    let unread = edge_notes::unmet(solid, drawing, *projection);
    let omitted = wording::omitted(&score.omitted, drawing, *projection);
    let unseen = unseen_squares::doubt(&fits.best[0], drawing);
    assumed
        .chain(omitted)
        .chain(unseen)
        .chain(hatching)
        .chain(unread)
        .chain(thin_walls::unmeasured(solid, drawing))
        .collect()
}

/// Both sides of a hole that a view puts in the wrong place are one mistake.
fn number_disagreements(findings: &mut [Finding], numbered: usize) {
    let mut known: Vec<String> = Vec::new();
    for finding in findings.iter_mut().filter(|finding| finding.kind == Kind::ViewsDisagree) {
        let position = known.iter().position(|message| *message == finding.message).unwrap_or(known.len());
        known.extend((position == known.len()).then(|| finding.message.clone()));
        finding.mistake = Some((numbered + position + 1) as u32);
    }
}

fn status(findings: &[Finding], rivals: Rivals, cut_short: Option<Limit>, goal: &Goal) -> (Status, String) {
    let gravest = |severity: Severity| findings.iter().find(|finding| finding.severity == severity);
    let mistakes = findings.iter().filter_map(|finding| finding.mistake).max();
    let unfinished =
        cut_short.map(|limit| format!("a likelier reading was not searched to the end: {}", limit.ended(goal)));
    let (status, message) = match (mistakes, gravest(Severity::Error).or(gravest(Severity::Warning))) {
        (Some(1), _) => (
            Status::Repaired,
            findings.iter().filter(|one| one.mistake.is_some()).take(1).map(|one| &*one.message).collect(),
        ),
        (Some(count), _) => (
            Status::Repaired,
            format!("no solid fits the sheet as drawn; this one does once {count} mistakes are mended"),
        ),
        (None, Some(doubt)) => (Status::Ambiguous, doubt.message.clone()),
        (None, None) => match rivals {
            Rivals::None if unfinished.is_none() => (Status::Exact, "one solid fits the sheet".to_owned()),
            Rivals::None => (Status::Ambiguous, "a solid fits".to_owned()),
            Rivals::NotSought => {
                (Status::Ambiguous, "the plainest solid that fits was taken, and others were not ruled out".to_owned())
            }
            Rivals::CutShort => (
                Status::Ambiguous,
                "a solid fits, but the effort allowed ran out before others were ruled out".to_owned(),
            ),
            Rivals::Unsound => {
                (Status::Ambiguous, "a solid fits, and so do many shapes that could not be built soundly".to_owned())
            }
        },
    };
    (status, [Some(message), unfinished].into_iter().flatten().collect::<Vec<_>>().join("; "))
}
