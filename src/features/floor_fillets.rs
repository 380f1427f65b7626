//! Fillets between the floor of a recess and its walls, where no tangent edges are drawn. No later cut could put them
//! back, so the recess is cut with them.

use super::fillets::{self, Fillet};
use super::proposal::{CUT, Feature, LESS_PLAIN, Proposal};
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Bevel, BevelShape, BevelSide, Frame, Side, Vec2, Volume, prelude::*};
use std::rc::Rc;

pub fn propose(survey: &Survey) -> Vec<Proposal> {
    let (mut proposals, reach) = (Vec::new(), survey.drawing.tolerance.loose);
    for (one, side) in survey.views.iter().flat_map(|one| [(one, 1.0), (one, -1.0)]) {
        let frame = Frame { toward: one.frame.toward * side, ..one.frame };
        let bottom = survey.stock.range_along(frame.toward)[0];
        let cost = CUT + LESS_PLAIN * if side > 0.0 { 1.0 } else { 2.0 };
        for alike in fillets::find(frame, survey).iter().filter(|alike| alike[0].floor > bottom + reach) {
            proposals
                .extend(one.visible.areas.iter().filter_map(|region| recess(region, alike, frame, cost, one, survey)));
        }
    }
    proposals
}

/// The region down to the floor of these fillets. Each loop that has one of them has it all along, but where the
/// recess is open. Any other island is a hole.
fn recess(
    region: &Area,
    fillets: &[Fillet],
    frame: Frame,
    cost: f64,
    one: &Surveyed,
    survey: &Survey,
) -> Option<Proposal> {
    let (&Fillet { radius, floor, .. }, reach) = (fillets.first()?, survey.drawing.tolerance.loose);
    let is_open = |side: &Side| one.is_on_outline(side, reach);
    let has_fillet = |side: &Side| !is_open(side) && fillets.iter().any(|fillet| fillet.is_at(side, &frame, reach));
    let (mut loops, mut kept) = (Vec::new(), Vec::new());
    for (i, sides) in region.loops().enumerate() {
        let is_filleted = sides.iter().any(has_fillet);
        loops.extend((i == 0 || is_filleted).then(|| sides.to_vec()));
        if is_filleted {
            kept.extend(
                walls(sides, is_open)
                    .into_iter()
                    .map(|(path, ends)| material(path, ends, radius, floor, frame, survey)),
            );
        }
    }
    let cut = [
        Volume::Slab { direction: frame.toward, range: [floor, f64::INFINITY] },
        Volume::prism(frame, Area::new(loops)),
    ];
    let parts = (!kept.is_empty()).then(|| cut.into_iter().chain(kept.into_iter().map(Volume::outside)).collect())?;
    Some(Proposal {
        direction: frame.toward,
        oddness: CUT,
        ..Proposal::whole(Feature::Pocket, Volume::All(parts), cost)
    })
}

/// The runs of a loop between its open sides, each with the ways across its ends unless it closes.
fn walls(sides: &[Side], is_open: impl Fn(&Side) -> bool) -> Vec<(Vec<Side>, Option<[Vec2; 2]>)> {
    let Some(first_open) = sides.iter().position(&is_open) else { return vec![(sides.to_vec(), None)] };
    let rotated = [&sides[first_open..], &sides[..first_open]].concat();
    let runs = rotated.split(is_open).filter_map(|run| {
        let ends = [run.first()?.direction(0.0), run.last()?.direction(1.0)].map(|way| way.quarter_turn());
        Some((run.to_vec(), Some(ends)))
    });
    runs.collect()
}

/// The fillet is what rounding the edge of the cutter takes off it.
fn material(
    walls: Vec<Side>,
    ends: Option<[Vec2; 2]>,
    radius: f64,
    floor: f64,
    frame: Frame,
    survey: &Survey,
) -> Volume {
    let below = Frame { toward: -frame.toward, ..frame };
    let path = walls.into_iter().map(|side| BevelSide { side, width: radius }).collect();
    let bounds = [survey.size - floor, survey.same];
    Volume::Bevel(Rc::new(Bevel::new(below, path, ends, [-floor - radius, -floor], BevelShape::Round, bounds)))
}
