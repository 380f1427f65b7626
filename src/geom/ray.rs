//! Where a straight line pierces a surface.

use super::{Point3, Surface, Vec3, parallel, perpendicular};

impl Surface {
    /// The values of `t`, in no order, at which `origin + direction * t` lies on the surface. The
    /// direction is a unit vector. A line that lies in the surface has none.
    pub fn hits(&self, origin: Point3, direction: Vec3) -> Vec<f64> {
        let (center, axis) = self.axis();
        let from = origin - center;
        let (height, climb) = (from.dot(&axis), direction.dot(&axis));
        let (radial, drift) = (from - axis * height, direction - axis * climb);
        let at_radius =
            |radius: f64| roots(drift.norm_squared(), radial.dot(&drift), radial.norm_squared() - radius * radius);
        match *self {
            Self::Plane { .. } if climb.abs() < 1e-12 => Vec::new(),
            Self::Plane { .. } => vec![-height / climb],
            Self::Cylinder { radius, .. } => at_radius(radius),
            Self::Cone { slope, .. } => {
                let k = slope * slope;
                let mut hits = roots(
                    drift.norm_squared() - k * climb * climb,
                    radial.dot(&drift) - k * height * climb,
                    radial.norm_squared() - k * height * height,
                );
                hits.retain(|t| height + climb * t >= 0.0);
                hits
            }
            Self::Sphere { radius, .. } => roots(1.0, from.dot(&direction), from.norm_squared() - radius * radius),
            Self::Torus { major, minor, .. } if parallel(direction, axis) => {
                roots(1.0, height * climb, height * height + (radial.norm() - major).powi(2) - minor * minor)
            }
            Self::Torus { major, minor, .. } if perpendicular(direction, axis) => {
                roots(1.0, 0.0, height * height - minor * minor)
                    .into_iter()
                    .filter(|half_width| major + half_width > 0.0)
                    .flat_map(|half_width| at_radius(major + half_width))
                    .collect()
            }
            Self::Torus { major, minor, .. } => {
                let (nearest, reach) = (-from.dot(&direction), major.abs() + minor);
                sign_changes(
                    |t| self.distance(origin + direction * t),
                    nearest - reach * 1.01,
                    nearest + reach * 1.01,
                    minor / 64.0,
                )
            }
        }
    }
}

/// The real roots of `a t² + 2 half_b t + c`.
fn roots(a: f64, half_b: f64, c: f64) -> Vec<f64> {
    let discriminant = half_b * half_b - a * c;
    if discriminant < 0.0 {
        return Vec::new();
    }
    // This form loses no digits when `a` is small.
    let q = -(half_b + discriminant.sqrt().copysign(half_b));
    [q / a, c / q].into_iter().filter(|t| t.abs() < 1e15).collect()
}

/// The roots of a distance function, which cannot change faster than its argument.
fn sign_changes(distance: impl Fn(f64) -> f64, mut t: f64, end: f64, least_step: f64) -> Vec<f64> {
    let least_step = least_step.max((end - t) * 1e-5);
    let (mut found, mut value) = (Vec::new(), distance(t));
    while t < end {
        let next = t + value.abs().max(least_step);
        let next_value = distance(next);
        if (value < 0.0) != (next_value < 0.0) {
            let (mut low, mut high) = (t, next);
            for _ in 0..40 {
                let middle = (low + high) / 2.0;
                if (distance(middle) < 0.0) == (value < 0.0) { low = middle } else { high = middle }
            }
            found.push(low);
        }
        (t, value) = (next, next_value);
    }
    found
}
