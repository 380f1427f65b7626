//! Pockets, steps, slots and plain holes: a region of one view, cut to a level that another shows.

use super::levels::{Floor, Levels};
use super::pictured;
use super::proposal::{CUT, Depth, Feature, GUESS, LESS_PLAIN, MAX_CUT_SINGLY, PLAIN_CUT, Proposal, Stage};
use super::radial_holes::RadialHole;
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Curve2, Point2, Side, Volume, clusters, prelude::*, sorted};
use crate::sheet::Style;
use std::f64::consts::{PI, TAU};

/// What is left standing in a pocket is more often a hole than a boss, so it costs more than the further cut.
const ISLAND: f64 = 2.0 * CUT;
/// Any region at all can be cut to mend some short line, while a true recess explains several.
const RECESS: f64 = 2.0 * CUT;
/// A region of a section is more often a cut through a hole than the outline of a recess.
const IN_SECTION: f64 = 3.0 * CUT;
/// And a region within a free curve is more often the mouth of a slanted hole.
pub const FREE_FORM: f64 = 10.0 * CUT;
/// A region narrower than this share of the part is more likely a chamfer or a fillet than a step.
const NARROW: f64 = 0.015;

pub fn propose(survey: &Survey, radial: &[RadialHole]) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for one in &survey.views {
        let levels = Levels::along(one.frame, survey);
        let (mut visible, hidden) = regions(one, survey);
        // A recess of that shape would give the mouths of two such holes at once.
        visible.retain(|area| radial.iter().all(|hole| !hole.opens_in(area, one)));
        for (areas, in_sight) in [(visible, true), (hidden, false)] {
            for group in survey.congruent(&areas) {
                let pocket = |area: Area| pocket(area, &areas[group[0]], in_sight, one, &levels, survey);
                let may_part = in_sight && (2..=MAX_CUT_SINGLY).contains(&group.len());
                let is_member = |&i: &usize| !(may_part && is_crest(&areas[i], one, survey));
                let pattern = Vec::from_iter(group.iter().copied().filter(is_member));
                if pattern.len() > 1 && are_apart(&pattern, &areas) {
                    let loops = pattern.iter().flat_map(|&i| areas[i].loops().map(<[Side]>::to_vec));
                    proposals.push(pocket(Area::new(loops)));
                }
                if group.len() <= MAX_CUT_SINGLY {
                    proposals.extend(group.iter().map(|&i| pocket(areas[i].clone())));
                    proposals.extend(
                        group.iter().filter(|_| in_sight).filter_map(|&i| web(&areas[i], one, &levels, survey)),
                    );
                }
            }
        }
    }
    proposals
}

/// The region cut from both sides, which leaves a rib or a web in the middle of the part. Either cut alone would gain
/// too little to beat one from above that takes the fillets with it.
fn web(area: &Area, one: &Surveyed, levels: &Levels, survey: &Survey) -> Option<Proposal> {
    let is_filleted = area.sides().any(|side| matches!(side.curve, Curve2::Arc { sweep: ..PI, .. }));
    let is_broad = 2.0 * area.size() / area.perimeter() > NARROW * survey.size;
    if !is_filleted
        || !is_broad
        || area.loops().len() > 1
        || one.is_free_form(area)
        || area.inner_point().is_some_and(|p| one.cut_height(p).is_some())
    {
        return None;
    }
    let middle = levels.ends[0].midpoint(levels.ends[1]);
    let drawn = Vec::from_iter(levels.under(area).iter().filter(|floor| floor.is_drawn).map(|floor| floor.height));
    let below = |top: f64| drawn.iter().find(|bottom| (bottom.midpoint(top) - middle).abs() <= 2.0 * survey.same);
    let range = drawn
        .iter()
        .rev()
        .filter(|&&top| top > middle + 2.0 * survey.same)
        .find_map(|&top| Some([*below(top)?, top]))?;
    // Anything shallower is a pair of chamfers.
    if range[0] - levels.ends[0] < 2.0 * NARROW * survey.size {
        return None;
    }
    let web = Volume::Slab { direction: one.frame.toward, range };
    let volume = Volume::All(vec![Volume::prism(one.frame, area.clone()), web.outside()]);
    Some(Proposal {
        direction: one.frame.toward,
        oddness: RECESS,
        ..Proposal::whole(Feature::Pocket, volume, PLAIN_CUT)
    })
}

