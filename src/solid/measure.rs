//! Volume, area and size. Green's theorem turns each integral over a face into one along its edges.

use super::{Chart, Coedge, Edge, Face, Patch, Solid};
use crate::geom::{Box3, Curve, Point3, Surface, Vec2, Vec3, prelude::*};
use std::f64::consts::{PI, TAU};

/// The nodes and weights of four-point Gauss-Legendre quadrature on the unit interval.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

impl Solid {
    pub fn volume(&self) -> f64 {
        self.volume_within(0..self.faces.len())
    }

    /// The volume that these faces enclose: negative for the shell of a void.
    pub fn volume_within(&self, faces: impl IntoIterator<Item = usize>) -> f64 {
        faces.into_iter().map(|face| self.measure(&self.faces[face]).volume).sum()
    }

    pub fn area(&self) -> f64 {
        self.faces.iter().map(|face| self.face_area(face)).sum()
    }

    /// Negative if the loops of a plane, a cylinder or a cone run the wrong way.
    pub fn face_area(&self, face: &Face) -> f64 {
        self.measure(face).area
    }

    pub fn bounds(&self) -> Box3 {
        let same = self.tolerance().same;
        let edges = self.edges.iter().map(|edge| match edge.curve {
            Curve::Spline(_) => {
                Box3::around(edge.curve.samples(edge.range, 0.05 * same).into_iter().map(|t| edge.curve.point(t)))
            }
            _ => edge.curve.bounds(edge.range),
        });
        let bulging =
            self.faces.iter().filter(|face| !matches!(face.surface, Surface::Plane { .. } | Surface::Cylinder { .. }));
        edges.fold(Box3::around(bulging.flat_map(|face| Patch::new(self, face, same).summits())), Box3::union)
    }

    fn measure(&self, face: &Face) -> Measure {
        let chart = Chart::of(self, face);
        let apex = self.vertices.first().copied().unwrap_or_default();
        let sense = if face.outward { 1.0 } else { -1.0 };
        let (mut vector_area, mut sums) = (Vec3::zeros(), Vec2::zeros());
        for ring in face.loops.iter().filter(|ring| !ring.is_empty()) {
            vector_area += ring.iter().map(|&coedge| self.fan(coedge, apex)).sum::<Vec3>();
            if !face.surface.is_plane() {
                sums += around_loop(&chart, &self.steps(ring, &chart)) * sense;
            }
        }
        if face.surface.is_plane() {
            sums.x = vector_area.dot(&chart.axis) * sense;
        } else if chart.tube().is_some() {
            // A border fixes the area of a closed surface only up to multiples of the whole.
            let top = chart.poles().last().copied().unwrap_or(PI);
            let whole = (up_to(&chart, top) - up_to(&chart, -top)) * TAU;
            sums = if face.border().is_empty() { whole } else { sums - whole * (sums.x / whole.x).floor() };
        }
        Measure { area: sums.x, volume: (sums.y * sense + (chart.origin - apex).dot(&vector_area)) / 3.0 }
    }

    /// The vector area of the fan from `apex` to a coedge.
    fn fan(&self, coedge: Coedge, apex: Point3) -> Vec3 {
        let edge = &self.edges[coedge.edge];
        let ([from, to], sweep) = (edge.vertices.map(|vertex| self.vertices[vertex]), edge.range[1] - edge.range[0]);
        let bulge = match edge.curve {
            Curve::Line { .. } => Vec3::zeros(),
            Curve::Ellipse { major, minor, .. } => major.cross(&minor) * (sweep - sweep.sin()),
            Curve::Spline(_) => nodes(edge).into_iter().map(|(p, step)| (p - from).cross(&step)).sum(),
        };
        ((from - apex).cross(&(to - apex)) + bulge) * if coedge.forward { 0.5 } else { -0.5 }
    }

