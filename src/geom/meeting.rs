//! The curves along which two surfaces meet.

use super::profile::Profile;
use super::surface::basis;
use super::{Box3, Curve, Frame, Point2, Point3, Span, Surface, Vec2, Vec3, prelude::*, trace};

/// Unit vectors whose cross product is shorter than this are parallel. It leaves room for the
/// rounding of a short line's ends, and is far below any draft angle.
pub const PARALLEL: f64 = 1e-5;

/// Surfaces whose normals are closer than this, in radians, meet in a tangent edge. About a degree:
/// no drafter draws so slight a crease on purpose.
pub const TANGENT: f64 = 0.02;

pub fn parallel(a: Vec3, b: Vec3) -> bool {
    a.cross(&b).norm_squared() < PARALLEL * PARALLEL
}

pub fn perpendicular(a: Vec3, b: Vec3) -> bool {
    a.dot(&b).abs() < PARALLEL
}

/// The principal axis that a unit vector lies along.
pub fn principal(direction: Vec3) -> Option<usize> {
    (0..3).find(|&k| parallel(direction, Vec3::AXES[k]))
}

impl Surface {
    /// The curves that lie on both surfaces, at least as far as they run within `region`. Surfaces
    /// that come within `same` of touching along a curve meet in that one curve.
    pub fn meet(&self, other: &Surface, region: Box3, same: f64) -> Vec<Curve> {
        self.meet_in_closed_form(other, region, same).unwrap_or_else(|| {
            let (a, b) = ranked(self, other);
            trace::trace_all(a, b, region, same)
        })
    }

    /// Whether the surfaces run on into each other along some curve within `region`.
    pub fn touches(&self, other: &Surface, region: Box3, same: f64) -> bool {
        let reach = region.size().norm();
        self.meet_in_closed_form(other, region, same).into_iter().flatten().any(|curve| {
            let range = curve.period().map_or([-reach, reach], |period| [0.0, period]);
            self.touches_along(other, &Span { curve, range }, same)
        })
    }

    /// Whether the surfaces are tangent along a curve in which they meet.
    pub fn touches_along(&self, other: &Surface, span: &Span, same: f64) -> bool {
        // A meridian leaves a torus whose tube crosses its axis.
        let on_both = |p: &Point3| self.distance(*p).abs().max(other.distance(*p).abs()) <= 4.0 * same;
        let mut points = [0.21, 0.47, 0.83].into_iter().map(|share| span.point(share)).filter(on_both).peekable();
        !(self.is_plane() && other.is_plane())
            && points.peek().is_some()
            && points.all(|p| self.normal(p).cross(&other.normal(p)).norm() < TANGENT)
    }

    fn meet_in_closed_form(&self, other: &Surface, region: Box3, same: f64) -> Option<Vec<Curve>> {
        let ((a, b), reach) = (ranked(self, other), region.size().norm());
        two_planes(a, b, region)
            .or_else(|| extruded_alike(a, b, region, same))
            .or_else(|| coaxial(a, b, same))
            .or_else(|| plane_section(a, b, reach, same))
            .or_else(|| equal_cylinders(a, b, same))
            .or_else(|| joined_tubes(a, b, same))
            .or_else(|| nested_cones(a, b, same))
    }

    /// Whether the surface is made of lines along the unit vector `direction`, and so is seen edge-on from there.
    pub fn is_extruded_along(&self, direction: Vec3) -> bool {
        match *self {
            Self::Plane { normal, .. } => perpendicular(normal, direction),
            Self::Cylinder { axis, .. } => parallel(axis, direction),
            _ => false,
        }
    }
}

fn ranked<'a>(a: &'a Surface, b: &'a Surface) -> (&'a Surface, &'a Surface) {
    if rank(a) <= rank(b) { (a, b) } else { (b, a) }
}

fn rank(surface: &Surface) -> u8 {
    match surface {
        Surface::Plane { .. } => 0,
        Surface::Cylinder { .. } => 1,
        Surface::Cone { .. } => 2,
        Surface::Torus { .. } => 3,
        Surface::Sphere { .. } => 4,
    }
}

