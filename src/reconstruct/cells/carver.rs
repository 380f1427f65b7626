//! The cuts that are on offer and those that have been made, with the moves between the two.

use super::appraisal::{Appraisal, Setting};
use super::block::Block;
use super::memo::Memo;
use super::passages::Passages;
use super::tool::{Stops, Tool};
use crate::effort::Effort;
use crate::features::{Depth, Feature, Proposal, Sounding, Stage, Survey};
use crate::geom::{Box3, Frame, Point2, Ray, Set, Volume};
use std::rc::Rc;

/// A choice must gain this much, which is far below any line and above rounding.
pub const LEAST_GAIN: f64 = 1e-6;
/// A cut may gain this much where no line is wrong, by saving a few surfaces.
const SURFACES_SAVED: f64 = 0.02;

/// A careful cut spoils at most this share of what it mends. A sixth did less well on the corpus.
const CAREFUL_HARM: f64 = 1.0 / 3.0;

/// Cuts whose gains are within this factor are made in one go.
const SAME_ORDER: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OfferId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    pub offer: OfferId,
    /// A position among the proposal's depths.
    pub depth: usize,
}

pub struct Offer {
    pub proposal: Proposal,
    pub bounds: Box3,
    tool: Tool,
    /// For each depth.
    memos: Vec<Memo>,
}

pub struct Carver<'a> {
    pub survey: &'a Survey<'a>,
    pub effort: Effort,
    pub block: Block,
    /// Of the block and the chosen cuts, reckoned from that of the stock.
    pub cost: f64,
    /// Whether a cut waits if all that it gains is what it defers to others.
    pub is_patient: bool,
    /// Whether a cut waits if it spoils much beside what it mends, since the body's cuts may do its work without that.
    pub is_careful: bool,
    /// Those that would not join the rest of the solid.
    pub barred: Set<Choice>,
    appraisal: Appraisal,
    offers: Vec<Offer>,
    chosen: Vec<(Choice, Rc<Passages>)>,
}

impl<'a> Carver<'a> {
    pub fn new(survey: &'a Survey<'a>, effort: Effort) -> Self {
        let block = Block::new(survey, &effort);
        let (appraisal, barred) = (Appraisal::new(&block), Set::default());
        let (offers, chosen) = (Vec::new(), Vec::new());
        Self {
            survey,
            effort,
            block,
            cost: 0.0,
            is_patient: true,
            is_careful: false,
            barred,
            appraisal,
            offers,
            chosen,
        }
    }

    /// `None` if it misses the stock.
    pub fn add_offer(&mut self, proposal: Proposal) -> Option<OfferId> {
        let bounds = proposal.volume.bounds(self.survey.stock);
        if bounds.is_empty() || proposal.depths.is_empty() {
            return None;
        }
        self.effort.spend(4);
        let tool = Tool::new(proposal.volume.clone(), proposal.direction, self.survey);
        let memos = vec![Memo::default(); proposal.depths.len()];
        self.offers.push(Offer { proposal, bounds, tool, memos });
        Some(OfferId(self.offers.len() - 1))
    }

    pub fn offer(&self, id: OfferId) -> &Offer {
        &self.offers[id.0]
    }

    pub fn offer_count(&self) -> usize {
        self.offers.len()
    }

    pub fn proposal(&self, choice: Choice) -> &Proposal {
        &self.offer(choice.offer).proposal
    }

    /// In the order in which they were made.
    pub fn choices(&self) -> Vec<Choice> {
        self.chosen.iter().map(|(choice, _)| *choice).collect()
    }

    pub fn is_chosen(&self, choice: Choice) -> bool {
        self.chosen.iter().any(|(other, _)| *other == choice)
    }

    pub fn depth(&self, choice: Choice) -> Depth {
        self.proposal(choice).depths[choice.depth]
    }

    pub fn price(&self, choice: Choice) -> f64 {
        self.depth(choice).cost + self.proposal(choice).oddness
    }

    pub fn volume(&self, choice: Choice) -> Volume {
        self.proposal(choice).cut(self.depth(choice))
    }

    /// The offer's cut between two depths, and the stops there.
    pub fn passages(&mut self, offer: OfferId, depth: Depth) -> (Passages, Stops) {
        let tool = &mut self.offers[offer.0].tool;
        let stops = tool.stops(depth.range, &mut self.block.scene);
        (tool.passages(stops, &mut self.block.scene), stops)
    }

    /// What such a cut would add to the cost of the lines.
    pub fn weigh_lines(&mut self, offer: OfferId, depth: Depth) -> f64 {
        let (cut, _) = self.passages(offer, depth);
        let change = self.block.after(&cut);
        self.block.weigh(&change)[0]
    }

