//! Chooses the cuts as an engineer works: the body first, and the details after.

use super::block::{Block, Passages};
use crate::effort::Effort;
use crate::features::{self, Depth, Feature, Proposal, Sounding, Stage, Survey};
use crate::geom::{Box3, Frame, Point2, Ray, Set, Vec3, Volume};

/// A choice must gain this much, which is far below any line and above rounding.
const LEAST_GAIN: f64 = 1e-6;
/// A cut may gain this much where no line is wrong, by saving a few surfaces.
const SURFACES_SAVED: f64 = 0.012;
/// Choices whose lines cost less than this apart fit alike: it is a line of a ten-thousandth of the part.
const ALIKE: f64 = 0.01;
/// Details seldom stand on more layers of other details than this.
const MAX_ROUNDS: usize = 3;
/// Once the block is cut, an edge that is not drawn is as bad as a line that is not explained.
const FINISHED_BLANKS: f64 = 2.2;

/// A cut that was chosen.
pub struct Cut {
    pub feature: Feature,
    pub volume: Volume,
    pub bounds: Box3,
    pub direction: Vec3,
    /// False if another depth would give the same lines.
    pub depth_is_shown: bool,
    /// Whether no line at all lies at its depth.
    pub is_guess: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Choice {
    offer: usize,
    depth: usize,
}

/// A proposal, and its tool once that is needed.
struct Offer {
    proposal: Proposal,
    bounds: Box3,
    tool: Option<Passages>,
}

struct Carver<'a> {
    survey: &'a Survey<'a>,
    effort: &'a Effort,
    block: Block<'a>,
    offers: Vec<Offer>,
    /// The details offered so far, by their place and size.
    offered: Set<Vec<i64>>,
    chosen: Vec<(Choice, Passages)>,
    /// Of the block and the chosen cuts, reckoned from that of the stock.
    cost: f64,
    /// Whether a cut waits if all that it gains is what it defers to others.
    is_patient: bool,
}

/// The cuts in the order in which they were made. If the effort runs out, those made by then.
pub fn choose(survey: &Survey, effort: &Effort) -> Vec<Cut> {
    let block = Block::new(survey, effort);
    let mut carver = Carver {
        survey,
        effort,
        block,
        offers: Vec::new(),
        offered: Set::default(),
        chosen: Vec::new(),
        cost: 0.0,
        is_patient: true,
    };
    features::of_body(survey).into_iter().for_each(|proposal| carver.offer(proposal));
    for stage in [Stage::Outline, Stage::Round] {
        carver.cut_all(|_, offer| offer.proposal.stage <= stage);
    }
    for stage in [Stage::Body, Stage::Narrow] {
        carver.cut_with_details(stage);
    }
    carver.is_patient = false;
    carver.cut_with_details(Stage::Narrow);
    carver.block.weigh_blanks(FINISHED_BLANKS);
    for _ in 0..MAX_ROUNDS {
        carver.prune();
        if !carver.rethink() {
            break;
        }
        carver.undo_grooves();
        carver.cut_with_details(Stage::Narrow);
    }
    if survey.views.iter().any(|one| !one.view.holes.is_empty()) {
        carver.cut_called_holes();
        carver.cut_with_details(Stage::Narrow);
    }
    carver.prune();
    log::debug!(
        "chose {} of {} cuts, {:.3} wrong",
        carver.chosen.len(),
        carver.offers.len(),
        carver.block.troubles().within(survey.stock.grown(survey.size))
    );
    carver.choices().into_iter().map(|choice| carver.finished(choice)).collect()
}

