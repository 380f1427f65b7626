//! How large a sheet is, and how exactly it is drawn.

use crate::geom::{Box2, Curve2, Point2, Vec2};
use crate::sheet::plane;

/// The share of the sheet's span that arithmetic in single precision loses.
const ROUNDING: f64 = 2e-6;
/// The scatter of line ends is measured on a sample, and the rest may be this much worse.
const SCATTER_MARGIN: f64 = 1.3;

/// Points this close are one point.
pub fn slack<'a>(curves: impl Iterator<Item = &'a Curve2>, span: f64, grain: f64) -> f64 {
    (ROUNDING * span).max(2.0 * grain).max(SCATTER_MARGIN * plane::unsteadiness(curves, span / 2.0))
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
