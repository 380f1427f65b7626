//! One best-first queue of hypotheses, under one budget of counted effort. It always holds its best solid.

mod budget;
mod cutting_planes;
mod hypothesis;
mod mending;
mod misprojected;
mod pictured;
mod queue;
mod reading;
mod successors;
#[cfg(test)]
mod tests;
mod touching;

use crate::effort::{Effort, UNITS_PER_SECOND};
use crate::goal::Goal;
use crate::reconstruct::{Failure, Fits, Rivals};
use crate::sheet::Drawing;
use crate::verify::{self, Limit, MISTAKE, Outcome, Score, Scored};
use budget::Budget;
use hypothesis::{Approach, Hypothesis};
use queue::Queue;
use reading::Reading;
use std::time::{Duration, Instant};

/// The effort is that of this share of the time limit, which leaves room for a slower or a busy machine.
const EFFORT_SHARE: f64 = 0.5;
/// The best solid of the first reading is sought with this much effort even if the rest is spent.
const FIRST_CARVING: u64 = 3 * UNITS_PER_SECOND / 2;
/// The effort of projecting one edge into each view, and comparing it.
const SCORING_PER_EDGE: usize = 30;

struct Search<'a> {
    goal: &'a Goal,
    effort: Effort,
    budget: Budget,
    readings: Vec<Reading>,
    queue: Queue,
    /// With the cost of its assumptions and its faults together.
    best: Option<(u64, Scored)>,
    /// How well that solid agrees with the pictorial view.
    agreement: f64,
    /// The least that each unfinished hypothesis could have cost, and what ended it.
    cut_short: Vec<(u64, Limit)>,
}

/// Finds the solids that one of the drawings shows. They are the readings of one sheet, the likeliest first,
/// and there is at least one.
pub fn search(drawings: &[Drawing], goal: &Goal) -> Outcome {
    for (i, view) in drawings[0].views.iter().enumerate() {
        view.strokes.iter().for_each(|stroke| log::trace!("view {i}: {:?} {:.4?}", stroke.style, stroke.curve));
    }
    // A limit below the default only brings the backstop nearer.
    let time = goal.time_limit.min(Duration::from_secs(1 << 30));
    let units = time.max(Goal::default().time_limit).as_secs_f64() * EFFORT_SHARE * UNITS_PER_SECOND as f64;
    let (effort, readings) = (Effort::new(units as u64, Instant::now() + time), reading::all(drawings));
    let mut search = Search {
        goal,
        effort,
        budget: Budget::new(units as u64),
        queue: Queue::of(successors::first(&readings, goal)),
        readings,
        best: None,
        agreement: 0.0,
        cut_short: Vec::new(),
    };
    while let Some(hypothesis) = search.queue.pop_below(search.bound()) {
        search.try_out(hypothesis);
    }
    let bound = search.bound();
    let cut_short = search.cut_short.iter().filter(|(cost, _)| *cost < bound).map(|(_, limit)| *limit).max();
    log::debug!("spent {} units of effort", search.effort.spent());
    let has_faults = search.best.is_some() && bound >= MISTAKE;
    let wall = has_faults.then(|| touching::wall(&search.readings[0], goal, &search.effort)).flatten();
    match (search.best, wall) {
        (Some((_, best)), Some((projection, at))) => verify::with_wall_of_no_thickness(&best, projection, at),
        (Some((_, best)), None) => verify::verdict(best, cut_short, goal),
        (None, _) => verify::without_solid(&drawings[0], cut_short, goal),
    }
}

