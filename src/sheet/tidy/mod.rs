//! Absorbs sloppiness, so that what was meant to coincide does, within a view and between views.

mod arcs;
mod disagreement;
mod ends;
mod graduation;
mod merge;

use super::plane::{self, axis_of};
use super::words::figure;
use super::{Drawing, Projection, Stroke, Style, View};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Curve2, Frame, Point2, Tolerance, prelude::*, sorted};
use crate::read::Dimension;
use graduation::{Graduation, space_axis};

/// How many notes of one kind a view gets.
pub const MOST_NOTES: usize = 20;

/// On a sheet drawn by eye, positions within this share of the part's size are meant to be one.
const COARSE: f64 = 1e-3;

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
        let firm = same.max(3.0 * grain);
        let noise = firm.max(1.1 * plane::unsteadiness(curves, size));
        Self { exact: 0.1 * same, firm, noise, reach: 1.2e-3 * size, size }
    }

    /// For a sheet on which anything within `width` is meant to coincide.
    pub fn stated(width: f64, size: f64) -> Self {
        Self { exact: 0.1 * width.min(Tolerance::for_size(size).same), firm: width, noise: width, reach: width, size }
    }

    fn reaching(self, reach: f64) -> Self {
        Self { reach, ..self }
    }

    /// Whether arcs are taken to be as roughly placed as lines.
    fn moves_arcs(self) -> bool {
        self.firm > 1.01 * Tolerance::for_size(self.size).same
    }

    fn is_sloppy(self) -> bool {
        self.noise > Tolerance::for_size(self.size).same
    }
}

/// Returns the tolerance within which the tidied views agree, and notes on what was mended.
pub fn tidy(views: &mut [View], slack: Slack, projection: Projection) -> (Tolerance, Vec<Finding>) {
    let mut graduation = Graduation::default();
    views.iter_mut().for_each(|view| arcs::adopt_circles(&mut view.strokes, 80.0 * slack.exact));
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
    settle_ends(views, &mut graduation, slack);
    let mut tolerance = Tolerance::for_size(slack.size);
    // Slanted lines keep what noise their ends had, since no shared coordinate fixes their direction.
    let slanted = |stroke: &Stroke| plane::is_line(&stroke.curve) && axis_of(&stroke.curve, 0.0).is_none();
    if views.iter().flat_map(|view| &view.strokes).any(slanted) {
        tolerance.same = tolerance.same.max(0.6 * slack.noise);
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

/// A second reading for a sheet whose views disagree slightly, or whose lines lean slightly.
pub fn reconciled(drawing: &Drawing, dimensions: &[Dimension], size: f64) -> Option<Drawing> {
    let tolerance = drawing.tolerance;
    let corrections = disagreement::find(&drawing.views, dimensions, size, tolerance);
    let leans = |curve: &Curve2| {
        axis_of(curve, (COARSE * size).min(0.005 * curve.length())).is_some() && axis_of(curve, 0.0).is_none()
    };
    let leaning =
        drawing.views.iter().find_map(|view| Some((view, view.strokes.iter().find(|stroke| leans(&stroke.curve))?)));
    if corrections.is_empty() && leaning.is_none() {
        return None;
    }
    let curves = drawing.views.iter().flat_map(|view| &view.strokes).map(|stroke| &stroke.curve);
    let worst = curves.filter(|curve| leans(curve)).map(|curve| curve.bounds().size().min()).fold(0.0, f64::max);
    let width = (2.0 * worst).clamp(2.0 * tolerance.same, (COARSE * size).max(2.0 * tolerance.same));
    let mut coarse = drawing.clone();
    if let Some((view, Stroke { curve, handles, .. })) = leaning {
        let (name, lean) = (view.name(drawing.projection), figure(curve.bounds().size().min()));
        let message = format!(
            "a line in the {name} view leans by {lean} mm, so positions within {} mm were taken as one",
            figure(width)
        );
        let place = curve.ends().map(|end| view.to_sheet.transform_point(&end));
        coarse.findings.push(
            Finding::new(
                Kind::Assumption,
                if width > 0.3 * COARSE * size { Severity::Warning } else { Severity::Note },
                message,
            )
            .in_view(name)
            .at(place)
            .of_entities(handles.clone()),
        );
    }
    coarse.findings.extend(corrections.iter().map(|one| one.describe(&drawing.views, tolerance, drawing.projection)));
    coarse.findings.dedup();
    disagreement::correct(&mut coarse.views, &corrections, tolerance);
    let slack = Slack::stated(width, size).reaching(COARSE * size);
    let (within, _) = tidy(&mut coarse.views, slack, drawing.projection);
    coarse.tolerance = Tolerance {
        same: tolerance.same.max(within.same.min(6.0 * tolerance.same)),
        loose: within.loose.max(tolerance.loose),
    };
    Some(coarse)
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
    let rounding = if slack.moves_arcs() { 0.3 * width } else { 0.1 * slack.exact };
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
    let skew = if slack.is_sloppy() { 1.3 * slack.noise } else { slack.noise };
    let level = |curve: &Curve2, axis: usize| (axis_of(curve, skew) == Some(1 - axis)).then(|| curve.point(0.5)[axis]);
    let width = if slack.is_sloppy() { 0.6 * slack.noise } else { slack.noise };
    graduation.add(gather(views, level), width, if slack.is_sloppy() { 0.4 * slack.noise } else { slack.exact });
    for_each_curve(views, |frame, curve| {
        for axis in 0..2 {
            if let (Some(at), Curve2::Line(a, b)) = (level(curve, axis), &mut *curve) {
                a[axis] = graduation.snap(frame, axis, at, 1.5 * slack.noise);
                b[axis] = a[axis];
            }
        }
    });
}

fn settle_ends(views: &mut [View], graduation: &mut Graduation, slack: Slack) {
    let width = if slack.is_sloppy() { 0.8 * slack.noise } else { slack.exact };
    // The end of a level line has been slid onto what it meets, so it is better placed than a slanted one's.
    for level in [true, false] {
        let ends = |curve: &Curve2, axis: usize| {
            let wanted = plane::is_line(curve) && axis_of(curve, 0.0).is_some() == level;
            plane::loose_ends(curve).take(if wanted { 2 } else { 0 }).map(move |end| end[axis])
        };
        let rounding = if slack.is_sloppy() && !level { 0.5 * slack.noise } else { 0.1 * slack.exact };
        graduation.add(gather(views, ends), if level { width } else { 1.4 * width }, rounding);
    }
    for_each_curve(views, |frame, curve| {
        if let Curve2::Line(a, b) = curve {
            (*a, *b) = (graduation.snap_point(frame, *a, 1.5 * width), graduation.snap_point(frame, *b, 1.5 * width));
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
