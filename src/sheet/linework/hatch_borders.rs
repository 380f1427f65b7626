//! Edges in the linetype of a centre line. A short chain line plots as a solid one, so the drafter does not notice.

use super::{Linework, Role};
use crate::geom::{Curve2, Index2};

/// A hatching's polygon is off its arcs by the sag of its chords, which is less than this share of their length.
const SAG: f64 = 0.01;

/// Takes for an edge each chain line that runs along the border of a hatching from end to end. An axis runs on.
pub fn restore(linework: &mut Linework) {
    let rings = linework.hatched.iter().flatten();
    let sides = Vec::from_iter(
        rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| Curve2::Line(a, b))),
    );
    let index = Index2::new(sides.iter().map(Curve2::bounds));
    let is_border = |curve: &Curve2| {
        let reach = linework.slack + if matches!(curve, Curve2::Line(..)) { 0.0 } else { SAG * curve.length() };
        [0.0, 0.25, 0.5, 0.75, 1.0]
            .into_iter()
            .map(|t| curve.point(t))
            .all(|p| index.overlapping(crate::sheet::plane::around(p, reach)).any(|i| sides[i].distance(p) <= reach))
    };
    let borders = linework.select(|mark| !sides.is_empty() && mark.role == Role::Centre && is_border(&mark.curve));
    linework.assign(borders, Role::Visible);
}
