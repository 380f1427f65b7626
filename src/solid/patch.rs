//! Which points of its surface a face covers.

use super::{Chart, Coedge, Face, Solid};
use crate::geom::{
    Box2, Box3, Curve, Curve2, Frame, Index2, Index3, Point2, Point3, Span, Surface, Vec2, Vec3, prelude::*,
};
use std::cell::OnceCell;
use std::f64::consts::TAU;

/// Moves a probe off the round numbers at which vertices lie. In radians, or as a share of the tolerance.
const NUDGE: f64 = 1.618e-7;
/// How often a stretch of a curved face's border may be halved to follow it in the chart.
const MAX_HALVINGS: u32 = 10;
/// A seam that runs to a cone's apex ends within this many tolerances of it: as many as the loose tolerance is.
const SEAM_END: f64 = 50.0;

/// A face, prepared for questions about points. The preparation is done when first needed.
pub struct Patch<'a> {
    pub face: &'a Face,
    pub chart: Chart,
    /// The edges around the face, without seams.
    pub border: Vec<Span>,
    solid: &'a Solid,
    coedges: Vec<Coedge>,
    same: f64,
    border_index: OnceCell<Index3>,
    outline: OnceCell<Outline>,
}

enum Outline {
    Flat {
        frame: Frame,
        curves: Vec<Curve2>,
        index: Index2,
    },
    /// Polylines in the chart, with the face on their left.
    Curved(Vec<(Box2, Vec<Point2>)>),
}

impl<'a> Patch<'a> {
    pub fn new(solid: &'a Solid, face: &'a Face, same: f64) -> Self {
        let coedges = face.border();
        let border = coedges.iter().map(|coedge| solid.edges[coedge.edge].span()).collect();
        let (border_index, outline) = (OnceCell::new(), OnceCell::new());
        Self { face, chart: Chart::of(solid, face), border, solid, coedges, same, border_index, outline }
    }

    /// Whether `p`, a point of the surface, is in the face or on its border.
    pub fn covers(&self, p: Point3) -> bool {
        self.encloses(p) || self.borders_on(p)
    }

    pub fn borders_on(&self, p: Point3) -> bool {
        let index = self.border_index.get_or_init(|| Index3::new(self.border.iter().map(Span::bounds)));
        index.overlapping(Box3::around([p]).grown(self.same)).any(|i| self.border[i].nearest(p).1 <= self.same)
    }

    /// Like [`Patch::covers`], but on the border the answer may be either.
    pub fn encloses(&self, p: Point3) -> bool {
        match self.outline.get_or_init(|| if self.face.surface.is_plane() { self.flat() } else { self.curved() }) {
            Outline::Flat { frame, curves, index } => {
                let from = frame.project(p) + Vec2::Y * self.same * NUDGE.sqrt();
                let mut inside = false;
                for i in index.overlapping(Box2 { min: from, max: Point2::new(f64::MAX, from.y) }) {
                    curves[i].line_crossings(from, Vec2::X, &mut |t| inside ^= t > 0.0);
                }
                inside
            }
            Outline::Curved(polylines) => {
                let place = self.chart.place(p) + Vec2::X * NUDGE;
                self.side(polylines, place, 1).unwrap_or_else(|| {
                    // No border crosses this meridian, so all of it is on one side. Look sideways from it.
                    let chords = polylines.iter().flat_map(|(_, points)| points.windows(2));
                    let steepest = chords.max_by(|a, b| (a[1].y - a[0].y).abs().total_cmp(&(b[1].y - b[0].y).abs()));
                    let sideways =
                        |w: &[Point2]| self.side(polylines, Point2::new(place.x, w[0].lerp(&w[1], 0.382).y), 0);
                    self.chart.tube().is_some() && steepest.and_then(sideways).unwrap_or(true)
                })
            }
        }
    }

    /// Whether `place` is to the left of the nearest border that is met by changing its coordinate `along`.
    fn side(&self, polylines: &[(Box2, Vec<Point2>)], place: Point2, along: usize) -> Option<bool> {
        let across = 1 - along;
        let turns: &[f64] = if across == 0 || self.chart.is_ring() { &[-TAU, 0.0, TAU] } else { &[0.0] };
        let mut nearest: Option<(f64, bool)> = None;
        for (bounds, points) in polylines {
            let middle = self.chart.beside(place, bounds.center())[across];
            let levels = turns.iter().map(|turn| middle + turn);
            for level in levels.filter(|level| (bounds.min[across]..=bounds.max[across]).contains(level)) {
                for w in points.windows(2).filter(|w| (w[0][across] > level) != (w[1][across] > level)) {
                    let chord = w[1] - w[0];
                    let crossing = w[0] + chord * (level - w[0][across]) / chord[across];
                    let gap = self.chart.beside(place, crossing)[along] - crossing[along];
                    if nearest.is_none_or(|(least, _)| gap.abs() < least) {
                        nearest = Some((gap.abs(), chord.quarter_turn()[along] * gap > 0.0));
                    }
                }
            }
        }
        nearest.map(|(_, left)| left)
    }

