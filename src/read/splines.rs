//! Splines, split into the lines and arcs that they trace. Illustration programs save whole outlines so.

use super::nurbs;
use crate::geom::{Curve2, Point2, Vec2, Vec3, prelude::*};
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// How far the control points of a straight span stray, as a share of its length: by the rounding of
/// an illustration program where the span is a Bézier curve, and else not at all.
const ROUNDED: f64 = 1e-4;
const EXACT: f64 = 1e-9;
/// The usual cubic for a quarter circle strays by 0.027 % of the radius, which is 0.1 % of its bulge.
const OFF_RADIUS: f64 = 4e-4;
const OFF_BULGE: f64 = 2e-3;
/// In radians: a sharper turn at a knot is a corner.
const KINK: f64 = 0.02;
/// In radians: a shallower piece of any curve passes for an arc, with a radius that means nothing.
const LEAST_SWEEP: f64 = 0.35;
/// So many fit points on one circle are no chance, and so close a spacing keeps the spline on it.
const FEWEST_FIT_POINTS: usize = 5;
const WIDEST_FIT_STEP: f64 = TAU / 8.0 + 0.01;

/// The part of a spline between two knots.
struct Span {
    /// The index of its last control point.
    last: usize,
    ends: [Point2; 2],
    /// The direction at each end, where the knot there is full enough for a corner.
    headings: [Option<Vec2>; 2],
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Straight,
    /// The turn is negative if clockwise.
    Round {
        center: Point2,
        turn: f64,
    },
    Free,
}

/// `control` holds (x, y, weight). `None` if the spline is one smooth curve or one line, or is faulty.
pub fn traced(degree: usize, control: &[Vec3], knots: &[f64]) -> Option<Vec<Curve2>> {
    let hull: Vec<Point2> = control.iter().map(|p| p.xy().into()).collect();
    if degree < 2 || knots.len() != control.len() + degree + 1 || is_straight(&hull, EXACT) {
        return None;
    }
    let points = |lasts: RangeInclusive<usize>| {
        let (first, last) = (lasts.start() - degree, *lasts.end());
        nurbs::from_control(degree, &control[first..=last], &knots[first..=last + degree + 1])
    };
    let is_full = |at: usize| knots[at] == knots[at + degree - 1];
    let lasts = || (degree..control.len()).filter(|&last| knots[last] < knots[last + 1]);
    if !lasts().skip(1).any(|last| is_full(last + 1 - degree))
        && !lasts().any(|last| is_straight(&hull[last - degree..=last], EXACT))
    {
        return None;
    }
    let span = |last: usize| {
        let full = [is_full(last + 1 - degree), is_full(last + 1)];
        Some(Span::new(last, &hull[last - degree..=last], full, &points(last..=last)?))
    };
    let mut spans: Vec<Span> = lasts().map(span).collect::<Option<_>>()?;
    spans.retain(|span| span.form != Form::Straight || span.ends[0] != span.ends[1]);
    let mut curves = Vec::new();
    for run in spans.chunk_by(Span::flows_into) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        match (first.form, arcs(run)) {
            (Form::Straight, _) => curves.push(Curve2::Line(first.ends[0], last.ends[1])),
            (_, Some(arcs)) => curves.extend(arcs),
            (_, None) => curves.push(Curve2::Free(points(first.last..=last.last)?)),
        }
    }
    Some(curves)
}

fn is_straight(hull: &[Point2], share: f64) -> bool {
    let Some(&from) = hull.first() else { return true };
    let chord = hull.iter().map(|p| p - from).max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
    hull.iter().all(|p| chord.perp(&(p - from)).abs() <= share * chord.norm_squared())
}

impl Span {
    fn new(last: usize, hull: &[Point2], full: [bool; 2], points: &[Point2]) -> Self {
        let ends = [points[0], points[points.len() - 1]];
        let leaving = hull.iter().find_map(|p| (p - hull[0]).try_unit()).filter(|_| full[0]);
        let arriving = hull.iter().rev().find_map(|p| (hull[hull.len() - 1] - p).try_unit()).filter(|_| full[1]);
        let is_bezier = full == [true; 2];
        let form = match leaving {
            _ if is_straight(hull, if is_bezier { ROUNDED } else { EXACT }) => Form::Straight,
            Some(heading) if is_bezier => round(heading, points).unwrap_or(Form::Free),
            _ => Form::Free,
        };
        Self { last, ends, headings: [leaving, arriving], form }
    }

    /// Whether both belong to one line, or to one smooth curve.
    fn flows_into(&self, next: &Self) -> bool {
        match (self.form, next.form, self.headings[1].zip(next.headings[0])) {
            (Form::Straight, Form::Straight, _) => {
                (self.ends[1] - self.ends[0]).angle_to(next.ends[1] - next.ends[0]).abs() <= ROUNDED
            }
            (Form::Straight, ..) | (_, Form::Straight, _) => false,
            (_, _, headings) => headings.is_none_or(|(arriving, leaving)| arriving.angle_to(leaving).abs() <= KINK),
        }
    }
}