fn two_planes(a: &Surface, b: &Surface, region: Box3) -> Option<Vec<Curve>> {
    let (&Surface::Plane { normal: m, .. }, &Surface::Plane { normal: n, .. }) = (a, b) else { return None };
    if parallel(m, n) {
        return Some(Vec::new());
    }
    let (along, near) = (m.cross(&n), region.center());
    let origin =
        near - (n.cross(&along) * a.distance(near) + along.cross(&m) * b.distance(near)) / along.norm_squared();
    Some(vec![Curve::Line { origin, direction: along.normalize() }])
}

fn extruded_alike(a: &Surface, b: &Surface, region: Box3, same: f64) -> Option<Vec<Curve>> {
    let &Surface::Cylinder { axis, .. } = b else { return None };
    if !a.is_extruded_along(axis) {
        return None;
    }
    let (x, y) = basis(axis);
    let frame = Frame::new(x, y);
    let height = frame.height(region.center());
    let profile = |surface: &Surface| match *surface {
        Surface::Cylinder { origin, radius, .. } => Profile::Circle { center: frame.project(origin), radius },
        _ => {
            let (point, normal) = surface.axis();
            let across = frame.project_vector(normal).normalize();
            Profile::Line { normal: across, offset: point.coords.dot(&normal) - height * normal.dot(&axis) }
        }
    };
    let points = profile(a).meet(&profile(b), same);
    Some(points.into_iter().map(|p| Curve::Line { origin: frame.lift(p, height), direction: axis }).collect())
}

fn coaxial(a: &Surface, b: &Surface, same: f64) -> Option<Vec<Curve>> {
    let (origin, axis) = match (*a, *b) {
        (Surface::Plane { normal, .. }, Surface::Sphere { center, .. }) => (center, normal),
        (Surface::Sphere { center: from, .. }, Surface::Sphere { center: to, .. }) => {
            (from, (to - from).normalize_or(Vec3::Z))
        }
        (_, Surface::Sphere { .. }) => a.axis(),
        _ => b.axis(),
    };
    let profile = |surface: &Surface| {
        let (own_origin, own_axis) = surface.axis();
        let height = (own_origin - origin).dot(&axis);
        let on_axis = surface.is_plane() || (own_origin - origin).cross(&axis).norm() < same;
        if !on_axis || !(parallel(own_axis, axis) || matches!(surface, Surface::Sphere { .. })) {
            return None;
        }
        Some(match *surface {
            Surface::Plane { .. } => {
                Profile::Line { normal: Vec2::Y, offset: -surface.distance(origin) / own_axis.dot(&axis) }
            }
            Surface::Cylinder { radius, .. } => Profile::Line { normal: Vec2::X, offset: radius },
            Surface::Cone { slope, .. } => {
                let normal = Vec2::new(1.0, -slope * own_axis.dot(&axis).signum()).normalize();
                Profile::Line { normal, offset: normal.y * height }
            }
            Surface::Sphere { radius, .. } => Profile::Circle { center: Point2::new(0.0, height), radius },
            Surface::Torus { major, minor, .. } => {
                Profile::Circle { center: Point2::new(major, height), radius: minor }
            }
        })
    };
    let points = profile(a)?.meet(&profile(b)?, same);
    Some(points.into_iter().filter(|p| p.x > same).map(|p| Curve::circle(origin + axis * p.y, axis, p.x)).collect())
}

