//! How large a sheet is, and how exactly it is drawn.

use crate::geom::{Box2, Curve2, Point2, Vec2};
use crate::sheet::plane;

/// The share of the sheet's span that arithmetic in single precision loses.
const ROUNDING: f64 = 2e-6;
/// The scatter of line ends is measured on a sample, and the rest may be this much worse.
const SCATTER_MARGIN: f64 = 1.3;
/// A line may lean by accident if it does so by less than this share of the sheet's span, which is a millimetre on A4,
/// and this share of its own length.
const WIDEST_SCATTER: f64 = 3e-3;
const STEEPEST_LEAN: f64 = 0.04;
/// A line of less than this share of the span is a dash or a corner, whose slope says little.
const SHORTEST_LEVEL: f64 = 0.01;
/// Slopes that differ by less than this share were constructed alike.
const SAME_SLOPE: f64 = 1e-4;
/// The usual slopes of drafts and tapers: 0.5°, 1°, 1.5°, 2°, 1:100 and 1:50. Rounded coordinates miss them by this share.
const DRAFTS: [f64; 6] = [0.00873, 0.01746, 0.02619, 0.03492, 0.01, 0.02];
const NEAR_DRAFT: f64 = 0.01;
/// So many lines lean on a sheet that is unsteady throughout, and this share of those that are nearly level.
const FEWEST_LEANING: usize = 8;
const LEAST_LEANING: f64 = 0.2;

/// Points this close are one point.
pub fn slack<'a>(curves: impl Iterator<Item = &'a Curve2>, span: f64, grain: f64) -> f64 {
    (ROUNDING * span).max(2.0 * grain).max(SCATTER_MARGIN * plane::unsteadiness(curves, span / 2.0))
}

/// How far apart two strokes land that were meant for one point, on a sheet that was traced or drawn without snapping.
/// `None` unless many lines that are nearly level lean, each in its own way: the sides of a taper or a draft lean alike.
pub fn scatter<'a>(curves: impl Iterator<Item = &'a Curve2>, span: f64) -> Option<f64> {
    let is_nearly_level = |line: &&Curve2| {
        let lean = (WIDEST_SCATTER * span).min(STEEPEST_LEAN * line.length());
        line.length() > SHORTEST_LEVEL * span && plane::axis_of(line, lean).is_some()
    };
    let mut runs = Vec::from_iter(curves.filter(is_nearly_level).map(|line| line.bounds().size()));
    let (count, slope) = (runs.len(), |run: &Vec2| run.min() / run.max());
    let is_draft = |run: &Vec2| DRAFTS.iter().any(|draft| (slope(run) / draft - 1.0).abs() <= NEAR_DRAFT);
    runs.retain(|run| run.min() > ROUNDING * span && !is_draft(run));
    runs.sort_by(|a, b| slope(a).total_cmp(&slope(b)));
    let alike = runs.chunk_by(|a, b| slope(b) <= slope(a) * (1.0 + SAME_SLOPE));
    let leans = Vec::from_iter(alike.filter(|runs| runs.len() == 1).map(|runs| runs[0].min()));
    let is_common = leans.len() >= FEWEST_LEANING && leans.len() as f64 >= LEAST_LEANING * count as f64;
    is_common.then(|| plane::greatest_difference(leans))
}

/// The size of the sheet, unswayed by a few strays far off.
pub fn bulk<'a>(curves: impl Iterator<Item = &'a Curve2>) -> f64 {
    let corners = main_cluster(curves.map(Curve2::bounds).flat_map(|bounds| [bounds.min, bounds.max]).collect());
    let at = |axis: usize, share| plane::quantile(corners.iter().map(|p| p[axis]).collect(), share).unwrap_or(0.0);
    let middle = Vec2::new(at(0, 0.9) - at(0, 0.1), at(1, 0.9) - at(1, 0.1)).norm();
    let whole = plane::diagonal(Box2::around(corners));
    if middle > 0.0 { whole.min(4.0 * middle) } else { whole }
}

/// The larger group of points, if they fall into two that are far apart for their size.
fn main_cluster(mut points: Vec<Point2>) -> Vec<Point2> {
    /// The share of the whole that a gap takes. Views of one part are never that far apart.
    const FAR: f64 = 0.9;
    let size = Box2::around(points.iter().copied()).size();
    let axis = usize::from(size.y > size.x);
    points.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
    match points.windows(2).position(|pair| pair[1][axis] - pair[0][axis] > FAR * size[axis]) {
        Some(last) if 2 * last >= points.len() => points[..=last].to_vec(),
        Some(last) if 2 * (last + 1) < points.len() => points[last + 1..].to_vec(),
        _ => points,
    }
}

/// The last decimal place of a file written with few. Level lines with round figures do not tell; many
/// slanted ones that make use of that place do.
pub fn grain<'a>(curves: impl Iterator<Item = &'a Curve2>, span: f64) -> f64 {
    let lines: Vec<[Point2; 2]> = curves.filter(|curve| plane::is_line(curve)).map(Curve2::ends).collect();
    let fits = |p: Vec2, step: f64| (p / step - (p / step).map(f64::round)).amax() < 1e-4;
    let is_step = |step: &f64| lines.iter().flatten().all(|&end| fits(end.coords, *step));
    let is_used =
        |step: &f64| lines.iter().filter(|[a, b]| a.x != b.x && a.y != b.y && !fits(b - a, 10.0 * step)).count() >= 12;
    let step = [1.0, 0.1, 0.01, 1e-3, 1e-4, 1e-5].into_iter().find(is_step);
    step.filter(|&step| step < 1e-4 * span).filter(is_used).unwrap_or(0.0)
}
