use super::ink::Ink;
use crate::geom::intervals::{self, Interval};
use crate::geom::{Box3, Curve, Curve2, Span, Tolerance, Vec3, perpendicular, prelude::*};
use crate::sheet::{Drawing, Form};
use std::time::Instant;

/// How much of the usual evidence a candidate may lack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leniency {
    /// Whether a view may lack the curve in which two curved faces meet, which cannot be proposed in the plane.
    pub curves: bool,
    /// Whether a slanted face may be one that only an omitted view would show.
    pub ramps: bool,
    pub grounds: Grounds,
}

/// The least that a candidate surface may rest on. The slighter, the more of them are false.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grounds {
    /// Every view that could show it does.
    #[default]
    Confirmed,
    /// One view shows its profile, and another a rim.
    Outlined,
    /// It is merely hinted at, as a fillet is that goes on along an outline.
    Hinted,
}

/// The views of a drawing, as evidence for candidate surfaces and edges.
pub struct Evidence<'a> {
    pub inks: Vec<Ink<'a>>,
    pub form: Form,
    /// The part lies within this, with room to spare.
    pub bounds: Box3,
    pub tolerance: Tolerance,
    pub leniency: Leniency,
    pub deadline: Instant,
}

impl<'a> Evidence<'a> {
    pub fn new(drawing: &'a Drawing, leniency: Leniency, wireframe: bool, deadline: Instant) -> Self {
        let tolerance = drawing.tolerance;
        let inks = drawing.views.iter().map(|view| Ink::new(view, tolerance, wireframe)).collect();
        Self {
            inks,
            form: drawing.form,
            bounds: extent(drawing).grown(4.0 * tolerance.same),
            tolerance,
            leniency,
            deadline,
        }
    }

    pub fn is_late(&self) -> bool {
        Instant::now() > self.deadline
    }

    /// Whether most of each view mirrors about the middle of a principal axis. A half section cannot.
    pub fn looks_symmetrical(&self, axis: Vec3) -> bool {
        let is_whole =
            |ink: &&Ink| ink.view.section.iter().flat_map(|section| &section.cuts).all(|cut| cut.region.is_none());
        let middle = self.bounds.center();
        let mut telling =
            self.inks.iter().filter(|ink| perpendicular(ink.frame.toward, axis)).filter(is_whole).peekable();
        telling.peek().is_some()
            && telling.all(|ink| {
                let mirrored = |curve: &&Curve2| {
                    let p = ink.frame.lift(curve.point(0.37), 0.0);
                    ink.touches(ink.frame.project(p - axis * 2.0 * (p - middle).dot(&axis)))
                };
                2 * ink.curves().filter(mirrored).count() > ink.view.strokes.len()
            })
    }

    /// The parts of `parts`, which lie within `span`, that enough views show as a sharp edge.
    pub fn shown(&self, span: &Span, parts: Vec<Interval>) -> Vec<Interval> {
        if self.leniency.curves && self.inks.len() > 2 && matches!(span.curve, Curve::Spline(_)) {
            let supports: Vec<Vec<Interval>> = self.inks.iter().map(|ink| ink.support(span)).collect();
            return intervals::intersection(&parts, &covered_by(&supports, self.inks.len() - 1));
        }
        self.shown_in(1, span, parts)
    }

    /// The parts of `span` that at least two views show, and so fix in space.
    pub fn shown_well(&self, span: &Span) -> Vec<Interval> {
        self.shown_in(2.min(self.inks.len()), span, vec![span.range])
    }

    /// What every complete view shows, and at least `least` views in all.
    fn shown_in(&self, least: usize, span: &Span, mut parts: Vec<Interval>) -> Vec<Interval> {
        let mut wanted = least;
        for ink in self.inks.iter().filter(|ink| ink.complete) {
            parts = intervals::intersection(&parts, &ink.support(span));
            if parts.is_empty() {
                return parts;
            }
            wanted = wanted.saturating_sub(1);
        }
        if wanted == 0 {
            return parts;
        }
        let others: Vec<Vec<Interval>> =
            self.inks.iter().filter(|ink| !ink.complete).map(|ink| ink.support(span)).collect();
        intervals::intersection(&parts, &covered_by(&others, wanted))
    }
}

fn covered_by(sets: &[Vec<Interval>], count: usize) -> Vec<Interval> {
    intervals::covered_by(&sets.iter().map(Vec::as_slice).collect::<Vec<_>>(), count)
}

/// The box that the views leave for the part.
pub fn extent(drawing: &Drawing) -> Box3 {
    let mut bounds = Box3::EMPTY;
    for view in &drawing.views {
        let (frame, seen) = (view.frame, view.bounds());
        for (direction, low, high) in [(frame.right, seen.min.x, seen.max.x), (frame.up, seen.min.y, seen.max.y)] {
            if let Some(k) = principal(direction).filter(|_| !seen.is_empty()) {
                let (a, b) = (low * direction[k], high * direction[k]);
                (bounds.min[k], bounds.max[k]) = (bounds.min[k].min(a.min(b)), bounds.max[k].max(a.max(b)));
            }
        }
    }
    for k in (0..3).filter(|&k| bounds.min[k] > bounds.max[k]).collect::<Vec<_>>() {
        (bounds.min[k], bounds.max[k]) = match drawing.form {
            Form::Plate { thickness } => (0.0, thickness),
            Form::Turned { origin, axis } => {
                let view = &drawing.views[0];
                let corners = [view.bounds().min, view.bounds().max].map(|p| view.frame.lift(p, 0.0));
                let radius = corners.iter().map(|p| (p - origin).cross(&axis).norm()).fold(0.0, f64::max);
                // A half view shows one side of the axis only.
                for j in (0..3).filter(|&j| j != k && axis[j].abs() < 0.5) {
                    (bounds.min[j], bounds.max[j]) = (origin[j] - radius, origin[j] + radius);
                }
                (origin[k] - radius, origin[k] + radius)
            }
            Form::General => (0.0, 0.0),
        };
    }
    bounds
}

/// The principal axis that a unit vector lies along.
pub fn principal(direction: Vec3) -> Option<usize> {
    (0..3).find(|&k| crate::geom::parallel(direction, Vec3::AXES[k]))
}
