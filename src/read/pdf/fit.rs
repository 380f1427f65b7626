//! Lines, circles and ellipses through points, by least squares.

use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use nalgebra::{Matrix2, Matrix5, Vector5};
use std::f64::consts::TAU;

/// Sums over points, from which their line and circle follow at once.
#[derive(Clone, Copy)]
pub struct Moments {
    origin: Point2,
    count: f64,
    sum: Vec2,
    squares: Matrix2<f64>,
    /// Of each point times its squared distance, and of the fourth power of that distance.
    cubes: Vec2,
    fourths: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub center: Point2,
    pub radius: f64,
}

impl Moments {
    /// Of one or more points.
    pub fn of(points: &[Point2]) -> Self {
        let (sum, squares, cubes) = Default::default();
        let mut moments = Self { origin: points[0], count: 0.0, sum, squares, cubes, fourths: 0.0 };
        points.iter().for_each(|&p| moments.add(p));
        moments
    }

    pub fn add(&mut self, p: Point2) {
        let offset = p - self.origin;
        let square = offset.norm_squared();
        self.count += 1.0;
        self.sum += offset;
        self.squares += offset * offset.transpose();
        self.cubes += offset * square;
        self.fourths += square * square;
    }

    fn scatter(&self) -> Matrix2<f64> {
        self.squares - self.sum * self.sum.transpose() / self.count
    }

    /// The sum of the squared distances from the best line.
    pub fn off_line(&self) -> f64 {
        let scatter = self.scatter();
        (scatter.trace() - (scatter.m11 - scatter.m22).hypot(2.0 * scatter.m12)).max(0.0) / 2.0
    }

    /// Kåsa's circle, and the sum of the squared distances from it.
    pub fn circle(&self) -> Option<(Circle, f64)> {
        let mean_square = self.squares.trace() / self.count;
        let skew = self.cubes - self.sum * mean_square;
        let center = self.scatter().try_inverse()? * skew / 2.0;
        let square = center.norm_squared() + mean_square - 2.0 * center.dot(&self.sum) / self.count;
        let misfit = self.fourths - self.count * mean_square * mean_square - 2.0 * center.dot(&skew);
        let circle = Circle { center: self.origin + center, radius: square.sqrt() };
        circle.radius.is_finite().then_some((circle, misfit.max(0.0) / (4.0 * square)))
    }
}

impl Circle {
    pub fn through(points: &[Point2]) -> Option<Self> {
        Moments::of(points).circle().map(|(circle, _)| circle)
    }

    pub fn farthest(self, points: &[Point2]) -> f64 {
        points.iter().map(|p| (p.distance(self.center) - self.radius).abs()).fold(0.0, f64::max)
    }

    /// The part that the points run along. It is whole if no more than `gap` is left.
    pub fn arc_along(self, points: &[Point2], gap: f64) -> Curve2 {
        let Self { center, radius } = self;
        let turn: f64 = points.windows(2).map(|chord| (chord[0] - center).angle_to(chord[1] - center)).sum();
        let start = (points[0] - center).to_angle() + turn.min(0.0);
        match (TAU - turn.abs()) * radius <= gap {
            true => Curve2::circle(center, radius),
            false => Curve2::Arc { center, radius, start, sweep: turn.abs() },
        }
    }
}

/// A curve of the second degree, in coordinates about the middle of its points.
pub struct Conic {
    middle: Point2,
    size: f64,
    /// Of x² - y², xy, x, y and 1, where the sum is -(x² + y²).
    factors: Vector5<f64>,
}

impl Conic {
    pub fn through(points: &[Point2]) -> Option<Self> {
        let middle = Point2::mean(points.iter().copied());
        let size = points.iter().map(|p| p.distance(middle)).fold(0.0, f64::max);
        let mut conic = Self { middle, size, factors: Vector5::zeros() };
        // The second round weighs each point by the slope there, which makes its misfit a distance.
        for _ in 0..2 {
            let (mut normal, mut right) = (Matrix5::zeros(), Vector5::zeros());
            for &p in points {
                let (at, weight) = (conic.local(p), conic.slope(p).norm_squared().max(1e-4).recip());
                normal += terms(at) * terms(at).transpose() * weight;
                right -= terms(at) * at.norm_squared() * weight;
            }
            conic.factors = normal.cholesky()?.solve(&right);
        }
        Some(conic)
    }

    fn local(&self, p: Point2) -> Vec2 {
        (p - self.middle) / self.size
    }

    fn slope(&self, p: Point2) -> Vec2 {
        let (at, k) = (self.local(p), &self.factors);
        Vec2::new(2.0 * at.x * (1.0 + k[0]) + k[1] * at.y + k[2], 2.0 * at.y * (1.0 - k[0]) + k[1] * at.x + k[3])
    }

    /// The point of the curve beside one that is near it.
    pub fn foot(&self, p: Point2) -> Point2 {
        (0..3).fold(p, |p, _| {
            let (at, slope) = (self.local(p), self.slope(p));
            p - slope * self.size * (at.norm_squared() + terms(at).dot(&self.factors)) / slope.norm_squared()
        })
    }
}

fn terms(at: Vec2) -> Vector5<f64> {
    Vector5::new(at.x * at.x - at.y * at.y, at.x * at.y, at.x, at.y, 1.0)
}
