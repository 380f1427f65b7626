use crate::geom::{Box2, Index2, Point2, Vec2, clusters, prelude::*};
use crate::sheet::View;

/// Where a view's lines end.
pub struct Ends {
    /// Those that stop in the open, each with the way that its line was heading.
    pub loose: Vec<(Point2, Vec2)>,
    /// Where one meets another.
    pub corners: Vec<Point2>,
}

impl Ends {
    pub fn of(view: &View, reach: f64) -> Self {
        let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
        let (mut loose, mut corners) = (Vec::new(), Vec::new());
        for (i, stroke) in view.strokes.iter().enumerate() {
            let curve = &stroke.curve;
            if stroke.optional || curve.point(0.0).distance(curve.point(1.0)) <= reach {
                continue;
            }
            for (t, sign) in [(0.0, -1.0), (1.0, 1.0)] {
                let point = curve.point(t);
                let mut near = index.overlapping(Box2::around([point]).grown(4.0 * reach));
                let met = near.any(|j| j != i && view.strokes[j].curve.distance(point) <= 4.0 * reach);
                if met { corners.push(point) } else { loose.push((point, curve.direction(t) * sign)) }
            }
        }
        let groups = clusters(&corners, |p| p.x + 0.618 * p.y, 2.0 * reach, |a, b| a.distance(*b) <= reach);
        Self { loose, corners: groups.iter().map(|group| corners[group[0]]).collect() }
    }
}
