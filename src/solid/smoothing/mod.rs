//! Puts one spline face in the place of the arcs that stand for a free curve.
//!
//! Solids are built, checked and measured with the arcs, for which all of that is exact. Only what is written differs.

mod edges;
mod merging;
mod support;

pub use support::Support;

use super::{Face, FreeForm, Solid};
use crate::geom::{Map, Swept};

/// A solid whose faces may be swept splines. Such a face keeps the `surface` of one of its arcs, which is to be ignored.
#[derive(Clone)]
pub struct Smooth {
    pub solid: Solid,
    swept: Map<usize, Swept>,
}

impl Smooth {
    /// A free form stays arcs if its spline does not meet the faces round it.
    pub fn of(mut solid: Solid) -> Self {
        let (forms, tolerance) = (std::mem::take(&mut solid.free_forms), solid.tolerance());
        let rough = Self { solid, swept: Map::default() };
        let with = |forms: &[FreeForm]| {
            let mut smooth = rough.clone();
            let joints = merging::merge(&mut smooth, forms)?;
            edges::refit(&mut smooth, &joints, tolerance)?;
            Some(smooth)
        };
        if forms.is_empty() {
            return rough;
        }
        with(&forms).unwrap_or_else(|| {
            let sound =
                Vec::from_iter(forms.iter().filter(|&form| with(std::slice::from_ref(form)).is_some()).cloned());
            with(&sound).unwrap_or_else(|| rough.clone())
        })
    }

    pub fn support(&self, face: usize) -> Support<'_> {
        self.swept.get(&face).map_or(Support::Analytic(&self.solid.faces[face].surface), Support::Swept)
    }

    /// Those that the shells list, which leaves out the faces that were merged into others.
    pub fn faces(&self) -> impl Iterator<Item = (usize, &Face)> {
        self.solid.shells().flatten().map(|&face| (face, &self.solid.faces[face]))
    }

    pub fn has_spline_faces(&self) -> bool {
        !self.swept.is_empty()
    }
}