/// The plane sections that are lines, circles or ellipses.
fn plane_section(plane: &Surface, other: &Surface, reach: f64, same: f64) -> Option<Vec<Curve>> {
    let &Surface::Plane { normal, .. } = plane else { return None };
    let (origin, axis) = other.axis();
    let (gap, tilt) = (plane.distance(origin), normal.dot(&axis));
    let across = axis.cross(&normal).normalize_or_zero();
    let uphill = across.cross(&axis);
    match *other {
        Surface::Cylinder { radius, .. } => {
            let major = normal.cross(&across) * radius / tilt.abs();
            Some(vec![Curve::Ellipse { center: origin - axis * gap / tilt, major, minor: across * radius }])
        }
        Surface::Cone { slope, .. } if gap.abs() < same => {
            let cos = -tilt / (slope * normal.dot(&uphill));
            let ruling = |outward: Vec3| Curve::Line { origin, direction: (axis + outward * slope).normalize() };
            Some(if (cos.abs() - 1.0).abs() * slope * reach < same {
                vec![ruling(uphill * cos.signum())]
            } else if cos.abs() < 1.0 {
                [1.0, -1.0].map(|side| ruling(uphill * cos + across * side * (1.0 - cos * cos).sqrt())).to_vec()
            } else {
                Vec::new()
            })
        }
        Surface::Cone { slope, .. } => {
            let rulings = [axis + uphill * slope, axis - uphill * slope];
            let lengths = rulings.map(|ruling| -gap / ruling.dot(&normal));
            // An ellipse that is nearly a parabola is too ill-conditioned for other systems.
            if lengths.iter().any(|&length| !(0.0..30.0 * reach).contains(&length)) {
                return None;
            }
            let [near, far] = [0, 1].map(|i| origin + rulings[i] * lengths[i]);
            let minor = across * slope * (lengths[0] * lengths[1]).sqrt();
            Some(vec![Curve::Ellipse { center: near.midpoint(far), major: (far - near) / 2.0, minor }])
        }
        Surface::Torus { major, minor, .. } if gap.abs() < same && perpendicular(normal, axis) => {
            Some([major, -major].map(|reach| Curve::circle(origin + across * reach, normal, minor)).to_vec())
        }
        _ => None,
    }
}

/// Cylinders of one radius whose axes cross meet in two ellipses, as at a mitred fillet.
fn equal_cylinders(a: &Surface, b: &Surface, same: f64) -> Option<Vec<Curve>> {
    let (&Surface::Cylinder { origin: p, axis: u, radius }, &Surface::Cylinder { origin: q, axis: v, radius: other }) =
        (a, b)
    else {
        return None;
    };
    let normal = u.cross(&v);
    let across = normal.normalize();
    if (radius - other).abs() > same || (q - p).dot(&across).abs() > same {
        return None;
    }
    let center = p + u * (q - p).cross(&v).dot(&normal) / normal.norm_squared();
    let ellipse =
        |way: Vec3| Curve::Ellipse { center, major: way * radius / way.cross(&u).norm(), minor: across * radius };
    Some(vec![ellipse((u + v).normalize()), ellipse((u - v).normalize())])
}

/// A torus that runs on smoothly into a cylinder, a torus or a sphere of the same radius.
fn joined_tubes(a: &Surface, b: &Surface, same: f64) -> Option<Vec<Curve>> {
    let (torus, other) = if matches!(b, Surface::Torus { .. }) { (b, a) } else { (a, b) };
    let &Surface::Torus { center, axis, major, minor } = torus else { return None };
    let on_spine = |outward: Vec3| center + outward * major;
    let (origin, other_axis) = other.axis();
    let toward_other = (origin - center).reject_from_normalized(axis).normalize_or_zero();
    let (radius, ways) = match *other {
        Surface::Cylinder { radius, .. } if perpendicular(other_axis, axis) => (radius, axis.cross(&other_axis)),
        Surface::Torus { minor, .. } if parallel(other_axis, axis) => (minor, toward_other),
        Surface::Torus { minor, .. } => (minor, other_axis.reject_from_normalized(axis).normalize()),
        Surface::Sphere { radius, .. } => (radius, toward_other),
        _ => return None,
    };
    if (radius - minor).abs() > same || ways == Vec3::zeros() {
        return None;
    }
    let joint =
        [ways, -ways].into_iter().map(|way| Curve::circle(on_spine(way), axis.cross(&way), minor)).find(|circle| {
            let on_other = |i: &i32| other.distance(circle.point(0.3 + f64::from(*i) * 0.785)).abs() < same;
            (0..8).filter(on_other).count() >= 4
                && (other.distance(circle.point(0.0).midpoint(circle.point(std::f64::consts::PI))) + radius).abs()
                    < same
        })?;
    Some(vec![joint])
}