/// The arc that leaves the first point along `heading` and ends at the last, if all the points lie on it.
fn round(heading: Vec2, points: &[Point2]) -> Option<Form> {
    let (from, chord) = (points[0], points[points.len() - 1] - points[0]);
    let center = from + heading.quarter_turn() * chord.norm_squared() / (2.0 * heading.perp(&chord));
    let (radius, turn) = (center.distance(from), 2.0 * heading.angle_to(chord));
    let slack = radius * OFF_RADIUS.min(OFF_BULGE * (1.0 - (turn / 2.0).cos()));
    points.iter().all(|p| (p.distance(center) - radius).abs() <= slack).then_some(Form::Round { center, turn })
}

/// The arcs that a smooth run of spans consists of, if it does.
fn arcs(run: &[Span]) -> Option<Vec<Curve2>> {
    let piece = |span: &Span| {
        if let Form::Round { center, turn } = span.form { Some((center, turn, span.ends[0])) } else { None }
    };
    let pieces: Vec<(Point2, f64, Point2)> = run.iter().map(piece).collect::<Option<_>>()?;
    let arcs = pieces.chunk_by(|a, b| a.0.distance(b.0) <= OFF_BULGE * a.0.distance(a.2)).map(|pieces| {
        let (center, turn) =
            (Point2::mean(pieces.iter().map(|piece| piece.0)), pieces.iter().map(|piece| piece.1).sum::<f64>());
        (turn.abs() >= LEAST_SWEEP || run.len() == 1).then(|| arc_from(center, pieces[0].2, turn))
    });
    arcs.collect()
}

fn arc_from(center: Point2, from: Point2, turn: f64) -> Curve2 {
    let (radius, start) = (center.distance(from), (from - center).to_angle() + turn.min(0.0));
    match turn.abs() {
        sweep if sweep < TAU - OFF_BULGE => Curve2::Arc { center, radius, start, sweep },
        _ => Curve2::circle(center, radius),
    }
}

/// The arc that fit points were picked from. A zero tangent leaves that end free.
pub fn arc_through(fit: &[Point2], tangents: [Vec2; 2]) -> Option<Curve2> {
    let thirds = [0, 1, 2].map(|third| fit.get(third * fit.len() / 3).copied());
    let Curve2::Arc { center, radius, .. } = Curve2::arc_through(thirds[0]?, thirds[1]?, thirds[2]?)? else {
        return None;
    };
    let steps: Vec<f64> = fit.windows(2).map(|w| (w[0] - center).angle_to(w[1] - center)).collect();
    let turn: f64 = steps.iter().sum();
    let is_tangent = |(way, end): (&Vec2, Point2)| way.normalize_or_zero().dot(&(end - center)).abs() <= KINK * radius;
    let follows = fit.len() >= FEWEST_FIT_POINTS
        && turn.abs() >= 2.0 * LEAST_SWEEP
        && steps.iter().all(|step| step * turn > 0.0 && step.abs() <= WIDEST_FIT_STEP)
        && fit.iter().all(|p| (p.distance(center) - radius).abs() <= ROUNDED * radius)
        && tangents.iter().zip([fit[0], fit[fit.len() - 1]]).all(is_tangent);
    follows.then(|| arc_from(center, fit[0], turn))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    /// A chain of cubic Bézier curves.
    fn chain(points: &[[f64; 2]]) -> Option<Vec<Curve2>> {
        let spans = (points.len() / 3) as f64;
        let knots = (0..points.len() + 4).map(|i| ((i.max(1) - 1) / 3) as f64).map(|knot| knot.min(spans));
        traced(3, &Vec::from_iter(points.iter().map(|&[x, y]| Vec3::new(x, y, 1.0))), &Vec::from_iter(knots))
    }

    #[test]
    fn a_bezier_outline_gives_its_lines_its_arcs_and_its_free_curves() {
        let k = 0.552_284_75 * 5.0;
        #[rustfmt::skip]
        let curves = chain(&[
            [0., 0.], [3., 0.], [6., 0.], [9., 0.], [9. + k, 0.], [14., 5. - k], [14., 5.], [14., 5. + k], [9. + k, 10.],
            [9., 10.], [9., 10.], [2., 10.], [2., 10.], [5., 8.], [-3., 4.], [0., 0.],
        ]).unwrap();
        let [first, Curve2::Arc { center, radius, sweep, .. }, Curve2::Line(..), Curve2::Free(_)] = &curves[..] else {
            panic!("{curves:?}")
        };
        assert!(matches!(first, Curve2::Line(..)) && (first.length() - 9.0).abs() < 1e-9);
        assert!(center.distance(Point2::new(9., 5.)) + (radius - 5.).abs() + (sweep - PI).abs() < 1e-9);
    }

    #[test]
    fn a_smooth_chain_stays_one_curve() {
        let wave = chain(&[[0., 0.], [1., 2.], [3., 3.], [5., 3.], [7., 3.], [8., 0.], [12., 1.]]).unwrap();
        assert!(matches!(wave[..], [Curve2::Free(_)]));
    }

    #[test]
    fn fit_points_on_a_circle_give_an_arc_unless_a_tangent_leaves_it() {
        let fit = Vec::from_iter((0..7).map(|i| Point2::from(Vec2::from_angle(-f64::from(i) * PI / 12.0) * 10.0)));
        assert!((arc_through(&fit, [Vec2::zeros(); 2]).unwrap().length() - 5.0 * PI).abs() < 1e-9);
        assert_eq!(arc_through(&fit, [Vec2::X, Vec2::zeros()]), None);
        assert_eq!(arc_through(&fit[..4], [Vec2::zeros(); 2]), None);
    }
}
