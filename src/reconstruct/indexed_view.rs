//! A view's lines, indexed for the questions that reconstruction asks of them.

use crate::geom::intervals::{self, Interval};
use crate::geom::{Box2, Curve, Curve2, Frame, Index2, Point2, Span, Tolerance, Vec2, Vec3, prelude::*};
use crate::sheet::{Stroke, View};
use std::cell::OnceCell;
use std::f64::consts::TAU;

/// Going through so many chords takes about as long as finding them in the index.
const CHORDS_A_STRETCH: usize = 16;

pub struct IndexedView<'a> {
    pub view: &'a View,
    pub frame: Frame,
    /// Whether every edge of the part is drawn here, so that the lack of a line rules an edge out.
    pub complete: bool,
    pub tolerance: Tolerance,
    has_free_curves: bool,
    index: Index2,
    /// The same curves with the free ones divided, so that a point is not held against all of their chords.
    stretches: OnceCell<(Vec<Curve2>, Index2)>,
}

impl<'a> IndexedView<'a> {
    pub fn new(view: &'a View, tolerance: Tolerance, wireframe: bool) -> Self {
        Self {
            view,
            frame: view.frame,
            complete: (view.shows_hidden || wireframe) && view.section.is_none() && !view.partial,
            tolerance,
            has_free_curves: view.strokes.iter().any(|stroke| matches!(stroke.curve, Curve2::Free(_))),
            index: Index2::new(view.strokes.iter().map(|stroke| stroke.curve.bounds())),
            stretches: OnceCell::new(),
        }
    }

    /// How far a line or an arc may be from the edge that it shows: each may be off by the tolerance.
    pub fn reach(&self) -> f64 {
        2.0 * self.tolerance.same
    }