    /// What is wrong with the lines and the hatching, in all.
    pub fn trouble(&mut self) -> f64 {
        self.block.with_troubles(|block, troubles| block.cost_of(troubles))
    }

    /// One round surface for several flats is a plainer shape. To gut the part is not, though it saves more.
    pub fn may_save_surfaces(&self, offer: OfferId) -> bool {
        self.offer(offer).proposal.feature == Feature::Turning
    }

    /// The chosen cuts that open the edge that a bevel or a round runs along. `None` if the offer needs none.
    fn openers(&self, offer: OfferId) -> Option<impl Iterator<Item = Choice>> {
        let points = &self.offer(offer).proposal.clearance;
        let is_needed = !points.is_empty() && points.iter().all(|&p| self.survey.stock.contains(p));
        let opens = move |other: &Choice| {
            points.iter().any(|&p| self.offer(other.offer).bounds.contains(p) && self.volume(*other).contains(p))
        };
        is_needed.then(|| self.chosen.iter().map(|(other, _)| *other).filter(opens))
    }

    /// Whether a bevel would be no groove. True of any other cut.
    pub fn is_clear(&self, offer: OfferId) -> bool {
        self.openers(offer).is_none_or(|mut openers| openers.next().is_some())
    }

    /// Whether a bevel would be a groove without this cut, and give the same lines.
    pub fn bears_a_bevel(&self, choice: Choice) -> bool {
        self.chosen.iter().filter_map(|(other, _)| self.openers(other.offer)).any(|openers| openers.eq([choice]))
    }

    /// The depth at which an offer gains most, and how urgent that makes it, if it gains at all.
    pub fn best(&mut self, id: OfferId) -> Option<(f64, Choice)> {
        let savings = if self.may_save_surfaces(id) { SURFACES_SAVED } else { 0.0 };
        let (Offer { proposal, tool, memos, .. }, block) = (&mut self.offers[id.0], &mut self.block);
        let troubles = block.troubles_under(tool);
        let mut needed = LEAST_GAIN + if self.is_patient { proposal.deference } else { 0.0 };
        let (most, mut hopes) = (block.cost_of(&troubles) + savings, Vec::new());
        for (i, depth) in proposal.depths.iter().enumerate() {
            let choice = Choice { offer: id, depth: i };
            if most - depth.cost - proposal.oddness > needed && !self.barred.contains(&choice) {
                let stops = tool.stops(depth.range, &mut block.scene);
                let setting = Setting { tool, stops, memo: &mut memos[i] };
                let hope = self.appraisal.hope(block, setting, &troubles) - depth.cost - proposal.oddness;
                hopes.push((hope, choice, stops));
            }
        }
        // Of depths that promise alike, the first is the likeliest.
        hopes.sort_by_key(|(hope, ..)| -(hope / LEAST_GAIN).round() as i64);
        let mut best = None;
        for (hope, choice, stops) in hopes {
            if hope + savings <= needed {
                break;
            }
            let setting = Setting { tool, stops, memo: &mut memos[choice.depth] };
            let harm = self.appraisal.harm(block, setting, hope + savings - needed);
            let is_bearable =
                |[lines, _]: &[f64; 2]| !self.is_careful || *lines <= CAREFUL_HARM * (hope.max(0.0) + savings);
            let gain = harm.filter(is_bearable).map(|[lines, surfaces]| hope - lines - surfaces.max(-savings));
            if let Some(gain) = gain.filter(|&gain| gain > needed) {
                (best, needed) = (Some((gain - proposal.deference, choice)), gain + LEAST_GAIN);
            }
        }
        best
    }

    /// The wanted offers that would cut something and spoil no more than this at their likeliest depth.
    pub fn harmless(&mut self, wanted: impl Fn(&Offer) -> bool, bearable: f64) -> Vec<Choice> {
        let mut found = Vec::new();
        for id in (0..self.offers.len()).map(OfferId) {
            let choice = Choice { offer: id, depth: 0 };
            if wanted(self.offer(id)) && self.effort.left() > 0 && self.is_clear(id) && !self.barred.contains(&choice) {
                let Offer { proposal, tool, memos, .. } = &mut self.offers[id.0];
                let stops = tool.stops(proposal.depths[0].range, &mut self.block.scene);
                let setting = Setting { tool, stops, memo: &mut memos[0] };
                found.extend(self.appraisal.harm(&mut self.block, setting, bearable).map(|_| choice));
            }
        }
        found
    }

    pub fn make(&mut self, choice: Choice) {
        let (cut, _) = self.passages(choice.offer, self.depth(choice));
        let change = self.block.after(&cut);
        self.cost += self.block.commit(&change) + self.price(choice);
        self.chosen.push((choice, Rc::new(cut)));
    }

