//! What one view says along one axis of space, and what speaks for it where another view differs.

use super::space_axis;
use crate::geom::{Curve2, Tolerance, sorted};
use crate::read::{Dimension, Measure};
use crate::sheet::View;
use crate::sheet::plane::{self, nearest_in};

/// A dimension's points lie within this share of a view's diagonal of it.
const MARGIN: f64 = 0.1;
/// A direction whose component along an axis exceeds this runs along it.
const ALONG: f64 = 0.999;
/// A line is slanted, and does not just lean, from this sine on: ten degrees.
const SLANTED: f64 = 0.17;
/// The steps of round sizes, in millimetres: a half, a sixteenth of an inch, and a tenth.
const ROUND_STEPS: [f64; 3] = [0.5, 25.4 / 16.0, 0.1];

/// All coordinates are those of space, and all lists of them are in order.
pub struct Positions<'a> {
    pub view: &'a View,
    /// The view's own axis, and -1 if it runs against that of space.
    pub axis: usize,
    pub sign: f64,
    pub tolerance: Tolerance,
    /// Each level line's position, and where it starts and ends along the view's other axis.
    pub levels: Vec<(f64, [f64; 2])>,
    /// Where its arcs turn back.
    pub rims: Vec<f64>,
    /// The level lines and the rims.
    pub features: Vec<f64>,
    /// The ends of its slanted lines.
    pub tips: Vec<f64>,
    /// The level lines, the rims and every end.
    pub stations: Vec<f64>,
    pub centre_lines: Vec<f64>,
    /// The two ends of each dimension, the lower first.
    pub dimensions: Vec<[f64; 2]>,
}

impl<'a> Positions<'a> {
    /// `None` if the view looks along that axis of space, or at a slant to it.
    pub fn of(view: &'a View, k: usize, dimensions: &[Dimension], tolerance: Tolerance) -> Option<Self> {
        let along =
            |axis: usize| space_axis(view.frame, axis).filter(|(own, _)| *own == k).map(|(_, sign)| (axis, sign));
        let (axis, sign) = (0..2).find_map(along)?;
        let curves = || view.strokes.iter().filter(|stroke| !stroke.optional).map(|stroke| &stroke.curve);
        let in_order = |values: Vec<f64>| sorted(values, tolerance.same / 2.0);
        let rims: Vec<f64> = curves().flat_map(|curve| plane::extremes(curve, axis)).map(|at| at * sign).collect();
        let level = |curve: &Curve2| {
            let (is_level, bounds) = (plane::axis_of(curve, 0.0) == Some(1 - axis), curve.bounds());
            is_level.then(|| (bounds.min[axis] * sign, [bounds.min[1 - axis], bounds.max[1 - axis]]))
        };
        let mut levels: Vec<(f64, [f64; 2])> = curves().filter_map(level).collect();
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let features: Vec<f64> = levels.iter().map(|(at, _)| *at).chain(rims.iter().copied()).collect();
        let free = curves()
            .filter(|curve| matches!(curve, Curve2::Free(_)))
            .flat_map(|curve| [curve.bounds().min, curve.bounds().max]);
        let ends = curves().flat_map(plane::loose_ends).chain(free).map(|end| end[axis] * sign);
        let slanted = curves().filter(|curve| plane::is_line(curve) && curve.direction(0.0).abs().min() > SLANTED);
        let tips = in_order(slanted.flat_map(Curve2::ends).map(|end| end[axis] * sign).collect());
        let axes = view.centre_lines.iter().filter(|line| plane::axis_of(line, tolerance.same) == Some(1 - axis));
        Some(Self {
            view,
            axis,
            sign,
            tolerance,
            stations: in_order(features.iter().copied().chain(ends).collect()),
            features: in_order(features),
            rims: in_order(rims),
            tips,
            levels,
            centre_lines: in_order(axes.map(|line| line.point(0.5)[axis] * sign).collect()),
            dimensions: spans(view, axis, dimensions)
                .map(|[a, b]| [(a * sign).min(b * sign), (a * sign).max(b * sign)])
                .collect(),
        })
    }

    pub fn has_station(&self, at: f64) -> bool {
        self.is_among(&self.stations, at)
    }

    pub fn is_among(&self, list: &[f64], at: f64) -> bool {
        nearest_in(list, at, self.tolerance.same).is_some()
    }

    /// Whether a dimension's end, which is picked by hand, is at a position.
    pub fn picks(&self, end: f64, at: f64) -> bool {
        (end - at).abs() <= self.tolerance.loose
    }

    /// Where an arc turns back on both sides, the lower first.
    pub fn sides(&self, curve: &Curve2) -> Option<[f64; 2]> {
        sorted(plane::extremes(curve, self.axis).map(|at| at * self.sign), 0.0).try_into().ok()
    }

    /// How round a position's distance from either end of the view is.
    pub fn roundness_of_place(&self, at: f64) -> usize {
        let ends = [self.stations.first(), self.stations.last()].into_iter().flatten();
        ends.map(|end| self.roundness(at - end)).max().unwrap_or(0)
    }

    pub fn roundness(&self, length: f64) -> usize {
        let is_multiple = |step: &f64| (length - (length / step).round() * step).abs() <= self.tolerance.same;
        if length.abs() <= self.tolerance.same { 0 } else { ROUND_STEPS.into_iter().filter(is_multiple).count() }
    }
}

/// The ends of the view's dimensions along one of its axes. A radial one spans its circle.
fn spans(view: &View, axis: usize, dimensions: &[Dimension]) -> impl Iterator<Item = [f64; 2]> {
    let (to_view, room) = (view.to_sheet.inverse(), view.bounds().grown(MARGIN * plane::diagonal(view.bounds())));
    dimensions.iter().filter_map(move |dimension| {
        let [a, b] = dimension.measure.points().map(|p| to_view.transform_point(&p));
        let about = |centre: f64, radius: f64| [centre - radius, centre + radius];
        let span = match dimension.measure {
            Measure::Length { along, .. } => {
                (to_view.transform_vector(&along).normalize()[axis].abs() > ALONG).then_some([a[axis], b[axis]])?
            }
            Measure::Radius { .. } => about(a[axis], (b - a).norm()),
            Measure::Diameter { .. } => about(a[axis].midpoint(b[axis]), (b - a).norm() / 2.0),
        };
        (room.contains(a) && room.contains(b)).then_some(span)
    })
}

/// What speaks for one position or size of a feature. The earlier field outweighs the later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Support {
    /// A circle is there that other views bear out.
    pub confirmed: bool,
    /// 2 if a dimension gives it directly, and 1 if one ends at its side.
    pub dimensioned: usize,
    pub on_centre_line: bool,
    pub views: usize,
    pub roundness: usize,
    pub is_arc: bool,
}

impl Support {
    /// Why it wins over a lesser one.
    pub fn reason(self, lesser: Self) -> &'static str {
        let reasons = [
            (self.confirmed != lesser.confirmed, "a circle that the other views bear out"),
            (self.dimensioned != lesser.dimensioned, "a dimension"),
            (self.on_centre_line != lesser.on_centre_line, "the centre line"),
            (self.views != lesser.views, "most of the lines"),
            (self.roundness != lesser.roundness, "the rounder figure"),
            (self.is_arc != lesser.is_arc, "the view that shows the arc"),
        ];
        reasons.into_iter().find(|(decides, _)| *decides).map_or("the first view", |(_, reason)| reason)
    }
}
