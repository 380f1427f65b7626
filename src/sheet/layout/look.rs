//! A square-on view has circles, or lines at right angles to each other. A pictorial one has ellipses, and slanted lines.

use crate::geom::{Curve2, prelude::*};
use crate::sheet::linework::{Linework, Role};
use std::f64::consts::PI;

// Shares of the length of a figure's visible lines.
/// What a pictorial view has at most of one kind, and what counts as none.
const MOST_SQUARE: f64 = 0.06;
const MOST_ROUND: f64 = 0.25;
const MOST_SURELY_ROUND: f64 = 0.1;
const MOST_LEVEL: f64 = 0.8;
const NONE: f64 = 0.02;
/// What ellipses take at least, where right angles turn up by chance.
const ELLIPTIC: f64 = 0.2;
/// Lines at 30° that take this much are two axes of an isometric, whose chamfered corners may be level.
const ISOMETRIC_AXES: f64 = 0.4;

/// In radians. An ellipse that was plotted as chords comes out as arcs, but not of a third of a turn.
const SURELY_ROUND: f64 = 2.0 * PI / 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    SquareOn,
    /// A picture, or a view of slanted faces.
    Askew,
    /// Upright lines, among slanted ones and ellipses.
    Pictorial,
}

struct Shares {
    by_degree: [f64; 180],
    round: f64,
    surely_round: f64,
    free: f64,
}

impl Look {
    pub fn of(linework: &Linework, marks: &[usize]) -> Self {
        let Shares { by_degree, round, surely_round, free } = Shares::of(linework, marks);
        let (level, upright) = (by_degree[0], by_degree[90]);
        let square = (0..90).map(|degree| f64::min(by_degree[degree], by_degree[degree + 90])).fold(0.0, f64::max);
        let [left, right] =
            [&by_degree[95..175], &by_degree[5..85]].map(|slants| slants.iter().copied().fold(0.0, f64::max));
        let has_axes = by_degree[30].min(by_degree[150]) > NONE && surely_round < MOST_SURELY_ROUND;
        let is_isometric = has_axes && (level < NONE || by_degree[30] + by_degree[150] > ISOMETRIC_AXES);
        let is_askew = square < MOST_SQUARE && round < MOST_ROUND && level + upright < MOST_LEVEL;
        let is_axonometric = free > ELLIPTIC && round < NONE && left.min(right) > NONE && level < ELLIPTIC / 2.0;
        let only_stands =
            (NONE..MOST_LEVEL).contains(&upright) && level.max(square) < NONE && surely_round < MOST_SURELY_ROUND;
        match () {
            () if only_stands || (is_isometric || is_axonometric) && upright > NONE => Self::Pictorial,
            () if is_askew || is_isometric || is_axonometric => Self::Askew,
            () => Self::SquareOn,
        }
    }
}

impl Shares {
    fn of(linework: &Linework, marks: &[usize]) -> Self {
        let mut shares = Self { by_degree: [0.0; 180], round: 0.0, surely_round: 0.0, free: 0.0 };
        let visible = || marks.iter().copied().filter(|&i| linework.marks[i].role == Role::Visible);
        let total = linework.length(visible());
        for mark in visible().map(|i| &linework.marks[i]) {
            let share = mark.curve.length() / total;
            match mark.curve {
                Curve2::Line(a, b) => {
                    shares.by_degree[((b - a).to_angle().rem_euclid(PI).to_degrees().round() as usize) % 180] += share
                }
                Curve2::Arc { sweep, .. } => {
                    shares.round += share;
                    shares.surely_round += if sweep >= SURELY_ROUND { share } else { 0.0 };
                }
                Curve2::Free(_) => shares.free += share,
            }
        }
        shares
    }
}