/// Whether the area is the round top of a pin whose chamfer a side view shows. Its circle is explained already, so it
/// belongs to no pattern of holes of that size.
fn is_crest(area: &Area, one: &Surveyed, survey: &Survey) -> bool {
    let Some((center, radius)) = area.sides().next().and_then(|side| side.curve.as_circle()) else { return false };
    let reach = 4.0 * survey.same;
    survey.beside(one.frame).filter(|side| side.view.section.is_none()).any(|side| {
        let place = |p: Point2| {
            let offset = side.frame.lift(p, 0.0) - one.frame.lift(center, 0.0);
            (offset.dot(&one.frame.toward.cross(&side.frame.toward)).abs(), offset.dot(&one.frame.toward))
        };
        side.lines.iter().any(|(curve, style)| {
            let (&Curve2::Line(a, b), Style::Visible) = (curve, style) else { return false };
            let [top, foot] = if place(a).1 > place(b).1 { [a, b] } else { [b, a] }.map(place);
            (top.0 - radius).abs() <= reach && foot.0 > radius + reach && top.1 > foot.1 + reach
        })
    })
}

fn are_apart(group: &[usize], areas: &[Area]) -> bool {
    let inner = areas[group[0]].inner_point();
    inner.is_some_and(|p| group[1..].iter().all(|&i| !areas[i].contains(p)))
}

/// The regions that visible lines bound, and the further ones that hidden lines do. Each stands with
/// its islands and without, and so does every circle, whatever crosses it.
fn regions(one: &Surveyed, survey: &Survey) -> (Vec<Area>, Vec<Area>) {
    let with_and_without_islands = |areas: &[Area], style: Style| -> Vec<Area> {
        let filled = areas.iter().filter(|area| area.loops().len() > 1).map(Area::filled);
        let circles = one.lines.iter().filter(|line| line.1 == style).filter_map(|(curve, _)| match *curve {
            Curve2::Arc { center, radius, sweep: 3.0.., .. } => Some(Area::disc(center, radius)),
            _ => None,
        });
        areas.iter().cloned().chain(filled).chain(circles).collect()
    };
    let visible = with_and_without_islands(&one.visible.areas, Style::Visible);
    let all = [visible.clone(), with_and_without_islands(&one.hidden, Style::Hidden)].concat();
    let (reach, sizes) = (4.0 * survey.same, Vec::from_iter(all.iter().map(|area| (area.bounds, area.size()))));
    let groups = clusters(
        &sizes,
        |(bounds, _)| bounds.min.x + 0.618 * bounds.max.y,
        4.0 * reach,
        |a, b| {
            let moved = a.0.min.distance(b.0.min).max(a.0.max.distance(b.0.max));
            moved <= reach && (a.1 - b.1).abs() <= reach * a.0.size().norm()
        },
    );
    let (seen, unseen): (Vec<usize>, Vec<usize>) =
        groups.iter().map(|group| group[0]).partition(|&i| i < visible.len());
    [seen, unseen].map(|firsts| firsts.into_iter().map(|i| all[i].clone()).collect()).into()
}

