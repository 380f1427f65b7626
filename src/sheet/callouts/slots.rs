//! A depth that is called out at the round end of a slot, as in `2X R ↧8`, holds for the whole slot.

use crate::geom::{Curve2, Point2, prelude::*};
use crate::sheet::{CalledHole, Style, View, plane};
use std::f64::consts::PI;

/// Makes a blind hole that is one end of a slot the slot. False if its other end has been taken already.
pub fn complete(hole: &mut CalledHole, view: &View, slack: f64) -> bool {
    if !hole.is_blind() || hole.mouth() > hole.diameter {
        return true;
    }
    hole.slot_end = other_end(hole, view, slack);
    hole.point_angle = hole.slot_end.map(|_| PI).or(hole.point_angle);
    view.holes.iter().all(|known| known.slot_end.is_none_or(|end| end.distance(hole.center) > slack))
}

/// The centre of the half circle that faces the hole's own, at the far end of a line that joins them.
fn other_end(hole: &CalledHole, view: &View, slack: f64) -> Option<Point2> {
    let curves = || view.strokes.iter().filter(|stroke| stroke.style == Style::Visible).map(|stroke| &stroke.curve);
    let halves = curves().filter_map(|curve| match *curve {
        Curve2::Arc { center, radius, sweep, .. }
            if (2.0 * radius - hole.diameter).abs() <= slack && (sweep - PI).abs() * radius <= slack =>
        {
            Some((center, curve))
        }
        _ => None,
    });
    let (_, own) = halves.clone().find(|(center, _)| center.distance(hole.center) <= slack)?;
    let [corner, _] = own.ends();
    let is_joined = |far: &Curve2| {
        let mut sides = curves().filter(|side| plane::is_line(side) && side.distance(corner) <= slack);
        far.direction(0.5).dot(&own.direction(0.5)) < 0.0 && sides.any(|side| side.distance(far.point(1.0)) <= slack)
    };
    let is_ahead = |center: &Point2| (center - hole.center).dot(&(own.point(0.5) - hole.center)) < 0.0;
    halves.filter(|(center, far)| is_ahead(center) && is_joined(far)).map(|(center, _)| center).next()
}
