//! The surface of a face.

use super::node::{Node, Result};
use super::space::Space;
use super::{ImportError, curves};
use crate::geom::{Curve, PARALLEL, Point3, Surface, Vec3, parallel, perpendicular, prelude::*};

/// The surface, and whether its normal is the one that the file means. `samples` are points of the face.
pub fn surface(mut node: Node, space: &Space, samples: &[Point3]) -> Result<(Surface, bool)> {
    if node.kind() == "RECTANGULAR_TRIMMED_SURFACE" {
        node = node.node(1)?;
    }
    let unsupported = || {
        let named = node.as_kind("B_SPLINE_SURFACE").unwrap_or(node);
        ImportError::Surface { id: node.id, kind: named.kind().to_owned() }
    };
    let axes = || space.axes(node.node(1)?).map(|(origin, frame)| (origin, frame.toward));
    let surface = match node.kind() {
        "PLANE" => axes().map(|(origin, normal)| Surface::plane_through(origin, normal))?,
        "CYLINDRICAL_SURFACE" => {
            Surface::Cylinder { origin: axes()?.0, axis: axes()?.1, radius: space.radius(node, 2)? }
        }
        "CONICAL_SURFACE" => {
            let ((origin, axis), slope) = (axes()?, space.angle(node, 3)?.tan());
            if !(1e-9..1e9).contains(&slope.abs()) {
                return Err(node.malformed());
            }
            let apex = origin - axis * space.length(node, 2)? / slope;
            Surface::Cone { apex, axis: axis * slope.signum(), slope: slope.abs() }
        }
        "SPHERICAL_SURFACE" => Surface::Sphere { center: axes()?.0, radius: space.radius(node, 2)? },
        "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
            let sheet = torus(axes()?, space.length(node, 2)?, space.radius(node, 3)?, samples);
            return Ok((sheet, !matches!(sheet, Surface::Torus { major, .. } if major < 0.0)));
        }
        "SURFACE_OF_REVOLUTION" | "SURFACE_OF_LINEAR_EXTRUSION" => {
            let (profile, agrees) = curves::unwrapped(node.node(1)?)?;
            let profile = curves::profile(profile, space)?.ok_or_else(unsupported)?;
            let swept = if node.kind() == "SURFACE_OF_REVOLUTION" {
                revolved(&profile, space.axes(node.node(2)?).map(|(origin, frame)| (origin, frame.toward))?, samples)
            } else {
                extruded(&profile, space.direction(node.node(2)?.node(1)?)?)
            };
            return swept.map(|(surface, sense)| (surface, sense == agrees)).ok_or_else(unsupported);
        }
        _ => return Err(unsupported()),
    };
    Ok((surface, true))
}

/// A tube that crosses its axis has two sheets. This is the one that the samples lie on.
fn torus((center, axis): (Point3, Vec3), major: f64, minor: f64, samples: &[Point3]) -> Surface {
    let [outer, inner] = [major, -major].map(|major| Surface::Torus { center, axis, major, minor });
    let misfit = |surface: Surface| samples.iter().map(|&p| surface.distance(p).abs()).sum::<f64>();
    if major < PARALLEL * minor {
        Surface::Sphere { center, radius: minor }
    } else if major < minor && misfit(inner) < misfit(outer) {
        inner
    } else {
        outer
    }
}

fn extruded(profile: &Curve, way: Vec3) -> Option<(Surface, bool)> {
    match *profile {
        Curve::Line { origin, direction } => {
            Some((Surface::plane_through(origin, direction.cross(&way).try_unit()?), true))
        }
        Curve::Ellipse { center, major, minor } if parallel(major.cross(&minor).normalize(), way) => {
            let cylinder = Surface::Cylinder { origin: center, axis: way, radius: profile.radius()? };
            Some((cylinder, major.cross(&minor).dot(&way) > 0.0))
        }
        _ => None,
    }
}

fn revolved(profile: &Curve, (origin, axis): (Point3, Vec3), samples: &[Point3]) -> Option<(Surface, bool)> {
    let radial = |p: Point3| (p - origin).reject_from_normalized(axis);
    let surface = match *profile {
        Curve::Line { origin: p, direction } if parallel(direction, axis) => {
            Surface::Cylinder { origin, axis, radius: Some(radial(p).norm()).filter(|&radius| radius > 0.0)? }
        }
        Curve::Line { origin: p, direction } if perpendicular(direction, axis) => Surface::plane_through(p, axis),
        Curve::Line { origin: p, direction } => {
            let drift = direction.reject_from_normalized(axis);
            let apex = p - direction * radial(p).dot(&drift) / drift.norm_squared();
            let side = samples.iter().map(|sample| (sample - apex).dot(&axis)).sum::<f64>().signum();
            Surface::Cone { apex, axis: axis * side, slope: drift.norm() / direction.dot(&axis).abs() }
        }
        Curve::Ellipse { center, major, minor } if perpendicular(major.cross(&minor).normalize(), axis) => {
            torus((center - radial(center), axis), radial(center).norm(), profile.radius()?, samples)
        }
        _ => return None,
    };
    // Where the profile is on this sheet of the surface, the file's normal is the turn across the profile.
    let near = samples.iter().map(|&sample| profile.nearest(sample)).chain((0..64).map(|i| f64::from(i) / 10.0));
    let on_sheet =
        near.filter(|&t| surface.distance(profile.point(t)).abs() < PARALLEL * radial(profile.point(t)).norm());
    let t = on_sheet.max_by(|&a, &b| radial(profile.point(a)).norm().total_cmp(&radial(profile.point(b)).norm()))?;
    let normal = axis.cross(&radial(profile.point(t))).cross(&profile.velocity(t));
    Some((surface, normal.dot(&surface.normal(profile.point(t))) > 0.0))
}
