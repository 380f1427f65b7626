//! Depths that only a pictorial view shows. The floor of a recess repeats its outline there, shifted by its depth.

use super::levels::Floor;
use super::survey::{Survey, Surveyed};
use crate::geom::{Area, Box2, Curve2, Point2, Vec2};

/// An outline is sampled in about this many places, and each side in at least one.
const SAMPLES: f64 = 24.0;
/// The walls hide about half of a floor's outline, and more if it is deep. This share of it must show.
const LEAST_SEEN: f64 = 0.15;
/// A floor's edge runs as the outline does, to this sine, which allows for the chords of an ellipse.
const PARALLEL: f64 = 0.08;
/// An edge at a smaller sine than this to the direction of depth fixes no depth.
const GLANCING: f64 = 0.25;
/// No more depths than this are tried, those best seen.
const MOST: usize = 4;
/// Sizes are usually multiples of this, in millimetres, and a pictorial view gives them only roughly.
const ROUND: f64 = 0.05;

/// Adds to the floors that the other views give, and keeps the highest first.
pub fn add_floors(floors: &mut Vec<Floor>, area: &Area, one: &Surveyed, survey: &Survey) {
    let Some(pictorial) = &survey.pictorial else { return };
    let (reach, [bottom, top]) = (survey.drawing.tolerance.loose, survey.stock.range_along(one.frame.toward));
    let (mut sightings, perimeter) = (Vec::new(), area.perimeter());
    for curve in area.sides().map(|side| &side.curve) {
        let count = (SAMPLES * curve.length() / perimeter).ceil();
        for t in (0..count as usize).map(|i| (i as f64 + 0.5) / count) {
            let heights = heights_seen(curve.point(t), curve.direction(t), [bottom, top], one, pictorial);
            let inside = heights.into_iter().filter(|height| (bottom + reach..top - reach).contains(height));
            sightings.extend(inside.map(|height| (height, curve.length() / count / perimeter)));
        }
    }
    sightings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let runs = sightings.chunk_by(|a, b| b.0 - a.0 <= reach).filter(|run| run.len() > 1);
    let mut found: Vec<(f64, f64)> =
        runs.map(|run| (run[run.len() / 2].0, run.iter().map(|one| one.1).sum())).collect();
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (height, _) in found.into_iter().filter(|(_, seen)| *seen >= LEAST_SEEN).take(MOST) {
        let rounded = top - ((top - height) / ROUND).round() * ROUND;
        let height = if (rounded - height).abs() <= reach / 2.0 { rounded } else { height };
        if floors.iter().all(|floor| (floor.height - height).abs() > 2.0 * reach) {
            floors.push(Floor { height, is_drawn: true, is_in_circle: false });
        }
    }
    floors.sort_by(|a, b| b.height.total_cmp(&a.height));
}

/// The heights at which the pictorial view shows an edge that runs along `way` under a point of the view.
fn heights_seen(point: Point2, way: Vec2, heights: [f64; 2], one: &Surveyed, pictorial: &Surveyed) -> Vec<f64> {
    let (seen_at, climb) = (
        |height: f64| pictorial.frame.project(one.frame.lift(point, height)),
        pictorial.frame.project_vector(one.frame.toward),
    );
    let (along, way) = (climb.normalize(), pictorial.frame.project_vector(one.frame.lift_vector(way)).normalize());
    let (window, mut found) = (Box2::around(heights.map(seen_at)), Vec::new());
    if along.perp(&way).abs() < GLANCING {
        return found;
    }
    let curves = pictorial.view.strokes.iter().map(|stroke| &stroke.curve);
    for (curve, _) in curves.zip(&pictorial.bounds).filter(|(_, bounds)| bounds.overlaps(&window)) {
        let runs_alike = |curve: &Curve2, at: Point2| curve.direction(curve.nearest(at).0).perp(&way).abs() <= PARALLEL;
        curve.line_crossings(seen_at(0.0), along, &mut |t| {
            found.extend(runs_alike(curve, seen_at(0.0) + along * t).then(|| t / climb.norm()));
        });
    }
    found
}
