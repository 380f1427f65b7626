//! Views that give slightly different positions for one feature.

use super::graduation::{rounded, space_axis};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2, Tolerance, prelude::*, sorted};
use crate::read::Dimension;
use crate::sheet::plane::{self, nearest_in};
use crate::sheet::words::figure;
use crate::sheet::{Projection, View};

/// Positions farther apart than this share of the part's size are different features.
const WIDEST: f64 = 0.015;

/// Views that disagree in more places than this are not sloppy but of different things.
const MOST_CORRECTIONS: usize = 64;

/// What one view says along one axis of space.
struct Testimony {
    view: usize,
    axis: usize,
    sign: f64,
    /// Where its level lines lie and its arcs turn back.
    features: Vec<f64>,
    /// The same, and every end.
    stations: Vec<f64>,
    /// Where its arcs turn back.
    round: Vec<f64>,
    /// Both sides of each arc that has two.
    circles: Vec<[f64; 2]>,
    /// The sides of the circles whose diameter another view confirms.
    confirmed: Vec<f64>,
    /// What its dimensions measure to, and the circles about it.
    dimensioned: Vec<f64>,
}

/// A position that one view gives and the others overrule.
pub struct Correction {
    view: usize,
    by: usize,
    axis: usize,
    from: f64,
    to: f64,
    reason: &'static str,
}

/// The same positions as two views give them: one line, or the two sides of a hole.
type Rivals = [Vec<f64>; 2];

/// The positions that each of two views gives alone, and that lie close together.
pub fn find(views: &[View], dimensions: &[Dimension], size: f64, tolerance: Tolerance) -> Vec<Correction> {
    let mut corrections: Vec<Correction> = Vec::new();
    for k in 0..3 {
        let all: Vec<Testimony> =
            (0..views.len()).filter_map(|i| testimony(views, i, k, dimensions, tolerance)).collect();
        for (a, b) in all.iter().flat_map(|a| all.iter().filter(move |b| b.view > a.view).map(move |b| (a, b))) {
            let mut rivals = holes(a, b, size, tolerance.same);
            rivals.extend(holes(b, a, size, tolerance.same).into_iter().map(|[theirs, own]| [own, theirs]));
            let lines = lines([a, b], &rivals, size, tolerance.same);
            rivals.extend(lines);
            for positions in &rivals {
                let shared = |side: usize| rivals.iter().filter(|other| other[side] == positions[side]).count();
                let cases = [0, 1].map(|side| case([a, b][side], &positions[side], shared(side), &all, tolerance.same));
                let reason =
                    (0..REASONS.len()).find(|&i| cases[0][i] != cases[1][i]).map_or("it comes first", |i| REASONS[i]);
                let won = usize::from(cases[1] > cases[0]);
                let (by, Testimony { view, axis, sign, .. }) = ([a, b][won].view, [a, b][1 - won]);
                for (from, to) in positions[1 - won].iter().zip(&positions[won]) {
                    let (view, axis, from, to) = (*view, *axis, from * sign, to * sign);
                    if !corrections.iter().any(|known| (known.view, known.axis, known.from) == (view, axis, from)) {
                        corrections.push(Correction { view, by, axis, from, to, reason });
                    }
                }
            }
        }
        if corrections.len() > MOST_CORRECTIONS {
            return Vec::new();
        }
    }
    corrections
}

/// The circles that `other` has no lines for, though it has a pair as far apart nearby.
fn holes(one: &Testimony, other: &Testimony, size: f64, same: f64) -> Vec<Rivals> {
    let rival = |&[low, high]: &[f64; 2]| {
        if [low, high].iter().any(|&at| nearest_in(&other.stations, at, same).is_some()) {
            return None;
        }
        let reach = (2.0 * WIDEST * size).min((high - low) / 2.0);
        let near = other.features.iter().filter(|&&at| (at - low).abs() <= reach);
        let pairs = near.filter_map(|&at| Some(vec![at, nearest_in(&other.features, at + high - low, same)?]));
        Some([vec![low, high], pairs.min_by(|p, q| (p[0] - low).abs().total_cmp(&(q[0] - low).abs()))?])
    };
    one.circles.iter().filter_map(rival).take(MOST_CORRECTIONS + 1).collect()
}

