use super::indexed_view::IndexedView;
use crate::effort::Effort;
use crate::geom::intervals::{self, Interval};
use crate::geom::{Box3, Curve, Curve2, Span, Tolerance, Vec3, perpendicular};
use crate::sheet::{Drawing, Form};

/// How much of the usual evidence a candidate may lack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leniency {
    /// Whether a view may lack the curve in which two curved faces meet, which cannot be proposed in the plane.
    pub curves: bool,
    /// Whether a slanted face may be one that only an omitted view would show.
    pub ramps: bool,
    /// Whether a section may omit edges behind its plane.
    pub sparse_sections: bool,
    pub support: Support,
}

/// The least that a candidate surface may rest on. The slighter, the more of them are false.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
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
    pub views: Vec<IndexedView<'a>>,
    pub form: Form,
    /// The part lies within this, with room to spare.
    pub bounds: Box3,
    pub tolerance: Tolerance,
    pub leniency: Leniency,
    pub effort: Effort,
    /// Whether an edge needs no line at all.
    pub admits_any_edge: bool,
}

impl<'a> Evidence<'a> {
    pub fn new(drawing: &'a Drawing, leniency: Leniency, wireframe: bool, effort: &Effort) -> Self {
        let tolerance = drawing.tolerance;
        let views = drawing.views.iter().map(|view| IndexedView::new(view, tolerance, wireframe)).collect();
        Self {
            views,
            form: drawing.form,
            bounds: drawing.extent().grown(4.0 * tolerance.same),
            tolerance,
            leniency,
            effort: effort.clone(),
            admits_any_edge: false,
        }
    }

    /// For a solid within `bounds` whose shape is settled already, so that the views only place its tangent edges.
    pub fn of_any_edge(drawing: &'a Drawing, bounds: Box3, tolerance: Tolerance, effort: &Effort) -> Self {
        let plain = Self::new(drawing, Leniency::default(), false, effort);
        Self { bounds: bounds.grown(4.0 * tolerance.same), tolerance, admits_any_edge: true, ..plain }
    }

    /// Whether most of each view mirrors about the middle of a principal axis. A half section cannot.
    pub fn looks_symmetrical(&self, axis: Vec3) -> bool {
        let is_whole = |indexed: &&IndexedView| {
            indexed.view.section.iter().flat_map(|section| &section.cuts).all(|cut| cut.region.is_none())
        };
        let middle = self.bounds.center();
        let mut telling =
            self.views.iter().filter(|indexed| perpendicular(indexed.frame.toward, axis)).filter(is_whole).peekable();
        telling.peek().is_some()
            && telling.all(|indexed| {
                let mirrored = |curve: &&Curve2| {
                    let p = indexed.frame.lift(curve.point(0.37), 0.0);
                    indexed.touches(indexed.frame.project(p - axis * 2.0 * (p - middle).dot(&axis)))
                };
                2 * indexed.curves().filter(mirrored).count() > indexed.view.strokes.len()
            })
    }

    /// The parts of `parts`, which lie within `span`, that enough views show as a sharp edge.
    pub fn shown(&self, span: &Span, parts: Vec<Interval>) -> Vec<Interval> {
        if self.admits_any_edge {
            return parts;
        }
        if self.leniency.curves && self.views.len() > 2 && matches!(span.curve, Curve::Spline(_)) {
            let supports: Vec<Vec<Interval>> = self.views.iter().map(|indexed| indexed.support(span)).collect();
            return intervals::intersection(&parts, &covered_by(&supports, self.views.len() - 1));
        }
        self.shown_in(1, span, parts)
    }

    /// The parts of `span` that at least two views show, and so fix in space.
    pub fn shown_well(&self, span: &Span) -> Vec<Interval> {
        self.shown_in(2.min(self.views.len()), span, vec![span.range])
    }

    /// What every complete view shows, and at least `least` views in all.
    fn shown_in(&self, least: usize, span: &Span, mut parts: Vec<Interval>) -> Vec<Interval> {
        self.effort.spend(if span.is_traced() { 20 } else { 1 });
        let mut wanted = least;
        for indexed in self.views.iter().filter(|indexed| indexed.complete) {
            parts = intervals::intersection(&parts, &indexed.support(span));
            if parts.is_empty() {
                return parts;
            }
            wanted = wanted.saturating_sub(1);
        }
        if wanted == 0 {
            return parts;
        }
        let others: Vec<Vec<Interval>> =
            self.views.iter().filter(|indexed| !indexed.complete).map(|indexed| indexed.support(span)).collect();
        intervals::intersection(&parts, &covered_by(&others, wanted))
    }
}

fn covered_by(sets: &[Vec<Interval>], count: usize) -> Vec<Interval> {
    intervals::covered_by(&sets.iter().map(Vec::as_slice).collect::<Vec<_>>(), count)
}
