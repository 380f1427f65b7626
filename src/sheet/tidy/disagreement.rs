//! Views that give slightly different positions for one feature.

use super::graduation::{rounded, space_axis};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Tolerance, Vec2};
use crate::read::Dimension;
use crate::sheet::plane::{self, nearest_in};
use crate::sheet::words::figure;
use crate::sheet::{Projection, View};

/// Positions farther apart than this share of the part's size are different features.
const WIDEST: f64 = 0.015;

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

/// The positions that each of two views gives alone, and that lie close together.
pub fn find(views: &[View], dimensions: &[Dimension], size: f64, tolerance: Tolerance) -> Vec<Correction> {
    let mut corrections: Vec<Correction> = Vec::new();
    for k in 0..3 {
        let all: Vec<Testimony> =
            (0..views.len()).filter_map(|i| testimony(views, i, k, dimensions, tolerance)).collect();
        let backers =
            |at: f64| all.iter().filter(|other| nearest_in(&other.stations, at, tolerance.same).is_some()).count();
        let ends = all.iter().flat_map(|one| [one.stations.first(), one.stations.last()]).flatten();
        let ends = plane::sorted(ends.copied(), tolerance.same);
        for (a, b) in all.iter().flat_map(|a| all.iter().filter(move |b| b.view > a.view).map(move |b| (a, b))) {
            let alone = |one: &Testimony, other: &Testimony| -> Vec<f64> {
                one.features
                    .iter()
                    .copied()
                    .filter(|&at| nearest_in(&other.stations, at, tolerance.same).is_none())
                    .collect()
            };
            let (own, theirs) = (alone(a, b), alone(b, a));
            for &x in &own {
                let mutual = |&y: &f64| nearest_in(&own, y, f64::INFINITY) == Some(x);
                let Some(y) = nearest_in(&theirs, x, WIDEST * size).filter(mutual) else { continue };
                let has = |list: &[f64], at: f64| usize::from(nearest_in(list, at, tolerance.same).is_some());
                let even = |at: f64| ends.iter().map(|end| roundness(at - end, tolerance.same)).max().unwrap_or(0);
                let case =
                    |one: &Testimony, at: f64| [has(&one.dimensioned, at), backers(at), even(at), has(&one.round, at)];
                let (for_a, for_b) = (case(a, x), case(b, y));
                let reasons =
                    ["a dimension gives it", "more views give it", "it is the rounder figure", "it shows the arc"];
                let reason = (0..4).find(|&i| for_a[i] != for_b[i]).map_or("it is the main view", |i| reasons[i]);
                let ((loser, from), (winner, to)) = if for_a >= for_b { ((b, y), (a, x)) } else { ((a, x), (b, y)) };
                let (view, axis, from, to) = (loser.view, loser.axis, from * loser.sign, to * loser.sign);
                if !corrections.iter().any(|known| (known.view, known.axis, known.from) == (view, axis, from)) {
                    corrections.push(Correction { view, by: winner.view, axis, from, to, reason });
                }
            }
        }
    }
    corrections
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
    let list = |values: Vec<f64>| plane::sorted(values.into_iter().map(|value| value * sign), tolerance.same / 2.0);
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
            Some(ends.map(|end| to_view.transform_point2(end)))
        }
        _ => None,
    });
    let mut dimensioned: Vec<f64> = measured.flatten().filter(|&p| room.contains(p)).map(|p| p[axis]).collect();
    let centres = plane::sorted(dimensioned.iter().copied(), 0.0);
    let placed = curves().filter(|curve| matches!(curve, Curve2::Arc { center, .. } if nearest_in(&centres, center[axis], tolerance.same).is_some()));
    dimensioned.extend(placed.flat_map(|curve| plane::extremes(curve, axis)));
    let stations = list(features.iter().copied().chain(ends).chain(free).collect());
    Some(Testimony {
        view,
        axis,
        sign,
        stations,
        features: list(features),
        round: list(round),
        dimensioned: list(dimensioned),
    })
}

/// Moves what lies at each overruled position.
pub fn correct(views: &mut [View], corrections: &[Correction], tolerance: Tolerance) {
    for (i, view) in views.iter_mut().enumerate() {
        for axis in 0..2 {
            let own: Vec<&Correction> = corrections.iter().filter(|one| (one.view, one.axis) == (i, axis)).collect();
            let shift = |at: f64| {
                own.iter().find(|one| (one.from - at).abs() <= tolerance.same).map_or(0.0, |one| one.to - one.from)
            };
            let moved = |p: &mut Vec2| p[axis] += shift(p[axis]);
            let centre = |curve: &Curve2| if let Curve2::Arc { center, .. } = curve { Some(*center) } else { None };
            let centres: Vec<Vec2> = view.strokes.iter().filter_map(|stroke| centre(&stroke.curve)).collect();
            let is_shared = |p: Vec2| centres.iter().filter(|other| other.distance(p) <= tolerance.same).count() > 1;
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
            .map(|p| view.to_sheet.transform_point2(p));
        let handles = stroke.into_iter().flat_map(|stroke| stroke.handles.clone());
        Finding::new(Kind::ViewsDisagree, Severity::Error, message).in_view(name).at(place).of_entities(handles)
    }
}
