//! Rays against the faces of a solid.

use super::{Patch, Solid};
use crate::geom::{Box3, Index3, Point3, Vec3, prelude::*};

/// Directions near to an axis, so that the box around a ray is thin, but along no line of a likely part.
const PROBES: [Vec3; 5] = [
    Vec3::new(0.0137, 0.0291, 1.0),
    Vec3::new(1.0, -0.0419, 0.0233),
    Vec3::new(-0.0371, -1.0, 0.0613),
    Vec3::new(-0.531, 0.377, -0.759),
    Vec3::new(0.683, 0.591, -0.429),
];

/// A solid's faces, prepared for many questions.
pub struct Skin<'a> {
    pub solid: &'a Solid,
    pub patches: Vec<Patch<'a>>,
    /// The box around each face, grown by `same`.
    pub boxes: Vec<Box3>,
    pub bounds: Box3,
    /// Points of the solid that are this close are one.
    pub same: f64,
    index: Index3,
}

impl<'a> Skin<'a> {
    pub fn new(solid: &'a Solid, same: f64) -> Self {
        let patches: Vec<Patch> = solid.faces.iter().map(|face| Patch::new(solid, face, same)).collect();
        let boxes: Vec<Box3> = patches.iter().map(|patch| patch.bounds().grown(same)).collect();
        let bounds = boxes.iter().copied().fold(Box3::EMPTY, Box3::union);
        Self { solid, index: Index3::new(boxes.iter().copied()), patches, boxes, bounds, same }
    }

    /// The first face that a ray from `from` in the unit `direction` meets, and where.
    pub fn first_hit(&self, from: Point3, direction: Vec3) -> Option<(&Patch<'a>, Point3)> {
        let reach = from.distance(self.bounds.center()) + self.bounds.size().norm() / 2.0;
        let mut hits = Vec::new();
        for face in self.index.overlapping(Box3::around([from, from + direction * reach])) {
            let ahead = self.patches[face].face.surface.hits(from, direction).into_iter().filter(|&t| t > 0.0);
            hits.extend(ahead.filter(|&t| self.boxes[face].contains(from + direction * t)).map(|t| (t, face)));
        }
        hits.sort_by(|a, b| a.0.total_cmp(&b.0));
        hits.into_iter()
            .map(|(t, face)| (&self.patches[face], from + direction * t))
            .find(|(patch, p)| patch.covers(*p))
    }

    /// Whether `p` is in the material. On a face the answer may be either.
    pub fn contains(&self, p: Point3) -> bool {
        let probe = |direction: &Vec3| {
            let Some((patch, hit)) = self.first_hit(p, direction.normalize()) else { return Some(false) };
            let leaving = patch.face.normal(hit).dot(direction);
            (leaving.abs() > 1e-3 && !patch.borders_on(hit)).then_some(leaving > 0.0)
        };
        self.bounds.contains(p) && PROBES.iter().find_map(probe).unwrap_or(true)
    }
}

impl Solid {
    /// Whether `p` is in the material. To ask of many points, keep a [`Skin`].
    pub fn contains(&self, p: Point3) -> bool {
        Skin::new(self, self.tolerance().same).contains(p)
    }
}
