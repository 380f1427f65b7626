//! Slanted edges that are partly hidden, on a sheet with unsteady ends.

use super::{Slack, merge, share};
use crate::geom::{Curve2, Index2, Point2, UnionFind, prelude::*};
use crate::sheet::{Stroke, plane};

/// The strokes that are pieces of one edge.
pub struct Slant(Vec<usize>);

/// To be found before their ends are snapped, which may bend them apart.
pub fn find(strokes: &[Stroke], slack: Slack) -> Vec<Slant> {
    let curve = |i: usize| &strokes[i].curve;
    let is_slanted = |&i: &usize| plane::is_line(curve(i)) && plane::axis_of(curve(i), 0.0).is_none();
    let pieces = Vec::from_iter((0..strokes.len()).filter(is_slanted));
    let (index, reach) = (Index2::new(pieces.iter().map(|&i| curve(i).bounds())), share::SLANTED_ENDS * slack.noise);
    let mut sets = UnionFind::new(strokes.len());
    for &i in &pieces {
        let near = index.overlapping(curve(i).bounds().grown(reach)).map(|k| pieces[k]);
        near.filter(|&j| merge::continues(curve(i), curve(j), reach)).for_each(|j| sets.join(i, j));
    }
    sets.groups(pieces).into_iter().filter(|group| group.len() > 1).map(Slant).collect()
}

/// Puts the pieces of each on one line. Each would else have a slope, and a plane, of its own. An end stays where it
/// is if another line ends there.
pub fn straighten(strokes: &mut [Stroke], slants: &[Slant], slack: Slack) {
    let index = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
    for Slant(pieces) in slants {
        let way = strokes[pieces[0]].curve.direction(0.0);
        let mut ends = Vec::from_iter(pieces.iter().flat_map(|&i| strokes[i].curve.ends()));
        ends.sort_by(|a, b| way.dot(&a.coords).total_cmp(&way.dot(&b.coords)));
        let whole = Curve2::Line(ends[0], ends[ends.len() - 1]);
        for &i in pieces {
            let [a, b] = strokes[i].curve.ends().map(|end: Point2| {
                let others = index.overlapping(plane::around(end, slack.exact)).filter(|j| !pieces.contains(j));
                let mut corners = others.flat_map(|j| plane::loose_ends(&strokes[j].curve));
                let (share, off) = whole.nearest(end);
                let is_noise = off > slack.exact && off <= share::SLANTED_ENDS * slack.noise;
                if is_noise && corners.all(|corner| corner.distance(end) > slack.exact) {
                    whole.point(share)
                } else {
                    end
                }
            });
            strokes[i].curve = Curve2::Line(a, b);
        }
    }
}
