use super::{Point3, Vec3, prelude::*};

/// An untrimmed analytic surface. Axes and normals are unit vectors. The surface's own normal points
/// away from its axis, centre or tube.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surface {
    /// The points with `p · normal = offset`.
    Plane {
        normal: Vec3,
        offset: f64,
    },
    Cylinder {
        origin: Point3,
        axis: Vec3,
        radius: f64,
    },
    /// One nappe, opening along `axis`; its radius is `slope` times the distance from the apex.
    Cone {
        apex: Point3,
        axis: Vec3,
        slope: f64,
    },
    Sphere {
        center: Point3,
        radius: f64,
    },
    /// `minor` may exceed `major`; then only the outer sheet counts, or the inner one if `major` is negative.
    Torus {
        center: Point3,
        axis: Vec3,
        major: f64,
        minor: f64,
    },
}

/// Unit vectors `x` and `y` with `x × y = axis`, along principal axes where that is possible.
pub fn basis(axis: Vec3) -> (Vec3, Vec3) {
    let size = axis.abs();
    let least = if size.x <= size.y && size.x <= size.z {
        Vec3::X
    } else if size.y <= size.z {
        Vec3::Y
    } else {
        Vec3::Z
    };
    let x = least.reject_from_normalized(axis).normalize();
    (x, axis.cross(&x))
}

impl Surface {
    pub fn plane_through(point: Point3, normal: Vec3) -> Self {
        Self::Plane { normal, offset: point.coords.dot(&normal) }
    }

    /// A point on the axis of revolution, and its direction: Z for a sphere, the normal for a plane.
    pub fn axis(&self) -> (Point3, Vec3) {
        match *self {
            Self::Plane { normal, offset } => ((normal * offset).into(), normal),
            Self::Cylinder { origin, axis, .. } => (origin, axis),
            Self::Cone { apex, axis, .. } => (apex, axis),
            Self::Sphere { center, .. } => (center, Vec3::Z),
            Self::Torus { center, axis, .. } => (center, axis),
        }
    }

    /// The directions of angle zero and of a quarter turn about [`Surface::axis`]. Seams lie at angle zero.
    pub fn basis(&self) -> (Vec3, Vec3) {
        basis(self.axis().1)
    }

    /// The signed distance of `p`, positive on the side that the normal points to, and the normal at
    /// the nearest point. On the axis, where there is no one nearest point, it takes angle zero.
    pub fn locate(&self, p: Point3) -> (f64, Vec3) {
        let (origin, axis) = self.axis();
        let polar = || {
            let height = (p - origin).dot(&axis);
            let radial = p - origin - axis * height;
            let reach = radial.norm();
            (height, reach, if reach > 1e-300 { radial / reach } else { basis(axis).0 })
        };
        match *self {
            Self::Plane { normal, offset } => (p.coords.dot(&normal) - offset, normal),
            Self::Cylinder { radius, .. } => {
                let (_, reach, outward) = polar();
                (reach - radius, outward)
            }
            Self::Cone { slope, .. } => {
                let (height, reach, outward) = polar();
                let cos = 1.0 / (1.0 + slope * slope).sqrt();
                ((reach - slope * height) * cos, (outward - axis * slope) * cos)
            }
            Self::Sphere { center, radius } => (p.distance(center) - radius, (p - center).normalize_or(axis)),
            Self::Torus { major, minor, .. } => {
                let (height, reach, outward) = polar();
                let from_tube = outward * (reach - major) + axis * height;
                (from_tube.norm() - minor, from_tube.normalize_or(axis))
            }
        }
    }

    pub fn distance(&self, p: Point3) -> f64 {
        self.locate(p).0
    }

    pub fn normal(&self, p: Point3) -> Vec3 {
        self.locate(p).1
    }

    pub fn is_plane(&self) -> bool {
        matches!(self, Self::Plane { .. })
    }

    /// The surface after a rotation or reflection about the origin.
    pub fn turned(&self, turn: impl Fn(Vec3) -> Vec3) -> Self {
        match *self {
            Self::Plane { normal, offset } => Self::Plane { normal: turn(normal), offset },
            Self::Cylinder { origin, axis, radius } => {
                Self::Cylinder { origin: turn(origin.coords).into(), axis: turn(axis), radius }
            }
            Self::Cone { apex, axis, slope } => Self::Cone { apex: turn(apex.coords).into(), axis: turn(axis), slope },
            Self::Sphere { center, radius } => Self::Sphere { center: turn(center.coords).into(), radius },
            Self::Torus { center, axis, major, minor } => {
                Self::Torus { center: turn(center.coords).into(), axis: turn(axis), major, minor }
            }
        }
    }
}
