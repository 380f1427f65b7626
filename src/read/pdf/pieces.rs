//! The lines and arcs along a run of points, and the smooth curves that some of them only approximate.

use super::fit::{Circle, Conic};
use crate::geom::{Curve2, Point2, Vec2, prelude::*};
use crate::read::nurbs;
use std::ops::Range;

/// In grains: rounding leaves a point up to 0.7 of one from its curve, and the fit adds a little.
pub const PLAY: f64 = 0.9;
/// In radians: the sharpest turn between two chords of a curve, which is that of a polygon of twelve sides.
pub const SHARPEST_TURN: f64 = 0.53;
/// Along an ellipse or a spline, no chord is this many times as long as the next. Where two arcs meet, it often is.
const LENGTH_JUMP: f64 = 1.35;
/// So many arcs that each run into the next without such a jump are one free curve.
const FEWEST_FOR_SPLINE: usize = 3;
/// A conic has five parameters, so fewer points than this prove nothing.
const FEWEST_FOR_CONIC: usize = 7;

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Line,
    Arc(Circle),
    Free,
}

#[derive(Clone, Debug)]
pub struct Piece {
    /// Chord `i` runs from point `i` to the next.
    pub chords: Range<usize>,
    pub form: Form,
}

/// Points in the order in which they are drawn.
pub struct Run<'a> {
    pub points: &'a [Point2],
    pub grain: f64,
}

impl Run<'_> {
    pub fn chord(&self, i: usize) -> Vec2 {
        self.points[i + 1] - self.points[i]
    }

    pub fn along(&self, chords: &Range<usize>) -> &[Point2] {
        &self.points[chords.start..=chords.end]
    }

    /// By how much the run turns at an inner point, less what rounding may account for.
    pub fn turn_at(&self, i: usize) -> f64 {
        let (before, after) = (self.chord(i - 1), self.chord(i));
        before.angle_to(after).abs() - self.grain * (before.norm().recip() + after.norm().recip())
    }

    fn flows_at(&self, i: usize) -> bool {
        let [before, after] = [i - 1, i].map(|i| self.chord(i).norm());
        self.turn_at(i) <= SHARPEST_TURN && before.max(after) <= LENGTH_JUMP * before.min(after) + 2.0 * self.grain
    }

    pub fn curves(&self, pieces: &[Piece]) -> Vec<Curve2> {
        pieces
            .chunk_by(|a, b| a.chords.end == b.chords.start && self.flows_at(b.chords.start))
            .flat_map(|smooth| self.smooth_curves(smooth))
            .collect()
    }

    /// For pieces that run into each other.
    fn smooth_curves(&self, pieces: &[Piece]) -> Vec<Curve2> {
        let all = pieces[0].chords.start..pieces[pieces.len() - 1].chords.end;
        let is_curved = |piece: &Piece| !matches!(piece.form, Form::Line);
        let is_free = pieces.iter().any(|piece| matches!(piece.form, Form::Free));
        // An arc between two tangent lines of about its chords' length is no ellipse, though one would fit.
        let may_be_one =
            is_free || pieces.iter().filter(|piece| is_curved(piece) || piece.chords.len() > 2).count() > 1;
        let ellipse = || self.conic(&all).filter(|_| pieces.iter().any(is_curved));
        let spline = || {
            let is_spline = is_free
                || pieces.iter().filter(|piece| is_curved(piece)).count() >= FEWEST_FOR_SPLINE
                    && !pieces.iter().all(|piece| self.is_even(piece));
            nurbs::through(self.along(&all), [Vec2::zeros(); 2]).filter(|_| is_spline).map(Curve2::Free)
        };
        match may_be_one.then(|| ellipse().or_else(spline)).flatten() {
            Some(curve) => vec![curve],
            None => pieces.iter().map(|piece| self.curve(piece)).collect(),
        }
    }

    /// Whether its chords are of one length, as programs make those of an arc.
    fn is_even(&self, piece: &Piece) -> bool {
        let lengths = piece.chords.clone().map(|i| self.chord(i).norm());
        let (least, most) =
            lengths.fold((f64::INFINITY, 0.0_f64), |(least, most), one| (least.min(one), most.max(one)));
        most - least <= 2.0 * self.grain
    }

    fn conic(&self, chords: &Range<usize>) -> Option<Curve2> {
        /// Between its points, so that the chords stay well within a grain of the curve.
        const STEPS: [f64; 4] = [0.0, 0.25, 0.5, 0.75];
        let points = Some(self.along(chords)).filter(|points| points.len() >= FEWEST_FOR_CONIC)?;
        let conic = Conic::through(points)?;
        let play = PLAY * self.grain + super::beziers::OFF_RADIUS * points[0].distance(points[points.len() / 2]);
        points.iter().all(|&p| conic.foot(p).distance(p) <= play).then(|| {
            let between = points.windows(2).flat_map(|chord| STEPS.map(|t| chord[0].lerp(&chord[1], t)));
            Curve2::Free(between.chain([points[points.len() - 1]]).map(|p| conic.foot(p)).collect())
        })
    }

    pub fn curve(&self, piece: &Piece) -> Curve2 {
        let points = self.along(&piece.chords);
        match piece.form {
            Form::Line => Curve2::Line(points[0], points[points.len() - 1]),
            Form::Arc(circle) => circle.arc_along(points, 2.0 * self.grain),
            Form::Free => Curve2::Free(points.to_vec()),
        }
    }
}
