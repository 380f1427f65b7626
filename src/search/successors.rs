//! Which hypotheses there are to begin with, and which the outcome of one suggests.
//!
//! The costs are set against [`MISTAKE`]. Only their order matters, which is that in which an engineer
//! would come to doubt a sheet.

use super::hypothesis::{Approach, HiddenLines, Hypothesis, Lines, Mistakes};
use super::mending::Mending;
use super::pictured::AGREEABLE;
use super::reading::{Reading, ReadingId};
use crate::geom::perpendicular;
use crate::goal::Goal;
use crate::reconstruct::{Clues, Failure, Fit, Fits, Leniency, Manner, Plan, Support};
use crate::repair::{self, as_if_drawn};
use crate::sheet::{CalledHole, Drawing, Projection, View};
use crate::verify::{AGREED, MISTAKE, Score, Witness, unseen_square};
use std::rc::Rc;

/// Each doubt of one reading's lines: a slighter support for surfaces, lines drawn by eye, a slant that no view shows.
const DOUBT: u64 = 1;
/// The meanings of a view without hidden lines, with room for those doubts in between.
const HIDDEN_LINES: [(HiddenLines, u64); 4] = [
    (HiddenLines::NoneToDraw, 0),
    (HiddenLines::BoresOmitted, 7),
    (HiddenLines::AnyOmitted, 15),
    (HiddenLines::DrawnSolid, 23),
];
/// Where the lines do not give the inside, the plainest solid comes before all that the lines allow.
const CELLS_FOR_THE_UNSEEN: u64 = 14;
/// Where they do, it comes after every reading that the solver can take at its word or with slips.
const SLIPS: u64 = 600;
/// The solver is quick to find a solid whose sections omit edges, though that will cost more than a few mistakes.
const SPARSE_SECTIONS: u64 = 650;
const CELLS: u64 = 700;
/// A second carving, of another reading or in the other projection. Where the lines give the inside, it
/// is less likely than one mistake.
const CELLS_AGAIN: [u64; 2] = [40, 400];

pub fn first(readings: &[Reading], goal: &Goal) -> Vec<Hypothesis> {
    let mut all = Vec::new();
    for (i, Reading { drawing, cost, is_likeliest_placing, .. }) in readings.iter().enumerate() {
        let mut add = |added: u64, approach| {
            let is_last_resort = matches!(approach, Approach::Cells(Plan { projection, .. }) if !is_likeliest_placing || (projection != drawing.projection && (i > 0 || drawing.shows_inside())));
            let (reading, cost) = (ReadingId(i), cost + added);
            all.push(Hypothesis { is_last_resort, ..Hypothesis::new(reading, cost, approach) });
        };
        // A drafter omits the view that adds nothing, so what only that view would show is a last resort.
        // But where all lines are upright, or every solution is asked for, it is a rival from the start.
        let ramps = drawing.views.len() == 2 && (goal.is_exhaustive() || is_all_upright(drawing));
        let faces = |hidden, mistakes| {
            let leniency = Leniency { ramps, ..Leniency::default() };
            Approach::Faces { lines: Lines { leniency, ..Lines::with(hidden) }, mistakes }
        };
        for (hidden, added) in
            HIDDEN_LINES.into_iter().filter(|(hidden, _)| !goal.wireframe || *hidden == HiddenLines::AnyOmitted)
        {
            add(added, faces(hidden, Mistakes::None));
        }
        let is_first_resort = !drawing.shows_inside() && leaves_the_choice(goal);
        let (cells, again) =
            if is_first_resort { (CELLS_FOR_THE_UNSEEN, CELLS_AGAIN[0]) } else { (CELLS, CELLS_AGAIN[1]) };
        add(cells + if i == 0 { 0 } else { again }, boldly(drawing.projection));
        if drawing.may_be_mirrored() {
            // A pictorial view tells the two apart, so the other is due as soon as a solid is unlike it.
            let is_pictured = i == 0 && is_first_resort && !drawing.pictorials.is_empty();
            let turned = if is_pictured { 2 * DOUBT } else { again };
            add(cells + turned + if i == 0 { 0 } else { again }, boldly(drawing.projection.other()));
        }
        if goal.repair {
            if i == 0 {
                add(SLIPS, faces(HiddenLines::AnyOmitted, Mistakes::Slips));
            }
            // That hidden lines are omitted as well as mistaken counts as one more mistake.
            let omits_some = as_if_drawn(drawing).is_some();
            if omits_some {
                add(0, faces(HiddenLines::BoresOmitted, Mistakes::Any(Mending::FIRST)));
            }
            add(
                if omits_some { MISTAKE + DOUBT } else { 0 },
                faces(HiddenLines::AnyOmitted, Mistakes::Any(Mending::FIRST)),
            );
            if i == 0 && drawing.views.len() > 2 && drawing.shows_inside() && leaves_the_choice(goal) {
                (0..drawing.views.len()).for_each(|view| add(2 * DOUBT, Approach::WithoutView(view)));
            }
        }
    }
    all.extend(with_some_hidden_omitted(&readings[0], goal));
    all
}

