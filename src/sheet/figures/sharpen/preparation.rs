//! Before any relation is sought: whole lines and arcs, and views that share their origin.

use super::{NEAR, fillets};
use crate::geom::{Affine2, Curve2, Index2, Point2, Vec2, prelude::*, sorted};
use crate::sheet::tidy::{adopt_circles, join, space_axis};
use crate::sheet::{Stroke, Style, View, plane};

/// In grains. The ends of a level line round alike, unless it lies just between two steps.
const LEAN: f64 = 1.2;
/// In grains: how far from its place the layout may have put a view.
const MOST_OFF: i32 = 4;
/// A free curve is held against this many arcs, the longest.
const MOST_CIRCLES: usize = 48;

pub fn prepare(views: &mut [View], grain: f64) {
    for view in views.iter_mut() {
        fillets::restore(&mut view.strokes, grain);
        let curves = view.strokes.iter_mut().map(|stroke| &mut stroke.curve).chain(&mut view.centre_lines);
        curves.for_each(|curve| level(curve, grain));
        round_free_curves(&mut view.strokes, grain);
        adopt_circles(&mut view.strokes, grain);
        view.strokes = join(std::mem::take(&mut view.strokes), LEAN * grain).0;
        view.strokes.retain(|stroke| stroke.curve.length() > LEAN * grain);
        drop_scraps(&mut view.strokes, grain);
        view.strokes.iter_mut().for_each(|stroke| level(&mut stroke.curve, grain));
        fillets::free_tangent_edges(&mut view.strokes, grain);
    }
    let [mut known, mut known_ends]: [[Vec<f64>; 3]; 2] = Default::default();
    for view in views {
        for axis in 0..2 {
            let Some((k, sign)) = space_axis(view.frame, axis) else { continue };
            let own = sorted(levels(view, axis).map(|at| at * sign), grain / 2.0);
            let ends =
                view.strokes.iter().flat_map(|stroke| plane::loose_ends(&stroke.curve)).map(|end| end[axis] * sign);
            let ends = sorted(ends.chain(own.iter().copied()), grain);
            let offset = (0..2).fold(rough_offset(&known_ends[k], &ends, grain), |offset, _| {
                offset + mean_offset(&known[k], &own, offset, grain)
            });
            shift(view, Vec2::AXES[axis] * sign * offset);
            for (known, own) in [(&mut known[k], own), (&mut known_ends[k], ends)] {
                *known = sorted(known.iter().copied().chain(own.iter().map(|at| at + offset)), 0.0);
            }
        }
    }
}

/// Seen along a cylinder, an edge on it lies on its circle, but has the uneven chords of a free curve.
fn round_free_curves(strokes: &mut [Stroke], grain: f64) {
    let mut circles = Vec::from_iter(strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, radius, sweep, .. } => Some((radius * sweep, (center, radius))),
        _ => None,
    }));
    circles.sort_by(|a, b| b.0.total_cmp(&a.0));
    for stroke in strokes {
        let Curve2::Free(points) = &stroke.curve else { continue };
        let lies_on = |(center, radius): &(Point2, f64)| {
            points.iter().all(|p| (p.distance(*center) - radius).abs() <= LEAN * grain)
        };
        if let Some((center, radius)) = circles.iter().take(MOST_CIRCLES).map(|(_, circle)| *circle).find(lies_on) {
            stroke.curve = plane::arc_around(center, radius, points, 0.0);
        }
    }
}

/// Drops the chords and scraps that such edges have left on top of a longer curve.
fn drop_scraps(strokes: &mut Vec<Stroke>, grain: f64) {
    let curved = Vec::from_iter(strokes.iter().filter(|one| !plane::is_line(&one.curve) && !one.optional).cloned());
    let index = Index2::new(curved.iter().map(|one| one.curve.bounds().grown(grain)));
    strokes.retain(|own| {
        let covers = |other: &Stroke| {
            (other.style == Style::Visible || own.style == other.style)
                && other.curve.length() > 2.0 * own.curve.length()
                && (0..=8).all(|k| other.curve.distance(own.curve.point(f64::from(k) / 8.0)) <= NEAR * grain)
        };
        matches!(own.curve, Curve2::Arc { .. }) || !index.overlapping(own.curve.bounds()).any(|i| covers(&curved[i]))
    });
}

