//! What a sheet says about the part, in the part's own coordinates.

use super::{CalledHole, EdgeNote};
use crate::finding::Finding;
use crate::geom::{Affine2, Box2, Curve2, Frame, Point2, Point3, Tolerance, Vec3};
use crate::settings::Projection;

/// One reading of a sheet: its views, placed in space, in millimetres at true size.
///
/// The frames are always those of the third-angle reading, with the main view as [`Frame::FRONT`].
/// The first-angle reading has the same lines seen from the opposite side of every view, and its
/// solid is then mirrored in Y. So one wire frame serves both.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub views: Vec<View>,
    pub form: Form,
    /// The convention that the layout makes likelier, or that the sheet or the user states.
    pub projection: Projection,
    /// Whether `projection` is stated, so that the other is no rival if this one fits.
    pub projection_stated: bool,
    /// Whether hidden edges are drawn as visible ones are, so that a line's type says nothing.
    pub is_wireframe: bool,
    pub tolerance: Tolerance,
    /// The step to which a plot rounded its coordinates, or zero.
    pub grain: f64,
    /// The lengths that the dimensions and notes of a plot give, rising.
    pub figures: Vec<f64>,
    pub edge_notes: Vec<EdgeNote>,
    /// What was noticed or assumed in making this reading.
    pub findings: Vec<Finding>,
    /// The visible curves of each pictorial view, in sheet coordinates times the millimetres of a unit.
    /// Such a view may have a scale of its own.
    pub pictorials: Vec<Vec<Curve2>>,
}

/// What is known of the part's shape apart from its lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    General,
    /// The one view is the outline of a plate.
    Plate {
        thickness: f64,
    },
    /// The part is turned about this axis, which lies in the plane of the first view at height zero.
    Turned {
        origin: Point3,
        axis: Vec3,
    },
}

#[derive(Clone, Debug)]
pub struct View {
    /// The view's name in a first-angle and in a third-angle reading, such as "top" and "bottom".
    pub names: [String; 2],
    /// A point of the part appears in this view at `frame.project(point)`.
    pub frame: Frame,
    /// From view coordinates to the sheet's own.
    pub to_sheet: Affine2,
    /// No two overlap: a visible line wins over a hidden one. They are not split where they cross.
    pub strokes: Vec<Stroke>,
    pub centre_lines: Vec<Curve2>,
    /// Whether hidden edges are drawn, so that the lack of a line says there is no hidden edge.
    pub shows_hidden: bool,
    /// Whether only some of the part is drawn, so that the lack of a line says nothing.
    pub partial: bool,
    pub section: Option<Section>,
    /// Vertex labels: a text and the point that it names.
    pub labels: Vec<(String, Point2)>,
    /// The holes that this view faces and a callout describes, one entry for each.
    pub holes: Vec<CalledHole>,
}

impl Drawing {
    pub fn stroke_count(&self) -> usize {
        self.views.iter().map(|view| view.strokes.len()).sum()
    }

    /// Whether enough views show the inside, by hidden lines or as sections, for the lines alone to give it.
    pub fn shows_inside(&self) -> bool {
        let telling = self.views.iter().filter(|view| view.shows_hidden || view.section.is_some());
        telling.count() >= self.views.len().min(2)
    }

    /// Whether the other projection is a rival.
    pub fn may_be_mirrored(&self) -> bool {
        !self.projection_stated && self.views.len() > 1
    }

    pub fn has_section(&self) -> bool {
        self.views.iter().any(|view| view.section.is_some())
    }
}

impl View {
    pub fn name(&self, projection: Projection) -> &str {
        &self.names[usize::from(projection == Projection::Third)]
    }

    /// Its frame with `toward` pointing at the viewer. In first angle that is left-handed.
    pub fn eye(&self, projection: Projection) -> Frame {
        Frame {
            toward: if projection == Projection::First { -self.frame.toward } else { self.frame.toward },
            ..self.frame
        }
    }

    /// Whether every edge of the part is drawn here, so that the lack of a line rules an edge out.
    pub fn is_complete(&self) -> bool {
        self.shows_hidden && self.section.is_none() && !self.partial
    }

    pub fn bounds(&self) -> Box2 {
        self.strokes.iter().fold(Box2::EMPTY, |all, stroke| all.union(stroke.curve.bounds()))
    }

    /// The box round the lines that are certainly edges, or round all if none is.
    pub fn outline_bounds(&self) -> Box2 {
        let certain = self.strokes.iter().filter(|stroke| !stroke.optional).map(|stroke| stroke.curve.bounds());
        certain.reduce(Box2::union).unwrap_or_else(|| self.bounds())
    }

    /// Where it lies on the sheet.
    pub fn sheet_bounds(&self) -> Box2 {
        Box2::around(self.outline_bounds().outline().map(|corner| self.to_sheet.transform_point(&corner)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Visible,
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub curve: Curve2,
    pub style: Style,
    /// It may be an edge or mere annotation, so a solid need not explain it.
    pub optional: bool,
    /// The entities that it was made from.
    pub handles: Vec<u64>,
}

/// A stroke of a drawing, by its view's position and its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StrokeId {
    pub view: usize,
    pub stroke: usize,
}

impl Stroke {
    /// A line that is not drawn, but may be that of a hidden edge.
    pub fn proposed(curve: Curve2) -> Self {
        Self { curve, style: Style::Hidden, optional: true, handles: Vec::new() }
    }
}

/// How a view is cut open.
#[derive(Clone, Debug)]
pub struct Section {
    /// One for a full, half or broken-out section; one for each step of an offset section.
    pub cuts: Vec<Cut>,
    /// The hatched areas. Each is a list of closed polygons, filled by the even-odd rule.
    pub hatched: Vec<Vec<Vec<Point2>>>,
}

impl Section {
    /// The cut that covers a point of the view, and its position.
    pub fn cut_at(&self, p: Point2) -> Option<(usize, &Cut)> {
        self.cuts
            .iter()
            .enumerate()
            .find(|(_, cut)| cut.region.as_ref().is_none_or(|region| super::plane::encloses(region, p)))
    }

    /// Whether only some of the view is cut, or it is cut in steps.
    pub fn is_partial(&self) -> bool {
        self.cuts.iter().any(|cut| cut.region.is_some())
    }

    pub fn is_hatched(&self, p: Point2) -> bool {
        self.hatched.iter().any(|area| area.iter().filter(|ring| super::plane::encloses(ring, p)).count() % 2 == 1)
    }
}

#[derive(Clone, Debug)]
pub struct Cut {
    /// The polygon of the view that this cut covers, or `None` for all of it.
    pub region: Option<Vec<Point2>>,
    /// The cutting plane's [`Frame::height`], or `None` if the sheet does not give it.
    pub height: Option<f64>,
}
