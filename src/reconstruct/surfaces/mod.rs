//! The surfaces that the part may lie on, taken straight from the views.

mod bevels;
mod oblique;
mod revolved;
mod slanted;
mod swept;
mod undrawn;

use super::evidence::{Evidence, Grounds};
use crate::geom::{Box3, Point3, Surface, Vec3, clusters, parallel};
use crate::sheet::Form;

/// A candidate surface, and the box that any face on it stays within.
#[derive(Clone, Copy, Debug)]
pub struct Sheath {
    pub surface: Surface,
    pub domain: Box3,
}

pub struct Surfaces {
    pub sheaths: Vec<Sheath>,
    /// The sheaths from this one on rest on no drawn line of their own.
    pub first_guess: usize,
}

impl Surfaces {
    /// A number that changes if a surface is added or its domain grows.
    pub fn extent(&self) -> f64 {
        self.sheaths.iter().map(|sheath| sheath.domain.size().sum()).sum()
    }
}

pub fn candidate_surfaces(evidence: &Evidence) -> Surfaces {
    let mut sheaths = distinct([swept::surfaces(evidence), undrawn::rods(evidence)].concat(), evidence);
    let mut axes = revolved::drawn_axes(&sheaths, evidence);
    sheaths.retain_mut(|sheath| swept::confine(sheath, evidence));
    if !matches!(evidence.form, Form::Plate { .. }) {
        let slanted = slanted::cylinders(&sheaths, evidence);
        axes.extend(revolved::drawn_axes(&slanted, evidence));
        let struts = oblique::struts(&sheaths, evidence);
        sheaths.extend(slanted);
        sheaths.extend(oblique::planes(&struts, evidence));
        sheaths.extend(axes.iter().flat_map(|axis| revolved::surfaces(axis, &struts, evidence)));
        if evidence.leniency.grounds == Grounds::Hinted {
            sheaths = distinct(sheaths, evidence);
            sheaths.extend(bevels::surfaces(&sheaths, evidence));
        }
    }
    sheaths = distinct(sheaths, evidence);
    let first_guess = sheaths.len();
    if evidence.leniency.ramps {
        sheaths.extend(undrawn::ramps(evidence));
        sheaths = distinct(sheaths, evidence);
    }
    Surfaces { sheaths, first_guess }
}

/// One of each set of equal surfaces, with the domains joined.
fn distinct(sheaths: Vec<Sheath>, evidence: &Evidence) -> Vec<Sheath> {
    let (same, middle) = (
        evidence.tolerance.same,
        evidence.bounds.center() + evidence.bounds.size().component_mul(&Vec3::new(0.13, 0.29, 0.41)),
    );
    let key = |sheath: &Sheath| sheath.surface.distance(middle).abs();
    let groups = clusters(&sheaths, key, 50.0 * same, |a, b| coincide(a, b, same));
    let join = |group: &Vec<usize>| Sheath {
        surface: sheaths[group[0]].surface,
        domain: group.iter().fold(Box3::EMPTY, |all, &i| all.union(sheaths[i].domain)),
    };
    groups.iter().map(join).filter(|sheath| !sheath.domain.is_empty()).collect()
}

fn coincide(a: &Sheath, b: &Sheath, same: f64) -> bool {
    let near = |x: f64, y: f64| (x - y).abs() <= same;
    let (axes_agree, origin_gap) = {
        let ((p, u), (q, v)) = (a.surface.axis(), b.surface.axis());
        (u.cross(&v).norm() < 1e-3, q - p)
    };
    // Where `b` is used, it must lie on `a`. Far from there, a short line's error in angle adds up.
    let lies_on = |b: &Sheath, a: &Sheath| {
        b.domain.corners().iter().all(|&corner| {
            let (gap, normal) = b.surface.locate(corner);
            near(a.surface.distance(corner - normal * gap), 0.0)
        })
    };
    match (a.surface, b.surface) {
        (Surface::Plane { .. }, Surface::Plane { .. })
        | (Surface::Cylinder { .. }, Surface::Cylinder { .. })
        | (Surface::Cone { .. }, Surface::Cone { .. }) => axes_agree && lies_on(b, a),
        (Surface::Sphere { radius: r, .. }, Surface::Sphere { radius: s, .. }) => {
            near(r, s) && origin_gap.norm() <= same
        }
        (Surface::Torus { axis: u, major: m, minor: r, .. }, Surface::Torus { axis: v, major: n, minor: s, .. }) => {
            parallel(u, v) && near(m, n) && near(r, s) && origin_gap.norm() <= same
        }
        _ => false,
    }
}

/// The box around the part of a surface of revolution that lies within `radius` of its axis and
/// between two heights along it.
fn drum(origin: Point3, axis: Vec3, radius: f64, heights: [f64; 2], evidence: &Evidence) -> Box3 {
    let spread = axis.map(|cos| (1.0 - cos * cos).max(0.0).sqrt()) * radius;
    let rims =
        heights.into_iter().flat_map(|height| [origin + axis * height - spread, origin + axis * height + spread]);
    Box3::around(rims).grown(4.0 * evidence.tolerance.same).intersection(evidence.bounds)
}
