//! Chooses the cuts as an engineer works: the body first, and the details after.

use super::carver::{Carver, Choice, LEAST_GAIN, Offer, OfferId};
use crate::features::{self, Feature, GUESS, Proposal, Stage};
use crate::geom::{Box3, Frame, Set, Vec3, principal};

/// Choices whose lines cost less than this apart fit alike: it is a line of a ten-thousandth of the part.
pub const ALIKE: f64 = 0.01;
/// Second thoughts seldom lead to more rounds of further ones than this.
const MAX_ROUNDS: usize = 3;
/// Once the block is cut, an edge that is not drawn is as bad as a line that is not explained.
const FINISHED_BLANKS: f64 = 2.2;
/// A wary carver counts it this many times worse still, and a hidden one nearly like a visible one.
const WARY_BLANKS: [f64; 2] = [2.5, 4.0];
/// Of the cuts that might each replace several, this many are tried, those with the most faces.
const MAX_CONSOLIDATIONS: usize = 6;
/// One cut is offered by no more views than this, as a step is by those on both sides of it and above it.
const MAX_TWINS: usize = 3;
/// Troubles this near to a cut, as a share of the part, may be its fault.
const NEARBY: f64 = 0.01;

/// How readily a cut is made that explains some lines but leaves edges that are not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// Later cuts will take those edges away.
    Bold,
    /// The lines may be the drafter's mistakes.
    Wary,
}

pub struct Carving<'a> {
    pub carver: Carver<'a>,
    /// The details offered so far, by their place and size.
    offered: Set<Vec<i64>>,
    /// The cuts that had been made when details were last sought.
    sounded_body: Option<Vec<Choice>>,
}

impl<'a> Carving<'a> {
    /// Makes all the cuts that are worth it. If the effort runs out, those that it came to.
    pub fn of(carver: Carver<'a>, manner: Manner) -> Self {
        let (whole, start) = (carver.effort.clone(), carver.effort.spent());
        let mut carving = Self { carver, offered: Set::default(), sounded_body: None };
        carving.rough_out(manner);
        // Most of what is wrong before the called holes are cut is their absence, so second thoughts are kept short.
        if !features::called_diameters(carving.carver.survey).is_empty() {
            carving.carver.effort = whole.share((whole.spent() - start).min(whole.left() / 2));
        }
        carving.refine();
        carving.carver.effort = whole;
        // Where the lines give the holes too, a second carving goes by them alone.
        let heeds_callouts = manner == Manner::Bold || !carving.carver.survey.drawing.shows_inside();
        if heeds_callouts && carving.cut_called_holes() {
            carving.cut_with_details(Stage::Narrow);
            carving.refine();
        }
        let carver = &mut carving.carver;
        prune(carver, None);
        if log::log_enabled!(log::Level::Debug) {
            let wrong = carver.trouble();
            let (chosen, offered, spent) = (carver.choices().len(), carver.offer_count(), carver.effort.spent());
            log::debug!("chose {chosen} of {offered} cuts, {wrong:.3} wrong, by {spent} units");
        }
        carving
    }

    fn rough_out(&mut self, manner: Manner) {
        for proposal in features::of_body(self.carver.survey) {
            self.carver.add_offer(proposal);
        }
        self.carver.cut_all(|_, offer| offer.proposal.stage == Stage::Outline);
        square_off(&mut self.carver);
        self.carver.block.guard_outlines();
        if manner == Manner::Wary {
            self.carver.block.weigh_blanks(WARY_BLANKS[0], WARY_BLANKS[1]);
        }
        for stage in [Stage::Round, Stage::Body, Stage::Narrow] {
            self.carver.is_careful = stage == Stage::Round;
            self.cut_with_details(stage);
        }
        self.carver.is_patient = false;
        self.cut_with_details(Stage::Narrow);
        self.carver.block.weigh_blanks(FINISHED_BLANKS, 1.0);
    }

    fn refine(&mut self) {
        for _ in 0..MAX_ROUNDS {
            prune(&mut self.carver, None);
            let before = self.carver.cost;
            consolidate(&mut self.carver);
            self.rethink();
            if self.carver.cost > before - ALIKE / 10.0 {
                break;
            }
            undo_grooves(&mut self.carver);
            self.cut_with_details(Stage::Narrow);
        }
    }

    fn cut_with_details(&mut self, stage: Stage) {
        loop {
            self.offer_details();
            if !self.carver.cut_greatest(|_, offer| offer.proposal.stage <= stage) {
                break;
            }
        }
    }

    /// Offers the details that the body as it now is suggests, and that were not offered before.
    fn offer_details(&mut self) {
        let (survey, body) = (self.carver.survey, self.carver.choices());
        if self.sounded_body.replace(body.clone()) == Some(body) || self.carver.effort.is_exhausted() {
            return;
        }
        for proposal in self.carver.sounded(features::of_details) {
            let mut walls = Vec::new();
            proposal.volume.walls(survey.stock.grown(survey.size), survey.same, &mut walls);
            let places =
                walls.iter().map(|wall| wall.surface.distance(survey.stock.min) + wall.domain.center().coords.sum());
            // A hole has more depths to choose from once the hollow that it may end in is cut.
            let places = places.chain(proposal.depths.iter().map(|depth| depth.range[0]).filter(|end| end.is_finite()));
            if self.offered.insert(places.map(|place| (place / (8.0 * survey.same)) as i64).collect()) {
                self.carver.add_offer(proposal);
            }
        }
    }

