//! Gives each curve of the sheet its role, and sets aside what is not the part.

mod arrows;
mod break_lines;
mod breaks;
mod cutting_lines;
mod dashes;
mod datums;
mod details;
mod dimensions;
mod faces;
mod fold_lines;
mod frame;
mod groups;
mod half_views;
mod hatching;
mod lettering;
mod pens;
mod pitch_circles;
mod polylines;
mod projectors;
mod revision_clouds;
mod shared_axes;
mod splines;
mod surface_texture;
mod symbols;
mod weights;

pub use breaks::Break;
pub use cutting_lines::CuttingLine;
pub use faces::Faces;
pub use pens::draws_the_part;

use super::plane;
use crate::geom::{Box2, Curve2, Index2, Point2, UnionFind, Vec2, prelude::*};
use crate::read::{Dimension, Document, Text};
use crate::settings::{Projection, Settings};
use serde::Serialize;

/// What a curve of the sheet was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Visible,
    Hidden,
    Centre,
    Hatch,
    /// Dimensions, leaders, symbols and construction lines.
    Annotation,
    /// The border, the title block and tables.
    Frame,
    /// Part of a figure that is not one of the views used.
    Unplaced,
    /// On a layer that is off, or that the settings leave out.
    Ignored,
}

/// A curve as the drafter meant it: one entity, or the dashes or chords that stand for one curve.
#[derive(Clone, Debug)]
pub struct Mark {
    pub curve: Curve2,
    pub role: Role,
    pub pen: usize,
    /// Indexes into [`Document::entities`].
    pub entities: Vec<usize>,
    /// Set aside for its pen alone, so it may be an edge after all.
    pub doubtful: bool,
}

impl Mark {
    pub fn is_edge(&self) -> bool {
        matches!(self.role, Role::Visible | Role::Hidden)
    }
}

/// Which lines to consider. The first try takes those that the sheet shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selection {
    Shown,
    /// Layers that are off too, and whatever a layer's name says.
    Everything,
    /// All but one pen, whose construction lines may tie the views together.
    WithoutPen(usize),
    /// All but the lines that run from view to view.
    WithoutProjectors,
    /// All but whatever encloses the rest, which may be a border of unusual shape.
    WithoutOutermost,
}

pub struct Linework<'a> {
    pub document: &'a Document,
    pub marks: Vec<Mark>,
    /// The diagonal of the bulk of the sheet.
    pub span: f64,
    /// Points this close are one point, given how steadily the sheet is drawn.
    pub slack: f64,
    /// The step to which coordinates were rounded, or zero.
    pub grain: f64,
    /// Native and exploded.
    pub dimensions: Vec<Dimension>,
    pub arrows: Vec<arrows::Arrow>,
    pub hatched: Vec<hatching::Area>,
    pub breaks: Vec<Break>,
    /// The box round each line at which a view is broken off.
    pub broken_off: Vec<Box2>,
    pub cutting_lines: Vec<CuttingLine>,
    /// The outermost border.
    pub frame: Option<Box2>,
    /// What the projection symbol says.
    pub symbol: Option<Projection>,
}

