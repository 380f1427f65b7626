//! The exact boundary of what the chosen cuts leave of the stock.

use super::carver::{Carver, Choice};
use super::carving::Carving;
use super::leaks::{self, Leak};
use crate::effort::{Effort, UNITS_PER_SECOND};
use crate::features::{Feature, Survey};
use crate::geom::{BoundedSurface, Box3, Extent, Map, Point3, Tolerance, Volume};
use crate::reconstruct::assemble::assemble;
use crate::reconstruct::candidates::{Candidates, Material};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::surfaces::joined;
use crate::solid::Solid;

/// The ways that are tried. Surfaces that nearly meet are told apart by a finer tolerance, or taken as one by a coarser.
const WAYS: [Way; 4] = [
    Way { fineness: 1.0, keeps_to_walls: true },
    Way { fineness: 1.0, keeps_to_walls: false },
    Way { fineness: 0.1, keeps_to_walls: true },
    Way { fineness: 5.0, keeps_to_walls: false },
];
/// An edge of a wall lies within this many tolerances of the wall's extent.
const MARGIN: f64 = 4.0;
/// A cut is to blame for a defect within this many tolerances of one of its surfaces.
const BLAME: f64 = 20.0;
/// Keeps cuts that no line would miss in the order of how many leaks they have. Far less than any line weighs.
const LEAST_WORTH: f64 = 0.1;
/// No more suspects than this are tried for one leak, and no more cuts than this are replaced by others. Where more
/// would be needed, the sheet has been misread, and the effort is better spent on another reading.
const MAX_TRIED: usize = 4;
const MAX_REPLACED: usize = 4;
/// A cut is missed if the lines lose this much by it, as a line of a hundredth of the part weighs.
const MISSED: f64 = 0.1;
/// When the effort has run out, each further try gets this much, with fewer cuts than the last.
const LAST_TRIES: u64 = UNITS_PER_SECOND / 10;

/// A cut that would not join the rest of the solid.
pub struct LeftOut {
    pub choice: Choice,
    /// Whether the lines are the worse for it, once other cuts have had their chance.
    pub is_missed: bool,
}

#[derive(Clone, Copy, Debug)]
struct Way {
    /// The tolerance, as a multiple of the drawing's.
    fineness: f64,
    /// Whether each surface ends where its wall does. If not, it may run on to meet one that it all but touches,
    /// and short edges are dropped instead.
    keeps_to_walls: bool,
}

struct Builder<'a> {
    survey: &'a Survey<'a>,
    effort: &'a Effort,
    /// Those that are still worth trying, the one that came nearest to a solid first.
    ways: Vec<Way>,
    /// The cuts of the last try, and what came of it.
    last: Option<(Vec<Choice>, Result<Solid, Leak>)>,
}

/// A valid solid, and the cuts that had to be given up for it. A cut that fails costs only itself.
pub fn with_what_fits(carving: &mut Carving, effort: &Effort) -> Option<(Solid, Vec<LeftOut>)> {
    let mut builder = Builder { survey: carving.carver.survey, effort, ways: WAYS.to_vec(), last: None };
    let mut left_out = Vec::new();
    loop {
        let choices = carving.carver.choices();
        let leak = match builder.build(&carving.carver, &choices, WAYS.len()) {
            Ok(solid) => return Some((solid, left_out)),
            Err(_) if choices.is_empty() => return None,
            Err(leak) => leak,
        };
        let given_up = builder.culprits(&leak, &mut carving.carver);
        let is_made_up_for = given_up.len() == 1 && left_out.len() < MAX_REPLACED;
        carving.carver.effort = effort.share(if is_made_up_for { effort.left() / 4 } else { 0 });
        for choice in given_up {
            let (proposal, stock) = (carving.carver.proposal(choice), carving.carver.survey.stock);
            log::debug!("a {:?} in {:.3?} is left out", proposal.feature, carving.carver.volume(choice).bounds(stock));
            left_out.push(LeftOut { choice, is_missed: carving.give_up(choice) > MISSED });
        }
    }
}