    /// Until the body is settled, plainer cuts stand in for the holes whose depths are reckoned from it. The
    /// widest go first, since the others may end in them. Says whether there are any.
    fn cut_called_holes(&mut self) -> bool {
        let (diameters, carver) = (features::called_diameters(self.carver.survey), &mut self.carver);
        for choice in carver.choices() {
            let may_stand_in = matches!(
                carver.proposal(choice).feature,
                Feature::Hole | Feature::Bore | Feature::Bevel | Feature::Pocket
            );
            if may_stand_in && features::is_called(&carver.volume(choice), carver.survey) {
                carver.undo(choice);
            }
        }
        for &diameter in diameters.iter().rev() {
            let holes = carver.sounded(|survey, sounding| features::of_callouts(survey, sounding, diameter));
            undo_within_pictures(carver, &holes);
            let (mut called, mut twins) = (Vec::new(), Vec::new());
            for proposal in holes {
                let (is_called, depths) = (proposal.stage == Stage::Called, proposal.depths.clone());
                let Some(offer) = carver.add_offer(proposal) else { continue };
                if !is_called {
                    twins.push(offer);
                    continue;
                }
                let costs = depths.iter().map(|&depth| carver.weigh_lines(offer, depth) + depth.cost).enumerate();
                called.extend(costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(depth, _)| Choice { offer, depth }));
            }
            // All are weighed before any is made, since holes that lie behind each other share their hidden lines.
            called.into_iter().for_each(|choice| carver.make(choice));
            // A recess for all the drill points of a section would gain more than any one of them.
            carver.cut_all(|offer, _| twins.contains(&offer));
        }
        undo_grooves(carver);
        !diameters.is_empty()
    }

    /// Tries each doubtful cut's place without it, since an early cut may have taken what a better one
    /// needs.
    fn rethink(&mut self) {
        let carver = &mut self.carver;
        let stock = carver.survey.stock;
        for choice in carver.choices() {
            let (room, stage) = (carver.volume(choice).bounds(stock), carver.proposal(choice).stage);
            if matches!(stage, Stage::Outline | Stage::Called)
                || carver.effort.is_exhausted()
                || !carver.is_chosen(choice)
                || carver.bears_a_bevel(choice)
            {
                continue;
            }
            let is_troubled = carver.block.trouble_within(room.grown(NEARBY * carver.survey.size)) > ALIKE / 2.0;
            // A slanted hole may have been cut before the hollow that it ends in.
            let Proposal { oddness, direction, .. } = *carver.proposal(choice);
            let is_odd = oddness >= features::FREE_FORM || principal(direction).is_none();
            if is_troubled || is_odd || carver.depth(choice).cost > features::PLAIN_CUT {
                let room = room.grown(-4.0 * carver.survey.same);
                let _ = carver.try_out(|carver| cut_at_another_depth(carver, choice))
                    || try_rivals(carver, choice, room)
                    || (is_troubled && start_over(carver, choice, room));
            } else if carver.proposal(choice).feature == Feature::Hole && !carver.depth(choice).is_through() {
                // What kept it from going through may have been undone since.
                carver.try_out(|carver| cut_at_another_depth(carver, choice));
            }
        }
    }

    /// Does without a cut for good, and makes up for it with others. Gives what the lines lose by that.
    pub fn give_up(&mut self, choice: Choice) -> f64 {
        let carver = &mut self.carver;
        let (room, before) = (carver.volume(choice).bounds(carver.survey.stock), carver.trouble());
        carver.barred.insert(choice);
        replace(carver, &[choice.offer], &[choice], room);
        undo_grooves(carver);
        carver.trouble() - before
    }
}

/// Undoes the recesses that some view shows within one of these holes, and that may be all that it shows of them.
fn undo_within_pictures(carver: &mut Carver, holes: &[Proposal]) {
    let (survey, loose) = (carver.survey, carver.survey.drawing.tolerance.loose);
    let rooms: Vec<Box3> = holes.iter().map(|hole| hole.volume.bounds(survey.stock).grown(loose)).collect();
    for choice in carver.choices() {
        let (bounds, proposal) = (carver.volume(choice).bounds(survey.stock), carver.proposal(choice));
        let met = rooms.iter().filter(|room| room.overlaps(&bounds)).fold(Box3::EMPTY, |all, room| all.union(*room));
        let [own, around] = [bounds, met].map(|one| one.seen_in(&Frame::along(proposal.direction)));
        if proposal.feature == Feature::Pocket && !met.is_empty() && around.union(own) == around {
            carver.undo(choice);
        }
    }
}

