//! Where plane curves run together.

use super::intervals::Interval;
use super::{Curve2, prelude::*};

/// Where a stretch is tested, as shares of it. Uneven, so that no symmetry makes two curves agree at all of them.
const CHECKS: [f64; 7] = [0.47, 0.0, 1.0, 0.13, 0.29, 0.68, 0.86];

impl Curve2 {
    /// The stretches of this curve that stay within `reach` of `other`. Each ends where one of the two
    /// curves does, so curves that only cross or part at a tangent have none.
    pub fn shared_with(&self, other: &Curve2, reach: f64) -> Vec<Interval> {
        if let (&Self::Line(a, b), Self::Line(..)) = (self, other) {
            let [p, q] = other.ends().map(|end| ((end - a).dot(&(b - a)) / a.distance_squared(b)).clamp(0.0, 1.0));
            let together = p != q && [p, q].iter().all(|&t| other.distance(self.point(t)) <= reach);
            return Vec::from_iter(together.then_some([p.min(q), p.max(q)]));
        }
        let mut stops = vec![0.0, 1.0];
        stops.extend(other.ends().map(|end| self.nearest(end)).iter().filter(|(_, gap)| *gap <= reach).map(|(t, _)| t));
        stops.sort_by(f64::total_cmp);
        let together = |&[from, to]: &Interval| {
            from < to && CHECKS.iter().all(|share| other.distance(self.point(from + (to - from) * share)) <= reach)
        };
        stops.windows(2).map(|w| [w[0], w[1]]).filter(together).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point2;

    #[test]
    fn only_curves_that_run_together_share_a_stretch() {
        let line = Curve2::Line(Point2::origin(), Point2::new(4.0, 0.0));
        assert_eq!(line.shared_with(&Curve2::Line(Point2::new(9.0, 0.0), Point2::new(1.0, 0.0)), 1e-6), [[0.25, 1.0]]);
        assert!(line.shared_with(&Curve2::Line(Point2::new(1.0, -1.0), Point2::new(2.0, 1.0)), 1e-6).is_empty());
        assert!(line.shared_with(&Curve2::circle(Point2::new(1.0, 1.0), 1.0), 1e-6).is_empty());
    }
}