impl Builder<'_> {
    /// Tries no more than `most` ways.
    fn build(&mut self, carver: &Carver, choices: &[Choice], most: usize) -> Result<Solid, Leak> {
        if let Some((_, solid @ Ok(_))) = self.last.take_if(|(known, _)| known == choices) {
            return solid;
        }
        let (cuts, mut failures) = (Vec::from_iter(choices.iter().map(|&choice| carver.volume(choice))), Vec::new());
        for &way in self.ways.iter().take(most) {
            match boundary(&cuts, self.survey, way, &self.effort.at_least(LAST_TRIES)) {
                Err(leak @ Leak::At(..)) => failures.push((way, leak)),
                settled => return settled,
            }
            if self.effort.is_exhausted() && failures.len() > 1 {
                break;
            }
        }
        failures.sort_by_key(|(_, leak)| leak.extent());
        log::debug!(
            "the boundary leaks: {:?}",
            Vec::from_iter(failures.iter().map(|(how, leak)| (how, leak.extent())))
        );
        if failures.len() > 1 {
            self.ways = failures.iter().take(2).map(|(how, _)| *how).collect();
        }
        Err(failures.swap_remove(0).1)
    }

    /// The first suspect without which the leak is less. Failing that, all of them, or else the least missed cuts.
    fn culprits(&mut self, leak: &Leak, carver: &mut Carver) -> Vec<Choice> {
        let (choices, [suspects, one_at_each_place]) = (carver.choices(), suspects(leak, carver));
        // Where there is no time to mend leaks one by one, all go at once.
        let is_hurried = self.effort.is_exhausted() || one_at_each_place.len() > MAX_TRIED;
        for &suspect in suspects.iter().take(if is_hurried { 0 } else { MAX_TRIED }) {
            let rest: Vec<Choice> = choices.iter().copied().filter(|&choice| choice != suspect).collect();
            let result = self.build(carver, &rest, 1);
            let is_better = result.as_ref().err().is_none_or(|other| other.extent() < leak.extent());
            self.last = Some((rest, result));
            if is_better {
                return vec![suspect];
            }
        }
        if !one_at_each_place.is_empty() {
            return one_at_each_place;
        }
        let count = choices.len().div_ceil(if is_hurried { 2 } else { 4 });
        by_worth(carver, choices).into_iter().take(count).map(|(choice, _)| choice).collect()
    }
}

/// The cuts that have a surface where the leak is: all of them, the likeliest first, and just one for each place.
/// The likeliest mends the most places for what the lines would miss of it.
fn suspects(leak: &Leak, carver: &mut Carver) -> [Vec<Choice>; 2] {
    let (survey, reach, ranked) = (carver.survey, BLAME * carver.survey.same, by_worth(carver, carver.choices()));
    let with_walls = |choice: Choice| {
        let mut walls = Vec::new();
        carver.volume(choice).walls(survey.stock.grown(reach), survey.same, &mut walls);
        (choice, walls)
    };
    let cuts: Vec<(Choice, Vec<BoundedSurface>)> = ranked.iter().map(|&(choice, _)| with_walls(choice)).collect();
    let worth: Map<Choice, f64> = ranked.into_iter().collect();
    let is_at = |walls: &[BoundedSurface], place: Point3| {
        walls.iter().any(|wall| wall.domain.grown(reach).contains(place) && wall.surface.distance(place).abs() <= reach)
    };
    let those = |are_suspect: &dyn Fn(&[BoundedSurface]) -> bool| -> Vec<Choice> {
        cuts.iter().filter(|(_, walls)| are_suspect(walls)).map(|(choice, _)| *choice).collect()
    };
    let by_place: Vec<Vec<Choice>> = match leak {
        Leak::At(places, _) => places.iter().map(|&place| those(&|walls| is_at(walls, place))).collect(),
        Leak::Parted(pieces) => vec![those(&|walls| pieces.iter().all(|on| on.iter().any(|&p| is_at(walls, p))))],
    };
    let (mut cover, mut all, mut open) = (Vec::new(), Vec::new(), Vec::from_iter(&by_place));
    // An outline is seldom wrong, though it is often where a leak shows.
    let is_outline = |choice: &Choice| carver.proposal(*choice).feature == Feature::Outline;
    let spares_outlines = by_place.iter().flatten().any(|choice| !is_outline(choice));
    loop {
        let count = |choice: &Choice| open.iter().filter(|here| here.contains(choice)).count();
        let eligible = cuts.iter().map(|(choice, _)| *choice).filter(|choice| !(spares_outlines && is_outline(choice)));
        let payoff = |choice: &Choice| count(choice) as f64 / (worth[choice].max(0.0) + LEAST_WORTH);
        let best = eligible.rev().max_by(|a, b| payoff(a).total_cmp(&payoff(b)));
        let Some(best) = best.filter(|choice| count(choice) > 0) else { break };
        open.retain(|here| !here.contains(&best));
        cover.push(best);
    }
    for &choice in cover.iter().chain(by_place.iter().flatten()) {
        all.extend((!all.contains(&choice)).then_some(choice));
    }
    [all, cover]
}