impl Carver<'_> {
    fn offer(&mut self, proposal: Proposal) {
        let bounds = proposal.volume.bounds(self.survey.stock);
        self.offers.extend((!bounds.is_empty() && !proposal.depths.is_empty()).then_some(Offer {
            proposal,
            bounds,
            tool: None,
        }));
    }

    fn choices(&self) -> Vec<Choice> {
        self.chosen.iter().map(|(choice, _)| *choice).collect()
    }

    fn depth(&self, choice: Choice) -> Depth {
        self.offers[choice.offer].proposal.depths[choice.depth]
    }

    fn volume(&self, choice: Choice) -> Volume {
        self.offers[choice.offer].proposal.cut(self.depth(choice))
    }

    fn tool(&mut self, choice: Choice) -> Passages {
        let Offer { proposal, tool, .. } = &mut self.offers[choice.offer];
        let whole = tool.get_or_insert_with(|| self.block.tool(&proposal.volume));
        self.block.limited(whole, proposal.direction, proposal.depths[choice.depth])
    }

    /// What the cut would add to the cost of the lines and of the surfaces. `None` if it would cut nothing.
    fn weigh(&mut self, choice: Choice) -> Option<[f64; 2]> {
        let tool = self.tool(choice);
        let change = self.block.after(&tool);
        let [lines, surfaces] = (!change.is_empty()).then(|| self.block.weigh(&change))?;
        Some([lines, if self.may_save_surfaces(choice) { surfaces } else { surfaces.max(0.0) }])
    }

    /// One round surface for several flats is a plainer shape. To gut the part is not, though it saves more.
    fn may_save_surfaces(&self, choice: Choice) -> bool {
        self.offers[choice.offer].proposal.feature == Feature::Turning
    }

    /// Whether only this cut opens the edge that a bevel runs along. The bevel alone would give the same
    /// lines, as a groove.
    fn bears_a_bevel(&self, choice: Choice) -> bool {
        let choices = self.choices();
        let mut clearances = choices.iter().filter_map(|other| self.offers[other.offer].proposal.clearance);
        clearances.any(|p| choices.iter().all(|&other| self.volume(other).contains(p) == (other == choice)))
    }

    /// Whether the edge that a bevel runs along is open. True of any other cut.
    fn is_clear(&self, offer: usize) -> bool {
        self.offers[offer].proposal.clearance.is_none_or(|p| {
            let opens = |other: &Choice| self.offers[other.offer].bounds.contains(p) && self.volume(*other).contains(p);
            !self.survey.stock.contains(p) || self.chosen.iter().any(|(other, _)| opens(other))
        })
    }

    /// The depth at which an offer gains most, and how urgent that makes it, if it gains at all.
    fn best(&mut self, offer: usize) -> Option<(f64, Choice)> {
        let mut best: Option<(f64, Choice)> = None;
        for choice in (0..self.offers[offer].proposal.depths.len()).map(|depth| Choice { offer, depth }) {
            let Some([lines, surfaces]) = self.weigh(choice) else { continue };
            let gain = -lines - surfaces - self.depth(choice).cost;
            if gain > LEAST_GAIN + best.map_or(0.0, |(most, _)| most) {
                best = Some((gain, choice));
            }
        }
        let urgent = best.map(|(gain, choice)| (gain - self.offers[offer].proposal.deference, choice));
        urgent.filter(|(urgency, _)| *urgency > 0.0 || !self.is_patient)
    }

    fn make(&mut self, choice: Choice) {
        let tool = self.tool(choice);
        let change = self.block.after(&tool);
        self.cost += self.block.commit(&change) + self.depth(choice).cost;
        self.chosen.push((choice, tool));
    }

    fn undoing(&self, choice: Choice) -> Passages {
        let [own, others] = [true, false].map(|is_own| {
            Vec::from_iter(self.chosen.iter().filter(|(other, _)| (*other == choice) == is_own).map(|(_, tool)| tool))
        });
        own.first().map_or_else(Passages::default, |tool| self.block.without(tool, &others))
    }

    fn undo(&mut self, choice: Choice) {
        let change = self.undoing(choice);
        self.cost += self.block.commit(&change) - self.depth(choice).cost;
        self.chosen.retain(|(other, _)| *other != choice);
    }

    /// Makes the most gainful of the wanted cuts, again and again, and says whether there was one. A cut seldom
    /// gains by another, so each is weighed again only when it comes to the top, and all only when none is left.
    fn cut_all(&mut self, wanted: impl Fn(usize, &Offer) -> bool) -> bool {
        let before = self.chosen.len();
        while !self.effort.is_exhausted() {
            let (troubles, mut queue) = (self.block.troubles(), Vec::new());
            for i in 0..self.offers.len() {
                let offer = &self.offers[i];
                let for_surfaces = if offer.proposal.feature == Feature::Turning { SURFACES_SAVED } else { 0.0 };
                let may_gain = || troubles.within(offer.bounds) + for_surfaces > offer.proposal.depths[0].cost;
                if wanted(i, offer) && self.effort.left() > 0 && may_gain() && self.is_clear(i) {
                    queue.extend(self.best(i));
                }
            }
            if queue.is_empty() {
                break;
            }
            queue.reverse();
            queue.sort_by(|a, b| a.0.total_cmp(&b.0));
            while let Some((_, stale)) = queue.pop() {
                let Some((gain, choice)) = self.best(stale.offer) else { continue };
                let place = queue.partition_point(|(other, _)| *other <= gain + LEAST_GAIN);
                if place < queue.len() && self.effort.left() > 0 {
                    queue.insert(place, (gain, choice));
                } else {
                    log::trace!(
                        "{:?} in {:.3?} gains {gain:.4}",
                        self.offers[choice.offer].proposal.feature,
                        self.volume(choice).bounds(self.survey.stock)
                    );
                    self.make(choice);
                }
            }
        }
        self.chosen.len() > before
    }

    fn cut_with_details(&mut self, stage: Stage) {
        for round in 0..MAX_ROUNDS {
            if !(self.offer_details() || round == 0) || !self.cut_all(|_, offer| offer.proposal.stage <= stage) {
                break;
            }
        }
    }

    /// What `propose` makes of the body as it now is.
    fn sounded(&self, propose: fn(&Survey, Sounding) -> Vec<Proposal>) -> Vec<Proposal> {
        let cuts: Vec<(Box3, Volume)> =
            self.choices().into_iter().map(|choice| (self.offers[choice.offer].bounds, self.volume(choice))).collect();
        propose(self.survey, &|frame: &Frame, p: Point2| {
            let near =
                cuts.iter().filter(|(bounds, _)| bounds.seen_in(frame).contains(p)).map(|(_, volume)| volume.clone());
            let body = Volume::All(vec![Volume::block(self.survey.stock), Volume::Any(near.collect()).outside()]);
            let passages =
                body.passages(&Ray { origin: frame.lift(p, 0.0), direction: frame.toward }, self.survey.same);
            self.effort.spend(2 + cuts.len() / 10);
            passages
                .chunks_exact(2)
                .map(|w| [w[0].t, w[1].t])
                .filter(|[from, to]| to - from > 2.0 * self.survey.same)
                .collect()
        })
    }

    /// Until the body is settled, plainer cuts stand in for the holes whose depths are reckoned from it.
    fn cut_called_holes(&mut self) {
        for choice in self.choices() {
            let feature = self.offers[choice.offer].proposal.feature;
            if matches!(feature, Feature::Hole | Feature::Bore | Feature::Bevel | Feature::Pocket)
                && features::is_called(&self.volume(choice), self.survey)
            {
                self.undo(choice);
            }
        }
        let first = self.offers.len();
        self.sounded(features::of_callouts).into_iter().for_each(|proposal| self.offer(proposal));
        for offer in first..self.offers.len() {
            let choices = (0..self.offers[offer].proposal.depths.len()).map(|depth| Choice { offer, depth });
            let costs = choices
                .map(|choice| (self.weigh(choice).map_or(0.0, |[lines, _]| lines) + self.depth(choice).cost, choice));
            if let Some((_, choice)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
                self.make(choice);
            }
        }
        self.undo_grooves();
    }

    /// Undoes the bevels whose edges have been closed again.
    fn undo_grooves(&mut self) {
        for choice in self.choices() {
            if !self.is_clear(choice.offer) {
                self.undo(choice);
            }
        }
    }

    /// Whether the body as it now is suggests details that were not offered before.
    fn offer_details(&mut self) -> bool {
        let (survey, before) = (self.survey, self.offers.len());
        for proposal in self.sounded(features::of_details) {
            let mut walls = Vec::new();
            proposal.volume.walls(survey.stock.grown(survey.size), survey.same, &mut walls);
            let places =
                walls.iter().map(|wall| wall.surface.distance(survey.stock.min) + wall.domain.center().coords.sum());
            if self.offered.insert(places.map(|place| (place / (8.0 * survey.same)) as i64).collect()) {
                self.offer(proposal);
            }
        }
        self.offers.len() > before
    }

    /// Undoes the cuts that later ones have made needless.
    fn prune(&mut self) {
        for choice in self.choices() {
            if self.offers[choice.offer].proposal.stage == Stage::Called {
                continue;
            }
            let change = self.undoing(choice);
            let ([lines, surfaces], depth) = (self.block.weigh(&change), self.depth(choice));
            let surfaces = if self.may_save_surfaces(choice) { surfaces } else { surfaces.min(0.0) };
            if change.is_empty() || (lines + surfaces < depth.cost - LEAST_GAIN && !self.bears_a_bevel(choice)) {
                self.undo(choice);
            }
        }
    }

    /// Tries each doubtful cut's place without it, since an early cut may have taken what a better one
    /// needs. Says whether that gained anything.
    fn rethink(&mut self) -> bool {
        let before = self.cost;
        for choice in self.choices() {
            let (room, cost, kept) = (self.volume(choice).bounds(self.survey.stock), self.cost, self.choices());
            let is_doubtful = || {
                self.depth(choice).cost > features::PLAIN_CUT
                    || self.block.troubles().within(room.grown(0.01 * self.survey.size)) > ALIKE
            };
            if self.offers[choice.offer].proposal.feature == Feature::Outline
                || self.effort.is_exhausted()
                || !is_doubtful()
                || self.bears_a_bevel(choice)
            {
                continue;
            }
            let room = room.grown(-4.0 * self.survey.same);
            for at_another_depth in [true, false] {
                self.undo(choice);
                if at_another_depth {
                    self.best(choice.offer).into_iter().for_each(|(_, other)| self.make(other));
                } else {
                    self.cut_all(|i, offer| i != choice.offer && offer.bounds.overlaps(&room));
                }
                if self.cost < cost - LEAST_GAIN {
                    break;
                }
                self.choices()
                    .into_iter()
                    .filter(|other| *other == choice || !kept.contains(other))
                    .for_each(|other| self.undo(other));
                self.make(choice);
            }
        }
        self.cost < before - ALIKE / 10.0
    }

    fn finished(&mut self, choice: Choice) -> Cut {
        let Proposal { feature, stage, direction, .. } = self.offers[choice.offer].proposal;
        let (volume, tool) = (self.volume(choice), self.tool(choice));
        let mut floors = self.depth(choice).range.into_iter().filter(|floor| floor.is_finite());
        let depth_is_shown = match feature {
            Feature::Outline => true,
            _ if stage == Stage::Called => self.depth(choice).cost <= features::PLAIN_CUT,
            _ => !floors.any(|floor| self.block.has_floor(&tool, direction, floor)) || self.is_depth_shown(choice),
        };
        let bounds = volume.bounds(self.survey.stock);
        log::debug!("cut {feature:?} in {bounds:.3?}");
        Cut { feature, bounds, volume, direction, depth_is_shown, is_guess: self.depth(choice).cost > features::GUESS }
    }

    /// Whether the lines would be worse if the cut's floors were a little deeper.
    fn is_depth_shown(&mut self, choice: Choice) -> bool {
        let Depth { range: [low, high], cost } = self.depth(choice);
        let step = 0.02 * self.survey.size;
        let depths = &mut self.offers[choice.offer].proposal.depths;
        depths.push(Depth { range: [low - step, high + step], cost });
        let deeper = Choice { depth: depths.len() - 1, ..choice };
        self.weigh(deeper).is_some_and(|[lines, _]| lines > ALIKE)
    }
}
