//! The surfaces that the part may lie on, taken straight from the views.

mod bevels;
mod oblique;
mod revolved;
mod skew;
mod slanted;
mod swept;
mod undrawn;

use super::evidence::{Evidence, Support};
use crate::geom::{BoundedSurface, Box3, Point3, Vec3, clusters};
use crate::sheet::Form;

pub struct Surfaces {
    pub bounded: Vec<BoundedSurface>,
    /// The surfaces from this one on rest on no drawn line of their own.
    pub first_guess: usize,
}

impl Surfaces {
    /// A number that changes if a surface is added or its domain grows.
    pub fn extent(&self) -> f64 {
        self.bounded.iter().map(|wall| wall.domain.size().sum()).sum()
    }
}

pub fn candidate_surfaces(evidence: &Evidence) -> Surfaces {
    let mut bounded = distinct([swept::surfaces(evidence), undrawn::rods(evidence)].concat(), evidence);
    let mut axes = revolved::drawn_axes(&bounded, evidence);
    bounded.retain_mut(|wall| swept::confine(wall, evidence));
    if !matches!(evidence.form, Form::Plate { .. }) {
        let slanted = slanted::cylinders(&bounded, evidence);
        axes.extend(revolved::drawn_axes(&slanted, evidence));
        let struts = oblique::struts(&bounded, evidence);
        bounded.extend(slanted);
        bounded.extend(oblique::planes(&struts, evidence));
        bounded.extend(axes.iter().flat_map(|axis| revolved::surfaces(axis, &struts, evidence)));
        if evidence.leniency.support == Support::Hinted {
            bounded = distinct(bounded, evidence);
            bounded.extend(bevels::surfaces(&bounded, evidence));
            bounded.extend(skew::cylinders(evidence));
        }
    }
    bounded.extend(undrawn::hexagons(&bounded, evidence));
    bounded = distinct(bounded, evidence);
    let first_guess = bounded.len();
    if evidence.leniency.ramps {
        bounded.extend(undrawn::ramps(evidence));
        bounded = distinct(bounded, evidence);
    }
    Surfaces { bounded, first_guess }
}

/// One of each set of equal surfaces, with the domains joined.
fn distinct(bounded: Vec<BoundedSurface>, evidence: &Evidence) -> Vec<BoundedSurface> {
    joined(&bounded, evidence).into_iter().map(|(wall, _)| wall).collect()
}

/// The same, each with the positions of its set.
pub fn joined(bounded: &[BoundedSurface], evidence: &Evidence) -> Vec<(BoundedSurface, Vec<usize>)> {
    let (same, middle) = (
        evidence.tolerance.same,
        evidence.bounds.center() + evidence.bounds.size().component_mul(&Vec3::new(0.13, 0.29, 0.41)),
    );
    let key = |wall: &BoundedSurface| wall.surface.distance(middle).abs();
    let groups = clusters(bounded, key, 50.0 * same, |a, b| a.holds(b, same));
    let join = |group: &Vec<usize>| BoundedSurface {
        surface: bounded[group[0]].surface,
        domain: group.iter().fold(Box3::EMPTY, |all, &i| all.union(bounded[i].domain)),
    };
    groups.into_iter().map(|group| (join(&group), group)).filter(|(wall, _)| !wall.domain.is_empty()).collect()
}

/// The box around the part of a surface of revolution that lies within `radius` of its axis and
/// between two heights along it.
fn drum(origin: Point3, axis: Vec3, radius: f64, heights: [f64; 2], evidence: &Evidence) -> Box3 {
    crate::geom::drum(origin, axis, radius, heights).grown(4.0 * evidence.tolerance.same).intersection(evidence.bounds)
}
