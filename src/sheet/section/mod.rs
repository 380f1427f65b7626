//! Section views: what is hatched, how much of the view is cut open, and where.

mod cutting_plane;
mod partial;

use super::linework::Linework;
use super::{Cut, Section, View, plane};
use crate::geom::{Box2, Point2, Tolerance};

/// Gives each hatched view its section. If some view may be cut in part only, also returns the views
/// as they are with every section a full one.
pub fn cut(linework: &Linework, views: &mut [View], tolerance: Tolerance) -> Option<Vec<View>> {
    let mut undecided = Vec::new();
    for i in 0..views.len() {
        let hatched = hatched(linework, &views[i]);
        if !hatched.is_empty() {
            let traced = cutting_plane::cuts(linework, views, i);
            undecided
                .extend(traced.as_ref().is_none_or(|cuts| cuts.iter().any(|cut| cut.height.is_none())).then_some(i));
            let cuts = traced.unwrap_or(vec![Cut { region: None, height: None }]);
            views[i].section = Some(Section { cuts, hatched });
        }
    }
    let whole = (!undecided.is_empty()).then(|| views.to_vec())?;
    let changed = undecided.into_iter().filter(|&i| partial::limit(views, i, tolerance)).count();
    (changed > 0).then_some(whole)
}

/// The hatched areas in a view's own coordinates. One hatch entity may serve several views.
fn hatched(linework: &Linework, view: &View) -> Vec<Vec<Vec<Point2>>> {
    let (to_view, bounds) = (view.to_sheet.inverse(), view.bounds());
    let room = bounds.grown(0.02 * plane::diagonal(bounds));
    let own = |area: &Vec<Vec<Point2>>| -> Vec<Vec<Point2>> {
        let rings = area.iter().map(|ring| ring.iter().map(|&p| to_view.transform_point(&p)).collect::<Vec<Point2>>());
        rings.filter(|ring| plane::holds(room, Box2::around(ring.iter().copied()))).collect()
    };
    linework.hatched.iter().map(own).filter(|area| !area.is_empty()).collect()
}

/// A box as a polygon.
fn polygon(bounds: Box2) -> Vec<Point2> {
    plane::outline(bounds)[..4].to_vec()
}
