//! Features that lie at one station by chance, and that a figure may have to part.

use super::{Member, Shape, Skeleton, Unknown, ViewSkeleton};
use crate::geom::intervals::{self, Interval};
use crate::geom::{Point2, UnionFind};
use crate::sheet::plane;

/// The features at a station that only one view has. With a second view, nothing would say which of its lines
/// belong to which feature.
#[derive(Clone, Debug)]
pub struct Parting {
    pub view: usize,
    /// The view's axis that the station is a coordinate of.
    axis: usize,
    /// The stretches along the other axis that lines take up, in order, each with the number of its feature.
    sites: Vec<(Interval, usize)>,
}

impl Parting {
    /// `None` if there is one feature, or if the station is an axis or an end of the part, which all features share.
    pub fn of(skeleton: &Skeleton, station: Unknown) -> Option<Self> {
        let mut places = skeleton.views.iter().enumerate().filter_map(|(view, own)| {
            Some((view, (0..2).find(|&axis| own.stations[axis].binary_search(&station).is_ok())?))
        });
        let (view, axis) = places.next().filter(|_| places.next().is_none())?;
        let own = &skeleton.views[view];
        let ends = skeleton.outermost(&skeleton.rulers[own.rulers[axis]])?;
        if ends.contains(&station) || skeleton.station(station).is_axis {
            return None;
        }
        let reach = 2.0 * skeleton.tolerance.same;
        let taken = own.members.iter().flat_map(|member| stretches(member, skeleton, own, axis, station));
        let sites = intervals::union(taken.collect(), reach);
        let mut features = UnionFind::new(sites.len());
        // The halves of a turned face, or of a symmetrical part, are one feature.
        for mirror in mirrors(own, 1 - axis) {
            let site_ending_at = |at: f64| {
                let site = sites.partition_point(|[_, to]| *to < at - reach);
                sites.get(site)?.iter().any(|end| (end - at).abs() <= reach).then_some(site)
            };
            for (site, ends) in sites.iter().enumerate() {
                let images = ends.iter().filter_map(|end| site_ending_at(2.0 * mirror - end));
                images.for_each(|image| features.join(site, image));
            }
        }
        let features = features.groups(0..sites.len());
        let mut sites = Vec::from_iter(sites.into_iter().map(|site| (site, 0)));
        for (feature, members) in features.iter().enumerate() {
            members.iter().for_each(|&site| sites[site].1 = feature);
        }
        (features.len() > 1).then_some(Self { view, axis, sites })
    }

    pub fn count(&self) -> usize {
        self.sites.iter().map(|(_, feature)| feature + 1).max().unwrap_or(1)
    }

    /// The feature that is nearest to a point along the station, and how far off it is.
    pub fn feature_at(&self, p: Point2) -> (usize, f64) {
        let along = p[1 - self.axis];
        let after = self.sites.partition_point(|([_, to], _)| *to < along);
        let around = &self.sites[after.saturating_sub(1)..self.sites.len().min(after + 1)];
        let away = around.iter().map(|&([from, to], feature)| (feature, (from - along).max(along - to).max(0.0)));
        away.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }
}

/// Where a member lies at a station, ends, turns back or has its centre.
fn stretches(
    member: &Member,
    skeleton: &Skeleton,
    view: &ViewSkeleton,
    axis: usize,
    station: Unknown,
) -> Vec<Interval> {
    let bounds = member.curve.bounds();
    if member.lies_at(station).is_some() {
        return vec![[bounds.min[1 - axis], bounds.max[1 - axis]]];
    }
    let nodes = member.nodes().filter(|node| node.unknowns[axis] == station).map(|node| node.at(&skeleton.drawn));
    let is_here = |p: &Point2| skeleton.station_at(view, axis, *p, skeleton.tolerance.same) == Some(station);
    nodes.chain(plane::crests(&member.curve, axis).filter(is_here)).map(|p| [p[1 - axis]; 2]).collect()
}

/// The coordinates of the view's middle and of its centre lines.
fn mirrors(view: &ViewSkeleton, across: usize) -> impl Iterator<Item = f64> {
    let is_across = move |line: &&Member| matches!(line.shape, Shape::Axis { across: own, .. } if own == across);
    let axes = view.members.iter().filter(is_across).map(|line| line.curve.point(0.5));
    axes.chain([view.bounds.center()]).map(move |p| p[across])
}
