//! Figures as views: the side from which each shows the part, and where in space it lies.

use super::figure::Figure;
use super::ruler::Ruler;
use crate::geom::{Frame, Point3, Vec2, Vec3, prelude::*};
use crate::settings::{Projection, ViewName};

/// A figure taken as a view.
#[derive(Clone, Debug)]
pub struct Placed {
    pub figure: usize,
    pub frame: Frame,
    /// Sheet coordinates plus this, times `scale`, are view coordinates at the sheet's scale.
    pub shift: Vec2,
    /// Less than one for an enlarged section.
    pub scale: f64,
    /// How far it stands out of line with its neighbour.
    pub misalignment: f64,
    pub standing: Standing,
    /// Whether it shows only some of the part, or of a section only the cut face.
    pub partial: bool,
    /// For a removed section, a point of its cutting plane at the sheet's scale.
    pub cut_through: Option<Point3>,
}

/// How a view's place on the sheet bears on the side that it is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It stands where the projection puts it.
    Projected,
    /// It is laid out by the other convention than the rest. If that may be chance, it holds the frame and the shift
    /// that theirs would give it.
    Contrary(Option<(Frame, Vec2)>),
    /// It may stand anywhere, since a caption or an arrow names its side.
    Named,
    /// It stands anywhere, and only its lines tell its side.
    Displaced,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// The main view comes first.
    pub views: Vec<Placed>,
    pub projection: Projection,
    /// Whether the sheet or the user states the projection, or it makes no difference.
    pub projection_stated: bool,
    pub(super) merit: f64,
}

/// A direction on the sheet: along an axis, forwards (1) or backwards (-1).
#[derive(Clone, Copy, PartialEq)]
pub struct Side {
    pub axis: usize,
    pub sign: f64,
}

impl Side {
    /// Where a projection puts the view that an arrow asks for.
    pub fn looking(axis: usize, sight: f64, projection: Projection) -> Self {
        Self { axis, sign: if projection == Projection::First { sight } else { -sight } }
    }

    pub fn opposite(self) -> Self {
        Self { sign: -self.sign, ..self }
    }
}

/// The frame of the view that third angle draws on that side of a view.
pub fn unfolded(frame: Frame, side: Side) -> Frame {
    let away = -frame.toward * side.sign;
    if side.axis == 0 { Frame::new(away, frame.up) } else { Frame::new(frame.right, away) }
}

/// The frame of a named view in a third-angle reading.
pub fn frame_of(name: ViewName) -> Frame {
    match name {
        ViewName::Front => Frame::FRONT,
        ViewName::Top => Frame::TOP,
        ViewName::Right => Frame::RIGHT,
        ViewName::Bottom => Frame::new(Vec3::X, Vec3::NEG_Y),
        ViewName::Left => Frame::new(Vec3::NEG_Y, Vec3::Z),
        ViewName::Rear => Frame::new(Vec3::NEG_X, Vec3::Z),
    }
}

/// A principal view's name in a first-angle and in a third-angle reading.
pub fn view_names(frame: Frame) -> [ViewName; 2] {
    use ViewName::{Bottom, Front, Left, Rear, Right, Top};
    match frame.toward.map(f64::round).to_array() {
        [1.0, _, _] => [Left, Right],
        [-1.0, _, _] => [Right, Left],
        [_, _, 1.0] => [Bottom, Top],
        [_, _, -1.0] => [Top, Bottom],
        [_, 1.0, _] => [Rear, Rear],
        _ => [Front, Front],
    }
}

pub fn is_auxiliary(frame: Frame) -> bool {
    frame.toward.abs().max() < 1.0 - 1e-9
}

impl Placed {
    pub fn new(figure: usize, frame: Frame, shift: Vec2) -> Self {
        Self {
            figure,
            frame,
            shift,
            scale: 1.0,
            misalignment: 0.0,
            standing: Standing::Projected,
            partial: false,
            cut_through: None,
        }
    }

    /// Whether it shows the whole part, along two axes of space.
    pub fn is_principal(&self) -> bool {
        !is_auxiliary(self.frame) && !self.partial
    }

    /// Its name in a first-angle and in a third-angle reading.
    pub fn names(&self, figures: &[Figure]) -> [String; 2] {
        view_names(self.frame).map(|name| match (self.cut_through, figures[self.figure].caption.section) {
            (Some(_), Some(letter)) => format!("{letter}-{letter}"),
            (Some(_), None) => "removed section".to_owned(),
            (None, _) if is_auxiliary(self.frame) => "auxiliary".to_owned(),
            (None, _) => name.as_str().to_owned(),
        })
    }
}

impl Layout {
    /// A layout whose frames are the true ones, whatever the sheet's projection.
    pub fn of(views: Vec<Placed>) -> Self {
        Self { views, projection: Projection::Third, projection_stated: true, merit: 0.0 }
    }

    pub fn single(figures: &[Figure], figure: usize) -> Self {
        Self::of(vec![Placed::new(figure, Frame::FRONT, -figures[figure].core.min.coords)])
    }

    pub fn has(&self, figure: usize) -> bool {
        self.views.iter().any(|view| view.figure == figure)
    }

    /// The view that best shows a direction of space, and its record along it. A section may not show all.
    pub(super) fn ruler_along<'a>(&self, figures: &'a [Figure], direction: Vec3) -> Option<(&'a Figure, Ruler)> {
        self.rulers_along(figures, direction).min_by_key(|(figure, _)| figure.hatched)
    }

    pub(super) fn rulers_along<'a>(
        &self,
        figures: &'a [Figure],
        direction: Vec3,
    ) -> impl Iterator<Item = (&'a Figure, Ruler)> {
        let axes = self.views.iter().filter(|view| view.is_principal()).flat_map(|view| [(view, 0), (view, 1)]);
        axes.filter_map(move |(view, axis)| {
            let (figure, factor) =
                (&figures[view.figure], view.frame.project_vector(direction)[axis].round() * view.scale);
            (factor != 0.0).then(|| (figure, figure.rulers[axis].placed(factor, factor * view.shift[axis])))
        })
    }

    /// Takes the stated projection, or else the one that the captions or the plan's place suggest.
    pub(super) fn settle_projection(&mut self, figures: &[Figure], stated: Option<Projection>, usual: Projection) {
        if self.views.len() > 1 {
            let likelier = stated.or(self.captioned_projection(figures)).or(self.projection_with_plan());
            (self.projection, self.projection_stated) = (likelier.unwrap_or(usual), stated.is_some());
        }
    }

    /// The convention in which more views have the names that are written under them.
    fn captioned_projection(&self, figures: &[Figure]) -> Option<Projection> {
        let agreeing = |reading: usize| {
            let agrees = |view: &&Placed| figures[view.figure].caption.name == Some(view_names(view.frame)[reading]);
            self.views.iter().filter(agrees).count()
        };
        match agreeing(0).cmp(&agreeing(1)) {
            std::cmp::Ordering::Greater => Some(Projection::First),
            std::cmp::Ordering::Less => Some(Projection::Third),
            std::cmp::Ordering::Equal => None,
        }
    }

    /// The convention that puts the plan where it usually is: a part is drawn from above, not below.
    fn projection_with_plan(&self) -> Option<Projection> {
        let has = |toward: Vec3| self.views.iter().any(|view| view.frame.toward == toward);
        match (has(Vec3::Z), has(Vec3::NEG_Z)) {
            (true, false) => Some(Projection::Third),
            (false, true) => Some(Projection::First),
            _ => None,
        }
    }
}
