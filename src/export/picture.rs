//! The sheet as SVG paths, for the review page and the thumbnail.

use super::redraw::curve_of;
use crate::finding::{Finding, Kind};
use crate::geom::{Box2, Curve2, Point2, prelude::*};
use crate::read::Document;
use crate::settings::LineRole;
use crate::sheet::{Analysis, Projection, Role};
use serde::Serialize;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::fmt::Write;

/// The longer side of the views in the picture's units. Browsers draw in single precision, so a
/// sheet's own coordinates, which may be huge or tiny, would not do.
const EXTENT: f64 = 1000.0;
/// How far chords may stray from curves, in the same units: unseen up to a tenfold zoom.
const ACCURACY: f64 = 0.02;
/// The margin around the views and around the sheet, as a share of their size.
const MARGIN: f64 = 0.1;
/// Lines keep their own coordinates to this share of the views' size, so that settings can name them.
const PRECISION: f64 = 1e-9;

/// Left, top, right and bottom. As in SVG, y runs downward.
type Rectangle = [f64; 4];

#[derive(Serialize)]
pub struct Picture {
    /// Path data for each kind of line.
    pub paths: BTreeMap<&'static str, String>,
    /// For each line of those paths, in their order, its pen and where it lies on the sheet.
    lines: BTreeMap<&'static str, Vec<(usize, Course)>>,
    pens: Vec<PenLabel>,
    /// The path data of what is filled.
    areas: BTreeMap<&'static str, String>,
    texts: Vec<Label>,
    views: Vec<NamedBox>,
    /// Around the views, or around all if there are none.
    pub focus: Rectangle,
    whole: Rectangle,
    window: Window,
}

/// A curve by its ends, in the sheet's own coordinates, and by its middle if it is not straight.
#[derive(Serialize)]
#[serde(untagged)]
enum Course {
    Straight([f64; 4]),
    Round([f64; 6]),
    Free { free: [f64; 6] },
}

#[derive(Serialize)]
struct PenLabel {
    layer: String,
    linetype: String,
    role: Option<LineRole>,
}

#[derive(Serialize)]
struct Label {
    text: String,
    at: [f64; 2],
    height: f64,
    degrees: f64,
}

#[derive(Serialize)]
struct NamedBox {
    name: String,
    bounds: Rectangle,
}

/// Where a finding lies in the picture.
#[derive(Serialize)]
pub struct Place {
    pub path: String,
    anchor: [f64; 2],
    bounds: Rectangle,
    /// The line that it asks to have added, removed or redrawn, or that is left unexplained.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<Course>,
}

impl Picture {
    /// `None` if the sheet has no line. The projection decides what the views are called.
    pub fn new(document: &Document, analysis: &Analysis, projection: Projection) -> Option<Self> {
        let whole = document.entities.iter().map(|entity| entity.curve.bounds()).reduce(Box2::union)?;
        let focus = analysis.views.iter().map(|view| view.bounds).reduce(Box2::union).unwrap_or(whole);
        let window = Window::on(focus)?;
        let mut paths = BTreeMap::<_, String>::new();
        let mut lines = BTreeMap::<_, Vec<_>>::new();
        for (entity, role) in document.entities.iter().zip(&analysis.roles) {
            window.trace(&entity.curve.polyline(ACCURACY / window.scale), paths.entry(class(*role)).or_default());
            lines.entry(class(*role)).or_default().push((entity.pen, window.course(&entity.curve)));
        }
        let pens = document.pens.iter().map(|pen| PenLabel {
            layer: pen.layer.clone(),
            linetype: pen.linetype.clone(),
            role: pen.role,
        });
        let areas = BTreeMap::from([
            ("hatching", window.path(document.hatches.iter().flat_map(|hatch| &hatch.loops))),
            ("aside", window.path(&document.fills)),
        ]);
        let texts = document.texts.iter().map(|text| Label {
            text: text.text.clone(),
            at: window.place(text.at),
            height: rounded(text.height * window.scale),
            degrees: rounded(text.angle.to_degrees()),
        });
        let views = analysis.views.iter().map(|view| {
            let name = &view.names[usize::from(projection == Projection::Third)];
            NamedBox {
                name: if view.placed { name.clone() } else { "not used".to_owned() },
                bounds: window.rectangle(view.bounds.grown(0.012 * EXTENT / window.scale)),
            }
        });
        let [focus, whole] = [focus, whole].map(|area| window.rectangle(area.grown(MARGIN * area.size().max())));
        Some(Self {
            paths,
            lines,
            pens: pens.collect(),
            areas,
            texts: texts.collect(),
            views: views.collect(),
            focus,
            whole,
            window,
        })
    }