/// Like cones, one with its apex on the other, touch along a line: a chamfer that follows two arcs.
fn nested_cones(a: &Surface, b: &Surface, same: f64) -> Option<Vec<Curve>> {
    let (&Surface::Cone { apex: p, axis: u, slope: s }, &Surface::Cone { apex: q, axis: v, slope: t }) = (a, b) else {
        return None;
    };
    let (rise, run) = ((q - p).dot(&u).abs(), (q - p).cross(&u).norm());
    let touching = parallel(u, v) && (s - t).abs() < 10.0 * PARALLEL && (run - s * rise).abs() < same * (1.0 + s);
    touching.then(|| vec![Curve::Line { origin: p, direction: (q - p).normalize() }])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point3;

    const REGION: Box3 = Box3 { min: Point3::new(-20.0, -20.0, -20.0), max: Point3::new(20.0, 20.0, 20.0) };

    fn meet(a: Surface, b: Surface) -> Vec<Curve> {
        let curves = a.meet(&b, REGION, 1e-4);
        for curve in &curves {
            let [from, to] = match curve {
                Curve::Spline(spline) => spline.range(),
                _ => [0.0, 6.0],
            };
            for i in 0..50 {
                let p = curve.point(from + (to - from) * f64::from(i) / 49.0);
                assert!(a.distance(p).abs() < 1e-5 && b.distance(p).abs() < 1e-5, "{p} is off {a:?} or {b:?}");
            }
        }
        curves
    }

    fn cylinder(origin: Point3, axis: Vec3, radius: f64) -> Surface {
        Surface::Cylinder { origin, axis, radius }
    }

    #[test]
    fn a_tangent_plane_meets_a_cylinder_in_one_line() {
        let bar = cylinder(Point3::origin(), Vec3::Z, 5.0);
        assert_eq!(meet(Surface::plane_through(Point3::new(5.0, 0.0, 0.0), Vec3::X), bar).len(), 1);
        assert_eq!(meet(Surface::plane_through(Point3::new(4.0, 0.0, 0.0), Vec3::X), bar).len(), 2);
    }

    #[test]
    fn a_cross_hole_gives_two_closed_curves() {
        let curves = meet(cylinder(Point3::origin(), Vec3::Z, 5.0), cylinder(Point3::new(0.0, 1.0, 0.0), Vec3::X, 2.0));
        assert_eq!(curves.iter().map(|curve| curve.period().is_some()).collect::<Vec<_>>(), [true, true]);
    }

    #[test]
    fn equal_cylinders_meet_in_ellipses() {
        let curves = meet(cylinder(Point3::origin(), Vec3::Z, 5.0), cylinder(Point3::new(0.0, 0.0, 1.0), Vec3::X, 5.0));
        assert!(matches!(curves[..], [Curve::Ellipse { .. }, Curve::Ellipse { .. }]));
    }

    #[test]
    fn a_cone_is_cut_in_an_ellipse_or_a_hyperbola() {
        let cone = Surface::Cone { apex: Point3::origin(), axis: Vec3::Z, slope: 0.5 };
        let tilted = Surface::plane_through(Point3::new(0.0, 0.0, 8.0), Vec3::new(0.0, 0.6, 0.8));
        assert!(matches!(meet(tilted, cone)[..], [Curve::Ellipse { .. }]));
        assert!(matches!(
            meet(Surface::plane_through(Point3::new(3.0, 0.0, 0.0), Vec3::X), cone)[..],
            [Curve::Spline(_)]
        ));
    }

    #[test]
    fn a_fillet_turns_a_corner_through_one_circle() {
        let corner = Surface::Torus { center: Point3::origin(), axis: Vec3::Z, major: 6.0, minor: 2.0 };
        let curves = meet(corner, cylinder(Point3::new(6.0, 0.0, 0.0), Vec3::Y, 2.0));
        assert_eq!(curves.iter().map(Curve::radius).collect::<Vec<_>>(), [Some(2.0)]);
    }
}
