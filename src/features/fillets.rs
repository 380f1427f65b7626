//! Fillets whose tangent edges are not drawn, so that only a view from the side shows them.

use super::bands::WIDEST;
use super::survey::Survey;
use crate::geom::{Curve2, Frame, Side, Vec3, clusters, prelude::*};
use std::f64::consts::FRAC_PI_2;

/// In radians: how near a fillet's arc is to a quarter turn.
const QUARTER_PLAY: f64 = 0.02;

/// A quarter circle in a side view, which may join a floor to a wall. Seen from below, the rounded edge of a boss is one
/// too, with the top of the boss for its floor.
#[derive(Clone, Copy)]
pub struct Fillet {
    pub radius: f64,
    pub floor: f64,
    /// Points from the wall over the floor.
    inward: Vec3,
    /// The place of the wall along that.
    wall: f64,
}

/// In groups of one radius and one floor.
pub fn find(frame: Frame, survey: &Survey) -> Vec<Vec<Fillet>> {
    let mut found = Vec::new();
    for other in survey.beside(frame) {
        let up = other.frame.project_vector(frame.toward);
        for (curve, _) in &other.lines {
            let Curve2::Arc { center, radius, sweep, .. } = *curve else { continue };
            let inward = up.quarter_turn() * up.quarter_turn().dot(&(center - curve.point(0.5))).signum();
            let is_square = (center - curve.point(0.5)).angle_to(up + inward).abs() < QUARTER_PLAY;
            if (sweep - FRAC_PI_2).abs() < QUARTER_PLAY && is_square && radius < WIDEST * survey.size {
                let [floor, wall] = [up, inward].map(|way| center.coords.dot(&way) - radius);
                found.push(Fillet { radius, floor, inward: other.frame.lift_vector(inward), wall });
            }
        }
    }
    let reach = survey.drawing.tolerance.loose;
    let are_alike = |a: &Fillet, b: &Fillet| (a.radius - b.radius).abs().max((a.floor - b.floor).abs()) <= reach;
    let groups = clusters(&found, |fillet| fillet.floor, reach, are_alike);
    groups.iter().map(|group| group.iter().map(|&i| found[i]).collect()).collect()
}

impl Fillet {
    /// Whether the side, which has its region on the left, is the wall of this fillet.
    pub fn is_at(&self, side: &Side, frame: &Frame, reach: f64) -> bool {
        let inward = frame.project_vector(self.inward);
        match side.curve {
            Curve2::Line(a, b) => {
                side.direction(0.5).quarter_turn().dot(&inward) > 0.0
                    && [a, b].iter().all(|end| (end.coords.dot(&inward) - self.wall).abs() <= reach)
            }
            Curve2::Arc { center, radius, .. } => {
                let touch = center + inward * if side.forward { -radius } else { radius };
                (touch.coords.dot(&inward) - self.wall).abs() <= reach && side.curve.distance(touch) <= reach
            }
            Curve2::Free(_) => false,
        }
    }
}
