//! The parts of a curve that lie within bounds.

use super::intervals::{self, Interval};
use super::{Box3, Curve, Vec2, Vec3, prelude::*};
use std::f64::consts::TAU;

impl Curve {
    /// The parameters, within the first period, at which `point · direction` lies between two
    /// levels. A spline's intervals reach out to the next knots.
    pub fn band(&self, direction: Vec3, [low, high]: Interval) -> Vec<Interval> {
        match self {
            Self::Line { origin, direction: own } => {
                let (level, rate) = (origin.coords.dot(&direction), own.dot(&direction));
                if rate.abs() < 1e-12 {
                    return Vec::from_iter((low..=high).contains(&level).then_some([f64::MIN, f64::MAX]));
                }
                let (a, b) = ((low - level) / rate, (high - level) / rate);
                vec![[a.min(b), a.max(b)]]
            }
            Self::Ellipse { center, major, minor } => {
                let swing = Vec2::new(major.dot(&direction), minor.dot(&direction));
                let (level, amplitude) = (center.coords.dot(&direction), swing.norm());
                if level + amplitude < low || level - amplitude > high {
                    return Vec::new();
                }
                if level - amplitude >= low && level + amplitude <= high {
                    return vec![[0.0, TAU]];
                }
                let [far, near] = [low, high].map(|bound| ((bound - level) / amplitude).clamp(-1.0, 1.0).acos());
                let peak = swing.to_angle();
                let sides = [[peak + near, peak + far], [peak - far, peak - near]];
                intervals::union(sides.into_iter().flat_map(|side| intervals::wrapped(side, TAU)).collect(), 1e-12)
            }
            Self::Spline(spline) => {
                let reaches = spline.knots.windows(2).filter(|w| {
                    let (a, b) = (w[0].point.coords.dot(&direction), w[1].point.coords.dot(&direction));
                    a.max(b) >= low && a.min(b) <= high
                });
                intervals::union(reaches.map(|w| [w[0].t, w[1].t]).collect(), 0.0)
            }
        }
    }

    /// Like [`Curve::band`], for a box.
    pub fn within(&self, region: Box3) -> Vec<Interval> {
        let band = |k: usize| self.band(Vec3::AXES[k], [region.min[k], region.max[k]]);
        let first = band(0);
        if first.is_empty() { first } else { intervals::covered_by(&[&first, &band(1), &band(2)], 3) }
    }
}