impl<'a> Linework<'a> {
    pub fn of(document: &'a Document, settings: &Settings, selection: Selection) -> Self {
        let marks = pens::marks(document, settings, selection);
        let edges = || marks.iter().filter(|mark| mark.is_edge()).map(|mark| &mark.curve);
        let span = bulk(edges());
        let grain = grain(edges(), span);
        let slack = (2e-6 * span).max(2.0 * grain).max(1.3 * plane::unsteadiness(edges(), span / 2.0));
        let dimensions = document.dimensions.clone();
        let (arrows, hatched, breaks) = Default::default();
        let mut linework = Self {
            document,
            marks,
            span,
            slack,
            grain,
            dimensions,
            arrows,
            hatched,
            breaks,
            broken_off: Vec::new(),
            cutting_lines: Vec::new(),
            frame: None,
            symbol: None,
        };
        polylines::recognise(&mut linework);
        linework.arrows = arrows::find(&mut linework);
        dimensions::set_aside(&mut linework);
        dashes::join(&mut linework);
        frame::set_aside(&mut linework);
        if selection == Selection::WithoutOutermost {
            frame::set_aside_outermost(&mut linework);
        }
        linework.cutting_lines = cutting_lines::find(&mut linework);
        breaks::mend(&mut linework);
        surface_texture::set_aside(&mut linework);
        symbols::set_aside(&mut linework);
        datums::set_aside(&mut linework);
        lettering::set_aside(&mut linework);
        revision_clouds::set_aside(&mut linework);
        pitch_circles::set_aside(&mut linework);
        fold_lines::set_aside(&mut linework);
        shared_axes::set_aside(&mut linework);
        if selection == Selection::WithoutProjectors {
            projectors::set_aside(&mut linework);
        }
        linework.hatched = hatching::native(&linework);
        let edges = linework.index(Mark::is_edge);
        for (bounds, group) in linework.groups() {
            hatching::recognise(&mut linework, &edges, &group, bounds);
            if selection != Selection::Everything {
                weights::demote_thin(&mut linework, &edges, &group);
            }
        }
        details::merge(&mut linework);
        linework.broken_off = break_lines::find(&mut linework);
        half_views::complete(&mut linework);
        linework
    }

    /// Lines this close were meant to meet.
    pub fn touch(&self) -> f64 {
        (4e-4 * self.span).max(self.slack)
    }

    pub fn select(&self, wanted: impl Fn(&Mark) -> bool) -> Vec<usize> {
        (0..self.marks.len()).filter(|&i| wanted(&self.marks[i])).collect()
    }

    /// An index of the wanted marks, which finds their positions in [`Self::marks`].
    pub fn index(&self, wanted: impl Fn(&Mark) -> bool) -> Index2 {
        Index2::new(self.marks.iter().map(|mark| if wanted(mark) { mark.curve.bounds() } else { Box2::EMPTY }))
    }

    /// The indexed marks that pass within `reach` of a point.
    pub fn near<'s>(&'s self, index: &'s Index2, p: Point2, reach: f64) -> impl Iterator<Item = usize> + 's {
        index.overlapping(plane::around(p, reach)).filter(move |&i| self.marks[i].curve.distance(p) <= reach)
    }

    /// The indexed lines that end at a point, each with its other end.
    pub fn lines_from<'s>(&'s self, index: &'s Index2, at: Point2) -> impl Iterator<Item = (usize, Point2)> + 's {
        index.overlapping(plane::around(at, self.touch())).filter_map(move |i| {
            let Curve2::Line(a, b) = self.marks[i].curve else { return None };
            let (near, far) = if a.distance(at) < b.distance(at) { (a, b) } else { (b, a) };
            (near.distance(at) <= self.touch() && far != near).then_some((i, far))
        })
    }

    pub fn bounds(&self, marks: &[usize]) -> Box2 {
        marks.iter().fold(Box2::EMPTY, |all, &i| all.union(self.marks[i].curve.bounds()))
    }

    pub fn length(&self, marks: impl IntoIterator<Item = usize>) -> f64 {
        marks.into_iter().map(|i| self.marks[i].curve.length()).sum()
    }

    pub fn handles(&self, mark: usize) -> Vec<u64> {
        let handles = self.marks[mark].entities.iter().map(|&entity| self.document.entities[entity].source.handle);
        let mut handles: Vec<u64> = handles.collect();
        handles.dedup();
        handles
    }

    pub fn assign(&mut self, marks: impl IntoIterator<Item = usize>, role: Role) {
        marks.into_iter().for_each(|i| self.marks[i].role = role);
    }

    /// Takes marks for annotation beyond doubt.
    pub fn set_aside(&mut self, marks: impl IntoIterator<Item = usize>) {
        marks.into_iter().for_each(|i| (self.marks[i].role, self.marks[i].doubtful) = (Role::Annotation, false));
    }

    pub fn is_hatched(&self, bounds: Box2) -> bool {
        let room = bounds.grown(0.02 * plane::diagonal(bounds));
        self.hatched.iter().flatten().any(|ring| ring.iter().all(|&p| room.contains(p)))
    }

