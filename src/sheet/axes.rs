//! Centre lines and centre marks drawn in the linetype of an edge.

use super::tidy::MOST_NOTES;
use super::{Projection, Stroke, Style, View, plane};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Box2, Box3, Curve2, Index2, Point2, Set, prelude::*, sorted};

/// One or two lines that point at a circle may be edges that lack a neighbour.
const FEWEST_ARMS: usize = 3;
/// In radii. The arms start clear of the small cross, which may be larger than a small hole.
const ARM_REACH: f64 = 3.0;

/// Takes for an axis each line through the centre of a circle that ends in the open. `part` is the
/// part's box, and `touch` how far from the centre a line placed by eye may pass.
pub fn set_aside(views: &mut [View], part: Box3, touch: f64, projection: Projection) -> Vec<Finding> {
    let mut notes = Vec::new();
    let circles: Vec<Vec<(Point2, f64)>> = views.iter().map(circles).collect();
    for i in 0..views.len() {
        let view = &views[i];
        let levels = [view.frame.right, view.frame.up].map(|direction| {
            let seen = views.iter().zip(&circles).filter(|(other, _)| other.frame.toward.dot(&direction).abs() < 1e-9);
            let centres =
                seen.flat_map(|(other, circles)| circles.iter().map(|(centre, _)| other.frame.lift(*centre, 0.0)));
            sorted(centres.map(|centre| centre.coords.dot(&direction)), 0.0)
        });
        let room = Box2::around([part.min, part.max].map(|corner| view.frame.project(corner))).grown(touch);
        let verdicts = judge(view, &circles[i], &levels, room, touch);
        let axes = view
            .strokes
            .iter()
            .zip(&verdicts)
            .filter(|(stroke, verdict)| **verdict == Verdict::Axis && !stroke.optional);
        notes.extend(axes.take(MOST_NOTES).map(|(stroke, _)| note(stroke, view, projection)));
        let hidden = || view.strokes.iter().zip(&verdicts).filter(|(stroke, _)| stroke.style == Style::Hidden);
        let only_axes_are_dashed = hidden().next().is_some() && hidden().all(|(_, verdict)| *verdict != Verdict::Edge);
        let View { strokes, centre_lines, shows_hidden, .. } = &mut views[i];
        *shows_hidden &= !only_axes_are_dashed;
        let mut verdicts = verdicts.into_iter();
        strokes.retain_mut(|stroke| {
            let verdict = verdicts.next().unwrap_or(Verdict::Edge);
            centre_lines.extend((verdict != Verdict::Edge).then(|| stroke.curve.clone()));
            stroke.optional |= verdict == Verdict::Either;
            verdict != Verdict::Axis
        });
    }
    notes
}

fn note(axis: &Stroke, view: &View, projection: Projection) -> Finding {
    let (name, linetype) = (view.name(projection), if axis.style == Style::Hidden { "hidden" } else { "visible" });
    let message = format!("a centre line in the {name} view has the linetype of a {linetype} edge");
    let place = axis.curve.ends().map(|end| view.to_sheet.transform_point(&end));
    Finding::new(Kind::UnmarkedAxis, Severity::Note, message)
        .in_view(name)
        .at(place)
        .of_entities(axis.handles.iter().copied())
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Edge,
    /// An axis, or else an edge that lacks the line it should end on.
    Either,
    Axis,
}

/// `levels` are the x and the y at which any view has a circle's centre.
fn judge(view: &View, circles: &[(Point2, f64)], levels: &[Vec<f64>; 2], room: Box2, touch: f64) -> Vec<Verdict> {
    let curve = |k: usize| &view.strokes[k].curve;
    let discs = Index2::new(circles.iter().map(|&(centre, radius)| plane::around(centre, radius)));
    let outside = |line: &Curve2| line.ends().iter().filter(|&&end| !room.contains(end)).count();
    let marks_a_circle = |line: &Curve2| {
        let mut near = discs.overlapping(line.bounds()).map(|c| circles[c]);
        plane::is_line(line)
            && near.any(|(centre, radius)| {
                plane::off_carrier(line, centre) <= touch && line.distance(centre) < 0.9 * radius
            })
    };
    let is_central = |line: &Curve2| {
        plane::axis_of(line, touch).is_some_and(|axis| {
            let at = line.point(0.5)[1 - axis];
            plane::nearest_in(&levels[1 - axis], at, touch).is_some()
                || outside(line) == 2 && (room.center()[1 - axis] - at).abs() <= touch
        })
    };
    let marking: Vec<bool> = view.strokes.iter().map(|stroke| marks_a_circle(&stroke.curve)).collect();
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let arms = arms(view, &index, circles, touch);
    let verdict = |k: usize| {
        let line = curve(k);
        if arms.contains(&k) {
            return Verdict::Axis;
        }
        if !marking[k] && !is_central(line) {
            return Verdict::Edge;
        }
        // The strokes of one centre mark meet each other, which anchors none of them.
        let others = |region| index.overlapping(region).filter(|&j| j != k && !(marking[k] && marking[j])).map(curve);
        let is_open = |end: &Point2| others(plane::around(*end, touch)).all(|other| other.distance(*end) > touch);
        let passes = |other: &Curve2, t: f64| {
            plane::loose_ends(other).chain(line.ends()).all(|end| end.distance(line.point(t)) > touch)
        };
        let crosses = || {
            others(line.bounds()).any(|other| line.crossings(other, 0.01 * touch).into_iter().any(|t| passes(other, t)))
        };
        let lone_end = line.length() < 4.0 * touch || has_lone_end(view, &index, k, touch);
        match line.ends().into_iter().filter(is_open).count() {
            1.. if outside(line) > 0 => Verdict::Axis,
            2 if marking[k] && lone_end => Verdict::Axis,
            1.. if lone_end && crosses() => Verdict::Either,
            _ => Verdict::Edge,
        }
    };
    (0..view.strokes.len()).map(verdict).collect()
}

/// The strokes that point at a circle's centre from nearby and end in the open, where it has several. A centre
/// mark is a small cross with four of them round it.
fn arms(view: &View, index: &Index2, circles: &[(Point2, f64)], touch: f64) -> Set<usize> {
    let curve = |k: usize| &view.strokes[k].curve;
    let round = |&(centre, radius): &(Point2, f64)| {
        let is_arm = |&k: &usize| {
            let line = curve(k);
            plane::is_line(line)
                && line.distance(centre) <= ARM_REACH * radius
                && plane::off_carrier(line, centre) <= touch
                && has_lone_end(view, index, k, touch)
        };
        let arms = Vec::from_iter(index.overlapping(plane::around(centre, ARM_REACH * radius)).filter(is_arm));
        Some(arms).filter(|arms| arms.len() >= FEWEST_ARMS)
    };
    circles.iter().filter_map(round).flatten().collect()
}

/// Whether an end of the stroke at this position touches no other.
fn has_lone_end(view: &View, index: &Index2, own: usize, touch: f64) -> bool {
    view.strokes[own].curve.ends().into_iter().any(|end| {
        index.overlapping(plane::around(end, touch)).all(|j| j == own || view.strokes[j].curve.distance(end) > touch)
    })
}

/// The centres and radii of a view's holes and round ends.
fn circles(view: &View) -> Vec<(Point2, f64)> {
    let circle = |curve: &Curve2| match *curve {
        Curve2::Arc { center, radius, sweep, .. } if sweep > 3.0 => Some((center, radius)),
        _ => None,
    };
    view.strokes.iter().filter_map(|stroke| circle(&stroke.curve)).collect()
}
