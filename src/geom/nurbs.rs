//! Rational B-spline curves as files give them, evaluated by truck.

use super::{Point3, prelude::*};
use truck_modeling::{BSplineCurve, KnotVec, NurbsCurve, ParametricCurve, Vector4};

/// A curve whose degree, knots and weights are known to suit each other.
///
/// truck takes knots within 1e-6 for equal, and visits every control point to find one point. So each
/// stretch between two knots is a truck curve of its own, with its parameter scaled to run from 0 to 1.
pub struct Nurbs {
    breaks: Vec<f64>,
    stretches: Vec<NurbsCurve<Vector4>>,
}

impl Nurbs {
    /// The highest degree that OpenCascade allows. No CAD system writes a higher one.
    pub const MAX_DEGREE: usize = 25;

    /// Each control point comes with its weight. `None` if they and the knots describe no curve.
    pub fn new(degree: usize, controls: &[(Point3, f64)], knots: &[f64]) -> Option<Self> {
        let count = controls.len();
        let counts_fit = (1..=Self::MAX_DEGREE).contains(&degree) && knots.len() == count + degree + 1;
        let is_sound = |&(p, weight): &(Point3, f64)| weight > 0.0 && (p * weight).is_finite();
        if !(counts_fit && knots.is_sorted() && controls.iter().all(is_sound)) {
            return None;
        }
        let (mut breaks, mut stretches) = (vec![knots[degree]], Vec::new());
        for i in (degree..count).filter(|&i| knots[i] < knots[i + 1]) {
            stretches.push(stretch(&controls[i - degree..=i], &knots[i - degree..=i + degree + 1])?);
            breaks.push(knots[i + 1]);
        }
        (!stretches.is_empty()).then_some(Self { breaks, stretches })
    }

    /// The distinct knots, from the curve's start to its end.
    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// A parameter beyond the breaks gives the nearer end.
    pub fn point(&self, t: f64) -> Point3 {
        let i = self.breaks[1..self.stretches.len()].partition_point(|&knot| knot <= t);
        let (curve, share) = (&self.stretches[i], (t - self.breaks[i]) / (self.breaks[i + 1] - self.breaks[i]));
        // At 1 truck goes on to the next stretch, if the knots suggest that there is one.
        let end = if curve.knot_vec().last() == Some(&1.0) { 1.0 } else { 1.0_f64.next_down() };
        let p = curve.subs(share.clamp(0.0, end));
        Point3::new(p.x, p.y, p.z)
    }
}

/// The curve between the two middle knots.
fn stretch(controls: &[(Point3, f64)], knots: &[f64]) -> Option<NurbsCurve<Vector4>> {
    let (from, to) = (knots[controls.len() - 1], knots[controls.len()]);
    let knots: Vec<f64> = knots.iter().map(|knot| (knot - from) / (to - from)).collect();
    if !knots.iter().all(|knot| knot.is_finite()) {
        return None;
    }
    let weighted = controls.iter().map(|&(p, weight)| Vector4::new(p.x, p.y, p.z, 1.0) * weight);
    BSplineCurve::try_new(KnotVec::try_from(knots).ok()?, weighted.collect()).ok().map(NurbsCurve::new)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zigzag(count: u32) -> Vec<(Point3, f64)> {
        (0..count).map(|i| (Point3::new(f64::from(i), f64::from(i % 2), 0.0), 1.0)).collect()
    }

    #[test]
    fn an_unclamped_curve_is_the_same_at_any_scale_of_its_knots() {
        for scale in [1e-9, 1.0, 1e9] {
            let knots: Vec<f64> = (0..9).map(|i| f64::from(i) * scale).collect();
            let curve = Nurbs::new(3, &zigzag(5), &knots).unwrap();
            // At a knot, a uniform cubic weighs three control points as 1 to 4 to 1.
            for (t, x, y) in [(3.0, 1.0, 2.0 / 3.0), (4.0, 2.0, 1.0 / 3.0), (5.0, 3.0, 2.0 / 3.0)] {
                assert!(curve.point(t * scale).distance(Point3::new(x, y, 0.0)) < 1e-12);
            }
        }
    }

    #[test]
    fn malformed_knots_and_weights_give_no_curve() {
        let knots = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
        assert_eq!(Nurbs::new(2, &zigzag(3), &knots).unwrap().point(1.0), Point3::new(2.0, 0.0, 0.0));
        for last in [0.5, f64::NAN, f64::INFINITY] {
            assert!(Nurbs::new(2, &zigzag(3), &[0.0, 0.0, 0.0, 1.0, 1.0, last]).is_none());
        }
        for weight in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(Nurbs::new(2, &[(Point3::origin(), weight); 3], &knots).is_none());
        }
        for (degree, count) in [(0, 5), (5, 0), (3, 2), (2, 4), (usize::MAX, 3)] {
            assert!(Nurbs::new(degree, &zigzag(count), &knots).is_none());
        }
        assert!(Nurbs::new(2, &zigzag(3), &[1.0; 6]).is_none());
    }
}
