//! What a face lies on, and the point at which several faces meet.

use crate::geom::{Point3, Surface, Swept, Vec3, prelude::*};

/// A surface that crosses the others at less than this sine, three degrees, touches them, and does not fix a point.
const GRAZING: f64 = 0.05;
/// Newton's method doubles its digits each time, from the three that the arcs give.
const ROUNDS: usize = 4;

#[derive(Clone, Copy)]
pub enum Support<'a> {
    Analytic(&'a Surface),
    Swept(&'a Swept),
}

impl Support<'_> {
    /// The nearest point, and the normal there.
    fn foot(&self, p: Point3) -> (Point3, Vec3) {
        match self {
            Self::Analytic(surface) => {
                let (distance, normal) = surface.locate(p);
                (p - normal * distance, normal)
            }
            Self::Swept(swept) => swept.foot(p),
        }
    }

    pub fn analytic(&self) -> Option<Surface> {
        if let Self::Analytic(surface) = self { Some(**surface) } else { None }
    }

    pub fn distance(&self, p: Point3) -> f64 {
        self.foot(p).0.distance(p)
    }
}

/// The point near `p` that lies on all of them. Where that cannot be, it keeps to the analytic ones.
pub fn settled(mut p: Point3, supports: &[Support]) -> Point3 {
    let mut supports = supports.to_vec();
    supports.sort_by_key(|support| matches!(support, Support::Swept(_)));
    for _ in 0..ROUNDS {
        let mut fixed: Vec<Vec3> = Vec::new();
        for support in &supports {
            let (foot, normal) = support.foot(p);
            let free = fixed.iter().fold(normal, |free, way| free.reject_from_normalized(*way));
            if free.norm() > GRAZING {
                p += free * (foot - p).dot(&normal) / free.norm_squared();
                fixed.push(free.normalize());
            }
        }
    }
    p
}