    pub fn strokes_near(&self, region: Box2) -> impl Iterator<Item = (usize, &'a Stroke)> + '_ {
        self.index.overlapping(region).map(|i| (i, &self.view.strokes[i]))
    }

    pub fn curves(&self) -> impl Iterator<Item = &'a Curve2> + use<'a> {
        self.view.strokes.iter().map(|stroke| &stroke.curve)
    }

    pub fn touches(&self, p: Point2) -> bool {
        self.passes_near(p, self.reach())
    }

    pub fn passes_near(&self, p: Point2, reach: f64) -> bool {
        self.strokes_near(Box2::around([p]).grown(reach)).any(|(_, stroke)| stroke.curve.distance(p) <= reach)
    }

    /// The ends of the lines and arcs within `reach` of a point.
    pub fn ends_near(&self, p: Point2, reach: f64) -> impl Iterator<Item = Point2> {
        let curves = self.strokes_near(Box2::around([p]).grown(reach)).map(|(_, stroke)| &stroke.curve);
        let ends = curves.filter(|curve| !matches!(curve, Curve2::Free(_))).flat_map(Curve2::ends);
        ends.filter(move |end| end.distance(p) <= reach)
    }

    /// How far the second line lies to the left of the first, if they are parallel and abreast as a cylinder's
    /// silhouettes are.
    pub fn width_between(&self, [a, b]: [Point2; 2], [p, q]: [Point2; 2]) -> Option<f64> {
        /// Lines that are nearer together than this many loose tolerances are a chamfer's, or one line drawn twice.
        const NARROWEST: f64 = 4.0;
        let way = (b - a).normalize();
        let (width, from, to) = (way.perp(&(p - a)), (p - a).dot(&way), (q - a).dot(&way));
        let is_abreast = from.min(to) < a.distance(b) && from.max(to) > 0.0;
        let is_parallel = (way.perp(&(q - a)) - width).abs() <= self.reach();
        (is_parallel && is_abreast && width.abs() >= NARROWEST * self.tolerance.loose).then_some(width)
    }

    /// The parameters at which `span` runs along drawn lines, erring on the generous side.
    pub fn support(&self, span: &Span) -> Vec<Interval> {
        let flat = |v: Vec3| self.frame.project_vector(v);
        let mut found = match span.curve {
            Curve::Line { .. } => {
                let (from, to) = (self.frame.project(span.point(0.0)), self.frame.project(span.point(1.0)));
                if from.distance(to) > self.reach() {
                    self.along_line(&span.curve, from, to)
                } else {
                    Vec::from_iter(self.touches(from).then_some(span.range))
                }
            }
            Curve::Ellipse { center, major, minor } => {
                let (center, p, q) = (self.frame.project(center), flat(major), flat(minor));
                let (size, same) = ((p.norm_squared() + q.norm_squared()).sqrt(), self.tolerance.same);
                if p.perp(&q).abs() < same * size {
                    let half = if p.norm() > q.norm() { p } else { q }.normalize() * size;
                    self.along_line(&span.curve, center - half, center + half)
                } else if q.distance(p.quarter_turn() * p.perp(&q).signum()) < same {
                    self.along_circle(center, p, q)
                } else {
                    return intervals::union(self.along_any(span, |_| true), 0.0);
                }
            }
            Curve::Spline(_) => return intervals::union(self.along_any(span, |_| true), 0.0),
        };
        if span.is_traced() && self.has_free_curves {
            found.extend(self.along_any(span, |curve| matches!(curve, Curve2::Free(_))));
        }
        intervals::union(found, 0.0)
    }

    fn along_line(&self, curve: &Curve, from: Point2, to: Point2) -> Vec<Interval> {
        let (way, reach) = ((to - from).normalize(), self.reach());
        let mut found = Vec::new();
        for (_, stroke) in self.strokes_near(Box2::around([from, to]).grown(reach)) {
            if let Curve2::Line(a, b) = stroke.curve
                && [a, b].iter().all(|p| way.perp(&(p - from)).abs() <= reach)
            {
                let (a, b) = (a.coords.dot(&way), b.coords.dot(&way));
                found.extend(curve.band(self.frame.lift_vector(way), [a.min(b) - reach, a.max(b) + reach]));
            }
        }
        found
    }

    fn along_circle(&self, center: Point2, p: Vec2, q: Vec2) -> Vec<Interval> {
        let (radius, reach) = (p.norm(), self.reach());
        let mut found = Vec::new();
        for (_, stroke) in self.strokes_near(Box2::around([center]).grown(radius + reach)) {
            let on_circle = |t: f64| (stroke.curve.point(t).distance(center) - radius).abs() <= reach;
            if let Curve2::Arc { sweep, radius: own, center: own_center, .. } = stroke.curve
                && (own - radius).abs().max(own_center.distance(center)) < 0.1 * radius
                && [0.0, 0.4, 0.7, 1.0].into_iter().all(on_circle)
            {
                let first = stroke.curve.point(if p.perp(&q) > 0.0 { 0.0 } else { 1.0 }) - center;
                let (start, margin) = (first.dot(&q).atan2(first.dot(&p)), reach / radius);
                found.extend(intervals::wrapped([start - margin, start + sweep * own / radius + margin], TAU));
            }
        }
        found
    }

    fn stretches(&self) -> &(Vec<Curve2>, Index2) {
        self.stretches.get_or_init(|| {
            let divided = |curve: &Curve2| match curve {
                Curve2::Free(points) => {
                    let starts = (0..points.len() - 1).step_by(CHORDS_A_STRETCH);
                    let stretch = |first: usize| &points[first..points.len().min(first + CHORDS_A_STRETCH + 1)];
                    starts.map(|first| Curve2::Free(stretch(first).to_vec())).collect()
                }
                _ => vec![curve.clone()],
            };
            let stretches = Vec::from_iter(self.curves().flat_map(divided));
            let index = Index2::new(stretches.iter().map(Curve2::bounds));
            (stretches, index)
        })
    }

    fn along_any(&self, span: &Span, counts: impl Fn(&Curve2) -> bool) -> Vec<Interval> {
        // Curves within about 25 degrees of each other count as running together.
        const ALIGNED: f64 = 0.45;
        let (loose, (stretches, index)) = (self.tolerance.loose, self.stretches());
        let samples = span.curve.samples(span.range, loose / 2.0);
        let at = |t: f64| self.frame.project(span.curve.point(t));
        let supported = |&[from, to]: &Interval| {
            let (a, b) = (at(from), at(to));
            let (chord, way) =
                (Curve2::Line(a, b), if a.distance(b) > loose { (b - a).normalize() } else { Vec2::zeros() });
            let near = index.overlapping(chord.bounds().grown(2.0 * loose)).map(|i| &stretches[i]);
            near.filter(|curve| counts(curve)).any(|curve| {
                let aligned = |t: f64| curve.direction(t).perp(&way).abs() < ALIGNED;
                let passes = |p: Point2| matches!(curve.nearest(p), (t, gap) if gap <= loose && aligned(t));
                passes(a) || passes(b) || (chord.distance(curve.point(0.5)) <= 1.5 * loose && aligned(0.5))
            })
        };
        samples.windows(2).map(|w| [w[0], w[1]]).filter(supported).collect()
    }
}
