//! The distance within which a STEP file says that things which meet are one.

use crate::geom::{Curve, Point3, Surface, prelude::*};
use crate::solid::{Smooth, Support};

/// What CAD systems work to, in millimetres.
const FINEST: f64 = 1e-6;
/// Covers the gaps between the points that are measured, and a reader's own rounding.
const MARGIN: f64 = 1.25;
/// Into how many stretches an edge is cut to measure it. A prime, so as not to keep in step with its knots.
const STRETCHES: u32 = 17;

/// A round figure that no gap between a vertex, its edges and their faces exceeds.
pub fn uncertainty(smooth: &Smooth) -> f64 {
    let (solid, mut widest) = (&smooth.solid, 0.0);
    let mut supports: Vec<Vec<Support>> = vec![Vec::new(); solid.edges.len()];
    for (index, face) in smooth.faces() {
        face.coedges().for_each(|coedge| supports[coedge.edge].push(smooth.support(index)));
    }
    for (edge, supports) in solid.edges.iter().zip(supports).filter(|(_, supports)| !supports.is_empty()) {
        let ends = edge.vertices.map(|vertex| solid.vertices[vertex]);
        widest = edge.point(0.0).distance(ends[0]).max(edge.point(1.0).distance(ends[1])).max(widest);
        for p in (0..=STRETCHES).map(|i| edge.point(f64::from(i) / f64::from(STRETCHES))).chain(ends) {
            widest = supports.iter().map(|support| support.distance(p)).fold(widest, f64::max);
        }
        let surfaces = Vec::from_iter(supports.iter().filter_map(Support::analytic));
        // Such a spline is written as the conic that it stands for.
        if let (Curve::Spline(_), &[a, b]) = (&edge.curve, &surfaces[..])
            && super::curve::is_open_conic(edge, &surfaces)
        {
            widest = ends.into_iter().map(|end| distance_to_meeting(a, b, end)).fold(widest, f64::max);
        }
    }
    rounded_up((MARGIN * widest).max(FINEST))
}

/// From `p`, which is near both surfaces, to the curve in which they cross.
fn distance_to_meeting(a: Surface, b: Surface, p: Point3) -> f64 {
    let ((s, m), (t, n)) = (a.locate(p), b.locate(p));
    Some((n * s - m * t).norm() / m.cross(&n).norm()).filter(|distance| distance.is_finite()).unwrap_or(0.0)
}

/// To 1, 2 or 5 times a power of ten.
fn rounded_up(distance: f64) -> f64 {
    let exponent = distance.log10().floor();
    let mut figures = [1, 2, 5, 10].into_iter().filter_map(|digit| format!("{digit}e{exponent}").parse().ok());
    figures.find(|&figure| figure >= distance).unwrap_or(distance)
}
