//! Stations that mirror each other, about a centre line or the middle of a symmetrical view.

use super::{Equation, Member, Quantity, Shape, Skeleton, Unknown, ViewSkeleton};
use crate::geom::Point2;

/// A view without a centre line is symmetrical if this share of its edges have mirror images.
const SYMMETRICAL: f64 = 0.8;
/// The search takes centre lines times edges, so only this many of a view's longest are tried.
const MOST_AXES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mirrored {
    /// The lower first.
    pub pair: [Unknown; 2],
    /// The two stations that the mirror lies midway between. For a centre line they are one.
    pub about: [Unknown; 2],
}

impl Mirrored {
    pub fn equation(self) -> Equation {
        let terms =
            self.pair.map(|station| (station, 1.0)).into_iter().chain(self.about.map(|station| (station, -1.0)));
        Quantity::Sum(terms.collect()).equals(0.0)
    }
}

pub fn mirrored(skeleton: &Skeleton) -> Vec<Mirrored> {
    let mut found = Vec::new();
    for view in &skeleton.views {
        let mut axes: Vec<&Member> =
            view.members.iter().filter(|line| matches!(line.shape, Shape::Axis { .. })).collect();
        axes.sort_by(|a, b| b.curve.length().total_cmp(&a.curve.length()));
        for line in axes.into_iter().take(MOST_AXES) {
            let Shape::Axis { across, station } = line.shape else { continue };
            let beside = |edge: &&Member| {
                let (own, axis) = (edge.curve.bounds(), line.curve.bounds());
                own.min[1 - across] >= axis.min[1 - across] - skeleton.tolerance.loose
                    && own.max[1 - across] <= axis.max[1 - across] + skeleton.tolerance.loose
            };
            let edges = view.edges().filter(beside);
            found.extend(edges.filter_map(|edge| images(skeleton, view, edge, across, [station; 2])).flatten());
        }
        found.extend((0..2).flat_map(|across| about_the_middle(skeleton, view, across)).flatten());
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn about_the_middle(skeleton: &Skeleton, view: &ViewSkeleton, across: usize) -> Option<Vec<Mirrored>> {
    let bounds = view.bounds;
    let [low, high] =
        [bounds.min, bounds.max].map(|corner| skeleton.station_at(view, across, corner, skeleton.tolerance.same));
    let about = [low?, high?];
    let images: Vec<_> = view.edges().filter_map(|edge| images(skeleton, view, edge, across, about)).collect();
    (images.len() as f64 >= SYMMETRICAL * view.edges().count() as f64).then(|| images.concat())
}

/// The stations of an edge with those of its mirror image, if that is drawn.
fn images(
    skeleton: &Skeleton,
    view: &ViewSkeleton,
    edge: &Member,
    across: usize,
    about: [Unknown; 2],
) -> Option<Vec<Mirrored>> {
    let (drawn, reach) = (&skeleton.drawn, 2.0 * skeleton.tolerance.same);
    let reflect = |mut p: Point2| {
        p[across] = (drawn[about[0]] + drawn[about[1]]) * view.signs[across] - p[across];
        p
    };
    let is_image = |other: &Member| other.is_edge && (other.curve.length() - edge.curve.length()).abs() <= 2.0 * reach;
    view.near(reflect(edge.curve.point(0.5)), reach).find(|other| is_image(other))?;
    let pair = |p: Point2| {
        let [own, image] = [p, reflect(p)].map(|p| skeleton.station_at(view, across, p, reach));
        Some(Mirrored { pair: [own?.min(image?), own?.max(image?)], about })
    };
    edge.nodes().map(|node| pair(node.at(drawn))).collect()
}
