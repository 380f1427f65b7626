//! Slips of the pen: views that give slightly different positions for one feature.

use super::positions::Positions;
use super::{COARSE, line_slips, round_slips};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Point2};
use crate::read::Dimension;
use crate::sheet::figures::fit::{Equation, Movement, Quantity, Skeleton, Ties, solve};
use crate::sheet::{Drawing, View, plane};

/// Positions farther apart than this share of the part's size are different features.
const WIDEST: f64 = 0.015;
/// Views that disagree in more places than this are not sloppy but of different things.
const MOST_SLIPS: usize = 64;

/// A position that one view gives and that is overruled, in the coordinates of space.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub within: &'a Positions<'a>,
    pub from: f64,
    pub to: f64,
}

/// One mistake, with what mends it. It has at least one move.
pub struct Slip<'a> {
    pub moves: Vec<Move<'a>>,
    pub message: String,
}

/// The views' positions along X, Y and Z, and the slips found among them so far.
pub struct Comparison<'a> {
    pub drawing: &'a Drawing,
    pub axes: &'a [Vec<Positions<'a>>; 3],
    /// How far a line may have slipped.
    pub widest: f64,
    /// Lines that lean by less are set straight without a comparison.
    pub finest: f64,
    pub slips: Vec<Slip<'a>>,
}

impl<'a> Comparison<'a> {
    pub fn name(&self, positions: &Positions<'a>) -> &'a str {
        positions.view.name(self.drawing.projection)
    }

    fn moves(&self) -> impl Iterator<Item = &Move<'a>> {
        self.slips.iter().flat_map(|slip| &slip.moves)
    }

    /// Where a slip that is known already takes a position.
    pub fn moved(&self, within: &Positions, at: f64) -> Option<f64> {
        let is_it = |known: &&Move| std::ptr::eq(known.within, within) && within.is_among(&[known.from], at);
        self.moves().find(is_it).map(|known| known.to)
    }

    /// Whether a known slip moves something from this position or to it, in any view along the same axis.
    pub fn is_settled(&self, axis: &[Positions], at: f64) -> bool {
        let along = |known: &&Move| axis.iter().any(|positions| std::ptr::eq(known.within, positions));
        self.moves()
            .filter(along)
            .any(|known| known.within.is_among(&[known.from], at) || known.within.is_among(&[known.to], at))
    }

    pub fn is_hopeless(&self) -> bool {
        self.slips.len() > MOST_SLIPS
    }

    /// Moves that go nowhere, or that are known, are left out.
    pub fn add(&mut self, mut moves: Vec<Move<'a>>, message: String) {
        moves.retain(|one| !one.within.is_among(&[one.to], one.from) && self.moved(one.within, one.from).is_none());
        if !moves.is_empty() {
            self.slips.push(Slip { moves, message });
        }
    }
}

/// The views with their slips mended, and a finding for each. `None` if there are none, or too many.
pub fn mend(drawing: &Drawing, dimensions: &[Dimension], size: f64) -> Option<(Vec<View>, Vec<Finding>)> {
    let along = |k: usize| {
        drawing.views.iter().filter_map(|view| Positions::of(view, k, dimensions, drawing.tolerance)).collect()
    };
    let axes = [0, 1, 2].map(along);
    let mut comparison =
        Comparison { drawing, axes: &axes, widest: WIDEST * size, finest: COARSE * size, slips: Vec::new() };
    round_slips::find(&mut comparison);
    line_slips::find_leaning(&mut comparison);
    line_slips::find_shifted(&mut comparison);
    line_slips::find_missed(&mut comparison);
    if comparison.slips.is_empty() || comparison.is_hopeless() {
        return None;
    }
    let views = drawing.views.iter().map(|view| mended(view, &comparison)).collect::<Option<_>>()?;
    Some((views, comparison.slips.iter().map(|slip| describe(slip, &comparison)).collect()))
}

/// Each view is fitted by itself, to the positions that won. What the others bear out stays.
fn mended(view: &View, comparison: &Comparison) -> Option<View> {
    let moves: Vec<&Move> = comparison.moves().filter(|one| std::ptr::eq(one.within.view, view)).collect();
    let mut mended = view.clone();
    if moves.is_empty() {
        return Some(mended);
    }
    let skeleton = Skeleton::of(std::slice::from_ref(view), comparison.drawing.tolerance);
    let (own, drawn) = (&skeleton.views[0], &skeleton.drawn);
    let station = |within: &Positions, at: f64| {
        skeleton.station_at(own, within.axis, Point2::from([at * within.sign; 2]), skeleton.tolerance.same)
    };
    let asked: Vec<Equation> =
        moves.iter().filter_map(|one| Some(Quantity::of(station(one.within, one.from)?).equals(one.to))).collect();
    let (mut borne_out, mut others) = (Vec::new(), Vec::new());
    for axis in comparison.axes {
        let Some(within) = axis.iter().find(|positions| std::ptr::eq(positions.view, view)) else { continue };
        for &at in &within.features {
            let is_shared = axis.iter().filter(|positions| positions.has_station(at)).count() > 1;
            let stays = station(within, at).map(|station| Quantity::of(station).stays(drawn));
            if is_shared { &mut borne_out } else { &mut others }.extend(stays);
        }
    }
    let axes =
        skeleton.stations().filter(|(_, station)| station.is_axis).map(|(axis, _)| Quantity::of(axis).stays(drawn));
    let Ties { contacts, rims, centres, radii, .. } = Ties::of(&skeleton);
    let wished = [rims, borne_out, centres, axes.collect(), radii, others].concat();
    let values = solve(&skeleton, &contacts, &asked, &wished)?;
    Movement { skeleton: &skeleton, values }.redraw(own, &mut mended);
    Some(mended)
}

fn describe(slip: &Slip, comparison: &Comparison) -> Finding {
    let Move { within, from, .. } = slip.moves[0];
    let is_there = |at: f64| within.is_among(&[from], at * within.sign);
    let ends_there = |curve: &Curve2| plane::loose_ends(curve).filter(|end| is_there(end[within.axis])).count();
    let nearness = |curve: &Curve2| {
        // A line that leans has one end there, as have the lines that it meets.
        let leans = plane::axis_of(curve, comparison.widest) == Some(1 - within.axis) && ends_there(curve) > 0;
        (ends_there(curve) == 2 || plane::extremes(curve, within.axis).any(is_there), leans)
    };
    let stroke = within.view.strokes.iter().rev().max_by_key(|stroke| nearness(&stroke.curve));
    let points = stroke.into_iter().flat_map(|stroke| stroke.curve.polyline(within.tolerance.loose));
    let place = points.map(|p: Point2| within.view.to_sheet.transform_point(&p));
    let finding =
        Finding::new(Kind::ViewsDisagree, Severity::Error, slip.message.clone()).in_view(comparison.name(within));
    finding.at(place).of_entities(stroke.into_iter().flat_map(|stroke| stroke.handles.clone()))
}
