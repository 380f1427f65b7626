//! Absorbs sloppiness, so that what was meant to coincide does, within a view and between views.

mod arcs;
mod discord;
mod ends;
mod graduation;
mod line_slips;
mod merge;
mod positions;
mod reconciled;
mod round_slips;
mod slants;
mod slips;
mod tangents;
mod untrimmed;

pub use arcs::adopt_circles;
pub use discord::discord;
pub use graduation::space_axis;
pub use merge::join;
pub use reconciled::reconciled;
pub use untrimmed::with_corners_closed;

use super::plane::{self, axis_of};
use super::words::figure;
use super::{Projection, Stroke, Style, View};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Frame, Point2, Tolerance, prelude::*, sorted};
use graduation::Graduation;

/// How many notes of one kind a view gets.
pub const MOST_NOTES: usize = 20;

/// On a sheet drawn by eye, positions within this share of the part's size are meant to be one.
const COARSE: f64 = 1e-3;
/// And a line that leans by less than this share of its length is meant to be level.
const COARSE_LEAN: f64 = 0.005;
/// An end is led to a line within this share of the part's size: a tenth of a millimetre on a palm-sized part.
const REACH: f64 = 1.2e-3;
/// What is below this share of a distance is the rounding of the program that drew it.
const NEGLIGIBLE: f64 = 0.1;
/// Rounded coordinates put an arc's end up to this many steps off: its centre, its radius and the end itself.
const GRAINS: f64 = 3.0;
/// The scatter of a sample falls short of the whole sheet's, so it is taken this many times.
const SCATTER_MARGIN: f64 = 1.1;
/// Programs that fit arcs to a curve stray from it by up to this many times what counts as exact.
const HUGGING: f64 = 80.0;

/// Shares of the noise on a sheet drawn with unsteady ends. The noise is the greatest difference of two ends, so one
/// end strays by half of it, and the middle of a line by less.
mod share {
    /// The greatest lean of a level line.
    pub const LEAN: f64 = 1.3;
    /// Between the middles of two lines at one level, and what is left on a slanted line.
    pub const MIDDLES: f64 = 0.6;
    /// Between two ends of level lines at one station.
    pub const LEVEL_ENDS: f64 = 0.8;
    /// Slanted lines' ends scatter this many times as widely, as nothing has slid them.
    pub const SLANTED_ENDS: f64 = 1.4;
    /// From a round number: an arc, a level line and an end.
    pub const ROUND_ARC: f64 = 0.3;
    pub const ROUND_LEVEL: f64 = 0.4;
    pub const ROUND_END: f64 = 0.5;
    /// A station stands for a group up to this many times its width.
    pub const GROUP: f64 = 1.5;
}

/// How far things are moved to make them coincide.
#[derive(Clone, Copy, Debug)]
pub struct Slack {
    /// Points this close coincide already.
    exact: f64,
    /// Between arcs, which programs and people place more exactly than the ends of lines.
    firm: f64,
    /// Sideways, for lines and their ends.
    noise: f64,
    /// Lengthwise, for an end that meets nothing.
    reach: f64,
    size: f64,
}

impl Slack {
    /// As the views' own steadiness suggests, for a part of this diagonal.
    /// Coordinates are rounded to `grain`.
    pub fn measured(views: &[View], size: f64, grain: f64) -> Self {
        let same = Tolerance::for_size(size).same;
        let curves = views.iter().flat_map(|view| &view.strokes).map(|stroke| &stroke.curve);
        let firm = same.max(GRAINS * grain);
        let noise = firm.max(SCATTER_MARGIN * plane::unsteadiness(curves, size));
        Self { exact: NEGLIGIBLE * same, firm, noise, reach: REACH * size, size }
    }

    /// For a sheet on which anything within `width` is meant to coincide.
    pub fn stated(width: f64, size: f64) -> Self {
        Self {
            exact: NEGLIGIBLE * width.min(Tolerance::for_size(size).same),
            firm: width,
            noise: width,
            reach: width,
            size,
        }
    }

    fn reaching(self, reach: f64) -> Self {
        Self { reach, ..self }
    }

    /// Whether arcs are taken to be as roughly placed as lines.
    fn moves_arcs(self) -> bool {
        self.firm - Tolerance::for_size(self.size).same > NEGLIGIBLE * self.exact
    }

    fn is_sloppy(self) -> bool {
        self.noise > Tolerance::for_size(self.size).same
    }
}

