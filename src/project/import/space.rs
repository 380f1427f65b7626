//! The units and the placement in which a body's coordinates are given.

use super::node::{Node, Result};
use crate::geom::{Affine3, Frame, Point3, Vec3, prelude::*};

/// A thousand kilometres. Beyond that the arithmetic would lose the part.
const MAX_LENGTH: f64 = 1e9;
/// How many units may each be defined by the next, as feet are by inches.
const MAX_CONVERSIONS: usize = 8;

#[derive(Clone, Copy)]
pub struct Space {
    millimetres: f64,
    radians: f64,
    /// From the body's own coordinates, in millimetres, to the model's.
    pub placement: Affine3,
}

impl Space {
    /// That of a shape representation.
    pub fn of(representation: Node) -> Result<Self> {
        let mut space = Self { millimetres: 1.0, radians: 1.0, placement: Affine3::identity() };
        let Some(context) = representation.node(2)?.as_kind("GLOBAL_UNIT_ASSIGNED_CONTEXT") else { return Ok(space) };
        for unit in context.nodes(if context.is_complex() { 0 } else { 2 })? {
            if unit.as_kind("LENGTH_UNIT").is_some() {
                space.millimetres = 1000.0 * size_of(unit)?;
            } else if unit.as_kind("PLANE_ANGLE_UNIT").is_some() {
                space.radians = size_of(unit)?;
            }
        }
        Ok(space)
    }

    /// A size, which is not negative.
    pub fn length(&self, node: Node, position: usize) -> Result<f64> {
        let length = node.number(position)?.abs() * self.millimetres;
        if length < MAX_LENGTH { Ok(length) } else { Err(node.malformed()) }
    }

    pub fn radius(&self, node: Node, position: usize) -> Result<f64> {
        Some(self.length(node, position)?).filter(|&radius| radius > 0.0).ok_or_else(|| node.malformed())
    }

    pub fn angle(&self, node: Node, position: usize) -> Result<f64> {
        Ok(node.number(position)? * self.radians)
    }

    pub fn point(&self, node: Node) -> Result<Point3> {
        let point = self.placement.transform_point(&(triple(node)? * self.millimetres).into());
        if point.coords.norm() < MAX_LENGTH { Ok(point) } else { Err(node.malformed()) }
    }

    pub fn direction(&self, node: Node) -> Result<Vec3> {
        self.placement.transform_vector(&triple(node)?).try_unit().ok_or_else(|| node.malformed())
    }

    /// The origin of an axis placement, and a frame with its axis as `toward`.
    pub fn axes(&self, node: Node) -> Result<(Point3, Frame)> {
        let given = |position: usize, default: Vec3| {
            node.node(position).map_or(Ok(self.placement.transform_vector(&default)), |way| self.direction(way))
        };
        let axis = given(2, Vec3::Z)?;
        let right = given(3, Vec3::X)?.reject_from_normalized(axis);
        let right = if right.norm() > 1e-9 { right.normalize() } else { crate::geom::basis(axis).0 };
        Ok((self.point(node.node(1)?)?, Frame::new(right, axis.cross(&right))))
    }

    pub fn transform(&self, node: Node) -> Result<Affine3> {
        let (origin, frame) = self.axes(node)?;
        Ok(Affine3::from_cols(frame.right, frame.up, frame.toward, origin))
    }
}

fn triple(node: Node) -> Result<Vec3> {
    <[f64; 3]>::try_from(node.numbers(1)?).map(Vec3::from).map_err(|_| node.malformed())
}

/// In metres or radians.
fn size_of(mut unit: Node) -> Result<f64> {
    let mut size = 1.0;
    for _ in 0..MAX_CONVERSIONS {
        if let Some(si) = unit.as_kind("SI_UNIT") {
            let prefixes =
                [("KILO", 1e3), ("DECI", 0.1), ("CENTI", 1e-2), ("MILLI", 1e-3), ("MICRO", 1e-6), ("NANO", 1e-9)];
            let Some(prefix) = si.word(0) else { return Ok(size) };
            let known = prefixes.iter().find(|(name, _)| *name == prefix);
            return known.map(|(_, factor)| size * factor).ok_or_else(|| si.malformed());
        }
        let measure = unit.as_kind("CONVERSION_BASED_UNIT").ok_or_else(|| unit.malformed())?.node(1)?;
        let measure = measure.as_kind("MEASURE_WITH_UNIT").unwrap_or(measure);
        (size, unit) = (size * measure.number(0)?.abs(), measure.node(1)?);
    }
    Err(unit.malformed())
}