    /// The change that would undo a cut.
    pub fn undoing(&self, choice: Choice) -> Passages {
        let [own, others] = [true, false].map(|is_own| {
            Vec::from_iter(self.chosen.iter().filter(|(other, _)| (*other == choice) == is_own).map(|(_, cut)| &**cut))
        });
        own.first().map_or_else(Passages::default, |cut| self.block.without(cut, &others))
    }

    pub fn undo(&mut self, choice: Choice) {
        if self.is_chosen(choice) {
            let change = self.undoing(choice);
            self.cost += self.block.commit(&change) - self.price(choice);
            self.chosen.retain(|(other, _)| *other != choice);
        }
    }

    /// Keeps what `change` does only if that lowers the cost, and says whether it did.
    pub fn try_out(&mut self, change: impl FnOnce(&mut Self)) -> bool {
        let (cost, chosen) = (self.cost, self.chosen.clone());
        self.block.begin_trial();
        change(self);
        let is_better = self.cost < cost - LEAST_GAIN;
        self.block.end_trial(is_better);
        if !is_better {
            (self.cost, self.chosen) = (cost, chosen);
        }
        is_better
    }

    /// Makes the most gainful of the wanted cuts, again and again, and says whether there was one.
    pub fn cut_all(&mut self, wanted: impl Fn(OfferId, &Offer) -> bool) -> bool {
        let before = self.chosen.len();
        while self.cut_greatest(&wanted) {}
        self.chosen.len() > before
    }

    /// Makes the most gainful of the wanted cuts and those of its order, and says whether there was one. The lesser
    /// wait, since these may lay bare the place of a better one.
    pub fn cut_greatest(&mut self, wanted: impl Fn(OfferId, &Offer) -> bool) -> bool {
        let before = self.chosen.len();
        if !self.effort.is_exhausted() {
            let mut queue = Vec::new();
            for id in (0..self.offers.len()).map(OfferId) {
                let is_optional = self.offer(id).proposal.stage != Stage::Called;
                if is_optional && wanted(id, self.offer(id)) && self.effort.left() > 0 && self.is_clear(id) {
                    queue.extend(self.best(id));
                }
            }
            queue.reverse();
            queue.sort_by(|a, b| a.0.total_cmp(&b.0));
            let least = queue.last().map_or(0.0, |(most, _)| most.min(most / SAME_ORDER));
            // A cut seldom gains by another, so each is weighed again only when it comes to the top.
            while let Some((_, stale)) = queue.pop().filter(|(gain, _)| *gain >= least || self.effort.left() == 0) {
                let Some((gain, choice)) = self.best(stale.offer) else { continue };
                let place = queue.partition_point(|(other, _)| *other <= gain + LEAST_GAIN);
                if (place < queue.len() || gain < least) && self.effort.left() > 0 {
                    queue.insert(place, (gain, choice));
                } else {
                    let (feature, stock) = (self.proposal(choice).feature, self.survey.stock);
                    log::trace!("{feature:?} in {:.3?} gains {gain:.4}", self.volume(choice).bounds(stock));
                    self.make(choice);
                }
            }
        }
        self.chosen.len() > before
    }

    /// What `propose` makes of the body as it now is.
    pub fn sounded(&self, propose: impl FnOnce(&Survey, Sounding) -> Vec<Proposal>) -> Vec<Proposal> {
        let cuts: Vec<(Box3, Volume)> =
            self.choices().into_iter().map(|choice| (self.offer(choice.offer).bounds, self.volume(choice))).collect();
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{features, read, sheet};

    #[test]
    fn what_is_recalled_of_a_cut_is_what_weighing_it_afresh_gives() {
        let document = read::read(include_bytes!("../../../fixtures/bracket.dxf")).unwrap();
        let drawing = &sheet::analyse(&document, &Default::default()).readings.unwrap()[0];
        let survey = Survey::new(drawing, drawing.projection, None);
        let mut carver = Carver::new(&survey, Effort::ample());
        let offers = Vec::from_iter(features::of_body(&survey).into_iter().filter_map(|one| carver.add_offer(one)));
        let gains = |carver: &mut Carver| {
            let rounded = |(gain, choice): (f64, Choice)| ((gain / LEAST_GAIN).round(), choice);
            Vec::from_iter(offers.iter().filter_map(|&id| carver.best(id)).map(rounded))
        };
        let compare = |carver: &mut Carver| {
            let recalled = gains(carver);
            carver.offers.iter_mut().for_each(|offer| offer.memos.fill(Memo::default()));
            assert_eq!(recalled, gains(carver));
        };
        while carver.cut_greatest(|_, _| true) {
            compare(&mut carver);
        }
        assert!(carver.choices().len() > 2);
        for choice in carver.choices() {
            carver.undo(choice);
            compare(&mut carver);
            carver.block.weigh_blanks(1.2, 1.0);
            compare(&mut carver);
        }
    }
}
