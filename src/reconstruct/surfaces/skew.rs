//! Cylinders at a compound angle. No view shows such an axis at its true slant, but each shows two silhouettes that
//! are a diameter apart.

use super::drum;
use crate::geom::{BoundedSurface, Box2, Curve, Curve2, Point2, Point3, Surface, perpendicular, prelude::*};
use crate::reconstruct::evidence::Evidence;
use crate::reconstruct::indexed_view::IndexedView;

/// Two parallel slanted lines that stand abreast.
struct Band {
    /// The plane that the view sees edge-on midway between them.
    middle: Surface,
    width: f64,
    ends: [Point3; 4],
}

/// One view at least must show a mouth, which is a free curve on which both silhouettes end.
pub fn cylinders(evidence: &Evidence) -> Vec<BoundedSurface> {
    let mut found = Vec::new();
    for facing in &evidence.views {
        let at_mouths = bands(facing, |line| ends_on_a_free_curve(line, facing));
        let beside = evidence.views.iter().filter(|other| perpendicular(other.frame.toward, facing.frame.toward));
        for other in beside.filter(|_| !at_mouths.is_empty()) {
            let (shared, theirs) = (facing.frame.toward.cross(&other.frame.toward), bands(other, |_| true));
            let stretch = |band: &Band| Box2::around(band.ends.map(|end| Point2::from([end.coords.dot(&shared); 2])));
            for own in &at_mouths {
                evidence.effort.spend(1 + theirs.len() / 50);
                let is_alike = |band: &&Band| {
                    (band.width - own.width).abs() <= 2.0 * facing.reach() && stretch(band).overlaps(&stretch(own))
                };
                found.extend(theirs.iter().filter(is_alike).filter_map(|band| cylinder([own, band], evidence)));
            }
        }
    }
    found
}

fn cylinder([a, b]: [&Band; 2], evidence: &Evidence) -> Option<BoundedSurface> {
    let curves = a.middle.meet(&b.middle, evidence.bounds, evidence.tolerance.same);
    let &Curve::Line { origin, direction: axis } = curves.first()? else { return None };
    let (radius, length) = (a.width / 2.0, evidence.bounds.size().norm());
    let domain = drum(origin, axis, radius, [-length, length], evidence);
    Some(BoundedSurface { surface: Surface::Cylinder { origin, axis, radius }, domain })
}

fn ends_on_a_free_curve(line: &Curve2, indexed: &IndexedView) -> bool {
    let loose = indexed.tolerance.loose;
    line.ends().into_iter().any(|end| {
        let mut near = indexed.strokes_near(Box2::around([end]).grown(loose)).map(|(_, stroke)| &stroke.curve);
        near.any(|curve| matches!(curve, Curve2::Free(_)) && curve.distance(end) <= loose)
    })
}

fn bands(indexed: &IndexedView, wanted: impl Fn(&Curve2) -> bool) -> Vec<Band> {
    let (frame, loose) = (indexed.frame, indexed.tolerance.loose);
    let is_slanted = |curve: &&Curve2| matches!(curve, Curve2::Line(a, b) if (b - a).abs().min() > loose);
    let mut lines = Vec::from_iter(indexed.curves().filter(is_slanted).filter(|line| wanted(line)).map(Curve2::ends));
    // The longer of two gives their direction more accurately.
    lines.sort_by(|[a, b], [p, q]| p.distance(*q).total_cmp(&a.distance(*b)));
    let band = |[a, b]: [Point2; 2], [p, q]: [Point2; 2]| {
        let way = (b - a).normalize();
        indexed.width_between([a, b], [p, q]).map(|width| Band {
            middle: Surface::plane_through(frame.lift(a.midpoint(p), 0.0), frame.lift_vector(way.quarter_turn())),
            width: width.abs(),
            ends: [a, b, p, q].map(|end| frame.lift(end, 0.0)),
        })
    };
    let pairs = lines.iter().enumerate().flat_map(|(i, &long)| lines[i + 1..].iter().map(move |&short| (long, short)));
    pairs.filter_map(|(long, short)| band(long, short)).collect()
}
