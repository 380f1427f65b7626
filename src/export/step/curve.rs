//! The STEP entity for an edge's curve.

use super::entities::{Entities, Real};
use crate::geom::{Curve, Knot, Surface, prelude::*};
use crate::solid::Edge;

/// `surfaces` are those of the faces that the edge borders.
pub fn entities(edge: &Edge, surfaces: &[Surface]) -> Entities {
    match &edge.curve {
        Curve::Line { direction, .. } => {
            let vector = Entities::new("VECTOR('', @, 1.0)", [Entities::direction(*direction)]);
            Entities::new("LINE('', @, @)", [Entities::point(edge.point(0.0)), vector])
        }
        &Curve::Ellipse { center, major, minor } => {
            let placement = Entities::placement(center, major.cross(&minor), major);
            match edge.curve.radius() {
                Some(radius) => Entities::placed("CIRCLE", placement, &[radius]),
                None => Entities::placed("ELLIPSE", placement, &[major.norm(), minor.norm()]),
            }
        }
        Curve::Spline(spline) => {
            open_conic(edge, surfaces).unwrap_or_else(|| b_spline(&spline.knots_between(edge.range[0], edge.range[1])))
        }
    }
}

pub fn is_open_conic(edge: &Edge, surfaces: &[Surface]) -> bool {
    open_conic(edge, surfaces).is_some()
}

/// The hyperbola or parabola in which a plane cuts a cone.
fn open_conic(edge: &Edge, surfaces: &[Surface]) -> Option<Entities> {
    let (&[plane @ Surface::Plane { normal, .. }, Surface::Cone { apex, axis, slope }]
    | &[Surface::Cone { apex, axis, slope }, plane @ Surface::Plane { normal, .. }]) = surfaces
    else {
        return None;
    };
    // With x along the shadow of the axis, from the foot of the apex, the curve is y² = ax² + 2bx + c.
    let opening = axis.reject_from_normalized(normal).try_unit()?;
    let (gap, secant_squared) = (-plane.distance(apex), 1.0 + slope * slope);
    let (sin, cos) = (axis.dot(&opening), axis.dot(&normal));
    let a = secant_squared * sin * sin - 1.0;
    let b = secant_squared * sin * cos * gap;
    let c = (secant_squared * cos * cos - 1.0) * gap * gap;
    let pole = normal * opening.cross(&(edge.point(1.0) - edge.point(0.0))).dot(&normal).signum();
    let placed = |kind: &str, x: f64, sizes: &[f64]| {
        let placement = Entities::placement(apex + normal * gap + opening * x, pole, opening);
        sizes.iter().all(|&size| size > 1e-6).then(|| Entities::placed(kind, placement, sizes))
    };
    if a.abs() < 1e-10 {
        placed("PARABOLA", -c / (2.0 * b), &[b / 2.0])
    } else if a > 1e-4 {
        let waist = b * b / a - c;
        placed("HYPERBOLA", -b / a, &[(waist / a).sqrt(), waist.sqrt()])
    } else {
        None
    }
}

/// A Hermite spline is a cubic B-spline with double knots.
pub fn b_spline(knots: &[Knot]) -> Entities {
    let inner = knots.windows(2).flat_map(|w| {
        let third = (w[1].t - w[0].t) / 3.0;
        [w[0].point + w[0].velocity * third, w[1].point - w[1].velocity * third]
    });
    let controls = [knots[0].point].into_iter().chain(inner).chain([knots[knots.len() - 1].point]);
    let controls: Vec<Entities> = controls.map(Entities::point).collect();
    let values: Vec<String> = knots.iter().map(|knot| Real(knot.t - knots[0].t).to_string()).collect();
    let text = format!(
        "B_SPLINE_CURVE_WITH_KNOTS('', 3, ({}), .UNSPECIFIED., .F., .F., (4, {}4), ({}), .UNSPECIFIED.)",
        vec!["@"; controls.len()].join(", "),
        "2, ".repeat(knots.len() - 2),
        values.join(", "),
    );
    Entities::new(text, controls)
}