/// Whatever hidden lines the views have, the rest may be left out. The omission has its cost on top.
fn with_some_hidden_omitted(Reading { drawing, cost, .. }: &Reading, goal: &Goal) -> Vec<Hypothesis> {
    let by_faces = Approach::Faces { lines: Lines::with(HiddenLines::AnyOmitted), mistakes: Mistakes::None };
    let approaches = leaves_the_choice(goal).then(|| boldly(drawing.projection)).into_iter().chain([by_faces]);
    let sparse = |(approach, rank)| Hypothesis {
        omits_some_hidden: true,
        ..Hypothesis::new(ReadingId(0), cost + CELLS_FOR_THE_UNSEEN + DOUBT * rank, approach)
    };
    let may_be_so = !goal.wireframe && drawing.views.iter().any(|view| view.shows_hidden);
    approaches.zip(0..).filter(|_| may_be_so).map(sparse).collect()
}

fn boldly(projection: Projection) -> Approach {
    Approach::Cells(Plan { projection, manner: Manner::Bold, pictorial: None })
}

fn is_all_upright(drawing: &Drawing) -> bool {
    let mut strokes = drawing.views.iter().flat_map(|view| &view.strokes);
    strokes.all(|stroke| stroke.curve.bounds().size().min() <= drawing.tolerance.same)
}

/// Also keeps, in the reading, the clues that mistakes are later sought by.
pub fn of(parent: &Hypothesis, result: &Result<Fits, Failure>, reading: &mut Reading, goal: &Goal) -> Vec<Hypothesis> {
    let Approach::Faces { lines, mistakes } = &parent.approach else { return Vec::new() };
    let child = |added: u64, lines: Lines, mistakes| Hypothesis {
        cost: parent.cost + added,
        approach: Approach::Faces { lines, mistakes },
        ..*parent
    };
    match (mistakes, result) {
        _ if lines.leniency.sparse_sections => Vec::new(),
        // More proposals would only add to candidates that were too many already.
        (Mistakes::Any(_), Err(Failure::Exhausted)) => Vec::new(),
        (Mistakes::Any(mending), _) => {
            let next = mending.next(result.as_ref().ok().map(|fits| &fits.changes), &reading.drawing);
            next.map(|next| child(0, lines.clone(), Mistakes::Any(next))).into_iter().collect()
        }
        (Mistakes::None, Err(Failure::NoFit(clues))) => {
            let is_nearer = reading.nearest.as_ref().is_none_or(|(known, stand_ins)| {
                (clues.shortfall(), lines.stand_ins.is_empty())
                    < (known.shortfall(), stand_ins.is_empty() && known.leniency.support == clues.leniency.support)
            });
            if lines.hidden == HiddenLines::AnyOmitted
                && is_nearer
                && !parent.is_sparse()
                && !is_for_ramps(lines, reading, goal)
            {
                reading.nearest = Some((clues.clone(), lines.stand_ins.clone()));
            }
            doubts(lines, Some(clues), reading, goal)
                .into_iter()
                .chain(with_sparse_sections(lines, clues, reading))
                .map(|(added, lines)| child(added, lines, Mistakes::None))
                .collect()
        }
        (Mistakes::None, Err(Failure::NothingNew)) => doubts(lines, None, reading, goal)
            .into_iter()
            .map(|(added, lines)| child(added, lines, Mistakes::None))
            .collect(),
        _ => Vec::new(),
    }
}

