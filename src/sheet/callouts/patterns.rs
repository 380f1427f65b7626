//! Patterns of holes: which like circles a count means, and where those lie that are not drawn.

use super::grammar::HoleCallout;
use crate::geom::{Box2, Curve2, Index2, PARALLEL, Point2, Vec2, prelude::*, sorted};
use crate::sheet::words::figure;
use crate::sheet::{Style, View, plane};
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

/// The places of the counted holes that are not drawn, if centre lines cross at just so many where there is no
/// circle (ISO 128-3). Short marks are tried first, since long lines also cross by chance.
pub fn marked(view: &View, callout: &HoleCallout, drawn: usize, slack: f64) -> Option<Vec<Point2>> {
    /// A centre mark is at most this many times as long as its hole is wide.
    const LONGEST_MARK: f64 = 4.0;
    let wanted = callout.count?.checked_sub(drawn)?;
    let lines = Vec::from_iter(view.centre_lines.iter().filter(|line| plane::is_line(line)));
    let index = Index2::new(lines.iter().map(|line| line.bounds()));
    let centres = Index2::new(view.strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, .. } => Some(plane::around(center, slack)),
        _ => None,
    }));
    let crossings = |is_telling: &dyn Fn([&Curve2; 2], Point2) -> bool| {
        let mut places: Vec<Point2> = Vec::new();
        for (i, &line) in lines.iter().enumerate() {
            for other in index.overlapping(line.bounds()).filter(|&j| j < i).map(|j| lines[j]) {
                let place = line.crossings(other, slack).first().map(|&t| line.point(t)).filter(|&place| {
                    line.direction(0.0).dot(&other.direction(0.0)).abs() < PARALLEL
                        && is_telling([line, other], place)
                        && centres.overlapping(Box2::around([place])).next().is_none()
                        && places.iter().all(|known| known.distance(place) > slack)
                });
                places.extend(place);
                (places.len() <= wanted).then_some(())?;
            }
        }
        let is_clear = |place: &Point2| {
            view.strokes.iter().all(|stroke| stroke.style == Style::Hidden || stroke.curve.distance(*place) > slack)
        };
        (places.len() == wanted && places.iter().all(is_clear)).then_some(places)
    };
    let is_mark = |line: &Curve2, place: Point2| {
        line.length() <= LONGEST_MARK * callout.width() && line.point(0.5).distance(place) <= line.length() / 4.0
    };
    let middle = view.outline_bounds().center();
    let is_off_middle = |line: &Curve2| plane::off_carrier(line, middle) > slack;
    crossings(&|lines, place| lines.iter().any(|line| is_mark(line, place)))
        .or_else(|| crossings(&|lines, _| lines.into_iter().all(is_off_middle)))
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
