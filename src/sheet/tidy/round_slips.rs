//! Holes and bosses whose circle and whose sides in other views differ slightly in place or size.

use super::positions::{Positions, Support};
use super::slips::{Comparison, Move};
use crate::geom::{Curve2, Point2};
use crate::sheet::View;
use crate::sheet::plane::{self, nearest_in};
use crate::sheet::words::figure;

/// Two lines are not a circle's sides if their spacing differs from its diameter by more than this share of it.
const MOST_OUT_OF_SIZE: f64 = 0.6;
/// A centre line is a circle's own if it passes within this share of the radius of its centre.
const OWN_CENTRE_LINE: f64 = 0.15;

/// The two sides of a round feature in one view, the lower first.
#[derive(Clone, Copy)]
struct Sighting<'a> {
    within: &'a Positions<'a>,
    sides: [f64; 2],
    is_circle: bool,
    /// Whether these lines stand for something else too, which holds them in place.
    is_held: bool,
}

impl Sighting<'_> {
    fn middle(&self) -> f64 {
        self.sides[0].midpoint(self.sides[1])
    }

    fn width(&self) -> f64 {
        self.sides[1] - self.sides[0]
    }

    fn is_measured_across(&self, ends: &[f64; 2]) -> bool {
        (0..2).all(|side| self.within.picks(ends[side], self.sides[side]))
    }
}

/// A round feature along one axis of space. Its circle comes first.
type Sightings<'a> = Vec<Sighting<'a>>;

pub fn find(comparison: &mut Comparison) {
    for view in &comparison.drawing.views {
        for circle in view.strokes.iter().filter(|stroke| !stroke.optional).map(|stroke| &stroke.curve) {
            let Curve2::Arc { center, .. } = *circle else { continue };
            let along = |axis| sightings(axis, view, circle, comparison);
            let axes: Vec<Sightings> = comparison.axes.iter().map(Vec::as_slice).filter_map(along).collect();
            let discrepancy =
                axes.iter().flat_map(|axis| axis.iter().map(|one| apart(one.sides, axis[0].sides))).fold(0.0, f64::max);
            if discrepancy > comparison.drawing.tolerance.same && !comparison.is_hopeless() {
                settle(&axes, center, discrepancy, comparison);
            }
        }
    }
}

fn apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).abs().max((a[1] - b[1]).abs())
}

fn sightings<'a>(
    axis: &'a [Positions<'a>],
    view: &View,
    circle: &Curve2,
    comparison: &Comparison<'a>,
) -> Option<Sightings<'a>> {
    let own = axis.iter().find(|positions| std::ptr::eq(positions.view, view))?;
    let circle = Sighting { within: own, sides: own.sides(circle)?, is_circle: true, is_held: false };
    let others = axis.iter().filter(|other| !std::ptr::eq(*other, own));
    Some([circle].into_iter().chain(others.filter_map(|other| sides_in(other, circle, comparison))).collect())
}

/// The lines that stand for a circle in another view: at its sides, as far apart nearby, or two alike nearby.
fn sides_in<'a>(other: &'a Positions<'a>, circle: Sighting<'a>, comparison: &Comparison<'a>) -> Option<Sighting<'a>> {
    let (own, [low, high], same) = (circle.within, circle.sides, other.tolerance.same);
    let sighting = |sides: [f64; 2]| {
        let is_held = sides != circle.sides && sides.iter().all(|&at| own.is_among(&own.features, at));
        Sighting { within: other, sides, is_circle: false, is_held }
    };
    match circle.sides.map(|at| other.has_station(at)) {
        [true, true] => return Some(sighting(circle.sides)),
        [false, false] => {}
        _ => return None,
    }
    let reach = (2.0 * comparison.widest).min(circle.width() / 2.0);
    let near = |at: f64| {
        let from = other.levels.partition_point(|(level, _)| *level < at - reach);
        other.levels[from..].iter().take_while(move |(level, _)| *level <= at + reach)
    };
    let play = comparison.widest.min(MOST_OUT_OF_SIZE * circle.width());
    let pairs = near(low).flat_map(|first| near(high).map(move |second| (first, second))).filter_map(
        |(&(a, run), &(b, other_run))| {
            let misfit = (b - a - circle.width()).abs();
            let is_pair = apart(run, other_run) <= same && misfit <= play && !own.has_station(a) && !own.has_station(b);
            (misfit <= same || is_pair).then_some((misfit > same, [a, b]))
        },
    );
    // The view from the other side shows the circle itself.
    let is_opposite = other.view.frame.toward.cross(&own.view.frame.toward).norm() < same;
    let rims = other.rims.iter().filter(|&&at| is_opposite && (at - low).abs() <= reach);
    let circles = rims.filter_map(|&at| Some((false, [at, nearest_in(&other.rims, at + circle.width(), same)?])));
    let likeliest = pairs
        .chain(circles)
        .min_by(|a, b| a.0.cmp(&b.0).then(apart(a.1, circle.sides).total_cmp(&apart(b.1, circle.sides))));
    likeliest.map(|(_, sides)| sighting(sides))
}

