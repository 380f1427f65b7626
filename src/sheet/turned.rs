//! Turned parts, which need one view only: an axis, a symmetrical outline and diameter signs say the rest.

use super::linework::Linework;
use super::{Style, View, plane, words};
use crate::geom::{Box2, Curve2, Index2, Point2, Tolerance, prelude::*};
use crate::read::Measure;

/// The share of the lines that have a mirror image: in a plain view, which may show a keyway or a flat,
/// and in a section, of which one half may be uncut.
const ALIKE_PLAIN: f64 = 0.8;
const ALIKE_CUT: f64 = 0.3;
/// The share of its size by which a hand-drawn outline may be lopsided.
const LOPSIDED: f64 = 0.005;

/// The line that a view's part may be turned about.
pub struct Axis {
    pub line: Curve2,
    pub sign: Sign,
}

/// What says that a part is turned, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// The outline is symmetrical, and lines run across it at its steps.
    Shoulders,
    CentreLine,
    /// A diameter is dimensioned across the axis, or a round section is drawn.
    Diameter,
}

/// The likeliest axis of a view. `round` says that other figures show the part to be round.
pub fn axis(linework: &Linework, view: &View, round: bool, tolerance: Tolerance) -> Option<Axis> {
    let bounds = view.outline_bounds();
    let drawn = view.centre_lines.iter().filter_map(|line| {
        let along = plane::axis_of(line, tolerance.loose)?;
        let covered = line.bounds().intersection(bounds.grown(tolerance.loose)).size()[along];
        (covered >= bounds.size()[along] / 2.0).then_some((along, line.point(0.5)[1 - along], true))
    });
    let undrawn = [0, 1].map(|along| (along, bounds.center()[1 - along], false));
    let axes = drawn.chain(undrawn).filter_map(|(along, level, is_drawn)| {
        let dimensioned = has_diameter(linework, view.sheet_bounds(), along);
        let sign = match (dimensioned, is_drawn) {
            (true, _) => Sign::Diameter,
            (false, true) => Sign::CentreLine,
            _ if round && bounds.size().imax() == along || has_shoulders(view, along, level, tolerance) => {
                Sign::Shoulders
            }
            _ => return None,
        };
        let (mut from, mut to) = (bounds.min, bounds.max);
        (from[1 - along], to[1 - along]) = (level, level);
        let axis = Axis { line: Curve2::Line(from, to), sign };
        is_axis(view, along, level, dimensioned, tolerance).then_some((axis, is_drawn))
    });
    let rank = |(axis, is_drawn): &(Axis, bool)| (axis.sign, *is_drawn, (axis.line.length() / tolerance.loose) as u64);
    axes.max_by_key(rank).map(|(axis, _)| axis)
}

/// Whether the view is alike on both sides of a line, or is a section that lies all on one.
fn is_axis(view: &View, along: usize, level: f64, dimensioned: bool, tolerance: Tolerance) -> bool {
    let (across, bounds) = (1 - along, view.outline_bounds());
    let curves = || view.strokes.iter().filter(|stroke| !stroke.optional).map(|stroke| &stroke.curve);
    let play = tolerance.loose.max(LOPSIDED * bounds.size()[across]);
    // Circles are holes through a plate, unless they are cross holes on the axis of a dimensioned shaft.
    let circles: Vec<&Curve2> = curves().filter(|curve| plane::is_circle(curve)).collect();
    let on_axis = circles.iter().all(|circle| (circle.bounds().center()[across] - level).abs() <= play);
    if circles.len() == curves().count() || circles.len() > 1 && !(dimensioned && on_axis) {
        return false;
    }
    if view.section.is_some() && (level <= bounds.min[across] + play || level >= bounds.max[across] - play) {
        return true;
    }
    let index = Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds()));
    let is_mirrored = |mut p: Point2| {
        p[across] = 2.0 * level - p[across];
        index.overlapping(plane::around(p, play)).any(|i| view.strokes[i].curve.distance(p) <= play)
    };
    // Off the middle, since a line across the axis has its middle on it.
    let alike = curves().filter(|curve| is_mirrored(curve.point(1.0 / 3.0))).count();
    let needed = if view.section.is_some() || dimensioned { ALIKE_CUT } else { ALIKE_PLAIN };
    (bounds.center()[across] - level).abs() <= play && alike as f64 >= needed * curves().count() as f64
}

/// Whether a line runs across the middle of the view, as the outline of a plate has none; or whether a
/// section shows a bore there.
fn has_shoulders(view: &View, along: usize, level: f64, tolerance: Tolerance) -> bool {
    let inner = view.outline_bounds().grown(-tolerance.loose);
    let visible = view.strokes.iter().filter(|stroke| stroke.style == Style::Visible && !stroke.optional);
    let shoulders = visible.filter(|stroke| {
        let middle = stroke.curve.point(0.5);
        plane::axis_of(&stroke.curve, tolerance.same) == Some(1 - along)
            && inner.contains(middle)
            && (middle[1 - along] - level).abs() <= tolerance.loose
    });
    let shoulders: Vec<f64> = shoulders.map(|stroke| stroke.curve.length()).collect();
    shoulders.iter().any(|length| (length - shoulders[0]).abs() > tolerance.loose)
}

/// Whether a length across a box's middle line, which runs `along` an axis of the sheet, is marked as a
/// diameter or a thread.
pub fn has_diameter(linework: &Linework, bounds: Box2, along: usize) -> bool {
    let (across, room) = (1 - along, bounds.grown(bounds.size().max() / 2.0));
    linework.dimensions.iter().any(|dimension| {
        let Measure::Length { ends: [a, b], along: way } = dimension.measure else { return false };
        let text = dimension.typed.as_ref().or(dimension.shown.as_ref());
        let round =
            dimension.diametral || text.is_some_and(|text| words::has_diameter_sign(text) || text.starts_with('M'));
        let middle = a.midpoint(b);
        let centred =
            [bounds.center(), bounds.min, bounds.max].iter().any(|on| (middle - on)[across].abs() <= linework.touch());
        round && centred && room.contains(middle) && way[along].abs() < way[across].abs() / 100.0
    })
}
