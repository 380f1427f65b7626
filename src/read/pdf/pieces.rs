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
/// A free curve has at least so many chords.
const FEWEST_CHORDS: usize = 4;
/// So many like chords, or like chords that turn by so many radians, were drawn as an arc.
const SURE_CHORDS: usize = 7;
const SURE_SWEEP: f64 = 0.7;
/// The share by which the chords of an arc differ, beyond their rounding.
const UNEVEN: f64 = 0.02;
/// Programs halve the chords of a free curve where it bends, so one may be a little over twice the next.
const HALVED: f64 = 2.5;
/// In millimetres on paper: a longer straight piece is a line.
const LONGEST_SCRAP: f64 = 5.0;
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

    /// Whether it is one long chord, which may have taken in the first short ones of the arcs beside it.
    fn is_long_line(&self, Piece { chords, form }: &Piece) -> bool {
        let mut lengths = Vec::from_iter(chords.clone().map(|i| self.chord(i).norm()));
        lengths.sort_by(f64::total_cmp);
        matches!((form, &lengths[..]), (Form::Line, [.., next, longest]) if *longest > HALVED * next + 2.0 * self.grain)
    }

    pub fn curves(&self, pieces: &[Piece]) -> Vec<Curve2> {
        let flowing = pieces.chunk_by(|last, next| {
            self.flows_at(next.chords.start) && !self.is_long_line(last) && !self.is_long_line(next)
        });
        let pieces =
            Vec::from_iter(flowing.flat_map(|flowing| self.as_one(flowing).map_or(flowing.to_vec(), |one| vec![one])));
        let is_scrap = Vec::from_iter((0..pieces.len()).map(|i| self.is_scrap(&pieces, i)));
        let indices = Vec::from_iter(0..pieces.len());
        let goes_on = |&a: &usize, &b: &usize| {
            is_scrap[a] && is_scrap[b] && self.turn_at(pieces[b].chords.start) <= SHARPEST_TURN
        };
        let curves = indices.chunk_by(goes_on).flat_map(|scraps| {
            let scraps = &pieces[scraps[0]..=scraps[scraps.len() - 1]];
            let chords = scraps[0].chords.start..scraps[scraps.len() - 1].chords.end;
            match scraps.len() > 1 && chords.len() >= FEWEST_CHORDS && !self.is_straight(&chords) {
                true => vec![self.curve(&Piece { chords, form: Form::Free })],
                false => scraps.iter().map(|piece| self.curve(piece)).collect(),
            }
        });
        curves.collect()
    }

    /// The one free curve that pieces stand for, which run into each other with chords of like length.
    fn as_one(&self, pieces: &[Piece]) -> Option<Piece> {
        let chords = pieces[0].chords.start..pieces[pieces.len() - 1].chords.end;
        let curved = pieces.iter().filter(|piece| !matches!(piece.form, Form::Line)).count();
        let is_free = pieces.iter().any(|piece| matches!(piece.form, Form::Free));
        // An arc between two tangent lines of about its chords' length is no ellipse, though one would fit.
        let is_several = curved > 0 && pieces.iter().filter(|piece| piece.chords.len() > 2).count() > 1;
        let is_spline = curved >= FEWEST_FOR_SPLINE && !pieces.iter().all(|piece| self.is_even(piece));
        (is_free || is_spline || is_several && self.conic(&chords).is_some())
            .then_some(Piece { chords, form: Form::Free })
    }

    /// Whether a piece is likelier a stretch of a free curve than a line or an arc that was drawn as one.
    fn is_scrap(&self, pieces: &[Piece], i: usize) -> bool {
        let Piece { chords, form } = &pieces[i];
        match form {
            Form::Free => true,
            Form::Arc(circle) => {
                let sweep = self.chord(chords.start).norm() * chords.len() as f64 / circle.radius;
                !(self.is_even(&pieces[i]) && (chords.len() >= SURE_CHORDS || sweep >= SURE_SWEEP))
            }
            Form::Line => {
                let beside =
                    [chords.start.checked_sub(1), Some(chords.end).filter(|&next| next + 1 < self.points.len())];
                let longest_beside = beside.into_iter().flatten().map(|k| self.chord(k).norm()).fold(0.0, f64::max);
                let longest = chords.clone().map(|k| self.chord(k).norm()).fold(0.0, f64::max);
                let length = self.points[chords.start].distance(self.points[chords.end]);
                length <= LONGEST_SCRAP
                    && (longest <= HALVED * longest_beside || chords.len() > 1)
                    && !self.is_long_line(&pieces[i])
            }
        }
    }

    fn is_straight(&self, chords: &Range<usize>) -> bool {
        let line = Curve2::Line(self.points[chords.start], self.points[chords.end]);
        self.along(chords).iter().all(|&p| line.distance(p) <= 2.0 * self.grain)
    }

    /// Whether its chords are of one length, as programs make those of an arc. Two at each end may be cut short.
    fn is_even(&self, piece: &Piece) -> bool {
        let lengths = Vec::from_iter(piece.chords.clone().map(|i| self.chord(i).norm()));
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let spare = (lengths.len() / 4).min(2);
        lengths[spare..lengths.len() - spare]
            .iter()
            .all(|length| longest - length <= 2.0 * self.grain + UNEVEN * longest)
    }

    fn conic(&self, chords: &Range<usize>) -> Option<Curve2> {
        /// Between its points, so that the chords stay well within a grain of the curve.
        const STEPS: [f64; 4] = [0.0, 0.25, 0.5, 0.75];
        let points = Some(self.along(chords)).filter(|points| points.len() >= FEWEST_FOR_CONIC)?;
        let conic = Conic::through(points)?;
        let play = PLAY * self.grain + super::beziers::OFF_RADIUS * points[0].distance(points[points.len() / 2]);
        // A conic through points that are all but in line may fly off between them.
        let stays_by = |chord: &[Point2]| {
            let mut between = STEPS.into_iter().map(|t| chord[0].lerp(&chord[1], t));
            between.all(|p| conic.foot(p).distance(p) <= play + chord[0].distance(chord[1]) / 4.0)
        };
        (points.iter().all(|&p| conic.foot(p).distance(p) <= play) && points.windows(2).all(stays_by)).then(|| {
            let between = points.windows(2).flat_map(|chord| STEPS.map(|t| chord[0].lerp(&chord[1], t)));
            Curve2::Free(between.chain([points[points.len() - 1]]).map(|p| conic.foot(p)).collect())
        })
    }

    pub fn curve(&self, piece: &Piece) -> Curve2 {
        let points = self.along(&piece.chords);
        match piece.form {
            Form::Line => Curve2::Line(points[0], points[points.len() - 1]),
            Form::Arc(circle) => circle.arc_along(points, 2.0 * self.grain),
            Form::Free => self.conic(&piece.chords).unwrap_or_else(|| {
                Curve2::Free(nurbs::through(points, [Vec2::zeros(); 2]).unwrap_or_else(|| points.to_vec()))
            }),
        }
    }
}