/// Gives the feature one size, and one place along each axis.
fn settle<'a>(axes: &[Sightings<'a>], centre: Point2, discrepancy: f64, comparison: &mut Comparison<'a>) {
    let all = axes.concat();
    let (width, why_so_wide) =
        strongest(all.iter().map(|one| (one.width(), size_support(one, &all))).collect(), &all[0]);
    let (mut moves, mut reasons) = (Vec::new(), Vec::from_iter(why_so_wide));
    for axis in axes {
        let (own, circle) = (axis[0].within, axis[0]);
        let reach = comparison.widest.min(OWN_CENTRE_LINE * width / 2.0);
        let passing = own.view.centre_lines.iter().filter(|line| {
            plane::axis_of(line, own.tolerance.same) == Some(1 - own.axis) && line.distance(centre) <= reach
        });
        let places = axis.iter().map(Sighting::middle).chain(passing.map(|line| line.point(0.5)[own.axis] * own.sign));
        let (middle, why_there) = strongest(places.map(|at| (at, place_support(at, axis))).collect(), &circle);
        reasons.extend(why_there.filter(|reason| !reasons.contains(reason)));
        // Lines that another circle has claimed take this one with them.
        let claimed = axis[1..].iter().find_map(|one| {
            Some([comparison.moved(one.within, one.sides[0])?, comparison.moved(one.within, one.sides[1])?])
        });
        let sides = claimed.unwrap_or([middle - width / 2.0, middle + width / 2.0]);
        for one in axis.iter().filter(|one| !one.is_held) {
            moves.extend((0..2).map(|side| Move { within: one.within, from: one.sides[side], to: sides[side] }));
        }
    }
    let message = format!(
        "the views differ by {} mm on a hole or boss of diameter {} mm; it was set to follow {}",
        figure(discrepancy),
        figure(width),
        reasons.join(" and ")
    );
    comparison.add(moves, message);
}

/// The value with the most support, the first of equals, and why it wins if it has a rival.
fn strongest(values: Vec<(f64, Support)>, circle: &Sighting) -> (f64, Option<&'static str>) {
    let best =
        values.iter().copied().reduce(|best, next| if next.1 > best.1 { next } else { best }).unwrap_or_default();
    let rivals = values.iter().filter(|(value, _)| !circle.within.is_among(&[best.0], *value));
    (best.0, rivals.map(|(_, support)| *support).max().map(|rival| best.1.reason(rival)))
}

fn size_support(one: &Sighting, all: &[Sighting]) -> Support {
    let alike = || all.iter().filter(|other| one.within.is_among(&[one.width()], other.width()));
    let is_dimensioned = |other: &Sighting| other.within.dimensions.iter().any(|ends| other.is_measured_across(ends));
    let is_circle = alike().any(|other| other.is_circle);
    Support {
        dimensioned: 2 * usize::from(alike().any(is_dimensioned)),
        views: usize::from(is_circle) + alike().filter(|other| !other.is_circle).count(),
        roundness: one.within.roundness(one.width()),
        is_arc: is_circle,
        ..Support::default()
    }
}

fn place_support(at: f64, axis: &[Sighting]) -> Support {
    let own = axis[0].within;
    let there = || axis.iter().filter(|one| own.is_among(&[at], one.middle()));
    let located = |one: &Sighting| {
        let ends = || one.within.dimensions.iter().filter(|ends| !one.is_measured_across(ends)).flatten();
        let at_a_side = ends().any(|&end| one.sides.iter().any(|&side| own.picks(end, side)));
        if ends().any(|&end| own.picks(end, at)) { 2 } else { usize::from(at_a_side) }
    };
    Support {
        confirmed: there().any(|one| one.is_held),
        dimensioned: there().map(located).max().unwrap_or(0),
        on_centre_line: axis.iter().any(|one| own.is_among(&one.within.centre_lines, at)),
        views: there().count(),
        roundness: axis.iter().map(|one| one.within.roundness_of_place(at)).max().unwrap_or(0),
        is_arc: there().any(|one| one.is_circle),
    }
}
