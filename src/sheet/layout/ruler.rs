//! What a figure shows along one direction, and how two such records fit each other.

use crate::geom::{Box2, Curve2, sorted};
use crate::sheet::plane::{self, nearest_in};

/// A line that is out of place is so by at most this share of its view: 3 mm on a view as wide as a hand.
const SLIP: f64 = 0.05;

#[derive(Clone, Debug)]
pub struct Ruler {
    /// Where the figure starts and ends, with and without the lines that stick out.
    lows: [f64; 2],
    highs: [f64; 2],
    /// Where lines end and arcs turn back, in order.
    stations: Vec<f64>,
    /// The stations of arcs, which stay exact where line ends are sloppy.
    firm: Vec<f64>,
}

/// How one ruler lies along another.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// What to add to the second's coordinates.
    pub offset: f64,
    /// The difference in their lengths, as a share of the longer.
    pub misfit: f64,
    /// The share of the sparser one's stations that the other has too.
    pub share: f64,
    pub matches: usize,
    /// How many of their two ends coincide.
    pub flush_ends: usize,
    /// Whether the first lies within the second, and the second within the first.
    pub within: [bool; 2],
}

impl Ruler {
    pub fn new<'a>(curves: impl Iterator<Item = &'a Curve2>, axis: usize, boxes: [Box2; 2], slack: f64) -> Self {
        let (lows, highs) = (boxes.map(|bounds| bounds.min[axis]), boxes.map(|bounds| bounds.max[axis]));
        let (mut stations, mut firm) = ([lows, highs].concat(), Vec::new());
        for curve in curves {
            let list = if matches!(curve, Curve2::Arc { .. }) { &mut firm } else { &mut stations };
            list.extend(plane::loose_ends(curve).map(|end| end[axis]).chain(plane::extremes(curve, axis)));
        }
        stations.extend(&firm);
        stations.sort_by(f64::total_cmp);
        let middle = |group: &[f64]| group[group.len() / 2];
        let stations = stations.chunk_by(|a, b| b - a <= slack / 2.0).map(middle).collect();
        Self { lows, highs, stations, firm: sorted(firm, 1e-5 * slack) }
    }

    /// The same record after multiplying its coordinates by `factor` and adding `shift`.
    pub fn placed(&self, factor: f64, shift: f64) -> Self {
        let place = |value: f64| value * factor + shift;
        let list = |values: &[f64]| sorted(values.iter().copied().map(place), 0.0);
        let (lows, highs) = if factor > 0.0 { (self.lows, self.highs) } else { (self.highs, self.lows) };
        Self { lows: lows.map(place), highs: highs.map(place), stations: list(&self.stations), firm: list(&self.firm) }
    }

    pub fn length(&self) -> f64 {
        self.highs[1] - self.lows[1]
    }

    pub fn middle(&self) -> f64 {
        self.lows[1].midpoint(self.highs[1])
    }

    fn lengths(&self) -> impl Iterator<Item = f64> {
        self.lows.iter().flat_map(|low| self.highs.iter().map(move |high| high - low))
    }

    pub fn misfit(&self, other: &Self) -> f64 {
        let misfits = self.lengths().flat_map(|a| other.lengths().map(move |b| (a - b).abs() / a.max(b)));
        misfits.fold(1.0, f64::min)
    }

    /// The offset at which most stations coincide. `in_line` says that zero is expected.
    pub fn fit(&self, other: &Self, in_line: bool, slack: f64) -> Fit {
        let misfit = self.misfit(other);
        let mut offsets: Vec<f64> = in_line.then_some(0.0).into_iter().collect();
        let mut pair = |own: &[f64], theirs: &[f64]| {
            offsets.extend(own.iter().flat_map(|a| theirs.iter().map(move |b| a - b)));
        };
        pair(&[self.lows[1], self.lows[0]], &[other.lows[1], other.lows[0]]);
        pair(&[self.highs[1], self.highs[0]], &[other.highs[1], other.highs[0]]);
        // A line that overshoots hides the true end among the next few stations.
        let (own, theirs) = (&self.stations, &other.stations);
        pair(&own[..own.len().min(3)], &theirs[..theirs.len().min(3)]);
        pair(&own[own.len().saturating_sub(3)..], &theirs[theirs.len().saturating_sub(3)..]);
        // A section or a faulty outline does not reach the part's ends, so other stations must tell.
        if misfit * self.length() > 2.0 * slack && self.stations.len() * other.stations.len() < 40_000 {
            let tips = |ruler: &Self| [ruler.lows[1], ruler.highs[1]];
            pair(&self.stations, &tips(other));
            pair(&tips(self), &other.stations);
        }
        let merit = |fit: &Fit| {
            let expected = if in_line && fit.offset == 0.0 {
                1.5 + [0.2, 0.2, 3.0][fit.flush_ends] * fit.matches as f64
            } else {
                0.0
            };
            fit.matches as f64 + fit.flush_ends as f64 + expected + f64::from(u8::from(fit.within != [false; 2]))
        };
        let fits = offsets.into_iter().map(|offset| self.fit_at(other, offset, misfit, slack));
        let best = fits.reduce(|best, fit| if merit(&fit) > merit(&best) { fit } else { best });
        let best = best.unwrap_or_else(|| self.fit_at(other, 0.0, misfit, slack));
        if in_line && best.offset == 0.0 {
            best
        } else {
            Fit { offset: self.refined(other, best.offset, slack), ..best }
        }
    }

    /// How many stations coincide at this offset, but for a slip of the pen.
    pub fn rough_matches(&self, other: &Self, offset: f64) -> usize {
        self.fit_at(other, offset, 0.0, SLIP * self.length()).matches
    }

    fn fit_at(&self, other: &Self, offset: f64, misfit: f64, slack: f64) -> Fit {
        let matched = other.stations.iter().filter(|&&at| nearest_in(&self.stations, at + offset, slack).is_some());
        let fewer = self.stations.len().min(other.stations.len());
        let matches = matched.count().min(fewer);
        let flush = |own: [f64; 2], theirs: [f64; 2]| {
            usize::from(own.iter().any(|a| theirs.iter().any(|b| (a - b - offset).abs() <= 2.0 * slack)))
        };
        let (below, above) = (self.lows[1] - other.lows[1] - offset, other.highs[1] + offset - self.highs[1]);
        Fit {
            offset,
            misfit,
            share: matches as f64 / fewer as f64,
            matches,
            flush_ends: flush(self.lows, other.lows) + flush(self.highs, other.highs),
            within: [below.min(above) >= -2.0 * slack, below.max(above) <= 2.0 * slack],
        }
    }

    /// Of the offsets that the coinciding stations give, the one that several give exactly, or else the middle one.
    fn refined(&self, other: &Self, offset: f64, slack: f64) -> f64 {
        let offsets = |own: &[f64], theirs: &[f64]| {
            sorted(theirs.iter().filter_map(|&at| Some(nearest_in(own, at + offset, slack)? - at)), -1.0)
        };
        let (firm, all) = (offsets(&self.firm, &other.firm), offsets(&self.stations, &other.stations));
        let exact = [&all, &firm].into_iter().flat_map(|offsets| offsets.chunk_by(|a, b| b - a <= 1e-5 * slack));
        let commonest = exact.max_by_key(|alike| alike.len()).filter(|alike| alike.len() > 1).map(|alike| alike[0]);
        commonest.or(plane::quantile(firm, 0.5)).or(plane::quantile(all, 0.5)).unwrap_or(offset)
    }
}
