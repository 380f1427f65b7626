//! The holes that a report lists: measured on the solid, with their threads from the callouts.

use super::report::without_noise;
use crate::geom::{Point3, prelude::*};
use crate::sheet::{CalledHole, Drawing, Projection};
use crate::solid::{self, Solid};
use serde::Serialize;

/// A round hole of a solid. Lengths are millimetres, in the solid's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Hole {
    /// The middle of its mouth.
    pub position: [f64; 3],
    /// The unit vector into it.
    pub direction: [f64; 3],
    /// Of its narrowest cylinder.
    pub diameter: f64,
    /// From the mouth to where it comes out, or to its shoulder.
    pub depth: f64,
    /// Whether it is open at both ends.
    pub through: bool,
    /// Its counterbores and countersinks, from the mouth on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub recesses: Vec<Recess>,
    /// The thread that its callout gives, such as `M4x0.7-6H`. The solid has the plain bore.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thread: Option<String>,
    /// How deep the callout says that the thread is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thread_depth: Option<f64>,
}

/// A wider or a conical stretch of a hole.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recess {
    /// At its wider end.
    pub diameter: f64,
    /// How far from the hole's mouth it starts.
    pub from: f64,
    /// How far from the hole's mouth it ends.
    pub to: f64,
    /// The full angle in degrees, if it is a cone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
}

/// Smallest first. `readings` are those of the sheet that the solid came from.
pub fn holes(solid: &Solid, projection: Projection, readings: &[Drawing]) -> Vec<Hole> {
    let mut holes = Vec::from_iter(solid.holes().iter().map(|hole| Hole::new(hole, projection, readings)));
    let order = |hole: &Hole| (hole.diameter, hole.position);
    holes.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
    holes
}

/// To the nanometre, so that a zero is zero.
fn rounded(value: f64) -> f64 {
    without_noise((value * 1e6).round() / 1e6 + 0.0)
}

impl Hole {
    fn new(hole: &solid::Hole, projection: Projection, readings: &[Drawing]) -> Self {
        let cylinders = hole.steps.iter().filter(|step| !step.conical);
        let diameter = rounded(2.0 * cylinders.map(|step| step.radii[0]).fold(f64::INFINITY, f64::min));
        let wider = hole.steps.iter().filter(|step| rounded(2.0 * step.radii[0].max(step.radii[1])) > diameter);
        let tapped = tapped(hole, diameter, projection, readings);
        Self {
            position: hole.mouth.to_array().map(rounded),
            direction: hole.direction.to_array().map(rounded),
            diameter,
            depth: rounded(hole.steps.iter().map(|step| step.depths[1]).fold(0.0, f64::max)),
            through: hole.through,
            recesses: wider.map(Recess::new).collect(),
            thread: tapped.and_then(|called| called.thread.clone()),
            thread_depth: tapped.and_then(|called| called.thread_depth).map(rounded),
        }
    }
}

impl Recess {
    fn new(&solid::Step { depths: [from, to], radii: [first, last], conical }: &solid::Step) -> Self {
        let angle = conical.then(|| rounded(2.0 * (first - last).abs().atan2(to - from).to_degrees()));
        Self { diameter: rounded(2.0 * first.max(last)), from: rounded(from), to: rounded(to), angle }
    }
}

/// The callout with a thread whose circle is this hole's.
fn tapped<'a>(
    hole: &solid::Hole,
    diameter: f64,
    projection: Projection,
    readings: &'a [Drawing],
) -> Option<&'a CalledHole> {
    /// Figures may move a hole off its circle, but by less than this share of its diameter.
    const NEAR: f64 = 0.1;
    // The solid of a first-angle reading is mirrored (see `Drawing`).
    let side = if projection == Projection::First { -1.0 } else { 1.0 };
    let [mouth, inside] =
        [hole.mouth, hole.mouth + hole.direction * diameter].map(|p| Point3::new(p.x, side * p.y, p.z));
    readings.iter().flat_map(|reading| &reading.views).find_map(|view| {
        view.holes.iter().find(|called| {
            let is_on_axis = |p: Point3| view.frame.project(p).distance(called.center) <= NEAR * diameter;
            called.thread.is_some()
                && (called.diameter - diameter).abs() <= NEAR * diameter
                && is_on_axis(mouth)
                && (called.slant.is_some() || is_on_axis(inside))
        })
    })
}
