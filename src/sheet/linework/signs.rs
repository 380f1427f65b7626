//! What the annotation of a sheet says about its views: arrows, hatching, breaks and cutting lines.

use crate::geom::{Box2, Point2, Vec2};
use crate::read::{Dimension, Measure};
use crate::sheet::plane;

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub tip: Point2,
    /// The unit vector that it points along.
    pub way: Vec2,
    pub length: f64,
}

/// Closed polygons, filled by the even-odd rule.
pub type Area = Vec<Vec<Point2>>;

/// The place where a view is shortened.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    /// The axis of the sheet along which it is shortened.
    pub axis: usize,
    /// The box round both break lines.
    pub bounds: Box2,
}

impl Break {
    pub fn at(&self) -> f64 {
        self.bounds.center()[self.axis]
    }

    /// Whether a dimension measures from one side of the break to the other.
    pub fn is_spanned_by(&self, dimension: &Dimension) -> bool {
        let Measure::Length { ends: [a, b], along } = dimension.measure else { return false };
        along[self.axis].abs() > 0.999 && (a[self.axis] < self.at()) != (b[self.axis] < self.at())
    }
}

#[derive(Clone, Debug)]
pub struct CuttingLine {
    pub letter: Option<char>,
    /// From end to end, through the corners of its steps. Each leg runs along an axis of the sheet.
    pub path: Vec<Point2>,
    /// The directions of its arrows.
    pub sights: Vec<Vec2>,
}

/// A cutting line that bends at an axis.
#[derive(Clone, Copy, Debug)]
pub struct BentLine {
    pub letter: char,
    pub centre: Point2,
    /// Unit vectors away from the centre. The first runs along an axis of the sheet.
    pub legs: [Vec2; 2],
}

impl CuttingLine {
    /// The axis of the sheet that a line without steps runs along.
    pub fn axis(&self) -> Option<usize> {
        let [from, to] = self.path[..] else { return None };
        Some((to - from).abs().imax())
    }

    /// Whether the section looks forwards (1) or backwards (-1) along an axis of the sheet.
    pub fn sight_along(&self, axis: usize) -> Option<f64> {
        let mut signs = self.sights.iter().filter(|way| way.abs().imax() == axis).map(|way| way[axis].signum());
        signs.next().filter(|&first| signs.all(|sign| sign == first))
    }

    /// How much of it lies in a box.
    pub fn length_in(&self, bounds: Box2) -> f64 {
        let legs = self.path.windows(2).map(|leg| Box2::around(leg.iter().copied()).intersection(bounds));
        legs.map(plane::diagonal).sum()
    }
}
