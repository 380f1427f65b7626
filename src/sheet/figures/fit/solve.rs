//! Weighted least squares under equations of falling rank.
//!
//! Each equation is made orthogonal to those before it. One that adds nothing is passed over, so the earlier
//! wins a conflict, and the others are met exactly, by the smallest weighted move.

use super::{Equation, Quantity, Skeleton, Unknown, Values};
use crate::geom::{Map, Set, UnionFind};
use nalgebra::DVector;

/// The work grows with the cube of the unknowns that are tied together, and takes about a second with this many.
const MOST_UNKNOWNS: usize = 800;
/// An equation is passed over if less than this share of it is new: it would move things a hundred times as
/// far as it asks.
const LEAST_NEW: f64 = 0.01;
/// Newton's method doubles the digits with each step, if it converges at all.
const MOST_STEPS: usize = 12;
/// In millimetres. What is smaller is rounding.
const SETTLED: f64 = 1e-10;

/// The ways in which some unknowns can still move.
pub struct Freedom {
    /// Each unknown's place in a vector, and how readily it moves.
    slots: Map<Unknown, (usize, f64)>,
    /// Orthonormal: the directions that equations have taken.
    taken: Vec<DVector<f64>>,
    /// The move that meets those equations.
    step: DVector<f64>,
}

impl Freedom {
    /// `None` if the unknowns are too many.
    pub fn of(skeleton: &Skeleton, unknowns: &[Unknown]) -> Option<Self> {
        let slot = |(slot, &unknown): (usize, &Unknown)| (unknown, (slot, skeleton.weight(unknown).sqrt().recip()));
        (unknowns.len() <= MOST_UNKNOWNS).then(|| Self {
            slots: unknowns.iter().enumerate().map(slot).collect(),
            taken: Vec::new(),
            step: DVector::zeros(unknowns.len()),
        })
    }

    /// Fixes a quantity at `change` from its value, to first order. False if it was fixed already.
    pub fn take(&mut self, quantity: &Quantity, change: f64, values: &mut Values) -> bool {
        let entry = |unknown: Unknown| {
            self.slots.get(&unknown).map(|&(slot, ease)| (slot, ease * quantity.slope(unknown, values)))
        };
        let row: Vec<(usize, f64)> = quantity.unknowns().into_iter().filter_map(entry).collect();
        let dot = |vector: &DVector<f64>| row.iter().map(|&(slot, slope)| slope * vector[slot]).sum::<f64>();
        let mut new = DVector::zeros(self.step.len());
        row.iter().for_each(|&(slot, slope)| new[slot] = slope);
        let whole = new.norm();
        for direction in &self.taken {
            let share = dot(direction);
            if share.abs() > f64::EPSILON {
                new.axpy(-share, direction, 1.0);
            }
        }
        let length = new.norm();
        // An equation whose terms cancel is left with the error of its slopes.
        if length <= LEAST_NEW * whole.max(LEAST_NEW) || !length.is_finite() {
            return false;
        }
        new /= length;
        let lacking = change - dot(&self.step);
        self.step.axpy(lacking / length, &new, 1.0);
        self.taken.push(new);
        true
    }

    fn advance(self, values: &mut Values) {
        self.slots.into_iter().for_each(|(unknown, (slot, ease))| values[unknown] += ease * self.step[slot]);
    }
}

/// The values that meet all that is `required`, then as many of the `asked` as can be, then of the `wished`.
/// Only what is tied to something asked moves. `None` if that is too much, or if no such values are found.
pub fn solve(skeleton: &Skeleton, required: &[Equation], asked: &[Equation], wished: &[Equation]) -> Option<Values> {
    let drawn = &skeleton.drawn;
    let all: Vec<&Equation> = required.iter().chain(asked).chain(wished).collect();
    let unknowns = tied_to(asked, &all, drawn.0.len());
    let moving: Set<Unknown> = unknowns.iter().copied().collect();
    let mut equations = all;
    equations.retain(|equation| equation.quantity.unknowns().iter().any(|unknown| moving.contains(unknown)));
    let mut values = drawn.clone();
    for _ in 0..MOST_STEPS {
        let mut freedom = Freedom::of(skeleton, &unknowns)?;
        // An equation that was passed over stays so: between the steps it may seem new.
        equations.retain(|equation| freedom.take(&equation.quantity, equation.shortfall(&values), &mut values));
        freedom.advance(&mut values);
        if equations.iter().all(|equation| equation.shortfall(&values).abs() <= SETTLED) {
            let unmoved =
                values.0.iter_mut().zip(&drawn.0).filter(|(value, drawn)| (**value - **drawn).abs() <= SETTLED);
            unmoved.for_each(|(value, drawn)| *value = *drawn);
            let holds = |equation: &Equation| {
                equation.shortfall(&values).abs() <= equation.shortfall(drawn).abs() + skeleton.tolerance.same
            };
            return required.iter().all(holds).then_some(values);
        }
    }
    None
}

/// The unknowns that the equations tie to those of `asked`.
fn tied_to(asked: &[Equation], equations: &[&Equation], count: usize) -> Vec<Unknown> {
    let mut sets = UnionFind::new(count);
    for equation in equations {
        equation.quantity.unknowns().windows(2).for_each(|pair| sets.join(pair[0].0, pair[1].0));
    }
    let roots: Set<usize> =
        asked.iter().flat_map(|equation| equation.quantity.unknowns()).map(|unknown| sets.root(unknown.0)).collect();
    (0..count).filter(|&i| roots.contains(&sets.root(i))).map(Unknown).collect()
}
