//! From a layout of figures to views in space, at true size.

use super::callouts::Callouts;
use super::layout::{Figure, Layout, Placed, Standing, auxiliary, is_auxiliary};
use super::linework::{Linework, Role};
use super::size::Size;
use super::tidy::{self, Slack};
use super::words::{self, figure};
use super::{
    Cut, Drawing, Form, Projection, Section, SheetError, Stroke, Style, View, axes, broken_off, figures, flats, gears,
    labels, one_view, overruns, plane, section, shortened, thin_lines, threads, unmarked,
};
use crate::finding::{Finding, Kind, Severity};
use crate::geom::{Affine2, Box3, Curve2, Point2, Point3, Tolerance, Vec2, prelude::*, sorted};
use crate::settings::{Settings, Units};

/// A figure of less than this share of the smallest view's size is a symbol.
const NOTEWORTHY: f64 = 0.3;

/// Shares of the part's size: how far tidying may move its corner, and how well a line is placed by eye.
const SLIGHTLY_OFF: f64 = 0.01;
const BY_EYE: f64 = 1e-3;
/// Rounding moves a point by up to 0.7 grains, and fitting the views moves the lines by a little over one.
const LOOSE_GRAINS: f64 = 2.0;
/// In radians: an arc of less was often fitted to a free curve.
const SHALLOW_SWEEP: f64 = 0.5;

/// What every reading of one sheet starts from.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub linework: &'a Linework<'a>,
    pub figures: &'a [Figure],
    pub settings: &'a Settings,
    pub size: &'a Size,
    pub callouts: &'a Callouts<'a>,
}