    fn flat(&self) -> Outline {
        let frame = Frame::new(self.chart.zero, self.chart.axis.cross(&self.chart.zero));
        let mut curves = Vec::new();
        for (coedge, span) in self.coedges.iter().zip(&self.border) {
            let corners = self.solid.edges[coedge.edge].vertices.map(|v| frame.project(self.solid.vertices[v]));
            let curved = !matches!(span.curve, Curve::Line { .. });
            let Some(shadow) = curved.then(|| span.shadow(&frame, self.same / 2.0)).flatten() else {
                curves.push(Curve2::Line(corners[0], corners[1]));
                continue;
            };
            // A curve may end slightly off its vertices, and a probe must not slip through there.
            let ends = [0.0, 1.0].map(|share| frame.project(span.point(share)));
            let gaps = (0..2).filter(|&i| ends[i].distance(corners[i]) > NUDGE * self.same);
            curves.extend(gaps.map(|i| Curve2::Line(ends[i], corners[i])).chain([shadow]));
        }
        let index = Index2::new(curves.iter().map(Curve2::bounds));
        Outline::Flat { frame, curves, index }
    }

    fn curved(&self) -> Outline {
        let polyline = |(coedge, span): (&Coedge, &Span)| {
            let mut samples = span.curve.samples(span.range, 1e3 * self.same);
            if samples.len() == 2 {
                samples.insert(1, span.parameter(0.5));
            }
            let mut points: Vec<Point3> = samples.iter().map(|&t| span.curve.point(t)).collect();
            let last = points.len() - 1;
            [points[0], points[last]] = self.solid.edges[coedge.edge].vertices.map(|v| self.solid.vertices[v]);
            let coarse = self.chart.unroll(&points, self.same);
            let mut fine = vec![coarse[0]];
            for (t, w) in samples.windows(2).zip(coarse.windows(2)) {
                self.follow(&span.curve, [(t[0], w[0]), (t[1], w[1])], MAX_HALVINGS, &mut fine);
            }
            if coedge.forward != self.face.outward {
                fine.reverse();
            }
            (Box2::around(fine.iter().copied()), fine)
        };
        Outline::Curved(self.coedges.iter().zip(&self.border).map(polyline).collect())
    }

    fn follow(&self, curve: &Curve, [from, to]: [(f64, Point2); 2], halvings: u32, places: &mut Vec<Point2>) {
        let (t, guess) = (from.0.midpoint(to.0), from.1.midpoint(to.1));
        let middle = (t, self.chart.beside(self.chart.place(curve.point(t)), guess));
        if halvings == 0 || self.chart.point(guess).distance(self.chart.point(middle.1)) < 0.6 * self.same {
            return places.push(to.1);
        }
        self.follow(curve, [from, middle], halvings - 1, places);
        self.follow(curve, [middle, to], halvings - 1, places);
    }

    /// The points inside the face at which it may reach farther along a principal axis than its border does.
    pub fn summits(&self) -> Vec<Point3> {
        let Chart { origin, axis, zero, surface } = self.chart;
        let mut summits = Vec::new();
        if let Some((major, minor)) = self.chart.tube() {
            for way in Vec3::AXES.into_iter().flat_map(|way| [way, -way]) {
                summits.push(origin + way.reject_from_normalized(axis).normalize_or(zero) * major + way * minor);
            }
        }
        if !matches!(surface, Surface::Sphere { .. }) {
            summits.extend(self.chart.poles().into_iter().map(|y| self.chart.point(Point2::new(0.0, y))));
        }
        if summits.is_empty() {
            return summits;
        }
        // To test a point takes the face's whole outline, so those that cannot count are dropped first.
        let rim = self.rim_bounds().grown(self.same);
        let has_seam = self.coedges.len() < self.face.coedges().count();
        let is_corner = |p: Point3| {
            self.face
                .coedges()
                .any(|one| self.solid.vertices[self.solid.ends(one)[0]].distance(p) <= SEAM_END * self.same)
        };
        let is_reached = |p: Point3| !matches!(surface, Surface::Cone { .. }) || !has_seam || is_corner(p);
        summits.retain(|&p| {
            !rim.contains(p) && surface.distance(p).abs() < self.same && is_reached(p) && self.encloses(p)
        });
        summits
    }

    /// A box around the face, which is slightly too large where the border is a spline.
    pub fn bounds(&self) -> Box3 {
        self.rim_bounds().union(Box3::around(self.summits()))
    }

    fn rim_bounds(&self) -> Box3 {
        self.border.iter().fold(Box3::EMPTY, |all, span| all.union(span.bounds()))
    }
}