impl Search<'_> {
    /// Nothing that costs this much or more can win.
    fn bound(&self) -> u64 {
        self.best.as_ref().map_or(u64::MAX, |(cost, _)| *cost)
    }

    fn try_out(&mut self, hypothesis: Hypothesis) {
        let best = self.best.as_ref().map(|(_, best)| best);
        if best.is_some_and(|best| hypothesis.yields_to(&best.score) && verify::is_result(best, self.goal)) {
            return;
        }
        let reading = &self.readings[hypothesis.reading.0];
        let units = match self.budget.allowance(&hypothesis, &reading.drawing) {
            _ if self.goal.is_exhaustive() => u64::MAX,
            units if self.best.is_some() => units.min(self.budget.for_bettering(&hypothesis)),
            units => units,
        };
        let mut allowance = self.effort.share(units);
        if self.best.is_none() && matches!(hypothesis.approach, Approach::Cells(_)) {
            allowance = allowance.at_least(FIRST_CARVING);
        }
        if allowance.is_exhausted() {
            return self.note_cut(&hypothesis, Limit::Effort);
        }
        // A repair may omit the same lines as the best solid, and as cheaply.
        let excused = best.map_or(0, |best| MISTAKE * best.score.excused as u64);
        let Some(attempt) = hypothesis.attempt(reading, self.bound() + excused, self.goal) else { return };
        let (before, start) = (self.effort.spent(), Instant::now());
        let result = attempt.run(self.goal, &allowance);
        log::debug!("{hypothesis} took {} units, {} µs", self.effort.spent() - before, start.elapsed().as_micros());
        self.budget.charge(&hypothesis, self.effort.spent() - before);
        self.queue.extend(successors::of(&hypothesis, &result, &mut self.readings[hypothesis.reading.0], self.goal));
        match result {
            Ok(fits) => self.weigh(&hypothesis, attempt.into_drawing(), fits),
            Err(Failure::Exhausted) => self.note_cut(&hypothesis, Limit::Effort),
            Err(Failure::TooComplex) if !hypothesis.is_repair() => self.note_cut(&hypothesis, Limit::Size),
            Err(_) => {}
        }
    }

    fn note_cut(&mut self, hypothesis: &Hypothesis, limit: Limit) {
        self.cut_short.push((hypothesis.least_cost(), if self.effort.is_late() { Limit::Time } else { limit }));
    }

    /// Keeps the solid if it is the best so far.
    fn weigh(&mut self, hypothesis: &Hypothesis, drawing: Drawing, mut fits: Fits) {
        let (witness, unlikeness) = match self.goal.is_exhaustive() {
            true => (None, 0),
            false => pictured::consult(&mut fits, &drawing, self.best.is_none(), &self.effort),
        };
        let score = Score::of(&fits.best[0], &drawing, self.goal.wireframe);
        self.effort.spend(SCORING_PER_EDGE * fits.best[0].solid.edges.len());
        if self.effort.is_late() && fits.rivals != Rivals::None {
            self.note_cut(hypothesis, Limit::Time);
        }
        let agreement = pictured::agreement(&witness);
        let in_vain = if hypothesis.is_pictured() { pictured::if_in_vain(agreement, self.agreement) } else { 0 };
        let cost = hypothesis.cost_of(&fits, &score).map(|cost| cost + unlikeness + in_vain);
        log::debug!("the solid costs {cost:?} and gives {:.3} of the lines", score.explained);
        if !hypothesis.is_repair() && score.is_faultless() {
            let reading = &self.readings[hypothesis.reading.0];
            self.queue.extend(successors::plainer(hypothesis, &fits, reading, self.goal));
            self.queue.extend(successors::carved_instead(hypothesis, &fits, reading, self.goal));
            self.queue.extend(successors::blended(hypothesis, &fits, reading));
            self.queue.extend(successors::mirrored(hypothesis, &fits, witness.as_ref(), reading));
        }
        if let Some(cost) = cost.filter(|_| !self.goal.is_exhaustive()) {
            self.queue.extend(successors::carved_again(hypothesis, &fits, &score, witness, cost));
        }
        // Of repairs that are equally cheap, one that knows of the other says more.
        if let Some(cost) = cost.filter(|&cost| cost < self.bound() || (cost == self.bound() && fits.count > 1)) {
            (self.best, self.agreement) = (Some((cost, Scored { drawing, fits, score })), agreement);
        }
    }
}