/// Returns the tolerance within which the tidied views agree, and notes on what was mended.
pub fn tidy(views: &mut [View], slack: Slack, projection: Projection) -> (Tolerance, Vec<Finding>) {
    let mut graduation = Graduation::default();
    views.iter_mut().for_each(|view| arcs::adopt_circles(&mut view.strokes, HUGGING * slack.exact));
    settle_arcs(views, &mut graduation, slack);
    settle_levels(views, &mut graduation, slack);
    let mut notes = Vec::new();
    let stations: Vec<[Vec<f64>; 3]> = views.iter().map(stations).collect();
    for (i, view) in views.iter_mut().enumerate() {
        let (mut strokes, doubled) = merge::join(std::mem::take(&mut view.strokes), slack.noise);
        let vouched = |curve: &Curve2, end: Point2| {
            let confirms = |axis: usize| {
                let Some((k, sign)) = space_axis(view.frame, axis) else { return false };
                let mut others = stations.iter().enumerate().filter(|(j, _)| *j != i);
                others.any(|(_, other)| plane::nearest_in(&other[k], end[axis] * sign, slack.firm).is_some())
            };
            !slack.is_sloppy() && axis_of(curve, slack.noise).map_or(confirms(0) && confirms(1), confirms)
        };
        let mended = ends::close(&mut strokes, slack, vouched);
        view.strokes = strokes;
        notes.extend(describe(view, view.name(projection), &doubled, &mended));
    }
    if slack.is_sloppy() && !slack.moves_arcs() {
        tangents::settle(views, &mut graduation, slack);
    }
    let slants =
        Vec::from_iter(views.iter().filter(|_| slack.is_sloppy()).map(|view| slants::find(&view.strokes, slack)));
    settle_ends(views, &mut graduation, slack);
    views.iter_mut().zip(&slants).for_each(|(view, slants)| slants::straighten(&mut view.strokes, slants, slack));
    let mut tolerance = Tolerance::for_size(slack.size);
    // Slanted lines keep what noise their ends had, since no shared coordinate fixes their direction.
    let slanted = |stroke: &Stroke| plane::is_line(&stroke.curve) && axis_of(&stroke.curve, 0.0).is_none();
    if views.iter().flat_map(|view| &view.strokes).any(slanted) {
        tolerance.same = tolerance.same.max(share::MIDDLES * slack.noise);
    }
    tolerance.same = tolerance.same.min(slack.noise);
    tolerance.loose = tolerance.loose.max(4.0 * tolerance.same);
    for view in views {
        view.strokes.retain(|stroke| stroke.curve.length() > tolerance.same);
        let (strokes, _) = merge::join(std::mem::take(&mut view.strokes), tolerance.same);
        view.strokes = merge::uncover(strokes, tolerance);
        let axis = |curve| Stroke { curve, style: Style::Visible, optional: false, handles: Vec::new() };
        let (axes, _) = merge::join(view.centre_lines.drain(..).map(axis).collect(), slack.noise);
        view.centre_lines = axes.into_iter().map(|stroke| stroke.curve).collect();
    }
    (tolerance, notes)
}

/// The values that `of` finds on each curve along each axis of its view.
fn gather<I: IntoIterator<Item = f64>>(views: &[View], of: impl Fn(&Curve2, usize) -> I) -> Vec<(Frame, usize, f64)> {
    let mut values = Vec::new();
    for view in views {
        for (stroke, axis) in view.strokes.iter().flat_map(|stroke| [(stroke, 0), (stroke, 1)]) {
            values.extend(of(&stroke.curve, axis).into_iter().map(|value| (view.frame, axis, value)));
        }
    }
    values
}

/// Where a view's strokes end or turn back, along each axis of space.
fn stations(view: &View) -> [Vec<f64>; 3] {
    let on = |curve: &Curve2, axis: usize| {
        plane::loose_ends(curve).map(move |end| end[axis]).chain(plane::extremes(curve, axis))
    };
    let mut stations: [Vec<f64>; 3] = Default::default();
    for (frame, axis, value) in gather(std::slice::from_ref(view), on) {
        if let Some((k, sign)) = space_axis(frame, axis) {
            stations[k].push(value * sign);
        }
    }
    stations.map(|values| sorted(values, 0.0))
}

fn for_each_curve(views: &mut [View], mut change: impl FnMut(Frame, &mut Curve2)) {
    for view in views {
        let curves = view.strokes.iter_mut().map(|stroke| &mut stroke.curve).chain(&mut view.centre_lines);
        curves.for_each(|curve| change(view.frame, curve));
    }
}

