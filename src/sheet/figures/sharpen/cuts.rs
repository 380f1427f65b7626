//! Cutting lines are rounded too, and the plane of a section must pass exactly through what it cuts.

use crate::geom::{Curve2, Point3, Vec3, sorted};
use crate::sheet::{View, plane};

/// Moves each cutting plane onto the centre within `reach` of it, or else onto such a line or the part's middle.
pub fn sharpen_cuts(views: &mut [View], reach: f64) {
    for i in 0..views.len() {
        let toward = views[i].frame.toward;
        let known = [heights(views, toward, centres), heights(views, toward, corners)];
        for cut in views[i].section.iter_mut().flat_map(|section| &mut section.cuts) {
            let sharp =
                |height: f64| known.iter().find_map(|known| plane::nearest_in(known, height, reach)).unwrap_or(height);
            cut.height = cut.height.map(sharp);
        }
    }
}

fn heights(views: &[View], toward: Vec3, points: fn(&View) -> Vec<Point3>) -> Vec<f64> {
    let across = views.iter().filter(|view| view.frame.toward.dot(&toward).abs() < 1e-9);
    sorted(across.flat_map(points).map(|p| p.coords.dot(&toward)), 0.0)
}

fn centres(view: &View) -> Vec<Point3> {
    let centres = view.strokes.iter().filter_map(|stroke| match stroke.curve {
        Curve2::Arc { center, .. } => Some(view.frame.lift(center, 0.0)),
        _ => None,
    });
    centres.collect()
}

fn corners(view: &View) -> Vec<Point3> {
    let ends = view.strokes.iter().flat_map(|stroke| plane::loose_ends(&stroke.curve));
    ends.chain([view.outline_bounds().center()]).map(|p| view.frame.lift(p, 0.0)).collect()
}