/// Each with how much the lines would miss it. The least missed come first, and of equals the later. Outlines go last.
fn by_worth(carver: &mut Carver, choices: Vec<Choice>) -> Vec<(Choice, f64)> {
    let with_worth = |choice: Choice| {
        let change = carver.undoing(choice);
        (carver.proposal(choice).feature == Feature::Outline, carver.block.weigh(&change)[0], choice)
    };
    let mut weighed: Vec<_> = choices.into_iter().rev().map(with_worth).collect();
    weighed.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    weighed.into_iter().map(|(_, worth, choice)| (choice, worth)).collect()
}

fn boundary(
    cuts: &[Volume],
    survey: &Survey,
    Way { fineness, keeps_to_walls }: Way,
    effort: &Effort,
) -> Result<Solid, Leak> {
    let tolerance = Tolerance { same: survey.same * fineness, ..survey.drawing.tolerance };
    let (stock, same) = (survey.stock, tolerance.same);
    let evidence = Evidence::of_any_edge(survey.drawing, stock, tolerance, effort);
    let (mut walls, mut extents) = (Vec::new(), Vec::new());
    for volume in [&Volume::block(stock)].into_iter().chain(cuts) {
        volume.walls(evidence.bounds, survey.same, &mut walls);
        volume.extents(&mut extents);
    }
    let sizable = walls
        .into_iter()
        .zip(extents)
        .filter(|(wall, _)| !wall.domain.is_empty() && wall.domain.size().max() > 12.0 * same);
    let (mut walls, extents): (Vec<BoundedSurface>, Vec<Extent>) = sizable.unzip();
    walls.iter_mut().for_each(|wall| wall.domain = wall.domain.grown(4.0 * same).intersection(evidence.bounds));
    let (surfaces, walls_on): (Vec<BoundedSurface>, Vec<Vec<usize>>) = joined(&walls, &evidence).into_iter().unzip();
    let margin = MARGIN * same.max(survey.same);
    let is_wall_at = |surface: usize, p: Point3| {
        !keeps_to_walls
            || walls_on[surface].iter().any(|&i| walls[i].domain.contains(p) && extents[i].covers(p, margin))
    };
    let rooms: Vec<Box3> = cuts.iter().map(|cut| cut.bounds(stock).grown(same)).collect();
    let is_material = |p: Point3| {
        stock.contains(p) && !cuts.iter().zip(&rooms).any(|(cut, room)| room.contains(p) && cut.contains(p))
    };
    let candidates = Candidates::bounding(
        surfaces,
        &evidence,
        &Material { contains: &is_material, is_wall_at: &is_wall_at, same, drops_stubs: !keeps_to_walls },
    )
    .ok_or(Leak::UNKNOWN)?;
    let shell = leaks::closed_shell(&candidates, survey.size)?;
    let solid = assemble(&candidates, &shell).ok_or(Leak::UNKNOWN)?;
    effort.spend(20 * solid.faces.len());
    solid
        .check_strictly(tolerance)
        .inspect_err(|defect| log::debug!("{defect}"))
        .map_err(|defect| Leak::At(Vec::from_iter(defect.place()), 1))?;
    Ok(solid)
}