fn settle_arcs(views: &mut [View], graduation: &mut Graduation, slack: Slack) {
    let centre =
        |curve: &Curve2, axis: usize| if let Curve2::Arc { center, .. } = curve { Some(center[axis]) } else { None };
    // Only noise is taken out of arcs: moving one spoils its tangencies.
    let width = if slack.moves_arcs() { slack.firm } else { slack.exact };
    let rounding = if slack.moves_arcs() { share::ROUND_ARC * width } else { NEGLIGIBLE * slack.exact };
    graduation.add(gather(views, centre), width, rounding);
    let radii = views.iter().flat_map(|view| &view.strokes).filter_map(|stroke| match stroke.curve {
        Curve2::Arc { radius, .. } => Some((Frame::FRONT, 0, radius)),
        _ => None,
    });
    let mut sizes = Graduation::default();
    sizes.add(radii, width, rounding);
    for_each_curve(views, |frame, curve| {
        if let Curve2::Arc { center, radius, .. } = curve {
            (*center, *radius) =
                (graduation.snap_point(frame, *center, width), sizes.snap(Frame::FRONT, 0, *radius, width));
        }
    });
    *graduation = Graduation::default();
    // On an exact sheet the lines are the better witnesses: a shallow arc may stand for another curve.
    if slack.is_sloppy() {
        graduation.add(gather(views, plane::extremes), slack.firm, 0.0);
    }
    if slack.is_sloppy() && !slack.moves_arcs() {
        let ends = |curve: &Curve2, axis: usize| {
            plane::loose_ends(curve).take(if plane::is_line(curve) { 0 } else { 2 }).map(move |end| end[axis])
        };
        graduation.add(gather(views, ends), slack.firm, 0.0);
    }
}

/// Makes the lines that are nearly level or upright exactly so, at coordinates that the views share.
fn settle_levels(views: &mut [View], graduation: &mut Graduation, slack: Slack) {
    let skew = if slack.is_sloppy() { share::LEAN * slack.noise } else { slack.noise };
    let level = |curve: &Curve2, axis: usize| (axis_of(curve, skew) == Some(1 - axis)).then(|| curve.point(0.5)[axis]);
    let width = if slack.is_sloppy() { share::MIDDLES * slack.noise } else { slack.noise };
    graduation.add(
        gather(views, level),
        width,
        if slack.is_sloppy() { share::ROUND_LEVEL * slack.noise } else { slack.exact },
    );
    for_each_curve(views, |frame, curve| {
        for axis in 0..2 {
            if let (Some(at), Curve2::Line(a, b)) = (level(curve, axis), &mut *curve) {
                a[axis] = graduation.snap(frame, axis, at, share::GROUP * slack.noise);
                b[axis] = a[axis];
            }
        }
    });
}

fn settle_ends(views: &mut [View], graduation: &mut Graduation, slack: Slack) {
    let width = if slack.is_sloppy() { share::LEVEL_ENDS * slack.noise } else { slack.exact };
    // The end of a level line has been slid onto what it meets, so it is better placed than a slanted one's.
    for level in [true, false] {
        let ends = |curve: &Curve2, axis: usize| {
            let wanted = plane::is_line(curve) && axis_of(curve, 0.0).is_some() == level;
            plane::loose_ends(curve).take(if wanted { 2 } else { 0 }).map(move |end| end[axis])
        };
        let rounding =
            if slack.is_sloppy() && !level { share::ROUND_END * slack.noise } else { NEGLIGIBLE * slack.exact };
        graduation.add(gather(views, ends), if level { width } else { share::SLANTED_ENDS * width }, rounding);
    }
    for_each_curve(views, |frame, curve| {
        if let Curve2::Line(a, b) = curve {
            (*a, *b) = (
                graduation.snap_point(frame, *a, share::GROUP * width),
                graduation.snap_point(frame, *b, share::GROUP * width),
            );
        }
    });
}

fn describe(view: &View, name: &str, doubled: &[Stroke], mended: &[ends::Mended]) -> Vec<Finding> {
    let note = |kind, message: String, points: Vec<Point2>, handles: &[u64]| {
        let points = points.into_iter().map(|p| view.to_sheet.transform_point(&p));
        Finding::new(kind, Severity::Note, message).in_view(name).at(points).of_entities(handles.iter().copied())
    };
    let duplicates = doubled.iter().take(MOST_NOTES).map(|Stroke { curve, handles, .. }| {
        let message = format!("lines lie on top of each other for {} mm in the {name} view", figure(curve.length()));
        note(Kind::Duplicate, message, curve.polyline(0.01 * curve.length()), handles)
    });
    let ends = mended.iter().take(MOST_NOTES).map(|ends::Mended { from, to, overshot, handles }| {
        let length = figure(from.distance(*to));
        let (kind, what) = match overshot {
            true => (Kind::Overshoot, format!("runs {length} mm past")),
            false => (Kind::Gap, format!("stops {length} mm short of")),
        };
        note(kind, format!("a line in the {name} view {what} the one it should meet"), vec![*from, *to], handles)
    });
    duplicates.chain(ends).collect()
}
