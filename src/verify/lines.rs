//! Projects a solid again, and finds where a view's lines differ.

use super::conventions::Conventions;
use super::fault::Fault;
use super::layer::{Layer, Trace};
use crate::finding::Kind;
use crate::geom::{Curve2, intervals};
use crate::project::{Camera, Cutaway, Line, Projector};
use crate::sheet::{Projection, Stroke, Style, View};
use std::f64::consts::FRAC_PI_2;

/// How far a rough curve may be from its edge, as a share of a slip of the pen: about the sag of a plotter's chords.
const ROUGHLY: f64 = 0.5;
/// In grains: rounding moves a point by up to 0.7, and the fit puts lines that are 1.6 apart on one station.
const FITTED_GRAINS: f64 = 2.0;

/// A view beside the solid's own lines.
pub struct Comparison<'a> {
    position: usize,
    view: &'a View,
    lines: &'a [Line],
    conventions: &'a Conventions<'a>,
    drawn: Layer<'a>,
    edges: Layer<'a>,
    /// The edges that are neither lines nor arcs in this view.
    curves: Layer<'a>,
    /// How far from another line a fault is still a slip of the pen.
    slip: f64,
    grain: f64,
}

/// A cut that the sheet does not place goes through the middle.
pub fn camera(view: &View, projection: Projection, projector: &Projector) -> Camera {
    let (frame, middle) = (view.eye(projection), view.frame.height(projector.skin.bounds.center()));
    let (cuts, side) = (view.section.iter().flat_map(|section| &section.cuts), frame.toward.dot(&view.frame.toward));
    Camera {
        frame,
        cuts: cuts
            .map(|cut| Cutaway { region: cut.region.clone(), height: cut.height.unwrap_or(middle) * side })
            .collect(),
    }
}

impl<'a> Comparison<'a> {
    /// Lines that differ by less than the `grain` of a plot are alike.
    pub fn new(
        position: usize,
        view: &'a View,
        lines: &'a [Line],
        conventions: &'a Conventions,
        slip: f64,
        grain: f64,
    ) -> Self {
        let layer = |traces: Vec<Trace<'a>>| Layer::new(traces, conventions.tolerance, grain);
        let (drawn, edges) =
            (layer(view.strokes.iter().map(Trace::from).collect()), layer(lines.iter().map(Trace::from).collect()));
        let curves = layer(lines.iter().filter(|line| line.approximate).map(Trace::from).collect());
        Self { position, view, lines, conventions, drawn, edges, curves, slip, grain }
    }

    /// The lines that would have to be added, removed or redrawn for the view to show the solid.
    /// The second list holds those that only draw a curve roughly.
    pub fn faults(&self) -> (Vec<Fault>, Vec<Fault>) {
        let missing =
            self.lines.iter().filter(|line| self.conventions.demand(line)).flat_map(|line| self.missing(line));
        let wrong =
            self.view.strokes.iter().filter(|stroke| !stroke.optional).flat_map(|stroke| self.unexplained(stroke));
        let faults = missing.chain(wrong).filter(|fault| !self.conventions.permit(fault));
        faults.partition(|fault| !self.is_rough_curve(fault))
    }

    /// The runs of thin lines that are neither edges of the solid nor centre marks.
    pub fn idle_lines(&self) -> impl Iterator<Item = Fault> {
        let thin = self.view.strokes.iter().filter(|stroke| stroke.optional && !stroke.handles.is_empty());
        let runs =
            thin.filter(|stroke| !self.marks_a_centre(&stroke.curve)).flat_map(|stroke| self.unexplained(stroke));
        runs.filter(|run| {
            run.kind == Kind::Stray && !run.is_slight && run.curve.length() > self.slip && !self.conventions.permit(run)
        })
    }

    fn marks_a_centre(&self, curve: &Curve2) -> bool {
        let passes = |stroke: &Stroke| match stroke.curve {
            Curve2::Arc { center, sweep: FRAC_PI_2.., .. } => {
                curve.distance(center) <= self.conventions.tolerance.loose
            }
            _ => false,
        };
        matches!(curve, Curve2::Line(..)) && self.view.strokes.iter().any(passes)
    }

    /// The curve in which two faces meet may be drawn roughly, with lines and arcs (ISO 128-3).
    fn is_rough_curve(&self, fault: &Fault) -> bool {
        let reach = ROUGHLY * self.slip;
        self.curves.stays_near(&fault.curve, reach) && self.drawn.stays_near(&fault.curve, reach)
    }

    /// Whether the line is no farther from its edge than rounding and the fit of a plot may have moved it.
    pub fn is_within_grain(&self, fault: &Fault) -> bool {
        let others = if fault.kind == Kind::Missing { &self.drawn } else { &self.edges };
        self.grain > 0.0 && fault.is_slight && others.stays_near(&fault.curve, FITTED_GRAINS * self.grain)
    }

    /// Whether the solid has a hidden edge that the view would draw if it drew any.
    pub fn omits_hidden_edges(&self) -> bool {
        let mut hidden = self.lines.iter().filter(|line| line.style == Style::Hidden && !line.optional);
        let is_undrawn = |line: &Line| self.missing(line).iter().any(|fault| !self.conventions.permit(fault));
        !self.view.shows_hidden && self.view.section.is_none() && !self.view.partial && hidden.any(is_undrawn)
    }

    fn fault(&self, kind: Kind, curve: Curve2, style: Style, handles: &[u64]) -> Fault {
        let others = if kind == Kind::Missing { &self.drawn } else { &self.edges };
        let is_slight =
            others.stays_near(&curve, self.slip) && (kind != Kind::WrongLinetype || curve.length() <= 2.0 * self.slip);
        let may_be_omitted = kind == Kind::Missing && self.conventions.may_omit(&curve, style);
        Fault { view: self.position, kind, curve, style, handles: handles.to_vec(), is_slight, may_be_omitted }
    }

    fn missing(&self, line: &Line) -> Vec<Fault> {
        let gaps = self.drawn.lacks(line.into(), |_| true).into_iter();
        gaps.map(|[from, to]| self.fault(Kind::Missing, line.curve.part(from, to), line.style, &[])).collect()
    }

    /// The runs of a drawn line that have no edge, or one of the other visibility.
    fn unexplained(&self, stroke: &Stroke) -> Vec<Fault> {
        let Stroke { curve, style, handles, .. } = stroke;
        let explains = |i: usize| self.conventions.explain(&self.lines[i], *style);
        let wrong = self.edges.lacks(stroke.into(), explains);
        if wrong.is_empty() {
            return Vec::new();
        }
        let stray = self.edges.lacks(stroke.into(), |i| explains(i) || !self.lines[i].optional);
        let over_edges = intervals::intersection(&wrong, &intervals::complement(&stray, [0.0, 1.0]));
        let over_edges = over_edges
            .into_iter()
            .map(|[from, to]| curve.part(from, to))
            .filter(|run| run.length() > self.conventions.tolerance.loose);
        let other = if *style == Style::Visible { Style::Hidden } else { Style::Visible };
        let strays = stray.into_iter().map(|[from, to]| self.fault(Kind::Stray, curve.part(from, to), *style, handles));
        over_edges.map(|run| self.fault(Kind::WrongLinetype, run, other, handles)).chain(strays).collect()
    }
}