fn level(curve: &mut Curve2, grain: f64) {
    if let (Some(along), Curve2::Line(a, b)) = (plane::axis_of(curve, LEAN * grain), &mut *curve) {
        a[1 - along] = a[1 - along].midpoint(b[1 - along]);
        b[1 - along] = a[1 - along];
    }
}

/// Where level lines lie and arcs turn back.
fn levels(view: &View, axis: usize) -> impl Iterator<Item = f64> {
    view.strokes.iter().flat_map(move |stroke| {
        let line = (plane::axis_of(&stroke.curve, 0.0) == Some(1 - axis)).then(|| stroke.curve.point(0.0)[axis]);
        line.into_iter().chain(plane::extremes(&stroke.curve, axis))
    })
}

/// The layout may have gone by the rim of a short arc, which is several grains off. Zero, unless most lines say so.
fn rough_offset(known: &[f64], own: &[f64], grain: f64) -> f64 {
    let met = |offset: f64| own.iter().filter(|&at| plane::nearest_in(known, at + offset, grain).is_some()).count();
    let offsets = (-MOST_OFF..=MOST_OFF).map(|steps| f64::from(steps) * grain);
    let best = offsets.max_by_key(|&offset| met(offset));
    best.filter(|&offset| met(offset) > 2 * met(0.0).max(1) && 2 * met(offset) > own.len().min(known.len()))
        .unwrap_or(0.0)
}

/// The layout places a view by single lines, each of which is rounded. All of them together place it better.
fn mean_offset(known: &[f64], own: &[f64], offset: f64, grain: f64) -> f64 {
    let gaps = Vec::from_iter(
        own.iter().filter_map(|at| Some(plane::nearest_in(known, at + offset, NEAR * grain)? - at - offset)),
    );
    gaps.iter().sum::<f64>() / gaps.len().max(1) as f64
}

/// Moves a view's lines in its own coordinates, and leaves them where they are on the sheet.
pub fn shift(view: &mut View, by: Vec2) {
    let curves = view.strokes.iter_mut().map(|stroke| &mut stroke.curve).chain(&mut view.centre_lines);
    curves.for_each(|curve| *curve = plane::moved(curve, by, 1.0));
    view.to_sheet *= Affine2::from_translation(-by);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_seen_along_its_cylinder_becomes_an_arc_or_goes() {
        let at = |angle: f64| Point2::from(Vec2::from_angle(angle) * 20.0);
        let half = Curve2::Arc { center: Point2::origin(), radius: 20.0, start: 0.0, sweep: 3.0 };
        let there_and_back = Curve2::Free([3.1, 3.0, 3.2, 3.4, 3.5].map(at).to_vec());
        let mut strokes = [half, there_and_back, Curve2::Line(at(1.0), at(1.1))]
            .map(|curve| Stroke { optional: false, ..Stroke::proposed(curve) })
            .to_vec();
        round_free_curves(&mut strokes, 0.04);
        drop_scraps(&mut strokes, 0.04);
        assert!(matches!(strokes[1..], [Stroke { curve: Curve2::Arc { sweep: 0.499..0.501, .. }, .. }]));
    }

    #[test]
    fn a_view_is_moved_by_several_grains_only_if_most_lines_say_so() {
        let known = [0.0, 14.0, 57.0, 100.0, 123.0];
        assert!((rough_offset(&known, &known.map(|at| at + 0.25), 0.1) + 0.25).abs() < 0.1);
        assert_eq!(rough_offset(&known, &[0.0, 14.25, 57.25, 100.0, 123.0], 0.1), 0.0);
    }
}
