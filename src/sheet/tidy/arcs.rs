//! Arcs that were fitted to a piece of a circle which is also drawn.

use crate::geom::{Curve2, Index2, prelude::*};
use crate::sheet::Stroke;
use std::f64::consts::{PI, TAU};

/// Puts each arc that stays within `reach` of a longer one of about its radius on that one's circle.
pub fn adopt_circles(strokes: &mut [Stroke], reach: f64) {
    let mut arcs: Vec<usize> = (0..strokes.len()).filter(|&i| matches!(strokes[i].curve, Curve2::Arc { .. })).collect();
    arcs.sort_by(|&a, &b| strokes[b].curve.length().total_cmp(&strokes[a].curve.length()));
    let index = Index2::new(arcs.iter().map(|&i| strokes[i].curve.bounds().grown(reach)));
    for (rank, &i) in arcs.iter().enumerate() {
        let own = strokes[i].curve.clone();
        let Curve2::Arc { radius: own_radius, sweep, .. } = own else { continue };
        let hugged = |&longer: &usize| {
            let Curve2::Arc { center, radius, .. } = strokes[arcs[longer]].curve else { return false };
            let on_circle = |k: u8| (own.point(f64::from(k) / 4.0 * 0.99).distance(center) - radius).abs() <= reach;
            longer < rank && (radius - own_radius).abs() < 0.05 * radius && (0..=4).all(on_circle)
        };
        if let Some(longer) = index.overlapping(own.bounds()).filter(hugged).min()
            && let Curve2::Arc { center, radius, .. } = strokes[arcs[longer]].curve
        {
            let [start, end] = own.ends().map(|end| (end - center).to_angle());
            let change = (end - start - sweep + PI).rem_euclid(TAU) - PI;
            strokes[i].curve = Curve2::Arc { center, radius, start, sweep: (sweep + change).min(TAU) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point2;

    #[test]
    fn only_an_arc_that_hugs_the_circle_is_moved() {
        let arc =
            |lift: f64, radius: f64| Curve2::Arc { center: Point2::new(lift, 0.0), radius, start: -0.2, sweep: 0.4 };
        let mut strokes =
            [Curve2::circle(Point2::origin(), 10.0), arc(-0.01, 10.01), arc(0.0, 10.1)].map(Stroke::proposed);
        adopt_circles(&mut strokes, 0.002);
        assert!(matches!(strokes[1].curve, Curve2::Arc { center, radius: 10.0, .. } if center == Point2::origin()));
        assert_eq!(strokes[2].curve, arc(0.0, 10.1));
    }
}
