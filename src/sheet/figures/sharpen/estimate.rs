//! The likeliest values of the unknowns, as one equation after another is found to hold.
//!
//! This is a Kalman filter whose measurements are exact: each equation moves the values by least squares, and
//! takes away the freedom that it has used.

use crate::geom::{Point2, prelude::*};
use crate::sheet::figures::fit::{Equation, Node, Quantity, Unknown, Values};
use nalgebra::Matrix3;

/// The covariance takes the square of this many numbers: 70 MB.
const MOST_UNKNOWNS: usize = 3000;
/// Changes to the covariance. This many take about two seconds, and later equations are then not taken.
const MOST_WORK: usize = 1_500_000_000;
/// In grains: a quantity that is uncertain by less is fixed by the earlier equations.
const FIXED: f64 = 0.004;
/// In grains: what is left of an equation that follows from others, before the values have settled.
const IMPLIED: f64 = 0.1;
/// In grains: smaller moves and misfits are rounding.
const NEGLIGIBLE: f64 = 1e-10;
/// In grains: equations are met if no more than this is left.
const MET: f64 = 1e-6;
/// In grains, round by round: an equation is passed over if its quantity is uncertain by less.
const LEAST_NEW: [f64; 5] = [FIXED, 0.03, 0.06, 0.12, 0.25];
/// A step that leaves no more than this share of a misfit needs no correction.
const LINEAR: f64 = 1e-3;
/// Settling may take a value this many times as far as it could be moved at first.
const SETTLING: f64 = 1.5;
/// It then has this share of its reach to spare, or it would bar every later equation that moves it at all.
const ROOM: f64 = 0.3;
/// Each sweep gains at least a digit.
const MOST_SWEEPS: usize = 30;

/// How far from where it is drawn something may be put.
#[derive(Clone)]
pub enum Leash {
    Coordinate(f64),
    /// The circle must pass within `reach` of these points.
    Circle {
        centre: Node,
        radius: Unknown,
        points: [Point2; 5],
        reach: f64,
    },
}

/// What is known of the unknowns before any equation.
#[derive(Default)]
pub struct Prior {
    pub drawn: Values,
    leashes: Vec<Leash>,
    covariances: Vec<(Unknown, Unknown, f64)>,
}

impl Prior {
    pub fn coordinate(&mut self, value: f64, deviation: f64, reach: f64) -> Unknown {
        let unknown = Unknown(self.leashes.len());
        self.drawn.0.push(value);
        self.leashes.push(Leash::Coordinate(reach));
        self.covariances.push((unknown, unknown, deviation * deviation));
        unknown
    }

    /// The centre and radius of a circle that is known by points on it. A short arc leaves them far less
    /// certain than its points, and tied to each other.
    pub fn circle(
        &mut self,
        center: Point2,
        radius: f64,
        signs: crate::geom::Vec2,
        points: [Point2; 5],
        [deviation, reach]: [f64; 2],
    ) -> (Node, Unknown) {
        let unknowns = [0, 1, 2].map(|k| Unknown(self.leashes.len() + k));
        let (centre, size) = (Node { unknowns: [unknowns[0], unknowns[1]], signs }, unknowns[2]);
        self.drawn.0.extend([center.x * signs.x, center.y * signs.y, radius]);
        self.leashes.extend(unknowns.map(|_| Leash::Circle { centre, radius: size, points, reach }));
        let slopes = points.map(|p| (p - center).normalize_or_zero().component_mul(&signs).push(1.0));
        // However short the arc, its radius is not in doubt by more than a quarter.
        let least = Matrix3::identity() * (4.0 * deviation / radius).powi(2);
        let information = slopes.iter().fold(least, |sum, slope| sum + slope * slope.transpose());
        let covariance = information.try_inverse().unwrap_or_else(Matrix3::identity) * deviation * deviation;
        self.covariances.extend((0..9).map(|k| (unknowns[k / 3], unknowns[k % 3], covariance[(k / 3, k % 3)])));
        (centre, size)
    }
}

/// How the unknowns move to change one quantity: by `moves` over `variance` for each unit.
struct Gain {
    moves: Vec<(usize, f64)>,
    variance: f64,
}

