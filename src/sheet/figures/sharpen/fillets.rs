//! Fillets that are small for the grain of the plot, and the tangent edges across them.

use super::NEAR;
use crate::geom::{Curve2, Index2, Point2, Set, Vec2, prelude::*};
use crate::sheet::{Stroke, Style, plane};
use std::ops::Range;

/// In radians. A slighter corner cannot be told from none, and a sharper one may as well be chamfered.
const TURNS: Range<f64> = 0.1..1.0;
/// The lines that a fillet joins are at least this many times as long as it is.
const LEAST_SIDE: f64 = 3.0;
/// In grains: an arc that rises more from its chord is read as an arc.
const MOST_RISE: f64 = 2.0;
/// In grains: a shorter line is a chord that was left over from a curve.
const CRUMB: f64 = 2.5;
/// In grains: a shorter line may be level by chance, with a lean of three degrees.
const SURELY_LEVEL: f64 = 25.0;
/// The cosine within which such a line is square to an arc.
const SQUARE: f64 = 0.3;

/// Makes an arc of each short line that leads from one long line into the next, if the arc stays that near to it.
pub fn restore(strokes: &mut Vec<Stroke>, grain: f64) {
    let index = Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds()));
    let near =
        |p: Point2| index.overlapping(plane::around(p, CRUMB * grain)).filter(|&i| strokes[i].style == Style::Visible);
    let fillets = strokes.iter().enumerate().filter(|(_, stroke)| stroke.style == Style::Visible);
    let fillets = Vec::from_iter(fillets.filter_map(|(i, stroke)| {
        let sides = stroke.curve.ends().map(|end| Vec::from_iter(near(end).map(|j| &strokes[j].curve)));
        Some((i, fillet(&stroke.curve, sides, grain)?))
    }));
    let is_crumb_of = |crumb: &Curve2, arc: &Curve2| {
        crumb.length() < CRUMB * grain && crumb.ends().iter().all(|&end| arc.distance(end) <= grain)
    };
    let crumbs = fillets
        .iter()
        .flat_map(|(_, arc)| arc.ends().into_iter().flat_map(near).filter(|&j| is_crumb_of(&strokes[j].curve, arc)));
    let (crumbs, mut positions) = (Set::from_iter(crumbs), 0..);
    fillets.into_iter().for_each(|(i, arc)| strokes[i].curve = arc);
    strokes.retain(|_| positions.next().is_some_and(|i| !crumbs.contains(&i)));
}

/// `sides` are the curves near each end of the line.
fn fillet(line: &Curve2, [behind, ahead]: [Vec<&Curve2>; 2], grain: f64) -> Option<Curve2> {
    let (&Curve2::Line(from, to), true) = (line, line.length() >= CRUMB * grain) else { return None };
    // Where and in which direction a longer curve goes on from an end, as nearly straight on as any.
    let onward = |sides: Vec<&Curve2>, end: Point2, way: Vec2| {
        let long = sides.into_iter().filter(|side| side.length() >= LEAST_SIDE * line.length());
        let starts =
            long.flat_map(|side| [(side.point(0.0), side.direction(0.0)), (side.point(1.0), -side.direction(1.0))]);
        starts
            .filter(|(start, _)| start.distance(end) <= CRUMB * grain)
            .max_by(|a, b| a.1.dot(&way).total_cmp(&b.1.dot(&way)))
    };
    let ((from, back), (to, after)) = (onward(behind, from, from - to)?, onward(ahead, to, to - from)?);
    let (chord, turn, halfway) = (to - from, (-back).angle_to(after), (after - back).try_unit()?);
    let rise = chord.norm() / 2.0 * (turn / 4.0).tan();
    let is_fillet = TURNS.contains(&turn.abs())
        && rise.abs() <= MOST_RISE * grain
        && halfway.dot(&chord) > 0.0
        && halfway.perp(&chord).abs() <= NEAR * grain;
    is_fillet.then(|| Curve2::arc_through(from, from.midpoint(to) - chord.normalize().quarter_turn() * rise, to))?
}

/// Makes a free curve of each short line that marks where the arcs of a band end, so that it follows their ends.
/// Were it taken as level, the arcs could not touch their neighbours.
pub fn free_tangent_edges(strokes: &mut [Stroke], grain: f64) {
    let (index, reach) = (Index2::new(strokes.iter().map(|stroke| stroke.curve.bounds())), NEAR * grain);
    let is_across_band = |line: &Curve2| {
        let ends_an_arc = |end: Point2| {
            let near = index.overlapping(plane::around(end, reach)).map(|i| &strokes[i].curve);
            near.filter(|curve| matches!(curve, Curve2::Arc { .. }) && !plane::is_circle(curve)).any(|arc| {
                [0.0, 1.0].into_iter().any(|t| {
                    arc.point(t).distance(end) <= reach && arc.direction(t).dot(&line.direction(0.0)).abs() <= SQUARE
                })
            })
        };
        plane::is_line(line) && line.length() < SURELY_LEVEL * grain && line.ends().into_iter().all(ends_an_arc)
    };
    for i in Vec::from_iter((0..strokes.len()).filter(|&i| is_across_band(&strokes[i].curve))) {
        strokes[i].curve = Curve2::Free(strokes[i].curve.ends().to_vec());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRAIN: f64 = 0.05;

    fn visible(curve: Curve2) -> Stroke {
        Stroke { curve, style: Style::Visible, optional: false, handles: Vec::new() }
    }

    /// What becomes of the chord of a fillet of radius 1 at a corner that turns so far.
    fn restored(turn: f64) -> Curve2 {
        let [from, to] = [Point2::origin(), Point2::new(turn.sin(), 1.0 - turn.cos())];
        let path = [Point2::new(-20.0, 0.0), from, to, to + Vec2::from_angle(turn) * 20.0];
        let mut strokes = Vec::from_iter(path.windows(2).map(|w| visible(Curve2::Line(w[0], w[1]))));
        restore(&mut strokes, GRAIN);
        strokes.remove(1).curve
    }

    #[test]
    fn a_chord_across_a_slight_corner_is_a_fillet_and_across_a_square_one_a_chamfer() {
        assert!(matches!(restored(0.4), Curve2::Arc { center, .. } if center.distance(Point2::new(0.0, 1.0)) < 1e-9));
        assert!(plane::is_line(&restored(std::f64::consts::FRAC_PI_2)));
    }

    #[test]
    fn only_the_line_between_the_ends_of_two_arcs_is_freed() {
        let arc = |radius: f64| Curve2::Arc { center: Point2::origin(), radius, start: 0.02, sweep: 1.0 };
        let line = |from: f64| Curve2::Line(Point2::new(from, 0.2), Point2::new(from + 0.5, 0.2));
        let mut strokes = [arc(10.0), arc(10.5), line(10.0), line(10.5)].map(visible);
        free_tangent_edges(&mut strokes, GRAIN);
        assert_eq!([2, 3].map(|i| plane::is_line(&strokes[i].curve)), [false, true]);
    }
}