    /// Points along a loop on a curved surface, each with the weighted tangent that it stands for.
    fn steps(&self, ring: &[Coedge], chart: &Chart) -> Vec<(Point3, Vec3)> {
        let mut steps = Vec::new();
        for coedge in ring {
            let edge = &self.edges[coedge.edge];
            let first = steps.len();
            let [start, end] = [0.0, 1.0].map(|share| edge.point(share));
            let [from, to] = edge.vertices.map(|vertex| self.vertices[vertex]);
            steps.push((edge.point(1e-4), start - from));
            if is_even(edge, chart) {
                let [first, last] = edge.range;
                steps.push((edge.point(0.5), edge.curve.velocity(first.midpoint(last)) * (last - first)));
            } else {
                steps.extend(nodes(edge));
            }
            steps.push((edge.point(1.0 - 1e-4), to - end));
            if !coedge.forward {
                steps[first..].reverse();
                steps[first..].iter_mut().for_each(|(_, step)| *step = -*step);
            }
        }
        steps
    }
}

struct Measure {
    area: f64,
    /// Of the cone from the solid's first vertex to the face.
    volume: f64,
}

/// Whether the edge is a ruling or a circle about the axis, along which one point stands for all.
fn is_even(edge: &Edge, chart: &Chart) -> bool {
    match edge.curve {
        Curve::Line { .. } => true,
        Curve::Ellipse { center, major, minor } => {
            let normal = major.cross(&minor).normalize();
            normal.cross(&chart.axis).norm() + (center - chart.origin).cross(&chart.axis).norm() / major.norm() < 1e-9
        }
        Curve::Spline(_) => false,
    }
}

/// The quadrature points of an edge, with their weighted tangents, in stretches that are smooth and turn little.
fn nodes(edge: &Edge) -> Vec<(Point3, Vec3)> {
    let stops = match &edge.curve {
        Curve::Spline(spline) => spline.knots_between(edge.range[0], edge.range[1]).iter().map(|k| k.t).collect(),
        curve => curve.samples(edge.range, f64::INFINITY),
    };
    let weighted = stops
        .windows(2)
        .flat_map(|w| GAUSS.map(|(share, weight)| (w[0] + (w[1] - w[0]) * share, weight * (w[1] - w[0]))));
    weighted.map(|(t, weight)| (edge.curve.point(t), edge.curve.velocity(t) * weight)).collect()
}

/// The area to the left of a loop on a curved surface, and the flux through it of the vector from the chart's origin.
fn around_loop(chart: &Chart, steps: &[(Point3, Vec3)]) -> Vec2 {
    let start = chart.place(steps[0].0);
    let (mut place, mut turned, mut sums) = (start, 0.0, Vec2::zeros());
    for &(p, step) in steps {
        place = chart.beside(chart.place(p), place);
        let radial = (p - chart.origin).reject_from_normalized(chart.axis);
        let turn = radial.cross(&step).dot(&chart.axis) / radial.norm_squared().max(f64::MIN_POSITIVE);
        sums -= up_to(chart, place.y) * turn;
        turned += turn;
    }
    // What the edges' turns lack of a whole number was turned at a corner on a pole.
    let cornered = (turned / TAU).round() * TAU - turned;
    let heights = steps.iter().map(|(p, _)| chart.place(*p).y);
    let pole = chart.poles().pop().filter(|top| cornered.abs() > 1e-3 && heights.fold(f64::MIN, f64::max) > top - 1e-2);
    sums -= pole.map_or(Vec2::zeros(), |top| up_to(chart, top) * cornered);
    // A loop around the tube of a torus does not close in the chart.
    sums + (up_to(chart, chart.beside(start, place).y) - up_to(chart, start.y)) * start.x
}

/// The area and the flux of one radian of the surface, from its first pole (or from zero) up to `y`.
fn up_to(chart: &Chart, y: f64) -> Vec2 {
    match (chart.surface, chart.tube()) {
        (_, Some((major, minor))) => {
            let primitive = |y: f64| {
                let flux =
                    major * minor * (1.5 * y + 0.25 * (2.0 * y).sin()) + (major.powi(2) + minor.powi(2)) * y.sin();
                Vec2::new(major * y + minor * y.sin(), flux) * minor
            };
            primitive(y) - primitive(chart.poles().first().copied().unwrap_or(0.0))
        }
        (Surface::Cylinder { radius, .. }, _) => Vec2::new(1.0, radius) * radius * y,
        (Surface::Cone { slope, .. }, _) => Vec2::new(slope * slope.hypot(1.0) * y * y / 2.0, 0.0),
        _ => Vec2::zeros(),
    }
}