pub struct Estimate {
    prior: Prior,
    grain: f64,
    pub values: Values,
    /// Row by row.
    covariance: Vec<f64>,
    /// Without those that follow from the ones before them.
    taken: Vec<(Equation, Gain)>,
    /// For each unknown, how far an equation may take it from where it is drawn, as a share of its reach.
    most_strain: Vec<f64>,
    work: usize,
}

impl Estimate {
    /// `None` if the unknowns are too many.
    pub fn new(prior: Prior, grain: f64) -> Option<Self> {
        (prior.leashes.len() <= MOST_UNKNOWNS).then(|| {
            let (values, most_strain) = (prior.drawn.clone(), vec![1.0; prior.leashes.len()]);
            let mut estimate =
                Self { values, prior, grain, covariance: Vec::new(), taken: Vec::new(), most_strain, work: 0 };
            estimate.forget();
            estimate
        })
    }

    fn forget(&mut self) {
        let count = self.values.0.len();
        self.covariance.clear();
        self.covariance.resize(count * count, 0.0);
        self.prior.covariances.iter().for_each(|&(a, b, value)| self.covariance[a.0 * count + b.0] = value);
    }

    pub fn of(&self, quantity: &Quantity) -> f64 {
        quantity.value(&self.values)
    }

    /// Whether the equation holds from now on.
    pub fn take(&mut self, equation: Equation) -> bool {
        self.take_all([equation])
    }

    /// All of them, or none.
    pub fn take_all(&mut self, equations: impl IntoIterator<Item = Equation>) -> bool {
        let (first, mut undo) = (self.taken.len(), Vec::new());
        let mut holds = self.work < MOST_WORK;
        for equation in equations {
            let (shortfall, gain) = (equation.shortfall(&self.values), self.gain(&equation.quantity));
            holds &= shortfall.is_finite() && (gain.is_some() || shortfall.abs() <= IMPLIED * self.grain);
            if let Some(gain) = gain.as_ref().filter(|_| holds) {
                undo.extend(gain.moves.iter().map(|&(i, _)| (i, self.values.0[i])));
                holds &= gain.meet(&equation, &mut self.values).abs() <= IMPLIED * self.grain;
                holds &= gain.moves.iter().all(|&(i, _)| self.strain(Unknown(i)) <= self.most_strain[i]);
            }
            if !holds {
                break;
            }
            if let Some(gain) = gain {
                self.spend(&gain, 1.0);
                self.taken.push((equation, gain));
            }
        }
        if !holds {
            undo.into_iter().rev().for_each(|(i, value)| self.values.0[i] = value);
            self.taken.split_off(first).into_iter().rev().for_each(|(_, gain)| self.spend(&gain, -1.0));
        }
        holds
    }

    /// The standard deviation that the equations so far leave a quantity.
    pub fn doubt(&mut self, quantity: &Quantity) -> f64 {
        self.gain(quantity).map_or(0.0, |gain| gain.variance.sqrt())
    }

    /// Whether the equations so far leave a quantity no freedom.
    pub fn is_fixed(&mut self, quantity: &Quantity) -> bool {
        self.gain(quantity).is_none()
    }

    /// How far it has been moved, as a share of its reach.
    fn strain(&self, unknown: Unknown) -> f64 {
        match self.prior.leashes[unknown.0] {
            Leash::Coordinate(reach) => (self.values[unknown] - self.prior.drawn[unknown]).abs() / reach,
            Leash::Circle { centre, radius, points, reach } => {
                let gaps = points.map(|p| (p.distance(centre.at(&self.values)) - self.values[radius]).abs());
                gaps.into_iter().max_by(f64::total_cmp).unwrap_or(0.0) / reach
            }
        }
    }

    fn gain(&mut self, quantity: &Quantity) -> Option<Gain> {
        let count = self.values.0.len();
        let slopes =
            Vec::from_iter(quantity.unknowns().into_iter().map(|by| (by.0, quantity.slope(by, &mut self.values))));
        let mut moves = vec![0.0; count];
        for &(i, slope) in &slopes {
            moves.iter_mut().zip(&self.covariance[i * count..]).for_each(|(sum, value)| *sum += slope * value);
        }
        let variance: f64 = slopes.iter().map(|&(i, slope)| slope * moves[i]).sum();
        let least = NEGLIGIBLE * variance;
        let moves = moves.into_iter().enumerate().filter(|(_, value)| value.abs() > least);
        (variance > (FIXED * self.grain).powi(2)).then(|| Gain { moves: moves.collect(), variance })
    }

