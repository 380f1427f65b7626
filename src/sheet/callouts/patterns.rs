//! Patterns of holes: which like circles a count means, and where the holes of a pitch circle lie.

use super::grammar::HoleCallout;
use crate::geom::{Curve2, Point2, Vec2, prelude::*, sorted};
use crate::sheet::View;
use crate::sheet::words::figure;
use std::f64::consts::TAU;

/// Of more like circles than a callout counts, those that form a pattern with the first: on one circle
/// about one of the `hubs`, or in one row.
pub fn with_first(centres: &[Point2], count: usize, hubs: &[Point2], slack: f64) -> Option<Vec<usize>> {
    let level_with_first = |measure: &dyn Fn(Point2) -> f64| {
        let members = (0..centres.len()).filter(|&i| (measure(centres[i]) - measure(centres[0])).abs() <= slack);
        Some(Vec::from_iter(members)).filter(|members| members.len() == count)
    };
    let round = hubs.iter().find_map(|hub| level_with_first(&|p| p.distance(*hub)));
    round.or_else(|| level_with_first(&|p| p.x)).or_else(|| level_with_first(&|p| p.y))
}

/// The places of the holes on a pitch circle that are not drawn. The callout must say that they are equally
/// spaced, or a centre line must cross the circle at each.
pub fn undrawn(
    view: &View,
    callout: &HoleCallout,
    drawn: &[Point2],
    hubs: &[Point2],
    slack: f64,
) -> Option<Vec<Point2>> {
    let (count, first) = (callout.count?, *drawn.first()?);
    let chain_dotted = view.centre_lines.iter().filter_map(|line| match *line {
        Curve2::Arc { center, radius, .. } if (first.distance(center) - radius).abs() <= slack => Some(center),
        _ => None,
    });
    let is_called = |hub: &Point2| callout.pitch_circle.is_some_and(|size| size.is(2.0 * first.distance(*hub), slack));
    let is_only = |hub: &Point2| callout.equally_spaced && hubs.iter().all(|other| other.distance(*hub) <= slack);
    let mut hubs = chain_dotted.chain(hubs.iter().copied().filter(|hub| is_called(hub) || is_only(hub)));
    hubs.find_map(|hub| {
        let (start, radius) = ((first - hub).to_angle(), first.distance(hub));
        let places = (0..count).map(|i| hub + Vec2::from_angle(start + TAU * i as f64 / count as f64) * radius);
        let missing = Vec::from_iter(places.filter(|place| drawn.iter().all(|hole| hole.distance(*place) > slack)));
        let is_marked = |place: &Point2| {
            view.centre_lines.iter().any(|line| matches!(line, Curve2::Line(..)) && line.distance(*place) <= slack)
        };
        let is_even = callout.equally_spaced || callout.pitch_circle.is_some() || missing.iter().all(is_marked);
        (is_even && radius > slack && missing.len() + drawn.len() == count).then_some(missing)
    })
}

/// How the drawn holes belie a pitch circle or an equal spacing that their callout gives. Fewer than three fit any.
pub fn contradiction(callout: &HoleCallout, centres: &[Point2], slack: f64) -> Option<String> {
    let is_patterned = callout.equally_spaced || callout.pitch_circle.is_some();
    let ([first, _, _, ..], true) = (centres, is_patterned) else { return None };
    let farthest = |away: &dyn Fn(&Point2) -> f64| centres.iter().max_by(|a, b| away(a).total_cmp(&away(b))).copied();
    let opposite = farthest(&|p| p.distance(*first))?;
    let way = (opposite - first).try_unit()?;
    let off_line = |p: &Point2| way.perp(&(p - first)).abs();
    let aside = farthest(&off_line).filter(|p| off_line(p) > slack);
    let places = match aside.and_then(|aside| Curve2::arc_through(*first, aside, opposite)) {
        Some(Curve2::Arc { center, radius, .. }) => {
            // Holes that share no circle are several patterns, or one of rows.
            centres.iter().all(|p| (p.distance(center) - radius).abs() <= slack).then_some(())?;
            if callout.pitch_circle.is_some_and(|size| !size.is(2.0 * radius, 2.0 * slack)) {
                return Some(format!("its holes are drawn on Ø{}", figure(2.0 * radius)));
            }
            let places = sorted(centres.iter().map(|p| (p - center).to_angle() * radius), 0.0);
            [&places[..], &[places[0] + TAU * radius]].concat()
        }
        _ => sorted(centres.iter().map(|p| (p - first).dot(&way)), 0.0),
    };
    let gaps = sorted(places.windows(2).map(|pair| pair[1] - pair[0]), -1.0);
    // Holes on part of a circle leave one wide gap.
    let is_open = aside.is_some() && gaps[gaps.len() - 1] > 1.5 * gaps[0];
    let is_uneven = gaps[gaps.len() - 1 - usize::from(is_open)] - gaps[0] > 2.0 * slack;
    (callout.equally_spaced && is_uneven).then(|| "its holes are not equally spaced".to_owned())
}
