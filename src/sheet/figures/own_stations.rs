//! Where a figure may move its own feature away from others that are drawn level with it.

use super::binding::Subject;
use super::fit::{Parting, Skeleton, Unknown};
use super::sizing::{Sizing, Standing};
use crate::geom::{Map, Point2};
use crate::sheet::View;

/// Each pair of features at a station is an equation, and more than this many are a pattern.
const MOST_FEATURES: usize = 12;

/// The stations that a differing figure ends on, where each figure there shows which feature it means.
pub fn needed(skeleton: &Skeleton, views: &[View], sizings: &[Sizing]) -> Map<Unknown, Parting> {
    let differing = sizings.iter().filter(|sizing| matches!(sizing.standing, Standing::Differs(_)));
    let part = |station: Unknown| {
        let parting = Parting::of(skeleton, station).filter(|parting| parting.count() <= MOST_FEATURES)?;
        let (own, to_view) = (&skeleton.views[parting.view], views[parting.view].to_sheet.inverse());
        let reach = skeleton.tolerance.loose;
        let is_on_a_feature = |p: Point2| {
            (0..2).any(|axis| skeleton.station_at(own, axis, p, reach) == Some(station))
                && parting.feature_at(p).1 <= reach
        };
        let mut ending_here = sizings.iter().filter(|sizing| ends(sizing).contains(&station));
        let is_clear =
            ending_here.all(|sizing| sizing.source.points.iter().any(|p| is_on_a_feature(to_view.transform_point(p))));
        is_clear.then_some((station, parting))
    };
    differing.flat_map(ends).filter_map(part).collect()
}

fn ends(sizing: &Sizing) -> Vec<Unknown> {
    match sizing.subject {
        Subject::Between(pair) => pair.to_vec(),
        Subject::AboutAxis { side, .. } => vec![side],
        Subject::Depth { face, floor } => vec![face, floor],
        _ => Vec::new(),
    }
}
