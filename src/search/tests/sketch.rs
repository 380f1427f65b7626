//! Small drawings, written line by line in the part's own coordinates.

use crate::geom::{Affine2, Box2, Curve2, Frame, Point2, Tolerance, Vec3, prelude::*};
use crate::goal::Goal;
use crate::search::search;
use crate::sheet::{Drawing, Form, Projection, Stroke, Style, View};
use crate::solid::Solid;
use crate::verify::Outcome;

pub struct Sketch(pub View);

pub fn front() -> Sketch {
    Sketch::new("front", Frame::FRONT)
}

pub fn top() -> Sketch {
    Sketch::new("top", Frame::TOP)
}

pub fn bottom() -> Sketch {
    Sketch::new("bottom", Frame::new(Vec3::X, Vec3::NEG_Y))
}

pub fn left() -> Sketch {
    Sketch::new("left", Frame::new(Vec3::NEG_Y, Vec3::Z))
}

pub fn right() -> Sketch {
    Sketch::new("right", Frame::RIGHT)
}

impl Sketch {
    fn new(name: &str, frame: Frame) -> Self {
        Self(View {
            names: [name.to_owned(), name.to_owned()],
            frame,
            to_sheet: Affine2::identity(),
            strokes: Vec::new(),
            centre_lines: Vec::new(),
            shows_hidden: true,
            partial: false,
            section: None,
            labels: Vec::new(),
            holes: Vec::new(),
        })
    }

    pub fn with(mut self, curve: Curve2, style: Style) -> Self {
        self.0.strokes.push(Stroke { curve, style, optional: false, handles: Vec::new() });
        self
    }

    fn path_in(self, points: &[[f64; 2]], style: Style) -> Self {
        points.windows(2).fold(self, |sketch, w| sketch.with(Curve2::Line(w[0].into(), w[1].into()), style))
    }

    pub fn path(self, points: &[[f64; 2]]) -> Self {
        self.path_in(points, Style::Visible)
    }

    pub fn hidden(self, points: &[[f64; 2]]) -> Self {
        self.path_in(points, Style::Hidden)
    }

    pub fn block(self, width: f64, height: f64) -> Self {
        self.path(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]])
    }

    pub fn circle(self, center: [f64; 2], radius: f64) -> Self {
        self.with(Curve2::circle(Point2::from(center), radius), Style::Visible)
    }

    /// The two hidden lines of an upright hole, between two heights.
    pub fn bore(self, center: f64, radius: f64, [low, high]: [f64; 2]) -> Self {
        [center - radius, center + radius].iter().fold(self, |sketch, &x| sketch.hidden(&[[x, low], [x, high]]))
    }

    pub fn without_hidden_lines(mut self) -> Self {
        self.0.shows_hidden = false;
        self
    }
}

/// A drawing that states third angle.
pub fn drawing(views: impl IntoIterator<Item = Sketch>) -> Drawing {
    let views: Vec<View> = views.into_iter().map(|sketch| sketch.0).collect();
    let size = views.iter().fold(Box2::EMPTY, |all, view| all.union(view.bounds())).size().norm();
    Drawing {
        views,
        form: Form::General,
        pictorials: Vec::new(),
        is_wireframe: false,
        projection: Projection::Third,
        projection_stated: true,
        tolerance: Tolerance::for_size(size),
        grain: 0.0,
        figures: Vec::new(),
        edge_notes: Vec::new(),
        findings: Vec::new(),
    }
}

pub fn solve(views: impl IntoIterator<Item = Sketch>) -> Outcome {
    search(&[drawing(views)], &Goal::default())
}

#[track_caller]
pub fn solid_of(views: impl IntoIterator<Item = Sketch>) -> Solid {
    let outcome = solve(views);
    outcome.solutions.into_iter().next().expect(&outcome.message).solid
}

#[track_caller]
pub fn assert_volume(outcome: &Outcome, expected: f64) {
    let volume = outcome.solutions.first().map(|solution| solution.solid.volume());
    assert!(volume.is_some_and(|volume| (volume / expected - 1.0).abs() < 1e-5), "{volume:?}: {}", outcome.message);
}
