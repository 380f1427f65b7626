use crate::geom::{Curve, Point3, Surface, Vec3, parallel, prelude::*};

/// How a surface is cut, along its silhouettes, into patches that face one way in every view. A face
/// within one patch never wraps around or hides itself, so it can be handled like a flat one.
pub struct Patches {
    surface: Surface,
    directions: Vec<Vec3>,
}

impl Patches {
    pub fn new(surface: Surface, view_directions: &[Vec3]) -> Self {
        let (x, y) = surface.basis();
        let mut directions: Vec<Vec3> = Vec::new();
        for &direction in [x, y, surface.axis().1].iter().chain(view_directions).filter(|_| !surface.is_plane()) {
            let new = !directions.iter().any(|&known| parallel(known, direction));
            if new && surface.silhouettes(direction).is_some_and(|curves| !curves.is_empty()) {
                directions.push(direction);
            }
        }
        Self { surface, directions }
    }

    pub fn seams(&self) -> Vec<Curve> {
        self.directions.iter().flat_map(|&direction| self.surface.silhouettes(direction)).flatten().collect()
    }

    /// A number that points share if they lie in the same patch.
    pub fn at(&self, p: Point3) -> u32 {
        if self.directions.is_empty() {
            return 0;
        }
        let normal = self.surface.normal(p);
        let inner_side = match self.surface {
            Surface::Torus { center, axis, .. } => (p - center).reject_from_normalized(axis).dot(&normal) < 0.0,
            _ => false,
        };
        self.directions.iter().fold(u32::from(inner_side), |bits, way| bits << 1 | u32::from(normal.dot(way) > 0.0))
    }
}