/// The single positions, not yet accounted for, that are each other's nearest.
fn lines(views: [&Testimony; 2], known: &[Rivals], size: f64, same: f64) -> Vec<Rivals> {
    let [own, theirs] = [0, 1].map(|side| -> Vec<f64> {
        let taken = sorted(known.iter().flat_map(|rivals| rivals[side].iter().copied()), 0.0);
        let is_alone =
            |at: &f64| [&views[1 - side].stations, &taken].iter().all(|list| nearest_in(list, *at, same).is_none());
        views[side].features.iter().copied().filter(is_alone).collect()
    });
    let partner =
        |x: f64| nearest_in(&theirs, x, WIDEST * size).filter(|&y| nearest_in(&own, y, f64::INFINITY) == Some(x));
    own.iter().filter_map(|&x| Some([vec![x], vec![partner(x)?]])).take(MOST_CORRECTIONS + 1).collect()
}

const REASONS: [&str; 5] = [
    "it shows a circle of confirmed size",
    "a dimension gives it",
    "more lines give it",
    "it is the rounder figure",
    "it shows the arc",
];

/// What speaks for one view's positions, in the order of [`REASONS`]. `shared` features are referred to them.
fn case(one: &Testimony, positions: &[f64], shared: usize, all: &[Testimony], same: f64) -> [usize; 5] {
    let has = |list: &[f64]| usize::from(positions.iter().any(|&at| nearest_in(list, at, same).is_some()));
    let middle = positions.iter().sum::<f64>() / positions.len() as f64;
    let ends = all.iter().flat_map(|view| [view.stations.first(), view.stations.last()]).flatten();
    let round = ends.map(|end| roundness(middle - end, same)).max().unwrap_or(0);
    // One side of a circle cannot be wrong alone.
    let whole = matches!(positions, [at] if one.circles.iter().flatten().any(|side| (side - at).abs() <= same));
    [
        usize::from(whole) * has(&one.confirmed),
        has(&one.dimensioned),
        shared + usize::from(whole) + all.iter().map(|view| has(&view.stations)).sum::<usize>(),
        round,
        has(&one.round),
    ]
}

fn roundness(length: f64, same: f64) -> usize {
    let is_multiple = |step: &f64| (length - (length / step).round() * step).abs() <= same;
    if length.abs() <= same { 0 } else { [0.5, 25.4 / 16.0, 0.1].into_iter().filter(is_multiple).count() }
}

fn testimony(
    views: &[View],
    view: usize,
    k: usize,
    dimensions: &[Dimension],
    tolerance: Tolerance,
) -> Option<Testimony> {
    let own = &views[view];
    let (axis, sign) =
        (0..2).find_map(|axis| space_axis(own.frame, axis).filter(|(j, _)| *j == k).map(|(_, sign)| (axis, sign)))?;
    let curves = || own.strokes.iter().filter(|stroke| !stroke.optional).map(|stroke| &stroke.curve);
    let list = |values: Vec<f64>| sorted(values.into_iter().map(|value| value * sign), tolerance.same / 2.0);
    let round: Vec<f64> = curves().flat_map(|curve| plane::extremes(curve, axis)).collect();
    let levels =
        curves().filter(|curve| plane::axis_of(curve, 0.0) == Some(1 - axis)).map(|curve| curve.point(0.5)[axis]);
    let features: Vec<f64> = levels.chain(round.iter().copied()).collect();
    let ends = curves().flat_map(plane::loose_ends).map(|end| end[axis]);
    let free = curves()
        .filter(|curve| matches!(curve, Curve2::Free(_)))
        .flat_map(|curve| [curve.bounds().min[axis], curve.bounds().max[axis]]);
    let (to_view, room) = (own.to_sheet.inverse(), own.bounds().grown(0.1 * plane::diagonal(own.bounds())));
    let measured = dimensions.iter().filter_map(|dimension| match dimension.measure {
        crate::read::Measure::Length { ends, along } if along[axis].abs() > 0.999 => {
            Some(ends.map(|end| to_view.transform_point(&end)))
        }
        _ => None,
    });
    let mut dimensioned: Vec<f64> = measured.flatten().filter(|&p| room.contains(p)).map(|p| p[axis]).collect();
    let centres = sorted(dimensioned.iter().copied(), 0.0);
    let placed = curves().filter(|curve| matches!(curve, Curve2::Arc { center, .. } if nearest_in(&centres, center[axis], tolerance.same).is_some()));
    dimensioned.extend(placed.flat_map(|curve| plane::extremes(curve, axis)));
    let stations = list(features.iter().copied().chain(ends).chain(free).collect());
    let sides = curves().filter_map(|curve| list(plane::extremes(curve, axis).collect()).try_into().ok());
    let mut circles: Vec<[f64; 2]> = sides.collect();
    circles.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    circles.dedup();
    let across = space_axis(own.frame, 1 - axis);
    let is_shown = |at: f64| {
        let mut others = views.iter().enumerate().filter(|(i, _)| *i != view).map(|(_, other)| other);
        across.is_some_and(|(j, sign)| others.any(|other| has_level(other, j, at * sign, tolerance.same)))
    };
    let whole = curves().filter(|curve| plane::is_circle(curve)).take(MOST_CORRECTIONS);
    let confirmed = whole.filter(|circle| plane::extremes(circle, 1 - axis).all(is_shown));
    Some(Testimony {
        confirmed: list(confirmed.flat_map(|circle| plane::extremes(circle, axis)).collect()),
        view,
        axis,
        sign,
        stations,
        circles,
        features: list(features),
        round: list(round),
        dimensioned: list(dimensioned),
    })
}

