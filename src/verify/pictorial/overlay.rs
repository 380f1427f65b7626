//! Lays one picture over another by a scale and a shift.

use crate::geom::{Box2, Curve2, Index2, Mat3, Point2, Vec2, Vec3, prelude::*};

/// How far a line draws a sample in each step of a fit, as a share of the picture's size. Each is about half the
/// last, down to what chords allow, and then to a slip of the pen.
pub const ROUGH: [f64; 3] = [0.04, 0.02, 0.008];
pub const FINE: [f64; 4] = [0.008, 0.004, 0.002, 0.0007];
/// A line draws only the samples that run its way, to this sine.
const PARALLEL: f64 = 0.25;
/// Chords follow an arc to this share of its radius.
const ACCURACY: f64 = 2e-4;
/// Keeps a fit still in the directions that its samples do not fix.
const DAMPING: f64 = 1e-3;

/// Takes `p` to `p * scale + shift`.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub scale: f64,
    pub shift: Vec2,
}

/// A point of a line, and its direction there.
pub type Sample = (Point2, Vec2);

pub struct Chords {
    chords: Vec<Curve2>,
    index: Index2,
    pub bounds: Box2,
}

impl Placement {
    /// From one box onto another. `None` if their proportions differ by more than the factor.
    pub fn between(from: Box2, to: Box2, factor: f64) -> Option<Self> {
        let scales = to.size().component_div(&from.size());
        let scale = scales.product().sqrt();
        (scale.is_normal() && scales.max() <= factor * scales.min())
            .then(|| Self { scale, shift: to.center() - from.center() * scale })
    }

    pub fn inverse(self) -> Self {
        Self { scale: 1.0 / self.scale, shift: -self.shift / self.scale }
    }

    fn of(self, p: Point2) -> Point2 {
        p * self.scale + self.shift
    }
}

impl Chords {
    pub fn new(ends: Vec<[Point2; 2]>) -> Self {
        let (bounds, index) =
            (Box2::around(ends.iter().flatten().copied()), Index2::new(ends.iter().map(|&ends| Box2::around(ends))));
        Self { chords: ends.into_iter().map(|[a, b]| Curve2::Line(a, b)).collect(), index, bounds }
    }

    pub fn of_curves<'a>(curves: impl Iterator<Item = &'a Curve2>) -> Self {
        let chords = |curve: &Curve2| {
            let points = curve.polyline(ACCURACY * curve.bounds().size().max());
            Vec::from_iter(points.windows(2).map(|w| [w[0], w[1]]))
        };
        Self::new(curves.flat_map(chords).collect())
    }

    /// Evenly spaced along all the chords.
    pub fn samples(&self, count: usize) -> Vec<Sample> {
        let step = self.chords.iter().map(Curve2::length).sum::<f64>() / count as f64;
        let (mut samples, mut next) = (Vec::new(), step / 2.0);
        for chord in self.chords.iter().filter(|_| step.is_normal()) {
            while next < chord.length() {
                samples.push((chord.point(next / chord.length()), chord.direction(0.0)));
                next += step;
            }
            next -= chord.length();
        }
        samples
    }

    /// The nearest chord that runs the sample's way, within this share of the picture's size.
    fn nearest(&self, (point, way): Sample, share: f64) -> Option<&Curve2> {
        let reach = share * self.bounds.size().norm();
        let near = self.index.overlapping(Box2::around([point]).grown(reach)).map(|i| &self.chords[i]);
        let gaps =
            near.filter(|chord| chord.direction(0.0).perp(&way).abs() <= PARALLEL).map(|c| (c.distance(point), c));
        gaps.filter(|(gap, _)| *gap <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, chord)| chord)
    }

    /// The share of the samples that lie on chords.
    pub fn share_of(&self, samples: &[Sample], placement: Placement, reach: f64) -> f64 {
        let found = samples.iter().filter(|(point, way)| self.nearest((placement.of(*point), *way), reach).is_some());
        found.count() as f64 / samples.len().max(1) as f64
    }

    /// The placement after the chords have drawn the samples onto them, by least squares, once from each reach.
    pub fn attract(&self, samples: &[Sample], mut placement: Placement, reaches: &[f64]) -> Placement {
        let (middle, size) = (self.bounds.center(), self.bounds.size().norm());
        for &reach in reaches {
            let (mut normal_matrix, mut pull) = (Mat3::identity() * DAMPING, Vec3::zeros());
            for (point, way) in samples.iter().map(|(point, way)| (placement.of(*point), *way)) {
                let Some(chord) = self.nearest((point, way), reach) else { continue };
                let across = chord.direction(0.0).quarter_turn();
                let row = Vec3::new(across.x, across.y, across.dot(&(point - middle)) / size);
                normal_matrix += row * row.transpose();
                pull += row * across.dot(&(chord.point(0.0) - point));
            }
            let step = normal_matrix.try_inverse().map_or(Vec3::zeros(), |inverse| inverse * pull);
            let growth = 1.0 + step.z / size;
            let shift = (placement.shift - middle.coords) * growth + middle.coords + step.xy();
            placement = Placement { scale: placement.scale * growth, shift };
        }
        placement
    }
}
