//! Section views: what is hatched, how much of the view is cut open, and where.

pub mod aligned;
mod cutting_plane;
mod partial;

use super::layout::{Figure, Layout};
use super::linework::Linework;
use super::{Cut, Section, View, plane};
use crate::geom::{Box2, Point2, Tolerance};

/// The share of a view's size by which its hatching may stick out.
const OVERHANG: f64 = 0.02;

/// Gives each hatched view its section. If some view may be cut in part only, also returns the views
/// as they are with every section a full one.
pub fn cut(
    linework: &Linework,
    figures: &[Figure],
    layout: &Layout,
    views: &mut [View],
    tolerance: Tolerance,
) -> Option<Vec<View>> {
    let mut undecided = Vec::new();
    for (i, placed) in layout.views.iter().enumerate() {
        let others = figures.iter().enumerate().filter(|(j, other)| other.removed && *j != placed.figure);
        let foreign: Vec<Box2> = others.map(|(_, other)| other.bounds.grown(OVERHANG * other.size())).collect();
        let hatched = hatched(linework, &views[i], &foreign);
        // A removed section has its cut already.
        if let Some(section) = &mut views[i].section {
            section.hatched = hatched;
        } else if !hatched.is_empty() {
            let traced = cutting_plane::cuts(linework, views, i, figures[placed.figure].caption.section);
            undecided.extend(traced.is_none().then_some(i));
            let cuts = traced.unwrap_or(vec![Cut { region: None, height: None }]);
            views[i].section = Some(Section { cuts, hatched });
        }
    }
    let whole = (!undecided.is_empty()).then(|| views.to_vec())?;
    let changed = undecided.into_iter().filter(|&i| partial::limit(views, i, tolerance)).count();
    (changed > 0).then_some(whole)
}

/// The hatched areas in a view's own coordinates. One hatch entity may serve several views, and
/// the `foreign` boxes of removed sections may lie within this one's.
fn hatched(linework: &Linework, view: &View, foreign: &[Box2]) -> Vec<Vec<Vec<Point2>>> {
    let (to_view, bounds) = (view.to_sheet.inverse(), view.bounds());
    let room = bounds.grown(OVERHANG * plane::diagonal(bounds));
    let own = |area: &Vec<Vec<Point2>>| -> Vec<Vec<Point2>> {
        let is_own = |ring: &&Vec<Point2>| !foreign.iter().any(|other| ring.iter().all(|&p| other.contains(p)));
        let rings = area
            .iter()
            .filter(is_own)
            .map(|ring| ring.iter().map(|&p| to_view.transform_point(&p)).collect::<Vec<Point2>>());
        rings.filter(|ring| plane::holds(room, Box2::around(ring.iter().copied()))).collect()
    };
    linework.hatched.iter().map(own).filter(|area| !area.is_empty()).collect()
}