impl Reader<'_> {
    pub fn read(&self, layout: &Layout) -> Result<Vec<Drawing>, SheetError> {
        let (projection, projection_stated) = (layout.projection, layout.projection_stated);
        let rough = self.extent(layout);
        let diagonal = rough.size().norm() * self.size.mm_per_unit;
        let (mut views, mut tolerance, mut notes) = self.tidied(layout, rough.min, diagonal, projection);
        // Only the tidied lines tell exactly where the part starts, and round figures are reckoned from there.
        let corner = corner(&views);
        if self.size.coarseness.is_none()
            && corner != Point3::origin()
            && corner.coords.norm() < SLIGHTLY_OFF * diagonal
        {
            (views, tolerance, notes) =
                self.tidied(layout, rough.min + corner.coords / self.size.mm_per_unit, diagonal, projection);
        }
        let mut findings = self.remarks(layout, &views, projection);
        findings.extend(notes);
        let part = Box3 { min: Point3::origin(), max: (rough.size() * self.size.mm_per_unit).into() };
        findings.extend(axes::set_aside(&mut views, part, BY_EYE * diagonal, projection));
        findings.extend(overruns::trim(&mut views, tolerance, projection));
        findings.extend(threads::set_aside(self.linework, &mut views, tolerance, projection));
        labels::attach(self.linework, &mut views);
        let mut cut_whole = section::cut(self.linework, self.figures, layout, &mut views, tolerance);
        if self.size.coarseness.is_some() {
            [&mut views]
                .into_iter()
                .chain(&mut cut_whole)
                .for_each(|views| figures::sharpen_cuts(views, tolerance.loose));
        }
        let letters = Vec::from_iter(layout.views.iter().map(|placed| self.figures[placed.figure].caption.section));
        let draw_out = |views: &mut Vec<View>| {
            let completed = broken_off::complete(self.linework, views, tolerance, projection);
            let blanked = gears::blank(self.linework, views, tolerance, projection);
            section::aligned::split_stated(self.linework, views, &letters, tolerance);
            [completed, blanked].concat()
        };
        findings.extend(draw_out(&mut views));
        cut_whole.iter_mut().for_each(|views| drop(draw_out(views)));
        unmarked::chain_dotted(&mut views, tolerance);
        let drawing = Drawing {
            views,
            form: Form::General,
            projection,
            projection_stated,
            is_wireframe: false,
            tolerance,
            grain: self.size.coarseness.unwrap_or(0.0),
            figures: self.figures_of_plot(),
            edge_notes: Vec::new(),
            findings,
            pictorials: self.pictorials(layout),
        };
        let has_open_ends = layout.views.iter().any(|view| self.figures[view.figure].closure < 1.0);
        let closed = has_open_ends.then(|| tidy::with_corners_closed(&drawing, diagonal)).flatten();
        let reconciled = tidy::reconciled(closed.as_ref().unwrap_or(&drawing), &self.linework.dimensions, diagonal);
        let with_hidden = unmarked::hidden_lines(self.linework, &drawing);
        let threaded = threads::drawn_whole(&drawing);
        let cut_whole = cut_whole.map(|views| Drawing { views, ..drawing.clone() });
        let aligned = section::aligned::with_hole_turned(&drawing);
        let uncrossed = flats::without_diagonals(self.linework, &drawing);
        let (first, as_drawn) = self.complete(layout, drawing)?;
        let uncrossed = uncrossed.filter(|_| first.form == Form::General);
        let mut readings = vec![first];
        for other in [aligned, uncrossed, cut_whole, with_hidden, threaded, closed, reconciled].into_iter().flatten() {
            readings.push(self.complete(layout, other)?.0);
        }
        readings.extend(as_drawn);
        Ok(readings)
    }

    /// The views with `origin`, a point at the sheet's scale, as the origin of space.
    fn tidied(
        &self,
        layout: &Layout,
        origin: Point3,
        diagonal: f64,
        projection: Projection,
    ) -> (Vec<View>, Tolerance, Vec<Finding>) {
        let view = |placed: &Placed| self.view(placed, origin);
        let mut views: Vec<View> = layout.views.iter().map(view).collect();
        views.iter_mut().filter(|view| is_auxiliary(view.frame)).for_each(auxiliary::square_up);
        let grain = self.size.coarseness.unwrap_or(self.linework.grain * self.size.mm_per_unit);
        let is_coarse = self.size.coarseness.is_some();
        let is_sharp = is_coarse
            && self.settings.tolerance.is_none()
            && figures::sharpen(&mut views, grain, self.linework, self.size);
        let slack = match self.settings.tolerance {
            Some(width) => Slack::stated(width, diagonal),
            None => Slack::measured(&views, diagonal, if is_sharp { 0.0 } else { grain }),
        };
        let (mut tolerance, mut notes) = tidy::tidy(&mut views, slack, projection);
        if is_coarse {
            // Free curves, hatching and the points of dimensions are still as they were rounded.
            tolerance.loose = tolerance.loose.max(LOOSE_GRAINS * grain);
            // A plot has what its program drew twice, which is no fault of the drafter's.
            notes.retain(|note| note.kind != Kind::Duplicate);
        }
        (views, tolerance, notes)
    }

    /// Adds what the lines alone do not say: a thickness, an axis, the callouts, the figures, or a length left out.
    /// If the figures moved any line, the drawing as it was comes second.
    fn complete(&self, layout: &Layout, mut drawing: Drawing) -> Result<(Drawing, Option<Drawing>), SheetError> {
        let main = layout.views[0].frame.toward;
        let shows_depth = |view: &Placed| {
            (!view.partial || view.cut_through.is_none()) && view.frame.toward.dot(&main).abs() < 1.0 - 1e-9
        };
        if !layout.views.iter().any(shows_depth) {
            let (form, doubts) = one_view::form(self.linework, self.settings, self.size, &drawing)?;
            drawing.form = form;
            drawing.findings.extend(doubts);
            flats::add_sections(self.linework, &mut drawing);
        }
        self.callouts.attach(&mut drawing, self.size);
        super::mouths::follow_circles(&mut drawing);
        let mut as_drawn = figures::govern(&mut drawing, self.linework, self.size, self.settings);
        for Drawing { views, edge_notes, projection, findings, .. } in [&mut drawing].into_iter().chain(&mut as_drawn) {
            findings.extend(shortened::lengthen(self.linework, self.size, views, edge_notes, *projection));
        }
        [&mut drawing].into_iter().chain(&mut as_drawn).for_each(super::keyways::follow_flanks);
        Ok((drawing, as_drawn))
    }

    fn figures_of_plot(&self) -> Vec<f64> {
        /// What stands beside the thickness of stock, as in `t=2`, `100x100x3` and `2 mm`.
        const OF_STOCK: [char; 7] = ['=', 't', 'T', 'x', 'X', '×', 'm'];
        let document = self.linework.document;
        if self.size.coarseness.is_none() {
            return Vec::new();
        }
        let shown = self.linework.dimensions.iter().filter_map(|dimension| words::length_in(dimension.shown.as_ref()?));
        let noted = document.texts.iter().flat_map(|text| words::numbers(&text.text));
        let of_stock = noted.filter(|number| number.before.ends_with(OF_STOCK) || number.after.starts_with(OF_STOCK));
        let length = |number: words::Number| number.value * self.size.mm_per_figure(words::unit_at(number.after));
        sorted(shown.chain(of_stock).map(length), 0.0)
    }

    fn pictorials(&self, layout: &Layout) -> Vec<Vec<Curve2>> {
        let is_picture = |(i, figure): &(usize, &Figure)| {
            figure.is_pictorial() && !layout.has(*i) && self.is_noteworthy(layout, figure)
        };
        let curves = |(_, figure): (usize, &Figure)| {
            let visible =
                figure.marks.iter().map(|&i| &self.linework.marks[i]).filter(|mark| mark.role == Role::Visible);
            visible.map(|mark| plane::moved(&mark.curve, Vec2::zeros(), self.size.mm_per_unit)).collect()
        };
        self.figures.iter().enumerate().filter(is_picture).map(curves).collect()
    }

    /// Whether a figure is more than a symbol, beside the views of a layout.
    fn is_noteworthy(&self, layout: &Layout, figure: &Figure) -> bool {
        let principal = layout.views.iter().filter(|view| view.cut_through.is_none());
        let smallest = principal.map(|view| self.figures[view.figure].size()).fold(f64::INFINITY, f64::min);
        let is_drawn_out = || figure.hatched || figure.dimensions(self.linework) > 0;
        figure.size() > NOTEWORTHY * smallest || !figure.is_pictorial() && is_drawn_out()
    }

    /// The part's box, at the sheet's scale.
    fn extent(&self, layout: &Layout) -> Box3 {
        let principal = || layout.views.iter().filter(|view| view.is_principal());
        let lift = |view: &Placed, p: Point2| view.frame.lift((p + view.shift) * view.scale, 0.0);
        Box3::around(principal().flat_map(|view| {
            let core = self.figures[view.figure].core;
            // Along its line of sight a view says nothing, so it borrows a point from another view.
            let other = principal().find(|other| other.frame.toward.dot(&view.frame.toward).abs() < 0.5);
            let height =
                other.map_or(0.0, |other| view.frame.height(lift(other, self.figures[other.figure].core.center())));
            [core.min, core.max].map(|corner| lift(view, corner) + view.frame.toward * height)
        }))
    }

    fn view(&self, placed: &Placed, origin: Point3) -> View {
        let (linework, figure) = (self.linework, &self.figures[placed.figure]);
        let shift = placed.shift - placed.frame.project(origin).coords / placed.scale;
        let scale = placed.scale * self.size.mm_per_unit;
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
        let doubtful = thin_lines::possible_edges(linework, figure);
        let strokes: Vec<Stroke> = figure.marks.iter().copied().chain(doubtful).map(stroke).collect();
        let axes =
            linework.marks.iter().filter(|mark| mark.role == Role::Centre && mark.curve.bounds().overlaps(&region));
        let hides = |view: &Figure| view.marks.iter().any(|&i| linework.marks[i].role == Role::Hidden);
        View {
            names: placed.names(self.figures),
            frame: placed.frame,
            to_sheet: Affine2::from_translation(-shift) * Affine2::from_scale(Vec2::repeat(1.0 / scale)),
            centre_lines: axes.map(|mark| plane::moved(&mark.curve, shift, scale)).collect(),
            shows_hidden: hides(figure),
            strokes,
            partial: placed.partial || linework.broken_off.iter().any(|line| line.overlaps(&region)),
            section: placed.cut_through.map(|through| {
                let height = (through - origin).dot(&placed.frame.toward) * self.size.mm_per_unit;
                Section { cuts: vec![Cut { region: None, height: Some(height) }], hatched: Vec::new() }
            }),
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
                let place = self.figures[placed.figure].core.outline();
                findings.push(Finding::new(kind, severity, message).in_view(name).at(place));
            };
            if placed.misalignment > self.linework.touch() && placed.standing != Standing::Named {
                let by = figure(placed.misalignment * self.size.mm_per_unit);
                // Far out of line, its place no longer tells from which side it is seen.
                let far = placed.misalignment > 0.5 * self.figures[placed.figure].size();
                remark(
                    Kind::MisalignedView,
                    if far { Severity::Warning } else { Severity::Note },
                    format!("the {name} view is {by} mm out of line with its neighbour"),
                );
            }
            if placed.standing == Standing::Displaced {
                let message =
                    format!("a figure that is out of projection was taken for the {name} view, by its lines alone");
                remark(Kind::MisalignedView, Severity::Warning, message);
            }
            if let Standing::Contrary(..) = placed.standing {
                let message =
                    format!("the {name} view stands on the wrong side for the projection that the others follow");
                remark(Kind::MisalignedView, Severity::Warning, message);
            }
        }
        let unused =
            self.figures.iter().enumerate().filter(|(i, other)| !layout.has(*i) && self.is_noteworthy(layout, other));
        findings.extend(unused.take(10).map(|(_, other)| {
            let (severity, message) = match other.is_pictorial() {
                true => (Severity::Note, "a pictorial view was set aside"),
                false => (
                    Severity::Warning,
                    "a figure lines up with no view and was not used; what only it shows is not in the solid",
                ),
            };
            Finding::new(Kind::UnplacedView, severity, message).at(other.bounds.outline())
        }));
        findings
    }
}

/// The low corner of the box round the lines and arcs. Free curves and shallow arcs may bulge past the part.
fn corner(views: &[View]) -> Point3 {
    let mut corner = Box3::EMPTY.min;
    for view in views.iter().filter(|view| !view.partial) {
        let exact = view
            .strokes
            .iter()
            .filter(|stroke| matches!(stroke.curve, Curve2::Line(..) | Curve2::Arc { sweep: SHALLOW_SWEEP.., .. }));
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