    /// Takes an equation's freedom out of the covariance, or with a `sense` of -1 puts it back.
    fn spend(&mut self, gain: &Gain, sense: f64) {
        let count = self.values.0.len();
        self.work += gain.moves.len().pow(2);
        // Unknowns that move together mostly follow each other, and a run of them is much quicker to work through.
        let moves = Vec::from_iter(gain.moves.iter().map(|&(_, share)| share));
        let mut rest = &moves[..];
        let runs = gain.moves.chunk_by(|a, b| a.0 + 1 == b.0);
        let runs = Vec::from_iter(runs.filter_map(|run| Some((run[0].0, rest.split_off(..run.len())?))));
        for &(i, own) in &gain.moves {
            let (row, factor) = (&mut self.covariance[i * count..(i + 1) * count], sense * own / gain.variance);
            for &(first, others) in &runs {
                row[first..].iter_mut().zip(others).for_each(|(value, other)| *value -= factor * other);
            }
        }
    }

    /// Meets the curved relations exactly, and works their gains out again where they hold.
    ///
    /// One that follows from the others seems a little new until they are met, and can then throw the values far off.
    /// So each round that does not converge passes over more of those that add little.
    pub fn settle(&mut self) {
        self.sweep();
        for least_new in LEAST_NEW {
            self.forget();
            for (equation, _) in std::mem::take(&mut self.taken) {
                let gain =
                    self.gain(&equation.quantity).filter(|gain| gain.variance > (least_new * self.grain).powi(2));
                if let Some(gain) = gain {
                    self.spend(&gain, 1.0);
                    self.taken.push((equation, gain));
                }
            }
            if self.sweep() || self.work > MOST_WORK {
                break;
            }
        }
        let with_room = |i: usize| (self.strain(Unknown(i)) + ROOM).clamp(1.0, SETTLING + ROOM);
        self.most_strain = (0..self.values.0.len()).map(with_room).collect();
    }

    fn worst_misfit(&self) -> f64 {
        let misfits = self.taken.iter().map(|(equation, _)| equation.shortfall(&self.values).abs());
        misfits.max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// Whether all the equations are met in the end.
    fn sweep(&mut self) -> bool {
        let mut best = (self.worst_misfit(), self.values.clone());
        for _ in 0..MOST_SWEEPS {
            if best.0 <= NEGLIGIBLE * self.grain {
                break;
            }
            for (equation, gain) in &self.taken {
                gain.meet(equation, &mut self.values);
            }
            let is_sound =
                || (0..self.values.0.len()).all(|i| self.strain(Unknown(i)) <= SETTLING * self.most_strain[i]);
            if self.worst_misfit() < best.0 && is_sound() {
                best = (self.worst_misfit(), self.values.clone());
            }
        }
        self.values = best.1;
        best.0 <= MET * self.grain
    }

    pub fn finish(mut self) -> Values {
        if !self.sweep() {
            self.settle();
        }
        let (unknowns, relations, misfit) = (self.values.0.len(), self.taken.len(), self.worst_misfit() / self.grain);
        log::debug!("sharpened {unknowns} unknowns by {relations} relations, met to {misfit:.1e} grains");
        self.values
    }
}

impl Gain {
    /// Moves the values as far as meets the equation best, and returns what it still lacks. The slopes of a curved
    /// relation change on the way, so a step is corrected, or taken back.
    fn meet(&self, equation: &Equation, values: &mut Values) -> f64 {
        let before = equation.shortfall(values);
        self.apply(before, values);
        let after = equation.shortfall(values);
        if after.abs() <= LINEAR * before.abs() {
            return after;
        }
        let further = before * (after / (before - after)).clamp(-1.0, 1.0);
        self.apply(further, values);
        let last = equation.shortfall(values);
        if last.abs() <= before.abs() {
            return last;
        }
        self.apply(-before - further, values);
        before
    }

    fn apply(&self, shortfall: f64, values: &mut Values) {
        self.moves.iter().for_each(|&(i, share)| values.0[i] += share * shortfall / self.variance);
    }
}
