//! Vertex labels: the same name written at a corner in several views.

use super::linework::Linework;
use super::{View, plane};
use crate::geom::{Map, Point2, Vec2, prelude::*};

/// Fewer names in common than this are section letters or datums.
const FEWEST_NAMES: usize = 3;

pub fn attach(linework: &Linework, views: &mut [View]) {
    let found: Vec<Vec<(String, Point2)>> = views.iter().map(|view| near_corners(linework, view)).collect();
    let mut uses: Map<&str, usize> = Map::default();
    found.iter().flatten().for_each(|(name, _)| *uses.entry(name).or_default() += 1);
    let shared = || uses.iter().filter(|(_, count)| **count > 1);
    // Numbers recur in dimensions too, so they are labels only on a sheet without arrows.
    let telling = |name: &str| linework.arrows.is_empty() || name.starts_with(char::is_alphabetic);
    if shared().filter(|(name, _)| telling(name)).count() >= FEWEST_NAMES && 2 * shared().count() > uses.len() {
        for (view, labels) in views.iter_mut().zip(&found) {
            view.labels = labels.iter().filter(|(name, _)| telling(name)).cloned().collect();
        }
    }
}

/// The names that stand once in a view, each with the nearest line end.
fn near_corners(linework: &Linework, view: &View) -> Vec<(String, Point2)> {
    let (to_view, bounds) = (view.to_sheet.inverse(), view.bounds());
    let mut labels: Vec<(String, Point2)> = Vec::new();
    for text in linework.notes().take(2000) {
        let names: Vec<&str> = text.text.split([',', '/', ' ', '(', ')']).filter(|name| !name.is_empty()).collect();
        let is_name = |name: &&str| {
            let rest = name.trim_end_matches(['\'', '"', '′', '″']).trim_end_matches(|c: char| c.is_ascii_digit());
            rest.chars().count() <= 1
                && rest.chars().all(char::is_alphabetic)
                && !words_for_sizes(name)
                && name.len() <= 4
        };
        let (at, reach) =
            (to_view.transform_point(&text.at), (to_view * Vec2::X).norm() * (2.0 * text.height + text.width() / 2.0));
        if !names.iter().all(is_name) || !bounds.grown(reach).contains(at) {
            continue;
        }
        let ends = view.strokes.iter().flat_map(|stroke| plane::loose_ends(&stroke.curve));
        if let Some(corner) =
            ends.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at))).filter(|end| end.distance(at) <= reach)
        {
            labels
                .extend(names.iter().map(|name| (name.trim_end_matches(['\'', '"', '′', '″']).to_lowercase(), corner)));
        }
    }
    let once = |name: &str| labels.iter().filter(|(other, _)| other == name).count() == 1;
    labels.iter().filter(|(name, _)| once(name)).cloned().collect()
}

/// `R5`, `M3` and `Ø8` are sizes.
fn words_for_sizes(name: &str) -> bool {
    name.strip_prefix(['R', 'M', 'Ø', 'ø']).is_some_and(|rest| !rest.is_empty())
}
