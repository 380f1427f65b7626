//! Projects a solid again, and finds where a view's lines differ.

use super::conventions::Conventions;
use super::fault::Fault;
use super::layer::{Layer, Trace};
use crate::finding::Kind;
use crate::geom::{Curve2, intervals};
use crate::project::{Camera, Cutaway, Line, Projector};
use crate::sheet::{Projection, Stroke, Style, View};

/// A view beside the solid's own lines.
pub struct Comparison<'a> {
    position: usize,
    view: &'a View,
    lines: &'a [Line],
    conventions: &'a Conventions<'a>,
    drawn: Layer<'a>,
    edges: Layer<'a>,
    /// How far from another line a fault is still a slip of the pen.
    slip: f64,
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
    pub fn new(position: usize, view: &'a View, lines: &'a [Line], conventions: &'a Conventions, slip: f64) -> Self {
        let drawn = Layer::new(view.strokes.iter().map(Trace::from).collect(), conventions.tolerance);
        let edges = Layer::new(lines.iter().map(Trace::from).collect(), conventions.tolerance);
        Self { position, view, lines, conventions, drawn, edges, slip }
    }

    /// The lines that would have to be added, removed or redrawn for the view to show the solid.
    pub fn faults(&self) -> Vec<Fault> {
        let missing =
            self.lines.iter().filter(|line| self.conventions.demand(line)).flat_map(|line| self.missing(line));
        let wrong =
            self.view.strokes.iter().filter(|stroke| !stroke.optional).flat_map(|stroke| self.unexplained(stroke));
        missing.chain(wrong).filter(|fault| !self.conventions.permit(fault)).collect()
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
        Fault { view: self.position, kind, curve, style, handles: handles.to_vec(), is_slight }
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