/// Whether the view has a line across this axis of space at this position.
fn has_level(view: &View, k: usize, at: f64, same: f64) -> bool {
    let is_there = |end: &Point2| (view.frame.lift(*end, 0.0)[k] - at).abs() <= same;
    view.frame.toward[k] == 0.0
        && view.strokes.iter().any(|stroke| plane::is_line(&stroke.curve) && stroke.curve.ends().iter().all(is_there))
}

/// Moves what lies at each overruled position.
pub fn correct(views: &mut [View], corrections: &[Correction], tolerance: Tolerance) {
    for (i, view) in views.iter_mut().enumerate() {
        for axis in 0..2 {
            let own: Vec<&Correction> = corrections.iter().filter(|one| (one.view, one.axis) == (i, axis)).collect();
            let shift = |at: f64| {
                own.iter().find(|one| (one.from - at).abs() <= tolerance.same).map_or(0.0, |one| one.to - one.from)
            };
            let moved = |p: &mut Point2| p[axis] += shift(p[axis]);
            let centre = |curve: &Curve2| if let Curve2::Arc { center, .. } = curve { Some(*center) } else { None };
            let centres: Vec<Point2> = view.strokes.iter().filter_map(|stroke| centre(&stroke.curve)).collect();
            let is_shared = |p: Point2| centres.iter().filter(|other| other.distance(p) <= tolerance.same).count() > 1;
            for curve in view.strokes.iter_mut().map(|stroke| &mut stroke.curve) {
                let shifts: Vec<f64> = plane::extremes(curve, axis).map(shift).collect();
                let turn = plane::extremes(curve, axis).next().unwrap_or(0.0);
                match (curve, &shifts[..]) {
                    (Curve2::Line(a, b), _) => [a, b].into_iter().for_each(moved),
                    (Curve2::Arc { center, radius, .. }, [high, low]) => {
                        center[axis] += (high + low) / 2.0;
                        *radius = rounded((*radius + (high - low) / 2.0).max(*radius / 2.0), tolerance.same / 10.0);
                    }
                    (Curve2::Arc { center, radius, .. }, [only]) if *only != 0.0 && is_shared(*center) => {
                        *radius = (turn + only - center[axis]).abs().max(*radius / 2.0);
                    }
                    (Curve2::Arc { center, .. }, [only]) => center[axis] += only,
                    _ => {}
                }
            }
            view.section.iter_mut().flat_map(|section| &mut section.hatched).flatten().flatten().for_each(moved);
        }
    }
}

impl Correction {
    fn distance(&self) -> f64 {
        (self.to - self.from).abs()
    }

    pub fn describe(&self, views: &[View], tolerance: Tolerance, projection: Projection) -> Finding {
        let Correction { axis, from, reason, .. } = *self;
        let (view, other) = (&views[self.view], views[self.by].name(projection));
        let name = view.name(projection);
        let is_there = |at: f64| (at - from).abs() <= tolerance.same;
        let lies_there = |curve: &Curve2| {
            curve.ends().iter().all(|end| is_there(end[axis])) || plane::extremes(curve, axis).any(is_there)
        };
        let stroke = view.strokes.iter().find(|stroke| lies_there(&stroke.curve));
        let message = format!(
            "the {name} view puts a feature {} mm from where the {other} view does; the {other} view was followed, as {reason}",
            figure(self.distance())
        );
        let place = stroke
            .into_iter()
            .flat_map(|stroke| stroke.curve.polyline(tolerance.loose))
            .map(|p| view.to_sheet.transform_point(&p));
        let handles = stroke.into_iter().flat_map(|stroke| stroke.handles.clone());
        Finding::new(Kind::ViewsDisagree, Severity::Error, message).in_view(name).at(place).of_entities(handles)
    }
}
