//! The lines of a sheet as the rules see them, and the questions that those ask of them.

use super::marks::{Mark, Role};
use super::signs::{Area, Arrow, BentLine, Break, CuttingLine};
use crate::geom::{Box2, Curve2, Index2, Point2, UnionFind, prelude::*};
use crate::read::{Dimension, Document, Text};
use crate::settings::Projection;
use crate::sheet::plane;

/// The share of the sheet's span within which lines look as if they met: 0.2 mm on A3.
const TOUCH: f64 = 4e-4;
/// The share of a view's size by which its hatching may stick out.
const OVERHANG: f64 = 0.02;

pub struct Linework<'a> {
    pub document: &'a Document,
    pub marks: Vec<Mark>,
    /// The diagonal of the bulk of the sheet.
    pub span: f64,
    /// Points this close are one point, given how steadily the sheet is drawn.
    pub slack: f64,
    /// The step to which coordinates were rounded, or zero.
    pub grain: f64,
    /// If the sheet is unsteady throughout, how far apart two ends land that were meant to meet.
    pub scatter: Option<f64>,
    /// Native and exploded.
    pub dimensions: Vec<Dimension>,
    pub arrows: Vec<Arrow>,
    pub hatched: Vec<Area>,
    pub breaks: Vec<Break>,
    /// The box round each line at which a view is broken off.
    pub broken_off: Vec<Box2>,
    pub cutting_lines: Vec<CuttingLine>,
    pub bent_lines: Vec<BentLine>,
    /// The outermost border.
    pub frame: Option<Box2>,
    /// What the projection symbol says.
    pub symbol: Option<Projection>,
}

impl<'a> Linework<'a> {
    /// Lines this close were meant to meet.
    pub fn touch(&self) -> f64 {
        (TOUCH * self.span).max(self.slack).max(self.scatter.unwrap_or(0.0))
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
        let room = bounds.grown(OVERHANG * plane::diagonal(bounds));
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

    /// Whether the mark has two ends, and neither meets another mark of the index.
    pub fn is_adrift(&self, index: &Index2, mark: usize) -> bool {
        let is_open = |end: &Point2| self.near(index, *end, self.touch()).all(|other| other == mark);
        plane::loose_ends(&self.marks[mark].curve).filter(is_open).count() == 2
    }

    /// Puts one mark in the place of each group of marks.
    pub(super) fn replace(&mut self, groups: Vec<(Vec<usize>, Curve2, Role)>) {
        for (members, curve, role) in groups {
            let entities = members.iter().flat_map(|&i| std::mem::take(&mut self.marks[i].entities)).collect();
            self.marks.push(Mark { curve, role, entities, ..self.marks[members[0]] });
        }
        self.marks.retain(|mark| !mark.entities.is_empty());
    }
}
