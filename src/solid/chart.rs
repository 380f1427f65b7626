//! Two coordinates on a face's surface.

use super::{Face, Solid};
use crate::geom::{Curve, Point2, Point3, Surface, Vec2, Vec3, prelude::*};
use std::f64::consts::{FRAC_PI_2, TAU};

/// On a plane, `x` and `y` are lengths. Otherwise `x` is the angle about the axis, and `y` is the height
/// on a cylinder or a cone, and the angle along the meridian on a sphere or a torus. Seen from the side
/// that the surface's own normal points to, `y` is to the left of `x`.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    pub surface: Surface,
    pub origin: Point3,
    pub axis: Vec3,
    /// The direction of angle zero.
    pub zero: Vec3,
}

impl Chart {
    /// A sphere gets the axis whose poles are farthest from the face's border.
    pub fn of(solid: &Solid, face: &Face) -> Self {
        let (origin, mut axis) = face.surface.axis();
        if let Surface::Sphere { .. } = face.surface {
            axis = clearest_axis(solid, face, origin);
        }
        Self { surface: face.surface, origin, axis, zero: Surface::plane_through(origin, axis).basis().0 }
    }

    /// The radii of the spine and of the meridian, for a torus or a sphere.
    pub fn tube(&self) -> Option<(f64, f64)> {
        match self.surface {
            Surface::Sphere { radius, .. } => Some((0.0, radius)),
            Surface::Torus { major, minor, .. } => Some((major, minor)),
            _ => None,
        }
    }

    /// Whether the meridians are closed, so that `y` too is periodic.
    pub fn is_ring(&self) -> bool {
        self.tube().is_some_and(|(major, minor)| major > minor * (1.0 + 1e-6))
    }

    /// The rising values of `y` at which the surface meets its axis.
    pub fn poles(&self) -> Vec<f64> {
        match (self.surface, self.tube()) {
            (Surface::Cone { .. }, _) => vec![0.0],
            (_, Some((major, minor))) if !self.is_ring() => {
                let top = FRAC_PI_2 + (major / minor).clamp(-1.0, 1.0).asin();
                vec![-top, top]
            }
            _ => Vec::new(),
        }
    }

    pub fn place(&self, p: Point3) -> Point2 {
        let offset = p - self.origin;
        let flat = Vec2::new(offset.dot(&self.zero), offset.dot(&self.axis.cross(&self.zero)));
        if self.surface.is_plane() {
            return flat.into();
        }
        let height = offset.dot(&self.axis);
        Point2::new(flat.to_angle(), self.tube().map_or(height, |(major, _)| height.atan2(flat.norm() - major)))
    }

    pub fn point(&self, place: Point2) -> Point3 {
        let (flat, height) = match (self.surface, self.tube()) {
            (_, Some((major, minor))) => {
                let (sin, cos) = place.y.sin_cos();
                (Vec2::from_angle(place.x) * (major + minor * cos), minor * sin)
            }
            (Surface::Cylinder { radius, .. }, _) => (Vec2::from_angle(place.x) * radius, place.y),
            (Surface::Cone { slope, .. }, _) => (Vec2::from_angle(place.x) * slope * place.y, place.y),
            _ => (place.coords, 0.0),
        };
        self.origin + self.zero * flat.x + self.axis.cross(&self.zero) * flat.y + self.axis * height
    }

    /// The copy of `place`, whole turns away, that is nearest to `other`.
    pub fn beside(&self, place: Point2, other: Point2) -> Point2 {
        let periodic = Vec2::new(f64::from(!self.surface.is_plane()), f64::from(self.is_ring()));
        place + ((other - place) / TAU).map(f64::round).component_mul(&periodic) * TAU
    }

    /// The places of points along a curve, with no jump of a whole turn. A point within `same` of a
    /// pole takes the angle of its neighbour.
    pub fn unroll(&self, points: &[Point3], same: f64) -> Vec<Point2> {
        let poles = self.poles();
        let mut places: Vec<Point2> = Vec::with_capacity(points.len());
        for (i, &p) in points.iter().enumerate() {
            let mut place = self.place(p);
            if !poles.is_empty() && (p - self.origin).cross(&self.axis).norm() < same {
                let neighbour = self.place(points[if i == 0 { 1 } else { i - 1 }]);
                place = Point2::new(neighbour.x, poles[if neighbour.y > 0.0 { poles.len() - 1 } else { 0 }]);
            }
            places.push(places.last().map_or(place, |&last| self.beside(place, last)));
        }
        places
    }
}

fn clearest_axis(solid: &Solid, face: &Face, center: Point3) -> Vec3 {
    let (mut candidates, mut border) = (Vec::new(), Vec::new());
    for edge in face.border().iter().map(|coedge| &solid.edges[coedge.edge]) {
        border.extend((0..=24).map(|i| (edge.point(f64::from(i) / 24.0) - center).normalize_or_zero()));
        if let Curve::Ellipse { major, minor, .. } = edge.curve {
            candidates.push(major.cross(&minor).normalize());
        }
    }
    // Enough circles to find the axis of a cap or a belt, without quadratic work on a perforated ball.
    candidates.truncate(8);
    let lattice = (0..13).map(|i| Vec3::new(f64::from(i / 9 - 1), f64::from(i / 3 % 3 - 1), f64::from(i % 3 - 1)));
    candidates.extend(lattice.rev().map(|way| -way.normalize()));
    let nearness = |axis: &Vec3| border.iter().map(|way| way.dot(axis).abs()).fold(0.0, f64::max);
    let scored = candidates.into_iter().map(|axis| (nearness(&axis), axis));
    scored.reduce(|best, next| if next.0 < best.0 - 1e-6 { next } else { best }).map_or(Vec3::Z, |(_, axis)| axis)
}