/// Where every line has an edge and still no solid fits, a section may omit some.
fn with_sparse_sections(lines: &Lines, clues: &Clues, reading: &Reading) -> Option<(u64, Lines)> {
    let leniency = Leniency { sparse_sections: true, ..lines.leniency };
    let is_worth_trying = reading.drawing.has_section() && clues.unexplained.is_empty();
    is_worth_trying.then(|| (SPARSE_SECTIONS, Lines { leniency, tried: None, ..lines.clone() }))
}

/// Whether slants that no view shows were admitted only as a last resort.
fn is_for_ramps(lines: &Lines, reading: &Reading, goal: &Goal) -> bool {
    lines.leniency.ramps && !goal.is_exhaustive() && !is_all_upright(&reading.drawing)
}

/// The next doubts of the lines, each with what it adds to the cost.
fn doubts(lines: &Lines, clues: Option<&Clues>, reading: &Reading, goal: &Goal) -> Vec<(u64, Lines)> {
    if !lines.stand_ins.is_empty() || is_for_ramps(lines, reading, goal) {
        return Vec::new();
    }
    let by_eye = clues.filter(|clues| !clues.stand_ins.is_empty()).map(|clues| Lines {
        stand_ins: clues.stand_ins.clone(),
        tried: None,
        ..lines.clone()
    });
    let tried = clues.map(|clues| clues.surfaces).or(lines.tried);
    let supported_by =
        |support| Some(Lines { leniency: Leniency { support, ..lines.leniency }, tried, ..lines.clone() });
    let slighter = match lines.leniency.support {
        Support::Confirmed => supported_by(Support::Outlined),
        Support::Outlined => supported_by(Support::Hinted),
        Support::Hinted => {
            let lacks_a_view = reading.drawing.views.len() == 2 || reading.drawing.has_section();
            let may_have_ramps = lines.hidden == HiddenLines::AnyOmitted && lacks_a_view && !lines.leniency.ramps;
            reading.nearest.as_ref().filter(|_| may_have_ramps).map(|(clues, stand_ins)| Lines {
                leniency: Leniency { ramps: true, ..clues.leniency },
                stand_ins: stand_ins.clone(),
                tried: Some(clues.surfaces),
                ..lines.clone()
            })
        }
    };
    [(DOUBT, by_eye), (2 * DOUBT, slighter)].into_iter().filter_map(|(added, lines)| Some((added, lines?))).collect()
}

/// Without hidden lines, some solid fits almost any sheet. One that makes a tiny feature of a line out of place
/// is less likely than one with fewer faces and a slip.
pub fn plainer(parent: &Hypothesis, fits: &Fits, reading: &Reading, goal: &Goal) -> Option<Hypothesis> {
    let lines = match &parent.approach {
        Approach::Faces { lines, .. } => lines.clone(),
        // The solver knows nothing of callouts.
        Approach::Cells(_) if reading.drawing.views.iter().any(|view| !view.holes.is_empty()) => return None,
        Approach::Cells(_) | Approach::WithoutView(_) => Lines::with(HiddenLines::AnyOmitted),
    };
    (goal.repair && !goal.wireframe && repair::may_hide_a_slip(&reading.drawing)).then(|| Hypothesis {
        cost: parent.cost.saturating_sub(DOUBT),
        approach: Approach::Faces { lines, mistakes: Mistakes::Slips },
        most_faces: Some(fits.best[0].solid.faces.len() - 1),
        ..*parent
    })
}

/// The solver knows nothing of callouts. Of what no view shows from its end, it makes a chamfer a step and a round a
/// square. So where the lines leave a choice, a carving that is plainer comes first.
pub fn carved_instead(parent: &Hypothesis, fits: &Fits, reading: &Reading, goal: &Goal) -> Option<Hypothesis> {
    /// A face narrower than this share of the part's diagonal may stand for a chamfer.
    const SLIGHT: f64 = 0.015;
    if !matches!(parent.approach, Approach::Faces { .. }) || !leaves_the_choice(goal) {
        return None;
    }
    let (Fit { solid, projection }, drawing) = (&fits.best[0], &reading.drawing);
    let has_unseen_floors = |view: &View| {
        let is_beside = |other: &View| other.is_complete() && perpendicular(other.frame.toward, view.frame.toward);
        view.holes.iter().any(CalledHole::is_blind) && !drawing.views.iter().any(is_beside)
    };
    let is_called = fits.has_rivals() && drawing.views.iter().any(has_unseen_floors);
    let is_fully_drawn = drawing.views.iter().filter(|view| view.is_complete()).count() > 2;
    let may_be_chamfered = (fits.has_rivals() && !is_fully_drawn || drawing.views.len() == 2)
        && solid.has_flat_narrower_than(SLIGHT * drawing.extent().size().norm());
    (is_called || may_be_chamfered || unseen_square(solid, drawing).is_some()).then(|| Hypothesis {
        cost: parent.cost.saturating_sub(DOUBT),
        approach: boldly(*projection),
        most_faces: Some(solid.faces.len() - usize::from(!is_called)),
        ..*parent
    })
}