    /// The texts that are not part of a native dimension.
    pub fn notes(&self) -> impl Iterator<Item = &'a Text> + use<'a> {
        self.document.texts.iter().filter(|text| !text.annotation)
    }

    /// The edges, in groups that hang together by one ending on another. Mere crossing joins nothing,
    /// so a view may run over the frame.
    pub fn components(&self) -> Vec<Vec<usize>> {
        self.components_of(|i| self.marks[i].is_edge())
    }

    /// The same, of any marks.
    pub fn components_of(&self, wanted: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let edges: Vec<usize> = (0..self.marks.len()).filter(|&i| wanted(i)).collect();
        let boxes =
            self.marks.iter().enumerate().map(|(i, mark)| if wanted(i) { mark.curve.bounds() } else { Box2::EMPTY });
        let index = Index2::new(boxes);
        let mut sets = UnionFind::new(self.marks.len());
        for &i in &edges {
            for end in plane::loose_ends(&self.marks[i].curve) {
                for j in index.overlapping(plane::around(end, self.touch())) {
                    if sets.root(i) != sets.root(j) && self.marks[j].curve.distance(end) <= self.touch() {
                        sets.join(i, j);
                    }
                }
            }
        }
        sets.groups(edges)
    }

    /// Puts one mark in the place of each group of marks.
    fn replace(&mut self, groups: Vec<(Vec<usize>, Curve2, Role)>) {
        for (members, curve, role) in groups {
            let entities = members.iter().flat_map(|&i| std::mem::take(&mut self.marks[i].entities)).collect();
            self.marks.push(Mark { curve, role, entities, ..self.marks[members[0]] });
        }
        self.marks.retain(|mark| !mark.entities.is_empty());
    }
}

/// The size of the sheet, unswayed by a few strays far off.
fn bulk<'a>(curves: impl Iterator<Item = &'a Curve2>) -> f64 {
    let corners = main_cluster(curves.map(Curve2::bounds).flat_map(|bounds| [bounds.min, bounds.max]).collect());
    let at = |axis: usize, share| plane::quantile(corners.iter().map(|p| p[axis]).collect(), share).unwrap_or(0.0);
    let middle = Vec2::new(at(0, 0.9) - at(0, 0.1), at(1, 0.9) - at(1, 0.1)).norm();
    let whole = plane::diagonal(Box2::around(corners));
    if middle > 0.0 { whole.min(4.0 * middle) } else { whole }
}

/// The larger group of points, if they fall into two that are far apart for their size.
fn main_cluster(mut points: Vec<Point2>) -> Vec<Point2> {
    /// The share of the whole that a gap takes. Views of one part are never that far apart.
    const FAR: f64 = 0.9;
    let size = Box2::around(points.iter().copied()).size();
    let axis = usize::from(size.y > size.x);
    points.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
    match points.windows(2).position(|pair| pair[1][axis] - pair[0][axis] > FAR * size[axis]) {
        Some(last) if 2 * last >= points.len() => points[..=last].to_vec(),
        Some(last) if 2 * (last + 1) < points.len() => points[last + 1..].to_vec(),
        _ => points,
    }
}

/// The last decimal place of a file written with few. Level lines with round figures do not tell; many
/// slanted ones that make use of that place do.
fn grain<'a>(curves: impl Iterator<Item = &'a Curve2>, span: f64) -> f64 {
    let lines: Vec<[Point2; 2]> = curves.filter(|curve| plane::is_line(curve)).map(Curve2::ends).collect();
    let fits = |p: Vec2, step: f64| (p / step - (p / step).map(f64::round)).amax() < 1e-4;
    let is_step = |step: &f64| lines.iter().flatten().all(|&end| fits(end.coords, *step));
    let is_used =
        |step: &f64| lines.iter().filter(|[a, b]| a.x != b.x && a.y != b.y && !fits(b - a, 10.0 * step)).count() >= 12;
    let step = [1.0, 0.1, 0.01, 1e-3, 1e-4, 1e-5].into_iter().find(is_step);
    step.filter(|&step| step < 1e-4 * span).filter(is_used).unwrap_or(0.0)
}