    /// `None` if the finding concerns the whole sheet.
    pub fn place(&self, finding: &Finding) -> Option<Place> {
        let points: Vec<Point2> = finding.points.iter().copied().map(Point2::from).collect();
        let middle = points.get(points.len() / 2)?.midpoint(points[(points.len() - 1) / 2]);
        let path = self.window.path([&points]);
        let is_unexplained = finding.kind == Kind::Trouble && !finding.handles.is_empty();
        let curve = (finding.kind.is_line_fault() || is_unexplained).then(|| curve_of(finding)).flatten();
        let line = curve.map(|curve| self.window.course(&curve));
        Some(Place { path, anchor: self.window.place(middle), bounds: self.rectangle(Box2::around(points)), line })
    }

    /// Where a point of the sheet lies in the picture, unrounded.
    pub fn exact(&self, point: Point2) -> Point2 {
        self.window.exact(point)
    }

    pub fn rectangle(&self, area: Box2) -> Rectangle {
        self.window.rectangle(area)
    }
}

fn class(role: Role) -> &'static str {
    match role {
        Role::Visible => "visible",
        Role::Hidden => "hidden",
        Role::Centre => "centre",
        Role::Hatch => "hatching",
        Role::Unplaced => "unplaced",
        _ => "aside",
    }
}

/// From the sheet's coordinates to the picture's.
#[derive(Clone, Copy, Serialize)]
struct Window {
    left: f64,
    top: f64,
    scale: f64,
}

impl Window {
    fn on(area: Box2) -> Option<Self> {
        let scale = EXTENT / area.size().max();
        scale.is_normal().then_some(Self { left: area.min.x, top: area.max.y, scale })
    }

    fn exact(self, point: Point2) -> Point2 {
        Point2::new(point.x - self.left, self.top - point.y) * self.scale
    }

    fn place(self, point: Point2) -> [f64; 2] {
        self.exact(point).to_array().map(rounded)
    }

    fn course(self, curve: &Curve2) -> Course {
        let steps = 10_f64.powf((self.scale / (PRECISION * EXTENT)).log10().ceil());
        let point = |t: f64| curve.point(t).to_array().map(|value| (value * steps).round() / steps + 0.0);
        let [[x0, y0], [x1, y1], [x, y]] = [0.0, 1.0, 0.5].map(point);
        match curve {
            Curve2::Line(..) => Course::Straight([x0, y0, x1, y1]),
            // The two ends of a circle may round differently.
            Curve2::Arc { sweep, .. } if *sweep > TAU - PRECISION => Course::Round([x0, y0, x0, y0, x, y]),
            Curve2::Arc { .. } => Course::Round([x0, y0, x1, y1, x, y]),
            Curve2::Free(_) => Course::Free { free: [x0, y0, x1, y1, x, y] },
        }
    }

    fn rectangle(self, area: Box2) -> Rectangle {
        let ([left, bottom], [right, top]) = (self.place(area.min), self.place(area.max));
        [left, top, right, bottom]
    }

    fn path<'a>(self, polylines: impl IntoIterator<Item = &'a Vec<Point2>>) -> String {
        let mut path = String::new();
        polylines.into_iter().for_each(|points| self.trace(points, &mut path));
        path
    }

    /// A single point becomes a line of no length, which round caps draw as a dot.
    fn trace(self, points: &[Point2], path: &mut String) {
        for (position, [x, y]) in points.iter().map(|point| self.place(*point)).enumerate() {
            let _ = write!(path, "{}{x} {y}", if position == 0 { 'M' } else { ' ' });
        }
        if points.len() == 1 {
            path.push_str("h0");
        }
    }
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