/// Whether any one solid will do, which is all that a carving gives.
fn leaves_the_choice(goal: &Goal) -> bool {
    !goal.is_exhaustive() && goal.inside.is_empty() && goal.outside.is_empty()
}

/// Two views leave it open whether a fillet stops in a mitre or goes on along the direction that they share, and the
/// faces that would carry it on are only hinted at.
pub fn blended(parent: &Hypothesis, fits: &Fits, reading: &Reading) -> Option<Hypothesis> {
    let Approach::Faces { lines, mistakes: Mistakes::None } = &parent.approach else { return None };
    let is_open = lines.leniency.support < Support::Hinted && reading.drawing.views.len() == 2;
    let lines = Lines { leniency: Leniency { support: Support::Hinted, ..lines.leniency }, ..lines.clone() };
    (is_open && fits.best[0].solid.has_mitred_fillets()).then_some(Hypothesis {
        cost: parent.cost.saturating_sub(DOUBT),
        approach: Approach::Faces { lines, mistakes: Mistakes::None },
        ..*parent
    })
}

/// A solid that gives the views and is unlike their picture may be the part's mirror image.
pub fn mirrored(parent: &Hypothesis, fits: &Fits, witness: Option<&Witness>, reading: &Reading) -> Option<Hypothesis> {
    let is_first_try = match &parent.approach {
        Approach::Cells(plan) => plan.pictorial.is_none() && plan.projection == reading.drawing.projection,
        Approach::Faces { lines, .. } => lines.projection.is_none(),
        Approach::WithoutView(_) => false,
    };
    let lines = Lines { projection: Some(fits.best[0].projection.other()), ..Lines::with(HiddenLines::AnyOmitted) };
    (is_first_try && reading.drawing.may_be_mirrored() && witness?.agreement < AGREEABLE).then_some(Hypothesis {
        cost: parent.cost + 3 * DOUBT,
        approach: Approach::Faces { lines, mistakes: Mistakes::None },
        ..*parent
    })
}

/// Further carvings, once a solid has shown how the pictorial view lies, or has left lines wrong. `to_better` is what
/// that solid costs.
pub fn carved_again(
    parent: &Hypothesis,
    fits: &Fits,
    score: &Score,
    witness: Option<Witness>,
    to_better: u64,
) -> Vec<Hypothesis> {
    let first = Plan { projection: fits.best[0].projection, manner: Manner::Bold, pictorial: None };
    let again = |cost, plan| Hypothesis { cost, approach: Approach::Cells(plan), to_better, ..*parent };
    let plan = if let Approach::Cells(plan) = &parent.approach { Some(plan) } else { None };
    let is_new = plan.is_none_or(|plan| plan.pictorial.is_none());
    if let Some(Witness { placings, .. }) = witness.filter(|witness| is_new && witness.agreement < AGREED) {
        // More evidence is no assumption, so it wins a tie. What a faulty solid says of the camera is worth one try.
        let with =
            |view| again(parent.cost.max(DOUBT) - DOUBT, Plan { pictorial: Some(Rc::new(view)), ..first.clone() });
        return placings.into_iter().take(if score.is_faultless() { usize::MAX } else { 1 }).map(with).collect();
    }
    let bold = plan.filter(|plan| plan.manner == Manner::Bold && !score.is_faultless() && !fits.is_hurried);
    Vec::from_iter(bold.map(|plan| again(parent.cost + DOUBT, Plan { manner: Manner::Wary, ..plan.clone() })))
}