/// `area` is `sample` or several like it.
fn pocket(area: Area, sample: &Area, in_sight: bool, one: &Surveyed, levels: &Levels, survey: &Survey) -> Proposal {
    let islands = (sample.loops().len() - 1) * area.loops().len() / sample.loops().len();
    let radii = if in_sight { concentric_radii(sample, one, survey) } else { Vec::new() };
    let (is_mouth, count) = (
        matches!(radii[..], [.., next, own] if own - next < NARROW * survey.size),
        (area.loops().len() / sample.loops().len()) as f64,
    );
    let blind = CUT + LESS_PLAIN + ISLAND * (islands as f64).sqrt() + if is_mouth { count * CUT } else { 0.0 };
    let mut floors = levels.under(&area);
    if in_sight {
        pictured::add_floors(&mut floors, &area, one, survey);
    }
    let doubt = |floor: &Floor| match floor {
        Floor { is_drawn: true, .. } => 0.0,
        // Less than the floor that it saves, if it does break into a bore.
        Floor { is_in_circle: true, .. } => LESS_PLAIN / 3.0,
        _ => GUESS / 2.0,
    };
    // To cut through round an island would set it loose.
    let mut depths = Vec::from_iter((islands == 0).then_some(Depth::through(CUT)));
    depths.extend(floors.iter().map(|floor| Depth::down_to(floor.height, blind + doubt(floor))));
    depths.extend(floors.iter().rev().map(|floor| Depth::up_to(floor.height, blind + doubt(floor) + LESS_PLAIN)));
    depths.extend(levels.walls_of(&area).into_iter().map(|range| Depth { range, cost: blind + 2.0 * LESS_PLAIN }));
    if in_sight {
        let stops =
            [&levels.ends[1..], &Vec::from_iter(floors.iter().map(|floor| floor.height)), &levels.ends[..1]].concat();
        depths.extend(stops.windows(2).take(3).map(|w| Depth::down_to(w[0].midpoint(w[1]), blind + GUESS)));
    }
    let shores = area.loops().enumerate().filter(|(i, _)| i % sample.loops().len() > 0).flat_map(|(_, sides)| sides);
    let weight = |length: f64| (length / survey.size).sqrt();
    let mut deference = shores.map(|side| weight(side.curve.length())).sum();
    // Of concentric circles the smallest is the hole, and the others are steps or bevels at its mouth.
    if let [smallest, .., own] = radii[..] {
        deference += count * (weight(TAU * own) - weight(TAU * smallest) + CUT);
    }
    let feature = if sample.side_count() == 1 { Feature::Hole } else { Feature::Pocket };
    let is_narrow = in_sight
        && 2.0 * sample.size() / sample.perimeter() < NARROW * survey.size
        && sample.bounds.size().max() > 4.0 * NARROW * survey.size;
    let is_speck = feature == Feature::Pocket && sample.bounds.size().max() < NARROW * survey.size;
    let is_free = one.is_free_form(sample);
    let stage = if is_narrow || is_mouth || is_speck || is_free { Stage::Narrow } else { Stage::Body };
    let is_in_section = sample.inner_point().is_some_and(|p| one.cut_height(p).is_some());
    let odd = [
        (feature == Feature::Pocket, RECESS),
        (feature == Feature::Pocket && is_in_section, IN_SECTION),
        (is_free, count * FREE_FORM),
    ];
    let oddness = odd.into_iter().filter(|(holds, _)| *holds).map(|(_, cost)| cost).sum();
    Proposal {
        feature,
        stage,
        volume: Volume::prism(one.frame, area),
        direction: one.frame.toward,
        depths,
        oddness,
        deference,
        clearance: Vec::new(),
    }
}

/// If the area's outline is a circle, the radii of the visible circles about its centre, rising to its own.
fn concentric_radii(area: &Area, one: &Surveyed, survey: &Survey) -> Vec<f64> {
    let Some([outline]) = area.loops().next() else { return Vec::new() };
    let Some((center, own)) = outline.curve.as_circle() else { return Vec::new() };
    let reach = 4.0 * survey.same;
    let first = one.circles.partition_point(|(other, _)| other.x < center.x - reach);
    let abreast = one.circles[first..].iter().take_while(|(other, _)| other.x <= center.x + reach);
    let inner = abreast.filter(|(other, radius)| *radius < own + reach && other.distance(center) <= reach);
    sorted(inner.map(|(_, radius)| *radius), reach)
}
