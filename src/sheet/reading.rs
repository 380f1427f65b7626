//! From a layout of figures to views in space, at true size.

use super::callouts::Callouts;
use super::layout::{self, Figure, Layout, Placed, auxiliary};
use super::linework::{Linework, Role};
use super::size::{Size, title};
use super::tidy::{self, Slack};
use super::words::figure;
use super::{
    Drawing, Form, Projection, SheetError, Stroke, Style, View, axes, labels, one_view, plane, section, shortened,
    threads, unmarked,
};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Affine2, Box3, Curve2, Index2, Point2, Point3, Tolerance, Vec2, prelude::*};
use crate::settings::{Settings, Units};

/// What every reading of one sheet starts from.
pub struct Reader<'a> {
    pub linework: &'a Linework<'a>,
    pub figures: &'a [Figure],
    pub settings: &'a Settings,
    pub size: &'a Size,
    pub callouts: &'a Callouts<'a>,
}

impl Reader<'_> {
    pub fn read(&self, layout: &Layout) -> Result<Vec<Drawing>, SheetError> {
        let (projection, projection_stated) = self.projection(layout);
        let rough = self.extent(layout);
        let diagonal = rough.size().norm() * self.size.mm_per_unit;
        let (mut views, mut tolerance, mut notes) = self.tidied(layout, rough.min, diagonal, projection);
        // Only the tidied lines tell exactly where the part starts, and round figures are reckoned from there.
        let corner = corner(&views);
        if corner != Point3::origin() && corner.coords.norm() < 0.01 * diagonal {
            (views, tolerance, notes) =
                self.tidied(layout, rough.min + corner.coords / self.size.mm_per_unit, diagonal, projection);
        }
        let mut findings = self.remarks(layout, &views, projection);
        findings.extend(notes);
        let part = Box3 { min: Point3::origin(), max: (rough.size() * self.size.mm_per_unit).into() };
        findings.extend(axes::set_aside(&mut views, part, 1e-3 * diagonal, projection));
        findings.extend(threads::set_aside(self.linework, &mut views, tolerance, projection));
        labels::attach(self.linework, &mut views);
        let cut_whole = section::cut(self.linework, &mut views, tolerance);
        unmarked::chain_dotted(&mut views, tolerance);
        let drawing = Drawing {
            views,
            form: Form::General,
            projection,
            projection_stated,
            tolerance,
            edge_notes: Vec::new(),
            findings,
        };
        let reconciled = tidy::reconciled(&drawing, &self.linework.dimensions, diagonal);
        let with_hidden = unmarked::hidden_lines(self.linework, &drawing);
        let cut_whole = cut_whole.map(|views| Drawing { views, ..drawing.clone() });
        [Some(drawing), cut_whole, with_hidden, reconciled]
            .into_iter()
            .flatten()
            .map(|drawing| self.complete(drawing))
            .collect()
    }

    /// The views with `origin`, a point at the sheet's scale, as the origin of space.
    fn tidied(
        &self,
        layout: &Layout,
        origin: Point3,
        diagonal: f64,
        projection: Projection,
    ) -> (Vec<View>, Tolerance, Vec<Finding>) {
        let edges = self.linework.index(|mark| mark.is_edge() || mark.doubtful);
        let view = |placed: &Placed| self.view(placed, placed.shift - placed.frame.project(origin).coords, &edges);
        let mut views: Vec<View> = layout.views.iter().map(view).collect();
        views.iter_mut().filter(|view| auxiliary::is_auxiliary(view.frame)).for_each(auxiliary::square_up);
        let slack = match self.settings.tolerance {
            Some(width) => Slack::stated(width, diagonal),
            None => Slack::measured(&views, diagonal, self.linework.grain * self.size.mm_per_unit),
        };
        let (tolerance, notes) = tidy::tidy(&mut views, slack, projection);
        (views, tolerance, notes)
    }

    /// Adds what the lines alone do not say: a thickness, an axis, the callouts, or a length left out.
    fn complete(&self, mut drawing: Drawing) -> Result<Drawing, SheetError> {
        if let [view] = &drawing.views[..] {
            let (form, assumption) = one_view::form(self.linework, self.settings, self.size, view, drawing.tolerance)?;
            drawing.form = form;
            drawing.findings.extend(assumption);
        }
        self.callouts.attach(&mut drawing, self.size);
        let Drawing { views, edge_notes, projection, findings, .. } = &mut drawing;
        findings.extend(shortened::lengthen(self.linework, self.size, views, edge_notes, *projection));
        Ok(drawing)
    }

    /// The convention, and whether it is stated.
    fn projection(&self, layout: &Layout) -> (Projection, bool) {
        // Named regions and a lone view have their true frames already.
        if !self.settings.views.is_empty() || layout.views.len() == 1 {
            return (Projection::Third, true);
        }
        match self.settings.projection.or(self.linework.symbol).or(title::projection(self.linework.document)) {
            Some(stated) => (stated, true),
            None => (layout.likelier_projection().unwrap_or(usual_projection(self.size.units)), false),
        }
    }

    /// The part's box, at the sheet's scale.
    fn extent(&self, layout: &Layout) -> Box3 {
        Box3::around(layout.views.iter().filter(|view| !auxiliary::is_auxiliary(view.frame)).flat_map(|view| {
            let core = self.figures[view.figure].core;
            let corners = [core.min, core.max].map(|corner| view.frame.lift(corner + view.shift, 0.0));
            // Along its line of sight a view says nothing, so it borrows a point from another view.
            let other = layout.views.iter().find(|other| other.frame.toward.dot(&view.frame.toward).abs() < 0.5);
            let inside =
                other.map(|other| other.frame.lift(self.figures[other.figure].core.center() + other.shift, 0.0));
            corners.map(|corner| corner + view.frame.toward * inside.map_or(0.0, |p| view.frame.height(p)))
        }))
    }

    fn view(&self, placed: &Placed, shift: Vec2, edges: &Index2) -> View {
        let (linework, figure, scale) = (self.linework, &self.figures[placed.figure], self.size.mm_per_unit);
        let stroke = |i: usize| {
            let mark = &linework.marks[i];
            let style = if mark.role == Role::Hidden { Style::Hidden } else { Style::Visible };
            Stroke {
                curve: plane::moved(&mark.curve, shift, scale),
                style,
                optional: mark.doubtful,
                handles: linework.handles(i),
            }
        };
        let region = figure.bounds.grown(linework.touch());
        // One of the lines at an end is the doubtful one itself.
        let rests = |end: Point2| linework.near(edges, end, linework.slack).nth(1).is_some();
        let doubtful = linework.select(|mark| {
            let aside = mark.doubtful && mark.role == Role::Annotation;
            let is_thread = matches!(mark.curve, Curve2::Arc { sweep, .. } if sweep > 4.0);
            aside
                && plane::holds(region, mark.curve.bounds())
                && (is_thread || plane::loose_ends(&mark.curve).all(rests))
        });
        let strokes: Vec<Stroke> = figure.marks.iter().copied().chain(doubtful).map(stroke).collect();
        let axes =
            linework.marks.iter().filter(|mark| mark.role == Role::Centre && mark.curve.bounds().overlaps(&region));
        let hides = |view: &Figure| view.marks.iter().any(|&i| linework.marks[i].role == Role::Hidden);
        View {
            names: layout::names(placed.frame).map(str::to_owned),
            frame: placed.frame,
            to_sheet: Affine2::from_translation(-shift) * Affine2::from_scale(Vec2::repeat(1.0 / scale)),
            centre_lines: axes.map(|mark| plane::moved(&mark.curve, shift, scale)).collect(),
            shows_hidden: hides(figure),
            strokes,
            partial: false,
            section: None,
            labels: Vec::new(),
            holes: Vec::new(),
        }
    }

    /// What is odd about the layout.
    fn remarks(&self, layout: &Layout, views: &[View], projection: Projection) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (placed, view) in layout.views.iter().zip(views) {
            let name = view.name(projection);
            let mut remark = |kind, severity, message: String| {
                let place = plane::outline(self.figures[placed.figure].core);
                findings.push(Finding::new(kind, severity, message).in_view(name).at(place));
            };
            if placed.misalignment > self.linework.touch() {
                let by = figure(placed.misalignment * self.size.mm_per_unit);
                // Far out of line, its place no longer tells from which side it is seen.
                let far = placed.misalignment > 0.5 * self.figures[placed.figure].size();
                remark(
                    Kind::MisalignedView,
                    if far { Severity::Warning } else { Severity::Note },
                    format!("the {name} view is {by} mm out of line with its neighbour"),
                );
            }
            if placed.contrary {
                let message =
                    format!("the {name} view stands on the wrong side for the projection that the others follow");
                remark(Kind::MisalignedView, Severity::Warning, message);
            }
        }
        let smallest = layout.views.iter().map(|view| self.figures[view.figure].size()).fold(f64::INFINITY, f64::min);
        let unused =
            self.figures.iter().enumerate().filter(|(i, other)| !layout.has(*i) && other.size() > 0.3 * smallest);
        findings.extend(unused.take(10).map(|(_, other)| {
            let (severity, message) = match other.pictorial {
                true => (Severity::Note, "a pictorial view was set aside"),
                false => (
                    Severity::Warning,
                    "a figure lines up with no view and was not used; what only it shows is not in the solid",
                ),
            };
            Finding::new(Kind::UnplacedView, severity, message).at(plane::outline(other.bounds))
        }));
        findings
    }
}

/// The low corner of the box round the lines and arcs. Free curves and shallow arcs may bulge past the part.
fn corner(views: &[View]) -> Point3 {
    let mut corner = Box3::EMPTY.min;
    for view in views.iter().filter(|view| !auxiliary::is_auxiliary(view.frame)) {
        let exact = view
            .strokes
            .iter()
            .filter(|stroke| matches!(stroke.curve, Curve2::Line(..) | Curve2::Arc { sweep: 0.5.., .. }));
        for p in exact.map(|stroke| stroke.curve.bounds()).flat_map(|bounds| [bounds.min, bounds.max]) {
            let lifted = view.frame.lift(p, 0.0);
            for k in (0..3).filter(|&k| view.frame.toward[k] == 0.0) {
                corner[k] = corner[k].min(lifted[k]);
            }
        }
    }
    corner.map(|value| if value.is_finite() && value.abs() > 1e-9 { value } else { 0.0 })
}

/// Inch drawings are mostly in third angle, and metric ones in first.
pub fn usual_projection(units: Units) -> Projection {
    if matches!(units, Units::Inch | Units::Foot) { Projection::Third } else { Projection::First }
}