/// The outlines of two views may give all the lines of a slanted plate's end, which one cut square to it gives too.
fn square_off(carver: &mut Carver) {
    for choice in carver.harmless(|offer| offer.proposal.feature == Feature::SlantedOutline, 2.0 * ALIKE) {
        try_in_place_of_others(carver, choice);
    }
}

fn try_in_place_of_others(carver: &mut Carver, choice: Choice) {
    if !carver.effort.is_exhausted() {
        carver.try_out(|carver| {
            carver.make(choice);
            prune(carver, Some(carver.offer(choice.offer).bounds));
        });
    }
}

/// Tries each bevel and each round that would do no harm, to see if it does the work of several cuts.
fn consolidate(carver: &mut Carver) {
    let (stock, reach) = (carver.survey.stock, NEARBY * carver.survey.size);
    let made: Vec<Box3> = carver.choices().into_iter().map(|choice| carver.volume(choice).bounds(stock)).collect();
    let holds_several = |offer: &Offer| {
        let is_inside = |other: &&Box3| {
            let shared = other.intersection(offer.bounds);
            !shared.is_empty() && (shared.size() + Vec3::repeat(reach)).product() >= (other.size().product()) / 2.0
        };
        offer.proposal.stage != Stage::Called
            && matches!(offer.proposal.feature, Feature::Bevel | Feature::Turning | Feature::Bore)
            && made.iter().filter(is_inside).count() > 1
    };
    let mut harmless = carver.harmless(holds_several, 2.0 * ALIKE);
    harmless.sort_by_key(|choice| std::cmp::Reverse(carver.proposal(*choice).volume.wall_count()));
    harmless.into_iter().take(MAX_CONSOLIDATIONS).for_each(|choice| try_in_place_of_others(carver, choice));
}

fn cut_at_another_depth(carver: &mut Carver, choice: Choice) {
    carver.undo(choice);
    if let Some((_, other)) = carver.best(choice.offer) {
        carver.make(other);
    }
}

/// Tries the room without the cut. Another view may offer the same cut again, so it is then tried without that too.
fn try_rivals(carver: &mut Carver, choice: Choice, room: Box3) -> bool {
    let (survey, cost, mut doubted) = (carver.survey, carver.cost, vec![choice.offer]);
    let (own, before) = (carver.volume(choice).bounds(survey.stock), carver.choices());
    while doubted.len() <= MAX_TWINS {
        let mut twin = None;
        let is_better = carver.try_out(|carver| {
            replace(carver, &doubted, &[choice], room);
            let is_twin = |other: &Choice| {
                let Box3 { min, max } = carver.volume(*other).bounds(survey.stock);
                (min - own.min).amax().max((max - own.max).amax()) <= survey.drawing.tolerance.loose
            };
            let mut made = carver.choices().into_iter().filter(|other| !before.contains(other));
            twin = made.find(is_twin).filter(|_| carver.cost < cost + GUESS);
        });
        match twin {
            Some(twin) if !is_better => doubted.push(twin.offer),
            _ => return is_better,
        }
    }
    false
}

/// Undoes some cuts, and makes what others are worth it in their room, but none of the `doubted` offers.
fn replace(carver: &mut Carver, doubted: &[OfferId], undone: &[Choice], room: Box3) {
    undone.iter().for_each(|&choice| carver.undo(choice));
    if carver.cut_all(|id, offer| !doubted.contains(&id) && offer.bounds.overlaps(&room)) {
        prune(carver, Some(room));
    }
}

/// Tries the room without the cut and without those that were made in it since, which may only patch it up.
fn start_over(carver: &mut Carver, choice: Choice, room: Box3) -> bool {
    let mut since: Vec<Choice> = carver.choices().into_iter().skip_while(|other| *other != choice).collect();
    since.retain(|&other| {
        !matches!(carver.proposal(other).stage, Stage::Outline | Stage::Called)
            && carver.volume(other).bounds(carver.survey.stock).overlaps(&room)
    });
    let all = since.iter().fold(room, |all, other| all.union(carver.offer(other.offer).bounds));
    since.len() > 1 && carver.try_out(|carver| replace(carver, &[choice.offer], &since, all))
}

/// Undoes the bevels whose edges have been closed again.
fn undo_grooves(carver: &mut Carver) {
    for choice in carver.choices() {
        if !carver.is_clear(choice.offer) {
            carver.undo(choice);
        }
    }
}

/// Undoes the cuts that later ones have made needless, in a room or else everywhere.
fn prune(carver: &mut Carver, room: Option<Box3>) {
    for choice in carver.choices() {
        let is_elsewhere = room.is_some_and(|room| !carver.offer(choice.offer).bounds.overlaps(&room));
        if is_elsewhere || carver.proposal(choice).stage == Stage::Called {
            continue;
        }
        let change = carver.undoing(choice);
        let ([lines, surfaces], price) = (carver.block.weigh(&change), carver.price(choice));
        let surfaces = if carver.may_save_surfaces(choice.offer) { surfaces } else { surfaces.min(0.0) };
        if change.is_empty() || (lines + surfaces < price - LEAST_GAIN && !carver.bears_a_bevel(choice)) {
            carver.undo(choice);
        }
    }
}
