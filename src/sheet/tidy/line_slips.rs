//! Single lines that are slightly out of place, or that lean.

use super::positions::{Positions, Support};
use super::slips::{Comparison, Move};
use super::{COARSE_LEAN, space_axis};
use crate::geom::Curve2;
use crate::sheet::plane::{self, nearest_in};
use crate::sheet::words::figure;

/// A line that leans by more than this share of its length, two degrees, is meant to.
const STEEPEST_LEAN: f64 = 0.035;

/// The positions that each of two views gives alone, and that are each other's nearest.
pub fn find_shifted(comparison: &mut Comparison) {
    for axis in comparison.axes {
        for (a, b) in axis.iter().enumerate().flat_map(|(i, a)| axis[i + 1..].iter().map(move |b| (a, b))) {
            let [own, theirs] = [(a, b), (b, a)].map(|(one, other)| -> Vec<f64> {
                let is_alone = |at: &f64| !other.has_station(*at) && comparison.moved(one, *at).is_none();
                one.features.iter().copied().filter(is_alone).collect()
            });
            for &at in &own {
                let partner = nearest_in(&theirs, at, comparison.widest);
                let Some(rival) = partner.filter(|&rival| nearest_in(&own, rival, f64::INFINITY) == Some(at)) else {
                    continue;
                };
                if comparison.is_hopeless() {
                    return;
                }
                let mut sides = [(a, at), (b, rival)].map(|(one, at)| (support(one, at, axis, comparison), one, at));
                sides.sort_by_key(|(support, ..)| std::cmp::Reverse(*support));
                let [(stronger, by, to), (weaker, within, from)] = sides;
                let message = format!(
                    "the {} view puts a line {} mm from where the {} view does; it was moved there, to follow {}",
                    comparison.name(within),
                    figure((to - from).abs()),
                    comparison.name(by),
                    stronger.reason(weaker)
                );
                comparison.add(vec![Move { within, from, to }], message);
            }
        }
    }
}

/// The ends of slanted lines that one view gives alone, beside a line that only another gives. A slanted line is
/// drawn last, and from the others.
pub fn find_missed(comparison: &mut Comparison) {
    for axis in comparison.axes {
        let is_alone =
            |own: &Positions, at: f64| axis.iter().all(|other| std::ptr::eq(other, own) || !other.has_station(at));
        for (within, by) in
            axis.iter().flat_map(|a| axis.iter().filter(move |b| !std::ptr::eq(a, *b)).map(move |b| (a, b)))
        {
            let lines = Vec::from_iter(by.levels.iter().map(|(at, _)| *at).filter(|&at| is_alone(by, at)));
            for &from in
                within.tips.iter().filter(|&&tip| !within.is_among(&within.features, tip) && is_alone(within, tip))
            {
                let Some(to) = nearest_in(&lines, from, comparison.widest) else { continue };
                if !comparison.is_hopeless() && !comparison.is_settled(axis, from) && !comparison.is_settled(axis, to) {
                    let message = format!(
                        "a slanted line in the {} view ends {} mm from where the {} view has its edge; it was moved there",
                        comparison.name(within),
                        figure((to - from).abs()),
                        comparison.name(by)
                    );
                    comparison.add(vec![Move { within, from, to }], message);
                }
            }
        }
    }
}

fn support(one: &Positions, at: f64, axis: &[Positions], comparison: &Comparison) -> Support {
    let is_side = |curve: &&Curve2| one.sides(curve).is_some_and(|sides| one.is_among(&sides, at));
    let circle = one.view.strokes.iter().map(|stroke| &stroke.curve).find(is_side);
    let centre = circle.and_then(|circle| one.sides(circle)).map(|[low, high]| low.midpoint(high));
    let is_measured = |end: &f64| one.picks(*end, at) || centre.is_some_and(|centre| one.picks(*end, centre));
    Support {
        confirmed: circle.is_some_and(|circle| is_borne_out(circle, one, comparison))
            || comparison.is_settled(axis, at),
        dimensioned: usize::from(one.dimensions.iter().flatten().any(is_measured)),
        on_centre_line: false,
        // One side of a circle cannot be wrong alone.
        views: usize::from(circle.is_some()) + axis.iter().filter(|positions| positions.has_station(at)).count(),
        roundness: axis.iter().map(|positions| positions.roundness_of_place(at)).max().unwrap_or(0),
        is_arc: one.is_among(&one.rims, at),
    }
}

/// Whether another view has lines at the circle's other two sides.
fn is_borne_out(circle: &Curve2, one: &Positions, comparison: &Comparison) -> bool {
    let Some((k, sign)) = space_axis(one.view.frame, 1 - one.axis) else { return false };
    let others = || comparison.axes[k].iter().filter(|other| !std::ptr::eq(other.view, one.view));
    let is_shown =
        |at: f64| others().any(|other| other.levels.iter().any(|(level, _)| other.is_among(&[*level], at * sign)));
    plane::is_circle(circle) && plane::extremes(circle, 1 - one.axis).all(is_shown)
}

/// The lines that are nearly level, where another view has one line and nothing at their other ends.
pub fn find_leaning(comparison: &mut Comparison) {
    for axis in comparison.axes {
        for within in axis {
            let others = || axis.iter().filter(|other| !std::ptr::eq(*other, within));
            for line in within.view.strokes.iter().filter(|stroke| !stroke.optional).map(|stroke| &stroke.curve) {
                let [a, b] = line.ends().map(|end| end[within.axis] * within.sign);
                let (lean, length) = ((a - b).abs(), line.length());
                let is_slight = lean <= (COARSE_LEAN * length).min(comparison.finest);
                if !plane::is_line(line) || is_slight || lean > comparison.widest.min(STEEPEST_LEAN * length) {
                    continue;
                }
                let mut near = others().filter_map(|other| nearest_in(&other.features, a.midpoint(b), lean));
                let is_astray = |end: f64| !others().any(|other| other.has_station(end));
                let can_go = |to: &f64| [a, b].into_iter().all(|end| within.is_among(&[*to], end) || is_astray(end));
                if let Some(to) = near.find(can_go)
                    && !comparison.is_hopeless()
                {
                    let (name, lean) = (comparison.name(within), figure(lean));
                    let message = format!(
                        "a line in the {name} view leans by {lean} mm, which no other view shows; it was set straight"
                    );
                    comparison.add([a, b].map(|from| Move { within, from, to }).to_vec(), message);
                }
            }
        }
    }
}
